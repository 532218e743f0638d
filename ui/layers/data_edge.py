"""Where no wind is known: grey, hatched and named, so that it never passes for a calm.

The gaps seldom move with time, so these layers are kept with the land, and are redrawn when the gaps do move.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from PySide6.QtGui import QColor

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.contours import contour_lines
from isotach.core.memo import Memo
from isotach.ui.layers.base import Layer, on_chart
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch
from isotach.ui.map.lettering import text_width
from isotach.ui.map.view import FINE
from isotach.ui.theme import colour

_NAME = "No data"
_SMOOTHING = 1.3  # points of the fine lattice
_EDGE_AT = 0.3  # of the blurred gaps: under a half, so that the edge covers the lattice's steps
_RIM = 3  # points by which the gaps are carried off the map, so that no edge runs along its border
_NAME_PITCH, _ROOM_FOR_THE_NAME = 3, 3.5  # points of the fine lattice, and multiples of those
_keys: Memo[bytes] = Memo(2)


@dataclass(frozen=True)
class _Gaps:
    blank: Array
    edges: list[Array]  # closed rings, in pixels


_found: Memo[_Gaps | None] = Memo(1)


def _gaps_of_the_nodes(scene: Scene) -> tuple[object, bytes]:
    wind = scene.wind
    assert wind is not None
    return wind.grid, _keys.get(wind, lambda: np.packbits(np.isnan(wind.speed)).tobytes())


def _gaps(drawing: Drawing) -> _Gaps | None:
    def find() -> _Gaps | None:
        if not (missing := np.isnan(drawing.speed)).any():
            return None
        blurred = scipy.ndimage.gaussian_filter(np.pad(missing, _RIM, mode="edge").astype("f4"), _SMOOTHING)
        rings = contour_lines(np.pad(blurred, 1), [_EDGE_AT])
        return _Gaps(missing, [(ring - (_RIM + 1) * (1 + 1j)) * FINE for _, ring in rings])

    return _found.get((drawing.view, _gaps_of_the_nodes(drawing.scene)), find)


def draw_blank(drawing: Drawing) -> None:
    if gaps := _gaps(drawing):
        drawing.painter.fillPath(paint.path_of(gaps.edges), QColor(drawing.theme.no_data))


def draw_rim(drawing: Drawing) -> None:
    """Over the last pixels of the shading, which ends in steps."""
    if gaps := _gaps(drawing):
        path, painter = paint.path_of(gaps.edges), drawing.painter
        painter.save()
        painter.setClipPath(path, paint.WITHIN)
        paint.lines(painter, gaps.edges, paint.pen(drawing.theme.no_data, 3 * FINE))
        painter.restore()


def draw_hatching(drawing: Drawing) -> None:
    if (gaps := _gaps(drawing)) is None:
        return
    theme = drawing.theme
    drawing.painter.fillPath(paint.path_of(gaps.edges), colour(theme.no_data, 0.3))
    hatch(drawing.painter, gaps.blank, FINE, 3, paint.pen(colour(theme.faint, 0.28)), -1)
    paint.lines(drawing.painter, gaps.edges, paint.pen(colour(theme.faint, 0.9)))
    room = scipy.ndimage.distance_transform_cdt(np.pad(gaps.blank[::_NAME_PITCH, ::_NAME_PITCH], 1))
    row, column = np.unravel_index(room.argmax(), room.shape)
    at = FINE * _NAME_PITCH * complex(column - 1, row - 1)
    if room.max() > _ROOM_FOR_THE_NAME and not drawing.scene.pictures and drawing.claim(at, text_width(_NAME, 11), 12):
        drawing.text(at, _NAME, theme.isobar, 11)


UNDER_THE_LAND = (
    Layer("blank", "", "ground", draw_blank, on_chart, depends=_gaps_of_the_nodes),
    Layer("blank-rim", "", "lines", draw_rim, on_chart, depends=_gaps_of_the_nodes),
)
LAYERS = (
    Layer(
        "data-edge", "", "lines", draw_hatching, on_chart,
        depends=lambda scene: (_gaps_of_the_nodes(scene), not scene.pictures),
    ),
)  # fmt: skip
