"""Reports from stations, buoys and ships, whatever file they came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from isotach.core.arrays import Array
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.memo import lazy
from isotach.core.times import from_seconds, to_seconds
from isotach.core.units import HOUR, HPA, wind_vector

WINDOW = 1.5 * HOUR
"""A report stands for the weather this long before and after its time."""
RANGES = {
    "speed": (0, 90),
    "direction": (0, 360),
    "height": (0.1, 300),
    "pressure": (860 * HPA, 1090 * HPA),
    "air_temperature": (180, 335),
    "sea_temperature": (268, 312),
    "gust": (0, 115),
    "wave_height": (0, 25),
}
_COLUMNS = ("name", "lat", "lon", "time", *RANGES)
_MOST_STEPS = 48
_ENOUGH_DIRECTIONS = 3
_SHARE_OF_CORRECTIONS = 0.1


@dataclass(frozen=True, eq=False)
class Reports:
    """Parallel arrays in SI units, with NaN for what was not reported.

    `time` is in seconds since 1970, `height` is that of the anemometer, and `pressure` is at sea level.
    `understood` says for each quantity where it was read from, and how.
    """

    name: Array
    lat: Array
    lon: Array
    time: Array
    speed: Array
    direction: Array
    height: Array
    pressure: Array
    air_temperature: Array
    sea_temperature: Array
    gust: Array
    wave_height: Array  # significant, of sea and swell together
    files: tuple[Path, ...] = ()
    understood: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lat)

    def take(self, rows: Array) -> "Reports":
        columns: dict[str, Any] = {name: getattr(self, name)[rows] for name in _COLUMNS}
        return replace(self, **columns)

    @lazy
    def wind(self) -> Array:
        """East + i north; NaN where the direction is variable or missing."""
        return np.where(self.speed == 0, 0, wind_vector(self.speed, self.direction))

    @lazy
    def times(self) -> tuple[datetime, ...]:
        """Steps for a time line: the reports' own times where they are few, else whole hours."""
        known = np.unique(self.time[np.isfinite(self.time)])
        steps = (
            known
            if len(known) <= _MOST_STEPS and np.all(np.diff(known) >= 600)
            else np.unique(np.round(known / HOUR)) * HOUR
        )
        return tuple(map(from_seconds, steps))

    @lazy
    def busiest_time(self) -> datetime | None:
        """The first step at which nearly all the stations report, passing over a dead calm."""
        if not self.times:
            return None
        counts = np.bincount(self.nearest_of(self.times))
        busy = [self.times[index] for index in map(int, np.flatnonzero(counts >= 0.7 * counts.max())[:24])]
        return next((time for time in busy if (self.around(time).speed != 0).any()), busy[0])

    def nearest_of(self, times: Sequence[datetime]) -> Array:
        """For each report, the index of the time that it is nearest to."""
        seconds = np.array([to_seconds(time) for time in times])
        return np.searchsorted((seconds[1:] + seconds[:-1]) / 2, np.nan_to_num(self.time, nan=seconds[0]))

    def around(self, time: datetime | None) -> "Reports":
        """Each station's report nearest to `time`, if it is near enough. A report without a time always is."""
        apart = np.nan_to_num(np.abs(self.time - (to_seconds(time) if time else np.nan)))
        near = np.flatnonzero(apart <= WINDOW)
        near = near[np.argsort(apart[near], kind="stable")]
        # Many ships share the call sign SHIP, so a station is a name together with a place.
        keys = [f"{self.name[row]}@{self.lat[row]:.2f},{self.lon[row]:.2f}" for row in near]
        return self.take(np.sort(near[np.unique(keys, return_index=True)[1]]) if keys else near)

    @lazy
    def frame(self) -> Grid:
        """A grid that holds the bulk of the stations: a few far-flung ones would make the map useless."""
        middle = float(earth.from_normal(earth.to_normal(self.lat, self.lon).mean(axis=0))[1])
        axes = []
        for values in (earth.wrap_longitude(self.lon, middle), self.lat):
            low, high = np.percentile(values, [10, 90])
            kept = values[(values >= 2 * low - high - 0.5) & (values <= 2 * high - low + 0.5)]
            margin = 0.03 * np.ptp(kept) or 2.0
            axes.append(np.linspace(kept.min() - margin, kept.max() + margin, 20))
        return Grid(
            np.linspace(max(axes[0][0], middle - 179), min(axes[0][-1], middle + 179), 20),
            np.linspace(np.clip(axes[1][0], -89, 89), np.clip(axes[1][-1], -89, 89), 20),
        )


def make_reports(
    path: Path, columns: Mapping[str, Any], understood: Mapping[str, str], notes: Sequence[str] = ()
) -> Reports:
    """From whichever columns a reader found. Impossible values become gaps, and reports without a place are dropped."""
    count, notes = len(columns["lat"]), list(notes)
    values = {name: np.array(np.broadcast_to(columns.get(name, np.nan), count), float) for name in _COLUMNS[1:]}
    for name, (low, high) in RANGES.items():
        impossible = (values[name] < low) | (values[name] > high)
        values[name][impossible] = np.nan
        if impossible.any() and name != "height":
            notes.append(
                f"{path.name}: {impossible.sum():,} impossible values of {name.replace('_', ' ')} are left out."
            )
    placed = (np.abs(values["lat"]) <= 90) & (np.abs(values["lon"]) <= 360)
    if not placed.all():
        notes.append(f"{path.name}: {(~placed).sum():,} reports have no position, and are left out.")
    names = np.array(np.broadcast_to(np.array(columns.get("name", ""), object), count))
    reports = Reports(names, **values, files=(path,), understood=understood, notes=()).take(np.flatnonzero(placed))
    return replace(reports, notes=(*notes, *(f"{path.name}: {doubt}." for doubt in _inconsistencies(reports))))


def may_be_tens(directions: Array, least: int) -> bool:
    """Whether at least so many directions are all whole numbers under 37, and not just 10, 20 and 30."""
    known = directions[directions > 0]
    return len(known) >= least and bool(known.max() <= 36 and not np.any(known % 1) and np.any(known % 10))


def _inconsistencies(reports: Reports) -> Iterator[str]:
    """What shows, whatever the source, that a file may have been misread."""
    if repeats := _repeated_times(reports):
        yield f"{repeats:,} of {len(reports):,} reports give a station another wind for a time that it has already"
    if may_be_tens(reports.direction[reports.speed > 0], _ENOUGH_DIRECTIONS):
        yield "its directions are all under 37°, so they may be tens of degrees"
    compared = np.isfinite(reports.gust + reports.speed) & (reports.gust > 0)
    if 2 * np.sum(reports.gust[compared] < 0.95 * reports.speed[compared]) > compared.sum():
        yield "most of its gusts are below the mean wind, so one of the two may be misread"


def _repeated_times(reports: Reports) -> int:
    """A corrected report repeats its time, so a few prove nothing. A mast has a report for each height."""
    windy = reports.take(np.flatnonzero(np.isfinite(reports.speed)))
    names = np.unique(windy.name.astype(str), return_inverse=True)[1]
    keys = np.nan_to_num(
        np.column_stack([names, windy.lat, windy.lon, windy.height, windy.time, windy.speed, windy.direction])
    )
    keys = keys[np.lexsort(keys.T[::-1])]
    same = keys[1:] == keys[:-1]
    repeats = int(np.sum(same[:, :-2].all(axis=1) & ~same[:, -2:].all(axis=1)))
    return repeats if repeats > _SHARE_OF_CORRECTIONS * len(windy) else 0


def joined(parts: Sequence[Reports]) -> Reports:
    if len(parts) == 1:
        return parts[0]
    return Reports(
        **{name: np.concatenate([getattr(part, name) for part in parts]) for name in _COLUMNS},
        files=tuple(dict.fromkeys(path for part in parts for path in part.files)),
        understood={quantity: place for part in parts for quantity, place in part.understood.items()},
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )
