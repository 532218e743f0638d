"""A message over the map that does not stop the work."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout

from isotach.ui.icons import icon
from isotach.ui.theme import Theme
from isotach.ui.widgets.form import button, flat_button
from isotach.ui.widgets.labels import label


class Banner(QFrame):
    def __init__(self, is_caution: bool = True) -> None:
        super().__init__()
        self._is_caution = is_caution
        self.setObjectName("banner")
        self._act: Callable[[], object] = lambda: None
        self._words = label(wrap=True)
        self._words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.action = button("", self._take_action)
        self._close = flat_button("Dismiss")
        self._close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.addWidget(self._words, 1)
        layout.insertWidget(1 if is_caution else 0, self.action)  # a guide's button stays put as panels come and go
        layout.addWidget(self._close)
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._words.text()

    def set_theme(self, theme: Theme) -> None:
        paper, ink = (theme.caution_paper, theme.caution) if self._is_caution else (theme.accent, theme.paper)
        self.setStyleSheet(f"#banner {{ background: {paper}; }} QLabel {{ color: {ink}; }}")
        self._close.setIcon(icon("close", ink))

    def tell(self, text: str, action: str = "", act: Callable[[], object] = lambda: None) -> None:
        self._words.setText(text)
        self._act = act
        self.action.setText(action)
        self.action.setMinimumWidth(self.action.sizeHint().width())
        self.action.setVisible(bool(action))
        self.show()

    def _take_action(self) -> None:
        self.hide()
        self._act()
