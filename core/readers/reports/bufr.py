"""Land, ship, buoy and airfield reports in BUFR."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime

import numpy as np

from isotach.core.data.options.table import TableOptions
from isotach.core.data.reports import RANGES, Reports, make_reports
from isotach.core.readers.reports.bufr_values import QUALIFIERS, QUANTITIES, SIGNIFICANCE, weather_in
from isotach.core.readers.reports.qnh import with_qnh
from isotach.core.readers.source import Source
from isotach.core.readers.wmo.codes import CodesError, decoded
from isotach.core.readers.wmo.messages import frames, read_at
from isotach.core.readers.wmo.subsets import Element, Subset, subsets
from isotach.core.times import to_seconds

_LAND, _SEA = 0, 1  # the categories of surface data
_CLOCK = ("year", "month", "day", "hour", "minute")
_OTHER_TIMES = (*range(17, 25), *range(26, 31))  # 0 08 021: of a launch, a wind shift, the last known position...
_CALL_SIGN = "shipOrMobileLandStationIdentifier"
_NUMBERS = ("buoyOrPlatformIdentifier", "marineObservingPlatformIdentifier")
_NAMES = (
    _CALL_SIGN,
    "icaoLocationIndicator",
    "stationOrSiteName",
    *_NUMBERS,
    "longStationName",
    "shortStationName",
    "wigosLocalIdentifierCharacter",
)
_WANTED = frozenset((*QUANTITIES, *_CLOCK, *_NAMES, "blockNumber", "stationNumber"))
_COLUMNS = ("lat", "lon", *RANGES)
Row = tuple[str, dict[str, float]]


def read(source: Source, _options: TableOptions) -> Reports:
    rows, damaged = _rows(source)
    if not rows:
        raise source.refuse(
            "its BUFR messages are damaged or cut off" if damaged else "it holds no land or ship reports"
        )
    columns = {
        name: np.array([values.get(name, np.nan) for _, values in rows])
        for name in (*_COLUMNS, "time", "elevation", "qnh")
    }
    notes = [f"{source.name}: {damaged} messages are damaged or cut off, and are left out."] * bool(damaged)
    if timeless := int(np.isnan(columns["time"]).sum()):
        notes.append(f"{source.name}: {timeless:,} reports have no time of observation.")
    columns["pressure"], about_qnh = with_qnh(source.name, columns)
    understood = {name: "BUFR" for name in _COLUMNS if np.isfinite(columns[name]).any()}
    names = [name for name, _ in rows]
    return make_reports(source.origin, {**columns, "name": names}, understood, [*notes, *about_qnh])


def _rows(source: Source) -> tuple[list[Row], int]:
    """The reports, and the number of damaged messages."""
    rows: list[Row] = []
    damaged = 0
    with source.reading(), source.path.open("rb") as file:
        for frame in frames(file, source.stamp[0], b"BUFR"):
            try:
                if not frame.whole:
                    raise ValueError
                with decoded(read_at(file, frame.offset, frame.length)) as message:
                    if (category := message.whole("dataCategory")) in (_LAND, _SEA):
                        found = subsets(message, _WANTED, QUALIFIERS)
                        rows += [row for subset in found for row in _reports_in(subset, category == _SEA)]
            except (CodesError, ValueError):
                damaged += 1
    return rows, damaged


def _reports_in(subset: Subset, at_sea: bool) -> Iterator[Row]:
    """One, unless the subset has winds or pressures for several times."""
    keys = {element.name: element.key for element in reversed(subset.elements)}
    is_ship = at_sea and _CALL_SIGN in keys
    series = [{"time": time} | weather_in(subset, elements, is_ship) for time, elements in _by_time(subset).items()]
    place = {name: each[name] for each in reversed(series) for name in ("lat", "lon", "elevation") if name in each}
    name = _name(subset, keys)
    for values in [each for each in series if not each.keys().isdisjoint(("speed", "pressure", "qnh"))] or series[-1:]:
        yield name, place | values


def _by_time(subset: Subset) -> dict[float, list[Element]]:
    """The elements under each time of observation. Those before the first time belong to it."""
    starts = [at for at, element in enumerate(subset.elements) if element.name == "year"]
    times = {at: time for at in starts if math.isfinite(time := _time(subset, subset.elements[at : at + len(_CLOCK)]))}
    time = next(iter(times.values()), math.nan)
    grouped: dict[float, list[Element]] = defaultdict(list)
    for at, element in enumerate(subset.elements):
        time = times.get(at, time)
        if element.name in QUANTITIES:
            grouped[time].append(element)
    return grouped


def _time(subset: Subset, clock: list[Element]) -> float:
    """NaN if it is missing, or is the time of something else than the observation."""
    parts = {element.name: subset.number(element.key) for element in reversed(clock) if element.name in _CLOCK}
    if subset.qualifier(clock[0], SIGNIFICANCE) in _OTHER_TIMES:
        return math.nan
    minute = parts["minute"] if math.isfinite(parts.get("minute", math.nan)) else 0
    try:
        year, month, day, hour = (int(parts[name]) for name in _CLOCK[:-1])
        return to_seconds(datetime(year, month, day, hour, int(minute), tzinfo=UTC))
    except (KeyError, ValueError):
        return math.nan


def _name(subset: Subset, keys: dict[str, str]) -> str:
    number = 1000 * subset.number(keys.get("blockNumber")) + subset.number(keys.get("stationNumber"))
    if math.isfinite(number):
        return f"{number:05.0f}"
    texts = (
        f"{subset.number(keys[name]):.0f}" if name in _NUMBERS else subset.text(keys[name])
        for name in _NAMES
        if name in keys
    )
    return next((text for text in texts if text not in ("", "nan")), "")
