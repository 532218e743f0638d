"""Array types, and quick ways to build complex arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float


def complex_from(real: Array, imaginary: Array) -> Array:
    result = np.empty(np.broadcast_shapes(real.shape, imaginary.shape), np.result_type(real, imaginary, np.complex64))
    result.real, result.imag = real, imaginary
    return result


def unit_vector(angle: Array) -> Array:
    """exp(i angle), ten times as fast in single precision."""
    return complex_from(np.cos(angle), np.sin(angle))


def spokes(count: int) -> Array:
    """Unit vectors evenly spaced round the circle."""
    return np.exp(2j * np.pi * np.arange(count) / count)
