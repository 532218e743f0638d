"""Derivatives on the ground, on any grid, with its map factors. Vectors are east + i north."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import DTypeLike

from isotach.core.arrays import Array, complex_from
from isotach.core.geo.grid import Grid
from isotach.core.memo import Memo

_POLE = 1e-6  # a row whose cells are this much narrower than they are tall is a single point
_Weights = list[Array]
_metrics: Memo[list[_Weights]] = Memo(2)


def _along(axis: int, start: int | None, stop: int | None) -> tuple[slice, ...]:
    return (slice(None),) * axis + (slice(start, stop),)


def _even_step(grid: Grid, axis: int) -> float | None:
    nodes, step = (grid.x, grid.step[0]) if axis else (grid.y, grid.step[1])
    return step if np.abs(np.diff(nodes) - step).max() < 1e-6 * step else None


def _first(values: Array, grid: Grid, axis: int) -> Array:
    """Centred differences per unit of the axis; one-sided at the rim and beside a gap."""
    if values.shape[axis] == 1:
        return np.zeros(values.shape)
    step = _even_step(grid, axis)
    order: Literal[1, 2] = 2 if values.shape[axis] > 2 else 1
    if axis == 1 and grid.periodic:
        result = (np.roll(values, -1, 1) - np.roll(values, 1, 1)) * (0.5 / grid.step[0])
    elif step is None or order == 1:
        result = np.gradient(values, grid.x if axis else grid.y, axis=axis, edge_order=order)
    else:  # as np.gradient, in half the time
        result = np.empty(values.shape)
        np.subtract(values[_along(axis, 2, None)], values[_along(axis, None, -2)], out=result[_along(axis, 1, -1)])
        ends, rim = np.moveaxis(values, axis, 0), np.moveaxis(result, axis, 0)
        rim[0], rim[-1] = 4 * ends[1] - 3 * ends[0] - ends[2], 3 * ends[-1] - 4 * ends[-2] + ends[-3]
        result *= 0.5 / step
    lost = np.isnan(result)
    if lost.any():
        before, after, _ = _slopes(values, grid, axis)
        result = np.where(np.isnan(values), np.nan, np.where(lost, np.where(np.isnan(before), after, before), result))
    return np.asarray(result)


def _slopes(values: Array, grid: Grid, axis: int) -> tuple[Array, Array, Array]:
    """The slope before and after each node, and the distance between their midpoints."""
    steps = np.pad(np.diff(grid.x if axis else grid.y), 1, mode="edge").reshape((1, -1) if axis else (-1, 1))
    head, tail = _along(axis, None, -1), _along(axis, 1, None)
    slopes = np.empty(np.add(values.shape, (1 - axis, axis)))
    np.subtract(values[tail], values[head], out=slopes[_along(axis, 1, -1)])
    seam = values[:, :1] - values[:, -1:] if axis and grid.periodic else np.nan
    slopes[_along(axis, None, 1)] = slopes[_along(axis, -1, None)] = seam
    slopes *= 1 / steps
    return slopes[head], slopes[tail], (steps[head] + steps[tail]) / 2


def _second(values: Array, grid: Grid, axis: int) -> Array:
    """The three-point second difference. A node at the rim or beside a gap takes its neighbour's."""
    step = _even_step(grid, axis)
    if step and values.shape[axis] > 2 and not (axis and grid.periodic) and not np.isnan(values).any():
        result, rises = np.empty(values.shape), np.diff(np.asarray(values, float), axis=axis)
        np.subtract(rises[_along(axis, 1, None)], rises[_along(axis, None, -1)], out=result[_along(axis, 1, -1)])
        rim = np.moveaxis(result, axis, 0)
        rim[0], rim[-1] = rim[1], rim[-2]
        result *= step**-2
        return result
    before, after, apart = _slopes(values, grid, axis)
    result = (after - before) * (1 / apart)
    lines = np.moveaxis(result, axis, 0)
    node, line = np.divmod(np.flatnonzero(np.isnan(lines)), lines.shape[1])
    forward, backward = lines[(node + 1) % len(lines), line], lines[node - 1, line]
    lines[node, line] = np.nan_to_num(np.where(np.isnan(forward), backward, forward))
    return np.asarray(result)


def _mend_poles(values: Array, grid: Grid, rank: int = 0) -> Array:
    """A pole has no east. It takes the mean of the next row, in which a vector (rank 1) turns once with longitude."""
    for row, neighbour in ((0, 1), (-1, -2)):
        if grid.scale[0][row].max() < _POLE * grid.scale[1][row].max():
            values[row] = values[neighbour]
            if grid.periodic and (grid.is_lat_lon or rank == 0):
                turn = np.exp(1j * rank * np.sign(grid.y[row]) * np.radians(grid.x)) if rank else 1
                values[row] = np.mean(values[neighbour] * turn) * np.conj(turn)
    return values


def gradient(values: Array, grid: Grid, kind: DTypeLike = complex) -> Array:
    """d/d(east) + i d/d(north), per metre."""
    return _gradient(_first(values, grid, 1), _first(values, grid, 0), grid, kind)


def _gradient(dx: Array, dy: Array, grid: Grid, kind: DTypeLike) -> Array:
    result = np.empty(grid.shape, kind)
    np.multiply(dx, 1 / grid.scale[0], out=result.real)
    np.multiply(dy, 1 / grid.scale[1], out=result.imag)
    if not grid.is_lat_lon:
        result *= grid.turn
    return _mend_poles(result, grid, 1)


@dataclass(frozen=True)
class Curvature:
    """A scalar's second derivatives: along a unit vector e, the gradient changes by mean e + strain conj(e)."""

    mean: Array
    strain: Array

    def along(self, vector: Array) -> Array:
        """How the gradient changes over a step of `vector` metres, east + i north."""
        return np.asarray(self.mean * vector + self.strain * np.conj(vector))

    def scaled(self, factor: Array | float) -> "Curvature":
        return Curvature(self.mean * factor, self.strain * factor)


def curvature(values: Array, grid: Grid) -> Curvature:
    """Second derivatives along geodesics, per square metre: the curving of the grid lines is taken out."""
    return _curvature(values, _first(values, grid, 1), _first(values, grid, 0), grid, float)


def single_derivatives(values: Array, grid: Grid) -> tuple[Array, Curvature]:
    """`gradient` and `curvature` in single precision, in a third of the time. The differences are taken in double."""
    dx, dy = _first(values, grid, 1), _first(values, grid, 0)
    return _gradient(dx, dy, grid, np.complex64), _curvature(values, dx, dy, grid, np.float32)


def _curvature(values: Array, dx: Array, dy: Array, grid: Grid, kind: DTypeLike) -> Curvature:
    twist = _first(dx, grid, 0)
    twist[np.isnan(twist)] = 0
    gaps, dx, dy = np.isnan(dx) | np.isnan(dy), np.asarray(dx, kind), np.asarray(dy, kind)

    def weighed(second: Array, weights: _Weights) -> Array:
        result = np.asarray(second, kind)
        result *= weights[0]
        for first, weight in zip((dx, dy), weights[1:], strict=True):
            if weight.any():
                result += first * weight
        result[gaps] = np.nan
        return result

    seconds = _second(values, grid, 1), _second(values, grid, 0), twist
    half_xx, half_yy, xy = map(weighed, seconds, _metrics.get((grid, np.dtype(kind)), lambda: _metric(grid, kind)))
    strain = complex_from(half_xx - half_yy, xy)
    if not grid.is_lat_lon:
        strain *= grid.turn**2
    return Curvature(_mend_poles(half_xx + half_yy, grid), _mend_poles(strain, grid, 2))


def _metric(grid: Grid, kind: DTypeLike) -> list[_Weights]:
    """For half of xx, half of yy, and xy: the weights of the grid's own second difference, and of its two first."""
    hx, hy = grid.scale
    hx_x, hx_y, hy_x, hy_y = (_first(h, grid, axis) for h in (hx, hy) for axis in (1, 0))
    terms = (
        (0.5 / hx**2, -0.5 * hx_x / hx**3, 0.5 * hx_y / (hx * hy**2)),
        (0.5 / hy**2, 0.5 * hy_x / (hy * hx**2), -0.5 * hy_y / hy**3),
        (1 / (hx * hy), -hx_y / (hx**2 * hy), -hy_x / (hx * hy**2)),
    )
    return [[np.asarray(weight, kind) for weight in weights] for weights in terms]


def kinematics(wind: Array, grid: Grid) -> tuple[Array, Array, Array]:
    """The divergence, the vorticity (anticlockwise positive) and the total deformation of a wind, in 1/s."""
    hx, hy = grid.scale
    local = wind / grid.turn
    u, v = local.real.astype(float), local.imag.astype(float)
    bend_x, bend_y = _first(hx, grid, 0) / (hx * hy), _first(hy, grid, 1) / (hx * hy)
    u_x, v_y = _first(u, grid, 1) / hx + v * bend_x, _first(v, grid, 0) / hy + u * bend_y
    v_x, u_y = _first(v, grid, 1) / hx - u * bend_x, _first(u, grid, 0) / hy - v * bend_y
    divergence, vorticity, deformation = u_x + v_y, v_x - u_y, np.hypot(u_x - v_y, v_x + u_y)
    return _mend_poles(divergence, grid), _mend_poles(vorticity, grid), _mend_poles(deformation, grid)
