"""The first reports or levels of a table, as they come out, in the user's units."""

import math

from isotach.core.data.reports import Reports
from isotach.core.data.sounding import Sounding
from isotach.core.times import format_time, from_seconds
from isotach.core.units import HPA, ZERO_CELSIUS, format_direction, format_position, wind_direction
from isotach.ui.theme import Theme

RESULT_ROWS = 3
_LONGEST_NAME = 30


def result_rows(result: Reports | Sounding | None, theme: Theme) -> tuple[list[str], list[list[str]]]:
    def shown(value: float, pattern: str) -> str:
        return pattern.format(value) if math.isfinite(value) else ""

    def wind(speed: float, direction: float = math.nan) -> str:
        way = format_direction(direction) if math.isfinite(direction) and speed else ""
        return f"{way} {theme.speed(speed)}".strip() if math.isfinite(speed) else ""

    if isinstance(result, Sounding):
        headings = ["Height", "Wind", "Air"]
        rows = [
            [
                f"{height:.0f} m",
                wind(abs(vector), float(wind_direction(vector))),
                shown(kelvin - ZERO_CELSIUS, "{:.1f} °C"),
            ]
            for height, vector, kelvin in zip(
                result.heights[:RESULT_ROWS], result.wind, result.temperature, strict=False
            )
        ]
    elif result:
        headings = [
            "Station",
            "Position",
            "Time",
            "Wind",
            "Gust",
            "Height",
            "Sea-level pressure",
            "Air",
            "Sea",
            "Waves",
        ]
        rows = [
            [
                str(result.name[row])[:_LONGEST_NAME],
                format_position(result.lat[row], result.lon[row]),
                format_time(from_seconds(result.time[row])) if math.isfinite(result.time[row]) else "",
                wind(result.speed[row], result.direction[row]),
                wind(result.gust[row]),
                shown(result.height[row], "{:.0f} m"),
                shown(result.pressure[row] / HPA, "{:.1f} hPa"),
                *(
                    shown(each[row] - ZERO_CELSIUS, "{:.1f} °C")
                    for each in (result.air_temperature, result.sea_temperature)
                ),
                shown(result.wave_height[row], "{:.1f} m"),
            ]
            for row in range(min(len(result), RESULT_ROWS))
        ]
    else:
        headings, rows = ["Nothing, until the question above is answered"], []
    return headings, rows + [[""] * len(headings)] * (RESULT_ROWS - len(rows))
