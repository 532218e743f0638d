"""Sea, land and coast."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from isotach.core.arrays import Array
from isotach.core.geo.contours import contour_lines
from isotach.core.geo.earth import METRES_PER_DEGREE
from isotach.core.geo.land import land_rings
from isotach.core.memo import Memo
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.view import FINE, View
from isotach.ui.theme import colour

_outlines: Memo[tuple[QPainterPath, Array, Array]] = Memo(1)
_blanks: Memo[QPainterPath] = Memo(1)


def outline(view: View) -> tuple[QPainterPath, Array, Array]:
    """The land as a path to fill, and the starts and ends of the coast's segments."""

    def build() -> tuple[QPainterPath, Array, Array]:
        points, ring, coast = land_rings(*view.bounds, detail=1.2 * view.scale / METRES_PER_DEGREE)
        screen = view.to_screen(points[:, 1], points[:, 0])
        return paint.path_of(np.split(screen, np.flatnonzero(np.diff(ring)) + 1)), screen[:-1][coast], screen[1:][coast]

    return _outlines.get(view, build)


def _fill(drawing: Drawing, path: QPainterPath, ink: QColor) -> None:
    drawing.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the coast line hides the steps
    drawing.painter.fillPath(path, ink)
    drawing.painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def draw_ground(drawing: Drawing) -> None:
    theme = drawing.theme
    backdrop = theme.paper if drawing.scene.on_terrain else theme.sea
    drawing.painter.fillRect(QRectF(0, 0, drawing.view.width, drawing.view.height), QColor(backdrop))
    if not drawing.scene.on_terrain and drawing.scene.is_on_earth:
        _fill(drawing, outline(drawing.view)[0], QColor(theme.land))


def draw_coast(drawing: Drawing) -> None:
    if drawing.scene.fades_over_land:
        _fill(drawing, outline(drawing.view)[0], colour(drawing.theme.land, 0.86))
    _, starts, ends = outline(drawing.view)
    paint.segments(drawing.painter, starts, ends, paint.pen(drawing.theme.coast))


def draw_data_edge(drawing: Drawing) -> None:
    """Beyond the chart nothing is known, which must not look like a calm."""
    beyond = np.isnan(drawing.speed)

    def trace() -> QPainterPath:
        rings = contour_lines(np.pad(beyond, 1).astype("f4"), [0.5])
        return paint.path_of((ring - 1 - 1j) * FINE for _, ring in rings)

    if beyond.any():
        _fill(drawing, _blanks.get((beyond.shape, beyond.tobytes()), trace), colour(drawing.theme.faint, 0.22))


LAYERS = (
    Layer("ground", "", "ground", draw_ground, depends=lambda scene: scene.is_on_earth),
    Layer("coast", "", "lines", draw_coast, lambda scene: not scene.on_terrain and scene.is_on_earth),
    Layer("data-edge", "", "weather", draw_data_edge, lambda scene: not scene.on_terrain and scene.chart is not None),
)
