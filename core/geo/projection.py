"""The conformal projections of the map."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from isotach.core.arrays import Array, Values
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid, project, unproject
from isotach.core.memo import lazy

Kind = Literal["lambert", "stereographic", "mercator", "local"]
KIND_NAMES: dict[Kind, str] = {
    "lambert": "Lambert conformal",
    "stereographic": "Polar stereographic",
    "mercator": "Mercator",
    "local": "Local stereographic",
}


@dataclass(frozen=True)
class Projection:
    """True to scale at `lat`, with north straight up along `lon`. Map points are x + i y, in metres."""

    kind: Kind = "mercator"
    lat: float = 0.0
    lon: float = 0.0

    @lazy
    def crs(self) -> str:
        standard = float(np.copysign(np.clip(abs(self.lat), 5, 85), self.lat))
        terms = {
            "lambert": f"lcc +lat_1={standard} +lat_0={standard}",
            "stereographic": f"stere +lat_0={np.copysign(90, self.lat)} +lat_ts={standard}",
            "mercator": f"merc +lat_ts={min(abs(self.lat), 80)}",
            "local": f"sterea +lat_0={self.lat}",
        }
        figure = "+ellps=WGS84" if self.kind == "local" else f"+R={earth.MEAN_RADIUS}"
        return f"+proj={terms[self.kind]} +lon_0={self.lon} {figure} +type=crs"

    @property
    def latitude_range(self) -> tuple[float, float]:
        """Beyond this the map is too stretched to draw."""
        if self.kind == "mercator":
            return -85.0, 85.0
        if self.kind == "local":
            return max(self.lat - 80, -90.0), min(self.lat + 80, 90.0)
        return (-50.0, 90.0) if self.lat >= 0 else (-90.0, 50.0)

    def to_map(self, lat: Values, lon: Values) -> Array:
        x, y = project(self.crs, lat, lon)
        return np.asarray(x + 1j * y)

    def from_map(self, point: Array | complex) -> tuple[Array, Array]:
        """NaN where the plane shows no earth: past Mercator's sides, and in the gap of Lambert's cone."""
        point = np.asarray(point)
        lat, lon = unproject(self.crs, point.real, point.imag)
        south, north = self.latitude_range
        off = (lat < south) | (lat > north)
        if self.kind == "lambert":
            off |= np.sign(earth.wrap_longitude(lon - self.lon)) * point.real < -1
        elif self.kind == "mercator":
            off |= np.abs(point.real) > self.to_map(0.0, self.lon + 179.999999).real
        return np.where(off, np.nan, lat), np.where(off, np.nan, lon)


def projection_for(grid: Grid, kind: Kind | None = None) -> Projection:
    """The projection that a weather service would draw this grid on, or one of `kind` centred on it."""
    lat, lon = grid.centre
    rim_lat, rim_lon = grid.outline()
    width = float(np.ptp(np.unwrap(rim_lon, period=360)))
    if grid.periodic and grid.is_lat_lon:
        lon = 0.0
    if kind is None:
        if width < 4 and np.ptp(rim_lat) < 4:
            kind = "local"
        elif abs(lat) < 25 or (rim_lat.min() < -10 and rim_lat.max() > 10):
            kind = "mercator"
        else:
            kind = "stereographic" if abs(lat) > 66 or width > 150 else "lambert"
    return Projection(kind, round(lat, 4), round(float(earth.wrap_longitude(lon)), 4))
