"""The weather in one BUFR report: each value by its descriptor's unit, and by the height and period in force.

Descriptors and code tables are those of the WMO Manual on Codes (WMO-No. 306, volume I.2).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from isotach.core.readers.wmo.subsets import PERIOD, PERIOD_START, Element, Subset
from isotach.core.units import KNOT, SPEED_UNITS, ZERO_CELSIUS, wind_direction

SIGNIFICANCE = "timeSignificance"
QUANTITIES = {
    "latitude": "lat",
    "longitude": "lon",
    "pressureReducedToMeanSeaLevel": "pressure",
    "altimeterSettingQnh": "qnh",
    "u": "u",
    "v": "v",
    "maximumWindGustSpeed": "gust",
    **dict.fromkeys(("heightOfStationGroundAboveMeanSeaLevel", "heightOfStation"), "elevation"),
    **dict.fromkeys(("windSpeed", "windSpeedAt10M", "windSpeedAt5M"), "speed"),
    **dict.fromkeys(("windDirection", "windDirectionAt10M", "windDirectionAt5M"), "direction"),
    **dict.fromkeys(("airTemperature", "airTemperatureAt2M", "temperature"), "air_temperature"),
    **dict.fromkeys(("oceanographicWaterTemperature", "seaSurfaceTemperature"), "sea_temperature"),
    **dict.fromkeys(("significantWaveHeight", "heightOfWaves"), "wave_height"),
}
_ABOVE_WATER, _ABOVE_STATION = "heightOfSensorAboveWaterSurface", "heightAboveStation"
_ABOVE_GROUND_OR_DECK = "heightOfSensorAboveLocalGroundOrDeckOfMarinePlatform"
_DEPTH, _STATISTIC, _INCREMENT = "depthBelowWaterSurface", "firstOrderStatistics", "timeIncrement"
_FORECAST_FOLLOWS = ("changeQualifierOfATrendTypeForecastOrAnAerodromeForecast", "timeSignificanceAviationForecast")
QUALIFIERS = frozenset(
    (
        SIGNIFICANCE,
        _ABOVE_WATER,
        _ABOVE_STATION,
        _ABOVE_GROUND_OR_DECK,
        _DEPTH,
        _STATISTIC,
        _INCREMENT,
        *_FORECAST_FOLLOWS,
    )
)

_PLACE = ("lat", "lon", "elevation")
_PAIRED = ("speed", "direction", "u", "v")  # missing ones keep their places, so that each stays with its partner
_BY_HEIGHT = (*_PAIRED, "gust", "air_temperature")
_KMH = SPEED_UNITS["km/h"]
_SCALES = {
    "windSpeed": {11002: 1.0, 11083: _KMH, 11084: KNOT},
    "maximumWindGustSpeed": {11041: 1.0, 11085: _KMH, 11086: KNOT},
    "u": {11003: 1.0},  # 0 11 095 and 096 are a model's
    "v": {11004: 1.0},
}
_OFFSETS = {12001: 0.0, 12101: 0.0, 12023: ZERO_CELSIUS}
_MINUTES = {4021: 525_600, 4022: 43_200, 4023: 1440, 4024: 60, 4025: 1, 4026: 1 / 60}
_OWN_HEIGHTS = {"At10M": 10.0, "At5M": 5.0, "At2M": 2.0}
_MODELLED = (*range(4, 17), 27)  # 0 08 021: forecasts, ensembles, an analysis and a first guess
_AVERAGED = 2  # 0 08 021
_MEAN = 4  # 0 08 023
_LONGEST_PERIOD = 60  # minutes, for a value that stands for the present weather
_WIND_HEIGHT, _SCREEN_HEIGHT, _LOWEST_SCREEN, _DEEPEST_INTAKE = 10.0, 2.0, 1.0, 20.0  # m


class _Reading(NamedTuple):
    value: float
    height: float
    place: int  # in the report
    element: Element


def weather_in(subset: Subset, elements: Sequence[Element], is_ship: bool) -> dict[str, float]:
    """In SI units, from elements of one time. Of several sensors, the one nearest the standard height is taken."""
    readings: dict[str, list[_Reading]] = defaultdict(list)
    for place, element in enumerate(elements):
        quantity, value = QUANTITIES[element.name], _in_si(subset, element)
        if math.isnan(value) and quantity not in _PAIRED:
            continue
        if quantity in _PLACE or _is_present(subset, element, quantity):
            height = _height(subset, element, is_ship) if quantity in _BY_HEIGHT else math.nan
            readings[quantity].append(_Reading(value, height, place, element))
    air = [each for each in readings["air_temperature"] if not each.height < _LOWEST_SCREEN]
    sea = [each for each in readings["sea_temperature"] if not subset.qualifier(each.element, _DEPTH) > _DEEPEST_INTAKE]
    chosen = {quantity: readings[quantity] for quantity in (*_PLACE, "pressure", "qnh", "wave_height")}
    chosen |= {
        "air_temperature": sorted(air, key=lambda each: _off(each.height, _SCREEN_HEIGHT)),
        "sea_temperature": sea,
    }
    return {quantity: found[0].value for quantity, found in chosen.items() if found} | _wind(subset, readings)


def _in_si(subset: Subset, element: Element) -> float:
    """NaN for a centre's own descriptor that shares a name, since its unit is not known."""
    value = subset.number(element.key)
    if math.isfinite(value) and element.name in _SCALES:
        return value * _SCALES[element.name].get(subset.descriptor(element.key), math.nan)
    if math.isfinite(value) and element.name in ("airTemperature", "temperature"):
        return value + _OFFSETS.get(subset.descriptor(element.key), math.nan)
    return value


def _height(subset: Subset, element: Element, is_ship: bool) -> float:
    """Above the sea or the ground. A height above a ship's deck is neither."""
    for ending, height in _OWN_HEIGHTS.items():
        if element.name.endswith(ending):
            return height
    names = (_ABOVE_WATER,) if is_ship else (_ABOVE_WATER, _ABOVE_GROUND_OR_DECK, _ABOVE_STATION)
    return next((height for name in names if (height := subset.qualifier(element, name)) > 0), math.nan)


def _off(height: float, standard: float) -> float:
    """An unknown height counts as the standard one."""
    return 0.0 if math.isnan(height) else abs(math.log(height / standard))


def _minutes(subset: Subset, element: Element) -> float:
    """How far the period in force reaches from the report's time; 0 if there is none."""
    keys = [
        element.qualifiers[name] for name in (PERIOD, PERIOD_START) if math.isfinite(subset.qualifier(element, name))
    ]
    return max((abs(subset.number(key)) * _MINUTES.get(subset.descriptor(key), 1) for key in keys), default=0)


def _is_present(subset: Subset, element: Element, quantity: str) -> bool:
    """Whether it was observed, at about the report's time: no forecast, no extreme, and no mean of a day or a month."""
    significance, statistic = subset.qualifier(element, SIGNIFICANCE), subset.qualifier(element, _STATISTIC)
    if significance in _MODELLED or any(name in element.qualifiers for name in _FORECAST_FOLLOWS):
        return False
    if math.isfinite(statistic) and statistic != _MEAN and quantity != "gust":
        return False
    averaged_wind = significance == _AVERAGED and quantity in _PAIRED
    return (
        not (quantity == "gust" or averaged_wind or statistic == _MEAN) or _minutes(subset, element) <= _LONGEST_PERIOD
    )


def _best(subset: Subset, readings: Sequence[_Reading]) -> _Reading:
    """Nearest to 10 m; of a series that steps forward to the report's time, the last."""

    def rank(each: _Reading) -> tuple[float, int]:
        return _off(each.height, _WIND_HEIGHT), -each.place if subset.qualifier(each.element, _INCREMENT) > 0 else 0

    return min(readings, key=rank)


def _partner(reading: _Reading, kin: Sequence[_Reading], others: Sequence[_Reading]) -> float:
    """The one of `others` that goes with a reading: at its height, and before or after it as the report has them."""
    level = [each for each in others if _off(each.height, _WIND_HEIGHT) == _off(reading.height, _WIND_HEIGHT)]
    if level and others[0].place < kin[0].place:
        return next((each.value for each in reversed(level) if each.place < reading.place), math.nan)
    return next((each.value for each in level if each.place > reading.place), math.nan)


def _wind(subset: Subset, readings: dict[str, list[_Reading]]) -> dict[str, float]:
    speeds, eastward = ([each for each in readings[name] if math.isfinite(each.value)] for name in ("speed", "u"))
    wind = {}
    if speeds:
        best = _best(subset, speeds)
        direction = _partner(best, readings["speed"], readings["direction"])
        variable = direction == 0 and best.value > 0  # north is 360
        wind = {"speed": best.value, "direction": math.nan if variable else direction, "height": best.height}
    elif eastward:
        best = _best(subset, eastward)
        vector = complex(best.value, _partner(best, readings["u"], readings["v"]))
        wind = {"speed": abs(vector), "direction": float(wind_direction(vector)), "height": best.height}
    if readings["gust"]:
        level = _off(_best(subset, readings["gust"]).height, _WIND_HEIGHT)
        wind["gust"] = max(each.value for each in readings["gust"] if _off(each.height, _WIND_HEIGHT) == level)
    return wind
