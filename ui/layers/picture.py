"""The chart picture, as ink on clear film, and the points that place it."""

from itertools import product

import numpy as np
import shapely
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPainterPath, QTransform

from isotach.core.analysis.sketch import Isobar
from isotach.core.arrays import Array
from isotach.core.case.picture_notes import time_doubts
from isotach.core.case.pictures import mesh_of
from isotach.core.case.scene import Scene
from isotach.core.memo import Memo
from isotach.core.pictures.ink import Ink
from isotach.core.pictures.picture import PlacedPicture
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.landscape import landscape
from isotach.ui.map.view import View
from isotach.ui.theme import colour

_films: Memo[QImage] = Memo(8)
_OUR_COAST = "#e8590c"
_TO_BE_READ, _WITH_ITS_CENTRES, _BEHIND = 0.62, 0.42, 0.27  # the ink's opacity under a chart
_THINNED_FROM = 1.5  # times smaller than it was printed: its strokes are then pale, and are inked twice
_READ_WITHIN = 45  # pixels of an isobar that is asked about


def _film(ink: Ink, dark: bool, halvings: int) -> QImage:
    """Qt samples only four pixels when it shrinks a picture, so thin lines need a smaller copy to start from."""

    def build() -> QImage:
        if halvings:
            whole = _film(ink, dark, 0)
            return whole.scaled(whole.size() / 2**halvings, mode=Qt.TransformationMode.SmoothTransformation)
        red, green, blue = np.moveaxis(ink.pixels, -1, 0)
        least, most = np.minimum(np.minimum(red, green), blue), np.maximum(np.maximum(red, green), blue)
        lift = 255 - most if dark else 0
        film = np.dstack([red - least + lift, green - least + lift, blue - least + lift, 255 - least])
        return paint.image_of(film.view(np.uint32)[..., 0], QImage.Format.Format_RGBA8888_Premultiplied).copy()

    return _films.get((ink, dark, halvings), build)


def on_screen(picture: PlacedPicture, view: View, pixel: complex) -> complex:
    return complex(view.to_screen(*picture.placement.to_ground(pixel)))


def draw(drawing: Drawing) -> None:
    scene = drawing.scene
    assert scene.pictures is not None
    if scene.chart is None or scene.pictures.with_margins or _is_unchecked(scene):
        opacity = 1.0 if scene.chart is None else _TO_BE_READ
    else:
        opacity = _WITH_ITS_CENTRES if drawing.gives_way_to_ink and not scene.case.look.at_desk else _BEHIND
    for picture in scene.pictures.shown:
        _draw_film(drawing, picture, opacity)
    if scene.chart is None and scene.is_on_earth:  # to check the placing by
        paint.lines(drawing.painter, [landscape(drawing.view).coast], paint.pen(colour(_OUR_COAST, 0.8)))
    if opacity < _TO_BE_READ and drawing.interactive and (isobar := _asked_about(scene)):
        drawing.painter.save()
        drawing.painter.setClipPath(_strip_along(drawing.view.to_screen(*isobar.lat_lon)))
        for picture in scene.pictures.shown:
            _draw_film(drawing, picture, _TO_BE_READ)
        drawing.painter.restore()


def _is_unchecked(scene: Scene) -> bool:
    return any(each.machine_read for each in scene.case.sketches_on_view.values())


def _asked_about(scene: Scene) -> Isobar | None:
    """The ink is strong along it, where its label may be printed."""
    about = scene.question
    return scene.case.sketches[about.sketch].isobars[about.isobar] if about and scene.asks_of_the_ink else None


def _strip_along(line: Array) -> QPainterPath:
    points = np.tile(line[np.isfinite(line)], 2)[: max(np.isfinite(line).sum(), 2)]  # a line needs two
    strip = shapely.LineString(np.column_stack([points.real, points.imag])).simplify(2).buffer(_READ_WITHIN)
    return paint.path_of(shapely.get_coordinates(ring) @ [1, 1j] for ring in shapely.get_rings(strip))


def _doubts_time(scene: Scene) -> bool:
    """The margins are then shown too, where the valid time may be printed."""
    return any(each.machine_read and time_doubts(each) for each in scene.case.sketches_on_view.values())


def _draw_film(drawing: Drawing, picture: PlacedPicture, opacity: float) -> None:
    view, painter, placement = drawing.view, drawing.painter, picture.placement
    bends = placement.kind == "latitude-longitude" or placement.ellipsoidal or placement.projection != view.projection
    tiles = 24 if bends else 1
    pixels = mesh_of(picture, tiles + 1, _doubts_time(drawing.scene))
    screen = view.to_screen(*placement.to_ground(pixels)) if tiles > 1 else view.from_plane(placement.on_plane(pixels))
    shrunk = abs(pixels[0, -1] - pixels[0, 0]) / abs(screen[0, -1] - screen[0, 0]) / painter.device().devicePixelRatio()
    film = _film(picture.ink, drawing.theme.dark, int(np.clip(np.log2(np.nan_to_num(shrunk, nan=1) + 1e-9), 0, 5)))
    across, down = film.width() / picture.ink.size.real, film.height() / picture.ink.size.imag
    for row, column in product(range(tiles), repeat=2):
        corners = [row, row, row + 1, row + 1], [column, column + 1, column + 1, column]
        source, transform = paint.polygon(pixels[corners]), QTransform()
        if np.isfinite(screen[corners]).all() and QTransform.quadToQuad(
            source, paint.polygon(screen[corners]), transform
        ):
            box = source.boundingRect()
            part = QRectF((box.x() + 0.5) * across, (box.y() + 0.5) * down, box.width() * across, box.height() * down)
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setTransform(transform, True)
            painter.setOpacity(opacity)
            for _ in range(2 if opacity == _TO_BE_READ and shrunk > _THINNED_FROM else 1):
                painter.drawImage(box, film, part)
            painter.restore()


def draw_ties(drawing: Drawing) -> None:
    picture, theme = drawing.scene.picture, drawing.theme
    assert picture is not None
    for index, tie in enumerate(picture.picture.layout.ties):
        at, fit = on_screen(picture, drawing.view, complex(tie.x, tie.y)), picture.fit
        if drawing.view.holds(at):
            ink = theme.low if fit and fit.suspect == index else theme.station
            paint.dot(drawing.painter, at, 6, None, paint.pen(ink, 2))
            miss = f": {fit.residuals[index] / 1000:.0f} km" if fit else ""
            drawing.text(at + 10 - 10j, f"{index + 1}{miss}", ink, 11, bold=True, anchor=0)


def _has_picture(scene: Scene) -> bool:
    return scene.pictures is not None and bool(scene.pictures.shown) and not scene.on_terrain


def _is_being_placed(scene: Scene) -> bool:
    sketch = scene.case.sketch
    by_machine = sketch is not None and (sketch.pending or sketch.reading is not None)
    return scene.picture is not None and not (scene.on_terrain or scene.chart or by_machine)


LAYERS = (
    Layer(
        "picture",
        "Chart picture",
        "lines",
        draw,
        _has_picture,
        depends=lambda scene: (
            scene.pictures,
            not scene.chart,
            _asked_about(scene),
            _doubts_time(scene),
            _is_unchecked(scene),
            scene.case.look.at_desk,
        ),
    ),
    Layer("ties", "Its placing points", "top", draw_ties, _is_being_placed),
)
