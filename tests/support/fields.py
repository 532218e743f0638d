"""Analytic charts and terrain."""

from datetime import UTC, datetime, timedelta

import numpy as np
from pyproj import Geod

from isotach.core.analysis.sketch import Isobar
from isotach.core.arrays import spokes
from isotach.core.data.chart import Chart
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.geo.projection import Projection
from isotach.core.terrain.domain import Domain

START = datetime(2020, 2, 1, tzinfo=UTC)
GEOD = Geod(ellps="WGS84")


def distance(lat, lon, from_lat, from_lon):
    lat, lon = np.broadcast_arrays(lat, lon)
    return GEOD.inv(np.full(lat.shape, from_lon), np.full(lat.shape, from_lat), lon, lat)[2]


def low(lat, lon, centre=(55, -25), depth=3000.0, radius=600e3):
    return 101500 - depth * np.exp(-0.5 * (distance(lat, lon, *centre) / radius) ** 2)


def low_gradient(r, depth=3000.0, radius=600e3):
    return depth * r / radius**2 * np.exp(-0.5 * (r / radius) ** 2)


def box(lat=55, lon=-25, step=0.25, half=(15, 25)):
    return Grid(
        lon + np.arange(-half[1], half[1] + step / 2, step), lat + np.arange(-half[0], half[0] + step / 2, step)
    )


def chart(grid, pressure, hours=(0,), **others):
    """`pressure` and the other fields are functions of latitude, longitude and the hour."""

    def loader(field):
        return lambda index: np.broadcast_to(field(*grid.lat_lon, hours[index]), grid.shape)

    loaders = {name: loader(field) for name, field in {"msl": pressure, **others}.items()}
    return Chart(grid, [START + timedelta(hours=hour) for hour in hours], loaders)


def low_chart(hemisphere=1, step=0.25, **shape):
    return chart(box(55 * hemisphere, step=step), lambda lat, lon, _: low(lat, lon, (55 * hemisphere, -25), **shape))


def domain(heights, size=128, step=100.0, lat=45.0, sea=None):
    """`heights` and `sea` are functions of x and y in metres from the middle, which is a cell's centre."""
    axis = (np.arange(size) - size // 2) * step
    x, y = np.meshgrid(axis, axis)
    nothing = np.zeros(x.shape, bool)
    grid = Grid(axis, axis, Projection("local", lat, 10.0).crs)
    return Domain(grid, heights(x, y) + 0.0 * x, sea(x, y) if sea else nothing, nothing)


def ring_isobar(centre, radius, pressure):
    lat, lon = earth.travel(*centre, radius * np.append(spokes(24), 1))
    return Isobar(tuple(zip(lat.tolist(), lon.tolist(), strict=True)), pressure)
