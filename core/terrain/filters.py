"""Smoothing terrain."""

import numpy as np
from scipy import fft

from isotach.core.arrays import Array


def best_plane(heights: Array) -> Array:
    rows, columns = (np.arange(size) - (size - 1) / 2 for size in heights.shape)
    down = rows * (heights.mean(axis=1) @ rows) / max(rows @ rows, 1e-9)
    across = columns * (heights.mean(axis=0) @ columns) / max(columns @ columns, 1e-9)
    return np.asarray(heights.mean() + down[:, None] + across)


def low_pass(heights: Array, step: float, wavelength: float, order: int = 8) -> Array:
    """Keep what is longer than `wavelength`, where the gain is a half. A plane passes unchanged.

    The eighth order has the sharp cut-off of the least-squares cubic splines that Scholtz and Brouckaert fitted,
    without their dependence on where the knots fall.
    """
    plane = best_plane(heights)
    down, across = (np.arange(size) / (2 * size * step) for size in heights.shape)
    gain = 1 / (1 + (np.hypot(down[:, None], across) * wavelength) ** order)
    return np.asarray(plane + fft.idctn(fft.dctn(heights - plane) * gain))


def soft_floor(values: Array, floor: Array | float, width: float) -> Array:
    """max(values, floor) with its corner rounded over `width`: a kink in a depth would show as a line in the wind."""
    overlap = np.maximum(width - np.abs(values - floor), 0)
    return np.asarray(np.maximum(values, floor) + overlap**2 / (4 * width))
