"""A surface that keeps to the isobars: stiff where they are slack, supple and finely knotted where they are tight."""

import math
from dataclasses import replace

import numpy as np
import scipy
import shapely

from isotach.core.analysis.frames import Plane, box_round
from isotach.core.analysis.surface import Data, Surface, halve
from isotach.core.arrays import Array

SMOOTHNESS = 4.0
_KNOTS_ACROSS, _KNOTS_IN_ALL, _CLOSEST_KNOTS = 64, 6000, 45e3
_FINEST_KNOTS, _MOST_REFINED = 18e3, 7000
_BENDING = 0.25  # more than for reports alone, or a steep slope would run on into the slack beside it
_MOST_TURNS, _MOST_HALVED = 6, 200_000
_REFINED_WITHIN = 5  # knots of a miss
_OF_INTERVAL, _MISPLACED = 0.04, 3e3  # how far an isobar may be out: a share of the interval, and metres to one side
_WORTH_REFINING = 1.5  # times that
_ROUGH = 0.02  # (hPa per (100 km) cubed) squared, beyond which the surface is made more supple
_MOST_SUPPLE = 3e-5
_STEEPEST, _TOUCHING, _LONGEST_PIECE = 40 / 100e3, 15e3, 150e3  # hPa per metre, and metres
_HELD_FROM = 0.75  # of the allowance
_OPEN_SIDE, _EASED_OVER = 1000e3, 300e3  # m


def level_under(places: Array, value: float, has_isobars: bool) -> Surface:
    """Flat, over all the places."""
    west, east, south, north = box_round(places)
    width, height = east - west, north - south
    widest = max(width, height) / _KNOTS_ACROSS
    step = min(widest, math.sqrt(width * height / _KNOTS_IN_ALL)) if has_isobars else widest
    step = max(step, min(_CLOSEST_KNOTS, width / 8))
    return Surface.level(complex(west, south), complex(width, height), step, value)


def follow_isobars(surface: Surface, data: Data, drawn: int, interval: float, plane: Plane) -> Surface:
    """The first `drawn` of the data are on isobars or at marked centres, and any others are reports."""
    places, values, supple = data.places[:drawn], data.values[:drawn], np.zeros(surface.weights.shape)
    clash = _clashes(places, values, np.isin(places, data.level_at), plane)

    def fitted(surface: Surface, errors: Array, free: Array | None = None) -> Surface:
        stiffness = SMOOTHNESS * np.exp(supple) * plane.scale(surface.knots) ** 4
        return surface.fitted(replace(data, errors=np.append(errors, data.errors[drawn:])), stiffness, free, _BENDING)

    surface, free = fitted(surface, data.errors[:drawn] + clash), None
    for turn in range(_MOST_TURNS):
        slack = np.hypot(_OF_INTERVAL * interval, _MISPLACED * plane.scale(places) * surface.slope(places)) + clash
        misses = np.abs(surface(places) - values) / slack
        supple = np.minimum(supple, _suppleness(surface, plane))
        if turn:
            if misses.max() < _WORTH_REFINING:
                break
            if _can_be_finer(surface):
                surface, supple = surface.halved(), halve(supple)
            worst = scipy.ndimage.maximum_filter(_worst_at_knots(surface, places, misses), 2 * _REFINED_WITHIN + 1)
            free = worst > max(_WORTH_REFINING, np.sort(worst, axis=None)[-min(_MOST_REFINED, worst.size)])
            if not free.any():
                break
            eased = -2 * np.log(np.maximum(worst / _WORTH_REFINING, 1))
            supple = np.maximum(supple + scipy.ndimage.gaussian_filter(eased, 2), math.log(_MOST_SUPPLE))
        if _can_be_finer(surface):  # to chase what these knots cannot show would set all round it ringing
            beside = _worst_at_knots(surface, places, misses)[_knots_at(surface, places)]
            slack *= np.maximum(beside / _WORTH_REFINING, 1)
        surface = fitted(surface, slack, free)
    return surface


def _can_be_finer(surface: Surface) -> bool:
    return surface.step > 2 * _FINEST_KNOTS and surface.weights.size < _MOST_HALVED


def _knots_at(surface: Surface, places: Array) -> tuple[Array, ...]:
    return tuple(np.rint(index).astype(int) for index in surface.indices(places))


def _clashes(places: Array, values: Array, is_mark: Array, plane: Plane) -> Array:
    """In hPa: the doubt about points where an isobar runs onto or across one of another value, as a bad trace does."""
    points = places[:, None].view(float)
    ways = np.abs(np.diff(places)) / plane.scale(places[1:])
    starts = np.flatnonzero((np.diff(values) == 0) & ~is_mark[1:] & (ways < _LONGEST_PIECE))
    pieces = np.asarray(shapely.linestrings(np.stack([points[starts], points[starts + 1]], axis=1)))
    own, other = shapely.STRtree(pieces).query(pieces, "dwithin", _TOUCHING)
    apart = np.abs(values[starts[own]] - values[starts[other]])
    own, other, apart = own[apart > 0], other[apart > 0], apart[apart > 0]
    clashing = apart > _STEEPEST * shapely.distance(pieces[own], pieces[other])
    doubts = np.zeros(len(places))
    np.maximum.at(doubts, starts[own[clashing]], apart[clashing])
    return np.where(is_mark, 0, scipy.ndimage.maximum_filter1d(doubts, 5))


def _suppleness(surface: Surface, plane: Plane) -> Array:
    """The logarithm of the share of its stiffness that the surface keeps."""
    rough = scipy.ndimage.gaussian_filter(surface.roughness() * plane.scale(surface.knots) ** 6, 1)
    return np.asarray(np.log(np.maximum(1 / (1 + rough / _ROUGH), _MOST_SUPPLE)))


def _worst_at_knots(surface: Surface, places: Array, misses: Array) -> Array:
    worst = np.zeros(surface.weights.shape)
    np.maximum.at(worst, _knots_at(surface, places), misses)
    return worst


def overshoot(data: Data, interval: float, places: Array, values: Array) -> Array:
    """What to take off `values` so that they stay within an interval of the isobars round them.

    Further off, another isobar would have been drawn. More is allowed round a marked centre, where isobars are often
    skipped, and anything beyond the outline of the data.
    """
    try:
        mesh = scipy.spatial.Delaunay(data.places[:, None].view(float))
    except scipy.spatial.QhullError:  # all in one line
        return np.zeros(values.shape)
    allowed = np.full(len(data.values), interval)
    marked = mesh.simplices[np.isin(data.places, data.level_at)[mesh.simplices].any(axis=1)]
    np.maximum.at(allowed, marked, np.ptp(data.values[marked], axis=1)[:, None] / 2)
    between = scipy.interpolate.LinearNDInterpolator(mesh, np.column_stack([data.values, allowed]))
    straight, allowance = between(places.real, places.imag).T
    beyond = np.maximum(np.abs(values - straight) - _HELD_FROM * allowance, 0)
    room = (1 - _HELD_FROM) * allowance
    too_far = np.nan_to_num(np.sign(values - straight) * (beyond - room * np.tanh(beyond / room)))
    too_far[too_far != 0] *= _clear_of_open_sides(data.places[mesh.convex_hull], places[too_far != 0])
    return np.asarray(too_far)


def _clear_of_open_sides(sides: Array, places: Array) -> Array:
    """From 0 on a long side of the outline, along which no isobar runs, to 1 further in: a step would make a wind."""
    start, end = sides[np.abs(sides[:, 1] - sides[:, 0]) > _OPEN_SIDE].T[:, :, None]
    along = np.clip(((places - start) / (end - start)).real, 0, 1)
    return np.asarray(np.abs(places - start - along * (end - start)).min(axis=0, initial=_EASED_OVER) / _EASED_OVER)
