"""Which of a folder's files have been dealt with. It outlasts the program, so what came meanwhile is offered."""

import json
from collections.abc import Container, Mapping
from contextlib import suppress
from pathlib import Path

from isotach.core.case.arrivals.folder import Stamp
from isotach.core.errors import IsotachError
from isotach.core.files import make_folder, write_text
from isotach.core.home import home_folder

VERSION = 1
_MOST_ABSENT = 5000


class Ledger:
    """Files that have gone stay in it for a while, since a stick that is pulled out may leave an empty folder."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._file = folder, home_folder() / "watched.json"
        self._entries: dict[str, tuple[Stamp, str | None]] = {}
        self._taken: frozenset[str] = frozenset()  # the contents that were taken, and have not given way to others
        self._is_saved = False

    def load(self) -> None:
        """One that is damaged, or is of another folder, counts for nothing: the newest files are offered again."""
        with suppress(OSError, ValueError, TypeError, KeyError, OverflowError, RecursionError):
            stored = json.loads(self._file.read_bytes())
            if (stored["version"], stored["folder"]) == (VERSION, str(self._folder)):
                rows = stored["files"]
                self._entries = {str(name): ((int(size), int(date)), content) for name, size, date, content in rows}
                self._taken, self._is_saved = frozenset(stored["taken"]), True

    def save(self, present: Mapping[str, Stamp]) -> None:
        if self._is_saved:
            return
        self._is_saved = True
        for name in [name for name in list(self._entries) if name not in present][: -_MOST_ABSENT if present else 0]:
            self._entries.pop(name, None)
        rows = [(name, *stamp, content) for name, (stamp, content) in self._entries.copy().items()]
        stored = {"version": VERSION, "folder": str(self._folder), "files": rows, "taken": sorted(self._taken, key=str)}
        with suppress(IsotachError):  # a read-only home must not stop the watch
            make_folder(self._file.parent)
            write_text(self._file, json.dumps(stored))

    def has(self, name: str, stamp: Stamp) -> bool:
        return self._entries.get(name, (None,))[0] == stamp

    def content_of(self, name: str) -> str | None:
        return self._entries.get(name, (None, None))[1]

    def absent(self, present: Mapping[str, Stamp]) -> dict[Stamp, str]:
        """By their stamps, which a file keeps when it is renamed."""
        return {stamp: name for name, (stamp, _) in self._entries.copy().items() if name not in present}

    def add(self, name: str, stamp: Stamp, content: str | None = None) -> None:
        self._entries[name], self._is_saved = (stamp, content), False

    def note_taken(self, new: set[str | None], gone: set[str | None]) -> None:
        self._taken, self._is_saved = frozenset(filter(None, (self._taken - gone) | new)), False

    def forget_taken(self, but: Container[str | None]) -> None:
        lost = {content for content in self._taken if content not in but}
        for name in [name for name, (_, content) in self._entries.copy().items() if content in lost]:
            self.remove(name)

    def remove(self, name: str) -> None:
        self._entries.pop(name, None)
        self._is_saved = False
