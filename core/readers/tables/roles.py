"""The parts that a column can play, each with the words that name it, those that may go with them, and its values."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from isotach.core.memo import lazy
from isotach.core.readers.tables.columns import Column, leading_number
from isotach.core.readers.tables.headings import parse_heading
from isotach.core.readers.tables.text import fold, parse_degrees, parse_number, parse_position
from isotach.core.readers.tables.typed import SPEED, compass_degrees, parse_direction, parse_wind

SUBJECTS = frozenset({
    "wind", "speed", "direction", "gust", "u", "v", "pressure", "temperature", "height", "elevation", "lat", "lon",
    "time", "date", "year", "month", "day", "unit", "zone", "hemisphere", "system", "foreign", "wave", "flow", "ship",
    "current", "course", "apparent", "max", "min", "station-level", "sea",
})  # fmt: skip
"""Tags that rule a column out of every role that does not expect them. Any other unexpected word is a doubt."""
_WAVE_HEIGHT = re.compile(r"(wvht|hs|hm0|(sig(nificant)? ?)?waves? ?(height|hgt|ht)|wellenhohe|golfhoogte)\b")


@dataclass(frozen=True)
class Role:
    """`names` gives the weight of each set of tags that names it. At 1 or less, no word may be left over.

    A doubt about an `essential` role is a question; any other is then left out, with a note.
    """

    title: str
    names: Mapping[str, float]
    allows: str = ""
    fits: Callable[[Column], bool] = lambda _: True
    essential: bool = False

    @lazy
    def expected(self) -> frozenset[str]:
        return frozenset(f"filler {self.allows} {' '.join(self.names)}".split())


def _is_number(column: Column) -> bool:
    return column.mostly(leading_number)


def _is_speed(column: Column) -> bool:
    in_degrees = column.stated({"degrees", *SPEED}) == {"degrees"} and "speed" not in column.tags
    return column.mostly(parse_wind) and not in_degrees


def _is_direction(column: Column) -> bool:
    if "direction" in column.tags and "speed" not in column.tags:
        return column.mostly(parse_direction)
    in_degrees = column.tags & {"degrees", "from", "towards"} and not column.tags & {"speed", *SPEED}
    return column.mostly(parse_direction if in_degrees else compass_degrees)


def _is_pressure(column: Column) -> bool:
    """A flag of 1 or a tendency of -0.4 is none, whatever it is headed."""
    known = column.numbers[np.isfinite(column.numbers)]
    return _is_number(column) and not (known.size and np.all((known < 0.5) | ((known % 1 == 0) & (known < 12))))


def _is_height(column: Column) -> bool:
    """A bare "level" may count the rows, or name pressure levels."""
    values = column.numbers
    is_bare = column.tags - {"filler"} == {"level"} and len(values) > 1
    if is_bare and (np.all(np.abs(np.diff(values)) == 1) or (np.isin(values, (925, 850)).any() and max(values) < 1100)):
        return False
    return _is_number(column) and not column.stated(PRESSURE_UNITS)


def _is_wave_height(column: Column) -> bool:
    """The vocabulary has one tag for waves, their swell, their periods and their highest."""
    words = re.sub(r"[\W_]+", " ", fold(column.label))
    return _is_number(column) and bool(_WAVE_HEIGHT.match(words)) and not re.search("swell|seas", words)


def _within(low: int, high: int) -> Callable[[Column], bool]:
    return lambda column: column.mostly(lambda cell: low <= parse_number(cell) <= high)


def _is_zone(column: Column) -> bool:
    """A zone may as well be a district."""
    named = column.mostly(lambda cell: bool(parse_heading(cell).tags & {"utc", "local", "z"}))
    return named or column.label.lower() != "zone"


def _degrees(axis: Literal["lat", "lon"]) -> Callable[[Column], bool]:
    return lambda column: column.mostly(partial(parse_degrees, axis=axis, bounded=False))


_SPEEDS = f"{' '.join(SPEED)} knots-by-name force tenths hundredths scaled"
_WIND = "wind mean averaged true ten station sensor surface above-ground air hour"
_ZONES = "utc local zone"
_CALENDAR = f"{_ZONES} time date year month day hour minute min second dmy mdy ymd station computed z t y"
_PLACE = "degrees station ship position n s e w hemisphere negative positive x y"
_TEMPERATURES = "°C °F K degrees tenths hundredths mean averaged station surface hour"
_LENGTHS = "m ft km above-ground"
PRESSURE_UNITS = ("hPa", "Pa", "kPa", "inHg", "mmHg")

ROLES = {
    "name": Role(
        "Station",
        {"name": 4, "station name": 5, "station": 3, "station id": 2.5, "ship": 2.5, "id": 1},
        "ship",
        lambda column: not column.mostly(lambda cell: bool(re.fullmatch(r"-?\d+[.,]\d+", cell))),
    ),
    "lat": Role("Latitude", {"lat": 2}, _PLACE, _degrees("lat"), essential=True),
    "lon": Role("Longitude", {"lon": 2}, _PLACE, _degrees("lon"), essential=True),
    "position": Role(
        "Position", {"position": 2, "lat lon": 2, "station": 1}, _PLACE, lambda c: c.mostly(parse_position)
    ),
    "lat_minutes": Role("Minutes of latitude", {"lat min": 2, "lat minute": 2}, _PLACE, _within(0, 60), essential=True),
    "lon_minutes": Role(
        "Minutes of longitude", {"lon min": 2, "lon minute": 2}, _PLACE, _within(0, 60), essential=True
    ),
    "lat_seconds": Role("Seconds of latitude", {"lat second": 2}, _PLACE, _within(0, 60), essential=True),
    "lon_seconds": Role("Seconds of longitude", {"lon second": 2}, _PLACE, _within(0, 60), essential=True),
    "lat_side": Role("North or south", {}),
    "lon_side": Role("East or west", {}),
    "system": Role("Coordinate system", {"system": 2}),
    "time": Role(
        "Time",
        {"time": 3, "date": 3, "hour": 2, "utc": 2, "local": 2, "": 1.5},
        f"{_CALENDAR} ship",
        lambda column: column.time_shape in ("stamp", "clock"),
        essential=True,
    ),
    "date": Role(
        "Date", {"date": 3, "time": 3, "day": 2, "utc": 2, "": 1.5}, _CALENDAR, lambda c: c.time_shape == "date", True
    ),
    "year": Role("Year", {"year": 1}, _ZONES, _within(0, 2200), essential=True),
    "month": Role("Month", {"month": 1}, _ZONES, essential=True),
    "day": Role("Day", {"day": 1, "date": 0.5}, f"{_ZONES} month", _within(1, 31), essential=True),
    "day_of_year": Role("Day of the year", {"day-of-year": 1}, _ZONES, _within(1, 366), essential=True),
    "minute": Role("Minute", {"minute": 1, "min": 1}, _ZONES, _within(0, 59), essential=True),
    "zone": Role("Time zone", {"zone": 2}, f"{_ZONES} time hour minute min second behind", _is_zone),
    "speed": Role(
        "Wind speed",
        {"wind speed": 4, "wind": 3.5, "wind force": 3, "speed": 2, "Beaufort": 2},
        f"{_WIND} {_SPEEDS}",
        _is_speed,
        essential=True,
    ),
    "direction": Role(
        "Wind direction",
        {"wind direction": 4, "wind": 3.5, "direction": 2, "towards": 2, "from degrees": 2},
        f"{_WIND} dd degrees radians tens tenths scaled from to towards magnetic m t n",
        _is_direction,
        essential=True,
    ),
    "u": Role("Eastward wind", {"wind u": 2, "u": 1}, f"{_WIND} {_SPEEDS} speed e", _is_number, essential=True),
    "v": Role("Northward wind", {"wind v": 2, "v": 1}, f"{_WIND} {_SPEEDS} speed n", _is_number, essential=True),
    "gust": Role("Gust", {"gust": 3, "wind max": 1, "speed max": 1}, f"{_WIND} {_SPEEDS} speed max", _is_speed),
    "speed_unit": Role("Unit of speed", {"speed unit": 2, "wind unit": 2, "unit": 1}, _SPEEDS),
    "height": Role("Anemometer height", {"sensor height": 3, "wind height": 3, "height": 1}, _LENGTHS, _is_number),
    "height_unit": Role("Unit of height", {"height unit": 2}, _LENGTHS),
    "elevation": Role(
        "Elevation", {"elevation": 2, "station height": 2, "height sea-level": 2}, "m ft", fits=_is_number
    ),
    "pressure": Role(
        "Sea-level pressure",
        {"pressure sea-level": 4, "pressure altimeter": 3, "pressure": 2, "sea-level": 1, "p": 1, "hPa": 1},
        f"{' '.join(PRESSURE_UNITS)} tenths hundredths scaled air mean averaged to hour station surface",
        _is_pressure,
        essential=True,
    ),
    "air_temperature": Role(
        "Air temperature", {"temperature air": 3, "temperature": 2, "air °C": 1, "t": 1}, _TEMPERATURES, _is_number
    ),
    "sea_temperature": Role("Sea temperature", {"temperature sea": 3, "sea °C": 1}, _TEMPERATURES, _is_number),
    "wave_height": Role("Wave height", {"wave height": 3, "wave": 2}, "m ft significant", _is_wave_height),
    "air_temperature_unit": Role("Unit of temperature", {"temperature unit": 2}, _TEMPERATURES),
    "level": Role(
        "Height",
        {"height above-ground": 4, "elevation above-ground": 4, "height": 3, "elevation": 2.5, "level": 2, "z": 1},
        f"{_LENGTHS} sea-level geopotential sensor",
        _is_height,
        essential=True,
    ),
    "level_pressure": Role(
        "Pressure", {"pressure": 3, "level": 2, "p": 1}, f"{' '.join(PRESSURE_UNITS)} tenths air height", _is_pressure
    ),
    "x": Role("x", {"x": 2}, "pixel", essential=True),
    "y": Role("y", {"y": 2}, "pixel", essential=True),
}
