"""The part of the earth that a chart covers, whether it is a grid or a picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.areas import Area
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.memo import Memo
from isotach.core.pictures.picture import PlacedPicture

_ALONG_A_SIDE = 12
_NEAR = 300e3  # m
_LOST_SHARE = 0.05  # of an area's sea
_sea_points: Memo[tuple[Array, Array]] = Memo(512)


@dataclass(frozen=True, eq=False)
class Reach:
    """Points spread over it, and a test for any others."""

    lat: Array
    lon: Array
    holds: Callable[[Array, Array], Array]

    def share_in(self, other: "Reach") -> float:
        return float(other.holds(self.lat, self.lon).mean())

    def overlap(self, other: "Reach") -> float:
        """As a share of the smaller."""
        return max(self.share_in(other), other.share_in(self))

    def adjoins(self, other: "Reach") -> bool:
        apart = np.abs(earth.offset_between(self.lat[:, None], self.lon[:, None], other.lat, other.lon))
        return self.overlap(other) > 0 or bool(apart.min() < _NEAR)


def _spread(first: float, last: float) -> Array:
    return np.asarray(first + (last - first) * np.linspace(0.001, 0.999, _ALONG_A_SIDE))


def _on_earth(lat: Array, lon: Array, holds: Callable[[Array, Array], Array]) -> Reach:
    known = np.isfinite(lat + lon)
    return Reach(lat[known], lon[known], holds)


def grid_reach(grid: Grid) -> Reach:
    points = grid.to_lat_lon(*np.meshgrid(_spread(grid.x[0], grid.x[-1]), _spread(grid.y[0], grid.y[-1])))
    return _on_earth(*points, lambda lat, lon: grid.locate(lat, lon).inside)


def picture_reach(placed: PlacedPicture) -> Reach | None:
    """None until it is placed. It holds on to no pixels."""
    placement, (first, last) = placed.placement, placed.corners

    def holds(lat: Array, lon: Array) -> Array:
        at = placement.to_pixel(lat, lon)
        return np.asarray(
            (first.real <= at.real) & (at.real <= last.real) & (first.imag <= at.imag) & (at.imag <= last.imag)
        )

    mesh = _spread(first.real, last.real) + 1j * _spread(first.imag, last.imag)[:, None]
    return _on_earth(*placement.to_ground(mesh), holds) if placed.fit else None


def together(reaches: Sequence[Reach]) -> Reach:
    lat, lon = np.concatenate([(each.lat, each.lon) for each in reaches], axis=1)
    return Reach(lat, lon, lambda lat, lon: np.any([each.holds(lat, lon) for each in reaches], axis=0))


def covers_any(reach: Reach, areas: Sequence[Area]) -> bool:
    return any(reach.holds(*_sea_of(area)).any() for area in areas)


def areas_lost(before: Reach, after: Reach, areas: Sequence[Area]) -> list[str]:
    """The names of those with sea that only `before` covers."""
    seas = ((area.name, _sea_of(area)) for area in areas)
    return [name for name, sea in seas if (before.holds(*sea) & ~after.holds(*sea)).sum() > _LOST_SHARE * len(sea[0])]


def _sea_of(area: Area) -> tuple[Array, Array]:
    return _sea_points.get(area, lambda: area.sea_points(np.inf))
