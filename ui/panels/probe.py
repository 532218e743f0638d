"""The Probe tab: the wind at one point and time, explained. Its course in time is the meteogram's."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from isotach.core.case.scene import Scene
from isotach.core.data.flags import OF_THE_CHART, explain
from isotach.core.data.quantities import QUANTITIES
from isotach.core.data.sea import SWELL_ROWS, TOTAL_ROWS
from isotach.core.data.wind import PointWind
from isotach.core.geo.places import Place
from isotach.core.synoptic import balances
from isotach.core.synoptic.account import Account
from isotach.core.synoptic.methods import EVERYDAY_METHODS, METHODS
from isotach.core.synoptic.probe import Explanation, explain_point
from isotach.core.terrain.scene import TerrainScene
from isotach.core.times import format_time
from isotach.core.units import BEAUFORT_NAMES, HOUR, format_direction, format_position
from isotach.ui.layers.base import has_isobars, on_chart
from isotach.ui.panels.base import Panel
from isotach.ui.panels.sea import SeaProbe
from isotach.ui.theme import Theme
from isotach.ui.widgets.forces import Forces
from isotach.ui.widgets.form import Form, button
from isotach.ui.widgets.labels import Notes, label
from isotach.ui.widgets.table import Table

if TYPE_CHECKING:
    from isotach.ui.widgets.plot import Plot

_METHOD_COLUMNS = ("Method", "From", "Wind", "Likely")


def _placed(scene: Scene) -> bool:
    return scene.case.probe is not None and scene.shown is not None


def _answer(wind: PointWind, theme: Theme) -> str:
    if not wind.known:
        return "No wind is given"
    return (
        f"{format_direction(wind.direction)} {theme.speed(wind.speed)}, {BEAUFORT_NAMES[wind.beaufort]} {wind.beaufort}"
    )


def _source_rows(known: Account, theme: Theme) -> list[list[str]]:
    def signed(added: float) -> str:
        size = theme.speed(abs(added))
        return size if size == theme.speed(0) else ("+" if added > 0 else "−") + size

    return [
        [title, signed(added) if row else theme.speed(added)]
        for row, (title, added) in enumerate(known.sources.items())
    ]


def _method_rows(found: Explanation, names: list[str], theme: Theme) -> list[list[str]]:
    return [
        [
            METHODS[name].title + " ⚠" * bool(each.flags & ~OF_THE_CHART),
            format_direction(each.direction),
            theme.speed(each.speed),
            theme.speeds(*each.likely).split()[0] if each.likely else "",
        ]
        for name in names
        if (each := found.winds.get(name)) and each.known
    ]


def _other_values(found: Explanation, theme: Theme) -> str:
    """A file's waves are left out: the meteogram and the sea's own table have them, as corrections have moved them."""

    def text(name: str, value: float) -> str:
        quantity = QUANTITIES[name]
        assert quantity.shown is not None
        if quantity.unit == "m s-1":
            return theme.speed(value)
        if quantity.kind == "direction":
            return format_direction(value)
        return f"{quantity.shown.of(value):.{quantity.shown.decimals}f} {quantity.shown.unit}"

    parts = [f"Likely {theme.speeds(*found.wind.likely)}"] if found.wind.likely else []
    parts += [
        f"{QUANTITIES[name].title} {text(name, value)}"
        for name, value in found.account.values.items()
        if name not in (*TOTAL_ROWS, *SWELL_ROWS)
    ]
    lines = [" · ".join(part.replace(" ", "\N{NO-BREAK SPACE}") for part in parts)] * bool(parts)
    if chance := found.account.chance:
        lines.append(f"Of {chance.count} forecasts, {chance.gale:.0%} have a gale and {chance.storm:.0%} a storm.")
    return "\n".join(lines)


def _picture_lines(scene: Scene, place: Place) -> list[str]:
    if (found := scene.picture_less_chart) is None:
        return []
    pressure, more = found.at(place.lat, place.lon)
    words = f"The picture has {pressure:.1f} hPa: {abs(more):.1f} {'below' if more < 0 else 'above'} the gridded chart."
    return [words] * math.isfinite(more)


class ProbePanel(Panel):
    title = "Probe"
    focus = ("chart", "terrain")

    def build(self, form: Form) -> None:
        empty = form.group(lambda scene: not _placed(scene))
        empty.add(None, label("The probe gives the wind at a point, and the reasons for it.", wrap=True))
        empty.add(
            None,
            button("Place the probe (P)", lambda: self.tool_wanted.emit("probe")),
            lambda scene: scene.shown is not None,
        )
        form = form.group(_placed)
        self.heading, self.answer = label(wrap=True, scale=0.92), label(wrap=True, scale=1.25, bold=True)
        self.values, self.problem, self.picture = label(wrap=True), Notes(caution=True), Notes()
        for widget in (self.heading, self.answer, self.values, self.problem, self.picture):
            form.add(None, widget)
        self._reasons = form = form.group(on_chart)
        self.sources = Table("sources", ("Source", "Adds"))
        form.add(None, self.sources, lambda scene: scene.chart is not None and scene.chart.method.takes_evidence)
        self.table = Table("methods", _METHOD_COLUMNS)
        form.add(None, self.table)
        self.sea = SeaProbe(self, form)
        self._build_folded(form.group(has_isobars))
        self._explanation: Explanation | None = None

    def _build_folded(self, form: Form) -> None:
        self.others = Table("other methods", _METHOD_COLUMNS, most_rows=len(METHODS))
        form.folded("The other methods").add(None, self.others)
        self.forces, self.balance, forces = Forces(), label(wrap=True), form.folded("The forces")
        forces.add(None, self.forces)
        forces.add(None, self.balance)
        self._approach, self._limits = form.folded("The approach to balance"), label(wrap=True, scale=0.92)
        self.hodograph: Plot | None = None
        self._approach.on_refresh(lambda _: self._show_approach())

    def refresh(self, scene: Scene) -> None:
        chart, place = scene.chart, scene.case.probe
        if place and scene.on_terrain and scene.terrain:
            terrain = scene.terrain  # by the same lane as a chart's answer, so that a late one cannot overwrite it
            self.derive("probe", (terrain, place), lambda _: terrain, partial(self._show_terrain, place), self._fail)
        elif place and chart:
            self.sea.refresh(scene)
            weather, method = chart.weather, chart.method.name
            self.derive(
                "probe",
                (chart, place, scene.picture_less_chart),
                lambda _: explain_point(weather, place, chart.index, method),
                self._show,
                self._fail,
            )

    def _fail(self, reason: str) -> None:
        self._explanation = None
        self.problem.tell([reason], self.session.theme)
        self.picture.tell([], self.session.theme)
        self._reasons.setEnabled(False)
        for words in (self.heading, self.answer, self.balance, self.values):
            words.clear()
        for table in (self.table, self.others, self.sources):
            table.show_rows([])

    def _show_terrain(self, place: Place, terrain: TerrainScene) -> None:
        theme, position = self.session.theme, format_position(place.lat, place.lon, 4)
        at = terrain.grid.locate(place.lat, place.lon)
        if terrain.wind is None or not at.inside:
            self._fail(terrain.problem or f"{position} is outside the terrain.")
            return
        wind = terrain.wind.at(place.lat, place.lon)
        self.heading.setText(position + (f" · {format_time(terrain.time)}" if terrain.time else ""))
        self.answer.setText(_answer(wind, theme))
        ground = float(at.linear(terrain.domain.heights))
        self.values.setText(f"{terrain.model.title}, {terrain.settings.height:g} m above ground of {ground:.0f} m.")
        self.problem.tell(explain(wind.flags), theme)
        self.picture.tell([], theme)

    def _show(self, found: Explanation) -> None:
        theme, self._explanation = self.session.theme, found
        self._reasons.setEnabled(True)
        self.heading.setText(f"{format_position(found.place.lat, found.place.lon)} · {format_time(found.time)}")
        self.answer.setText(_answer(found.wind, theme))
        self.values.setText(_other_values(found, theme))
        self.problem.tell(found.doubts, theme)
        self.picture.tell(_picture_lines(self.session.scene, found.place), theme)
        self.sources.show_rows(_source_rows(found.account, theme))
        first = list(dict.fromkeys((found.method, *EVERYDAY_METHODS)))
        self.table.show_rows(_method_rows(found, first, theme))
        self.others.show_rows(_method_rows(found, [name for name in METHODS if name not in first], theme))
        self.forces.show_forces(found, theme)
        self.balance.setText(
            f"Balance: {found.balance}. Rossby number {min(found.rossby, 999):.2f}." if found.wind.known else ""
        )
        if self._approach.isVisible():
            self._show_approach()

    def _show_approach(self) -> None:
        from isotach.ui.widgets.plot import Plot

        if self.hodograph is None:
            self.hodograph = Plot(220, square=True)
            self._approach.add(None, self.hodograph)
            self._approach.add(None, self._limits)
        found, theme, (unit, size) = self._explanation, self.session.theme, self.speed_unit()
        self.hodograph.hodograph(theme, unit)
        self._limits.clear()
        if found is None or not np.isfinite(found.forces["pressure"]):
            return
        for with_drag, ink, name in ((False, theme.high, "No drag"), (True, theme.low, "With drag")):
            path = found.approach(with_drag) / size
            self.hodograph.line(path.real, path.imag, ink, name)
        limits = ", ".join(
            f"{name} {theme.speed(speed)}" for name, speed in found.limiting_speeds.items() if math.isfinite(speed)
        )
        period = (
            f"The inertial period is {balances.inertial_period(found.f) / HOUR:.1f} h. " if abs(found.f) > 1e-6 else ""
        )
        self._limits.setText(f"Air that starts from rest, for 36 hours. {period}Other balances would give: {limits}.")
