"""The weather at one place through time."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.flags import Flag, explain
from isotach.core.data.reports import WINDOW
from isotach.core.data.sea import SeaFlag, SeaState, explain_sea
from isotach.core.geo.places import Place
from isotach.core.memo import lazy
from isotach.core.times import to_seconds
from isotach.core.units import GALE_FORCE, HOUR, beaufort_threshold

_ALWAYS_JOINED, _NEVER_JOINED = 12 * HOUR, 48 * HOUR


@dataclass(frozen=True, eq=False)
class Measured:
    """One station's reports in order of time, in SI units, with NaN for what it did not give.

    `speed` has been brought from the anemometer's `height` to the meteogram's. Gusts are as they were measured.
    """

    name: str
    ashore: bool
    seconds: Array
    distance: Array  # a ship's changes
    height: Array
    speed: Array
    direction: Array
    gust: Array
    pressure: Array
    waves: Array

    def row_at(self, time: datetime) -> int | None:
        """The report that stands for that time, if there is one."""
        apart = np.abs(self.seconds - to_seconds(time))
        return int(apart.argmin()) if apart.min() <= WINDOW else None


@dataclass(frozen=True, eq=False)
class Members:
    """The speed in each member, run and model, as [version, time]. NaN where one has none."""

    speeds: Array

    @lazy
    def count(self) -> Array:
        return np.asarray(np.isfinite(self.speeds).sum(axis=0))

    def _among_several(self, values: Array) -> Array:
        return np.where(self.count > 1, values, np.nan)

    @lazy
    def least(self) -> Array:
        return self._among_several(np.fmin.reduce(self.speeds))

    @lazy
    def most(self) -> Array:
        return self._among_several(np.fmax.reduce(self.speeds))

    @lazy
    def gale_chance(self) -> Array:
        gales = (self.speeds >= beaufort_threshold(GALE_FORCE)).sum(axis=0)
        return self._among_several(gales / np.maximum(self.count, 1))


@dataclass(frozen=True, eq=False)
class Meteogram:
    """Each array has a value for each of `times`, in SI units, and NaN for a gap. So have those of `sea`."""

    place: Place
    times: tuple[datetime, ...]
    source: str  # the title of the method or terrain model
    height: float | None  # of the wind above the ground; None for one above the friction layer
    vector: Array
    low: Array  # of the likely range
    high: Array
    gust: Array
    flags: Array
    pressure: Array  # at sea level, or the height of `level`
    level: float | None = None  # hPa
    on_terrain: bool = False
    beside: tuple[str, Array] | None = None  # another speed to compare with, under its title
    cautions: tuple[tuple[str, ...], ...] = ()  # by time: doubts that have no flag
    stations: tuple[Measured, ...] = ()
    members: Members | None = None
    sea: SeaState | None = None
    estimated_gust: Array | None = None  # where `gust` has a gap

    @property
    def has_sea(self) -> bool:
        """Whether one can be worked out for it."""
        return self.level is None and not self.on_terrain

    @lazy
    def seconds(self) -> Array:
        return np.array([to_seconds(time) for time in self.times])

    @lazy
    def speed(self) -> Array:
        return np.asarray(np.abs(self.vector))

    @lazy
    def joined(self) -> Array:
        """For each step from a time to the next, whether a curve may cross it. Not where times are missing."""
        steps = np.diff(self.seconds)
        around = np.r_[np.nan, steps, np.nan]
        stands_out = steps > 1.5 * np.fmax(around[:-2], around[2:])
        return np.asarray((steps <= _ALWAYS_JOINED) | ((steps <= _NEVER_JOINED) & ~stands_out))

    def wind_doubts(self, index: int) -> list[str]:
        return [*explain(Flag(int(self.flags[index]))), *(self.cautions[index] if self.cautions else ())]

    def sea_doubts(self, index: int) -> list[str]:
        """About a height that is given."""
        if self.sea is None or np.isnan(self.sea.total.height[index]):
            return []
        return explain_sea(SeaFlag(int(self.sea.flags[index])))
