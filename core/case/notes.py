"""What to tell the user of the evidence behind a wind."""

from collections.abc import Iterable

import numpy as np

from isotach.core.data.departures import at_ten_metres
from isotach.core.geo.earth import wrap_longitude
from isotach.core.synoptic.weather import Weather
from isotach.core.times import day_and_time, from_seconds, is_dated
from isotach.core.units import format_position, format_speed

_MOST_NAMED = 6


def report_notes(weather: Weather) -> list[str]:
    reports, usable = weather.evidence.reports, weather.reports_at_ten_metres
    if reports is None or usable is None:
        return ["A file of reports is missing or cannot be read, so none of them moves the forecast."]
    if not (winds := int(np.isfinite(reports.speed).sum())):
        return []
    at_sea = at_ten_metres(reports)
    timeless = int(np.isnan(at_sea.time).sum()) * (len(weather.chart.times) > 1)
    causes = {
        "on land": winds - len(at_sea),
        "with no time": timeless,
        "outside the chart's area or times": len(at_sea) - timeless - len(usable),
    }
    left_out = ", ".join(f"{count:,} {cause}" for cause, count in causes.items() if count)
    unknown = int(np.isnan(usable.height).sum())
    return [
        *[f"Wind reports that do not move the forecast: {left_out}."] * bool(left_out),
        *[f"Reports at sea with no anemometer height, taken as at 10 m: {unknown:,}."] * bool(unknown),
    ]


def hidden_core_notes(weather: Weather) -> list[str]:
    """For the times that were drawn."""
    chart = weather.chart
    return [
        f"The chart cannot show the core of the low near {format_position(lat, float(wrap_longitude(lon)), 0)}"
        f"{f' at {day_and_time(time)}' if is_dated(time) else ''}: winds near it may be much stronger."
        for index, time in enumerate(chart.times)
        if not chart.is_interpolated(index)
        for lat, lon in weather.state(index).cores.doubted_at_sea
    ]


def doubted_reports(weather: Weather, indices: Iterable[int]) -> list[str]:
    """Those that failed the check at any of these times of the chart."""
    named = {
        f"{name or format_position(lat, lon, 1)} ({format_speed(speed)} at {day_and_time(from_seconds(time))})": None
        for index in indices
        if (pull := weather.pull(index))
        for each in [pull.doubted]
        for name, lat, lon, speed, time in zip(each.name, each.lat, each.lon, each.speed, each.time, strict=True)
    }
    listed = ", ".join(list(named)[:_MOST_NAMED]) + f" and {len(named) - _MOST_NAMED} more" * (len(named) > _MOST_NAMED)
    return [f"Left out of the forecast, as too far from it and from other reports: {listed}."] * bool(named)
