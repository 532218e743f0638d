"""The bundled icons, in the theme's ink."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from isotach.assets import ASSETS


@cache
def icon(name: str, ink: str = "#000000") -> QIcon:
    drawing = QSvgRenderer((ASSETS / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", ink.encode()))
    picture = QPixmap(80, 80)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        drawing.render(painter)
    return QIcon(picture)
