"""What part of the earth the map shows. Screen points are complex: x + i y in pixels, with y downward."""

from dataclasses import dataclass, replace

import numpy as np

from isotach.core.arrays import Array, Values
from isotach.core.case.model import Camera
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.geo.projection import Projection
from isotach.core.geo.sampling import Lattice, Positions
from isotach.core.memo import Memo, lazy

FINE, MEDIUM, COARSE = 4, 8, 12
"""The pitches, in pixels, of the lattices on which scalars, smooth scalars and vectors are sampled."""
SCALE_RANGE = (0.2, 80e3)


@dataclass(frozen=True)
class View:
    projection: Projection
    centre: complex
    scale: float  # metres of the projection's plane per pixel
    width: int
    height: int

    @property
    def middle(self) -> complex:
        return complex(self.width, self.height) / 2

    def from_plane(self, point: Array | complex) -> Array:
        return np.asarray(np.conj(point - self.centre) * (1 / self.scale) + self.middle)

    def to_plane(self, point: Array | complex) -> Array:
        return np.asarray(np.conj(point - self.middle) * self.scale + self.centre)

    def to_screen(self, lat: Values, lon: Values) -> Array:
        return self.from_plane(self.projection.to_map(lat, lon))

    def to_ground(self, point: Array | complex) -> tuple[Array, Array]:
        return self.projection.from_map(self.to_plane(point))

    def place(self, point: complex) -> tuple[float, float] | None:
        """(lat, lon), or None off the earth."""
        lat, lon = self.to_ground(point)
        return None if np.isnan(lat) else (float(lat), float(lon))

    def east(self, lat: Values, lon: Values) -> Array:
        """One metre eastward, in pixels. A ground vector w appears on the screen as conj(w) times this."""
        lat = np.clip(lat, -89.99, 89.99)
        step = np.where(
            earth.wrap_longitude(np.asarray(lon) - self.projection.lon) > 0, -1e-4, 1e-4
        )  # away from the cut
        metres = np.radians(step) * earth.radii(lat)[0] * np.cos(np.radians(lat))
        return np.asarray((self.to_screen(lat, lon + step) - self.to_screen(lat, lon)) * (1 / metres))

    def holds(self, point: Array | complex, margin: float = 0) -> Array:
        x, y = point.real, point.imag
        return np.asarray((x >= -margin) & (x <= self.width + margin) & (y >= -margin) & (y <= self.height + margin))

    def panned(self, shift: complex) -> "View":
        return replace(self, centre=self.centre - shift.conjugate() * self.scale)

    def zoomed(self, factor: float, about: complex) -> "View":
        scale = float(np.clip(self.scale / factor, *SCALE_RANGE))
        return replace(
            self, scale=scale, centre=complex(self.to_plane(about)) - (about - self.middle).conjugate() * scale
        )

    @property
    def camera(self) -> Camera | None:
        """None if the middle of the map is off the earth."""
        place = self.place(self.middle)
        return self.camera_at(*place) if place else None

    def camera_at(self, lat: float, lon: float) -> Camera:
        return Camera(lat, lon, self.scale, self.projection.lon)

    @lazy
    def _lattices(self) -> Memo[tuple[Array, Array]]:
        return Memo(4)

    @lazy
    def _positions(self) -> Memo[Positions]:
        return Memo(8)

    @lazy
    def _axes(self) -> Memo[Array]:
        return Memo(2)

    def lattice(self, pitch: int) -> tuple[Array, Array]:
        """(lat, lon) at every `pitch` pixels.

        Drawing from these, and not from the data's grid, hides seams and poles.
        """

        def build() -> tuple[Array, Array]:
            x, y = (np.arange(0, side + pitch, pitch) for side in (self.width, self.height))
            return self.to_ground(x[None, :] + 1j * y[:, None])

        return self._lattices.get(pitch, build)

    def on(self, grid: Grid, pitch: int = FINE) -> Positions:
        return self._positions.get((grid, pitch), lambda: Lattice(grid.locate(*self.lattice(pitch))))

    def axis_on_screen(self, grid: Grid) -> Array:
        """The direction of the grid's x axis at each point of the coarse lattice, as a unit vector on the screen."""

        def build() -> Array:
            lat, lon = self.lattice(COARSE)
            return np.asarray(np.exp(1j * np.angle(self.east(lat, lon) * np.conj(grid.turn_at(*grid.to_xy(lat, lon))))))

        return self._axes.get(grid, build)

    @lazy
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north of all that can be seen, with longitudes about the central meridian."""
        lat, lon = self.lattice(COARSE)
        middle, (lowest, highest) = self.projection.lon, self.projection.latitude_range
        if np.isnan(lat).all():
            return middle - 1, lowest, middle + 1, lowest + 1
        lon = earth.wrap_longitude(lon, middle)
        margin = 2 * COARSE * self.scale / earth.METRES_PER_DEGREE
        south, north = max(np.nanmin(lat) - margin, lowest), min(np.nanmax(lat) + margin, highest)
        margin /= max(np.cos(np.radians(max(abs(south), abs(north)))), 1e-3)
        return (
            max(np.nanmin(lon) - margin, middle - 179.999),
            south,
            min(np.nanmax(lon) + margin, middle + 179.999),
            north,
        )
