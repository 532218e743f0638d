"""What the wind methods need to know about a chart at one time."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.chart import Chart
from isotach.core.geo import calculus
from isotach.core.geo.earth import DRY_AIR_CONSTANT, GRAVITY
from isotach.core.geo.sampling import Positions, Spline
from isotach.core.geo.smoothing import smooth
from isotach.core.memo import Memo, lazy
from isotach.core.synoptic.balances import LAND_DRAG, SEA_DRAG
from isotach.core.synoptic.bijvoet import STANDARD_DENSITY, balanced_coriolis
from isotach.core.synoptic.cores import Cores
from isotach.core.synoptic.cyclones import Placed, placed_at
from isotach.core.synoptic.lows import find_lows, lows_of_unknown_depth
from isotach.core.synoptic.settings import WindSettings
from isotach.core.synoptic.vortex import CORE_DENSITY
from isotach.core.times import is_dated

LONGEST_TENDENCY_STEP = timedelta(hours=6)
"""Between charts further apart, a system moves by its own width and their difference is no tendency."""
_BEST_TENDENCY_STEP = timedelta(hours=1)
_SEA_ICE = 271.0  # K
_ANALYSIS_DETAIL = 100e3  # m: traced isobars and reports show no finer detail, whatever grid they are put on


class State:
    """Everything is computed when first asked for. Vectors are east + i north."""

    def __init__(self, chart: Chart, index: int, settings: WindSettings, smoothed: Memo[Array] | None = None) -> None:
        self.chart, self.index, self.settings, self.grid = chart, index, settings, chart.grid
        self._smoothed = smoothed or Memo(3)

    def smoothed(self, index: int, scale: float) -> Array:
        """The pressure (or height) at any time of the chart, under a Gaussian of `scale` metres."""

        def compute() -> Array:
            values = smooth(self.chart.field(self.chart.main_quantity, index), self.grid, scale)
            for cyclone in self.placed if index == self.index else self._placed_at(index):
                values = cyclone.put_into(values, *self.grid.lat_lon, max(scale, self.grid.spacing / 2))
            return values

        return self._smoothed.get((index, scale), compute)

    def _placed_at(self, index: int) -> list[Placed]:
        return placed_at(self.settings.cyclones, self.chart, index, self.settings.density)

    @lazy
    def placed(self) -> list[Placed]:
        """The forecaster's cyclones that count at this time."""
        return self._placed_at(self.index)

    def without_cyclones(self) -> "State":
        return State(self.chart, self.index, replace(self.settings, cyclones=()))

    def with_cyclones(self, pressure: Array, lat: Array, lon: Array) -> Array:
        """The chart's own `pressure` at these points, with the forecaster's cyclones put in."""
        for cyclone in self.placed:
            pressure = cyclone.put_into(pressure, lat, lon)
        return pressure

    @lazy
    def cores(self) -> Cores:
        chart, spacing = self.chart, self.chart.spacing_at(self.index)
        detail = max(spacing, _ANALYSIS_DETAIL) if chart.is_analysis else spacing
        if "msl" not in chart.quantities or chart.level is not None:
            return Cores([], [], detail)
        density = self.settings.density or CORE_DENSITY
        with np.errstate(invalid="ignore"):  # gaps travel as NaN
            lows = find_lows(chart.field("msl", self.index), self.grid, spacing, detail, density)
            lows += lows_of_unknown_depth(chart, self.index) if chart.is_analysis else []
        return Cores(lows, self.placed, detail)

    @lazy
    def pressure(self) -> Array:
        """Smoothed, in Pa; on a height chart, in metres."""
        return self.smoothed(self.index, self.settings.smoothing * 1000)

    @lazy
    def spline(self) -> Callable[[Positions], Array]:
        """`pressure` between the nodes. A placed cyclone is in it unsmoothed, however coarse the grid."""
        if not self.placed:
            return Spline(self.pressure, self.grid.periodic)
        own = smooth(self.chart.field("msl", self.index), self.grid, self.settings.smoothing * 1000)
        spline = Spline(own, self.grid.periodic)
        return lambda at: self.with_cyclones(spline(at), *self.lat_lon_of(at.rows, at.columns))

    def lat_lon_of(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """Of fractional indices."""
        grid = self.grid
        x = np.interp(columns, np.arange(len(grid.x) + 1), np.append(grid.x, grid.x[-1] + grid.step[0]))
        return grid.to_lat_lon(x, np.interp(rows, np.arange(len(grid.y)), grid.y))

    @lazy
    def f(self) -> Array:
        return balanced_coriolis(self.grid.lat)

    def optional(self, quantity: str) -> Array | None:
        return self.chart.field(quantity, self.index) if quantity in self.chart.quantities else None

    @lazy
    def all_land(self) -> bool | None:
        """True or False if the file's own mask is all land or all sea, as that of an ideal case is; else None."""
        land = self.chart.land
        return bool(land.flat[0]) if "lsm" in self.chart.quantities and land.all() == land.any() else None

    @property
    def lead(self) -> float:
        """In days since the model's run; zero for an analysis, and where the run is not known."""
        run = self.chart.run
        return max((self.chart.times[self.index] - run) / timedelta(days=1), 0.0) if run and is_dated(run) else 0.0

    @lazy
    def density(self) -> Array:
        """In kg/m3: p / (R T) for dry air, unless it is given or the file has no temperature."""
        temperature = self.optional("t2m")
        if self.settings.density is not None or temperature is None:
            return np.full((1, 1), self.settings.density or STANDARD_DENSITY)
        return np.asarray(np.nan_to_num(self.pressure / (DRY_AIR_CONSTANT * temperature), nan=STANDARD_DENSITY))

    @lazy
    def measured_air_sea(self) -> Array | None:
        """Air minus sea temperature from the file; NaN over land and ice."""
        air, sea = self.optional("t2m"), self.optional("sst")
        if air is None or sea is None:
            return None
        return np.where(self.chart.land | (sea < _SEA_ICE), np.nan, air - sea)

    @lazy
    def air_sea(self) -> Array:
        if self.settings.air_sea is not None or self.measured_air_sea is None:
            return np.full((1, 1), self.settings.air_sea or 0.0)
        return np.nan_to_num(self.measured_air_sea)

    @lazy
    def to_force(self) -> Array:
        """Turns a gradient of the chart's field into a force per unit mass."""
        return -1 / self.density if self.chart.level is None else np.full((1, 1), -GRAVITY)

    @lazy
    def force(self) -> Array:
        """G, the pressure-gradient force per unit mass, in m/s2: -grad(p) / rho, or -g grad(z) on a height chart."""
        force = calculus.gradient(self.pressure, self.grid)
        force *= self.to_force
        return force

    @lazy
    def force_change(self) -> calculus.Curvature:
        """The derivative of G in space."""
        return calculus.curvature(self.pressure, self.grid).scaled(self.to_force)

    @lazy
    def geostrophic(self) -> Array:
        """G / (i f), in m/s; NaN within 5 degrees of the equator."""
        return np.asarray(self.force * (-1j * (1 / self.f)))

    @lazy
    def along_isobars(self) -> Array:
        """Bijvoet's x axis: the unit vector of the geostrophic wind."""
        return np.asarray(np.exp(1j * np.angle(self.geostrophic)))

    @lazy
    def bend(self) -> Array:
        """dGx/dx over f squared: negative under cyclonic curvature."""
        x = self.along_isobars
        return np.asarray((self.force_change.along(x) * np.conj(x)).real / self.f**2)

    @lazy
    def isobar_curvature(self) -> Array:
        """1 / R in 1/m, positive round a low."""
        along = 1j * np.exp(1j * np.angle(self.force))
        return np.asarray(-(self.force_change.along(along) * np.conj(along)).real / (np.abs(self.force) + 1e-6))

    @lazy
    def drag(self) -> Array:
        """Stull's drag coefficient for the whole boundary layer."""
        return np.where(self.chart.land, LAND_DRAG, SEA_DRAG)

    @lazy
    def neighbours(self) -> tuple[int, int]:
        """The indices that a tendency is taken between. They are equal where there is none to take."""
        times = self.chart.times

        def furthest(step: int) -> int:
            found = self.index
            while 0 <= found + step < len(times) and abs(times[found] - times[self.index]) < _BEST_TENDENCY_STEP:
                if abs(times[found + step] - times[self.index]) > LONGEST_TENDENCY_STEP:
                    break
                found += step
            return found

        return (furthest(-1), furthest(1)) if self.settings.tendency else (self.index, self.index)

    @property
    def has_tendency(self) -> bool:
        return self.neighbours[0] != self.neighbours[1]

    def tendency_at_scale(self, scale: float) -> Array | None:
        if not self.has_tendency:
            return None
        before, after = self.neighbours
        seconds = (self.chart.times[after] - self.chart.times[before]).total_seconds()
        return np.asarray((self.smoothed(after, scale) - self.smoothed(before, scale)) / seconds)

    @lazy
    def tendency(self) -> Array | None:
        """The rate of change of the pressure, per second."""
        return self.tendency_at_scale(self.settings.smoothing * 1000)

    @lazy
    def force_rate(self) -> Array:
        """The local rate of change of G; zero where it is not known."""
        if self.tendency is None:
            return np.zeros((1, 1), complex)
        return np.asarray(np.nan_to_num(self.to_force * calculus.gradient(self.tendency, self.grid)))
