"""The files in a watched folder that wait to be taken: each whole, examined once, and not dealt with before.

`look` runs on a worker. The window's thread calls only `put_away`, `note_taken` and `bring_back`, which
just make an entry.
"""

import logging
import re
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from isotach.core.case.arrivals.folder import Clock, Folder, Stamp
from isotach.core.case.arrivals.items import Item, Pictured, bare_item, examine, read_by_machine
from isotach.core.case.arrivals.ledger import Ledger
from isotach.core.case.freshness import fingerprint
from isotach.core.errors import Cancelled, FileError, IsotachError, Progress, no_progress
from isotach.core.memo import Memo

STILL = 3.0  # s without a change, before a file is examined
PATIENCE = 30.0  # s without a change, before one that seems unfinished is judged as it is
ALWAYS_EXAMINED, MOST_EXAMINED, MOST_PICTURES = 50, 2000, 12  # of those that come at once
_DAY_NS = 86400 * 10**9
_TOLD_AGAIN = 12 * 3600.0
_SHORTEST_PAUSE, _LONGEST_PAUSE = 2.0, 60.0
_SHARE_OF_A_CORE = 0.002


@dataclass(frozen=True)
class News:
    waiting: tuple[Item, ...] = ()  # in the order in which they were written
    coming: tuple[str, ...] = ()  # the names of those that are being written, or are still to be examined
    complaints: tuple[str, ...] = ()  # each comes once
    withdrawn: tuple[str, ...] = ()  # earlier complaints, of files that have been written again
    away: str = ""  # why the folder cannot be listed
    pause: float = _SHORTEST_PAUSE  # s until the next look
    broken: tuple[tuple[str, Stamp], ...] = ()  # downloads that broke off, for as long as they lie there so


class Tray:
    def __init__(
        self, path: Path, afresh: bool = False, clock: Clock = time.monotonic, reads: Callable[[], bool] = lambda: True
    ) -> None:
        """`afresh` forgets what was dealt with. `reads` tells whether the machine is to read pictures."""
        self.path, self._clock, self._reads = path, clock, reads
        self._folder, self._ledger, self._is_loaded = Folder(path, clock), Ledger(path), afresh
        self._found: dict[str, tuple[Stamp, Item | FileError]] = {}
        self._readings: Memo[Pictured] = Memo(2 * MOST_PICTURES)
        self._told: dict[str, float] = {}
        self._complained: dict[str, str] = {}
        self._broken: dict[str, Stamp] = {}
        self._declined: set[tuple[Path, str]] = set()

    def is_waiting(self, item: Item) -> bool:
        return not self._ledger.has(self._name(item), item.stamp)

    def put_away(self, items: Iterable[Item], declined: bool = False) -> None:
        for item in items:
            self._ledger.add(self._name(item), item.stamp, item.content)
            if declined:
                self.note_taken((), [item])
            if declined and item.question:  # a log that passes for a table would ask at every new line
                self._declined.add((item.path, item.question))

    def note_taken(self, items: Iterable[Item], leaving: Iterable[Item]) -> None:
        self._ledger.note_taken({each.content for each in items}, {each.content for each in leaving})

    def turn_to(self, open_files: Iterable[Path]) -> None:
        """Another case is open. What was taken and is not among its files went with unsaved work, and is new again."""
        self._load()
        self._ledger.forget_taken(but=set(map(fingerprint, open_files)))

    def _load(self) -> None:
        if not self._is_loaded:
            self._ledger.load()
            self._is_loaded = True

    def bring_back(self, items: Iterable[Item]) -> None:
        for item in items:
            if not self.is_waiting(item):
                self._ledger.remove(self._name(item))

    def save(self) -> None:
        if self._is_loaded:
            self._ledger.save(self._folder.files)

    def _name(self, item: Item) -> str:
        """Not by `relative_to`, which is slow: the window asks about each waiting file at every change."""
        return item.path.as_posix().removeprefix(self.path.as_posix()).lstrip("/")

    def look(self, progress: Progress = no_progress) -> News:
        self._load()
        try:
            self._folder.look(progress)
        except FileError as error:
            return News(away=error.cause, pause=_LONGEST_PAUSE if "too many" in error.cause else 2 * _SHORTEST_PAUSE)
        new = self._new()
        self._found = {name: found for name, found in self._found.items() if new.get(name) == found[0]}
        withdrawn = tuple(self._complained.pop(name) for name in new if name in self._complained)
        for name in new:
            if name not in self._found and self._folder.still_for(name) >= STILL:
                progress(0)
                self._examine(name, new[name])
        is_hurried = self._read_a_picture(progress)
        complaints = tuple(self._complaints())
        waiting = {name: item for name in new if (item := self._ready(name))}
        unsettled = [name for name in new if name not in waiting and not self._ledger.has(name, new[name])]
        coming = tuple(name for name in unsettled if not self._is_useless(name))
        self.save()
        pause = min(max(self._folder.cost / _SHARE_OF_A_CORE, _SHORTEST_PAUSE), STILL if unsettled else _LONGEST_PAUSE)
        self._broken = {name: stamp for name, stamp in self._broken.items() if self._folder.files.get(name) == stamp}
        pause, broken = 0.0 if is_hurried else pause, tuple(self._broken.items())
        return News(tuple(waiting.values()), coming, complaints, withdrawn, pause=pause, broken=broken)

    def _new(self) -> dict[str, Stamp]:
        """Oldest first. A file that was only renamed is not new, and of a great many the old ones are passed over."""
        files, ledger = self._folder.files, self._ledger
        names = [name for name, stamp in files.items() if not ledger.has(name, stamp)]
        fresh = sorted((name for name in names if name not in self._found), key=lambda name: -files[name][1])
        absent = ledger.absent(files) if fresh else {}
        newest = min(files[fresh[0]][1], time.time_ns()) if fresh else 0
        for rank, name in enumerate(fresh):
            if earlier := absent.get(files[name]):
                ledger.add(name, files[name], ledger.content_of(earlier))
            elif rank >= (MOST_EXAMINED if newest - files[name][1] < _DAY_NS else ALWAYS_EXAMINED):
                ledger.add(name, files[name])
        left = (name for name in names if not ledger.has(name, files[name]))
        return {name: files[name] for name in sorted(left, key=lambda name: (files[name][1], name))}

    def _examine(self, name: str, stamp: Stamp) -> None:
        path = self.path / name
        if (content := bare_item(path).content) and content == self._ledger.content_of(name):
            self._ledger.add(name, stamp, content)  # the same was fetched again
            return
        found = _tried(path, lambda: examine(path))
        if bare_item(path).stamp != stamp:
            return
        if found is None or (isinstance(found, Item) and (path, found.question) in self._declined):
            self._ledger.add(name, stamp, content)
        else:
            self._found[name] = stamp, found

    def _unread(self) -> list[tuple[str, Pictured]]:
        pictures = [(name, item) for name, (_, item) in self._found.items() if isinstance(item, Pictured)]
        unread = [(name, item) for name, item in pictures if item.sketch.pending and self._reads()]
        return sorted(unread, key=lambda pair: -pair[1].stamp[1])

    def _read_a_picture(self, progress: Progress) -> bool:
        """One at a look, the newest first, since each takes seconds. True while more are to be read."""
        unread = self._unread()
        for name, _ in unread[MOST_PICTURES:]:
            self._ledger.add(name, self._found.pop(name)[0])
        for name, item in unread[:1]:
            read = partial(self._readings.get, (item.path, item.stamp), partial(read_by_machine, item, progress))
            self._found[name] = item.stamp, _tried(item.path, read) or item
        return len(unread) > 1

    def _ready(self, name: str) -> Item | None:
        item = self._found[name][1] if name in self._found else None
        if not isinstance(item, Item) or (isinstance(item, Pictured) and item.sketch.pending and self._reads()):
            return None
        return None if item.may_go_on and self._folder.still_for(name) < PATIENCE else item

    def _is_useless(self, name: str) -> bool:
        """However much more of it may come."""
        error = self._found[name][1] if name in self._found else None
        return isinstance(error, FileError) and not _is_unfinished(error)

    def _complaints(self) -> Iterable[str]:
        """A feed brings the same useless product again and again, under names that differ in their figures."""
        for name, (stamp, error) in list(self._found.items()):
            if isinstance(error, FileError) and self._folder.still_for(name) >= PATIENCE:
                self._ledger.add(name, stamp)
                del self._found[name]
                if _is_unfinished(error):
                    self._broken[name] = stamp
                kind = str(error) if _is_unfinished(error) else re.sub(r"\d+", "", str(error))
                if self._clock() - self._told.get(kind, -_TOLD_AGAIN) >= _TOLD_AGAIN:
                    self._told[kind], self._complained[name] = self._clock(), str(error)
                    yield str(error)


def _is_unfinished(error: FileError) -> bool:
    return "cut off" in error.cause or "empty" in error.cause


def _tried(path: Path, work: Callable[[], Item | None]) -> Item | FileError | None:
    """Whatever one file does to a reader, the watch goes on."""
    try:
        return work()
    except Cancelled:
        raise
    except FileError as error:
        return FileError(path, error.cause)  # without the frames, which hold on to its data
    except OSError as error:
        return FileError(path, f"it cannot be read ({error.strerror or error})")
    except IsotachError as error:
        return FileError(path, str(error))
    except Exception as error:
        logging.getLogger(__name__).exception("%s could not be examined", path)
        return FileError(path, f"it could not be examined ({error or type(error).__name__})")
