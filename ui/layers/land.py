"""Land and coast. The land lies over the shading: whole, or as a veil where the shading means something there."""

from isotach.core.case.scene import Scene
from isotach.ui.layers import areas
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.landscape import landscape

_VEIL = 0.6
_VEIL_OF_A_SEA_METHOD = 0.86


def _has_land(scene: Scene) -> bool:
    return not scene.on_terrain and scene.is_on_earth


def draw_land(drawing: Drawing) -> None:
    painter = drawing.painter
    painter.drawImage(0, 0, landscape(drawing.view).film(drawing.theme, painter.device().devicePixelRatioF()))


def draw_veil(drawing: Drawing) -> None:
    drawing.painter.setOpacity(_VEIL_OF_A_SEA_METHOD if drawing.scene.fades_over_land else _VEIL)
    draw_land(drawing)
    drawing.painter.setOpacity(1)


def draw_coast(drawing: Drawing) -> None:
    paint.lines(drawing.painter, [landscape(drawing.view).coast], paint.pen(drawing.theme.coast, 0.9))


LAYERS = (
    Layer("land-beneath", "", "ground", draw_land, _has_land, if_shaded_inland=True),
    Layer("land-veil", "", "lines", draw_veil, _has_land, if_shaded_inland=True),
    Layer("land", "", "lines", draw_land, _has_land, if_shaded_inland=False),
    Layer("coast", "", "lines", draw_coast, _has_land),
    areas.ASHORE,
)
