"""A coarse grid's fields on a finer one, by cubic splines, which keep the gradients that differences flatten."""

import math

import numpy as np
import scipy

from isotach.core.arrays import Array
from isotach.core.geo.grid import Grid
from isotach.core.geo.sampling import Positions, b_spline, extend, fill_gaps
from isotach.core.memo import Memo, lazy

_WANTED_SPACING = 95e3
_MOST_NODES = 150_000
_MOST_PARTS = 4
_PAD = 6  # a cubic spline forgets its end condition within this many cells


def parts_for(grid: Grid) -> int:
    affordable = math.isqrt(_MOST_NODES // math.prod(grid.shape))
    return max(min(math.ceil(grid.spacing / _WANTED_SPACING), affordable, _MOST_PARTS), 1)


class Refinement:
    """`grid` has the nodes of the coarse one, and cuts each of its cells into `parts` by `parts`."""

    def __init__(self, coarse: Grid) -> None:
        self._coarse, self.parts = coarse, parts_for(coarse)
        rows, columns = coarse.shape
        self._rows = np.arange((rows - 1) * self.parts + 1) / self.parts
        width = columns * self.parts if coarse.periodic else (columns - 1) * self.parts + 1
        self._columns = np.arange(width) / self.parts
        x = np.interp(self._columns, np.arange(columns + 1), np.append(coarse.x, coarse.x[0] + 360))
        y = np.interp(self._rows, np.arange(rows), coarse.y)
        self.grid = coarse if self.parts == 1 else Grid(x, y, coarse.crs)

    @lazy
    def _splines(self) -> tuple[Array, Array]:
        rows, columns = self._coarse.shape
        return _spline_matrix(rows, self._rows), _spline_matrix(columns, self._columns).T

    @lazy
    def _nodes(self) -> Positions:
        rows, columns = np.meshgrid(self._rows, self._columns, indexing="ij")
        return Positions(rows, columns, self._coarse.shape, self._coarse.periodic)

    def cubic(self, values: Array) -> Array:
        """Gaps stay gaps."""
        if self.parts == 1:
            return values
        (up, across), gaps = self._splines, np.isnan(values)
        filled = extend(fill_gaps(values), _PAD, _PAD, self._coarse.periodic)
        result = np.asarray(up @ (filled - filled.flat[0]) @ across + filled.flat[0])
        return result + self.linear(np.where(gaps, np.nan, 0)) if gaps.any() else result

    def linear(self, values: Array) -> Array:
        return values if self.parts == 1 else self._nodes.linear(values)

    def at_coarse_nodes(self, values: Array) -> Array:
        return np.broadcast_to(values, self.grid.shape)[:: self.parts, :: self.parts]


def _spline_matrix(count: int, wanted: Array) -> Array:
    """Takes `count` values, padded at both ends, to the spline through them at the `wanted` indices."""
    weights = b_spline(wanted[:, None] + _PAD - np.arange(count + 2 * _PAD))
    return np.asarray(weights @ scipy.ndimage.spline_filter1d(np.eye(count + 2 * _PAD), order=3, axis=0))


_refinements: Memo[Refinement] = Memo(8)


def refinement_of(grid: Grid) -> Refinement:
    return _refinements.get(grid, lambda: Refinement(grid))
