"""The manual and the list of shortcuts."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QImage, QKeySequence
from PySide6.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from isotach.assets import ASSETS
from isotach.ui.widgets.form import button, row_of

MANUAL = ASSETS.parent / "docs"
_ON_THE_MAP = {
    "Delete": "Remove what the mouse is on",
    "Esc": "Take back the drag under way",
    "Wheel": "Zoom",
    "Right button": "Pan, whichever tool is in hand",
    "Shift and drop": "Add files to what is open",
}


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        url = self.source().resolved(QUrl(name))
        if url.path().endswith(".png"):
            return QImage(url.toLocalFile()).scaledToWidth(820, Qt.TransformationMode.SmoothTransformation)
        return super().loadResource(kind, name)


class HelpWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.pages = _Pages(openLinks=False)
        self.pages.anchorClicked.connect(self._follow)
        layout = QVBoxLayout(self)
        layout.addWidget(row_of(button("Back", self.pages.backward), button("Contents", self.show_page)))
        layout.addWidget(self.pages)
        self.setWindowTitle("Isotach help")
        self.resize(900, 680)

    def _follow(self, link: QUrl) -> None:
        url = self.pages.source().resolved(link)
        self.pages.setSource(url) if url.isLocalFile() else QDesktopServices.openUrl(url)

    def show_page(self, path: str = "README.md") -> None:
        self.pages.setSource(QUrl.fromLocalFile(str(MANUAL / path)))
        self.pages.reload()
        self.show()
        self.raise_()

    def show_shortcuts(self, actions: Iterable[QAction]) -> None:
        keys = {
            each.shortcut().toString(QKeySequence.SequenceFormat.NativeText): each.text().replace("&", "").split(":")[0]
            for each in actions
            if not each.shortcut().isEmpty()
        }
        rows = "".join(f"| `{key}` | {text} |\n" for key, text in (keys | _ON_THE_MAP).items())
        self.pages.setMarkdown(f"# Shortcuts\n\n| Key | What it does |\n|---|---|\n{rows}")
        self.show()
        self.raise_()
