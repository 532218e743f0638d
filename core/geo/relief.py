"""The world's relief, from ETOPO5: enough to tell where mountains spoil a pressure chart, and to draw them."""

import numpy as np

from isotach.core.arrays import Array, Values
from isotach.core.geo.land import between_cells
from isotach.core.geo.stored import stored_layer

_METRES_PER_STEP = 25
HILL_SPACING = 5 / 60  # degrees
_HILL_BANDS, _ROWS_IN_A_BAND = 24, 90


def _sample(name: str, lat: Values, lon: Values) -> Array:
    layer = stored_layer("relief.npz", name)
    return between_cells(layer.reshape(-1).take, len(layer), lat, lon)


def mean_height(lat: Values, lon: Values) -> Array:
    """In metres, under a Gaussian of 40 km, with the sea at zero."""
    return _METRES_PER_STEP * _sample("height", lat, lon)


def hill_height(lat: Array, lon: Array) -> Array:
    """In metres, between nodes 5 minutes apart, with the sea at zero. Only the latitudes asked for are unpacked."""
    rows = _HILL_BANDS * _ROWS_IN_A_BAND
    ends = (np.array([lat.min(initial=90), lat.max(initial=-90)]) + 90) / HILL_SPACING + [-2, 2]
    first, last = np.clip(ends // _ROWS_IN_A_BAND, 0, _HILL_BANDS - 1).astype(int).tolist()
    bands = [stored_layer("hills.npz", f"band{index}") for index in range(min(first, last), last + 1)]
    roots, start = np.concatenate(bands, axis=None), first * bands[0].size
    half = HILL_SPACING / 2  # each node stands for the cell to its north-east
    return between_cells(lambda cell: roots.take(cell - start), rows, lat + half, lon + half) ** 2


def crest_height(lat: Values, lon: Values) -> Array:
    """In metres: the highest ground around, where a height at distance d counts as exp(-(d / 60 km)^2) of itself."""
    return _METRES_PER_STEP * _sample("crest", lat, lon)


def land_around(lat: Values, lon: Values) -> Array:
    """The share of land within about 15 km, from 0 to 1."""
    return _sample("land", lat, lon) / 100


def is_coastal(lat: Array, lon: Array) -> Array:
    """True wherever there is both land and sea within 100 km, and a little beyond."""
    layer = stored_layer("relief.npz", "coastal")
    per_degree = len(layer) / 180
    rows = np.clip(((lat + 90) * per_degree).astype(int), 0, len(layer) - 1)
    return np.asarray(layer[rows, np.floor((lon + 180) * per_degree).astype(int) % layer.shape[1]])
