"""Isobars, or the contours of a height chart. They are of the smoothed field, which the winds are read from."""

from isotach.core.case.scene import Scene
from isotach.core.geo.contours import levels_between
from isotach.core.units import HPA
from isotach.ui.layers.base import Layer, has_isobars
from isotach.ui.map import paint
from isotach.ui.map.contour_labels import draw_labelled
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.view import MEDIUM
from isotach.ui.theme import colour


def draw(drawing: Drawing) -> None:
    chart = drawing.scene.chart
    assert chart is not None
    if drawing.gives_way_to_ink:
        return
    values = chart.state.spline(drawing.view.on(chart.grid, MEDIUM)) / (10 if chart.chart.level else HPA)  # dam or hPa
    interval = drawing.scene.case.interval
    levels = levels_between(values - 1000, interval) + 1000
    lines = drawing.contours(values, levels, MEDIUM)
    if drawing.scene.shows_read_isobars:
        paint.lines(drawing.painter, (line for _, line in lines), paint.pen(colour(drawing.theme.isobar, 0.6), 0.8))
    else:
        draw_labelled(
            drawing,
            lines,
            lambda level: f"{level:g}",
            paint.pen(drawing.theme.isobar, 1 if drawing.interactive else 1.15),
        )


def _depends(scene: Scene) -> tuple[bool, bool]:
    return scene.asks_of_the_ink, scene.shows_read_isobars


LAYERS = (Layer("isobars", "Isobars", "weather", draw, has_isobars, depends=_depends),)
