"""How much of a sea area lies on a chart, and how much of the chart in the area."""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np
import shapely
from shapely.affinity import translate

from isotach.core.data.areas import Area, polygons_in
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.memo import lazy

_SAMPLES_ALONG_A_SIDE = 60
_LEAST_SHOWN = 0.3  # of an area's sea
_TURNS = (-360, 0, 360)
_RIM_POINTS_ALONG_A_SIDE = 160
_RIM_TOLERANCE = 0.02  # of a cell


class Reach:
    """Judged by the grid alone: gaps in the chart's fields are not seen."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        middles = (np.arange(_SAMPLES_ALONG_A_SIDE) + 0.5) / _SAMPLES_ALONG_A_SIDE
        lat, lon = grid.to_lat_lon(*np.meshgrid(*(axis[0] + middles * np.ptp(axis) for axis in (grid.x, grid.y))))
        sea = np.isfinite(lat) & ~is_land(lat, lon)
        self._lat, self._lon = lat[sea], earth.wrap_longitude(lon[sea])
        self.cover, self.sea_in = cache(self._cover), cache(self._sea_in)

    def _cover(self, area: Area) -> float:
        """The share of the area's sea that is on the chart."""
        inside = self._grid.locate(*area.sea_points(math.inf)).inside
        return float(inside.mean()) if inside.size else 0.0

    def _sea_in(self, area: Area) -> int:
        """How many of a sample of the chart's sea points the area holds."""
        return sum(int(shapely.contains_xy(area.shape, self._lon + turn, self._lat).sum()) for turn in _TURNS)

    def shows_any(self, areas: Iterable[Area]) -> bool:
        """Whether enough of one of them is on the chart for it to be judged."""
        return any(self.cover(area) >= _LEAST_SHOWN for area in areas)

    def cut(self, area: Area, name: str) -> Area:
        """The part of the area that is on the chart. There must be one."""
        polygons = (
            tuple(tuple((lat, lon) for lon, lat in ring.coords) for ring in (part.exterior, *part.interiors))
            for part in polygons_in(area.shape & self._footprint)
        )
        return Area(name, tuple(polygons))

    @lazy
    def _footprint(self) -> shapely.Geometry:
        """The chart in longitude and latitude, repeated a turn to the east and a turn to the west."""
        grid = self._grid
        if grid.periodic:
            return shapely.box(-540, grid.lat.min(), 540, grid.lat.max())
        lat, lon = grid.outline(_RIM_POINTS_ALONG_A_SIDE)
        on_earth = np.isfinite(lat)
        lat, lon = lat[on_earth], np.unwrap(lon[on_earth], period=360)
        lon -= 360 * round(lon.mean() / 360)
        if abs(lon[-1] - lon[0]) > 180:  # the rim goes round a pole
            pole = 90 if grid.locate(np.array([90.0]), np.array([0.0])).inside.all() else -90
            lat, lon = np.append(lat, [pole, pole]), np.append(lon, lon[[-1, 0]])
        shape = shapely.make_valid(shapely.Polygon(np.column_stack([lon, lat]).round(4)))
        shape = shape.simplify(_RIM_TOLERANCE * min(grid.spacing / earth.METRES_PER_DEGREE, 1))
        return shapely.union_all([translate(shape, turn) for turn in _TURNS], grid_size=1e-4)
