"""Where a chart has data."""

from dataclasses import replace

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.extents import Bounds
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.marine.ocean.fitting import fit_bounds

_SAMPLES = 400  # along a side: closer than a degree on any chart


def limits_of(grid: Grid, known: Array | None = None) -> Bounds:
    """Whole degrees round it, or round its `known` nodes. A rim on a whole degree adds none."""
    known = np.ones(grid.shape, bool) if known is None else known
    spans = grid.x[known.any(axis=0)], grid.y[known.any(axis=1)]
    x, y = (np.linspace(axis[0], axis[-1], _SAMPLES) for axis in spans)
    x, y = np.meshgrid(*(axis + 1e-6 * (axis.mean() - axis) for axis in (x, y)))
    lat, lon = grid.to_lat_lon(x, y)
    held = np.isfinite(lat) & grid.locate_xy(x, y).nearest(known).astype(bool)
    (bounds,) = fit_bounds(lat[held], lon[held], 0.0, most=1)
    goes_round = grid.periodic and grid.is_lat_lon and known.any(axis=0).all()
    return replace(bounds, west=-180, width=360) if goes_round else bounds


def has_holes(grid: Grid, limits: Bounds, known: Array, land: Array) -> bool:
    """Whether any sea lacks data: at any node, or within the limits beside a chart that is not square to them."""
    lat, lon = np.mgrid[limits.south + 1 : limits.north, limits.west + 1 : limits.east].astype(float)
    return bool((~known & ~land).any() or (~grid.locate(lat, lon).inside & ~is_land(lat, lon)).any())
