"""A wind on a grid, at one time and through time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
import scipy

from isotach.core.arrays import Array, Values
from isotach.core.data.flags import NO_FLAGS, Flag
from isotach.core.data.places import Places
from isotach.core.geo.grid import Grid
from isotach.core.geo.refining import parts_for
from isotach.core.geo.sampling import Positions
from isotach.core.memo import Memo, lazy
from isotach.core.times import bracket
from isotach.core.units import beaufort, wind_direction

_NEIGHBOURS = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], bool)


@dataclass(frozen=True)
class PointWind:
    """`vector` is east + i north in m/s, and NaN where there is no wind to give."""

    vector: complex
    flags: Flag = NO_FLAGS
    likely: tuple[float, float] | None = None  # the speeds between which the truth lies four times in five
    gust: float | None = None  # where the method knows of gusts

    @property
    def known(self) -> bool:
        return bool(np.isfinite(self.vector))

    @property
    def speed(self) -> float:
        return abs(self.vector)

    @property
    def direction(self) -> float:
        return float(wind_direction(self.vector))

    @property
    def beaufort(self) -> int:
        return beaufort(self.speed)

    def with_flag(self, flag: Flag, raised: bool) -> "PointWind":
        return replace(self, flags=self.flags | flag if raised else self.flags & ~flag)


@dataclass(frozen=True, eq=False)
class Winds:
    """At each of some `Places`. `speed` may exceed the length of `vector`, which shortens where the wind turns."""

    vector: Array
    speed: Array
    flags: Array
    likely: tuple[Array, Array] | None = None
    gust: Array | None = None


class WindField:
    """`vector` is east + i north in m/s at each node, and `flags` holds the `Flag` bits there.

    A method that knows more than its nodes show, as of a narrow sea between two of them, gives `local`. The wind
    at any place is then taken from that, and not interpolated.
    """

    def __init__(
        self,
        grid: Grid,
        vector: Array,
        flags: Array | int = 0,
        likely: tuple[Array, Array] | None = None,
        gust: Array | None = None,
        local: Callable[[Places], Winds] | None = None,
    ) -> None:
        self.grid, self.likely, self.gust, self.local = grid, likely, gust, local
        self.vector = np.ascontiguousarray(np.broadcast_to(vector, grid.shape), np.complex64)
        self.flags = np.ascontiguousarray(np.broadcast_to(flags, grid.shape), np.uint32)
        self.land: Array | None = None  # true at the nodes on land, where that is known
        self._chart_flags: Array = np.zeros((), np.uint32)

    def add_flags(self, flags: Array) -> None:
        """Doubts that come of the chart and not the method, and so hold for what `local` gives too."""
        self.flags, self._chart_flags = self.flags | flags, self._chart_flags | flags

    def less_sure(self, error: Callable[[Array], Array]) -> "WindField":
        """With its likely range widened by a further, independent `error(speed)`. Call it before `add_flags`."""

        def widened(speed: Array, likely: tuple[Array, Array] | None) -> tuple[Array, Array] | None:
            if likely is None:
                return None
            below, above = (np.hypot(edge - speed, error(speed)) for edge in likely)
            return np.maximum(speed - below, 0), speed + above

        def local(places: Places) -> Winds:
            winds = self.at_places(places)
            return replace(winds, likely=widened(winds.speed, winds.likely))

        likely = widened(self.speed, self.likely)
        return WindField(self.grid, self.vector, self.flags, likely, self.gust, local if self.local else None)

    @lazy
    def speed(self) -> Array:
        return np.asarray(np.abs(self.vector))

    @lazy
    def along_axes(self) -> Array:
        """The wind relative to the grid. It can be interpolated where north swings round, as it does near a pole."""
        return self.vector if self.grid.is_lat_lon else np.asarray(self.vector * np.conj(self.grid.turn), np.complex64)

    def sample(self, lat: Values, lon: Values) -> Array:
        if self.local:
            return self.local(Places(lat, lon)).vector.reshape(np.broadcast(lat, lon).shape)
        x, y = self.grid.to_xy(lat, lon)
        return np.asarray(self.grid.locate_xy(x, y).linear(self.along_axes) * self.grid.turn_at(x, y))

    def at_places(self, places: Places) -> Winds:
        at = places.on(self.grid)
        if self.local:
            winds = self.local(places)
            added = at.nearest(np.broadcast_to(self._chart_flags, self.grid.shape)).astype(np.uint32)
            return replace(winds, flags=winds.flags | added)

        def speeds(values: Array) -> Array:
            return _sea_speed(values, self.land, at) if places.at_sea and self.land is not None else at.linear(values)

        return Winds(
            at.linear(self.along_axes) * places.turn_on(self.grid),
            speeds(self.speed),
            at.nearest(self.flags).astype(np.uint32),
            (speeds(self.likely[0]), speeds(self.likely[1])) if self.likely else None,
            None if self.gust is None else speeds(self.gust),
        )

    def at(self, lat: float, lon: float) -> PointWind:
        if self.local:
            return _only(self.at_places(Places(lat, lon)))
        vector = complex(self.sample(lat, lon))
        place = self.grid.locate(lat, lon)
        # Land is where the point is; every other doubt comes with any node that the value draws on.
        flags = Flag(int(place.any_bits(self.flags))) & ~Flag.OVER_LAND
        flags |= Flag(int(place.nearest(self.flags))) & Flag.OVER_LAND
        if np.isnan(vector) and Flag.EQUATORIAL not in flags:
            flags = Flag.NO_DATA
        gust = None if self.gust is None else _known(place.linear(self.gust))
        if self.likely is None or np.isnan(vector):
            return PointWind(vector, flags, None, gust)
        # Between nodes the mean vector is shorter than the mean speed, so the margins are what is interpolated.
        below, above = (abs(vector) + float(place.linear(edge) - place.linear(self.speed)) for edge in self.likely)
        return PointWind(vector, flags, (max(below, 0.0), above), gust)


def _known(value: Array) -> float | None:
    return float(value.item()) if np.isfinite(value).all() else None


def _only(winds: Winds) -> PointWind:
    vector, flags = complex(winds.vector.item()), Flag(int(winds.flags.item()))
    if np.isnan(vector):
        return PointWind(vector, flags if Flag.EQUATORIAL in flags else Flag.NO_DATA)
    likely = (float(winds.likely[0].item()), float(winds.likely[1].item())) if winds.likely else None
    return PointWind(vector, flags, likely, None if winds.gust is None else _known(winds.gust))


def _sea_speed(speed: Array, land: Array, at: Positions) -> Array:
    """Nodes on land would drag a coastal sea's wind down, and a lone node above all its neighbours is noise."""
    around = scipy.ndimage.maximum_filter(np.nan_to_num(speed), footprint=_NEIGHBOURS, mode="mirror")
    speed, sea = np.where(speed > 1.1 * around, around, speed), (~land).astype("f4")
    weight = at.linear(sea)
    return np.where(weight > 0.02, at.linear(speed * sea) / np.maximum(weight, 0.02), at.linear(speed))


class WindSeries:
    """Wind fields at a run of times, each computed when first asked for. With one time it is steady."""

    def __init__(self, times: Sequence[datetime], compute: Callable[[int], WindField], grid: Grid) -> None:
        self.times, self.grid = tuple(times), grid
        self._compute = compute
        self.most_kept = fields_to_keep(grid, parts_for(grid))  # `local` may hold a finer grid
        self._fields: Memo[WindField] = Memo(self.most_kept)

    def __getitem__(self, index: int) -> WindField:
        index = range(len(self.times))[index]
        return self._fields.get(index, lambda: self._compute(index))

    def at(self, lat: float, lon: float, time: datetime) -> PointWind:
        """Linear in time between the fields."""
        before, after, weight = bracket(self.times, time)
        first, second = self[before].at(lat, lon), self[after].at(lat, lon)
        vector, nearer = first.vector + weight * (second.vector - first.vector), second if weight > 0.5 else first
        shift = abs(vector) - nearer.speed
        likely = (
            (max(nearer.likely[0] + shift, 0.0), nearer.likely[1] + shift)
            if nearer.likely and np.isfinite(vector)
            else None
        )
        gust = None if first.gust is None or second.gust is None else first.gust + weight * (second.gust - first.gust)
        return PointWind(vector, first.flags | second.flags, likely, gust)


def fields_to_keep(grid: Grid, parts: int = 1) -> int:
    """How many arrays of this grid a cache may hold: some tens of megabytes, and never fewer than three."""
    return int(np.clip(4_000_000 // (grid.shape[0] * grid.shape[1] * parts**2), 3, 128))
