"""Forecasts and open-ocean summaries, as drafts or as issued. The log has a file for each that was issued."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from isotach.core.codec import decode, encode
from isotach.core.errors import IsotachError
from isotach.core.files import make_folder, write_text
from isotach.core.home import home_folder
from isotach.core.marine.desk import Policy
from isotach.core.marine.serials import LAST_SERIAL, forecast_serial
from isotach.core.marine.warning import Status, status_mark
from isotach.core.memo import Memo
from isotach.core.times import format_time

VERSION = 1
FORECAST, OCEAN_SUMMARY = "Marine forecast", "Open-ocean summary"
UNREADABLE = (OSError, ValueError, KeyError, TypeError, IsotachError, RecursionError)
_entries: Memo["Bulletin"] = Memo(20000)


@dataclass(frozen=True)
class Bulletin:
    """`message` is that of the warnings that were issued with it, if any were.

    `logged` is by the clock, and so orders those that have one time of issue, as on an old chart.
    """

    kind: str
    issued: datetime
    text: str
    policy: Policy = Policy()
    areas: tuple[str, ...] = ()
    method: str = ""
    sources: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # for the forecaster and the log
    status: Status = "Draft"
    message: str = ""
    serial: int | None = field(default=None, compare=False)  # in NAVTEX
    logged: datetime | None = None

    @property
    def title(self) -> str:
        return status_mark(self.status) + self.kind

    @property
    def full_text(self) -> str:
        return f"{self.title}\n{format_time(self.issued)}\n{self.text}"


def bulletin_folder() -> Path:
    return home_folder() / "forecasts"


def bulletin_entry(bulletin: Bulletin) -> dict[str, object]:
    return {"version": VERSION, "bulletin": encode(bulletin, bulletin_folder())}


def bulletin_from(stored: Any) -> Bulletin:
    """Raises one of `UNREADABLE`."""
    if stored["version"] > VERSION:
        raise ValueError
    bulletin: Bulletin = decode(Bulletin, stored["bulletin"], bulletin_folder())
    if bulletin.status == "Draft" or not 0 <= (bulletin.serial or 0) <= LAST_SERIAL:
        raise ValueError
    return bulletin


def _read(path: Path) -> Bulletin:
    stamp = path.stat()
    return _entries.get((path, stamp.st_mtime_ns, stamp.st_size), lambda: bulletin_from(json.loads(path.read_bytes())))


def read_bulletins() -> tuple[tuple[Bulletin, ...], tuple[Path, ...]]:
    """In the order in which they were logged; and the files that cannot be read."""
    found, unread = [], []
    for path in sorted(bulletin_folder().glob("*.json")):
        try:
            found.append(_read(path))
        except UNREADABLE:
            unread.append(path)
    return tuple(sorted(dict.fromkeys(found), key=lambda each: each.logged or each.issued)), tuple(unread)


def keep_bulletin(bulletin: Bulletin) -> None:
    """The file is named for what it holds, so two windows or two machines never want one name for two texts."""
    text = json.dumps(bulletin_entry(bulletin))
    name = f"{bulletin.issued:%Y%m%dT%H%M}Z-{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"
    write_text(make_folder(bulletin_folder()) / name, text)


def issue_bulletin(draft: Bulletin, status: Status, message: str = "") -> Bulletin:
    """Log it. Nothing is transmitted."""
    bulletin = replace(draft, status=status, message=message, logged=datetime.now(UTC))
    serial = forecast_serial(bulletin.full_text, bulletin.policy.station, bulletin.issued, is_draft=False)
    keep_bulletin(bulletin := replace(bulletin, serial=serial))
    return bulletin
