"""Hill-shade and height contours."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QTransform

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.contours import contour_lines, levels_between, round_number
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.shading import hillshade
from isotach.ui.layers.base import Layer, on_terrain
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch, hatch_key
from isotach.ui.map.legend import Key
from isotach.ui.map.view import FINE
from isotach.ui.theme import Theme, colour

_SHADES = {False: ("#64503818", "#28fffdf0"), True: ("#70000000", "#38ffeecc")}  # by whether the theme is dark
_BEACH = 4  # pixels
_WOODS = {False: "#1e6b2e", True: "#7fd18c"}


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
        within = QRectF(0.5, 0.5, columns - 1, rows - 1)  # the wind ends at the middles of the outer cells
        painter.drawImage(within, paint.image_of(pixels.astype(np.uint32), QImage.Format.Format_ARGB32), within)
        painter.restore()


def draw_surface(drawing: Drawing) -> None:
    sea, land = (QColor(name).rgba() for name in (drawing.theme.sea, drawing.theme.land))
    _draw_cells(drawing, np.where(_domain(drawing).water, sea, land))


def draw_hillshade(drawing: Drawing) -> None:
    """Shadow and light are translucent, so that they lie over any colouring."""
    light, (shadow, glare) = hillshade(_domain(drawing)) * ~_domain(drawing).water, _SHADES[drawing.theme.dark]
    inks = np.where(light < 0, QColor(shadow).rgba(), QColor(glare).rgba()).astype(np.uint32)
    _draw_cells(drawing, (np.abs(light) * (inks >> 24)).astype(np.uint32) << 24 | inks & 0xFFFFFF)


def contour_interval(domain: Domain) -> float:
    return round_number(max(domain.height_range / 12, 1))


def draw_contours(drawing: Drawing) -> None:
    domain, theme = _domain(drawing), drawing.theme
    levels = levels_between(domain.heights, contour_interval(domain))
    found = [np.append(line, np.nan) for _, line in contour_lines(domain.heights, levels[levels != 0])]
    if found:
        paint.lines(drawing.painter, [_to_screen(drawing, np.concatenate(found))], paint.pen(colour(theme.coast, 0.26)))


def draw_woods(drawing: Drawing) -> None:
    """The edge of what lifts the wind: forest and town. A fill would spoil the colours of the speed."""
    domain = _domain(drawing)
    assert domain.cover is not None
    lifted = np.where(domain.water, 0, np.nan_to_num(domain.cover.displacement))
    if edges := [np.append(line, np.nan) for _, line in contour_lines(lifted, [float(lifted.max()) / 2 + 0.1])]:
        paint.lines(
            drawing.painter, [_to_screen(drawing, np.concatenate(edges))], paint.pen(_WOODS[drawing.theme.dark])
        )


def _has_cover(scene: Scene) -> bool:
    return bool(scene.on_terrain and scene.terrain and scene.terrain.domain.cover)


def _ripples(theme: Theme) -> QPen:
    return paint.pen(colour(theme.high, 0.3))


def _rounded(line: Array) -> Array:
    """With its corners cut twice, which takes the cells' steps out of a shore."""
    for _ in range(2):
        cut = (line[:-1, None] + np.diff(line)[:, None] * np.array([0.25, 0.75])).ravel()
        line = np.append(cut, cut[0]) if line[0] == line[-1] else np.concatenate([line[:1], cut, line[-1:]])
    return line


def _beach(shore: Array) -> Array:
    """The shore moved inland, for a band of the land's colour."""
    return np.asarray(shore - 0.5j * _BEACH * np.exp(1j * np.angle(np.gradient(shore))))


def draw_shore(drawing: Drawing) -> None:
    """Water has the same colours for the wind as land has, so it is ruled as on an engraved map."""
    domain, painter = _domain(drawing), drawing.painter
    if domain.water_share:
        wet = drawing.view.on(domain.grid).linear(domain.water.astype("f4")) > 0.5
        painter.translate(0, 0.5)
        hatch(painter, wet, FINE, 1, _ripples(drawing.theme), 0)
        painter.translate(0, -0.5)
        shores = [_rounded(_to_screen(drawing, line)) for _, line in contour_lines(domain.water.astype(float), [0.5])]
        paint.lines(painter, map(_beach, shores), paint.pen(drawing.theme.land, _BEACH))
        paint.lines(painter, shores, paint.pen(drawing.theme.coast, 1.3))
    paint.lines(painter, [drawing.view.to_screen(*domain.grid.outline())], paint.pen(drawing.theme.faint))


def _water_key(scene: Scene, theme: Theme) -> list[Key]:
    has_water = bool(scene.terrain and scene.terrain.domain.water_share)
    return [hatch_key("Water", _ripples(theme), FINE, 0)] * has_water


LAYERS = (
    Layer("surface", "", "ground", draw_surface, on_terrain),
    Layer("hillshade", "Hill-shade", "lines", draw_hillshade, on_terrain),
    Layer("contours", "Height contours", "lines", draw_contours, on_terrain),
    Layer("woods", "Edges of woods and towns", "lines", draw_woods, _has_cover),
    Layer("shore", "", "lines", draw_shore, on_terrain, keys=_water_key),
)
