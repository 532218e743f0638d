"""One wind over the areas' sea: at each time of its chart, and between them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from isotach.core.arrays import Array, spokes
from isotach.core.data.flags import Flag
from isotach.core.data.places import Places
from isotach.core.data.wind import WindField, Winds
from isotach.core.errors import Progress, no_progress
from isotach.core.geo import earth
from isotach.core.geo.land import is_land
from isotach.core.marine.drift import Drift, Patch, find_drifts, find_patches
from isotach.core.marine.gaps import LONGEST_BRIDGE
from isotach.core.marine.inshore import Inshore
from isotach.core.marine.rules import HURRICANE_FORCE
from isotach.core.marine.seas import Seas
from isotach.core.memo import lazy
from isotach.core.synoptic.weather import Weather
from isotach.core.units import GALE_FORCE, HOUR, STORM_FORCE, beaufort_threshold

LEAST_COVER = 0.3
_FORCES_ABOVE = 2  # by which a core stands out from the wind over the policy's share
_MOST_PARTS = 48  # of one step
_LOOKS_PER_WIDTH = 3
_AROUND_A_PEAK = np.append(0, np.outer([10e3, 20e3, 30e3, 45e3, 65e3, 90e3, 130e3], spokes(16)))
_THRESHOLDS = np.array([beaufort_threshold(force) for force in range(1, HURRICANE_FORCE + 1)])


@dataclass(frozen=True, eq=False)
class Frames:
    """The winds at the points, with a row for each time. `index` is the chart's, or None between two charts.

    `peak` and `peak_flagged` are for each area, from a closer look than the points give.
    """

    seas: Seas
    times: tuple[datetime, ...]
    winds: Winds
    index: int | None = None
    peak: Array | float = math.nan
    peak_flagged: Array | bool = False

    @lazy
    def cover(self) -> Array:
        return self.seas.share_of(np.isfinite(self.winds.speed))

    @lazy
    def gale_share(self) -> Array:
        """Of the whole sea, with data or not."""
        return self.seas.share_of(self.winds.speed >= beaufort_threshold(GALE_FORCE))

    @lazy
    def _reached(self) -> list[Array]:
        return self.seas.reached(self.winds.speed, None, 50, 0)

    @property
    def prevailing(self) -> Array:
        return np.asarray(np.minimum(self._reached[0], self._reached[1]))

    @lazy
    def highest(self) -> Array:
        return np.asarray(np.fmax(self._reached[2], self.peak))

    @lazy
    def stands_out(self) -> Array:
        """True where a small part of the area has far more wind than the policy's share of it."""
        top, usual = (np.searchsorted(_THRESHOLDS, each, "right") for each in (self.highest, self._reached[0]))
        return np.asarray(top - usual >= _FORCES_ABOVE)

    @property
    def quarters(self) -> Array:
        return self.seas.quarters(self.winds.speed, _THRESHOLDS)

    @lazy
    def unresolved(self) -> Array:
        return np.asarray((self.seas.total(self.winds.flags & Flag.UNRESOLVED_CORE > 0) > 0) | self.peak_flagged)

    @lazy
    def gust(self) -> Array:
        if self.winds.gust is None:
            return np.full(self.cover.shape, np.nan)
        known = np.where(np.isfinite(self.winds.speed), self.winds.gust, np.nan)
        return self.seas.reached(known, None)[0]

    def wind(self, holds_low: Array | bool = False) -> Array:
        """What decides the warning: the speed over the policy's share of the sea, or that of a core however small."""
        usual, highest = self._reached[0], self.highest
        storm, hurricane = (beaufort_threshold(force) for force in (STORM_FORCE, HURRICANE_FORCE))
        core = ((highest >= hurricane) & (usual < hurricane)) | (holds_low & self.stands_out & (highest >= storm))
        no_gale = 100 * self.gale_share < self.seas.deciding_share(self.seas.counts)
        sliver = (self.cover < LEAST_COVER) & no_gale  # it cannot rule a gale out
        return np.where(core, highest, np.where(sliver, np.nan, usual))


@dataclass(frozen=True, eq=False)
class _Chart:
    field: WindField
    frames: Frames
    patches: list[list[Patch]]


def survey(
    weather: Weather,
    method: str,
    seas: Seas,
    progress: Progress = no_progress,
    places: Places | None = None,
    inshore: Inshore | None = None,
) -> Iterator[Frames]:
    """In order of time. With `places` of its own it is a plain look at them, as the probe would take."""
    near, last = weather.near(seas.places.lat, seas.places.lon), None
    normals, lookout = earth.to_normal(seas.places.lat, seas.places.lon), _Lookout(near, seas)
    for index, time in enumerate(near.chart.times):
        progress(index / len(near.chart.times))
        field = near.winds(method)[index]
        field = inshore.laid_over(field, time) if inshore else field
        frames = Frames(seas, (time,), _trusted(field.at_places(places or seas.places)), index)
        if places is None:
            peak, flagged = lookout.peaks(field, index)
            frames = replace(frames, peak=peak, peak_flagged=flagged)
        chart = _Chart(field, frames, [] if places else find_patches(field, near.chart.land))
        if last and time - last.frames.times[0] <= LONGEST_BRIDGE and (between := _between(last, chart, normals)):
            yield between
        yield frames
        last = chart


def _trusted(winds: Winds) -> Winds:
    """As one row, without what is far from the data."""
    lost = (winds.flags & Flag.FAR_FROM_DATA > 0) | ~np.isfinite(winds.vector) | ~np.isfinite(winds.speed)

    def row(values: Array) -> Array:
        return np.where(lost, np.nan, values)[None]

    likely = (row(winds.likely[0]), row(winds.likely[1])) if winds.likely else None
    gust = None if winds.gust is None else row(winds.gust)
    return Winds(row(winds.vector), row(winds.speed), winds.flags[None], likely, gust)


class _Lookout:
    """A core may be smaller than the spacing of the points, so each area's strongest node is looked at closely."""

    def __init__(self, weather: Weather, seas: Seas) -> None:
        lat, lon = (each.ravel() for each in weather.chart.grid.lat_lon)
        sea = ~weather.chart.land.ravel()
        self._areas, self._lat, self._lon = seas.areas, lat, lon
        self._nodes = [np.flatnonzero(area.covers(lat, lon) & sea) for area in seas.areas]
        self._weather = weather

    def peaks(self, field: WindField, index: int) -> tuple[Array, Array]:
        """For each area, the highest speed found, and whether a core that the chart cannot show reaches into it."""
        speed, flags = np.nan_to_num(field.speed.ravel()), field.flags.ravel()
        flagged = np.array([(flags[nodes] & Flag.UNRESOLVED_CORE).any() for nodes in self._nodes])
        tops = np.array([nodes[speed[nodes].argmax()] for nodes in self._nodes if len(nodes)], int)
        tops = tops[speed[tops] >= beaufort_threshold(GALE_FORCE)]
        around = earth.travel(self._lat[tops, None], self._lon[tops, None], _AROUND_A_PEAK)
        placed = self._weather.state(index).placed if self._weather.settings.cyclones else []
        close = [earth.travel(*place, _AROUND_A_PEAK) for each in placed for place in (each.core.centre, each.windiest)]
        lat, lon = np.concatenate([np.reshape(around, (2, -1)), *close], axis=1)
        if not (wet := ~is_land(lat, lon)).any():
            return np.full(len(self._areas), np.nan), flagged
        lat, lon = lat[wet], lon[wet]
        winds, inside = _trusted(field.at_places(Places(lat, lon, True))), [a.covers(lat, lon) for a in self._areas]
        flagged |= (inside & (winds.flags & Flag.UNRESOLVED_CORE > 0)).any(axis=1)
        return np.fmax.reduce(np.where(inside, winds.speed, np.nan), axis=1), flagged


def _between(first: _Chart, second: _Chart, normals: Array) -> Frames | None:
    """Hourly, or more often while a small system runs fast. Speeds are blended, so the probe never shows more."""
    start, before, after = first.frames.times[0], first.frames.winds, second.frames.winds
    seconds = (second.frames.times[0] - start).total_seconds()
    drifts = [each for each in find_drifts(first.patches, second.patches, seconds) if each.may_reach(normals)]
    hours = math.ceil(seconds / HOUR)
    looks = max((_LOOKS_PER_WIDTH * each.widths for each in drifts), default=1)
    parts = hours * max(min(math.ceil(looks / hours), _MOST_PARTS // hours), 1)
    if parts < 2:
        return None
    shares = np.arange(1, parts, dtype=np.float32)[:, None] / parts

    def blend(one: Array, other: Array) -> Array:
        return np.asarray(one + shares * (other - one))

    gust = None if before.gust is None or after.gust is None else blend(before.gust, after.gust)
    flags = np.where(shares < 0.5, before.flags, after.flags)
    winds = Winds(blend(before.vector, after.vector), blend(before.speed, after.speed), flags, None, gust)
    for drift in drifts:
        _carry(drift, first.field, second.field, normals, shares[:, 0], winds)
    times = tuple(start + timedelta(minutes=round(seconds * part / parts / 60)) for part in range(1, parts))
    return Frames(first.frames.seas, times, winds)


def _carry(drift: Drift, first: WindField, second: WindField, normals: Array, shares: Array, winds: Winds) -> None:
    """Raises `winds`, which have a row for each of `shares`, to the wind of the travelling patch."""
    under, before, after = drift.covered(first.grid, normals, shares)
    share = shares[under[0]]

    def carried(one: Array, other: Array) -> Array:
        return np.asarray((1 - share) * before.linear(one) + share * after.linear(other))

    speed = carried(first.speed, second.speed)
    more = speed > winds.speed[under]
    winds.speed[under] = np.where(more, speed, winds.speed[under])
    winds.vector[under] = np.where(more, carried(first.vector, second.vector), winds.vector[under])
    if winds.gust is not None and first.gust is not None and second.gust is not None:
        winds.gust[under] = np.fmax(winds.gust[under], carried(first.gust, second.gust))
    core = (before.nearest(first.flags) | after.nearest(second.flags)) & Flag.UNRESOLVED_CORE
    winds.flags[under] |= core.astype(winds.flags.dtype)
