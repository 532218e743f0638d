"""Bijvoet (1957), "A new overlay for the determination of the surface wind over sea from surface weather charts".

His y axis points down the pressure gradient and his x axis along the geostrophic wind. The Southern Hemisphere is
the mirror image. Equation and table numbers are his. Speeds are in m/s, G in m/s2, f in 1/s and lengths in metres. The
method is for the open sea in middle latitudes, at air minus sea temperatures of -4 to +2 K.
"""

from dataclasses import dataclass

import numpy as np

from isotach.core.arrays import Array, Values
from isotach.core.data.flags import Flag, flag_where
from isotach.core.geo.calculus import Curvature
from isotach.core.geo.earth import EQUATORIAL_BELT, coriolis
from isotach.core.memo import lazy
from isotach.core.units import HPA_PER_3H, KNOT

STANDARD_DENSITY = 1.25
AIR_SEA_RANGE = (-4.0, 2.0)
LEAST_Q = 0.7
"""In a sharp ridge q runs to zero and the wind to infinity. Held here, a ridge adds at most 43%."""
MOST_TENDENCY_SHARE = 0.75
LOW_LATITUDES = 20.0
CALIBRATED_UP_TO = 25.0
_LONGEST_DELTA3 = 400e3

_TABLE_1 = {
    -4.0: (0.77, 0.16, 0.25, -0.56),
    -2.0: (0.71, 0.18, 0.26, -0.48),
    0.0: (0.64, 0.20, 0.26, -0.38),
    2.0: (0.58, 0.21, 0.25, -0.29),
}


@dataclass(frozen=True)
class Friction:
    """A column of table 1."""

    a1: Array
    a2: Array
    a3: Array
    a4: Array

    @property
    def factor(self) -> Array:
        """c = sqrt(a1^2 + a2^2), of eq. 1: the wind under straight, steady isobars over the geostrophic."""
        return np.asarray(np.hypot(self.a1, self.a2))

    @property
    def inflow(self) -> Array:
        """alpha = arctan(a2 / a1): the angle across the isobars, in radians."""
        return np.asarray(np.arctan2(self.a2, self.a1))

    @property
    def secant(self) -> Array:
        """1 / cos(alpha)."""
        return np.asarray(self.factor / self.a1)

    def k(self, f: Values) -> Array:
        """k = a2 - i a1, conjugate in the south. It turns G / |f| into the wind under straight, steady isobars."""
        return np.asarray(self.a2 - 1j * np.sign(f) * self.a1)


def friction(air_sea: Values) -> Friction:
    """Table 1 at air minus sea temperature in K: linear between its columns, and held beyond its ends."""
    rows = zip(*_TABLE_1.values(), strict=True)
    return Friction(*(np.asarray(np.interp(air_sea, list(_TABLE_1), row)) for row in rows))


def latitude_flags(lat: Values) -> Array:
    belt = np.abs(lat) < EQUATORIAL_BELT
    return np.asarray(
        flag_where(belt, Flag.EQUATORIAL) | flag_where(~belt & (np.abs(lat) < LOW_LATITUDES), Flag.LOW_LATITUDE)
    )


def range_flags(air_sea: Values, speed: Values) -> Array:
    outside = (np.asarray(air_sea) < AIR_SEA_RANGE[0]) | (np.asarray(air_sea) > AIR_SEA_RANGE[1])
    strong = np.asarray(speed) > CALIBRATED_UP_TO
    return np.asarray(flag_where(outside, Flag.AIR_SEA_OUT_OF_RANGE) | flag_where(strong, Flag.ABOVE_CALIBRATION))


def balanced_coriolis(lat: Values) -> Array:
    """f, and NaN in the belt where a balance with it has no meaning."""
    return np.where(np.abs(lat) < EQUATORIAL_BELT, np.nan, coriolis(lat))


def full_wind(force: Array, rate: Array | complex, change: Curvature, f: Values, table: Friction) -> Array:
    """Eq. 18: v = k G / f - k^2 (dG/dt) / f^2, with the derivative following the wind.

    `force` is G, `rate` its local rate of change in m/s3, and `change` its derivative in space in 1/s2. It holds
    where the second term is the smaller, and is singular in a sharp ridge: there is no guard here.
    """
    lag = (table.a4 - 1j * np.sign(f) * table.a3) / np.square(f)
    driving = table.k(f) * force / np.abs(f) - lag * rate
    direct, mirrored = 1 + lag * change.mean, lag * change.strain
    determinant = np.abs(direct) ** 2 - np.abs(mirrored) ** 2
    return np.asarray((np.conj(direct) * driving - mirrored * np.conj(driving)) * (1 / determinant))


def overlay_speed(straight: Values, tendency: Values, q: Values) -> tuple[Array, Array, Array, Array]:
    """Eq. 29, v = (v_s + v_i) / q, under its guards: the speed, the v_i and q that went into it, and the flags."""
    most = MOST_TENDENCY_SHARE * np.asarray(straight)
    held_tendency, held_q = np.clip(tendency, -most, most), np.maximum(q, LEAST_Q)
    flags = flag_where(np.abs(tendency) > most, Flag.TENDENCY_LIMITED)
    flags = flags | flag_where(np.asarray(q) < LEAST_Q, Flag.CURVATURE_LIMITED)
    return (straight + held_tendency) / held_q, held_tendency, held_q, flags


@dataclass(frozen=True)
class Reading:
    """One use of the overlay. Speeds are in m/s, and NaN at the equator."""

    geostrophic: float
    straight: float
    tendency: float
    q: float
    speed: float
    inflow: float  # degrees
    flags: Flag

    @property
    def steps(self) -> dict[str, float]:
        """What each effect adds, from the geostrophic wind to the result."""
        return {
            "friction": self.straight - self.geostrophic,
            "tendency": self.tendency,
            "curvature": self.speed - self.straight - self.tendency,
        }


@dataclass(frozen=True)
class Diagram:
    """The overlay for one latitude, isobar interval (Pa), air minus sea temperature (K) and density (kg/m3).

    Lengths are metres. `spacing` is delta 1. `reach` is delta 2: positive for cyclonic curvature, negative for
    anticyclonic, and infinite for straight isobars.
    """

    lat: float
    interval: float
    air_sea: float = 0.0
    density: float = STANDARD_DENSITY

    @lazy
    def _f(self) -> float:
        return abs(float(balanced_coriolis(self.lat)))

    @lazy
    def _table(self) -> Friction:
        return friction(self.air_sea)

    def geostrophic(self, spacing: Values) -> Array:
        """dp / (rho |f| delta 1), in m/s."""
        return np.asarray(self.interval / (self.density * self._f * np.asarray(spacing)))

    def spacing_for(self, straight: Values) -> Array:
        """Eq. 30 turned round: the delta 1 at which v_s has this value. It scales the sheet's vertical axis."""
        return np.asarray(self._table.factor * self.geostrophic(straight))

    def q(self, reach: Values) -> Array:
        """Eq. 31: q = 1 - 2 a4 dp / (rho f^2 delta 2^2), which is above 1 round a low and below it round a high."""
        bend = 2 * self.interval / (np.asarray(reach) * np.abs(reach))
        return np.asarray(1 - self._table.a4 * bend / (self.density * self._f**2))

    def isotach(self, speed: Values, reach: Array) -> Array:
        """The delta 1 that gives `speed` at each delta 2; NaN where q is below its guard."""
        q = self.q(reach)
        return self.spacing_for(speed * np.where(q < LEAST_Q, np.nan, q))

    @property
    def _tendency_length(self) -> float:
        """Eq. 33: v_i is this, times the difference of the tendencies, over delta 3."""
        return float(2 * self._table.a3 * self._table.secant / (self.density * self._f**2))

    @lazy
    def delta3(self) -> float:
        """Chosen as Bijvoet did, for 4 knots per hPa in 3 hours.

        In low latitudes that would outgrow a weather system.
        """
        return float(np.minimum(self._tendency_length * HPA_PER_3H / (4 * KNOT), _LONGEST_DELTA3))

    @lazy
    def tendency_point(self) -> complex:
        """Point 1 as x + i y from the site. Point 2 lies opposite."""
        return complex(float(self._table.a4 / self._table.a3), 1) * self.delta3 / 4

    def read(self, spacing: float, reach: float = np.inf, tendency_difference: float = 0.0) -> Reading:
        """`tendency_difference` is the tendency at point 1 less that at point 2, in Pa/s."""
        geostrophic = float(self.geostrophic(spacing))
        straight = geostrophic * float(self._table.factor)
        tendency = self._tendency_length * tendency_difference / self.delta3
        speed, held_tendency, q, flags = overlay_speed(straight, tendency, self.q(reach))
        flags = flags | latitude_flags(self.lat) | range_flags(self.air_sea, speed)
        inflow = float(np.degrees(self._table.inflow))
        return Reading(geostrophic, straight, float(held_tendency), float(q), float(speed), inflow, Flag(int(flags)))
