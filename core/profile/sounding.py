"""A measured profile, and what can be learnt from it."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import scipy

from isotach.core.arrays import Array
from isotach.core.geo.earth import GRAVITY
from isotach.core.profile import spirals

STANDARD_LAPSE = 0.0065
_DRY_LAPSE = 0.0098
_FREE_AIR = (900.0, 1500.0)


@dataclass(frozen=True, eq=False)
class Sounding:
    """Ascending heights in metres above the ground; the wind, east + i north; kelvin. NaN marks gaps."""

    heights: Array
    wind: Array
    temperature: Array
    lat: float | None = None
    time: datetime | None = None
    notes: tuple[str, ...] = ()

    def wind_at(self, heights: Array) -> Array:
        known = np.isfinite(self.wind)
        if not known.any():
            return np.full(heights.shape, np.nan, complex)
        return np.interp(heights, self.heights[known], self.wind[known], left=np.nan, right=np.nan)

    def _temperature_at(self, heights: Array) -> Array:
        known = np.isfinite(self.temperature)
        return (
            np.interp(heights, self.heights[known], self.temperature[known], right=np.nan)
            if known.any()
            else heights * np.nan
        )

    @property
    def free_wind(self) -> complex:
        """The mean from 900 to 1500 m, which stands in for the geostrophic wind; the top wind of a shorter ascent."""
        winds = self.wind_at(np.linspace(*_FREE_AIR, 13))
        known = winds[np.isfinite(winds)]
        return complex(known.mean() if known.size else np.append(np.nan, self.wind[np.isfinite(self.wind)])[-1])

    @property
    def inversion(self) -> tuple[float, float]:
        """The strength in K and depth in m of the stable layer on the ground; zeros if there is none.

        As Scholtz and Brouckaert do, this counts what is more stable than the standard atmosphere. The layer ends
        where the air has stopped being clearly so.
        """
        z = np.arange(0, 1000.1, 10)
        excess = self._temperature_at(z) + STANDARD_LAPSE * z
        if np.isnan(excess[:3]).any():
            return math.nan, math.nan
        top = int(np.nanargmax(excess - 0.002 * z))
        strength = float(excess[top] - excess[0])
        return (
            (strength, float(z[top])) if strength > 0.3 and np.min(excess[: top + 1]) > excess[0] - 0.5 else (0.0, 0.0)
        )

    @property
    def buoyancy_frequency(self) -> float:
        """Of the lowest 500 m, in 1/s; zero if they are unstable."""
        known = self.heights[np.isfinite(self.temperature)]
        if len(known) < 2:
            return math.nan
        top = min(500.0, float(known[-1]))
        ground, aloft = self._temperature_at(np.array([0.0, top]))
        return math.sqrt(max(GRAVITY / ground * ((aloft - ground) / top + _DRY_LAPSE), 0))


@dataclass(frozen=True)
class DiffusivityFit:
    """K by least squares on eq. E, and by each of Treloar's three ways; NaN where the profile does not allow one."""

    diffusivity: float
    inflow: float
    misfit: float  # RMS, in m/s
    by_shear: float
    by_direction: float
    by_speed: float


def fit_diffusivity(sounding: Sounding, geostrophic: complex, f: float) -> DiffusivityFit | None:
    """None if there are too few winds in the lowest kilometre and a half."""
    used = np.isfinite(sounding.wind) & (sounding.heights >= spirals.BASE) & (sounding.heights <= _FREE_AIR[1])
    if used.sum() < 3 or not abs(geostrophic) > 0.5:
        return None

    def misfit(values: Array) -> Array:
        model = spirals.treloar(sounding.heights[used], geostrophic, f, math.exp(values[0]), values[1])
        return np.asarray((model - sounding.wind[used]).view(float))

    fits = (
        scipy.optimize.least_squares(misfit, (start, 20.0), bounds=((math.log(0.05), 0), (math.log(200), 45)))
        for start in (0.0, 2.5)
    )
    best = min(fits, key=lambda fit: fit.cost)
    z = np.arange(spirals.BASE, 2500, 2.0)
    relative = sounding.wind_at(z) * (1 / geostrophic)
    across = np.degrees(np.angle(relative)) * math.copysign(1, f)
    inflow = float(across[0])

    def first(reached: Array) -> float:
        return float(z[reached.argmax()] - z[0]) if reached.any() and not reached[0] and 0 < inflow < 45 else math.nan

    layers = np.array([spirals.BASE, 150, 300])
    by_shear = spirals.diffusivity_from_shear(layers, sounding.wind_at(layers), geostrophic, f)
    to_speed = first(np.abs(relative) >= 1)
    return DiffusivityFit(
        math.exp(best.x[0]),
        float(best.x[1]),
        math.sqrt(2 * best.cost / used.sum()),
        float(by_shear.mean()),
        spirals.diffusivity_from_direction(first(across <= 0), inflow, f),
        spirals.diffusivity_from_speed(to_speed, inflow, f) if math.isfinite(to_speed) else math.nan,
    )
