"""One terrain file as a raster that is read by windows: GeoTIFF, Esri ASCII, SRTM or NetCDF."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import rasterio
from pyproj import CRS
from pyproj.exceptions import CRSError
from rasterio.errors import NotGeoreferencedWarning
from rasterio.transform import Affine
from rasterio.windows import Window

from isotach.core.arrays import Array
from isotach.core.errors import ChoiceNeeded
from isotach.core.geo.grid import LAT_LON
from isotach.core.readers.options import DemOptions
from isotach.core.readers.record import UnusableGrid
from isotach.core.readers.source import Source
from isotach.core.units import FOOT

MOST_TERRAIN_CELLS = 5_000_000_000
_DRIVERS = {"tiff": "GTiff", "ascii-grid": "AAIGrid"}
_HEIGHT_NAMES = re.compile(
    r"z|elev\w*|height|hgt|altitude|topo\w*|dem|relief|orog\w*|band1|rose|surface_altitude|depth"
)
_HEIGHT_WORDS = re.compile(r"(surface |terrain |ground )?(elevation|topography|orography|relief)\b(?! (angle|anomaly))")
_HEIGHT_UNITS = {"m": "metres", "ft": "feet"}
ReadWindow = Callable[[slice, slice], Array]


@dataclass(frozen=True)
class Tile:
    """`read(rows, columns)` gives the file's own numbers, with NaN where it marks a void. The slices may have steps."""

    source: Source
    crs: str
    transform: Affine
    shape: tuple[int, int]
    read: ReadWindow
    metres_per_unit: float
    notes: tuple[str, ...] = ()


def open_tile(source: Source, options: DemOptions) -> Tile:
    opener = {"hgt": _srtm, "netcdf": _relief}.get(source.format, _raster)
    crs, transform, shape, read, unit = opener(source)
    if shape[0] * shape[1] > MOST_TERRAIN_CELLS or min(shape) < 2:
        raise source.refuse(
            f"it has {shape[1]:,} x {shape[0]:,} cells; the limits are 2 x 2 and {MOST_TERRAIN_CELLS:,}"
        )
    notes = []
    if options.crs:
        try:
            crs = CRS(options.crs)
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
    if crs.is_geographic and max(abs(transform.f), abs((transform @ shape[::-1])[1])) > 90.5:
        raise ChoiceNeeded(source.origin, "its coordinates cannot be the degrees that they are said to be", "crs", {})

    vertical = next((axis.unit_name for axis in crs.axis_info if axis.direction == "up"), "")
    unit = (options.height_unit or unit or vertical).lower()
    if not unit and "foot" in crs.axis_info[0].unit_name.lower():
        raise ask_height_unit(source, "its coordinates are in feet, and it does not say what its heights are in")
    in_feet = bool(re.search("ft|foot|feet", unit))
    if in_feet:
        notes.append(f"The heights in {source.name} are in feet.")
    return Tile(source, crs.to_2d().to_wkt(), transform, shape, read, FOOT if in_feet else 1.0, tuple(notes))


def ask_height_unit(source: Source, cause: str) -> ChoiceNeeded:
    return ChoiceNeeded(source.origin, cause, "height_unit", _HEIGHT_UNITS)


def _surely_degrees(transform: Affine, shape: tuple[int, int]) -> bool:
    """No terrain is mapped in cells of under half a metre with coordinates this small."""
    (west, north), (east, south) = transform @ (0, 0), transform @ shape[::-1]
    in_range = west >= -180.5 and east <= 360.5 and max(abs(north), abs(south)) <= 90.5
    return bool(in_range and max(abs(transform.a), abs(transform.e)) < 0.5)


Opened = tuple[CRS | None, Affine, tuple[int, int], ReadWindow, str]


@contextmanager
def _dataset(source: Source) -> Iterator[Any]:
    # Naming the driver keeps GDAL from following a file that points to others, or to the network.
    with source.reading(), warnings.catch_warnings(), rasterio.Env(GDAL_CACHEMAX=128 * 2**20):
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        with rasterio.open(source.path, driver=_DRIVERS[source.format]) as dataset:
            yield dataset


def is_picture(source: Source) -> bool:
    """Whether a TIFF is a scan or a photograph."""
    with _dataset(source) as dataset:
        coloured = dataset.count >= 3 or dataset.colorinterp[0].name == "palette"
        return bool((coloured and dataset.dtypes[0] == "uint8") or dataset.transform.is_identity)


def _raster(source: Source) -> Opened:
    if is_picture(source):
        raise source.refuse("it is a picture, not a grid of heights with a place on the earth")
    with _dataset(source) as dataset:
        crs = CRS(dataset.crs.to_wkt()) if dataset.crs else None
        transform, shape, unit = dataset.transform, dataset.shape, dataset.units[0] or ""
        scale, offset = dataset.scales[0], dataset.offsets[0]
    keywords = _old_projection(source)
    is_utm = keywords.get("projection") == "utm"
    # The shift is the only sign of the Southern Hemisphere, and GDAL passes it over.
    if is_utm and crs is not None and crs.utm_zone and float(keywords.get("yshift", 0)) > 9e6:
        crs = CRS({"proj": "utm", "zone": int(crs.utm_zone[:-1]), "south": True, "datum": "WGS84"})
    unit = unit or keywords.get("zunits", "").removeprefix("no")

    def read(rows: slice, columns: slice) -> Array:
        size = (len(range(shape[0])[rows]), len(range(shape[1])[columns]))
        window = Window.from_slices((rows.start, rows.stop), (columns.start, columns.stop))
        with _dataset(source) as dataset:
            values = dataset.read(1, window=window, out_shape=size, masked=True, out_dtype="float32")
        return np.asarray(np.ma.filled(values, np.nan) * scale + offset)

    return crs, transform, shape, read, unit


def _old_projection(source: Source) -> dict[str, str]:
    """The keywords of an ArcInfo .prj."""
    for suffix in (".prj", ".PRJ"):
        if (beside := source.path.with_suffix(suffix)).is_file():
            lines = beside.read_text(errors="replace")[:4096].lower().splitlines()
            return {words[0]: words[1] for words in map(str.split, lines) if len(words) == 2}
    return {}


def _srtm(source: Source) -> Opened:
    side = round((source.stamp[0] / 2) ** 0.5)
    if 2 * side**2 != source.stamp[0] or side < 121 or (side - 1) % 60:
        raise source.refuse("it is cut off, or no SRTM tile: its size fits no square of heights")
    place = re.search(r"([NS])(\d\d)([EW])(\d{3})", f"{source.path.name} {source.name}".upper())
    if not place:
        raise source.refuse("an SRTM tile has its position only in its name; rename it like N43E007.hgt")
    south, west = int(place[2]) * (-1 if place[1] == "S" else 1), int(place[4]) * (-1 if place[3] == "W" else 1)
    step = 1 / (side - 1)

    def read(rows: slice, columns: slice) -> Array:
        with source.reading():
            values = np.array(np.memmap(source.path, ">i2", "r", shape=(side, side))[rows, columns], np.float32)
        return np.where(values == -32768, np.nan, values)

    return CRS(LAT_LON), Affine(step, 0, west - step / 2, 0, -step, south + 1 + step / 2), (side, side), read, "m"


def relief_variable(dataset: Any) -> Any | None:
    from isotach.core.readers.netcdf_file import attribute, is_numeric

    for variable in dataset.variables.values():
        names = (variable.name.lower(), attribute(variable, "standard_name"))
        is_map = variable.ndim >= 2 and is_numeric(variable) and np.prod(variable.shape[:-2]) == 1
        described = f"{attribute(variable, 'long_name')} {names[1]}".lower()
        is_height = any(map(_HEIGHT_NAMES.fullmatch, names)) or _HEIGHT_WORDS.match(described)
        if is_map and is_height and "geopotential" not in described:
            return variable
    return None


def _relief(source: Source) -> Opened:
    from isotach.core.readers.netcdf_file import attribute, numbers, opened, whole_rows
    from isotach.core.readers.netcdf_grids import find_axes

    if whole_rows(source):
        raise source.refuse("it is cut off")
    with opened(source) as dataset:
        variable = relief_variable(dataset)
        try:
            axes = None if variable is None else find_axes(dataset, variable)
        except UnusableGrid as reason:
            raise source.refuse(str(reason)) from reason
        if variable is None or axes is None or axes.x.ndim != 1:
            raise source.refuse("it holds no grid of ground heights")
        name, unit, lead = variable.name, attribute(variable, "units"), (0,) * (variable.ndim - 2)
        swapped = variable.dimensions[-1] == axes.dimensions[0]
        sign = -1 if attribute(variable, "positive") == "down" or name.lower() == "depth" else 1
    # Uneven or wrapped axes are read through the nearest node to each of an even set.
    x = np.unwrap(axes.x, period=360) if axes.crs == LAT_LON else axes.x
    (x_first, x_step, x_index), (y_first, y_step, y_index) = _evenly(x), _evenly(axes.y)

    def read(rows: slice, columns: slice) -> Array:
        (row_span, row_picks), (column_span, column_picks) = _span(y_index, rows), _span(x_index, columns)
        with opened(source) as dataset:
            values = numbers(dataset[name], (*lead, *((column_span, row_span) if swapped else (row_span, column_span))))
        return np.asarray(sign * (values.T if swapped else values)[row_picks][:, column_picks], np.float32)

    transform = Affine(x_step, 0, x_first - x_step / 2, 0, y_step, y_first - y_step / 2)
    return CRS(axes.crs) if axes.crs else None, transform, (len(y_index), len(x_index)), read, unit


def _evenly(axis: Array) -> tuple[float, float, Array]:
    even, step = np.linspace(axis[0], axis[-1], len(axis), retstep=True)
    sense = np.sign(step)
    return float(axis[0]), float(step), np.rint(np.interp(sense * even, sense * axis, np.arange(len(axis)))).astype(int)


def _span(index: Array, wanted: slice) -> tuple[slice, Array]:
    picks, stride = index[wanted], wanted.step or 1
    return slice(picks[0], picks[-1] + 1, stride), (picks - picks[0]) // stride
