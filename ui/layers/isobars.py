"""Isobars, or the contours of a height chart. They are of the smoothed field, which the winds are read from."""

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.contours import levels_between
from isotach.core.units import HPA
from isotach.ui.layers.base import Layer, has_isobars
from isotach.ui.map import paint
from isotach.ui.map.contour_labels import draw_labelled
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.view import FINE, MEDIUM
from isotach.ui.theme import colour

_ALL_NAMED_FROM, _FINER_BELOW = 36, 20  # pixels between isobars


def draw(drawing: Drawing) -> None:
    chart = drawing.scene.chart
    assert chart is not None
    if drawing.gives_way_to_ink:
        return
    pitch = MEDIUM if drawing.interactive else FINE
    values = chart.state.spline(drawing.view.on(chart.grid, pitch)) / (10 if chart.chart.level else HPA)  # dam or hPa
    interval = drawing.scene.case.interval
    levels = levels_between(values - 1000, interval) + 1000
    lines = drawing.contours(values, levels, pitch)
    if drawing.scene.shows_read_isobars:
        paint.lines(drawing.painter, (line for _, line in lines), paint.pen(colour(drawing.theme.isobar, 0.6), 0.8))
        return
    apart = pitch * _mean_distance(values, lines)
    every = 2 if apart < _ALL_NAMED_FROM else 1
    width = 0.8 if apart < _FINER_BELOW else 1  # a wider pen is slow
    draw_labelled(
        drawing, lines, lambda level: f"{level:g}", drawing.pen(drawing.theme.isobar, width, width),
        lambda level: round((level - 1000) / interval) % every == 0,
    )  # fmt: skip


def _mean_distance(values: Array, lines: list[tuple[float, Array]]) -> float:
    """Between neighbouring isobars, in steps of the lattice. A line has about 1.3 points to each step."""
    return float(1.3 * np.isfinite(values).sum() / max(sum(len(line) for _, line in lines), 1))


def _depends(scene: Scene) -> tuple[bool, bool]:
    return scene.asks_of_the_ink, scene.shows_read_isobars


LAYERS = (Layer("isobars", "Isobars", "weather", draw, has_isobars, depends=_depends),)
