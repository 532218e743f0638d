"""Fronts and troughs, with their usual symbols."""

import numpy as np

from isotach.core.analysis.sketch import FrontKind
from isotach.core.arrays import Array, distances_along
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.theme import colour

_APART = 34.0
_TRIANGLE = np.array([-7, -10j, 7])
_HALF_DISC = 7 * np.exp(-1j * np.linspace(0, np.pi, 13))


def paint_front(drawing: Drawing, line: Array, kind: FrontKind) -> None:
    theme, line = drawing.theme, line[np.isfinite(line)]
    cold, warm = (_TRIANGLE, theme.high), (_HALF_DISC, theme.low)
    symbols = {
        "cold": [cold],
        "warm": [warm],
        "occluded": [(_TRIANGLE, theme.path), (_HALF_DISC, theme.path)],
        "stationary": [cold, (_HALF_DISC.conj(), theme.low)],
        "trough": [],
    }[kind]
    paint.lines(drawing.painter, [line], paint.pen(colour(theme.paper, 0.7), 4.4))  # red must show on a storm's red
    if not symbols:
        paint.polyline(drawing.painter, line, paint.pen(theme.caution, 2.4, (4, 3)))
        return
    along = distances_along(line)
    for index, start in enumerate(np.arange(0, min(along[-1], 2e4), _APART) if len(line) > 1 else ()):
        outline, ink = symbols[index % len(symbols)]
        piece = np.interp(np.linspace(start, start + _APART, 9), along, line)
        paint.polyline(drawing.painter, piece, paint.pen(ink, 2.2))
        if start + 0.75 * _APART < along[-1]:
            paint.shape(
                drawing.painter,
                piece[4] + outline * np.exp(1j * np.angle(piece[6] - piece[2])),
                ink,
                paint.pen(theme.paper, 0.6),
            )


def draw(drawing: Drawing) -> None:
    for front in drawing.scene.fronts.values():
        paint_front(drawing, drawing.view.to_screen(*front.lat_lon), front.kind)


LAYERS = (Layer("fronts", "Fronts", "top", draw, lambda scene: not scene.on_terrain and bool(scene.fronts)),)
