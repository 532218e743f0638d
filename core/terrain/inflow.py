"""The wind that comes in to the terrain, taken from a chart."""

from dataclasses import replace
from datetime import datetime

from isotach.core.synoptic.weather import Weather
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.models import model_named
from isotach.core.terrain.profile import log_ratio
from isotach.core.terrain.settings import TerrainSettings
from isotach.core.units import format_position
from isotach.core.wind.flags import explain


def inflow_from_chart(
    weather: Weather, method: str, domain: Domain, settings: TerrainSettings, time: datetime
) -> tuple[TerrainSettings, list[str]]:
    """The settings with the chart's wind at the middle of the domain, and the doubts about that wind."""
    lat, lon = domain.grid.centre
    if model_named(settings.model).at_night:
        method, factor = "geostrophic", 1.0
    else:
        if not weather.method(method).is_ten_metre_wind:
            method = weather.method().name
        factor = float(log_ratio(settings.height, 10.0, settings.roughness))
    if weather.chart.level is not None:
        raise weather.refuse("a height chart gives no wind at the ground")
    wind = weather.wind_at(lat, lon, time, method)
    if not wind.known:
        raise weather.refuse(f"it has no wind at the terrain, {format_position(lat, lon)}")
    doubts = [f"The chart's wind: {text}" for text in explain(wind.flags)]
    return replace(settings, speed=min(wind.speed * factor, 100.0), direction=wind.direction), doubts
