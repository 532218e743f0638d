"""The quick ways against the plain ones."""

import numpy as np
import pytest
import scipy

from isotach.core.geo import calculus
from isotach.core.geo.grid import Grid
from isotach.core.geo.smoothing import smooth

LAMBERT = "+proj=lcc +lat_1=50 +lat_0=50 +lon_0=10 +R=6371000 +type=crs"
GRIDS = {
    "box": Grid(np.arange(-40.0, 0, 0.5), np.arange(30.0, 70, 0.5)),
    "globe": Grid(np.arange(0.0, 360, 5), np.arange(-90.0, 91, 5)),
    "lambert": Grid(np.arange(-2e6, 2e6, 1e5), np.arange(-1e6, 1e6, 1e5), LAMBERT),
}


@pytest.mark.parametrize("name", GRIDS)
@pytest.mark.parametrize("has_gap", [False, True])
def test_derivatives_in_single_precision_are_those_in_double(name, has_gap):
    lat, lon = np.radians((grid := GRIDS[name]).lat_lon)
    pressure = 101300 + 2000 * np.cos(lat) ** 4 * np.sin(4 * lon) + 900 * np.sin(7 * lat)
    pressure[8:11, 12:14] += np.nan if has_gap else 0
    (slope, bend), exact = calculus.single_derivatives(pressure, grid), calculus.curvature(pressure, grid)
    pairs = (slope, calculus.gradient(pressure, grid)), (bend.mean, exact.mean), (bend.strain, exact.strain)
    for found, expected in pairs:
        assert found.real.dtype == np.float32
        assert np.isnan(found).any() == has_gap
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-5 * np.nanmax(np.abs(expected)))


@pytest.mark.parametrize("shape", [(70, 45), (5, 45)], ids=["several blocks", "fewer rows than the filter reaches"])
def test_smoothing_is_a_gaussian_filter_of_the_field_reflected_in_its_rim(shape):
    grid = Grid(0.1 * np.arange(shape[1]), 40 + 0.1 * np.arange(shape[0]))
    values, sigma = np.random.default_rng(0).normal(size=shape), 30e3
    across, up = (sigma / (scale * 0.1) for scale in (grid.scale[0][:, 0], grid.scale[1].mean()))
    wide = np.pad(values, ((0, 0), (40, 40)), "reflect", reflect_type="odd")
    rows = [scipy.ndimage.gaussian_filter1d(row, width, truncate=8) for row, width in zip(wide, across, strict=True)]
    tall = np.pad(np.array(rows)[:, 40:-40], ((shape[0] - 1,) * 2, (0, 0)), "reflect", reflect_type="odd")
    expected = scipy.ndimage.gaussian_filter1d(tall, up, axis=0, mode="nearest")[shape[0] - 1 : 1 - shape[0]]
    np.testing.assert_allclose(smooth(values, grid, sigma), expected, rtol=0, atol=1e-3)
