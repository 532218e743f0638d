"""The tight lows of a chart: those whose core smoothing would remove, and those whose core it cannot show."""

from dataclasses import dataclass

import numpy as np

from isotach.core.arrays import Array, spokes
from isotach.core.data.chart import WELL_SUPPORTED, Chart, Marked
from isotach.core.geo import earth, relief
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.synoptic.vortex import Core, gradient_speed, towards
from isotach.core.synoptic.vortex_fit import fitted_core
from isotach.core.units import HPA

_RING, _RING_CELLS = 150e3, 1.5  # a low is measured against a ring that is at least this many metres and cells away
_LEAST_RISE, _STEEP_RISE = 2 * HPA, 8 * HPA
_LEAST_RISE_ON_THE_RIM = 15 * HPA  # any slope has its lowest point on the rim
_RISE_PER_F2 = 3.5e10  # Pa s2. Under a lesser rise, 5 hPa at 55 degrees, the Coriolis force rules and no vortex does
_FALSE_PER_METRE, _HIGH_GROUND = 1.0, 500.0  # Pa and m
_STRONG = 18.0  # m/s, by the mean gradient out to the ring
_APART = 300e3
_POLAR, _TROPICS = 84.0, 32.0  # degrees of latitude
_FINE_ENOUGH, _COARSEST_FITTED = 60e3, 120e3
_SHOWN_FROM_CELLS = 2.0  # the least radius of greatest wind that a grid can show
# A cusp: the least rise to the ring, and its least share of the rise to one twice as far. A bowl's share is 1/4.
_CUSPS, _TROPICAL_CUSPS = ((3 * HPA, 0.75), (5 * HPA, 0.6)), ((2 * HPA, 0.65), (3 * HPA, 0.45))
_SUBTROPICS = 35.0  # degrees of latitude
_CLOSED_RING, _CLOSED_RISE = 400e3, 0.5 * HPA
_OFFSHORE, _SAME_CENTRE = 100e3, 150e3


@dataclass(frozen=True, eq=False)
class Low:
    lat: float
    lon: float
    core: Core | None
    resolved: bool


def false_depth(lat: Array, lon: Array) -> Array:
    """In Pa: how far the reduction to sea level can mislead. It is 1 hPa for each 100 m of ground above 500 m."""
    return np.asarray(_FALSE_PER_METRE * np.maximum(relief.mean_height(lat, lon) - _HIGH_GROUND, 0))


def find_lows(pressure: Array, grid: Grid, spacing: float, detail: float, density: float) -> list[Low]:
    """`spacing` is that of the file's grid and `detail` the least that the chart can show, in metres."""
    rows, columns, on_rim = _dips(pressure, grid)
    lat, lon = grid.to_lat_lon(grid.x[columns], grid.y[rows])
    lowest, ring = pressure[rows, columns], max(_RING, _RING_CELLS * detail)
    rise = _around(pressure, grid, lat, lon, ring) - lowest
    least = np.where(on_rim, _LEAST_RISE_ON_THE_RIM * ring / _RING, _LEAST_RISE)
    marked = np.flatnonzero((rise > least) & (np.abs(lat) < _POLAR))
    wider = np.ma.masked_invalid(grid.locate(*_rings(lat[marked], lon[marked], 2 * ring)).linear(pressure))
    further = np.ma.filled(wider.mean(axis=1), np.nan) - lowest[marked]
    real = rise[marked] - _feigned(lat[marked], lon[marked], ring)
    lows: list[Low] = []
    for at, real_rise, further_rise in sorted(zip(marked, real, further, strict=True), key=lambda low: lowest[low[0]]):
        place = float(lat[at]), float(lon[at])
        if real_rise < _LEAST_RISE or any(abs(towards(low.lat, low.lon, *place)) < _APART for low in lows):
            continue
        fits = _may_be_a_vortex(real_rise, ring, place[0], spacing, density)
        core = fitted_core(pressure, grid, rows[at], columns[at], spacing, density) if fits else None
        small = core is not None and core.strength > 0.5 and core.vortex.radius < _SHOWN_FROM_CELLS * detail
        cusps = _cusps(place[0], is_analysis=detail > spacing)
        pointed = any(real_rise > depth and rise[at] > share * further_rise for depth, share in cusps)
        resolved = not (small or (pointed and detail > _FINE_ENOUGH))
        lows.append(Low(*(core.centre if core else place), core, resolved))
    return lows


def is_marked(marked: Marked, lat: float, lon: float) -> bool:
    """Whether a centre of an analysis was given its pressure, and is not just inferred from the isobars round it."""
    return any(abs(towards(lat, lon, *place)) < _SAME_CENTRE for place in marked.known)


def lows_of_unknown_depth(chart: Chart, index: int) -> list[Low]:
    """Those of an analysis, at or beside warm sea. Analysts leave out the inner isobars of a tropical cyclone.

    So the slackest closed low may be one, and so may a low that is marked but whose isobars were not read.
    """
    pressure, grid, marked = chart.field("msl", index), chart.grid, chart.provenance.marked(index)
    rows, columns, on_rim = _dips(pressure, grid)
    lat, lon = grid.to_lat_lon(grid.x[columns], grid.y[rows])
    rise = _around(pressure, grid, lat, lon, _CLOSED_RING) - pressure[rows, columns] - false_depth(lat, lon)
    closed = ~on_rim & (rise > _CLOSED_RISE) & (chart.field("support", index)[rows, columns] >= WELL_SUPPORTED)
    lat, lon = np.concatenate([[lat[closed], lon[closed]], np.reshape(marked.open_lows, (-1, 2)).T], axis=1)
    by_sea = ~is_land(lat, lon) | ~is_land(*_rings(lat, lon, _OFFSHORE)).all(axis=1)
    places = np.column_stack([lat, lon])[by_sea & (np.abs(lat) < _SUBTROPICS)].tolist()
    return [Low(lat, lon, None, False) for lat, lon in places if not is_marked(marked, lat, lon)]


def _cusps(lat: float, is_analysis: bool) -> tuple[tuple[float, float], ...]:
    """An analysis of traced isobars rounds off every cusp, so there a steep rise is enough, whatever its shape."""
    if abs(lat) < _TROPICS:
        return ((_LEAST_RISE, 0.0),) if is_analysis else _TROPICAL_CUSPS
    return (*_CUSPS, (_STEEP_RISE, 0.0)) if is_analysis else _CUSPS


def _may_be_a_vortex(rise: float, ring: float, lat: float, spacing: float, density: float) -> bool:
    """A fit is slow, and on a coarse grid it is trusted only for a strong low."""
    f = earth.coriolis(lat)
    strong = spacing < _FINE_ENOUGH or gradient_speed(rise / (ring * density), ring, f) > _STRONG
    return bool(spacing < _COARSEST_FITTED and rise > _RISE_PER_F2 * f**2 and strong)


def _dips(pressure: Array, grid: Grid) -> tuple[Array, Array, Array]:
    """The nodes below their four neighbours, and whether each lacks one. Of two that tie, it is the second."""
    padded = np.pad(pressure, 1, constant_values=np.nan)
    if grid.periodic:
        padded[1:-1, [0, -1]] = pressure[:, [-1, 0]]
    south, north, west, east = padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]
    higher = (pressure > south) | (pressure >= north) | (pressure > west) | (pressure >= east)
    nodes = np.divmod(np.flatnonzero(~higher & np.isfinite(pressure)), pressure.shape[1])
    return nodes[0], nodes[1], np.isnan(south[nodes] + north[nodes] + west[nodes] + east[nodes])


def _rings(lat: Array, lon: Array, radius: float) -> tuple[Array, Array]:
    """Twelve points round each place. A large chart has thousands of dips, so the earth is taken as flat."""
    way, lat, lon = radius / earth.METRES_PER_DEGREE * spokes(12), lat[:, None], lon[:, None]
    return np.clip(lat + way.imag, -90, 90), lon + way.real / np.cos(np.radians(np.clip(lat, -_POLAR, _POLAR)))


def _around(pressure: Array, grid: Grid, lat: Array, lon: Array, radius: float) -> Array:
    """The pressure on a ring, by the pair of opposite points that is lowest but one: a trough is no closed low."""
    one, opposite = np.split(grid.locate(*_rings(lat, lon, radius)).linear(pressure), 2, axis=1)
    pairs = np.sort(np.where(np.isnan(one), opposite, one) + np.where(np.isnan(opposite), one, opposite), axis=1) / 2
    return np.asarray(np.where(np.isnan(pairs[:, 1]), pairs[:, 0], pairs[:, 1]))


def _feigned(lat: Array, lon: Array, radius: float) -> Array:
    """In Pa: how much of the rise to the ring may come of the ground under it, or of a valley at the centre."""
    heights = relief.mean_height(*_rings(lat, lon, radius)).mean(axis=1)
    return np.asarray(_FALSE_PER_METRE * (heights + relief.crest_height(lat, lon) * is_land(lat, lon)))
