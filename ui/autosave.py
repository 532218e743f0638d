"""Unsaved work on disk, so that a crash loses seconds at most."""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from isotach.core.case.model import Case
from isotach.core.case.store import SUFFIX, load_case, save_case
from isotach.core.errors import FileError, IsotachError
from isotach.core.files import write_text
from isotach.core.home import home_folder


def _folder() -> Path:
    return home_folder() / "autosave"


def _lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old
    return lock


def _saved_files() -> Iterator[Path]:
    return _folder().glob(f"[!.]*{SUFFIX}")


def unsaved_cases() -> Iterator[Case]:
    """Of every window, alive or dead."""
    for path in _saved_files():
        with suppress(IsotachError):
            yield load_case(path)


class Autosave:
    """Each window has its own file, and holds a lock on it for as long as it lives."""

    def __init__(self) -> None:
        self._folder = _folder()
        self.path = self._folder / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock(self.path)

    def write(self, case: Case, origin: Path | None) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(self._folder, f"it cannot be made ({error.strerror})") from error
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_text(self.path.with_suffix(".origin"), str(origin or ""))
        save_case(case, self.path)

    def clear(self) -> None:
        self.discard(self.path)
        self._lock.unlock()

    @staticmethod
    def discard(path: Path) -> None:
        for each in (path, path.with_suffix(".origin")):
            with suppress(OSError):
                each.unlink()

    @staticmethod
    def origin(path: Path) -> Path | None:
        """The case file that the work belonged to."""
        with suppress(OSError, ValueError):
            if name := path.with_suffix(".origin").read_text(encoding="utf-8"):
                return Path(name)
        return None

    def orphans(self) -> list[Path]:
        """Those of windows that died, the newest first."""
        found = []
        for path in _saved_files():
            if path != self.path and (lock := _lock(path)).tryLock(0):
                found.append(path)
                lock.unlock()
        return sorted(found, key=lambda path: -path.stat().st_mtime)
