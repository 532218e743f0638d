"""A panel at the window's edge, which can be shut, dragged to another edge, or sent to a second screen."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication, QScreen
from PySide6.QtWidgets import QBoxLayout, QDockWidget, QWidget

from isotach.ui.icons import icon
from isotach.ui.widgets.form import flat_button
from isotach.ui.widgets.labels import label

_ICON = QSize(12, 12)
_LOOSE_SHIFT = 30  # pixels, so that a panel is seen to have come loose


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
        self.setFloating(not self.isFloating())
        if self.isFloating() and (window := self.parentWidget()):
            if screen := other_screen(window):
                self.setGeometry(screen.availableGeometry())
            else:
                self.move(self.x() - _LOOSE_SHIFT, self.y() - _LOOSE_SHIFT)
