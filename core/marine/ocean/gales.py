"""The points at sea where a wind reaches gale force."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
import scipy
from scipy import ndimage

from isotach.core.arrays import Array, spokes
from isotach.core.data.flags import Flag
from isotach.core.data.places import Places
from isotach.core.data.wind import WindField
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.memo import lazy
from isotach.core.units import GALE_FORCE, beaufort_threshold, whole_knots

GALE, STORM, HURRICANE = LEVELS = (34, 48, 64)
"""The winds that have a zone of their own, in knots."""
PITCH = 30e3
"""The points are no further apart than this, in metres, and an extent holds as much again round each."""
SIDES = {"north": 1j, "east": 1, "south": -1j, "west": -1}
_WORTH_A_LOOK = beaufort_threshold(GALE_FORCE - 2)  # at a node: the sea between two on land may have far more
_ONE_PATCH = 250e3
_FINEST_KEPT = 0.1  # degrees
_ROUND_A_CORE = np.append(0, np.outer([10e3, 20e3, 30e3, 45e3, 65e3], spokes(16)))


@dataclass(frozen=True, eq=False)
class Gales:
    """`knots` are whole. `vector` gives the direction, and `gust` is in m/s, or NaN."""

    lat: Array
    lon: Array
    knots: Array
    vector: Array
    gust: Array

    def __len__(self) -> int:
        return len(self.lat)

    def take(self, which: Array) -> "Gales":
        return Gales(*(getattr(self, each.name)[which] for each in fields(self)))

    def reaching(self, knots: int) -> "Gales":
        return self.take(self.knots >= knots)

    @property
    def peak(self) -> int:
        return int(self.knots.max(initial=0))

    @lazy
    def normals(self) -> Array:
        return earth.to_normal(self.lat, self.lon)

    @lazy
    def middle(self) -> Array:
        """A unit vector from the earth's centre."""
        total = self.normals.sum(axis=0)
        return np.asarray(total / max(np.linalg.norm(total), 1e-9))

    @lazy
    def _squares(self) -> tuple[Array, Array]:
        """One point of each one-degree square, and each point's square."""
        _, first, square = np.unique(np.floor(self.lat) * 1000 + np.floor(self.lon), True, True)
        return first, square

    @lazy
    def sparse(self) -> "Gales":
        return self.take(self._squares[0])

    @lazy
    def _tree(self) -> "scipy.spatial.KDTree":
        return scipy.spatial.KDTree(self.sparse.normals * earth.MEAN_RADIUS)

    def distance_to(self, normals: Array) -> Array:
        """From each of these places, in metres, to within a degree."""
        return np.asarray(self._tree.query(normals * earth.MEAN_RADIUS)[0])

    def gap_to(self, other: "Gales") -> float:
        return float(self.distance_to(other.sparse.normals).min())

    def patches(self) -> list["Gales"]:
        if not len(self):
            return []
        first, second = self._tree.query_pairs(_ONE_PATCH, output_type="ndarray").T
        links = scipy.sparse.coo_array((np.ones(len(first)), (first, second)), shape=(len(self.sparse),) * 2)
        count, labels = scipy.sparse.csgraph.connected_components(links, directed=False)
        return [self.take(labels[self._squares[1]] == label) for label in range(count)]


def marked(lat: Array, lon: Array, knots: Array | float = GALE) -> Gales:
    """Points of which no more is known."""
    return Gales(lat, lon, np.full(len(lat), knots), np.zeros(len(lat), complex), np.full(len(lat), np.nan))


def joined(parts: Sequence[Gales]) -> Gales:
    parts = parts or [marked(np.empty(0), np.empty(0))]
    return Gales(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Gales)))


def known_nodes(field: WindField) -> Array:
    return np.asarray(np.isfinite(field.speed) & (field.flags & Flag.FAR_FROM_DATA == 0))


def find_gales(field: WindField, pitch: float = PITCH, cores: Sequence[tuple[float, float]] = ()) -> Gales:
    """At the nodes and between them. `cores` are looked at closely, since one may be smaller than the pitch."""
    grid = field.grid
    windy = ndimage.maximum_filter(field.speed >= _WORTH_A_LOOK, 3, mode="wrap" if grid.periodic else "nearest")
    close = [earth.travel(*core, _ROUND_A_CORE) for core in cores]
    lat, lon = _at_sea(np.concatenate([_lattice(grid, windy, pitch), *close], axis=1), pitch / 2)
    if not len(lat):
        return joined([])
    places = Places(lat, lon, at_sea=True)
    winds = field.at_places(places)
    knots = whole_knots(np.fmax(winds.speed, places.on(grid).linear(field.speed)))  # a lone node counts, as on the map
    gust = np.full(len(lat), np.nan) if winds.gust is None else winds.gust
    found = Gales(lat, earth.wrap_longitude(lon), knots, np.nan_to_num(winds.vector), gust)
    return _thinned(found.take((knots >= GALE) & (winds.flags & Flag.FAR_FROM_DATA == 0)))


def _lattice(grid: Grid, cells: Array, pitch: float) -> Array:
    """Latitudes and longitudes all over the cells that have these nodes at their first corners."""
    parts = math.ceil(grid.spacing / pitch)
    first_rows, first_columns = np.nonzero(cells)
    up, across = (each.ravel() / parts for each in np.indices((parts, parts)))
    rows, columns = (first_rows[:, None] + up).ravel(), (first_columns[:, None] + across).ravel()
    x = np.append(grid.x, grid.x[0] + 360) if grid.periodic else grid.x
    inside = (rows <= len(grid.y) - 1) & (columns <= len(x) - 1)
    along = np.interp(columns[inside], np.arange(len(x)), x), np.interp(rows[inside], np.arange(len(grid.y)), grid.y)
    return np.array(grid.to_lat_lon(*along))


def _at_sea(points: Array, reach: float) -> tuple[Array, Array]:
    """A point on land is moved to sea if there is some within `reach` metres, and else left out."""
    lat, lon = points[:, np.isfinite(points[0])]
    ashore = is_land(lat, lon)
    near_lat, near_lon = _stepped(lat[ashore], lon[ashore], np.outer([0.5, 1], spokes(8)).ravel() * reach)
    wet = ~is_land(near_lat, near_lon)
    moved = np.flatnonzero(wet.any(axis=1)), wet.argmax(axis=1)[wet.any(axis=1)]
    return np.append(lat[~ashore], near_lat[moved]), np.append(lon[~ashore], near_lon[moved])


def _stepped(lat: Array, lon: Array, steps: Array) -> tuple[Array, Array]:
    """A row for each point and a column for each short step, in metres. One due east keeps to its parallel."""
    degrees = steps / earth.METRES_PER_DEGREE
    to_lat = np.clip(lat[:, None] + degrees.imag, -90, 90)
    return to_lat, lon[:, None] + degrees.real / np.maximum(np.cos(np.radians(to_lat)), 0.05)


def _thinned(gales: Gales) -> Gales:
    """The strongest of those that a fine grid puts close together."""
    order = np.argsort(-gales.knots, kind="stable")
    squares = np.floor(gales.lat / _FINEST_KEPT) * 1e4 + np.floor(gales.lon / _FINEST_KEPT)
    return gales.take(order[np.unique(squares[order], return_index=True)[1]])


def doubted_cores(field: WindField) -> Gales:
    """The sea where the chart cannot show the core of a low."""
    nodes = field.flags & Flag.UNRESOLVED_CORE > 0
    return marked(*_at_sea(np.array([each[nodes] for each in field.grid.lat_lon]), field.grid.spacing / 2))


def open_sides(gales: Gales, grid: Grid, known: Array) -> set[str]:
    """Those on which the gale runs up to sea that has no data."""
    steps = np.array(list(SIDES.values())) * max(grid.spacing, PITCH)
    lat, lon = _stepped(gales.lat, gales.lon, steps)
    unseen = ~grid.locate(lat, lon).nearest(known).astype(bool) & ~is_land(lat, lon)
    return {side for side, found in zip(SIDES, unseen.any(axis=0), strict=True) if found}
