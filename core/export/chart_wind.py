"""A chart's wind at all times, as CF NetCDF."""

from pathlib import Path

from isotach.core.arrays import Array
from isotach.core.errors import Progress, no_progress
from isotach.core.export.netcdf import write_netcdf
from isotach.core.synoptic.weather import Weather


def write_chart_wind(path: Path, weather: Weather, method: str | None = None, progress: Progress = no_progress) -> None:
    """`msl`, `u10`, `v10` and `flags`; from a height chart, `gh`, `u`, `v` and `flags`."""
    chart, winds, chosen = weather.chart, weather.winds(method), weather.method(method)
    east, north = ("u10", "v10") if chart.level is None else ("u", "v")

    def fields_at(index: int) -> dict[str, Array]:
        wind, main = winds[index], chart.main_quantity
        fields = {main: chart.field(main, index), east: wind.vector.real, north: wind.vector.imag, "flags": wind.flags}
        return fields | dict(zip(("speed_low", "speed_high"), wind.likely or (), strict=False))

    attributes = {"method": chosen.name, "comment": chosen.summary, "smoothing_km": weather.settings.smoothing}
    level = {"pressure_level_hpa": chart.level} if chart.level else {}
    write_netcdf(path, chart.grid, chart.times, fields_at, attributes | level, progress)
