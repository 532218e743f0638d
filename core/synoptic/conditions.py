"""What the method `best` reads from a chart. Vectors from the Southern Hemisphere are mirrored into the Northern."""

from dataclasses import dataclass

import numpy as np

from isotach.core.arrays import Array
from isotach.core.geo import calculus
from isotach.core.geo.grid import Grid
from isotach.core.geo.refining import refinement_of
from isotach.core.geo.smoothing import smooth
from isotach.core.synoptic.bijvoet import STANDARD_DENSITY
from isotach.core.synoptic.ground import ground_under
from isotach.core.synoptic.state import State
from isotach.core.times import is_dated

BROAD = 150e3
_PATCH = 50e3  # the scale of a patch of warm or cold water
_MOST_EXCESS = 4.0  # K
_SLACKEST = 1e-5  # m/s2
_WARMEST_HOUR = 13.0  # of local solar time


@dataclass(frozen=True)
class Conditions:
    """At any set of points. "Broad" fields are smoothed at 150 km, and NaN marks what the chart does not tell."""

    lat: Array  # degrees from the equator
    force: Array  # G, m/s2
    tightness: Array  # the cyclonic curvature of the isobars, in 1/m
    broad_force: Array
    broad_mean: Array  # with `broad_strain`, the derivative of the broad force in space
    broad_strain: Array
    broad_rate: Array  # and in time
    air_sea: Array  # K
    temperature_gradient: Array  # K/m
    temperature_excess: Array  # K above the air around
    daylight: Array  # from 1 in the early afternoon to -1 at dead of night
    mountains: Array  # 0 to 1
    spacing: Array  # of the file's grid, in metres

    def rows(self, rows: slice) -> "Conditions":
        """Of a grid. What is the same in all its rows is kept."""
        return Conditions(**{name: each[rows] if each.shape[:1] > (1,) else each for name, each in vars(self).items()})


def mirrored(vectors: Array, lat: Array) -> Array:
    """Southern vectors as they would be in the north. Done twice, it gives them back."""
    south = lat < 0
    return np.where(south, np.conj(vectors), vectors) if south.any() else vectors


def conditions(state: State) -> Conditions:
    """At the nodes of the chart's refinement."""
    fine, broad = refinement_of(state.grid), max(BROAD, state.settings.smoothing * 1000)
    grid = fine.grid
    to_force = -1 / (state.settings.density or STANDARD_DENSITY)  # the fit takes in density's usual course

    def slope(values: Array | None, factor: float = 1.0) -> Array:
        if values is None:
            return np.array(np.nan, np.complex64)
        return mirrored(calculus.gradient(values, grid, np.complex64) * factor, grid.lat)

    def forces(pressure: Array) -> tuple[Array, calculus.Curvature]:
        return calculus.single_derivatives(fine.cubic(pressure) * to_force, grid)

    force, tight_change = forces(state.pressure)
    broad_force, change = forces(state.smoothed(state.index, broad))
    tendency, temperature = state.tendency_at_scale(broad), state.optional("t2m")
    tendency = None if tendency is None else fine.cubic(tendency)
    broad_temperature = excess = None
    if temperature is not None:
        broad_temperature = smooth(temperature, state.grid, broad)
        excess = fine.linear(2 * (smooth(temperature, state.grid, _PATCH) - broad_temperature))
    measured = None if state.measured_air_sea is None else fine.linear(state.measured_air_sea)
    return Conditions(
        lat=_real(np.abs(grid.lat)),
        force=mirrored(force, grid.lat),
        tightness=_tightness(tight_change, force),
        broad_force=mirrored(broad_force, grid.lat),
        broad_mean=change.mean,
        broad_strain=mirrored(change.strain, grid.lat),
        broad_rate=slope(tendency, to_force),
        air_sea=_real(measured if state.settings.air_sea is None else state.settings.air_sea),
        temperature_gradient=slope(None if broad_temperature is None else fine.cubic(broad_temperature)),
        temperature_excess=np.clip(_real(excess), -_MOST_EXCESS, _MOST_EXCESS),
        daylight=_real(_daylight(state, grid)),
        mountains=_real(0.0) if state.all_land is not None else ground_under(grid).mountains.reshape(grid.shape),
        spacing=_real(state.chart.spacing_at(state.index)),
    )


def _real(values: Array | float | None) -> Array:
    return np.asarray(np.nan if values is None else values, np.float32)


def _tightness(change: calculus.Curvature, force: Array) -> Array:
    """1 / R = -(dG/ds . s) / |G|, in 1/m, where s runs along the isobar."""
    size = np.abs(force) + _SLACKEST
    return np.asarray(((change.strain * (np.conj(force) * (1 / size)) ** 2).real - change.mean) / size)


def _daylight(state: State, grid: Grid) -> Array | float:
    """The cosine of the hour angle from the warmest hour; zero on a chart without a date."""
    time = state.chart.times[state.index]
    if not is_dated(time):
        return 0.0
    lon = grid.x[None, :] if grid.is_lat_lon else grid.lat_lon[1]
    return np.asarray(np.cos(np.radians(lon + 360 * (time.hour + time.minute / 60 - _WARMEST_HOUR) / 24)))
