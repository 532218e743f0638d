"""Natural Earth's land: a mask for the science, and polygons for the map."""

from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise

import numpy as np
import shapely

from isotach.assets import ASSETS
from isotach.core.arrays import Array, Values, spokes


@cache
def _mask_bits() -> Array:
    with np.load(ASSETS / "land.npz") as stored:
        return np.asarray(stored["bits"])


def is_land(lat: Values, lon: Values) -> Array:
    """To two minutes of arc. Only the greatest lakes count as water."""
    bits = _mask_bits()
    per_degree = len(bits) / 180
    rows = np.clip(((np.nan_to_num(lat) + 90) * per_degree).astype(int), 0, len(bits) - 1)
    columns = np.floor((np.nan_to_num(lon) + 180) * per_degree).astype(int) % (8 * bits.shape[1])
    return np.asarray((bits[rows, columns >> 3] >> (7 - (columns & 7))) & 1 == 1)


def land_at(lat: Values, lon: Values) -> Array:
    """As `is_land`, but from 0 to 1, with no steps between the cells."""
    bits = _mask_bits()
    flat = bits.reshape(-1)
    return between_cells(lambda cell: (flat.take(cell >> 3) << (cell & 7).astype(np.uint8)) >> 7, len(bits), lat, lon)


def between_cells(read: Callable[[Array], Array], rows: int, lat: Values, lon: Values) -> Array:
    """Bilinear in a world map of square cells, numbered by rows from the South Pole and the date line."""
    width, per_degree = 2 * rows, rows / 180
    y = np.clip((np.asarray(lat, "f4") + 90) * per_degree - 0.5, 0, rows - 1.001)
    x = (np.asarray(lon, "f4") + 180) * per_degree - 0.5
    row, column = np.floor(y), np.floor(x)
    up, across = y - row, x - column
    left = column.astype(np.int32)
    left = left - left // width * width  # several times as fast as %
    west = np.asarray(row.astype(np.int32) * width + left, np.intp)
    east = west + np.where(left == width - 1, 1 - width, 1)

    def along(west: Array, east: Array) -> Array:
        first = read(west).astype("f4")
        return np.asarray(first + (read(east) - first) * across)

    low, high = along(west, east), along(west + width, east + width)
    return np.asarray(low + (high - low) * up, "f4")


def is_open_sea(lat: Array, lon: Array) -> Array:
    """No land within about 75 km."""
    near = is_land(lat, lon)
    for offset in np.outer([0.36, 0.675], spokes(12)).ravel():
        near = near | is_land(lat + offset.imag, lon + offset.real / np.maximum(np.cos(np.radians(lat)), 0.05))
    return np.asarray(~near)


def is_near_the_sea(lat: Array, lon: Array) -> Array:
    """Within about 60 km. Sounds and lagoons that the mask counts as land lie there."""
    near = ~is_land(lat, lon)
    stretch = 1 / np.maximum(np.cos(np.radians(lat)), 0.05)
    for offset in np.outer([0.55, 0.36, 0.18], spokes(16)).ravel():
        rest = ~near
        near[rest] = ~is_land(lat[rest] + offset.imag, lon[rest] + offset.real * stretch[rest])
    return np.asarray(near)


@cache
def _tolerances() -> Array:
    with np.load(ASSETS / "coast.npz") as stored:
        return np.asarray(stored["tolerances"])


class _Coast:
    """At one level of detail. A polygon is built when first wanted: the whole world's take a tenth of a second."""

    def __init__(self, level: int) -> None:
        with np.load(ASSETS / "coast.npz") as stored:
            self._points, self._per_degree = np.cumsum(stored[f"steps{level}"], axis=1), stored["units_per_degree"]
            self._rings, self._first_rings = stored[f"rings{level}"], stored[f"polygons{level}"]
        starts = self._rings[self._first_rings[:-1]]
        ends = [pick.reduceat(self._points, starts, axis=1) for pick in (np.minimum, np.maximum)]
        self.bounds = np.concatenate(ends).T / self._per_degree
        self._built = np.full(len(starts), None)

    def polygons(self, chosen: Array) -> Array:
        for index in np.flatnonzero(chosen & shapely.is_missing(self._built)).tolist():
            edges = self._rings[self._first_rings[index] : self._first_rings[index + 1] + 1].tolist()
            shell, *holes = (self._points[:, start:stop].T / self._per_degree for start, stop in pairwise(edges))
            self._built[index] = shapely.Polygon(shell, holes)
        return np.asarray(self._built[chosen])


@cache
def _coast(level: int) -> _Coast:
    return _Coast(level)


def land_rings(west: float, south: float, east: float, north: float, detail: float) -> tuple[Array, Array, Array]:
    """The outlines of the land in a box, good to `detail` degrees. `east` may exceed 180.

    Returns (lon, lat) points, the ring of each point, and whether the step to the next point is real coast and not a
    cut along the box, the date line or the pole.
    """
    coast = _coast(int(np.searchsorted(_tolerances(), detail, side="right")) - 1)
    bounds, pieces = coast.bounds, []
    for shift in (-360, 0, 360):
        left, right = west - shift, east - shift
        near = (bounds[:, 0] < right) & (bounds[:, 2] > left) & (bounds[:, 1] < north) & (bounds[:, 3] > south)
        near &= np.maximum(bounds[:, 2] - bounds[:, 0], bounds[:, 3] - bounds[:, 1]) > 2 * detail
        clipped = shapely.get_parts(shapely.clip_by_rect(coast.polygons(near), left, south, right, north))
        pieces.append(shapely.transform(shapely.get_rings(clipped), partial(np.add, [shift, 0])))
    rings = shapely.segmentize(np.concatenate(pieces), max((east - west) / 100, detail))  # cuts must bend with the map
    points, ring = shapely.get_coordinates(rings, return_index=True)
    lon, lat = points.T
    on_meridian = np.isclose(lon, west) | np.isclose(lon, east) | np.isclose(np.abs(lon), 180, atol=1e-3)
    on_parallel = np.isclose(lat, south) | np.isclose(lat, north) | (lat < -89.9)
    cut = (on_meridian[:-1] & on_meridian[1:]) | (on_parallel[:-1] & on_parallel[1:])
    return points, ring, (ring[:-1] == ring[1:]) & ~cut
