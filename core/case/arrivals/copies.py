"""Isotach's own copies of what is taken. A feed writes over its files and deletes them, and a stick is pulled out.

Each lies under its own name in a folder that is named for where it came from and for what it holds.
"""

import hashlib
import os
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from isotach.core.case.arrivals.folder import Stamp
from isotach.core.case.freshness import fingerprint
from isotach.core.case.model import Case
from isotach.core.codec import map_paths
from isotach.core.errors import FileError
from isotach.core.files import make_folder
from isotach.core.home import home_folder
from isotach.core.readers.sidecars import sidecars_of
from isotach.core.readers.source import file_stamp

T = TypeVar("T")
DAYS_KEPT = 3
_SAVED = ".saved"


def _store() -> Path:
    return home_folder().absolute() / "received"


def _digest(text: object) -> str:
    return hashlib.blake2b(ascii(text).encode(), digest_size=6).hexdigest()


def is_from(path: Path, origin: Path) -> bool:
    """Whether it is that file, or a copy of what it once held."""
    return path == origin or (path.parent.parent == _store() and path.parent.name.startswith(_digest(str(origin))))


def as_open(case: Case, path: Path) -> Path:
    """The copy that the case reads in place of a file, if the file is still the same."""
    with suppress(OSError):
        for each in weather_files(case):
            if each != path and is_from(each, path) and file_stamp(each) == file_stamp(path):
                return each
    return path


def copy_of(origin: Path, stamp: Stamp) -> Path:
    """With its sidecars and its date. Raises `FileError` unless the file is as `stamp` says, from start to end."""
    folder = make_folder(_store() / f"{_digest(str(origin))}-{_digest((stamp, fingerprint(origin)))}")
    copy, scratch = folder / origin.name, folder / f".{time.monotonic_ns()}.partial"
    try:
        for each in () if copy.exists() else (*sidecars_of(origin), origin):
            shutil.copyfile(each, scratch)
            status = each.stat()
            if each == origin and (status.st_size, status.st_mtime_ns) != stamp:
                raise FileError(origin, "it is being written again, and will be offered once it is whole")
            os.utime(scratch, ns=(status.st_atime_ns, status.st_mtime_ns))
            scratch.replace(folder / each.name)
        os.utime(folder)
    except OSError as error:
        raise FileError(origin, f"it cannot be copied to {_store()} ({error.strerror or error})") from error
    finally:
        with suppress(OSError):
            scratch.unlink()
    return copy


def weather_files(case: Case) -> list[Path]:
    """Those of the kinds that a feed brings."""
    others = (*case.reports, case.sounding, *(each.picture for each in case.sketches))
    return [*(case.chart.files if case.chart else ()), *(each.file for each in others if each)]


def with_copies(case: Case, copies: Mapping[Path, Path]) -> Case:
    def moved(part: T) -> T:
        return map_paths(part, lambda path: copies.get(path, path))

    sketches = tuple(replace(each, picture=moved(each.picture)) for each in case.sketches)
    chart, reports, sounding = moved((case.chart, case.reports, case.sounding))
    return replace(case, chart=chart, reports=reports, sounding=sounding, sketches=sketches)


def _folders(case: Case) -> list[Path]:
    return [path.parent for path in weather_files(case) if path.parent.parent == _store()]


def keep_for_good(case: Case) -> None:
    """For a case that has been saved."""
    for folder in _folders(case):
        with suppress(OSError):
            (folder / _SAVED).touch()


def clear_out(*in_use: Case) -> None:
    """Delete the copies that have not been open for some days, unless a saved case reads them."""
    with suppress(OSError):
        for folder in (each for case in in_use for each in _folders(case)):
            if folder.exists():
                os.utime(folder)
        for folder in _store().iterdir():
            if time.time() - folder.stat().st_mtime > DAYS_KEPT * 86400 and not (folder / _SAVED).exists():
                shutil.rmtree(folder, ignore_errors=True)
