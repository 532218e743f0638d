"""H and L, with their pressures."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF

from isotach.core.arrays import Array
from isotach.core.units import HPA
from isotach.ui.layers.base import Layer, has_isobars
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing

_APART = 40  # pixels: the less marked of two close centres gives way
_SIZE = 36 + 46j


def draw(drawing: Drawing) -> None:
    chart = drawing.scene.chart
    assert chart is not None
    centres = [] if drawing.gives_way_to_ink else chart.centres
    places = drawing.view.to_screen(np.array([each.lat for each in centres]), np.array([each.lon for each in centres]))
    shown: list[complex] = []
    for centre, at, is_on_map in zip(centres, places.tolist(), drawing.view.holds(places), strict=True):
        if is_on_map and all(abs(at - other) > 2 * _APART for other in shown):
            shown.append(at)
            value = centre.value / (10 if chart.chart.level else HPA)
            drawing.postponed.append(partial(_mark, drawing, _room(drawing, at), centre.is_low, value))
    drawing.postponed.append(partial(_cross, drawing, np.array(shown, complex)))


def _room(drawing: Drawing, at: complex) -> complex:
    """Where the lettering is centred. At the map's edge it moves inward, and the cross stays where it is."""
    view, half = drawing.view, _SIZE / 2
    middle = complex(
        min(max(at.real, half.real), view.width - half.real), min(max(at.imag - 3, half.imag), view.height - half.imag)
    )
    drawing.taken.append(QRectF(paint.point(middle - half), paint.point(middle + half)))
    return middle + 3j


def _mark(drawing: Drawing, middle: complex, is_low: bool, value: float) -> None:
    """After the isobars, so that none strikes it out."""
    ink = drawing.theme.low if is_low else drawing.theme.high
    drawing.text(middle - 15j, "L" if is_low else "H", ink, 22, bold=True)
    drawing.text(middle + 13j, f"{value:.0f}", ink, 12, bold=True)


def _cross(drawing: Drawing, places: Array) -> None:
    arms = np.array([[3 + 3j], [3 - 3j]])
    paint.segments(drawing.painter, places - arms, places + arms, paint.pen(drawing.theme.ink))


LAYERS = (
    Layer("centres", "Highs and lows", "weather", draw, has_isobars, depends=lambda scene: scene.asks_of_the_ink),
)
