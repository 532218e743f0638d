"""Hill-shade and height contours."""

import numpy as np
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from isotach.core.arrays import Array
from isotach.core.geo.contours import contour_lines, levels_between, round_number
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.shading import hillshade
from isotach.ui.layers.base import Layer, on_terrain
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.theme import colour


def _domain(drawing: Drawing) -> Domain:
    assert drawing.scene.terrain is not None
    return drawing.scene.terrain.domain


def _to_screen(drawing: Drawing, cells: Array) -> Array:
    """From column + i row."""
    grid = _domain(drawing).grid
    return drawing.view.to_screen(
        *grid.to_lat_lon(grid.x[0] + cells.real * grid.step[0], grid.y[0] + cells.imag * grid.step[1])
    )


def _draw_cells(drawing: Drawing, pixels: Array) -> None:
    """An ARGB picture with one pixel for each cell."""
    rows, columns = pixels.shape
    corners = np.array([0, columns - 1, columns - 1 + 1j * (rows - 1), 1j * (rows - 1)])
    transform, painter = QTransform(), drawing.painter
    if QTransform.quadToQuad(
        paint.polygon(corners + 0.5 + 0.5j), paint.polygon(_to_screen(drawing, corners)), transform
    ):
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.setTransform(transform, combine=True)
        painter.drawImage(0, 0, paint.image_of(pixels.astype(np.uint32), QImage.Format.Format_ARGB32))
        painter.restore()


def draw_surface(drawing: Drawing) -> None:
    sea, land = (
        QColor(name).rgba() for name in ("#cfe2f0" if not drawing.theme.dark else drawing.theme.sea, drawing.theme.land)
    )
    _draw_cells(drawing, np.where(_domain(drawing).sea, sea, land))


def draw_hillshade(drawing: Drawing) -> None:
    """Shadow and light as translucent black and white, so that they lie over any colouring."""
    light = hillshade(_domain(drawing))
    alpha = (np.abs(light) * np.where(light < 0, 125, 45 if drawing.theme.dark else 90)).astype(np.uint32)
    _draw_cells(drawing, alpha << 24 | np.where(light < 0, 0, 0xFFFFFF).astype(np.uint32))


def contour_interval(domain: Domain) -> float:
    return round_number(max(domain.height_range / 12, 1))


def draw_contours(drawing: Drawing) -> None:
    domain, theme = _domain(drawing), drawing.theme
    levels = levels_between(domain.heights, contour_interval(domain))
    found = [np.append(line, np.nan) for _, line in contour_lines(domain.heights, levels[levels != 0])]
    if found:
        paint.lines(drawing.painter, [_to_screen(drawing, np.concatenate(found))], paint.pen(colour(theme.ink, 0.22)))


def draw_shore(drawing: Drawing) -> None:
    domain = _domain(drawing)
    shores = [np.append(line, np.nan) for _, line in contour_lines(domain.sea.astype(float), [0.5])]
    rim = drawing.view.to_screen(*domain.grid.outline())
    shore = [_to_screen(drawing, np.concatenate(shores))] if shores else []
    paint.lines(drawing.painter, [rim, *shore], paint.pen(drawing.theme.isobar, 1.2))


LAYERS = (
    Layer("surface", "", "ground", draw_surface, on_terrain),
    Layer("hillshade", "Hill-shade", "lines", draw_hillshade, on_terrain),
    Layer("contours", "Height contours", "lines", draw_contours, on_terrain),
    Layer("shore", "", "lines", draw_shore, on_terrain),
)
