"""Where no wind is known: grey, hatched and named, so that it never passes for a calm.

The gaps seldom move with time, so these layers are kept with the land, and are redrawn when the gaps do move.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from PySide6.QtGui import QColor, QPainter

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
_HALVINGS, _SMOOTHINGS = 4, 2
_RIM = 3  # points by which the gaps are carried off the map, so that no edge runs along its border
_NAME_PITCH, _ROOM_FOR_THE_NAME = 3, 3.5  # points of the fine lattice, and multiples of those
_keys: Memo[bytes] = Memo(2)


@dataclass(frozen=True)
class _Gaps:
    blank: Array  # on the earth
    off_the_earth: list[Array]
    edges: list[Array]  # closed rings, in pixels


_found: Memo[_Gaps | None] = Memo(1)


def _gaps_of_the_nodes(scene: Scene) -> tuple[object, bytes]:
    wind = scene.wind
    assert wind is not None
    return wind.grid, _keys.get(wind, lambda: np.packbits(np.isnan(wind.speed)).tobytes())


def _rings_round(where: Array, holds: Callable[[Array], Array]) -> list[Array]:
    """The lattice finds them to a few pixels, and `holds`, which is asked about points on the screen, to a fraction."""
    padded = np.pad(np.pad(where, _RIM, mode="edge"), 1)
    rings = [ring for _, ring in contour_lines(padded.astype("f4"), [0.5])]
    if not rings:
        return []
    middles = np.concatenate(rings)  # each lies half way between a point within and a point without
    half = np.where(middles.real % 1 > 0.25, 0.5, 0.5j)
    ahead = middles + half
    inward = FINE * np.where(padded[np.rint(ahead.imag).astype(int), np.rint(ahead.real).astype(int)], half, -half)
    points = (middles - (_RIM + 1) * (1 + 1j)) * FINE
    for halving in range(1, _HALVINGS):
        points += np.where(holds(points), -inward, inward) / 2**halving
    return [_smoothed(ring[:-1]) for ring in np.split(points, np.cumsum([len(ring) for ring in rings[:-1]], dtype=int))]


def _smoothed(ring: Array) -> Array:
    for _ in range(_SMOOTHINGS):
        ring = (np.roll(ring, 1) + 2 * ring + np.roll(ring, -1)) / 4
    return np.append(ring, ring[0])


def _gaps(drawing: Drawing) -> _Gaps | None:
    view, wind = drawing.view, drawing.scene.wind
    assert wind is not None

    def is_missing(points: Array) -> Array:
        return np.asarray(np.isnan(wind.grid.locate(*view.to_ground(points)).linear(wind.speed)))

    def find() -> _Gaps | None:
        if not (missing := np.isnan(drawing.speed)).any():
            return None
        beyond = np.isnan(drawing.view.lattice(FINE)[0])
        off_the_earth = _rings_round(beyond, lambda points: np.isnan(view.to_ground(points)[0])) if beyond.any() else []
        return _Gaps(missing & ~beyond, off_the_earth, _rings_round(missing, is_missing))

    return _found.get((drawing.view, _gaps_of_the_nodes(drawing.scene)), find)


def _fill(painter: QPainter, rings: list[Array], ink: QColor) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the edge's line hides the steps
    painter.fillPath(paint.path_of(rings), ink)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def draw_blank(drawing: Drawing) -> None:
    if gaps := _gaps(drawing):
        _fill(drawing.painter, gaps.edges, QColor(drawing.theme.no_data))


def draw_hatching(drawing: Drawing) -> None:
    if (gaps := _gaps(drawing)) is None:
        return
    theme = drawing.theme
    _fill(drawing.painter, gaps.edges, colour(theme.no_data, 0.4))
    _fill(drawing.painter, gaps.off_the_earth, QColor(theme.paper))
    hatch(drawing.painter, gaps.blank, FINE, 3, paint.pen(colour(theme.faint, 0.28)), -1)
    paint.lines(drawing.painter, gaps.edges, paint.pen(colour(theme.faint, 0.9)))
    room = scipy.ndimage.distance_transform_cdt(np.pad(gaps.blank[::_NAME_PITCH, ::_NAME_PITCH], 1))
    row, column = np.unravel_index(room.argmax(), room.shape)
    at = FINE * _NAME_PITCH * complex(column - 1, row - 1)
    if room.max() > _ROOM_FOR_THE_NAME and not drawing.scene.pictures and drawing.claim(at, text_width(_NAME, 11), 12):
        drawing.text(at, _NAME, theme.isobar, 11)


UNDER_THE_LAND = (
    Layer("blank", "", "ground", draw_blank, on_chart, depends=_gaps_of_the_nodes),
    Layer("speed-trim", "", "lines", draw_blank, on_chart, depends=_gaps_of_the_nodes, part_of="speed"),
)
LAYERS = (
    Layer(
        "data-edge", "", "lines", draw_hatching, on_chart,
        depends=lambda scene: (_gaps_of_the_nodes(scene), not scene.pictures),
    ),
)  # fmt: skip
