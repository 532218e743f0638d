"""Land and coast. The land lies over the shading: whole, or as a veil where the shading means something there."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.ui.layers import areas
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch
from isotach.ui.map.landscape import landscape
from isotach.ui.map.legend import Key
from isotach.ui.map.view import FINE
from isotach.ui.theme import Theme, colour

_VEIL = 0.66
_VEIL_OF_A_SEA_METHOD = 0.86
_SHARPNESS_IN_A_DRAWING = 2  # of the land's picture within a PDF or SVG file


def _has_land(scene: Scene) -> bool:
    return not scene.on_terrain and scene.is_on_earth


def draw_land(drawing: Drawing) -> None:
    painter, device = drawing.painter, drawing.painter.device()
    ratio = device.devicePixelRatioF() if isinstance(device, QImage) else _SHARPNESS_IN_A_DRAWING
    painter.drawImage(0, 0, landscape(drawing.view).film(drawing.theme, ratio))


def draw_veil(drawing: Drawing) -> None:
    drawing.painter.setOpacity(_VEIL_OF_A_SEA_METHOD if drawing.scene.fades_over_land else _VEIL)
    draw_land(drawing)
    drawing.painter.setOpacity(1)


def _stipple(painter: QPainter, where: Array, theme: Theme) -> None:
    painter.translate(0, 0.5)
    hatch(painter, where, FINE, 1, paint.pen(colour(theme.coast, 0.48), 1, (1, FINE - 1)), 0)
    painter.translate(0, -0.5)


def draw_coast(drawing: Drawing) -> None:
    """Paper may be printed in grey, where land is as light as a fresh breeze. So there it is stippled too."""
    land = landscape(drawing.view)
    if drawing.theme.is_printed:
        _stipple(drawing.painter, land.inland, drawing.theme)
    paint.lines(drawing.painter, [land.coast], drawing.pen(drawing.theme.coast, 0.9, 1.1))


def _keys(_: Scene, theme: Theme) -> list[Key]:
    def sample(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, QColor(theme.land))
        painter.translate(box.left() + 3, box.top() + 2)
        _stipple(painter, np.ones((3, 7), bool), theme)

    return [Key("Land", sample)] * theme.is_printed


LAYERS = (
    Layer("land-beneath", "", "ground", draw_land, _has_land, if_shaded_inland=True),
    Layer("land-veil", "", "lines", draw_veil, _has_land, if_shaded_inland=True),
    Layer("land", "", "lines", draw_land, _has_land, if_shaded_inland=False),
    Layer("coast", "", "lines", draw_coast, _has_land, keys=_keys),
    areas.ASHORE,
)
