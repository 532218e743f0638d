"""Meridians and parallels, labelled at the map's edge."""

from functools import partial

import numpy as np

from isotach.core.arrays import Array
from isotach.core.geo.earth import METRES_PER_DEGREE, wrap_longitude
from isotach.core.memo import Memo
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width
from isotach.ui.map.view import View
from isotach.ui.theme import colour

_STEPS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30)
_APART, _SIZE = 130, 10  # pixels
_nets: Memo[tuple[list[Array], list[tuple[complex, str]]]] = Memo(1)


def _multiples(low: float, high: float, step: float) -> Array:
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1)[:200] * step


def _name(degrees: float, letters: str) -> str:
    size = round(abs(degrees), 3)
    return f"{size:g}°" + ("" if size in (0, 180) else letters[int(degrees < 0)])


def _crossing(view: View, line: Array, text: str, across_top: bool) -> list[complex]:
    """Where the line meets the top or the right of the map; failing that, the bottom or the left."""
    inset = 9 if across_top else 4 + text_width(text, _SIZE) / 2
    along, edges = (line.imag, (inset, view.height - inset)) if across_top else (line.real, (view.width - inset, inset))
    crossings = (
        complex(line[at] + (line[at + 1] - line[at]) * reach[at] / (reach[at] - reach[at + 1]))
        for reach in (along - edge for edge in edges)
        for at in np.flatnonzero(reach[:-1] * reach[1:] < 0)
    )
    return [at for at in crossings if view.holds(at)][:1]


def _net(view: View) -> tuple[list[Array], list[tuple[complex, str]]]:
    """The lines, and their labels."""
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
    labels = [
        (at, text)
        for lines, across_top in ((meridians, True), (parallels, False))
        for text, line in lines.items()
        for at in _crossing(view, line, text, across_top)
    ]
    return [*meridians.values(), *parallels.values()], labels


def draw_lines(drawing: Drawing) -> None:
    lines, _ = _nets.get(drawing.view, partial(_net, drawing.view))
    paint.lines(drawing.painter, lines, paint.pen(colour(drawing.theme.faint, 0.26)))


def draw_labels(drawing: Drawing) -> None:
    """A stage later than the lines, so that they give way to a high or a low."""
    for at, text in _nets.get(drawing.view, partial(_net, drawing.view))[1]:
        if drawing.claim(at, text_width(text, _SIZE), _SIZE + 2):
            drawing.postponed.append(partial(drawing.text, at, text, drawing.theme.isobar, _SIZE))


LAYERS = (
    Layer("graticule", "Graticule", "lines", draw_lines, lambda scene: scene.is_on_earth),
    Layer("graticule-labels", "", "weather", draw_labels, part_of="graticule"),
)
