"""Cyclones that the forecaster places: their tracks, and what they do to the pressure and the wind."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise

import numpy as np

from isotach.core.arrays import Array, spokes, unit_vector
from isotach.core.data.chart import Chart
from isotach.core.geo import earth
from isotach.core.synoptic.settings import Cyclone
from isotach.core.synoptic.vortex import (
    CORE_DENSITY,
    MOTION_SHARE,
    SURFACE_SHARE,
    Core,
    Vortex,
    holland,
    steering,
    towards,
    within,
)
from isotach.core.times import is_dated, nearest_index
from isotach.core.units import HOUR, HPA

HOLDS_FOR, GONE_AFTER = 6 * HOUR, 12 * HOUR
"""Before its first fix and after its last, a cyclone counts in full for the one and fades out by the other."""
_LONGEST_GAP, _FASTEST, _LEEWAY = 48 * HOUR, 25.0, 150e3  # between two fixes of one cyclone
_USUAL_PRESSURE, _LEAST_DEPTH = 1010 * HPA, 2 * HPA
_USUAL_SHAPE, _SHAPES, _SHAPES_UNASKED = 1.3, (0.7, 2.5), (1.0, 2.0)
_INNER_RANGE, _FADING = (200e3, 550e3), 350e3
_FOLLOWED_WITHIN = 450e3
_RING = spokes(24)


@dataclass(frozen=True, eq=False)
class Placed:
    """Within its core's reach the chart's pressure gives way to the vortex, on the plane of its surroundings."""

    core: Core
    slope: complex  # Pa/m
    greatest: float  # m/s at 10 m over the sea
    windiest: tuple[float, float]  # where that blows

    def put_into(self, pressure: Array, lat: Array, lon: Array, sigma: float = 0.0) -> Array:
        """`pressure` is the chart's at these points, smoothed at `sigma` metres. Gaps stay gaps."""
        near, way, share = self.core.reach(lat, lon)
        vortex, result = self.core.vortex, np.array(pressure, float)
        own = vortex.smoothed_at(np.abs(way), sigma) if sigma else vortex.pressure_at(np.abs(way))
        result.flat[near] += share * (own - (way * np.conj(self.slope)).real - result.flat[near])
        return result


def no_weaker(wind: Array, before: Array, placed: Sequence[Placed], lat: Array, lon: Array) -> Array:
    """`wind`, made up to what blew `before` any was placed; but not in an eye, nor past a cyclone's greatest wind.

    The vortex draws the fall of pressure into its core, and would leave a slack ring that no real storm has.
    """
    before = np.nan_to_num(before)
    least, speed = np.abs(before), np.abs(wind)
    for cyclone in placed:
        near, way, share = cyclone.core.reach(lat, lon)
        least[near] -= share * np.maximum(least[near] - cyclone.greatest, 0)
        least[near] *= 1 - share * np.maximum(1 - np.abs(way) / cyclone.core.vortex.radius, 0)
    short = np.maximum(least - speed, 0)
    return np.where(short > 0, least * unit_vector(np.angle(wind + short * unit_vector(np.angle(before)))), wind)


def placed_at(cyclones: Sequence[Cyclone], chart: Chart, index: int, density: float | None) -> list[Placed]:
    """Those that count at one of the chart's times."""
    if chart.level is not None or not chart.has_isobars:
        return []
    fixes = (_fix_at(track, chart, index) for track in _tracks(cyclones))
    return [_placed(*fix, chart, index, density or CORE_DENSITY) for fix in fixes if fix[1] > 0]


def _seconds(first: datetime, second: datetime) -> float:
    """What has no date belongs to every time."""
    return (second - first).total_seconds() if is_dated(first) and is_dated(second) else 0.0


def _way(first: Cyclone, second: Cyclone) -> complex:
    return complex(earth.offset_between(first.lat, first.lon, second.lat, second.lon))


def _tracks(cyclones: Sequence[Cyclone]) -> list[list[Cyclone]]:
    """Each fix continues the nearest track that could have reached it. Fixes at one time are different cyclones."""
    tracks: list[list[Cyclone]] = []
    for time in sorted({fix.time for fix in cyclones}):
        fixes = [fix for fix in cyclones if fix.time == time]
        pairs = [(abs(_way(track[-1], fix)), track, fix) for track in tracks for fix in fixes]
        for distance, track, fix in sorted(pairs, key=lambda pair: pair[0]):
            gap = _seconds(track[-1].time, time)
            if fix in fixes and 0 < gap <= _LONGEST_GAP and distance < _LEEWAY + _FASTEST * gap:
                track.append(fix)
                fixes.remove(fix)
        tracks += [[fix] for fix in fixes]
    return tracks


def _fix_at(track: list[Cyclone], chart: Chart, index: int) -> tuple[Cyclone, float, complex | None]:
    """The cyclone at that time, how much it counts, and its motion if the track tells it."""
    time = chart.times[index]
    strength = float(
        np.interp(max(_seconds(time, track[0].time), _seconds(track[-1].time, time)), (HOLDS_FOR, GONE_AFTER), (1, 0))
    )
    if not strength:
        return track[0], 0.0, None
    if len(track) == 1:
        return _moved(track[0], _drift(track[0], chart, index)), strength, None
    first, second = next((pair for pair in pairwise(track) if _seconds(time, pair[1].time) >= 0), track[-2:])
    gap = _seconds(first.time, second.time)
    share = _seconds(first.time, time) / gap
    held, (early, late) = float(np.clip(share, 0, 1)), (_sized(fix) for fix in (first, second))

    def between(one: float | None, other: float | None) -> float | None:
        return (other if held > 0.5 else one) if one is None or other is None else one + held * (other - one)

    fix = replace(
        _moved(first, share * _way(first, second)),
        pressure=first.pressure + held * (second.pressure - first.pressure),
        radius=between(early.radius, late.radius),
        wind=between(first.wind, second.wind),
    )
    return fix, strength, _way(first, second) / gap


def _moved(fix: Cyclone, way: complex) -> Cyclone:
    lat, lon = earth.travel(fix.lat, fix.lon, way)
    return replace(fix, lat=float(lat), lon=float(lon)) if way else fix


def _drift(fix: Cyclone, chart: Chart, index: int) -> complex:
    """A lone fix goes with the chart's own low: this is how far that has moved since the fix, in metres."""
    then = nearest_index(chart.times, fix.time) if is_dated(fix.time) else index
    if then == index:
        return 0j
    start = _middle_of_low(chart, then, (fix.lat, fix.lon))
    end = start and _middle_of_low(chart, index, start)
    if not (start and end):
        return 0j
    velocity = complex(earth.offset_between(*start, *end)) / _seconds(chart.times[then], chart.times[index])
    return velocity * _seconds(fix.time, chart.times[index])


def _middle_of_low(chart: Chart, index: int, place: tuple[float, float]) -> tuple[float, float] | None:
    """The centroid of the low pressure near a place; None if the search runs on down a slope."""
    pressure, reach = chart.field("msl", index), max(_FOLLOWED_WITHIN, 2 * chart.grid.spacing)
    for _ in range(5):
        near, way = within(*chart.grid.lat_lon, place, reach)
        values = np.ma.masked_invalid(pressure.flat[near].astype(float))
        weights = np.ma.filled(np.maximum(values.mean() - values, 0) ** 3, 0)
        if not weights.any():
            return None
        step = -complex(np.average(way, weights=weights))
        lat, lon = earth.travel(*place, step)
        place = float(lat), float(lon)
    return place if abs(step) < 0.1 * reach else None


def _sized(fix: Cyclone) -> Cyclone:
    """With a radius. Without one it is 46.4 exp(-0.0155 V + 0.0169 |latitude|) km, for a gradient wind V in m/s.

    That is the mean of Atlantic hurricanes (Willoughby, Darling and Rahn 2006), and single storms differ by half.
    """
    if fix.radius is not None:
        return fix
    depth = max(_USUAL_PRESSURE - fix.pressure * HPA, _LEAST_DEPTH)
    speed = fix.wind / SURFACE_SHARE if fix.wind else np.sqrt(_USUAL_SHAPE * depth / (CORE_DENSITY * np.e))
    return replace(fix, radius=float(46.4 * np.exp(-0.0155 * speed + 0.0169 * abs(fix.lat))))


def radius_of(fix: Cyclone) -> float:
    """In km: as it was given, or else as it is guessed."""
    return _sized(fix).radius or 0.0


def _usual_shape(radius: float, lat: float) -> float:
    """B = 1.881 - 0.00557 R - 0.01295 |latitude|, with R in km (Vickery and Wadhera 2008), held between 1 and 2."""
    return float(np.clip(1.881 - 0.00557 * radius / 1000 - 0.01295 * abs(lat), *_SHAPES_UNASKED))


def _surroundings(chart: Chart, index: int, fix: Cyclone, distance: float) -> tuple[float, complex]:
    """The chart's mean pressure on a ring, in Pa, and its slope in Pa/m if all of the ring is on the chart."""
    ring = chart.grid.locate(*earth.travel(fix.lat, fix.lon, distance * _RING)).linear(chart.field("msl", index))
    if np.isnan(ring).any():
        return _USUAL_PRESSURE if np.isnan(ring).all() else float(np.nanmean(ring)), 0j
    return float(ring.mean(dtype=float)), complex(2 * np.mean((ring - ring.mean()) * _RING) / distance)


def _placed(fix: Cyclone, strength: float, motion: complex | None, chart: Chart, index: int, density: float) -> Placed:
    """Its depth is such that it meets the chart half way through its fading."""
    radius = 1000 * radius_of(fix)
    inner = float(np.clip(2 * radius, *_INNER_RANGE))
    meeting = inner + _FADING / 2
    around, slope = _surroundings(chart, index, fix, meeting)
    force, rise = -slope / density, max(around - fix.pressure * HPA, _LEAST_DEPTH)
    motion = steering(force, fix.lat) if motion is None else motion

    def shaped(shape: float) -> Vortex:
        depth = rise / float(holland(meeting, radius, shape))
        return Vortex(fix.lat, fix.lon, fix.pressure * HPA, depth, radius, shape, density)

    shape = _usual_shape(radius, fix.lat)
    if fix.wind:
        wanted = fix.wind / SURFACE_SHARE - MOTION_SHARE * abs(motion)
        shape = min(np.linspace(*_SHAPES, 37), key=lambda each: abs(shaped(each).peak - wanted))
    core = Core(shaped(shape), strength, inner, inner + _FADING, motion, lambda *_: force, has_skirt=True)
    own, windiest = _greatest_wind(core)
    return Placed(replace(core, gain=fix.wind / own) if fix.wind else core, slope, fix.wind or own, windiest)


def _greatest_wind(core: Core) -> tuple[float, tuple[float, float]]:
    lat, lon = earth.travel(*core.centre, core.vortex.radius * np.outer(np.linspace(0.5, 1.2, 8), _RING))
    speed = np.abs(core.wind(lat, lon, towards(lat, lon, *core.centre)))
    return float(speed.max()), (float(lat.flat[speed.argmax()]), float(lon.flat[speed.argmax()]))
