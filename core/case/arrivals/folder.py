"""Which files a folder holds, and how long each has lain still.

It is listed again and again, since network shares and USB sticks send no change events.
"""

import os
import re
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from pathlib import Path

from isotach.core.errors import FileError, Progress, no_progress
from isotach.core.home import home_folder

Stamp = tuple[int, int]  # size, and time of writing in nanoseconds
Clock = Callable[[], float]

DEEPEST = 4
MOST_ENTRIES = 100_000
ANSWER_WITHIN = 20.0  # s
_UNFINISHED = re.compile(
    r"\.(part|partial|filepart|tmp|te?mp\d*|crdownload|download|opdownload|aria2|!qb|!ut|lock|lftp-pget-status)$", re.I
)
_NOT_DATA = re.compile(r"^[.~$]|~$|\.(idx|index|md5|sha\d*|bak|swp|lnk)$|^(thumbs\.db|desktop\.ini|lost\+found)$", re.I)


def listing(folder: Path) -> dict[str, Stamp]:
    """By their names from the folder down. A file is left out while a downloader's own lies beside it."""
    files, unfinished, entries = dict[str, Stamp](), set[str](), 0
    own, to_list = os.path.realpath(home_folder()), [(os.path.realpath(folder), "")]
    for place, above in to_list:
        try:
            with os.scandir(place) as scan:
                found = list(scan)
        except OSError as error:
            if above:
                continue
            raise FileError(folder, f"it cannot be reached ({error.strerror or error})") from error
        if (entries := entries + len(found)) > MOST_ENTRIES:
            raise FileError(folder, f"it holds more than {MOST_ENTRIES:,} files, too many to watch")
        for entry in found:
            with suppress(OSError):  # the feed has deleted it meanwhile
                if ending := _UNFINISHED.search(entry.name):
                    unfinished.add(above + entry.name[: ending.start()])
                elif _NOT_DATA.search(entry.name):
                    continue
                elif entry.is_file():
                    status = entry.stat()
                    files[above + entry.name] = status.st_size, status.st_mtime_ns
                elif entry.is_dir(follow_symlinks=False) and above.count("/") < DEEPEST and entry.path != own:
                    to_list.append((entry.path, f"{above}{entry.name}/"))
    return {name: stamp for name, stamp in files.items() if name not in unfinished}


class Folder:
    def __init__(self, path: Path, clock: Clock = time.monotonic) -> None:
        self.path, self._clock = path, clock
        self.files: dict[str, Stamp] = {}
        self.cost = 0.0  # processor seconds that the last listing took
        self._since: dict[str, float] = {}
        self._looked = self._asked = 0.0
        self._answer: Future[dict[str, Stamp]] | None = None

    def look(self, progress: Progress = no_progress) -> None:
        """Raises `FileError` while the folder is away. What it held is remembered meanwhile."""
        files, now = self._listed(progress), self._clock()
        if files != self.files:
            self._since = {name: self._since[name] if self.files.get(name) == files[name] else now for name in files}
        self.files, self._looked = files, now

    def still_for(self, name: str) -> float:
        """Seconds, as far as has been seen. The file's own date is no guide: it may be by another machine's clock."""
        return self._looked - self._since[name]

    def _listed(self, progress: Progress) -> dict[str, Stamp]:
        """On a thread that can be left behind, since a dead share may never answer."""
        if self._answer is None:
            self._answer, self._asked = Future(), self._clock()
            threading.Thread(target=self._list, args=(self._answer,), name="listing", daemon=True).start()
        while not wait([self._answer], timeout=0.05).done:
            progress(0)
            if self._clock() - self._asked > ANSWER_WITHIN:
                raise FileError(self.path, "it does not answer")
        answer, self._answer = self._answer, None
        return answer.result()

    def _list(self, answer: Future[dict[str, Stamp]]) -> None:
        try:
            files = listing(self.path)
        except Exception as error:
            answer.set_exception(error)
        else:
            self.cost = time.thread_time()
            answer.set_result(files)
