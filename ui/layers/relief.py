"""Hill-shade and height contours."""

from functools import lru_cache, partial

import numpy as np
import scipy
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QTransform

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.contours import contour_lines, levels_between, round_number
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.shading import hillshade
from isotach.ui.layers.base import Layer, on_terrain
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.landscape import landscape
from isotach.ui.map.legend import Key
from isotach.ui.map.view import FINE
from isotach.ui.theme import Theme, colour

_SHADES = {False: ("#84583008", "#40fff0d0"), True: ("#80100800", "#50ffdfb0")}  # by whether the theme is dark
_BEACH = 7  # pixels
_GRAIN = {False: "#8a5a28", True: "#c8a070"}
_GRAIN_TILE, _GRAIN_SHARE = 96, 0.3  # pixels, and the share of them that it touches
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
        paint.lines(
            drawing.painter,
            [_to_screen(drawing, np.concatenate(found))],
            paint.pen(colour(theme.coast, 0.22 if theme.dark else 0.34)),
        )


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


@lru_cache(2)
def _grain(dark: bool) -> QBrush:
    """Specks of earth. Between them the wind's colour is its own."""
    weight = np.random.default_rng(0).random((_GRAIN_TILE, _GRAIN_TILE))
    alpha = np.where(weight < _GRAIN_SHARE, 40 + 200 * weight, 0).astype(np.uint32)
    return QBrush(paint.image_of(alpha << 24 | QColor(_GRAIN[dark]).rgb() & 0xFFFFFF, QImage.Format.Format_ARGB32))


def draw_grain(drawing: Drawing) -> None:
    """The wind has the same colours over both, so land is grained and water is smooth."""
    land = np.pad(~_domain(drawing).water, 1).astype(float)
    rows, columns = _domain(drawing).water.shape
    rings = (line - 1 - 1j for _, line in contour_lines(land, [0.5]))
    within = (np.clip(ring.real, 0, columns - 1) + 1j * np.clip(ring.imag, 0, rows - 1) for ring in rings)
    drawing.painter.fillPath(paint.path_of(_to_screen(drawing, ring) for ring in within), _grain(drawing.theme.dark))


def _rounded(line: Array) -> Array:
    """With its corners cut twice, which takes the cells' steps out of a shore."""
    for _ in range(2):
        cut = (line[:-1, None] + np.diff(line)[:, None] * np.array([0.25, 0.75])).ravel()
        line = np.append(cut, cut[0]) if line[0] == line[-1] else np.concatenate([line[:1], cut, line[-1:]])
    return line


def draw_shore(drawing: Drawing) -> None:
    """Land has its own colour along it."""
    domain, painter, theme = _domain(drawing), drawing.painter, drawing.theme
    if domain.water_share:
        water = drawing.view.on(domain.grid).linear(domain.water.astype("f4"))
        wet = water > 0.5
        near = scipy.ndimage.gaussian_filter(wet.astype("f4"), _BEACH / FINE)
        beach = (255 * np.minimum(2.6 * near, 0.95) * (water <= 0.5)).astype(np.uint32)
        image = paint.image_of(beach << 24 | QColor(theme.land).rgb() & 0xFFFFFF, QImage.Format.Format_ARGB32)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(-FINE / 2, -FINE / 2, FINE * image.width(), FINE * image.height()), image)
        shores = (_rounded(_to_screen(drawing, line)) for _, line in contour_lines(domain.water.astype(float), [0.5]))
        paint.lines(painter, shores, drawing.pen(theme.isobar, 0.9, 1))
    paint.lines(painter, [drawing.view.to_screen(*domain.grid.outline())], paint.pen(theme.faint))


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    def sample(is_land: bool, painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, QColor(theme.beaufort[4]))
        if is_land:
            painter.fillRect(box, _grain(theme.dark))

    keys = [Key("Land", partial(sample, True)), Key("Water", partial(sample, False))]
    return keys if scene.terrain and scene.terrain.domain.water_share else keys[:1]


def draw_surroundings(drawing: Drawing) -> None:
    """Round a coastal terrain, the bundled coast says where it lies. It is pale, since it is only good to a mile."""
    view, painter, theme = drawing.view, drawing.painter, drawing.theme
    whole = QRectF(0, 0, view.width, view.height)
    if _domain(drawing).water_share:
        painter.drawImage(0, 0, landscape(view).film(theme, 1))
    else:
        painter.fillRect(whole, QColor(theme.land))
    painter.fillRect(whole, colour(theme.paper, 0.6))


LAYERS = (
    Layer("surroundings", "", "ground", draw_surroundings, on_terrain),
    Layer("surface", "", "ground", draw_surface, on_terrain),
    Layer("grain", "Grain on land", "lines", draw_grain, on_terrain, keys=_keys),
    Layer("hillshade", "Hill-shade", "lines", draw_hillshade, on_terrain),
    Layer("contours", "Height contours", "lines", draw_contours, on_terrain),
    Layer("woods", "Edges of woods and towns", "lines", draw_woods, _has_cover),
    Layer("shore", "", "lines", draw_shore, on_terrain),
)
