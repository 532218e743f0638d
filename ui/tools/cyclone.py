"""Placing a cyclone whose core the chart cannot show."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QApplication, QLineEdit

from isotach.core.case.model import with_value, without
from isotach.core.errors import IsotachError
from isotach.core.readers.tables.text import parse_number
from isotach.core.synoptic.cyclones import radius_of
from isotach.core.synoptic.settings import Cyclone
from isotach.core.units import DISTANCE_UNITS, SPEED_UNITS
from isotach.ui import dialogs
from isotach.ui.layers.base import at_sea_level
from isotach.ui.map.view import View
from isotach.ui.session import Session
from isotach.ui.theme import Theme
from isotach.ui.tools.base import Drag, Grip, Tool, on_earth
from isotach.ui.widgets.form import row_of
from isotach.ui.widgets.labels import label

GUESSED = "about "
_ADVICE = "Give the radius of the greatest wind, that wind, or both. It is a 10-minute mean: 0.93 of a 1-minute one."


def _sizes(theme: Theme) -> tuple[float, float, float]:
    return 1.0, DISTANCE_UNITS[theme.distance_unit] / 1000, SPEED_UNITS[theme.speed_unit]


def as_typed(cyclone: Cyclone, theme: Theme) -> list[str]:
    """Its pressure, radius and wind in the user's units."""
    pairs = zip((cyclone.pressure, cyclone.radius, cyclone.wind), _sizes(theme), strict=True)
    return ["" if value is None else f"{round(value / size, 1):g}" for value, size in pairs]


def as_shown(cyclone: Cyclone, theme: Theme) -> list[str]:
    """With the guess for a radius that was left out."""
    pressure, radius, wind = as_typed(cyclone, theme)
    return [pressure, radius or f"{GUESSED}{radius_of(cyclone) / _sizes(theme)[1]:.0f}", wind]


def retyped(cyclone: Cyclone, texts: Sequence[str], theme: Theme) -> Cyclone:
    pairs = zip(texts, _sizes(theme), strict=True)
    pressure, radius, wind = (parse_number(text) * size if text.strip() else None for text, size in pairs)
    if pressure is None or (radius is None and wind is None):
        raise IsotachError("A cyclone needs its central pressure, and its radius or its greatest wind.")
    return replace(cyclone, pressure=pressure, radius=radius, wind=wind)


def _ask(placed: Cyclone, theme: Theme) -> Cyclone | None:
    titles = ("Central pressure, hPa", f"Radius, {theme.distance_unit}", f"Greatest wind, {theme.speed_unit}")
    texts, advice = [""] * len(titles), _ADVICE
    while True:
        lines = [QLineEdit(text) for text in texts]
        rows = [row_of(label(title), line) for title, line in zip(titles, lines, strict=True)]
        if not dialogs.run_dialog(QApplication.activeWindow(), "Place a cyclone", label(advice, wrap=True), *rows):
            return None
        try:
            return retyped(placed, texts := [line.text() for line in lines], theme)
        except (ValueError, IsotachError) as error:
            advice = str(error) if isinstance(error, IsotachError) else f"What was typed {error}."


def press(session: Session, view: View, _at: complex) -> Drag:
    def add(lat: float, lon: float) -> None:
        if (chart := session.scene.chart) and (cyclone := _ask(Cyclone(chart.time, lat, lon), session.theme)):
            session.change(with_value(session.case, "wind.cyclones", (*session.case.wind.cyclones, cyclone)), "")

    return Drag("Place a cyclone", finish=on_earth(view, add))


def _moving(session: Session, view: View, index: int, _at: complex) -> Drag:
    def move(lat: float, lon: float) -> None:
        session.edit(f"wind.cyclones.{index}", replace(session.case.wind.cyclones[index], lat=lat, lon=lon))

    return Drag("Move a cyclone", on_earth(view, move))


def grips(session: Session, view: View) -> Iterator[Grip]:
    cyclones = session.case.wind.cyclones
    for index, cyclone in enumerate(cyclones if at_sea_level(session.scene) else ()):
        if cyclone.time == session.scene.time:
            yield Grip(
                complex(view.to_screen(cyclone.lat, cyclone.lon)),
                f"A cyclone of {cyclone.pressure:g} hPa: drag to move it. Delete removes it.",
                partial(_moving, session, view, index),
                partial(session.edit, "wind.cyclones", without(cyclones, index), "Delete a cyclone"),
            )


TOOL = Tool(
    "cyclone", "Cyclone", "C", "Click the centre of a cyclone, and type its pressure and its radius or greatest wind.",
    press, grips, at_sea_level, "Wind", own_grips_only=True, in_toolbar=False, needs_isobars=True,
)  # fmt: skip
