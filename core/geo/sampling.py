"""Reading gridded values between the nodes."""

import numpy as np
import scipy

from isotach.core.arrays import Array
from isotach.core.memo import lazy

_PAD = 6  # a cubic spline forgets its end condition within this many cells
_MOST_IN_A_STENCIL = 80_000  # positions, of 256 bytes each


class Positions:
    """Fractional (row, column) indices, NaN outside the grid. Made once, they sample many arrays cheaply."""

    def __init__(self, rows: Array, columns: Array, shape: tuple[int, int], periodic: bool) -> None:
        self.inside = np.isfinite(rows) & np.isfinite(columns)
        self.rows, self.columns = np.where(self.inside, rows, 0.0), np.where(self.inside, columns, 0.0)
        self._shape, self._periodic = shape, periodic

    @lazy
    def _corners(self) -> tuple[Array, Array, Array, Array, Array, Array]:
        width = self._shape[1]
        row, column = (np.floor(index + 1e-6).astype(np.intp) for index in (self.rows, self.columns))
        up, across = self.rows - row, self.columns - column
        # On a node or an edge only its own values are touched, so that a gap next door does not spread.
        above, beside = (row + (up > 1e-6)) * width, (column + (across > 1e-6)) % width
        row, column = row * width, column % width
        up = np.where(self.inside, up, np.nan)
        return row + column, row + beside, above + column, above + beside, across.astype("f4"), up.astype("f4")

    def linear(self, values: Array) -> Array:
        a, b, c, d, across, up = self._corners
        flat = values.reshape(-1)
        return _bilinear([flat.take(corner) for corner in (a, b, c, d)], across, up)

    @lazy
    def _nearest(self) -> Array:
        rows, columns = np.rint(self.rows).astype(np.intp), np.rint(self.columns).astype(np.intp) % self._shape[1]
        return np.asarray(rows * self._shape[1] + columns)

    def nearest(self, values: Array, outside: float = 0) -> Array:
        flat = values.reshape(-1) if values.flags.c_contiguous else values.flat  # which copies nothing, but is slower
        return np.where(self.inside, flat[self._nearest], outside)

    def any_bits(self, bits: Array) -> Array:
        """The union of the bits of all the nodes that `linear` draws on."""
        flat = bits.reshape(-1)
        a, b, c, d, _, _ = self._corners
        return np.where(self.inside, flat.take(a) | flat.take(b) | flat.take(c) | flat.take(d), 0)


class Lattice(Positions):
    """Positions for drawing. They sample field after field, so what is the same for each is kept, and kept small.

    Unlike `Positions`, one that lies on a node is lost to a gap next door.
    """

    def __init__(self, at: Positions) -> None:
        vars(self).update(vars(at))

    @lazy
    def _cells(self) -> tuple[Array, Array, Array]:
        """For each position inside: the flat index of its cell's first node, and the way across and up the cell."""
        rows, columns = self.rows[self.inside], self.columns[self.inside]
        row, column = (
            np.minimum(np.floor(at), size - 2) for at, size in zip((rows, columns), self._shape, strict=True)
        )
        return (
            (row * self._shape[1] + column).astype(np.intp),
            (columns - column).astype("f4"),
            (rows - row).astype("f4"),
        )

    def linear(self, values: Array) -> Array:
        if self._periodic:
            return super().linear(values)
        (first, across, up), flat, width = self._cells, values.reshape(-1), self._shape[1]
        inside = _bilinear([flat[step:].take(first) for step in (0, 1, width, width + 1)], across, up)
        result = np.full(self.inside.shape, np.nan, inside.dtype)
        result[self.inside] = inside
        return result

    @lazy
    def stencil(self) -> tuple[Array, Array]:
        """For each position inside, the flat indices of its 16 coefficients in a `Spline`, and their weights."""
        nodes, weights = [], []
        for index in (self.rows[self.inside], self.columns[self.inside]):
            near = np.floor(index) + np.arange(-1, 3)[:, None]
            nodes.append(near.astype(np.intp) + _PAD)
            weights.append(b_spline(index - near))
        flat = nodes[0][:, None] * (self._shape[1] + 2 * _PAD) + nodes[1]
        return flat.reshape(16, -1), (weights[0][:, None] * weights[1]).reshape(16, -1)


def _bilinear(corners: list[Array], across: Array, up: Array) -> Array:
    """From the values at the south-west, south-east, north-west and north-east, which it uses up."""
    low, low_east, high, high_east = (np.asarray(each, np.result_type(each, across)) for each in corners)
    for start, end, share in ((low, low_east, across), (high, high_east, across), (low, high, up)):
        end -= start
        end *= share
        start += end
    return low


class Spline:
    """A bicubic surface through gridded values: smooth isobars, even on a coarse grid."""

    def __init__(self, values: Array, periodic: bool) -> None:
        gaps = np.isnan(values)
        self._gaps = np.where(gaps, np.nan, 0).astype("f4") if gaps.any() else None
        padded = extend(fill_gaps(values), _PAD, _PAD, periodic)
        self._coefficients = scipy.ndimage.spline_filter(padded.astype(float), order=3, mode="mirror")

    def __call__(self, at: Positions) -> Array:
        values = np.full(at.inside.shape, np.nan)
        if isinstance(at, Lattice) and at.inside.size <= _MOST_IN_A_STENCIL:
            nodes, weights = at.stencil
            values[at.inside] = np.einsum("ij,ij->j", self._coefficients.take(nodes), weights)
        else:
            index = np.stack([at.rows[at.inside], at.columns[at.inside]]) + _PAD
            values[at.inside] = scipy.ndimage.map_coordinates(
                self._coefficients, index, order=3, prefilter=False, mode="mirror"
            )
        return values if self._gaps is None else np.asarray(values + at.linear(self._gaps))


def b_spline(apart: Array) -> Array:
    """The cubic one, at these distances in cells from its middle."""
    outer, inner = (np.maximum(reach - np.abs(apart), 0) for reach in (2, 1))
    return np.asarray((outer * outer * outer - 4 * inner * inner * inner) / 6)


def extend(values: Array, rows: int, columns: int, periodic: bool) -> Array:
    """Pad by point reflection, which carries the gradient on across the rim; wrap a periodic grid."""
    if not periodic:
        return np.pad(values, ((rows, rows), (columns, columns)), mode="reflect", reflect_type="odd")
    return np.pad(extend(values, rows, 0, False), ((0, 0), (columns, columns)), mode="wrap")


def fill_gaps(values: Array) -> Array:
    """Replace NaN by point reflection in the nearest value, so that a filter sees no false gradient at a gap."""
    gaps = np.isnan(values)
    if not gaps.any() or gaps.all():
        return values
    nearest = nearest_valid(gaps)
    level = values[nearest]
    rows, columns = np.indices(values.shape)
    mirror = (
        np.clip(2 * nearest[0] - rows, 0, len(values) - 1),
        np.clip(2 * nearest[1] - columns, 0, values.shape[1] - 1),
    )
    return np.where(gaps, 2 * level - level[mirror], values)


def nearest_valid(gaps: Array) -> tuple[Array, Array]:
    """For every cell, the index of the nearest cell that is no gap."""
    rows, columns = np.asarray(scipy.ndimage.distance_transform_edt(gaps, return_distances=False, return_indices=True))
    return rows, columns
