"""The meteogram under the map: the weather at the probe through time."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from isotach.ui.session import Session


class MeteogramPanel(QWidget):
    """It loads and builds its view when first shown."""

    tab_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.setMinimumSize(560, 200)

    def sizeHint(self) -> QSize:
        return QSize(1366, 260)

    def showEvent(self, event: QShowEvent) -> None:
        from isotach.ui.meteogram.view import MeteogramView

        if not self._layout.count():
            self.view = MeteogramView(self._session)
            self.view.explanation_wanted.connect(lambda: self.tab_wanted.emit("Probe"))
            self._layout.addWidget(self.view)
            self.view.show()
