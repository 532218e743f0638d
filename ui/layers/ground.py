"""What lies under everything: the sea, or bare paper round a terrain."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from isotach.ui.layers import data_edge
from isotach.ui.layers.base import Layer
from isotach.ui.map.drawing import Drawing


def draw(drawing: Drawing) -> None:
    backdrop = drawing.theme.paper if drawing.scene.on_terrain else drawing.theme.sea
    drawing.painter.fillRect(QRectF(0, 0, drawing.view.width, drawing.view.height), QColor(backdrop))


LAYERS = (Layer("ground", "", "ground", draw, depends=lambda scene: scene.is_on_earth), *data_edge.UNDER_THE_LAND)
