"""The map between its margins, as one widget."""

from collections.abc import Hashable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from isotach.ui.canvas.margins import Caption, Keys, caption_of, keys_of
from isotach.ui.canvas.widget import MapCanvas


class Strip(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.content: Caption | Keys | None = None
        self.setAccessibleName(name)
        self.setFixedHeight(0)

    def show_content(self, content: Caption | Keys, may_grow: bool, may_shrink: bool) -> None:
        if content != self.content:
            self.content = content
            self.update()
        height = content.height
        if (may_grow and height > self.maximumHeight()) or (may_shrink and height < self.maximumHeight()):
            self.setFixedHeight(height)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.content:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.content.draw(painter, self.height())


class MapSheet(QWidget):
    """The map must not jump, so a margin keeps its height under a drag, and gives none back as time or wind change."""

    def __init__(self, canvas: MapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._subject: Hashable = None
        self.caption, self.keys = Strip("Caption"), Strip("Legend")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.caption, canvas, self.keys):
            column.addWidget(part)
        canvas.session.changed.connect(self._refresh)
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refresh()
        return False

    def _refresh(self) -> None:
        session, view = self._canvas.session, self._canvas.view
        scene, theme, case = session.scene, session.theme, session.case
        at_rest = not session.history.in_gesture
        subject = scene.frame, view.width, case.chart, case.sketches, case.method, case.flow.model, case.look.layers
        is_new = at_rest and subject != self._subject
        if at_rest and not session.busy:
            self._subject = subject
        self.caption.show_content(caption_of(scene, theme, view.width), at_rest, is_new)
        self.keys.show_content(keys_of(scene, theme, view), at_rest, is_new)
