"""Highs and lows."""

from dataclasses import dataclass, replace

import numpy as np

from isotach.core.arrays import Array, spokes
from isotach.core.geo import earth
from isotach.core.geo.sampling import Positions, Spline
from isotach.core.synoptic.lows import false_depth, is_marked
from isotach.core.synoptic.state import State

_RADIUS = 400e3
_LEAST_DEPTH_PA = 100.0
_LEAST_DEPTH_METRES = 10.0


@dataclass(frozen=True)
class Centre:
    """`value` is the chart's own, unsmoothed. `depth` is how far it stands out from the field 400 km around.

    One that `is_inferred` comes of the isobars or reports round it alone, so its place and its value are rough.
    """

    is_low: bool
    lat: float
    lon: float
    value: float
    depth: float
    is_inferred: bool = False


def find_centres(state: State) -> list[Centre]:
    """The closed centres, the most marked first. Over high ground they must stand out by more than it can feign."""
    grid, field = state.grid, state.pressure
    if np.isnan(field).all():
        return []
    cells = [_RADIUS / (float(np.median(scale)) * step) for scale, step in zip(grid.scale, grid.step, strict=True)]
    across, up = (int(np.clip(round(reach), 1, 40)) for reach in cells)
    raw = Spline(state.chart.field(state.chart.main_quantity, state.index), grid.periodic)
    least = _LEAST_DEPTH_PA if state.chart.level is None else _LEAST_DEPTH_METRES
    centres = []
    for sign in (1, -1):
        rows, columns = _minima(sign * field, up, across, grid.periodic)
        lat, lon, value = _refine(state, raw, rows, columns, sign)
        ring = earth.travel(lat[:, None], lon[:, None], _RADIUS * spokes(12))
        around = np.ma.masked_invalid(grid.locate(*ring).linear(field)).mean(axis=1)
        depth = np.ma.filled(sign * (around - field[rows, columns]), 2 * least)
        marked = depth - (false_depth(lat, lon) if state.chart.level is None else 0) > (
            least if sign > 0 else least / 2
        )
        found = np.column_stack([lat, earth.wrap_longitude(lon), value, depth])[marked]
        centres += [Centre(sign > 0, *each) for each in found.tolist()]
    if state.chart.is_analysis:
        given = state.chart.provenance.marked(state.index)
        centres = [replace(each, is_inferred=not is_marked(given, each.lat, each.lon)) for each in centres]
    centres.sort(key=lambda centre: -centre.depth)
    return sorted(_apart(_of_cyclones(state, raw) + centres), key=lambda centre: -centre.depth)


def _of_cyclones(state: State, raw: Spline) -> list[Centre]:
    """Where the forecaster put them, if that is on the chart."""
    centres = []
    for cyclone in state.placed:
        lat, lon = earth.travel(*cyclone.core.centre, _RADIUS * np.append(0, spokes(12)))
        values = state.with_cyclones(raw(state.grid.locate(lat, lon)), lat, lon)
        if np.isfinite(values[0]) and (depth := float(np.nanmean(values) - values[0])) > _LEAST_DEPTH_PA:
            centres.append(Centre(True, float(lat[0]), float(lon[0]), float(values[0]), depth))
    return centres


def _minima(values: Array, up: int, across: int, periodic: bool) -> tuple[Array, Array]:
    """The nodes that are lowest within that many rows and columns, and are neither on a flat nor beside a gap."""
    width = values.shape[1]
    between_rows = (values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:])
    rows, columns = np.divmod(np.flatnonzero(between_rows) + width, width)
    if not periodic:
        inner = (columns > 0) & (columns < width - 1)
        rows, columns = rows[inner], columns[inner]
    steps = np.arange(-1, 2)
    around, own = values[rows + steps[:, None, None], (columns + steps[:, None]) % width], values[rows, columns]
    dips = (own <= around).all(axis=(0, 1)) & (own < around).any(axis=(0, 1))

    def is_lowest(row: int, column: int) -> bool:
        near = np.arange(column - across, column + across + 1)
        band = values[max(row - up, 0) : row + up + 1].take(near, axis=1, mode="wrap" if periodic else "clip")
        return not (band < values[row, column]).any()

    nodes = [node for node in zip(rows[dips].tolist(), columns[dips].tolist(), strict=True) if is_lowest(*node)]
    rows, columns = np.array(nodes, int).reshape(-1, 2).T
    return rows, columns


def _refine(state: State, raw: Spline, rows: Array, columns: Array, sign: int) -> tuple[Array, Array, Array]:
    """The extreme of the unsmoothed field near each node."""
    grid = state.grid
    reach = max(1.0, state.settings.smoothing * 1000 / grid.spacing)
    up, across = (part.ravel() for part in np.meshgrid(*[np.linspace(-reach, reach, 17)] * 2))
    near_rows = np.clip(rows[:, None] + up, 0, grid.shape[0] - 1)
    near_columns = columns[:, None] + across
    near_columns = near_columns % grid.shape[1] if grid.periodic else np.clip(near_columns, 0, grid.shape[1] - 1)
    values = raw(Positions(near_rows, near_columns, grid.shape, grid.periodic))
    if state.placed:
        values = state.with_cyclones(values, *state.lat_lon_of(near_rows, near_columns))
    best = np.arange(len(rows)), np.nan_to_num(sign * values, nan=np.inf).argmin(axis=1)
    return *state.lat_lon_of(near_rows[best], near_columns[best]), values[best]


def _apart(centres: list[Centre]) -> list[Centre]:
    """Packed values tie, and rows crowd together near a pole: either would give one centre twice."""
    kept: list[Centre] = []
    normals = {True: np.empty((0, 3)), False: np.empty((0, 3))}
    for centre in centres:
        normal = earth.to_normal(centre.lat, centre.lon)
        if not (np.linalg.norm(normals[centre.is_low] - normal, axis=1) * earth.MEAN_RADIUS < _RADIUS).any():
            kept.append(centre)
            normals[centre.is_low] = np.vstack([normals[centre.is_low], normal])
    return kept
