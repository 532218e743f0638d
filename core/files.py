"""Writing files: never half of one, and never over an input. Every writer goes through `replacing`."""

import os
import shutil
import uuid
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from isotach.core.errors import FileError

Owner = TypeVar("Owner")
_protected: dict[int, Callable[[], Iterable[Path]]] = {}
_written: dict[Path, int] = {}


def was_written_here(path: Path) -> bool:
    """Whether this program wrote the file as it now is."""
    try:
        return _written.get(Path(os.path.realpath(path))) == path.stat().st_mtime_ns
    except OSError:
        return False


def protect(owner: Owner, inputs: Callable[[Owner], Iterable[Path]]) -> None:
    """For as long as `owner` lives, nothing is written over `inputs(owner)`, which is asked anew at each writing.

    The owner is a command's arguments or a window's session. A second call for one owner replaces the first.
    """
    key = id(owner)
    alive = weakref.ref(owner, lambda _: _protected.pop(key, None))
    _protected[key] = lambda: () if (found := alive()) is None else inputs(found)


def refuse_if_input(path: Path) -> None:
    """`replacing` does this too; call it first where the work before the writing is long."""
    target = Path(os.path.realpath(path))
    if not os.path.exists(target):  # noqa: PTH110 (it never raises)
        return
    if any(_is_same(target, each) for inputs in _protected.copy().values() for each in inputs()):
        raise FileError(path, "it is one of the inputs, so it is not written over; choose another name")


def _is_same(target: Path, other: Path) -> bool:
    """By the file's identity, which sees through links, short names and the case of letters."""
    try:
        return target.samefile(other)
    except (OSError, ValueError):
        return False


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place only once it is whole and on disk."""
    refuse_if_input(path)
    target = Path(os.path.realpath(path))  # write through a link, not over it
    scratch = target.with_name(f".{uuid.uuid4().hex[:12]}.partial{target.suffix}")
    try:
        if target.exists() and not target.is_file():
            raise FileError(path, "it cannot be written (it is not an ordinary file)")
        scratch.touch(exist_ok=False)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
        _written[target] = target.stat().st_mtime_ns
    except OSError as error:
        raise FileError(path, f"it cannot be written ({error.strerror or error})") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode(encoding, errors="replace"))


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(folder, f"it cannot be made ({error.strerror})") from error
    return folder
