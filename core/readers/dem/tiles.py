"""One terrain file as a raster that is read by windows."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError

from isotach.core.arrays import Array
from isotach.core.data.options.terrain import DemOptions
from isotach.core.errors import ChoiceNeeded
from isotach.core.geo.grid import LAT_LON
from isotach.core.readers.dem.heights import height_scale
from isotach.core.readers.formats import Format
from isotach.core.readers.source import Source
from isotach.core.readers.systems import self_contained

if TYPE_CHECKING:
    from rasterio.transform import Affine

MOST_TERRAIN_CELLS = 5_000_000_000
_PREVIEW_SIDE, _SEEN_WHOLE = 700, 40_000_000
ReadWindow = Callable[[slice, slice], Array]


@dataclass(frozen=True)
class Tile:
    """`read(rows, columns)` gives the file's own numbers, with NaN where it marks a void. The slices may have steps."""

    source: Source
    format: str
    crs: str
    transform: "Affine"
    shape: tuple[int, int]
    read: ReadWindow
    metres_per_unit: float
    notes: tuple[str, ...] = ()


def open_tile(source: Source, known: Format, options: DemOptions) -> Tile:
    opened: Opened = known.reader.read(source)
    crs, transform, shape, read, unit = opened
    if shape[0] * shape[1] > MOST_TERRAIN_CELLS or min(shape) < 2:
        raise source.refuse(
            f"it has {shape[1]:,} x {shape[0]:,} cells; the limits are 2 x 2 and {MOST_TERRAIN_CELLS:,}"
        )
    notes = list(source.notes)
    if options.crs:
        try:
            crs = CRS(self_contained(source, options.crs))  # a case file may have given it
        except CRSError:
            raise source.refuse(f"'{options.crs}' is no coordinate system; give one like EPSG:32631") from None
    if crs is None or not (crs.is_projected or crs.is_geographic):
        if not _surely_degrees(transform, shape):
            cause = "it does not say which coordinate system it is in"
            could_be_degrees = abs(transform.f) <= 90.5 and abs(transform.c) <= 360.5
            raise ChoiceNeeded(
                source.origin, cause, "crs", {LAT_LON: "latitude and longitude"} if could_be_degrees else {}
            )
        crs = CRS(LAT_LON)
        notes.append(f"{source.name} names no coordinate system; its coordinates can only be degrees.")
    try:
        Transformer.from_crs(crs.to_2d(), LAT_LON)
    except ProjError:
        raise ChoiceNeeded(source.origin, "its coordinate system is damaged, or not of the earth", "crs", {}) from None
    if crs.is_geographic and max(abs(transform.f), abs((transform @ shape[::-1])[1])) > 90.5:
        raise ChoiceNeeded(source.origin, "its coordinates cannot be the degrees that they are said to be", "crs", {})

    scale, remarks = height_scale(source, crs, unit, options.height_unit)
    title = source.raster.title if source.raster else known.title
    return Tile(source, title, crs.to_2d().to_wkt(), transform, shape, read, scale, (*notes, *remarks))


def preview(read: ReadWindow, shape: tuple[int, int]) -> Array:
    """Some of the known values, from all over a raster."""
    rows, columns = shape
    if rows * columns < _SEEN_WHOLE:
        stride = math.ceil(max(shape) / _PREVIEW_SIDE)
        values = read(slice(0, rows, stride), slice(0, columns, stride)).ravel()
    else:  # a few bands of rows, so that a huge compressed file is not unpacked just to be checked
        starts = np.linspace(0, max(rows - 8, 0), 12).astype(int)
        values = np.concatenate([read(slice(at, min(at + 8, rows)), slice(0, columns)).ravel() for at in starts])
    return np.asarray(values[np.isfinite(values)])


def _surely_degrees(transform: "Affine", shape: tuple[int, int]) -> bool:
    """No terrain is mapped in cells of under half a metre with coordinates this small."""
    (west, north), (east, south) = transform @ (0, 0), transform @ shape[::-1]
    in_range = west >= -180.5 and east <= 360.5 and max(abs(north), abs(south)) <= 90.5
    return bool(in_range and max(abs(transform.a), abs(transform.e)) < 0.5)


Opened = tuple[CRS | None, "Affine", tuple[int, int], ReadWindow, str]
