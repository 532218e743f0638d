"""Terrain files as one elevation model, which can be sampled on any grid without reading it whole."""

import math
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
from pyproj import CRS
from rasterio.transform import Affine
from rasterio.warp import Resampling, reproject

from isotach.core.arrays import Array
from isotach.core.errors import FileError, IsotachError, Progress, no_progress, part_of
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid, project, unproject
from isotach.core.readers.options import DemOptions
from isotach.core.readers.source import open_sources
from isotach.core.readers.tiles import Tile, ask_height_unit, open_tile

FORMAT_NAMES = {"tiff": "GeoTIFF", "ascii-grid": "Esri ASCII", "hgt": "SRTM", "netcdf": "NetCDF"}
_HIGHEST, _DEEPEST = 8900.0, -11100.0
_UNTAGGED_VOIDS = (-9999.0, -32767.0, -32768.0, 32767.0, 65535.0)
_STRIP_CELLS = 8_000_000
_PREVIEW_SIDE = 700


def read_dem(paths: str | PathLike[str] | Sequence[str | PathLike[str]], options: DemOptions | None = None) -> "Dem":
    """Open one terrain file, or adjacent tiles. Raises `FileError` with the cause if they are none."""
    files = [Path(paths)] if isinstance(paths, str | PathLike) else [Path(path) for path in paths]
    if not files:
        raise IsotachError("No terrain file was given.")
    tiles = []
    for path in files:
        sources = [source for source in open_sources(path) if source.format in FORMAT_NAMES]
        if not sources:
            raise FileError(path, "it is no terrain file (GeoTIFF, Esri ASCII, SRTM or NetCDF)")
        tiles += [open_tile(source, options or DemOptions()) for source in sources]
    return Dem([_checked(tile) for tile in tiles])


def _checked(tile: Tile) -> Tile:
    """The tile in metres, with the voids that it fails to mark."""
    rows, columns = tile.shape
    stride = math.ceil(max(rows, columns) / _PREVIEW_SIDE)
    notes, raw_read, voids = list(tile.notes), tile.read, list(_UNTAGGED_VOIDS)
    if rows * columns < 5 * _STRIP_CELLS:
        raw = raw_read(slice(0, rows, stride), slice(0, columns, stride)).ravel()
    else:  # a few bands of rows, so that a huge compressed file is not unpacked just to be checked
        starts = np.linspace(0, rows - 8, 12).astype(int)
        raw = np.concatenate([raw_read(slice(start, start + 8), slice(0, columns)).ravel() for start in starts])
    known = raw[np.isfinite(raw) & ~np.isin(raw, voids) & (np.abs(raw) < 1e6)] * tile.metres_per_unit
    if known.size == 0:
        raise tile.source.refuse("every height in it is missing")
    if known.max() > _HIGHEST or known.min() < _DEEPEST:
        cause = f"its values run from {known.min():,.0f} to {known.max():,.0f}, which are no heights in metres"
        in_feet = tile.metres_per_unit == 1 and known.max() < 29100 and known.min() > -36000
        raise ask_height_unit(tile.source, cause) if in_feet else tile.source.refuse(cause)
    zeros = np.mean(known == 0)
    if 0 < zeros < 0.25 and known[known != 0].min() > (100 if zeros < 0.05 else 500):
        voids.append(0.0)
        notes.append(f"{tile.source.name} has zeros far below all its other heights; they are taken as voids.")

    def read(rows: slice, columns: slice) -> Array:
        values = raw_read(rows, columns)
        values[np.isin(values, voids) | (np.abs(values) > 1e6)] = np.nan
        return values * np.float32(tile.metres_per_unit)

    return replace(tile, read=read, notes=tuple(notes))


class Dem:
    def __init__(self, tiles: Sequence[Tile]) -> None:
        self._tiles = tuple(tiles)
        first = self._tiles[0]
        self.files = tuple(dict.fromkeys(tile.source.origin for tile in tiles))
        self.format = " and ".join(dict.fromkeys(FORMAT_NAMES[tile.source.format] for tile in tiles))
        self.notes = tuple(dict.fromkeys(note for tile in tiles for note in tile.notes))
        self.crs = first.crs
        self.rims = [_rim(tile) for tile in tiles]
        """The (lat, lon) outline of each tile."""
        if not all(np.isfinite(rim).all() for rim in self.rims):
            raise first.source.refuse("its coordinates lie outside the range of its coordinate system")
        self.cell_sides = _cell_sides(first)
        """A cell's two sides on the ground, in metres."""
        self.resolution = min(math.sqrt(math.prod(_cell_sides(tile))) for tile in tiles)
        self.cell_in_own_units = min(math.sqrt(abs(tile.transform.determinant)) for tile in tiles)
        self.cells = sum(tile.shape[0] * tile.shape[1] for tile in tiles)

    def refuse(self, cause: str) -> FileError:
        return FileError(self.files[0], cause)

    def sample(self, grid: Grid, progress: Progress = no_progress) -> tuple[Array, int]:
        """The mean height in each cell of an even grid in metres, NaN where there is none; and the voids met."""
        heights, voids = np.full(grid.shape, np.nan, np.float32), 0
        for index, tile in enumerate(self._tiles):
            part, missing = _sample(
                tile, grid, part_of(progress, index / len(self._tiles), (index + 1) / len(self._tiles))
            )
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


def _sample(tile: Tile, grid: Grid, progress: Progress) -> tuple[Array, int]:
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

    strips, voids = [], 0
    height = max(_STRIP_CELLS // (right - left) // block, 1) * block
    for start in range(top, bottom, height):
        progress((start - top) / (bottom - top))
        strip = tile.read(slice(start, min(start + height, bottom)), slice(left, right))
        voids += int(np.isnan(strip).sum())
        strips.append(_block_mean(strip, block))
    (dx, dy), between_nodes = grid.step, Resampling.bilinear if per_cell > 0.7 else Resampling.cubic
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
