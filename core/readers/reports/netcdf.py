"""Station reports in CF NetCDF: orthogonal, incomplete or ragged."""

import re

import netCDF4
import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.options.table import TableOptions
from isotach.core.data.reports import RANGES, Reports, make_reports
from isotach.core.errors import ChoiceNeeded, IsotachError
from isotach.core.readers.cf.dates import cf_dates, is_cf_time
from isotach.core.readers.cf.file import Variable, attribute, is_numeric, numbers, opened, texts, whole_rows
from isotach.core.readers.cf.grids import coordinate_role
from isotach.core.readers.cf.names import units_of
from isotach.core.readers.cf.stations import WIND_ROLES, Column, Measured, best_measured, role_of
from isotach.core.readers.cf.times import is_run
from isotach.core.readers.cf.units import convert, respelt
from isotach.core.readers.layout import UnusableGrid
from isotach.core.readers.source import Source
from isotach.core.readers.tables.table import MOST_ROWS
from isotach.core.readers.tables.units import SPEED_CHOICES
from isotach.core.times import parse_time, to_seconds
from isotach.core.units import HPA, SPEED_UNITS, ZERO_CELSIUS, wind_direction

_ROLES = (*WIND_ROLES, "pressure", "air_temperature", "sea_temperature", "wave_height")
_LEAST_KELVIN = 150
_MOST_HECTOPASCALS = 2000


def _positions(dataset: netCDF4.Dataset) -> list[Variable]:
    roles = {coordinate_role(each): each for each in reversed(dataset.variables.values()) if is_numeric(each)}
    return [roles[role] for role in ("lat", "lon") if role in roles]


def holds(source: Source) -> bool:
    """Latitude and longitude run side by side, and nothing is a map on them."""
    with opened(source) as dataset:
        found = _positions(dataset)
        if len(found) < 2 or found[0].size != found[1].size:
            return False
        sides = {*found[0].dimensions, *found[1].dimensions}
        if found[0].size == 1 or len(sides) == 1:
            return True
        if found[0].ndim > 1:
            return attribute(dataset, "featureType").lower() in ("trajectory", "timeseries")
        return not any(sides <= set(each.dimensions) for each in dataset.variables.values())


def read(source: Source, options: TableOptions) -> Reports:
    if whole_rows(source):
        raise source.refuse("it is cut off")
    notes: list[str] = []
    with opened(source) as dataset:
        found = _measured(source, dataset, notes)
        main = found.get("speed", found.get("u", found.get("pressure")))
        if main is None:
            raise source.refuse("it is a list of points and not a map, and names no wind or sea-level pressure at them")
        given = {
            role: Column(each.column.dimensions, _in_si(source, each, role, options)) for role, each in found.items()
        }
        for name, variable in zip(("lat", "lon"), _positions(dataset), strict=True):
            given[name] = Column(variable.dimensions, numbers(variable))
        try:
            extras = {"time": _times(dataset, main.variable), "name": _names(dataset)}
        except UnusableGrid as reason:
            raise source.refuse(str(reason)) from reason
        extras["height"] = None if main is found.get("pressure") else main.height
        given |= {name: column for name, column in extras.items() if column}
        columns = {name: _spread(dataset, column, main.column) for name, column in given.items()}
        understood = {role: each.variable.name for role, each in found.items()}
    if not ("speed" in columns and {"direction", "towards"} & columns.keys()) and {"u", "v"} <= columns.keys():
        vector = columns["u"] + 1j * columns["v"]
        columns = {"speed": np.abs(vector)} | columns | {"direction": wind_direction(vector)}
    if "towards" in columns:
        columns.setdefault("direction", (columns["towards"] + 180) % 360)
    if {"u", "v", "direction"} <= columns.keys() and _is_reversed(columns):
        notes.append(f"{source.name}: by its components, its directions are where the wind blows to; they are turned.")
        columns["direction"] = (columns["direction"] + 180) % 360
    if (too_high := columns.get("height", np.zeros(1)) > RANGES["height"][1]).any():
        notes.append(f"{source.name}: {too_high.sum():,} winds from over {RANGES['height'][1]} m up are left out.")
        columns |= {role: np.where(too_high, np.nan, columns[role]) for role in WIND_ROLES if role in columns}
    return make_reports(source.origin, columns, understood, notes)


def _is_reversed(columns: dict[str, Array]) -> bool:
    apart = np.radians(columns["direction"] - wind_direction(columns["u"] + 1j * columns["v"]))
    return bool(np.nansum(np.cos(apart)) < 0)


def _measured(source: Source, dataset: netCDF4.Dataset, notes: list[str]) -> dict[str, Measured]:
    """The direction and the gust are those nearest in height to the speed."""
    roles = {name: role_of(variable) for name, variable in dataset.variables.items()}
    found: dict[str, Measured] = {}
    for role in _ROLES:
        variables = [dataset[name] for name in roles if roles[name] == role]
        if (size := max((variable.size for variable in variables), default=0)) > MOST_ROWS:
            raise source.refuse(f"it has {size:,} reports, and the limit is {MOST_ROWS:,}")
        first = next(iter(found.values()), None) if role in WIND_ROLES else None
        if best := best_measured(dataset, role, variables, first.typical_height if first else None):
            found[role] = best
            if best.flagged:
                count = f"{best.flagged:,} values of '{best.variable.name}'"
                notes.append(f"{source.name}: {count} are flagged as bad, and are left out.")
    return found


def _times(dataset: netCDF4.Dataset, main: Variable) -> Column | None:
    """In seconds since 1970, by the time coordinate: not by the time of a run, a calibration or a launch."""
    named = (*main.dimensions, *attribute(main, "coordinates").split())

    def authority(each: Variable) -> tuple[bool, ...]:
        is_time = attribute(each, "standard_name") == "time" or attribute(each, "axis") == "T"
        is_along = bool(each.dimensions) and set(each.dimensions) <= set(main.dimensions)
        return is_run(each), each.name not in named, not is_along, not is_time, each.name.lower() != "time"

    if clocks := [each for each in dataset.variables.values() if is_cf_time(each)]:
        clock = min(clocks, key=authority)
        seconds = np.full(clock.shape, np.nan)
        for at, time in cf_dates(clock, numbers(clock)).items():
            seconds[at] = to_seconds(time)
        return Column(clock.dimensions, seconds)
    for variable in dataset.variables.values():
        if variable.name.lower() == "time" and not is_numeric(variable):
            words = _words(variable)
            return Column(words.dimensions, np.asarray(np.vectorize(_written_time, otypes=[float])(words.values)))
    return None


def _written_time(text: str) -> float:
    """Only year first, which leaves nothing to guess."""
    found = re.fullmatch(r"(\d{4})\D(\d\d)\D(\d\d)\D(\d\d:\d\d(:\d\d)?) ?(Z|UTC|([+-]\d\d:?\d\d))?", text.strip())
    try:
        return (
            to_seconds(parse_time(f"{found[1]}-{found[2]}-{found[3]}T{found[4]}{found[7] or ''}")) if found else np.nan
        )
    except (IsotachError, ValueError):
        return np.nan


def _names(dataset: netCDF4.Dataset) -> Column | None:
    variables = dataset.variables.values()
    by_role = [each for each in variables if attribute(each, "cf_role").endswith("_id")]
    by_name = [each for each in variables if re.search("name|^id$", each.name.lower())]
    return next(map(_words, by_role[-1:] + by_name), None)


def _words(variable: Variable) -> Column:
    count = variable.ndim - (variable.dtype == "S1")
    return Column(variable.dimensions[:count], np.array(texts(variable), object).reshape(variable.shape[:count]))


def _in_si(source: Source, measured: Measured, role: str, options: TableOptions) -> Array:
    values, name, units = measured.column.values, measured.variable.name, units_of(measured.variable)
    if role in ("direction", "towards"):
        if units and respelt(units) != "1" and not convert(units, "degree"):
            raise source.refuse(f"the unit of '{name}', '{units}', is no angle")
        return to_degrees(values) if (to_degrees := convert(units, "degree")) else values
    if role in WIND_ROLES:
        if to_si := convert(units, "m s-1"):
            return to_si(values)
        if options.speed_unit not in SPEED_UNITS:
            choices = {unit: text for unit, text in SPEED_CHOICES.items() if unit in SPEED_UNITS}
            raise ChoiceNeeded(source.origin, f"it does not say which unit '{name}' is in", "speed_unit", choices)
        return values * SPEED_UNITS[options.speed_unit]
    if role == "wave_height":
        return to_metres(values) if (to_metres := convert(units, "m")) else values * np.nan
    # Pascals and hectopascals, and kelvins and degrees Celsius, are so often mislabelled that the size decides.
    if role == "pressure":
        to_pascals = None if respelt(units) in ("Pa", "hPa") else convert(units, "Pa")
        return to_pascals(values) if to_pascals else np.where(values < _MOST_HECTOPASCALS, values * HPA, values)
    to_kelvins = None if respelt(units) in ("K", "degC") else convert(units, "K")
    return to_kelvins(values) if to_kelvins else np.where(values < _LEAST_KELVIN, values + ZERO_CELSIUS, values)


def _spread(dataset: netCDF4.Dataset, column: Column, main: Column) -> Array:
    """One value for each of the main variable's."""
    values, dimensions, shape = column.values, list(column.dimensions), main.values.shape
    if values.size == 1:
        return np.repeat(values.ravel(), main.values.size)
    if not set(dimensions) <= set(main.dimensions):  # a ragged array: one value for each station
        for link in dataset.variables.values():
            if attribute(link, "sample_dimension") in main.dimensions:
                return np.repeat(values, numbers(link).astype(int))
            if attribute(link, "instance_dimension") in dimensions:
                return np.asarray(values[numbers(link).astype(int)])
        if values.shape != shape[:1] or dimensions[0].lower() not in ("latitude", "longitude"):
            return np.full(main.values.size, np.nan)
        dimensions = [main.dimensions[0]]  # OceanSITES gives the position at each time a dimension of its own
    ordered = values.transpose([dimensions.index(name) for name in main.dimensions if name in dimensions])
    sides = [size if name in dimensions else 1 for name, size in zip(main.dimensions, shape, strict=True)]
    return np.broadcast_to(ordered.reshape(sides), shape).ravel()
