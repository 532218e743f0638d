"""Labels. They all show plain text, since names and messages come from users' files."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from isotach.ui.theme import Theme


def label(text: str = "", wrap: bool = False, scale: float = 1.0, bold: bool = False) -> QLabel:
    result = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    font = result.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    result.setFont(font)
    if wrap:  # a long file name must not widen its panel
        result.setMinimumWidth(60)
    return result


class Notes(QLabel):
    """A few sentences, hidden while there are none. As cautions they stand out."""

    def __init__(self, caution: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._caution = caution
        self.setMinimumWidth(60)
        self.hide()

    def tell(self, lines: Iterable[str], theme: Theme) -> None:
        self.setText("\n".join(f"⚠ {line}" if self._caution else line for line in lines))
        style = f"color: {theme.caution}; background: {theme.caution_paper}; padding: 5px; border-radius: 3px"
        if self._caution and style != self.styleSheet():
            self.setStyleSheet(style)
        self.setVisible(bool(self.text()))


class Elided(QLabel):
    """One line that gives way, with an ellipsis, to its neighbours."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), self.alignment(), text)


def plain_tip(lines: Iterable[str]) -> str:
    """A tool tip that wraps, and shows these lines as they are."""
    text = "<br>".join(map(escape, lines))
    return text and f"<p>{text}</p>"
