"""A panel at the window's edge, which can be shut, dragged to another edge, or sent to a second screen."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent, QScreen
from PySide6.QtWidgets import QBoxLayout, QDockWidget, QWidget

from isotach.ui.icons import icon
from isotach.ui.widgets.form import flat_button
from isotach.ui.widgets.labels import label

_ICON = QSize(12, 12)
_LOOSE = 30  # pixels, so that a panel is seen to have come loose


def other_screen(window: QWidget) -> QScreen | None:
    return next((screen for screen in QGuiApplication.screens() if screen is not window.screen()), None)


class Dock(QDockWidget):
    """One that `is_low` has its buttons down its side, where they take none of its height."""

    def __init__(self, title: str, content: QWidget, is_low: bool = False) -> None:
        super().__init__(title)
        self.setObjectName(title)
        self.setWidget(content)
        self._detach = flat_button("Move it out of the window, to a second screen if there is one; or back")
        self._shut = flat_button("Close")
        self._detach.setObjectName(f"detach:{title}")
        self._shut.setObjectName(f"close:{title}")
        self._detach.clicked.connect(self._move_out_or_back)
        self._shut.clicked.connect(self.close)
        bar = QWidget()
        line = QBoxLayout(QBoxLayout.Direction.BottomToTop if is_low else QBoxLayout.Direction.LeftToRight, bar)
        line.setContentsMargins(0 if is_low else 8, 0, 0, 0)
        line.setSpacing(0)
        line.addWidget(label("" if is_low else title, scale=0.92, bold=True), 1)
        for each in (self._detach, self._shut):
            each.setIconSize(_ICON)
            line.addWidget(each)
        if is_low:
            self.setFeatures(self.features() | QDockWidget.DockWidgetFeature.DockWidgetVerticalTitleBar)
        self.setTitleBarWidget(bar)

    def set_ink(self, ink: str) -> None:
        self._detach.setIcon(icon("detach", ink))
        self._shut.setIcon(icon("close", ink))

    def _move_out_or_back(self) -> None:
        window = self.parentWidget()
        self.setFloating(not self.isFloating())
        if not (self.isFloating() and window):
            self.raise_()
        elif screen := other_screen(window):
            self.setGeometry(screen.availableGeometry())
        else:
            self.setGeometry(_within(self.geometry().translated(-_LOOSE, -_LOOSE), window.screen().availableGeometry()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.isFloating():  # it has no frame of the system's
            with QPainter(self) as painter:
                painter.setPen(self.palette().placeholderText().color())
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))


def _within(box: QRect, screen: QRect) -> QRect:
    room = screen.adjusted(_LOOSE, _LOOSE, -_LOOSE, -_LOOSE)
    size = box.size().boundedTo(room.size())
    left = min(max(box.left(), room.left()), room.right() + 1 - size.width())
    return QRect(QPoint(left, min(max(box.top(), room.top()), room.bottom() + 1 - size.height())), size)
