"""Meridians and parallels, labelled at the map's edge."""

import numpy as np

from isotach.core.arrays import Array
from isotach.core.geo.earth import METRES_PER_DEGREE, wrap_longitude
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width
from isotach.ui.theme import colour

_STEPS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30)
_APART = 130  # pixels


def _multiples(low: float, high: float, step: float) -> Array:
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1)[:200] * step


def _name(degrees: float, letters: str) -> str:
    size = round(abs(degrees), 3)
    return f"{size:g}°" + ("" if size in (0, 180) else letters[int(degrees < 0)])


def _label(drawing: Drawing, line: Array, text: str, across_top: bool) -> None:
    """Where the line meets the top or the right of the map."""
    reach = line.imag - 9 if across_top else drawing.view.width - 22 - line.real
    for index in np.flatnonzero(reach[:-1] * reach[1:] < 0)[:1]:
        at = complex(line[index] + (line[index + 1] - line[index]) * reach[index] / (reach[index] - reach[index + 1]))
        if drawing.claim(at, text_width(text, 10), 12):
            drawing.text(at, text, drawing.theme.faint, 10)


def draw(drawing: Drawing) -> None:
    view = drawing.view
    west, south, east, north = view.bounds
    wanted = _APART * view.scale / METRES_PER_DEGREE
    narrowing = max(float(np.cos(np.radians((south + north) / 2))), 0.3)
    lat_step, lon_step = (
        next((step for step in _STEPS if step >= least), 30) for least in (wanted, wanted / narrowing)
    )
    meridians = {
        _name(float(wrap_longitude(lon)), "EW"): view.to_screen(np.linspace(south, north, 60), lon)
        for lon in _multiples(west, east, lon_step)
    }
    parallels = {
        _name(lat, "NS"): view.to_screen(lat, np.linspace(west, east, 180))
        for lat in _multiples(south, north, lat_step)
    }
    ink = colour(drawing.theme.faint, 0.3)
    paint.lines(drawing.painter, [*meridians.values(), *parallels.values()], paint.pen(ink))
    for lines, across_top in ((meridians, True), (parallels, False)):
        for text, line in lines.items():
            _label(drawing, line, text, across_top)


LAYERS = (Layer("graticule", "Graticule", "lines", draw, lambda scene: scene.is_on_earth),)
