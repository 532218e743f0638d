"""Tiles as one elevation model, which can be sampled on any grid without reading it whole."""

import math
from collections.abc import Sequence

import numpy as np
from pyproj import CRS

from isotach.core.arrays import Array
from isotach.core.errors import FileError, Progress, no_progress, part_of
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid, project, unproject
from isotach.core.readers.dem.tiles import Tile

STRIP_CELLS = 8_000_000


class Mosaic:
    def __init__(self, tiles: Sequence[Tile], smooth: bool = True) -> None:
        """Unless `smooth`, values between the nodes stay within the range of those at them."""
        self._tiles, self._smooth = tuple(tiles), smooth
        first = self._tiles[0]
        self.files = tuple(dict.fromkeys(tile.source.origin for tile in tiles))
        self.format = " and ".join(dict.fromkeys(tile.format for tile in tiles))
        self.notes = tuple(dict.fromkeys(note for tile in tiles for note in tile.notes))
        self.crs = first.crs
        self.rims = [_rim(tile) for tile in tiles]
        if not all(np.isfinite(rim).all() for rim in self.rims):
            raise first.source.refuse("its coordinates lie outside the range of its coordinate system")
        self.cell_sides = _cell_sides(first)
        self.resolution = min(math.sqrt(math.prod(_cell_sides(tile))) for tile in tiles)
        self.cell_in_own_units = min(math.sqrt(abs(tile.transform.determinant)) for tile in tiles)
        self.cells = sum(tile.shape[0] * tile.shape[1] for tile in tiles)

    def refuse(self, cause: str) -> FileError:
        return FileError(self.files[0], cause)

    def sample(self, grid: Grid, progress: Progress = no_progress) -> tuple[Array, int]:
        heights, voids = np.full(grid.shape, np.nan, np.float32), 0
        for index, tile in enumerate(self._tiles):
            share = part_of(progress, index / len(self._tiles), (index + 1) / len(self._tiles))
            part, missing = _sample(tile, grid, self._smooth, share)
            heights, voids = np.where(np.isnan(heights), part, heights), voids + missing
        return heights, voids


def _rim(tile: Tile) -> Array:
    rows, columns = tile.shape
    along = np.linspace(0, 4, 81)
    corners = np.arange(5)
    across, down = (
        np.interp(along, corners, [0, columns, columns, 0, 0]),
        np.interp(along, corners, [0, 0, rows, rows, 0]),
    )
    lat, lon = unproject(tile.crs, *(tile.transform @ (across, down)))
    return np.array([np.clip(lat, -90, 90), lon])


def _cell_sides(tile: Tile) -> tuple[float, float]:
    row, column = tile.shape[0] / 2, tile.shape[1] / 2
    lat, lon = unproject(tile.crs, *(tile.transform @ (column + np.array([0, 1, 0]), row + np.array([0, 0, 1]))))
    across, down = np.abs(earth.offset_between(lat[0], lon[0], lat[1:], lon[1:]))
    return float(across), float(down)


def _sample(tile: Tile, grid: Grid, smooth: bool, progress: Progress) -> tuple[Array, int]:
    result = np.full(grid.shape, np.nan, np.float32)
    x, y = project(tile.crs, *grid.outline())
    if CRS(tile.crs).is_geographic:
        x = earth.wrap_longitude(x, (tile.transform @ (tile.shape[1] / 2, 0))[0])
    columns, rows = ~tile.transform @ (x, y)
    per_cell = grid.spacing / max(_cell_sides(tile))
    block = max(int(per_cell / 3), 1)
    margin = math.ceil(grid.spacing / min(_cell_sides(tile))) + 2
    top, bottom, left, right = (
        int(np.clip(edge, 0, size))
        for part, size in ((rows, tile.shape[0]), (columns, tile.shape[1]))
        for edge in (np.nanmin(part) - margin, np.nanmax(part) + margin + 1)
    )
    if bottom <= top or right <= left:
        return result, 0

    from rasterio.transform import Affine  # GDAL is slow to load, and a chart has no need of it
    from rasterio.warp import Resampling, reproject

    strips, voids = [], 0
    height = max(STRIP_CELLS // (right - left) // block, 1) * block
    for start in range(top, bottom, height):
        progress((start - top) / (bottom - top))
        strip = tile.read(slice(start, min(start + height, bottom)), slice(left, right))
        voids += int(np.isnan(strip).sum())
        strips.append(_block_mean(strip, block))
    (dx, dy), between_nodes = grid.step, Resampling.cubic if smooth and per_cell <= 0.7 else Resampling.bilinear
    reproject(
        np.vstack(strips),
        result,
        src_transform=tile.transform @ Affine.translation(left, top) @ Affine.scale(block),
        src_crs=tile.crs,
        src_nodata=np.nan,
        dst_transform=Affine(dx, 0, grid.x[0] - dx / 2, 0, dy, grid.y[0] - dy / 2),
        dst_crs=grid.crs,
        dst_nodata=np.nan,
        resampling=Resampling.average if per_cell > 1.9 else between_nodes,
    )
    return result, voids


def _block_mean(values: Array, block: int) -> Array:
    if block == 1:
        return values
    known = np.isfinite(values)
    totals, counts = np.where(known, values, np.float32(0)), known.astype(np.float32)
    for axis in (0, 1):
        starts = np.arange(0, values.shape[axis], block)
        totals, counts = np.add.reduceat(totals, starts, axis), np.add.reduceat(counts, starts, axis)
    return np.where(counts > 0, totals / np.maximum(counts, 1), np.nan).astype(np.float32)
