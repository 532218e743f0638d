"""Isobars, or the contours of a height chart. They are of the smoothed field, which the winds are read from."""

from collections.abc import Callable

import numpy as np
from PySide6.QtGui import QPen

from isotach.core.arrays import Array
from isotach.core.geo.contours import levels_between
from isotach.core.units import HPA
from isotach.ui.layers.base import Layer, on_chart
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing, text_width

_LABEL_EVERY = 620  # pixels along a line
_SHORTEST_LABELLED = 110
_LABEL_SIZE = 11


def draw_labelled(
    drawing: Drawing, found: list[tuple[float, Array]], name: Callable[[float], str], style: QPen
) -> None:
    """Contours with their values set into gaps in the line."""
    pieces = []
    for number, (level, line) in enumerate(found):
        along = np.append(0, np.cumsum(np.abs(np.diff(line))))
        text = name(level)
        half = text_width(text, _LABEL_SIZE) / 2 + 3
        count = int(along[-1] // _LABEL_EVERY) + 1 if along[-1] > _SHORTEST_LABELLED else 0
        start = 0.0
        for slot in range(count):
            for attempt in range(4):  # staggered from line to line, so that labels do not queue up
                middle = along[-1] / count * (slot + 0.2 + 0.6 * ((0.37 * number + 0.27 * attempt) % 1))
                before, after = np.interp([middle - half, middle + half], along, line)
                extent = abs((after - before).real) + 8, abs((after - before).imag) + 10
                if abs(after - before) > 1.85 * half and drawing.claim((before + after) / 2, *extent, margin=6):
                    angle = (np.degrees(np.angle(after - before)) + 90) % 180 - 90
                    drawing.text((before + after) / 2, text, style.color(), _LABEL_SIZE, angle=angle, halo=False)
                    pieces.append(_between(line, along, start, middle - half))
                    start = middle + half
                    break
        pieces.append(_between(line, along, start, along[-1]))
    paint.lines(drawing.painter, pieces, style)


def _between(line: Array, along: Array, start: float, end: float) -> Array:
    first, last = np.interp([start, end], along, line)
    return np.concatenate([[first], line[(along > start) & (along < end)], [last]])


def draw(drawing: Drawing) -> None:
    chart = drawing.scene.chart
    assert chart is not None
    values = chart.state.spline(drawing.view.on(chart.grid)) / (10 if chart.chart.level else HPA)  # decametres or hPa
    interval = drawing.scene.case.interval
    levels = levels_between(values - 1000, interval) + 1000
    draw_labelled(
        drawing, drawing.contours(values, levels), lambda level: f"{level:g}", paint.pen(drawing.theme.isobar, 1.15)
    )


LAYERS = (Layer("isobars", "Isobars", "weather", draw, on_chart),)
