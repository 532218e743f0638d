"""A smooth surface through scattered values: cubic B-splines, with a penalty on the change of their curvature.

Penalising the third derivative leaves a low's bowl free to be round, which the wind methods need. A slight penalty
on the second keeps the surface from running away beyond the data.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from scipy import sparse

from isotach.core.arrays import Array
from isotach.core.geo.grid import Grid

_MOST_KNOTS = 64
_CLOSEST_KNOTS = 45e3
_STIFFNESS = 0.03


@dataclass(frozen=True, eq=False)
class Data:
    """`places` are x + i y in metres, and `errors` the values' standard errors. The surface is level at `level_at`."""

    places: Array
    values: Array
    errors: Array
    level_at: Array


def _differences(size: int, order: int) -> sparse.csr_matrix:
    return sparse.csr_matrix(np.diff(np.eye(size), order, axis=0))


class Surface:
    def __init__(self, grid: Grid) -> None:
        self._step = max(max(np.ptp(grid.x), np.ptp(grid.y)) / _MOST_KNOTS, min(_CLOSEST_KNOTS, np.ptp(grid.x) / 8))
        self._knots = [
            axis[0] + self._step * np.arange(-3, np.ceil(np.ptp(axis) / self._step + 1e-9) + 4)
            for axis in (grid.x, grid.y)
        ]
        self._on_grid = [self._basis(axis, index).toarray() for index, axis in enumerate((grid.x, grid.y))]
        self._width, self._height = (len(knots) - 4 for knots in self._knots)
        cell = self._step / 100e3
        weights = {
            (3, 0): 1,
            (2, 1): 3,
            (1, 2): 3,
            (0, 3): 1,
            (2, 0): _STIFFNESS,
            (1, 1): 2 * _STIFFNESS,
            (0, 2): _STIFFNESS,
        }
        self._penalty = sparse.csr_matrix((self._width * self._height,) * 2)
        for (across, down), weight in weights.items():
            change = sparse.kron(_differences(self._height, down), _differences(self._width, across), "csr")
            self._penalty += weight * cell ** (2 - 2 * (across + down)) * (change.T @ change)

    def _basis(self, values: Array, axis: int) -> sparse.csr_array:
        knots = self._knots[axis]
        return scipy.interpolate.BSpline.design_matrix(np.clip(values, knots[3], knots[-4]), knots, 3)

    def _design(self, places: Array) -> sparse.csr_matrix:
        across, down = self._basis(places.real, 0), self._basis(places.imag, 1)
        values = down.data.reshape(-1, 4, 1) * across.data.reshape(-1, 1, 4)
        columns = down.indices.reshape(-1, 4, 1) * self._width + across.indices.reshape(-1, 1, 4)
        return sparse.csr_matrix(
            (values.ravel(), columns.ravel(), np.arange(len(places) + 1) * 16),
            (len(places), self._width * self._height),
        )

    def fit(self, data: Data, smoothness: float) -> tuple[Array, Array]:
        """The values on the grid, and at the data's places."""
        design, mean = self._design(data.places), float(data.values.mean())
        weighted = sparse.diags(1 / data.errors) @ design
        normal = weighted.T @ weighted + smoothness * self._penalty + 1e-9 * sparse.identity(design.shape[1])
        for shift in (50e3, 50e3j) if len(data.level_at) else ():
            slope = 2 * (self._design(data.level_at + shift) - self._design(data.level_at - shift))
            normal += slope.T @ slope
        upper = sparse.triu(normal).tocoo()
        bands = np.zeros((int((upper.col - upper.row).max()) + 1, design.shape[1]), order="F")
        bands[upper.row - upper.col - 1, upper.col] = upper.data
        coefficients = scipy.linalg.solveh_banded(
            bands, weighted.T @ ((data.values - mean) / data.errors), overwrite_ab=True, check_finite=False
        )
        on_grid = self._on_grid[1] @ coefficients.reshape(self._height, self._width) @ self._on_grid[0].T
        return on_grid + mean, design @ coefficients + mean
