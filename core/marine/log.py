"""The log of issued warnings: a folder for each, which is written once."""

import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from isotach.core.codec import decode, encode
from isotach.core.errors import FileError
from isotach.core.files import make_folder, write_text
from isotach.core.home import home_folder
from isotach.core.marine.alerts import succession
from isotach.core.marine.bulletins import UNREADABLE, Bulletin, bulletin_folder, read_bulletins
from isotach.core.marine.messages import Message, messages, numbered
from isotach.core.marine.register import MOST_DIGITS, add_to_register, is_number, read_register, register_size
from isotach.core.marine.serials import warning_serial
from isotach.core.marine.warning import MarineWarning, Status
from isotach.core.memo import Memo, lazy

VERSION = 2
JUST_ISSUED = timedelta(minutes=30)
"""For so long, a draft that says the same as what was issued is that."""
_ENTRY = "warning.json"
_MOST_MISSING = 10_000
_LONG_AGO = datetime.min.replace(tzinfo=UTC)
_entries: Memo[MarineWarning] = Memo(20000)


@dataclass(frozen=True, eq=False)
class Log:
    """`warnings` go by number. `damaged` are the entries that cannot be read, those that are `missing` included.

    A bulletin that cannot be read is only `unread`, since nothing stays in force by it.
    """

    warnings: tuple[MarineWarning, ...] = ()
    damaged: tuple[Path, ...] = ()
    missing: tuple[int, ...] = ()
    bulletins: tuple[Bulletin, ...] = ()
    unread: tuple[Path, ...] = ()

    def in_force(self, area: str, time: datetime, status: Status) -> MarineWarning | None:
        last = self.latest(area, time, status)
        return last if last and last.action != "cancels" and time <= last.expires else None

    def latest(self, area: str, time: datetime, status: Status) -> MarineWarning | None:
        """An exercise never continues or cancels a real warning, nor the other way round."""
        own = (each for each in reversed(self.warnings) if (each.area.name, each.status) == (area, status))
        return max((each for each in own if each.issued <= time), key=lambda each: each.issued, default=None)

    def standing(self, time: datetime, status: Status) -> list[MarineWarning]:
        """The last word on each area, be it a cancellation, unless it has expired."""
        own = (each for each in self.warnings if each.status == status and each.issued <= time)
        last = {each.area.name: each for each in sorted(own, key=lambda each: each.issued)}
        return [each for each in last.values() if time <= each.expires]

    def issued_with(self, issued: MarineWarning | Bulletin) -> list[MarineWarning]:
        return [each for each in self.warnings if each.message == issued.message]

    def bulletin_with(self, warning: MarineWarning) -> Bulletin | None:
        return next((each for each in self.bulletins if each.message and each.message == warning.message), None)

    def last_bulletin(self, draft: Bulletin, status: Status) -> Bulletin | None:
        """The last of its kind for any of its areas, by its time of issue."""
        own = (
            each
            for each in reversed(self.bulletins)
            if (each.kind, each.status) == (draft.kind, status) and each.issued <= draft.issued
            if each.areas == draft.areas or set(each.areas) & set(draft.areas)
        )
        return max(own, key=lambda each: each.issued, default=None)

    def as_issued(self, draft: Bulletin, status: Status) -> Bulletin:
        """The logged bulletin, if it was issued just now and says the same; else the draft."""
        last = self.last_bulletin(draft, status)
        return last if last and last.text == draft.text and draft.issued - last.issued <= JUST_ISSUED else draft

    def last_issue(self, draft: Bulletin, status: Status, is_ours: Callable[[str], object]) -> datetime | None:
        """Of a bulletin like this draft, or of a warning for an area whose name `is_ours`."""
        times = [each.issued for each in self.warnings if each.status == status and is_ours(each.area.name)]
        times += [last.issued] if (last := self.last_bulletin(draft, status)) else []
        return max((time for time in times if time <= draft.issued), default=None)

    @lazy
    def newest_first(self) -> list[MarineWarning | Bulletin]:
        """By when they were logged. A forecast stands over the warnings that went out with it."""
        last_of = {each.message: at for at, each in enumerate(self.warnings)}
        places: list[tuple[float, MarineWarning | Bulletin]] = list(enumerate(self.warnings))
        places += [(last_of.get(each.message, len(self.warnings)) + 0.5, each) for each in self.bulletins]
        return [each for _, each in sorted(places, key=lambda pair: (pair[1].logged or _LONG_AGO, pair[0]))][::-1]

    @lazy
    def lost(self) -> set[int]:
        """The numbers of `damaged`."""
        return {_number_of(path.parent) for path in self.damaged}

    @property
    def cautions(self) -> list[str]:
        unread = [path.parent.name for path in self.damaged[len(self.missing) :]]
        lines = [f"The log is missing warning {numbered(self.missing)}, which may be in force."] * bool(self.missing)
        return lines + [f"The log entry {name} cannot be read, so a warning may be in force." for name in unread[:3]]


def _folder() -> Path:
    return home_folder() / "warnings"


def _number_of(folder: Path) -> int:
    """A warning from another machine that has the number of one here is in a folder such as 00012-2."""
    digits = folder.name.partition("-")[0]
    return int(digits) if is_number(digits) else 0


def _numbered() -> list[Path]:
    return sorted(filter(_number_of, _folder().glob("*")), key=lambda path: (_number_of(path), path.name))


def read_log() -> Log:
    register = read_register()  # first: another window writes an entry before its line
    folders, warnings, unread = _numbered(), [], []
    for path in (folder / _ENTRY for folder in folders):
        try:
            warnings.append(_read(path))
        except FileNotFoundError:  # a crash came between taking the number and writing, unless the register has it
            continue
        except UNREADABLE:
            unread.append(path)
    found = {(each.number, each.message) for each in warnings}
    lost = {number for number, message in register - found if message}
    given_up = {number for number, message in register if not message}
    restored = {number for number, _ in register} - lost
    unread = [path for path in unread if _number_of(path.parent) not in given_up | restored]
    taken = set(map(_number_of, folders)) | given_up
    gaps = islice((number for number in range(1, max(taken, default=0)) if number not in taken), _MOST_MISSING)
    missing = sorted({*lost, *gaps} - given_up - {_number_of(path.parent) for path in unread})
    absent = [_folder() / f"{number:05d}" / _ENTRY for number in missing]
    return Log(tuple(warnings), (*absent, *unread), tuple(missing), *read_bulletins())


def _changed_at(folder: Path) -> int:
    try:
        return folder.stat().st_mtime_ns
    except OSError:
        return 0


def log_stamp() -> tuple[int, ...]:
    """It changes when an entry is added or removed, and is far quicker than reading them."""
    return _changed_at(_folder()), _changed_at(bulletin_folder()), register_size()


def give_up(log: Log) -> None:
    """Stop asking for the entries that cannot be read. Their numbers are not used again."""
    add_to_register((number, "") for number in sorted(log.lost))


def entry_of(warning: MarineWarning) -> dict[str, object]:
    return {"version": VERSION, "warning": encode(warning, _folder())}


def from_entry(stored: Any) -> MarineWarning:
    """Raises one of `UNREADABLE`."""
    if stored["version"] > VERSION:
        raise ValueError
    warning: MarineWarning = decode(MarineWarning, stored["warning"], _folder())
    return warning


def _read(path: Path) -> MarineWarning:
    stamp = path.stat()
    return _entries.get((path, stamp.st_mtime_ns, stamp.st_size), lambda: from_entry(json.loads(path.read_bytes())))


def _claim(names: Iterable[str]) -> Path:
    """The first that is free. Making a folder succeeds or fails as a whole, so two windows cannot take the same."""
    for name in names:
        try:
            (folder := make_folder(_folder()) / name).mkdir()
        except FileExistsError:
            continue
        except OSError as error:
            raise FileError(_folder(), f"the log cannot be written ({error.strerror})") from error
        return folder
    raise FileError(_folder(), "the log has no number left")


def _take_number() -> Path:
    last = max([0, *map(_number_of, _numbered()), *(number for number, _ in read_register())])
    return _claim(f"{number:05d}" for number in range(last + 1, 10**MOST_DIGITS))


def _write(warning: MarineWarning, folder: Path) -> None:
    write_text(folder / _ENTRY, json.dumps(entry_of(warning)))
    add_to_register([(warning.number or 0, warning.message)])


def adopt(warning: MarineWarning) -> None:
    """Log a warning that was issued elsewhere. It keeps its number, since ships know it by that."""
    name = f"{warning.number:05d}"
    _write(warning, _claim(f"{name}-{copy}" if copy > 1 else name for copy in range(1, _MOST_MISSING)))


def issue(drafts: Sequence[MarineWarning], status: Status) -> list[MarineWarning]:
    """Number the drafts, message by message, and log them. Nothing is transmitted."""
    logged, issued, name = read_log().warnings, list[MarineWarning](), ""
    chain, now = succession(drafts, logged), datetime.now(UTC)
    for message in messages(drafts):
        folders = [_take_number() for _ in message.warnings]
        name = name or _name(drafts, status, _number_of(folders[0]))
        warnings = tuple(
            replace(draft, number=_number_of(folder), status=status, message=name, logged=now)
            for draft, folder in zip(message.warnings, folders, strict=True)
        )
        serial = warning_serial(Message(warnings), message.worst.policy.station, (*logged, *issued))
        for warning, folder in zip(warnings, folders, strict=True):
            issued.append(replace(warning, serial=serial, succession=None if issued else chain))
            _write(issued[-1], folder)
    return issued


def _name(drafts: Sequence[MarineWarning], status: Status, number: int) -> str:
    """The digest tells apart what two machines issue in the same minute under the same number."""
    said = "".join([status, *(each.full_text for each in drafts)])
    return f"{drafts[0].issued:%Y%m%dT%H%M}Z-{number}-{hashlib.sha256(said.encode(errors='replace')).hexdigest()[:6]}"
