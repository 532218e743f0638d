"""Variables at points, by CF's chapter 9: what each one is, at what height, and which of its values are good."""

import re
from dataclasses import dataclass

import netCDF4
import numpy as np

from isotach.core.arrays import Array
from isotach.core.readers.cf.file import Variable, attribute, is_numeric, numbers
from isotach.core.readers.cf.levels import coordinates_of, levels_of
from isotach.core.readers.cf.names import Words, identify

WIND_ROLES = ("speed", "direction", "towards", "u", "v", "gust")
_ROLES = {
    ("u10", "speed"): "speed", ("u10", "direction"): "direction", ("u10", "towards"): "towards", ("u10", "whole"): "u",
    ("v10", "whole"): "v", ("gust", "whole"): "gust", ("msl", "whole"): "pressure", ("t2m", "whole"): "air_temperature",
    ("sst", "whole"): "sea_temperature", ("swh", "whole"): "wave_height",
}  # fmt: skip
_STANDARD_HEIGHTS = dict.fromkeys(WIND_ROLES, 10.0) | {"air_temperature": 2.0}
_HEIGHT_ATTRIBUTES = ("sensor_height", "anemometer_height", "measurement_height", "installed_height", "height")
_OF_THE_GROUND = re.compile(r"\balt|elev|station (height|level)|surface alt|height of (the )?station")
_NOT_THE_TRUE_WIND = re.compile(
    r"(?<!earth.)relative(?! (to )?(the )?(true|north|earth))|apparent|\b(ship|platform) (speed|course|heading)"
)
_LONG_AGO = re.compile(r"daily|monthly|\b(last|past|previous)\b.*\b(hours?|day)\b|\b\d+ ?h(ours?|r)?\b|hourly")
_BAD_FLAG = re.compile(r"bad|fail|erroneous|wrong|missing")
_DEEPEST = 10.0  # metres, for the temperature of the surface


@dataclass(frozen=True)
class Column:
    """Values along named dimensions."""

    dimensions: tuple[str, ...]
    values: Array

    def at(self, dimension: str, index: int) -> "Column":
        if dimension not in self.dimensions:
            return self
        rest = tuple(name for name in self.dimensions if name != dimension)
        return Column(rest, self.values.take(index, self.dimensions.index(dimension)))


@dataclass(frozen=True)
class Measured:
    """One variable at one level. `height` is in metres above the ground or the sea, and negative below."""

    variable: Variable
    column: Column
    height: Column | None
    flagged: int  # values that the file marks as bad, which are left out

    @property
    def typical_height(self) -> float | None:
        known = self.height.values[np.isfinite(self.height.values)] if self.height else np.empty(0)
        return float(np.median(known)) if known.size else None


def role_of(variable: Variable) -> str | None:
    words = Words.of(variable)
    if not is_numeric(variable) or words.is_statistic or _NOT_THE_TRUE_WIND.search(words.text):
        return None
    meaning = identify(variable)
    if role := _ROLES.get((meaning.quantity, meaning.part)):
        may_be_current = role in ("u", "v") and meaning.by_name_alone and not (words.may_be_wind or meaning.height)
        return None if may_be_current and words.description else role
    if words.is_greatest:
        return "gust" if words.standard == "wind_speed" and "gust" in words.text else None
    if words.standard:
        return "sea_temperature" if words.standard == "sea_water_temperature" else None
    return "air_temperature" if re.fullmatch("(air )?temperature", words.description) else None


def best_measured(
    dataset: netCDF4.Dataset, role: str, variables: list[Variable], near: float | None
) -> Measured | None:
    """The present mean nearest to the standard height, or to `near`; of those that have any values."""
    wanted = near or _STANDARD_HEIGHTS.get(role, 0.0)

    def order(each: Measured) -> tuple[bool, bool, float, bool]:
        words, height = Words.of(each.variable), each.typical_height
        apart = 1.0 if height is None else abs(height - wanted)
        is_old = bool(_LONG_AGO.search(words.text))
        return not np.isfinite(each.column.values).any(), is_old, apart * (role != "pressure"), not words.standard

    found = [each for variable in variables for each in _at_levels(dataset, variable)]
    if role != "pressure":
        lowest = -_DEEPEST if role == "sea_temperature" else 0
        found = [each for each in found if (each.typical_height or 0) >= lowest]
    return min(found, key=order, default=None)


def _at_levels(dataset: netCDF4.Dataset, variable: Variable) -> list[Measured]:
    values = numbers(variable)
    bad = _flagged(dataset, variable) & np.isfinite(values)
    column, height = Column(variable.dimensions, np.where(bad, np.nan, values)), _height(dataset, variable)
    vertical = [name for name in (height.dimensions if height else ()) if _is_vertical(dataset, name)]
    if not height or not vertical or vertical[0] not in variable.dimensions:
        return [Measured(variable, column, height, int(bad.sum()))]
    name, marks = vertical[0], Column(variable.dimensions, bad)
    return [
        Measured(variable, column.at(name, index), height.at(name, index), int(marks.at(name, index).values.sum()))
        for index in range(len(dataset.dimensions[name]))
    ]


def _is_vertical(dataset: netCDF4.Dataset, dimension: str) -> bool:
    axis = dataset.variables.get(dimension)
    is_named = re.match(r"z$|height|depth|lev|alt", dimension.lower()) is not None
    return is_named or (axis is not None and levels_of(axis) is not None)


def _height(dataset: netCDF4.Dataset, variable: Variable) -> Column | None:
    """The sensor's: never the station's own above the sea."""
    stated = [each for each in map(_as_height, coordinates_of(dataset, variable)) if each]
    if stated and np.nan_to_num(stated[0].values).any():  # buoys put everything at a nominal depth of zero
        return stated[0]
    for name in _HEIGHT_ATTRIBUTES:
        if found := re.fullmatch(r"(\d+\.?\d*) ?(m|met(er|re)s)?", attribute(variable, name)):
            return Column((), np.array(float(found[1])))
    if found := re.fullmatch(r"-(\d+\.?\d*)", attribute(variable, "sensor_depth")):  # as OceanSITES gives a height
        return Column((), np.array(float(found[1])))
    if in_words := Words.of(variable).height:
        return Column((), np.array(in_words))
    others = (each for each in dataset.variables.values() if set(each.dimensions) <= set(variable.dimensions))
    unnamed = (each for each in others if attribute(each, "standard_name") in ("height", "depth"))
    return next(filter(None, map(_as_height, unnamed)), None)


def _as_height(axis: Variable) -> Column | None:
    levels = levels_of(axis)
    if levels is None or levels.kind not in ("height", "depth") or _OF_THE_GROUND.search(Words.of(axis).text):
        return None
    return Column(axis.dimensions, -levels.values if levels.kind == "depth" else levels.values)


def _flagged(dataset: netCDF4.Dataset, variable: Variable) -> Array:
    """By CF's section 3.5."""
    bad = np.zeros(variable.shape, bool)
    for name in attribute(variable, "ancillary_variables").split():
        flags = dataset.variables.get(name)
        if (
            flags is not None
            and is_numeric(flags)
            and flags.shape == variable.shape
            and "flag_values" in flags.ncattrs()
        ):
            meanings = attribute(flags, "flag_meanings").lower().split()
            codes = re.findall(r"-?\d+", attribute(flags, "flag_values"))
            marked = [int(code) for code, meaning in zip(codes, meanings, strict=False) if _BAD_FLAG.search(meaning)]
            bad |= np.isin(numbers(flags), marked)
    return bad
