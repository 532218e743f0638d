"""The log as one document, which travels with a packed case. Merging it only ever adds to the log that is here."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from isotach.core.errors import FileError
from isotach.core.marine import serials
from isotach.core.marine.bulletins import UNREADABLE, Bulletin, bulletin_entry, bulletin_from, keep_bulletin
from isotach.core.marine.log import Log, adopt, entry_of, from_entry, read_log
from isotach.core.marine.messages import numbered
from isotach.core.marine.register import add_to_register, is_number, read_register
from isotach.core.marine.warning import MarineWarning

VERSION = 1
_MAY_BE_IN_FORCE = "so warnings may be in force that the desk does not know of."


def log_text() -> str:
    """Empty if nothing has been issued or sent. `unused` are the numbers that the next desk need not look for."""
    log, navtex, register = read_log(), serials.remembered(), read_register()
    if not (log.warnings or log.bulletins or register or navtex):
        return ""
    numbers = {each.number or 0 for each in log.warnings}
    document = {
        "version": VERSION,
        "entries": [entry_of(each) for each in log.warnings],
        "register": sorted(line for line in register if line[1] and line[0] in log.lost),
        "unused": sorted({*range(1, max(numbers, default=0)), *(line[0] for line in register)} - numbers - log.lost),
        "navtex": navtex,
        "bulletins": [bulletin_entry(each) for each in log.bulletins],
    }
    return json.dumps(document)


def merge_log(path: Path) -> list[str]:
    """Returns what the forecaster should know. A second merging of the same log changes nothing."""
    try:
        document = json.loads(path.read_bytes())
        if document["version"] > VERSION:
            return [f"its log is from a newer Isotach, {_MAY_BE_IN_FORCE}"]
        entries = [_issued(each) for each in document["entries"]]
        bulletins = [_bulletin(each) for each in document.get("bulletins", ())]
        expected = {(int(number), str(message)) for number, message in document["register"]}
        unused = {(int(number), "") for number in document["unused"]}
        serials.remember(document["navtex"])
    except (*UNREADABLE, AttributeError, OverflowError):
        return [f"its log cannot be read, {_MAY_BE_IN_FORCE}"]
    ours = read_log()
    known = set(ours.warnings)
    new = [each for each in dict.fromkeys(entries) if each and each not in known]
    forecasts = [each for each in dict.fromkeys(bulletins) if each and each not in ours.bulletins]
    try:
        for warning in new:
            adopt(warning)
        for bulletin in forecasts:
            keep_bulletin(bulletin)
    except FileError as error:
        return [f"its log could not be merged, {_MAY_BE_IN_FORCE} {error}"]
    in_use = {each.number for each in ours.warnings} | ours.lost
    add_to_register(sorted({*expected, *(line for line in unused if line[0] not in in_use)} - read_register()))
    return [
        *_told(new, ours),
        *[f"its log adds {len(forecasts)} forecast{'s' * (len(forecasts) > 1)}."] * bool(forecasts),
        *[f"part of its log cannot be read, {_MAY_BE_IN_FORCE}"] * (None in entries),
        *["a forecast in its log cannot be read."] * (None in bulletins),
    ]


def _bulletin(stored: Any) -> Bulletin | None:
    try:
        return bulletin_from(stored)
    except UNREADABLE:
        return None


def _issued(stored: Any) -> MarineWarning | None:
    try:
        warning = from_entry(stored)
    except UNREADABLE:
        return None
    has_serial = 0 <= (warning.serial or 0) <= serials.LAST_SERIAL
    return warning if warning.number and is_number(str(warning.number)) and has_serial else None


def _told(new: Sequence[MarineWarning], ours: Log) -> list[str]:
    if not new:
        return []
    offices = ", ".join(dict.fromkeys(each.policy.office for each in new))
    lines = [f"its log adds warning {numbered(each.number or 0 for each in new)}, issued by {offices}."]
    if twice := {each.number or 0 for each in new} & {each.number or 0 for each in ours.warnings}:
        lines.append(
            f"{numbered(twice)} had been used here too. Both sets are kept, and the later warning for an area counts."
        )
    return lines
