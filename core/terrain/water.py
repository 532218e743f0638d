"""Which cells are water. Heights alone cannot say, so they are weighed against the bundled coastline."""

import math
from collections.abc import Iterator

import numpy as np
import scipy
from shapely.geometry import shape

from isotach.core.arrays import Array
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.geo.sampling import nearest_valid

DEEPEST_POLDER = -12.0  # deeper ground that joins the sea is a fjord
_LOW_SHORE = 10.0
_COAST_DOUBT = 3000.0  # how far Natural Earth's coast may be out
_LONGEST_INLET = 15e3  # of those that it does not show
_CASPIAN_LAT, _CASPIAN_LON, _CASPIAN_LEVEL = (36.0, 49.5), (45.0, 55.5), -27.0
_LEVEL = 0.01  # metres
_NARROWEST_LAKE, _SMALLEST_LAKE, _FEWEST_LAKE_CELLS = 300.0, 0.5e6, 12
_SMALLEST_MAPPED = 20e6  # m2
_BANK_CELLS, _BANKED_SHARE = 3, 0.8  # so far from a lake, so much of the ground is higher
_BANK_SLOPE, _BANK_RANGE = 0.04, (2.0, 25.0)  # and by so much: the floor of a dry pan has gentler sides


def sea_level(grid: Grid) -> float:
    lat, lon = grid.centre
    is_caspian = _CASPIAN_LAT[0] < lat < _CASPIAN_LAT[1] and _CASPIAN_LON[0] < lon < _CASPIAN_LON[1]
    return _CASPIAN_LEVEL if is_caspian else 0.0


def blank_sea(heights: Array, grid: Grid) -> Array:
    """Land-only models leave the sea void. Filled like other voids, it would become a plateau as high as the shore."""
    gaps = np.isnan(heights)
    if not gaps.any() or gaps.all():
        return np.zeros(gaps.shape, bool)
    land = is_land(*grid.lat_lon)
    if land.all():
        return ~land
    inland = scipy.ndimage.distance_transform_edt(land) * grid.step[0] > _COAST_DOUBT
    labels, count = scipy.ndimage.label(gaps & ~inland)

    def meets(cells: Array) -> Array:
        return np.bincount(labels[cells], minlength=count + 1) > 0

    # The coastline is too coarse to judge a void by itself: it must lie beside low ground, or reach far out to sea.
    shore = np.bincount(labels.ravel(), heights[nearest_valid(gaps)].ravel() - _LOW_SHORE)
    is_sea = meets(~land) & (shore < 0)
    if land.any():
        is_sea |= meets(scipy.ndimage.distance_transform_edt(~land) * grid.step[0] > _COAST_DOUBT)
    return np.asarray(is_sea[labels] & (labels > 0))


def find_sea(heights: Array, grid: Grid) -> tuple[Array, list[str]]:
    """Ground at or below the sea's level is sea, unless the coastline says that it is a polder or a desert basin.

    `heights` are above that level. The notes tell where the heights and the coastline disagree.
    """
    low = heights <= 0
    if not low.any():
        return low, []
    mapped = ~is_land(*grid.lat_lon)
    inland = scipy.ndimage.distance_transform_edt(~mapped) * grid.step[0] > _COAST_DOUBT if mapped.any() else low
    polder = inland & (heights < 0) & (heights > DEEPEST_POLDER)
    sea = scipy.ndimage.binary_propagation(low & mapped, mask=low & ~polder)
    # Land-only models give water as exactly zero, in inlets that the coastline may be too coarse to show.
    labels, _ = scipy.ndimage.label(heights == 0)
    zeros = (np.bincount(labels.ravel()) > 0.02 * heights.size)[labels] & (labels > 0)
    if mapped.any() or not zeros.any() or _sea_is_near(grid):
        return sea | zeros, []
    told = f"The coastline has no sea here, and {zeros.mean():.0%} of the box is level at 0 m: it is taken as"
    return (sea, [f"{told} a plain."]) if _lines_opposite_sides(zeros) else (zeros, [f"{told} water."])


def _sea_is_near(grid: Grid) -> bool:
    x, y = (np.linspace(axis[0] - _LONGEST_INLET, axis[-1] + _LONGEST_INLET, 32) for axis in (grid.x, grid.y))
    return not is_land(*grid.to_lat_lon(*np.meshgrid(x, y))).all()


def _lines_opposite_sides(cells: Array) -> bool:
    """As the plain round a drawn hill or ridge does, and the water off a shore does not."""
    return bool(cells[[0, -1]].all() or cells[:, [0, -1]].all())


def find_lakes(heights: Array, sea: Array, grid: Grid) -> Array:
    """Elevation models give a lake one height. It must have banks all round, or be on the coastline's map."""
    step = grid.step[0]
    if not _has_level_patch(np.where(sea, np.nan, heights), max(round(_NARROWEST_LAKE / step), 2)):
        return np.zeros(heights.shape, bool)
    level = (_around(heights, 1) + _around(-heights, 1) < _LEVEL) & ~sea
    lakes, reach = np.zeros(heights.shape, bool), _BANK_CELLS + 1
    least_bank = np.clip(_BANK_SLOPE * _BANK_CELLS * step, *_BANK_RANGE)
    for patch in _patches(level, max(math.ceil(_SMALLEST_LAKE / step**2), _FEWEST_LAKE_CELLS)):
        box = tuple(slice(each[0], each[-1] + 1) for each in (np.flatnonzero(patch.any(axis)) for axis in (1, 0)))
        near = tuple(slice(max(each.start - reach, 0), each.stop + reach) for each in box)
        middle = patch[near]
        rise = heights[near] - heights[near][middle][0]
        bank = rise[_around(middle, reach) & ~_around(middle, reach - 1)]
        if not bank.size or np.mean(bank > 0) < _BANKED_SHARE:
            continue
        is_basin = np.median(bank) >= least_bank and not _meets_the_rim(box, heights.shape)
        if is_basin or (middle.sum() * step**2 > _SMALLEST_MAPPED and _is_mapped(patch, grid)):
            lakes[near] |= _around(middle, 2) & (np.abs(rise) < _LEVEL)
    return lakes


def _patches(cells: Array, least: int) -> Iterator[Array]:
    """Each joined patch of at least so many cells. By GDAL, as importing SciPy takes a fifth of `isotach terrain`."""
    if np.count_nonzero(cells) <= least:
        return
    from rasterio import features  # slow to load, and a chart has no need of it

    cells = cells & (features.sieve(cells.view(np.uint8), least) > 0)  # only to have fewer outlines to trace
    for outline, _ in features.shapes(cells.view(np.uint8), cells):
        if shape(outline).area >= least:
            yield features.rasterize([outline], cells.shape, dtype=np.uint8).view(bool)


def _around(values: Array, reach: int) -> Array:
    """The greatest within so many rows and columns."""
    for _ in range(2):
        padded = np.pad(values, [(reach, reach), (0, 0)], "edge")
        values = np.maximum.reduce([padded[start : start + len(values)] for start in range(2 * reach + 1)]).T
    return values


def _has_level_patch(heights: Array, side: int) -> bool:
    """A quick look, since most ground has no lake."""
    rows, columns = (size // side for size in heights.shape)
    blocks = heights[: rows * side, : columns * side].reshape(rows, side, columns, side)
    return bool((np.ptp(blocks, axis=(1, 3)) < _LEVEL).any())


def _meets_the_rim(box: tuple[slice, ...], shape: tuple[int, ...]) -> bool:
    return any(each.start == 0 or each.stop == size for each, size in zip(box, shape, strict=True))


def _is_mapped(lake: Array, grid: Grid) -> bool:
    land = is_land(*grid.lat_lon)
    return bool(land[lake].mean() < 0.5 < land[~lake].mean())
