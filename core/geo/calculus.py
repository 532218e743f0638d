"""Smoothing and derivatives on the ground, on any grid, with its map factors. Vectors are east + i north."""

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from isotach.core.arrays import Array
from isotach.core.geo.grid import Grid
from isotach.core.geo.sampling import extend, fill_gaps

_POLE = 1e-6  # a row whose cells are this much narrower than they are tall is a single point


def smooth(values: Array, grid: Grid, sigma: float) -> Array:
    """A Gaussian mean with standard deviation `sigma` metres. Gaps stay gaps, and a plane stays a plane."""
    gaps = np.isnan(values)
    if sigma <= 0 or gaps.all():
        return values.astype(float)
    rows, columns = grid.shape
    across = sigma / np.maximum(np.broadcast_to(grid.scale[0].mean(axis=1), rows) * grid.step[0], 1e-3)
    up = sigma / (float(grid.scale[1].mean()) * grid.step[1])
    pad_rows = min(int(4 * up) + 1, rows - 1)
    pad_columns = 0 if grid.periodic else min(int(4 * across.max()) + 1, columns - 1)

    padded = extend(fill_gaps(values.astype(float)), 0, pad_columns, grid.periodic)
    length = columns if grid.periodic else fft.next_fast_len(padded.shape[1], real=True)
    # Each row has its own width in cells, so filter in wavenumber, less the ramp that would make the row's ends jump.
    ramp = (
        0.0 if grid.periodic else padded[:, :1] + (padded[:, -1:] - padded[:, :1]) * np.linspace(0, 1, padded.shape[1])
    )
    spectrum = fft.rfft(padded - ramp, length, axis=1)
    spectrum *= _gaussian_response(across[:, None], 2 * np.pi * fft.rfftfreq(length)[None, :])
    along_rows = (fft.irfft(spectrum, length, axis=1)[:, : padded.shape[1]] + ramp)[:, pad_columns:][:, :columns]

    result = ndimage.gaussian_filter1d(extend(along_rows, pad_rows, 0, False), up, axis=0, mode="nearest")
    return np.where(gaps, np.nan, result[pad_rows : pad_rows + rows])


def _gaussian_response(sigma: Array, wavenumber: Array) -> Array:
    """The response of a Gaussian sampled at the nodes, so that both directions are smoothed alike."""
    sigma = np.maximum(sigma, 0.15)
    narrow = sigma[:, 0] < 2
    response = np.exp(-0.5 * np.minimum(sigma * wavenumber, 30) ** 2)
    taps = np.arange(1, 9)
    weights = 2 * np.exp(-0.5 * np.minimum(taps / sigma[narrow], 30) ** 2)
    response[narrow] = (1 + weights @ np.cos(taps[:, None] * wavenumber)) / (1 + weights.sum(axis=1, keepdims=True))
    return np.asarray(response)


def _first(values: Array, grid: Grid, axis: int) -> Array:
    """Centred differences per unit of the axis; one-sided at the rim and beside a gap."""
    if values.shape[axis] == 1:
        return np.zeros(values.shape)
    if axis == 1 and grid.periodic:
        result = (np.roll(values, -1, 1) - np.roll(values, 1, 1)) / (2 * grid.step[0])
    else:
        order = 2 if values.shape[axis] > 2 else 1
        result = np.gradient(values, _spacing(grid, axis), axis=axis, edge_order=order)  # type: ignore[call-overload]
    lost = np.isnan(result)
    if lost.any():
        before, after, _ = _slopes(values, grid, axis)
        result = np.where(np.isnan(values), np.nan, np.where(lost, np.where(np.isnan(before), after, before), result))
    return np.asarray(result)


def _spacing(grid: Grid, axis: int) -> Array | float:
    nodes, step = (grid.x, grid.step[0]) if axis else (grid.y, grid.step[1])
    return step if np.allclose(np.diff(nodes), step, rtol=1e-6) else nodes


def _slopes(values: Array, grid: Grid, axis: int) -> tuple[Array, Array, Array]:
    """The slope before and after each node, and the distance between their midpoints."""
    nodes = grid.x if axis else grid.y
    steps = np.pad(np.diff(nodes), 1, mode="edge").reshape((1, -1) if axis else (-1, 1))
    width = [(1, 1) if index == axis else (0, 0) for index in range(2)]
    padded = np.pad(values, width, "wrap") if axis and grid.periodic else np.pad(values, width, constant_values=np.nan)
    slopes = np.diff(padded, axis=axis) / steps
    head, tail = ((slice(None),) * axis + (part,) for part in (slice(None, -1), slice(1, None)))
    return slopes[head], slopes[tail], (steps[head] + steps[tail]) / 2


def _second(values: Array, grid: Grid, axis: int) -> Array:
    """The three-point second difference. A node at the rim or beside a gap takes its neighbour's."""
    before, after, apart = _slopes(values, grid, axis)
    result = (after - before) / apart
    lost = np.isnan(result)
    if lost.any():
        forward, backward = np.roll(result, -1, axis), np.roll(result, 1, axis)
        result = np.where(lost, np.nan_to_num(np.where(np.isnan(forward), backward, forward)), result)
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


def gradient(values: Array, grid: Grid) -> Array:
    """d/d(east) + i d/d(north), per metre."""
    result = np.empty(grid.shape, complex)
    result.real, result.imag = _first(values, grid, 1) / grid.scale[0], _first(values, grid, 0) / grid.scale[1]
    return _mend_poles(result if grid.is_lat_lon else result * grid.turn, grid, 1)


@dataclass(frozen=True)
class Curvature:
    """A scalar's second derivatives: along a unit vector e, the gradient changes by mean e + strain conj(e)."""

    mean: Array
    strain: Array

    def along(self, vector: Array) -> Array:
        return np.asarray(self.mean * vector + self.strain * np.conj(vector))

    def scaled(self, factor: Array | float) -> "Curvature":
        return Curvature(self.mean * factor, self.strain * factor)


def curvature(values: Array, grid: Grid) -> Curvature:
    """Second derivatives along geodesics, per square metre: the curving of the grid lines is taken out."""
    hx, hy = grid.scale
    dx, dy = _first(values, grid, 1), _first(values, grid, 0)
    hx_x, hx_y, hy_x, hy_y = (_first(h, grid, axis) for h in (hx, hy) for axis in (1, 0))
    xx = (_second(values, grid, 1) - dx * hx_x / hx) / hx**2 + dy * hx_y / (hx * hy**2)
    yy = (_second(values, grid, 0) - dy * hy_y / hy) / hy**2 + dx * hy_x / (hy * hx**2)
    xy = (np.nan_to_num(_first(dx, grid, 0)) - dx * hx_y / hx - dy * hy_x / hy) / (hx * hy)
    return Curvature(_mend_poles((xx + yy) / 2, grid), _mend_poles(((xx - yy) / 2 + 1j * xy) * grid.turn**2, grid, 2))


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
