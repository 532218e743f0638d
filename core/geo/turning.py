"""Travel over the globe as a rotation of it, which has no seam and no pole. Points are normals, as `earth` gives them.

A turn is a vector along its axis, as long as its angle in radians. Both are on a last axis of length 3.
"""

import numpy as np

from isotach.core.arrays import Array


def angle_between(normals: Array, others: Array) -> Array:
    """In radians, with a row for each of `normals` and a column for each of `others`."""
    return np.asarray(np.arccos(np.clip(normals @ others.T, -1, 1)))


def turn_between(start: Array, end: Array) -> Array:
    """The turn that takes each start along a great circle to its end."""
    axis = _cross(start, end)
    sine = np.linalg.norm(axis, axis=-1, keepdims=True)
    return np.asarray(axis * np.arctan2(sine, (start * end).sum(axis=-1, keepdims=True)) / np.maximum(sine, 1e-12))


def turned(normals: Array, turn: Array) -> Array:
    """By Rodrigues' formula."""
    angle = np.sqrt(np.einsum("...i,...i", turn, turn))[..., None]
    axis = turn / np.maximum(angle, 1e-12)
    across = _cross(axis, normals)
    return np.asarray(normals + np.sin(angle) * across + (1 - np.cos(angle)) * _cross(axis, across))


def _cross(a: Array, b: Array) -> Array:
    """As `np.cross`, most of whose time goes on its arguments."""
    result = np.empty(np.broadcast_shapes(a.shape, b.shape), np.result_type(a, b))
    for at, one, other in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        np.subtract(a[..., one] * b[..., other], a[..., other] * b[..., one], out=result[..., at])
    return result
