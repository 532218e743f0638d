"""Land and coast. The land lies over the shading: whole, or as a veil where the shading means something there."""

from PySide6.QtGui import QImage

from isotach.core.case.scene import Scene
from isotach.ui.layers import areas
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch
from isotach.ui.map.landscape import landscape
from isotach.ui.map.view import FINE
from isotach.ui.theme import colour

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


def draw_coast(drawing: Drawing) -> None:
    """Paper may be printed in grey, where land is as light as a fresh breeze. So there it is stippled too."""
    land, ink = landscape(drawing.view), drawing.theme.coast
    if not drawing.interactive:
        drawing.painter.translate(0, 0.5)
        hatch(drawing.painter, land.inland, FINE, 1, paint.pen(colour(ink, 0.48), 1, (1, FINE - 1)), 0)
        drawing.painter.translate(0, -0.5)
    paint.lines(drawing.painter, [land.coast], drawing.pen(ink, 0.9, 1.1))


LAYERS = (
    Layer("land-beneath", "", "ground", draw_land, _has_land, if_shaded_inland=True),
    Layer("land-veil", "", "lines", draw_veil, _has_land, if_shaded_inland=True),
    Layer("land", "", "lines", draw_land, _has_land, if_shaded_inland=False),
    Layer("coast", "", "lines", draw_coast, _has_land),
    areas.ASHORE,
)
