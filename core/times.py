"""Times. All are timezone-aware UTC."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from isotach.core.errors import IsotachError

UNDATED = datetime(1700, 1, 1, tzinfo=UTC)
"""The origin of the time axis of a file that gives lead times, or no time at all. It is never shown as a date."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def is_dated(time: datetime) -> bool:
    return abs(time.year - UNDATED.year) > 1


def as_utc(time: datetime) -> datetime:
    return time.replace(tzinfo=UTC) if time.tzinfo is None else time.astimezone(UTC)


def to_seconds(time: datetime) -> float:
    return (time - _EPOCH).total_seconds()


def from_seconds(seconds: float) -> datetime:
    return _EPOCH + timedelta(seconds=round(seconds))


def parse_time(text: str) -> datetime:
    """ISO 8601, UTC unless it has an offset; or "+6h" for the lead time of an undated file."""
    text = text.strip()
    try:
        if text.startswith(("+", "-")):
            return UNDATED + timedelta(hours=float(text.rstrip("hH ")))
        return as_utc(datetime.fromisoformat(text.upper().removesuffix("UTC").strip()))
    except (ValueError, OverflowError):
        raise IsotachError(f"'{text}' is not a time; write it like 2020-02-01T06:00.") from None


def iso_time(time: datetime) -> str:
    """For machines. `parse_time` reads it back."""
    if not is_dated(time):
        return f"{(time - UNDATED) / timedelta(hours=1):+g}h"
    return time.isoformat(timespec="seconds").replace("+00:00", "Z")


def month_name(time: datetime) -> str:
    return _MONTHS[time.month - 1]  # strftime would follow the machine's language


def day_name(time: datetime) -> str:
    return _DAYS[time.weekday()]


def format_time(time: datetime) -> str:
    if not is_dated(time):
        return f"{iso_time(time)}, date not in file"
    return f"{day_name(time)} {time.day} {month_name(time)} {time.year} {time:%H:%M} UTC"


def nearest_index(times: Sequence[datetime], time: datetime | None) -> int:
    if time is None:
        return 0
    after = min(bisect_left(times, time), len(times) - 1)
    return min((max(after - 1, 0), after), key=lambda index: abs(times[index] - time))


def bracket(times: Sequence[datetime], time: datetime) -> tuple[int, int, float]:
    """The indices on either side of `time` and the weight of the later. They are equal on an exact match."""
    if not times[0] <= time <= times[-1]:
        held = " to ".join(dict.fromkeys((iso_time(times[0]), iso_time(times[-1]))))
        raise IsotachError(f"{iso_time(time)} is outside the data, which hold {held}.")
    after = bisect_left(times, time)
    if times[after] == time:
        return after, after, 0.0
    return after - 1, after, (time - times[after - 1]) / (times[after] - times[after - 1])


def fading(time: datetime, centre: datetime, hours: float) -> float:
    """1 at `centre`, and falling smoothly to 0 at `hours` before and after."""
    apart = abs(time - centre) / timedelta(hours=1)
    return 1.0 if apart == 0 else math.cos(math.pi / 2 * apart / hours) ** 2 if apart < hours else 0.0


def day_and_time(time: datetime) -> str:
    """As in marine bulletins: 121800 UTC."""
    return f"{time:%d%H%M} UTC" if is_dated(time) else iso_time(time)
