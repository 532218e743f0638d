"""Smoothing on a scale in metres, on any grid."""

import numpy as np
import scipy

from isotach.core.arrays import Array
from isotach.core.geo.grid import Grid
from isotach.core.geo.sampling import fill_gaps
from isotach.core.memo import Memo

_BLOCK = 32  # rows filtered by one matrix product


class _Gaussian:
    """The filter of one width on one grid."""

    def __init__(self, grid: Grid, sigma: float) -> None:
        rows, columns = grid.shape
        self._periodic = grid.periodic
        across = sigma / np.maximum(np.broadcast_to(grid.scale[0].mean(axis=1), rows) * grid.step[0], 1e-3)
        self._pad = 0 if grid.periodic else min(int(4 * across.max()) + 1, columns - 1)
        self._length = columns if grid.periodic else scipy.fft.next_fast_len(columns + 2 * self._pad, real=True)
        response = _sampled_response(across[:, None], 2 * np.pi * scipy.fft.rfftfreq(self._length)[None, :])
        self._response = response.repeat(2, axis=1)  # for the real and the imaginary parts
        self._ramps = np.linspace([1, 0], [0, 1], columns + 2 * self._pad)[self._pad : self._pad + columns].T

        up = sigma / (float(grid.scale[1].mean()) * grid.step[1])
        self._reach = int(4 * up + 0.5)
        apart = np.arange(_BLOCK + 2 * self._reach) - self._reach - np.arange(_BLOCK)[:, None]
        weights = np.exp(-0.5 * np.minimum(np.abs(apart) / up, 30) ** 2) * (np.abs(apart) <= self._reach)
        self._band = weights / weights.sum(axis=1, keepdims=True)

    def __call__(self, values: Array) -> Array:
        rows, reach = len(values), self._reach
        padded = np.empty((rows + 2 * reach, values.shape[1]))
        for top in range(0, rows, _BLOCK):  # a block stays in the processor's cache
            block = slice(top, top + _BLOCK)
            self._along_rows(values[block], self._response[block], padded[reach : reach + rows][block])
        mirrored = min(reach, rows - 1)
        first, last = reach - mirrored, reach + rows + mirrored
        _reflect(padded[first:last], mirrored)
        padded[:first], padded[last:] = padded[first], padded[last - 1]
        return self._along_columns(padded)

    def _along_rows(self, values: Array, response: Array, out: Array) -> None:
        """Each row has its own width in cells, so this filters in wavenumber."""
        pad, columns = self._pad, values.shape[1]
        padded, kept = np.zeros((len(values), self._length)), slice(pad, pad + columns)
        padded[:, kept], ramp = values, np.zeros(())
        if not self._periodic:  # without the ramp, the ends of the padded row would jump
            ramp = (2 * padded[:, [pad, pad + columns - 1]] - padded[:, [2 * pad, columns - 1]]) @ self._ramps
            padded[:, kept] -= ramp
            _reflect(padded[:, : columns + 2 * pad].T, pad)
        spectrum = scipy.fft.rfft(padded)
        spectrum.view(float)[:] *= response
        np.add(scipy.fft.irfft(spectrum, self._length)[:, kept], ramp, out=out)

    def _along_columns(self, padded: Array) -> Array:
        result = np.empty((len(padded) - 2 * self._reach, padded.shape[1]))
        for top in range(0, len(result), _BLOCK):
            block = result[top : top + _BLOCK]
            span = len(block) + 2 * self._reach
            np.matmul(self._band[: len(block), :span], padded[top : top + span], out=block)
        return result


def _reflect(padded: Array, pad: int) -> None:
    """Fill `pad` rows at each end by point reflection in the first and the last of the rest."""
    for rows in (padded, padded[::-1]):
        np.subtract(2 * rows[pad], rows[2 * pad : pad : -1], out=rows[:pad])


_filters: Memo[_Gaussian] = Memo(12)


def smooth(values: Array, grid: Grid, sigma: float) -> Array:
    """A Gaussian mean with standard deviation `sigma` metres. Gaps stay gaps, and a plane stays a plane."""
    if sigma <= 0 or (gaps := np.isnan(values)).all():
        return values.astype(float)
    gaussian = _filters.get((grid, sigma), lambda: _Gaussian(grid, sigma))
    if not gaps.any():
        return gaussian(values)
    result = gaussian(fill_gaps(values.astype(float)))
    result[gaps] = np.nan
    return result


def _sampled_response(sigma: Array, wavenumber: Array) -> Array:
    """The response of a Gaussian sampled at the nodes, so that both directions are smoothed alike."""
    sigma = np.maximum(sigma, 0.15)
    narrow = sigma[:, 0] < 2
    response = np.exp(-0.5 * np.minimum(sigma * wavenumber, 30) ** 2)
    taps = np.arange(1, 9)
    weights = 2 * np.exp(-0.5 * np.minimum(taps / sigma[narrow], 30) ** 2)
    response[narrow] = (1 + weights @ np.cos(taps[:, None] * wavenumber)) / (1 + weights.sum(axis=1, keepdims=True))
    return np.asarray(response)
