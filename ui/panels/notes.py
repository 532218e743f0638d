"""What the readers assumed or left out, over the map until it is dismissed. The Data tab keeps it all."""

from collections.abc import Callable
from textwrap import shorten

from isotach.ui.panels.data import files_and_notes
from isotach.ui.session import Session
from isotach.ui.widgets.banner import Banner

_LONGEST = 200  # letters


class NotesStrip(Banner):
    def __init__(self, session: Session, show_all: Callable[[], None]) -> None:
        super().__init__()
        self._session, self._show_all = session, show_all
        self._told: set[tuple[object, str]] = set()
        self._shown: tuple[str, ...] = ()
        session.changed.connect(self._follow)

    def _follow(self) -> None:
        if self._session.history.in_gesture:  # the map must not move under the mouse
            return
        files, notes = files_and_notes(self._session.scene)
        new = [note for note in notes if (files[:1], note) not in self._told]
        self._told.update((files[:1], note) for note in new)
        if not notes:
            self.hide()
        elif new or (self.text and self._shown != notes):
            self._shown = notes
            self.tell(shorten(" ".join(dict.fromkeys([*new, *notes])), _LONGEST), "The data…", self._show_all)
