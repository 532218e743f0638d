"""Fields as CF NetCDF."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from pyproj import CRS

from isotach.core.arrays import Array
from isotach.core.errors import FileError, Progress, no_progress
from isotach.core.files import replacing
from isotach.core.geo.grid import Grid
from isotach.core.readers.netcdf_file import NETCDF_LOCK
from isotach.core.times import UNDATED, is_dated, to_seconds
from isotach.core.wind.flags import Flag, flag_names

_ALL_FLAGS = ~Flag(0)
CF_ATTRIBUTES: dict[str, dict[str, Any]] = {
    "msl": {"standard_name": "air_pressure_at_mean_sea_level", "units": "Pa"},
    "gh": {"standard_name": "geopotential_height", "units": "m"},
    "u10": {"standard_name": "eastward_wind", "units": "m s-1", "long_name": "eastward wind at 10 m"},
    "v10": {"standard_name": "northward_wind", "units": "m s-1", "long_name": "northward wind at 10 m"},
    "u": {"standard_name": "eastward_wind", "units": "m s-1"},
    "v": {"standard_name": "northward_wind", "units": "m s-1"},
    "speed": {"standard_name": "wind_speed", "units": "m s-1"},
    "speed_low": {"long_name": "10th percentile of the wind speed", "units": "m s-1"},
    "speed_high": {"long_name": "90th percentile of the wind speed", "units": "m s-1"},
    "direction": {"standard_name": "wind_from_direction", "units": "degree"},
    "elevation": {"standard_name": "surface_altitude", "units": "m"},
    "t2m": {"standard_name": "air_temperature", "units": "K", "long_name": "air temperature at 2 m"},
    "sst": {"standard_name": "sea_surface_temperature", "units": "K"},
    "lsm": {"standard_name": "land_area_fraction", "units": "1"},
    "support": {"long_name": "how well the analysis rests on data", "units": "1"},
    "flags": {
        "long_name": "reasons to doubt the wind",
        "flag_masks": np.array(list(_ALL_FLAGS), np.int32),
        "flag_meanings": " ".join(flag_names(_ALL_FLAGS)),
    },
}
Coordinate = tuple[tuple[str, ...], Array, dict[str, str]]


def coordinates(grid: Grid) -> tuple[tuple[str, str], dict[str, Coordinate], dict[str, Any]]:
    """The grid's dimensions, its coordinate variables and its grid mapping."""
    lat = {"standard_name": "latitude", "units": "degrees_north"}
    lon = {"standard_name": "longitude", "units": "degrees_east"}
    mapping = CRS(grid.crs).to_cf()
    if grid.is_lat_lon:
        own: dict[str, Coordinate] = {
            "latitude": (("latitude",), grid.y, lat),
            "longitude": (("longitude",), grid.x, lon),
        }
        return ("latitude", "longitude"), own, mapping
    names = (
        ("grid_latitude", "grid_longitude")
        if grid.in_degrees
        else ("projection_y_coordinate", "projection_x_coordinate")
    )
    units = "degrees" if grid.in_degrees else "m"
    axes: dict[str, Coordinate] = {
        "y": (("y",), grid.y, {"standard_name": names[0], "units": units}),
        "x": (("x",), grid.x, {"standard_name": names[1], "units": units}),
        "latitude": (("y", "x"), grid.lat_lon[0], lat),
        "longitude": (("y", "x"), grid.lat_lon[1], lon),
    }
    return ("y", "x"), axes, mapping


def write_netcdf(
    path: Path,
    grid: Grid,
    times: Sequence[datetime] | None,
    fields_at: Callable[[int], Mapping[str, Array]],
    attributes: Mapping[str, Any],
    progress: Progress = no_progress,
) -> None:
    """One time after another, so that memory does not grow with their number. `times` None writes no time axis."""
    dimensions, axes, mapping = coordinates(grid)
    count = len(times) if times else 1
    with replacing(path) as scratch:
        try:
            with NETCDF_LOCK, netCDF4.Dataset(scratch, "w") as out:
                out.setncatts({"Conventions": "CF-1.8", "source": "Isotach", **attributes})
                _write_axes(out, dict(zip(dimensions, grid.shape, strict=True)), axes, times)
                out.createVariable("crs", "i4").setncatts(mapping)
            for index in range(count):
                progress(index / count)
                fields = fields_at(index)  # outside the lock: it may read other NetCDF files, and be slow
                with NETCDF_LOCK, netCDF4.Dataset(scratch, "a") as out:
                    for name, values in fields.items():
                        if index == 0:
                            _add_field(out, name, ("time",) * bool(times) + dimensions, grid)
                        out[name][index if times else ...] = values
        except RuntimeError as error:  # how netCDF4 reports a full disk
            raise FileError(path, f"it cannot be written ({error})") from error


def _write_axes(
    out: netCDF4.Dataset, sizes: dict[str, int], axes: dict[str, Coordinate], times: Sequence[datetime] | None
) -> None:
    if times:
        dated = is_dated(times[0])
        seconds = np.array([to_seconds(time) - (0 if dated else to_seconds(UNDATED)) for time in times])
        meaning = {"standard_name": "time", "units": "seconds since 1970-01-01 00:00:00", "calendar": "standard"}
        lead = {"standard_name": "forecast_period", "units": "seconds"}
        sizes, axes = sizes | {"time": len(times)}, axes | {"time": (("time",), seconds, meaning if dated else lead)}
    for name, size in sizes.items():
        out.createDimension(name, size)
    for name, (dimensions, values, attributes) in axes.items():
        out.createVariable(name, "f8", dimensions)[:] = values
        out[name].setncatts(attributes)


def _add_field(out: netCDF4.Dataset, name: str, dimensions: tuple[str, ...], grid: Grid) -> None:
    kind, fill = ("i4", None) if name == "flags" else ("f4", np.nan)
    chunk = (1, *grid.shape)[-len(dimensions) :]
    variable = out.createVariable(name, kind, dimensions, "zlib", complevel=1, fill_value=fill, chunksizes=chunk)
    variable.setncatts(CF_ATTRIBUTES[name] | {"grid_mapping": "crs"})
    if not grid.is_lat_lon:
        variable.coordinates = "latitude longitude"
