"""The meteogram in words: its name, and its values at one time, each beside the key to its curve."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np

from isotach.core.data.meteogram import Measured, Meteogram
from isotach.core.data.sea import SeaFlag, Waves, explain_sea
from isotach.core.units import HPA, beaufort, format_direction, format_position, wind_direction
from isotach.ui.theme import Theme

Key = Literal["wind", "likely", "gust", "estimated", "beside", "members", "total", "wind_sea", "swell", "pressure"]
_NO_SEA = SeaFlag.NO_DATA | SeaFlag.LAND | SeaFlag.ICE | SeaFlag.DURATION_NEEDED
_GAP = "–"


@dataclass(frozen=True)
class Row:
    key: Key | int | None  # a station's is its number; a row without one runs on from the row before
    title: str
    value: str


def heading(gram: Meteogram) -> tuple[str, str]:
    height = f" at {gram.level:g} hPa" if gram.level else f" at {gram.height:g} m" if gram.height else ""
    return format_position(gram.place.lat, gram.place.lon, 4 if gram.on_terrain else 2), f"{gram.source}{height}"


def _speed(theme: Theme, speed: float) -> str:
    return theme.speed(speed) if np.isfinite(speed) else _GAP


def _speeds(theme: Theme, low: float, high: float) -> str:
    return theme.speeds(low, high) if np.isfinite(low + high) else _GAP


def _wind_rows(gram: Meteogram, index: int, theme: Theme) -> Iterator[Row]:
    speed, direction = gram.speed[index], float(wind_direction(gram.vector[index]))
    wind = f"{format_direction(direction)} {theme.speed(speed)} F{beaufort(speed)}" if np.isfinite(speed) else _GAP
    yield Row("wind", "Wind", "calm" if speed == 0 else wind)
    if np.isfinite(gram.gust).any():
        yield Row("gust", "Gusts", _speed(theme, gram.gust[index]))
    if gram.estimated_gust is not None:
        yield Row("estimated", "Gusts, estimated", _speed(theme, gram.estimated_gust[index]))
    if np.isfinite(gram.high[index]):
        yield Row("likely", "Likely", _speeds(theme, gram.low[index], gram.high[index]))
    elif np.isfinite(gram.high).any():
        yield Row(None, "", "")  # so that the rows below stand still under a moving cursor
    if members := gram.members:
        chance = members.gale_chance[index]
        spread = _speeds(theme, members.least[index], members.most[index]) + f", gale {chance:.0%}" * bool(chance > 0)
        yield Row("members", f"{members.count[index]} forecasts", spread)
    if gram.beside:
        yield Row("beside", gram.beside[0], _speed(theme, gram.beside[1][index]))


def _waves(waves: Waves, index: int) -> str:
    height, period, direction = waves.height[index], waves.period[index], waves.direction[index]
    if np.isnan(height):
        return _GAP
    more = [format_direction(direction)] if np.isfinite(direction) and height >= 0.05 else []
    return " ".join([*more, f"{height:.1f} m", *[f"{period:.0f} s"] * bool(np.isfinite(period) and height >= 0.05)])


def _sea_rows(gram: Meteogram, index: int) -> Iterator[Row]:
    if (sea := gram.sea) is None:
        return
    titles: dict[Key, str] = {
        "total": "File's waves" if sea.from_file[index] else "Waves",
        "wind_sea": "Wind sea",
        "swell": "Swell",
    }
    for part, title in titles.items():
        if np.isfinite(sea.parts[part].height).any():
            yield Row(part, title, _waves(sea.parts[part], index))


def _pressure(gram: Meteogram, value: float) -> str:
    return _GAP if np.isnan(value) else f"{value:.0f} m" if gram.level else f"{value / HPA:.1f} hPa"


def rows(gram: Meteogram, index: int, theme: Theme) -> list[Row]:
    found = [*_wind_rows(gram, index, theme), *_sea_rows(gram, index)]
    if np.isfinite(gram.pressure).any():
        found.append(Row("pressure", "Height" if gram.level else "Pressure", _pressure(gram, gram.pressure[index])))
    for number, station in enumerate(gram.stations):
        found += _station_rows(number, station, gram.times[index], theme)
    return found


def station_title(station: Measured, gram: Meteogram, theme: Theme) -> str:
    """Who it is, how far away, and what was done to its wind."""
    near, far = station.distance.min(), station.distance.max()
    moves = bool(far > 1.2 * near + 500)
    parts = [station.name[:24], f"{theme.distance(near)}{f' to {theme.distance(far)}' * moves} away"]
    parts += ["on land"] * (station.ashore and not gram.on_terrain)
    heights, wanted = np.unique(station.height[np.isfinite(station.speed)]), gram.height or 10.0
    if len(heights) == 1 and heights[0] == wanted:
        parts.append(f"wind at {wanted:g} m")
    elif len(heights) == 1 and np.isnan(heights[0]):
        parts.append("height taken as 10 m" + f", brought to {wanted:g} m" * (wanted != 10))
    elif len(heights):
        parts.append(f"{f'{heights[0]:g} m' if len(heights) == 1 else 'wind'} brought to {wanted:g} m")
    return ", ".join(parts)


def _station_rows(number: int, station: Measured, time: datetime, theme: Theme) -> Iterator[Row]:
    """As many at every time, so that the rows stand still under a moving cursor."""
    row = station.row_at(time)
    speed, direction, gust, waves, pressure = (
        np.nan if row is None else column[row]
        for column in (station.speed, station.direction, station.gust, station.waves, station.pressure)
    )
    wind = [format_direction(direction)] if np.isfinite(direction) and speed > 0 else []
    wind += [_speed(theme, speed), *([f"G{theme.speed(gust).split()[0]}"] if np.isfinite(gust) else [])]
    yield Row(number, station.name, "no report" if row is None else " ".join(wind))
    if np.isfinite([station.waves, station.pressure]).any():
        more = {f"{waves:.1f} m": waves, f"{pressure / HPA:.1f} hPa": pressure}
        yield Row(None, "", " · ".join(text for text, value in more.items() if np.isfinite(value)))


def why_no_sea(gram: Meteogram) -> str:
    """Empty if there is one, or it is yet to come."""
    if gram.sea is None or np.isfinite(gram.sea.total.height).any():
        return ""
    reasons = SeaFlag(int(np.bitwise_or.reduce(gram.sea.flags))) & _NO_SEA
    return " ".join(["No sea.", *explain_sea(SeaFlag.LAND if SeaFlag.LAND in reasons else reasons)])


def why_no_curves(gram: Meteogram) -> str:
    if len(gram.times) > 1:
        anything = np.isfinite([gram.speed, gram.pressure]).any()
        return "" if anything else " ".join(["There is no wind here at any time.", *gram.wind_doubts(0)[-1:]])
    if gram.on_terrain:
        return "This wind is steady. For a course in time, let a chart or reports drive it, or choose a model with sun."
    return "This chart has one time only, so there is no course in time to draw."
