"""The physics of the method `best`: a well-mixed boundary layer, and the step from its wind to that at 10 m.

The layer obeys G = (i f + r + D) v. The drag r grows with the wind. D is the rate at which the wind turns and
strengthens along its path, taken to be that of G itself: its imaginary part is the centrifugal force, its real part
the lag behind a changing gradient. Unlike a series in 1 / f, this holds in a hurricane and on the equator. The
balance is eq. 10.39 of Stull's Practical Meteorology, with D after Bijvoet's (1957) eq. 5; the rest is fitted, to
winds of up to 28 m/s.

Each point gets two winds: that which would blow if all were open sea, and if all were land. Everything here is for
the Northern Hemisphere: vectors from the Southern are mirrored first.
"""

from dataclasses import dataclass

import numpy as np

from isotach.core.arrays import Array, complex_from, unit_vector
from isotach.core.data.drag_law import NEUTRAL_A, NEUTRAL_B, drag_law
from isotach.core.data.log_profile import VON_KARMAN
from isotach.core.geo.earth import coriolis
from isotach.core.synoptic.conditions import Conditions
from isotach.core.synoptic.constants import Constants

_SLACK_FORCE = 3e-4  # m/s2. Where G is weaker than this its direction, and so D, means little
_VORTEX_FORCE = 8e-3  # m/s2: only a gradient as strong as this is taken for a vortex's
_CALM_DRAG, _USUAL_DRAG = 5e-6, 3e-5  # per second
_DRAG_UNIT = 1e-5  # per metre
_MOST_IN_A_RIDGE, _MOST_LAG, _LEAST_RESPONSE = 0.4, 0.6, 0.55  # of |i f + r|
_ITERATIONS = 3
_BAND = 24_000  # nodes
_TINY = 1e-9
_TROPICS = 14.0  # degrees of latitude
_WESTERLIES = (20.0, 40.0)  # the latitudes between which they set in
_FITTED_LATITUDES, _MIDDLE_LATITUDE, _LATITUDE_STEP = (25.0, 70.0), 45.0, 20.0
_LIGHT_FLOW, _USUAL_SPEED, _STRONG = 5.0, 10.0, 15.0  # m/s
_SMOOTH_FLOW, _ROUGHEST_AT = 2.0, 45.0  # m/s: below the first the sea gets no smoother, and above the second no rougher
_AIR_SEA_SCALE = 3.0  # K
_ADVECTION = 2e-4  # K/s
_GUST_DAMPING = 1.5
_STABLE_ANGLE = np.float32(0.1)  # radians. It gives the 8 degrees of Bijvoet's table 1 between -4 and +2 K
_STABLE_A, _STABLE_B = 2.0, 4.0  # how far A in the drag law falls under an inversion, and how far B rises
_AIR_MASS = 0.5  # the share of its stability over the sea that the air is taken to keep over land
_STRAIN = 5e-9  # per second squared
_PER_100_KM = 1e5
_COARSEST = 2.5  # hundreds of km
_HEIGHT = 10.0  # m


@dataclass(frozen=True)
class Slab:
    sea: Array  # at 10 m, in m/s
    land: Array
    unsteadiness: Array  # |D| as a share of |i f + r|, up to 1


@dataclass(frozen=True)
class _Layer:
    wind: Array
    unsteady: Array  # D as a share of `size`
    size: Array  # |i f + r|


def tropical(lat: Array) -> Array:
    """From 1 on the equator to nothing beyond 30 degrees."""
    return np.asarray(np.exp(-np.minimum((lat / _TROPICS) ** 2, 30)))


def coarseness(spacing: Array | float) -> Array:
    """The grid's spacing in hundreds of km, up to the coarsest that was fitted to."""
    return np.asarray(np.minimum(spacing / _PER_100_KM, _COARSEST))


def solve_slab(given: Conditions, fit: Constants) -> Slab:
    """A large grid is taken in bands that fit the processor's cache."""
    if given.force.size <= _BAND:
        return _solve(given, fit)
    rows = len(given.force) * _BAND // given.force.size + 1
    parts = [vars(_solve(given.rows(slice(top, top + rows)), fit)) for top in range(0, len(given.force), rows)]
    return Slab(**{name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def _solve(given: Conditions, fit: Constants) -> Slab:
    f = coriolis(given.lat).astype(given.lat.dtype)
    force = _trusted_force(given, fit)
    layer = _solve_layer(force, f, given, fit)
    broad_wind = given.broad_force * (1 / (1j * f + _USUAL_DRAG))
    flow = broad_wind * (1 / np.sqrt(np.abs(broad_wind) ** 2 + _LIGHT_FLOW**2))
    stable = np.tanh(_air_sea(given, fit, broad_wind, flow) / _AIR_SEA_SCALE)
    return Slab(
        _over_sea(layer, stable, flow, given, fit),
        _over_land(force, f, layer, stable, given, fit),
        np.minimum(np.abs(layer.unsteady), 1),
    )


def _trusted_force(given: Conditions, fit: Constants) -> Array:
    """Near the equator, under mountains and on a coarse grid, the small scales of pressure are partly noise."""
    trusted = 1 - np.maximum(tropical(given.lat), fit.high_ground * given.mountains)
    trusted = trusted * (1 - fit.aliasing * np.tanh(coarseness(given.spacing)))
    return np.asarray(given.broad_force + trusted * (given.force - given.broad_force))


def _solve_layer(force: Array, f: Array, given: Conditions, fit: Constants) -> _Layer:
    """G = (i f + r + D) v, by substitution. r = Cd |v| / h, for a drag coefficient Cd and a depth h."""
    rate = fit.local_change * _force_rate(given, fit)
    per_force = np.conj(force) * (1 / (np.abs(force) ** 2 + _SLACK_FORCE**2))
    growth = _DRAG_UNIT * fit.drag_per_speed
    tight = fit.tight_turning * np.maximum(given.tightness, 0) * np.tanh((np.abs(force) / _VORTEX_FORCE) ** 2)

    wind = force * (1 / (1j * f + _CALM_DRAG + np.sqrt(growth * np.abs(force))))
    for remaining in reversed(range(_ITERATIONS)):
        speed = np.abs(wind)
        drag = _CALM_DRAG + growth * speed
        size = np.sqrt(f * f + drag * drag)
        unsteady = _unsteadiness((rate + _change(given, wind)) * per_force * (1 / size), fit)
        unsteady.imag += tight * speed / size
        wind = _balance(force, complex_from(drag + size * unsteady.real, f + size * unsteady.imag), size)
        if remaining:  # the geometric mean: plain substitution would swing about a cyclostrophic balance
            wind = wind * np.sqrt(speed / (np.abs(wind) + _TINY))
    return _Layer(wind, unsteady, size)


def _change(given: Conditions, velocity: Array) -> Array:
    """How fast the broad force changes for a point that moves at `velocity`, in m/s3."""
    return np.asarray(given.broad_mean * velocity + given.broad_strain * np.conj(velocity))


def _force_rate(given: Conditions, fit: Constants) -> Array:
    """The local change of the broad force, in m/s3. Without a tendency, systems drift east in the westerlies."""
    motion = fit.drift * np.clip((given.lat - _WESTERLIES[0]) / (_WESTERLIES[1] - _WESTERLIES[0]), 0, 1)
    return np.where(np.isnan(given.broad_rate), -_change(given, motion), given.broad_rate)


def _unsteadiness(following: Array, fit: Constants) -> Array:
    """The share of (dG/dt) / G that the wind feels, held where a ridge or a sudden change would upset the balance."""
    turning = fit.turning * following.imag
    turning = np.where(turning < 0, _MOST_IN_A_RIDGE * np.tanh(turning / _MOST_IN_A_RIDGE), turning)
    return complex_from(_MOST_LAG * np.tanh(fit.lag / _MOST_LAG * following.real), turning)


def _balance(force: Array, response: Array, size: Array) -> Array:
    """force / response, with the response kept from zero: near the equator a slackening could cancel the drag."""
    length = np.abs(response)
    return np.asarray(force * np.conj(response) * (1 / (length * np.maximum(length, _LEAST_RESPONSE * size))))


def _air_sea(given: Conditions, fit: Constants, broad_wind: Array, flow: Array) -> Array:
    """Air minus sea temperature in K: measured, or guessed from where the air comes from."""
    advection = -(broad_wind * np.conj(np.nan_to_num(given.temperature_gradient))).real
    warmer = fit.warm_advection * np.tanh(advection / _ADVECTION) - fit.warm_patch * given.temperature_excess
    guess = fit.usual_air_sea + np.where(np.isnan(warmer), fit.from_the_south * flow.imag, warmer)
    return np.where(np.isnan(given.air_sea), guess, given.air_sea)


def _over_sea(layer: _Layer, stable: Array, flow: Array, given: Conditions, fit: Constants) -> Array:
    """The layer's wind brought down to 10 m. `stable` runs from -1 in convection to 1 under an inversion."""
    speed = np.abs(layer.wind)
    heading = layer.wind * (1 / (speed + _TINY))
    warming = _PER_100_KM * np.nan_to_num(given.temperature_gradient) * np.conj(heading)
    cold_behind, cold_to_left = np.tanh(warming.real), np.tanh(-warming.imag)

    poleward = (np.clip(given.lat, *_FITTED_LATITUDES) - _MIDDLE_LATITUDE) / _LATITUDE_STEP
    gain = fit.thermal_wind * cold_to_left + fit.coarse_grid * coarseness(given.spacing) * np.tanh(speed / _STRONG)
    gain = gain - fit.stability * stable - fit.poleward * poleward
    roughness = (np.minimum(speed, _ROUGHEST_AT) + _SMOOTH_FLOW) / (_USUAL_SPEED + _SMOOTH_FLOW)
    mean = speed * fit.surface_share * np.exp(gain) * roughness**-fit.roughening
    unseen = np.sqrt(coarseness(given.spacing)) * (
        fit.unseen + fit.stirring * np.tanh(np.abs(given.broad_strain) / _STRAIN)
    )
    surface = _with_gusts(mean, np.sqrt((fit.gust * np.exp(-_GUST_DAMPING * stable)) ** 2 + unseen**2))

    angle = fit.angle + np.where(np.isnan(given.air_sea), np.float32(fit.stable_angle), _STABLE_ANGLE) * stable
    angle = angle + fit.poleward_angle * poleward + fit.light_angle * (1 - np.tanh(speed / _USUAL_SPEED))
    angle = angle - fit.westerly_angle * flow.real + fit.cold_angle * cold_behind
    angle = (angle - fit.lag_angle * layer.unsteady.real) * (1 - tropical(given.lat))
    return np.asarray(surface * heading * unit_vector(angle))


def _over_land(force: Array, f: Array, layer: _Layer, air_mass: Array, given: Conditions, fit: Constants) -> Array:
    """The drag law, under the wind that the layer would have without drag. A strong wind mixes the air to neutral."""
    tropics = tropical(given.lat)
    response = complex_from(_CALM_DRAG + _USUAL_DRAG * tropics, f + layer.size * layer.unsteady.imag * (1 - tropics))
    free = _balance(force, response, layer.size)
    speed = np.abs(free)
    light = 1 / (1 + (speed / _STRONG) ** 2)
    stable, sun = np.isfinite(given.air_sea) * air_mass * light * _AIR_MASS, given.daylight * light
    roughness = fit.roughness * np.exp(fit.rugged * given.mountains)
    a, b = NEUTRAL_A - _STABLE_A * stable + fit.day * sun, NEUTRAL_B + _STABLE_B * stable
    friction, angle = drag_law(speed, layer.size, roughness, a, b)
    breezes = fit.breezes * np.exp(-(np.minimum(speed / _USUAL_SPEED, 5) ** 2))
    surface = _with_gusts(friction / VON_KARMAN * np.log(_HEIGHT / roughness), breezes)
    angle = angle + fit.land_angle * light - fit.day_angle * sun
    return np.asarray(free * (surface / (speed + _TINY)) * unit_vector(angle * (1 - tropics)))


def _with_gusts(mean: Array, gust: Array) -> Array:
    """The mean speed, in m/s, of a flow with eddies of this size. A chart with no gradient stays calm."""
    return np.asarray(np.sqrt(mean**2 + (gust * np.tanh(mean)) ** 2))
