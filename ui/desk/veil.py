"""Greying a widget out, without taking the keyboard or the mouse from it."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

_OPACITY = 0.68


class Veil(QWidget):
    """It covers its parent while it is shown. Qt's own opacity effect leaves noise on scrolled widgets."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._covered = parent
        parent.installEventFilter(self)
        self.hide()

    def draw(self, is_drawn: bool) -> None:
        self.setGeometry(self._covered.rect())
        self.setVisible(is_drawn)
        if is_drawn:
            self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setOpacity(_OPACITY)
            painter.fillRect(self.rect(), self.window().palette().window())
