"""Contour lines, and the levels to draw them at."""

import math
from typing import cast

import numpy as np
from contourpy import FillType, LineType, SerialContourGenerator, ZInterp, contour_generator

from isotach.core.arrays import Array

_MOST_LEVELS = 400


def contour_lines(values: Array, levels: Array | list[float], pitch: float = 1) -> list[tuple[float, Array]]:
    """(level, line) pairs. A line's points are column + i row, times `pitch`."""
    if min(values.shape) < 2 or len(levels) == 0:
        return []
    reached = values >= float(np.min(levels))
    if not reached.any():
        return []
    rows, columns = (np.flatnonzero(reached.any(axis)) for axis in (1, 0))
    top, left = max(rows[0] - 1, 0), max(columns[0] - 1, 0)
    box = values[top : rows[-1] + 2, left : columns[-1] + 2]
    x, y = np.empty((2, *box.shape))
    x[:], y[:] = pitch * (left + np.arange(box.shape[1])), pitch * (top + np.arange(len(box)))[:, None]
    gaps = ~np.isfinite(box)
    tracer = SerialContourGenerator(  # `contour_generator` takes as long over its masked arrays as the tracing does
        x, y, np.ascontiguousarray(box, float), gaps if gaps.any() else np.ma.nomask,  # type: ignore[arg-type]
        corner_mask=True, line_type=LineType.Separate, fill_type=FillType.OuterOffset, quad_as_tri=False,
        z_interp=ZInterp.Linear,
    )  # fmt: skip
    return [
        (level, line.view(complex)[:, 0])
        for level in map(float, levels)
        for line in cast(list[Array], tracer.lines(level))
    ]


def rings_between(values: Array, low: float, high: float) -> list[Array]:
    """The outlines of where low < values <= high, holes among them. Their points are column + i row."""
    if min(values.shape) < 2 or not ((values > low) & (values <= high)).any():
        return []
    points, offsets = contour_generator(z=values, fill_type=FillType.ChunkCombinedOffset).filled(low, high)[:2]
    if points[0] is None or offsets[0] is None:
        return []
    return np.split(points[0].view(complex)[:, 0], offsets[0][1:-1])


def levels_between(values: Array, interval: float) -> Array:
    """The multiples of `interval` within the range of the values."""
    finite = values[np.isfinite(values)]
    if finite.size == 0 or not 0 < np.ptp(finite) < _MOST_LEVELS * interval:
        return np.empty(0)
    return np.arange(math.ceil(finite.min() / interval), math.floor(finite.max() / interval) + 1) * interval


def round_number(at_least: float) -> float:
    """The next of 1, 2, 5, 10, ..."""
    power = 10.0 ** math.floor(math.log10(max(at_least, 1e-30)))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= at_least * (1 - 1e-9))
