"""One line of the strip for the watched folder: an offer with its buttons, or a note."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from isotach.ui.icons import icon
from isotach.ui.theme import Theme
from isotach.ui.widgets.form import button, flat_button
from isotach.ui.widgets.labels import label

Act = Callable[[], object]
Acts = Mapping[str, tuple[Act, str]]  # by the text of its button, each with a tip
_TINT = 0.16


def _tinted(paper: str, ink: str) -> str:
    pairs = zip(QColor(paper).toTuple()[:3], QColor(ink).toTuple()[:3], strict=True)  # type: ignore[index]
    return QColor(*(round(under + _TINT * (over - under)) for under, over in pairs)).name()


class OfferRow(QFrame):
    """With a `title` it is an offer, and the first of its `acts` stands out unless it has `cautions`."""

    def __init__(
        self,
        theme: Theme,
        title: str = "",
        text: str = "",
        cautions: Sequence[str] = (),
        acts: Acts | None = None,
        dismiss: Act | None = None,
    ) -> None:
        super().__init__()
        self.setObjectName("offer" if title else "note")
        edge = theme.caution if cautions else theme.accent if title else theme.faint
        paper = theme.caution_paper if cautions else _tinted(theme.paper, edge)
        self.setStyleSheet(
            f"#offer, #note {{ background: {paper}; border-left: 4px solid {edge}; }} QLabel {{ color: {theme.ink}; }}"
            f"#caution {{ color: {theme.caution}; }} QPushButton[leads=true] {{ background: {theme.accent}; "
            f"color: {theme.paper}; font-weight: bold; border: none; border-radius: 3px; padding: 5px 16px; }}"
            f"QPushButton[leads=true]:disabled {{ background: {theme.faint}; }}"
        )
        row, words = QHBoxLayout(self), QVBoxLayout()
        row.setContentsMargins(8, 3, 4, 3)
        words.setSpacing(0)
        row.addLayout(words, 1)
        lines = {"title": title, "caution": " ".join(f"⚠ {each}" for each in cautions), "text": text}
        for name, line in lines.items():
            if line:
                words.addWidget(
                    shown := label(line, wrap=True, bold=name == "title" or (name == "caution" and bool(title)))
                )
                shown.setObjectName(name)
                shown.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text = " ".join(filter(None, lines.values()))
        for at, (name, (act, tip)) in enumerate((acts or {}).items()):
            row.addWidget(each := button(name, act, tip))
            each.setProperty("leads", bool(title) and not at and not cautions)
            each.setMinimumWidth(each.sizeHint().width())
        if dismiss:
            row.addWidget(close := flat_button("Dismiss. The files stay in the folder"))
            close.setObjectName("Dismiss the offer" if title else "Dismiss the note")
            close.setIcon(icon("close", theme.ink))
            close.clicked.connect(lambda: dismiss())
