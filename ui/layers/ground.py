"""What lies under everything: the sea."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from isotach.ui.layers import data_edge
from isotach.ui.layers.base import Layer
from isotach.ui.map.drawing import Drawing


def draw(drawing: Drawing) -> None:
    drawing.painter.fillRect(QRectF(0, 0, drawing.view.width, drawing.view.height), QColor(drawing.theme.sea))


LAYERS = (Layer("ground", "", "ground", draw, depends=lambda scene: scene.is_on_earth), *data_edge.UNDER_THE_LAND)
