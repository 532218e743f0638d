"""H and L, with their pressures."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF

from isotach.core.arrays import Array
from isotach.core.synoptic.centres import Centre
from isotach.core.units import HPA
from isotach.ui.layers.base import Layer, has_isobars
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing

_APART = 80  # pixels: the lesser of two close centres gives way
_WIDTH, _HEIGHT = 36, 46
_MARKED_LOW = 200.0  # Pa of depth, from which a low gives way only if there is no room for it


def _is_clear(centre: Centre, offset: complex) -> bool:
    if centre.is_low and centre.depth >= _MARKED_LOW:
        return abs(offset.real) > _WIDTH or abs(offset.imag) > _HEIGHT
    return abs(offset) > _APART


def _by_rank(centre: Centre) -> tuple[bool, float]:
    """Lows first, from the deepest: one must never give way to a shallower beside it."""
    return not centre.is_low, centre.value if centre.is_low else -centre.value


def draw(drawing: Drawing) -> None:
    chart = drawing.scene.chart
    assert chart is not None
    centres = [] if drawing.gives_way_to_ink else sorted(chart.centres, key=_by_rank)
    places = drawing.view.to_screen(np.array([each.lat for each in centres]), np.array([each.lon for each in centres]))
    shown: list[complex] = []
    for centre, at, is_on_map in zip(centres, places.tolist(), drawing.view.holds(places), strict=True):
        if is_on_map and all(_is_clear(centre, at - other) for other in shown):
            shown.append(at)
            value = centre.value / (10 if chart.chart.level else HPA)
            drawing.postponed.append(partial(_mark, drawing, _room(drawing, at), centre.is_low, value))
    drawing.postponed.append(partial(_cross, drawing, np.array(shown, complex)))


def _room(drawing: Drawing, at: complex) -> tuple[complex, complex]:
    """Where the letter and the pressure go: above and below the cross, or at the map's edge both on its inner side."""
    view = drawing.view
    rows = (16, 33) if at.imag < 27 else (-30, -12) if at.imag > view.height - 20 else (-15, 13)
    x, (letter, value) = min(max(at.real, _WIDTH / 2), view.width - _WIDTH / 2), at.imag + np.array(rows)
    top, bottom = min(letter - 11, at.imag - 4), max(value + 7, at.imag + 4)
    drawing.taken.append(QRectF(x - _WIDTH / 2, top, _WIDTH, bottom - top))
    return complex(x, letter), complex(x, value)


def _mark(drawing: Drawing, places: tuple[complex, complex], is_low: bool, value: float) -> None:
    """After the isobars, so that none strikes it out."""
    ink = drawing.theme.low if is_low else drawing.theme.high
    drawing.text(places[0], "L" if is_low else "H", ink, 22, bold=True)
    drawing.text(places[1], f"{value:.0f}", ink, 12, bold=True)


def _cross(drawing: Drawing, places: Array) -> None:
    arms = np.array([[3 + 3j], [3 - 3j]])
    paint.segments(drawing.painter, places - arms, places + arms, paint.pen(drawing.theme.ink))


LAYERS = (
    Layer("centres", "Highs and lows", "weather", draw, has_isobars, depends=lambda scene: scene.asks_of_the_ink),
)
