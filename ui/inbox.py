"""The strip over the map that offers what arrives in the watched folder."""

from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout

from isotach.core.case.arrivals.folder import Folder, Stamp
from isotach.core.preferences import load_preferences
from isotach.ui import dialogs
from isotach.ui.documents import Documents, remember
from isotach.ui.session import Session
from isotach.ui.widgets.form import button
from isotach.ui.widgets.labels import label
from isotach.ui.worker import Lane


class Inbox(QFrame):
    changed = Signal()

    def __init__(self, session: Session, documents: Documents) -> None:
        super().__init__()
        self._documents, self._lane = documents, Lane(self)
        name = load_preferences().watched_folder
        self._folder = Folder(Path(name)) if name else None
        self._seen: dict[str, Stamp] = {}
        self._new: list[Path] = []
        self._words = label(wrap=True)
        layout = QHBoxLayout(self)
        layout.addWidget(self._words, 1)
        layout.addWidget(button("Take", self._take))
        self._timer = QTimer(self, interval=3000)
        self._timer.timeout.connect(self.look)
        self._timer.start()
        self.hide()

    @property
    def folder(self) -> Path | None:
        return self._folder.path if self._folder else None

    @property
    def status(self) -> str:
        return f"Watching {self.folder.name}" if self.folder else ""

    @property
    def cautions(self) -> tuple[str, ...]:
        """For whoever is about to issue a text from what is open."""
        return tuple(f"{path.name} has arrived, and has not been taken." for path in self._new)

    def choose_folder(self) -> None:
        if folder := dialogs.ask_folder(self.window(), "Watch a folder"):
            self._watch(folder)

    def stop(self) -> None:
        self._watch(None)

    def close_down(self) -> None:
        self._timer.stop()
        self._lane.close()

    def _watch(self, folder: Path | None) -> None:
        self._lane.cancel()
        self._folder, self._seen, self._new = Folder(folder) if folder else None, {}, []
        remember(watched_folder=str(folder or ""))
        self._show()

    def look(self) -> None:
        if self._folder and not self._lane.busy:
            self._lane.submit("Looking", self._folder.look, self._looked, lambda _: None)

    def _looked(self, _: None) -> None:
        if folder := self._folder:
            still = {name: stamp for name, stamp in folder.files.items() if folder.still_for(name) > 2}
            self._new += [folder.path / name for name in still if self._seen.get(name) != still[name]]
            self._seen |= still
            self._show()

    def _show(self) -> None:
        self._words.setText(" ".join(self.cautions[-3:]))
        self.setVisible(bool(self._new))
        self.changed.emit()

    def _take(self) -> None:
        paths, self._new = self._new, []
        self._show()
        self._documents.open(paths)
