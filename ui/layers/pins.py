"""Pinned overlay readings. Those of another time than the chart's are faint."""

import numpy as np

from isotach.core.units import format_direction
from isotach.ui.layers.base import Layer
from isotach.ui.layers.vectors import paint_barbs
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing


def draw(drawing: Drawing) -> None:
    scene, view, theme = drawing.scene, drawing.view, drawing.theme
    for pin in scene.case.pins:
        found = pin.measurement
        at, wind = complex(view.to_screen(found.lat, found.lon)), found.wind
        if not (view.holds(at) and wind.known):
            continue
        current = scene.chart is None or pin.time in (None, scene.chart.time)
        ink = theme.accent if current else theme.faint
        vector = wind.vector.conjugate() * np.exp(1j * np.angle(view.east(found.lat, found.lon)))
        paint_barbs(drawing.painter, np.array([at]), np.array([vector]), np.array([found.lat]), ink, 1.8)
        paint.dot(drawing.painter, at, 4.5, ink, paint.pen(theme.paper, 1.5))
        when = "" if current or pin.time is None else f" at {pin.time:%d/%H%M}Z"
        text = (
            f"{pin.name[:30]}: {format_direction(wind.direction)} "
            f"{theme.speed(wind.speed)}{when}{' ⚠' * bool(wind.flags)}"
        )
        side = 1 if vector.real >= 0 else -1  # downwind, clear of the barb
        drawing.tag(at + 10 * side, text, ink, anchor=(1 - side) / 2, bold=False)


LAYERS = (Layer("pins", "Pinned readings", "top", draw, lambda scene: bool(scene.case.pins) and not scene.on_terrain),)
