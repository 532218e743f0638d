"""The chart picture, as ink on clear film, and the points that place it."""

from itertools import product

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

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
_TO_BE_READ, _BEHIND = 0.62, 0.3  # the ink's opacity under a chart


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
    is_read = scene.chart is not None
    opacity = 1 if not is_read else _TO_BE_READ if drawing.gives_way_to_ink or scene.pictures.with_margins else _BEHIND
    for picture in scene.pictures.shown:
        _draw_film(drawing, picture, opacity)
    if scene.is_on_earth and not is_read:  # to check the placing by
        paint.lines(drawing.painter, [landscape(drawing.view).coast], paint.pen(colour(_OUR_COAST, 0.8)))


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
        depends=lambda scene: (scene.pictures, not scene.chart, scene.asks_of_the_ink, _doubts_time(scene)),
    ),
    Layer("ties", "Its placing points", "top", draw_ties, _is_being_placed),
)
