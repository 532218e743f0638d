"""Holland's (1980) vortex, and the 10 m wind in the core of a tight low or a tropical cyclone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from isotach.core.arrays import Array, Values
from isotach.core.geo.earth import MEAN_RADIUS, METRES_PER_DEGREE, coriolis

CORE_DENSITY = 1.15  # kg/m3
SURFACE_SHARE = 0.8  # the 10-minute mean at 10 m over the gradient wind
_OUTER_SHARE, _EYEWALL = 0.7, (1.0, 2.0)  # it falls to this between these multiples of the radius
MOTION_SHARE = 0.8  # how much of a storm's motion shows in its wind
_INFLOW = np.radians(20)
_SKIRT_PEAKS, _SKIRT_POWERS = (30.0, 60.0), (0.4, 0.5)  # m/s, and the power of the distance: weak storms are broad
_FASTEST_STEERING = 15.0  # m/s
_LEAST_CORIOLIS = 3e-5  # per second: nearer the equator, a gradient says little of the steering flow
_EYE = 1.0  # m
_LARGEST_EXPONENT = 50.0


def towards(lat: Values, lon: Values, to_lat: float, to_lon: float) -> Array:
    """The way from each point to one place, east + i north in metres, on a sphere."""
    phi, to_phi, apart = np.radians(lat), np.radians(to_lat), np.radians(to_lon - np.asarray(lon, float))
    way = np.cos(to_phi) * np.sin(apart) + 1j * (
        np.cos(phi) * np.sin(to_phi) - np.sin(phi) * np.cos(to_phi) * np.cos(apart)
    )
    angle = np.arctan2(np.abs(way), np.sin(phi) * np.sin(to_phi) + np.cos(phi) * np.cos(to_phi) * np.cos(apart))
    return np.asarray(MEAN_RADIUS * angle * np.exp(1j * np.angle(way)))


def within(lat: Array, lon: Array, centre: tuple[float, float], reach: float) -> tuple[Array, Array]:
    """The flat indices of the points within `reach` metres of the centre, and the way to it from each."""
    band = np.flatnonzero(np.abs(lat - centre[0]) < reach / METRES_PER_DEGREE)
    way = towards(lat.flat[band], lon.flat[band], *centre)
    near = np.abs(way) < reach
    return band[near], way[near]


def holland(distance: Values, radius: float, shape: float) -> Array:
    """exp(-(R / r)^B): the share of a low's depth that the pressure has regained at distance r."""
    return np.asarray(np.exp(-np.minimum((radius / np.maximum(distance, _EYE)) ** shape, _LARGEST_EXPONENT)))


def gradient_speed(force: Values, distance: Values, f: Values) -> Array:
    """V in m/s from V^2 / r + |f| V = G, for G in m/s2 and r in metres round a low (Stull's eq. 10.34a)."""
    half = np.abs(f) * distance / 2
    return np.asarray(np.sqrt(half**2 + force * distance) - half)


def steering(force: complex, lat: float) -> complex:
    """The geostrophic wind of the force around a vortex, in m/s, which is about how the vortex moves."""
    f = float(coriolis(lat))
    wind = force * -1j * f / (f**2 + _LEAST_CORIOLIS**2)
    return complex(wind / np.hypot(1, abs(wind) / _FASTEST_STEERING))


@dataclass(frozen=True)
class Vortex:
    """p = `pressure` + `depth` exp(-(`radius` / r)^`shape`), in Pa and metres.

    The wind is greatest near `radius`. The shape, Holland's B, is from 1 to 2.5 in most storms.
    """

    lat: float
    lon: float
    pressure: float
    depth: float
    radius: float
    shape: float
    density: float = CORE_DENSITY

    def pressure_at(self, distance: Values) -> Array:
        return np.asarray(self.pressure + self.depth * holland(distance, self.radius, self.shape))

    def smoothed_at(self, distance: Array, sigma: float) -> Array:
        """The pressure under a Gaussian of `sigma` metres, whose weight on a circle is a Bessel function."""
        wanted = np.linspace(0, distance.max(initial=_EYE), 100)[:, None]
        circles = np.linspace(np.maximum(wanted[:, 0] - 4 * sigma, 0), wanted[:, 0] + 4 * sigma, 60, axis=1)
        weights = (
            circles * np.exp(-0.5 * ((circles - wanted) / sigma) ** 2) * scipy.special.i0e(circles * wanted / sigma**2)
        )
        return np.asarray(np.interp(distance, wanted[:, 0], np.average(self.pressure_at(circles), 1, weights)))

    def force_at(self, distance: Values) -> Array:
        """Inward, in m/s2."""
        distance = np.maximum(distance, _EYE)
        slope = self.shape * (self.radius / distance) ** self.shape / distance
        return np.asarray(self.depth * holland(distance, self.radius, self.shape) * slope / self.density)

    @property
    def peak(self) -> float:
        """The gradient wind at `radius`, in m/s."""
        return float(gradient_speed(self.force_at(self.radius), self.radius, coriolis(self.lat)))

    @property
    def rossby(self) -> float:
        """The centrifugal over the Coriolis force at `radius`."""
        return self.peak / (self.radius * max(abs(float(coriolis(self.lat))), 1e-9))


@dataclass(frozen=True, eq=False)
class Core:
    """A vortex that counts by `strength` out to `inner` metres, and fades to nothing at `outer`.

    `surroundings(lat, lon)` is the pressure-gradient force that is not the vortex's own, and `motion` is in m/s.
    """

    vortex: Vortex
    strength: float
    inner: float
    outer: float
    motion: complex
    surroundings: Callable[[Array, Array], Array | complex]
    gain: float = 1.0  # to meet a wind that the forecaster gave
    has_skirt: bool = False  # where no chart tells how the wind falls off outside the eyewall

    @property
    def centre(self) -> tuple[float, float]:
        return self.vortex.lat, self.vortex.lon

    def reach(self, lat: Array, lon: Array) -> tuple[Array, Array, Array]:
        """The flat indices of the points where it counts, the way to its centre, and how much it counts."""
        near, way = within(lat, lon, self.centre, self.outer)
        out = np.clip((np.abs(way) - self.inner) / (self.outer - self.inner), 0, 1)
        return near, way, self.strength * np.cos(np.pi / 2 * out) ** 2

    def wind(self, lat: Array, lon: Array, way: Array) -> Array:
        """At 10 m over the sea: 0.8 to 0.7 of the gradient wind about the moving centre, 20 degrees inward."""
        f, distance = float(coriolis(self.vortex.lat)), np.abs(way)
        force = self.vortex.force_at(distance) * np.exp(1j * np.angle(way))
        force = force + self.surroundings(lat, lon) - 1j * f * self.motion
        heading = np.angle(force) - np.copysign(np.pi / 2 - _INFLOW, f)
        relative = gradient_speed(np.abs(force), distance, f) * np.exp(1j * heading)
        share = np.interp(distance / self.vortex.radius, _EYEWALL, (SURFACE_SHARE, _OUTER_SHARE))
        if self.has_skirt:
            round_it = np.exp(1j * (np.angle(way) - np.copysign(np.pi / 2 - _INFLOW, f)))
            relative = relative + self._short_of_skirt(distance, share, f) * round_it
        return np.asarray(self.gain * share * (relative + MOTION_SHARE * self.motion))

    def _short_of_skirt(self, distance: Array, share: Array, f: float) -> Array:
        """In m/s of gradient wind. A Holland profile that is steep enough for the peak dies away too soon outside it.

        So the 10 m wind falls no faster than in a modified Rankine vortex, V (R / r)^a.
        """
        vortex, power = self.vortex, np.interp(self.vortex.peak, _SKIRT_PEAKS, _SKIRT_POWERS)
        least = SURFACE_SHARE / share * vortex.peak * (vortex.radius / np.maximum(distance, vortex.radius)) ** power
        short = least - gradient_speed(vortex.force_at(distance), distance, f)
        return np.where(distance > vortex.radius, np.maximum(short, 0), 0)
