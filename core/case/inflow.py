"""The wind that comes in to the terrain, taken from a chart."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from isotach.core.arrays import Array, unit_vector
from isotach.core.data.even_ground import LOWEST_LATITUDE, wind_below
from isotach.core.data.flags import NO_FLAGS, Flag, explain
from isotach.core.geo.grid import Grid
from isotach.core.geo.sampling import nearest_valid
from isotach.core.synoptic.aloft import Aloft, Region, aloft_on
from isotach.core.synoptic.weather import Weather
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.models import model_named
from isotach.core.terrain.settings import TerrainSettings
from isotach.core.terrain.stations import with_wind
from isotach.core.terrain.uneven import Incoming, lattice_of
from isotach.core.times import bracket
from isotach.core.units import format_direction, format_position, format_speed, wind_direction

_SOME_SEA, _GREAT_LAKE = 0.01, 0.2  # of the box
_WATER_SAMPLES = 128
_HIGH_GROUND = 1000.0
_SURFACE_LAYER = 200.0
_FASTEST_ALOFT = 50.0  # m/s
_ALIKE, _FAR_SHARE, _FAR_APART = 0.1, 0.3, 4.0  # shares of the wind aloft, and m/s
_OUT_OF_RANGE = {
    Flag.TROPICAL: f"Within {LOWEST_LATITUDE:g}° of the equator the drag law is only a rough guide to the land's wind.",
    Flag.ABOVE_CALIBRATION: "The drag law is not made for a wind so strong: that over land is a rough guide.",
    Flag.ABOVE_LAYER: f"Above {_SURFACE_LAYER:g} m the wind is no longer logarithmic, and may be too strong.",
}
_regions: "WeakKeyDictionary[Domain, tuple[Grid, Region]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Inflow:
    """`settings` hold the wind in the middle of the box. A night model has no `incoming`."""

    settings: TerrainSettings
    incoming: Incoming | None
    flags: Flag
    cautions: tuple[str, ...]
    notes: tuple[str, ...] = ()


def inflow_from_chart(
    weather: Weather, method: str, domain: Domain, settings: TerrainSettings, time: datetime
) -> Inflow:
    """At any time within the chart's."""
    if weather.chart.level is not None:
        raise weather.refuse("a height chart gives no wind at the ground")
    if model_named(settings.model).at_night:
        return _geostrophic(weather, domain, settings, time)
    if not weather.method(method).is_ten_metre_wind:
        method = weather.method().name
    lattice, region = _regions.get(domain) or _regions.setdefault(domain, _region_of(domain))
    aloft = _aloft(weather.near(region.lat.ravel(), region.lon.ravel()), method, region, time)
    if (gaps := np.isnan(aloft.wind)).all():
        raise weather.refuse(f"it has no wind at the terrain, {format_position(*domain.grid.centre)}")
    wind, lat = aloft.wind[nearest_valid(gaps)], domain.grid.centre[0]
    land = wind_below(wind, lat, settings.roughness, settings.height)
    water = wind_below(wind, lat, None, settings.height) if settings.smooth_sea else land
    at_sea = settings.smooth_sea and np.isfinite(region.inland).any()
    incoming = Incoming(lattice, water if at_sea else land, land, water)
    settings = replace(with_wind(settings, incoming.middle), given_over="sea" if at_sea else "land")
    charts, ours = Flag(int(np.bitwise_or.reduce(aloft.flags[~gaps]))), _out_of_range(wind, lat, settings)
    cautions = [f"The chart's wind: {text}" for text in explain(charts)] + [_OUT_OF_RANGE[each] for each in ours]
    if gaps.any():
        cautions.append(f"The chart has no wind for {gaps.mean():.0%} of the box, which takes the nearest that it has.")
    cautions += _about_ground(weather, method, domain, settings)
    notes = [f"The drag law brings down the chart's {_words(wind.flat[wind.size // 2])} above the friction layer."]
    if passed_over := _passed_over(weather, method, aloft):
        (cautions if passed_over[1] else notes).append(passed_over[0])
    return Inflow(settings, incoming, charts | ours, tuple(cautions), tuple(notes))


def _geostrophic(weather: Weather, domain: Domain, settings: TerrainSettings, time: datetime) -> Inflow:
    lat, lon = domain.grid.centre
    wind = weather.near(lat, lon).wind_at(lat, lon, time, "geostrophic")
    if not wind.known:
        raise weather.refuse(f"it has no wind at the terrain, {format_position(lat, lon)}")
    cautions = tuple(f"The chart's wind: {text}" for text in explain(wind.flags))
    return Inflow(with_wind(settings, wind.vector), None, NO_FLAGS, cautions)


def _region_of(domain: Domain) -> tuple[Grid, Region]:
    lattice, stride = lattice_of(domain.grid), max(domain.grid.shape) // _WATER_SAMPLES + 1
    water = domain.water if domain.lakes.mean() >= _GREAT_LAKE else domain.sea
    inland = np.full(lattice.shape, np.inf)
    if water.mean() >= _SOME_SEA and (coarse := water[::stride, ::stride]).any():
        away = scipy.ndimage.distance_transform_edt(~coarse, stride * domain.step)
        rows, columns = (
            np.linspace(0, old - 1, new).round().astype(int) for old, new in zip(away.shape, lattice.shape, strict=True)
        )
        inland = away[np.ix_(rows, columns)]
    return lattice, Region(*lattice.lat_lon, lattice.step[0], inland)


def _aloft(weather: Weather, method: str, region: Region, time: datetime) -> Aloft:
    before, after, weight = bracket(weather.chart.times, time)

    def between(one: Array, other: Array) -> Array:
        """The speed goes straight from one to the other, however the wind turns."""
        speed = np.abs(one) + weight * (np.abs(other) - np.abs(one))
        return np.asarray(speed * unit_vector(np.angle(one + weight * (other - one))))

    with np.errstate(invalid="ignore"):  # gaps travel as NaN
        first = aloft_on(weather, method, before, region)
        if before == after:
            return first
        second = aloft_on(weather, method, after, region)
        own = None if first.own is None or second.own is None else between(first.own, second.own)
        return Aloft(between(first.wind, second.wind), first.flags | second.flags, own)


def _out_of_range(aloft: Array, lat: float, settings: TerrainSettings) -> Flag:
    beyond = abs(lat) < LOWEST_LATITUDE, np.abs(aloft).max() > _FASTEST_ALOFT, settings.height > _SURFACE_LAYER
    return Flag(sum(flag for flag, holds in zip(_OUT_OF_RANGE, beyond, strict=True) if holds))


def _about_ground(weather: Weather, method: str, domain: Domain, settings: TerrainSettings) -> Iterator[str]:
    if weather.chart.has_isobars and method != "model" and domain.heights.mean() > _HIGH_GROUND:
        yield "Under ground this high the sea-level pressure is an extrapolation, and its gradient may be false."
    if not settings.smooth_sea and domain.sea.mean() >= _SOME_SEA:
        yield "The sea is set to be as rough as the land, so it has less wind than the chart gives it."
    if reports := weather.evidence.reports:
        inside = domain.grid.locate(reports.lat, reports.lon).inside & np.isfinite(reports.speed)
        ashore = ~domain.grid.locate(reports.lat, reports.lon).nearest(domain.sea).astype(bool)
        if (inside & (ashore | (not weather.method(method).takes_evidence))).any():
            yield "There are stations in the box that this wind does not heed; take it from Stations to fit them."


def _passed_over(weather: Weather, method: str, aloft: Aloft) -> tuple[str, bool] | None:
    """A word on the file's own wind if that is not what drives the terrain, and whether it is far from what does."""
    if aloft.own is None or method == "model" or not (known := np.isfinite(aloft.own + aloft.wind)).any():
        return None
    own, used = aloft.own[known].mean(), aloft.wind[known].mean()
    if not weather.method(method).takes_evidence:
        why = f"The method '{method}' does not use it; 'forecast' and 'model' do"
    elif abs(own - used) > _ALIKE * abs(used):
        why = "Ashore it is for the file's own ground, and counts only if stronger or the method is 'model'"
    else:
        return None
    is_far = bool(abs(own - used) > max(_FAR_APART, _FAR_SHARE * abs(used)))
    return f"The file's own wind would mean {_words(own)} above the friction layer. {why}.", is_far


def _words(wind: complex) -> str:
    return f"{format_speed(abs(wind))} from {format_direction(float(wind_direction(wind)))}"
