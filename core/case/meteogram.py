"""Gathering a meteogram. The wind is quick; the other members and the sea are slow, and are gathered apart."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.model import Case
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.data.flags import Flag
from isotach.core.data.log_profile import log_ratio
from isotach.core.data.meteogram import Measured, Members, Meteogram
from isotach.core.data.places import Places
from isotach.core.data.reports import WINDOW, Reports
from isotach.core.data.sea import SeaFlag, SeaState, Waves, no_sea
from isotach.core.data.wind import PointWind, WindField
from isotach.core.errors import IsotachError, Progress, no_progress, part_of
from isotach.core.geo import earth
from isotach.core.geo.land import is_land
from isotach.core.geo.places import Place
from isotach.core.marine.desk import Policy
from isotach.core.marine.rules import gust_of
from isotach.core.memo import Memo
from isotach.core.synoptic.chance import speed_at
from isotach.core.synoptic.probe import lessened_by_turning
from isotach.core.synoptic.verification import to_ten_metres
from isotach.core.synoptic.weather import Weather
from isotach.core.terrain.scene import TerrainScene
from isotach.core.times import nearest_index, to_seconds
from isotach.core.units import format_position
from isotach.core.waves.basin import afloat

_MOST_STATIONS = 3
_REACH_ON_A_CHART, _REACH_OVER_TERRAIN = 100e3, 3e3
_MOST_TERRAIN_TIMES = 49  # each is a run of the model


def _wind_columns(winds: Sequence[PointWind]) -> tuple[Array, Array, Array, Array, Array]:
    low, high = np.array([wind.likely or (np.nan, np.nan) for wind in winds]).T
    gust = np.array([np.nan if wind.gust is None else wind.gust for wind in winds])
    return np.array([wind.vector for wind in winds]), low, high, gust, np.array([int(wind.flags) for wind in winds])


def chart_meteogram(weather: Weather, method: str, place: Place, progress: Progress = no_progress) -> Meteogram:
    """At the chart's times, and those to which its systems are moved across a long step."""
    lat, lon = place.lat, place.lon
    weather.check_inside(lat, lon)
    near, chosen = weather.near(lat, lon), weather.method(method)
    chart, series = near.chart, near.winds_through_time(method)
    times, cautions = series.times, []
    compared = chart.has_wind and chart.level is None and method != "model"
    winds, (pressure, file_gust, own) = [], np.full((3, len(times)), np.nan)
    for index, time in enumerate(times):
        progress(index / len(times))
        winds.append(near.wind_at(lat, lon, time, method))
        cautions.append(tuple(lessened_by_turning(series[index], lat, lon)))
        pressure[index] = near.value_at(chart.main_quantity, lat, lon, time)
        if "gust" in chart.quantities:
            file_gust[index] = near.value_at("gust", lat, lon, time)
        if compared:
            own[index] = near.wind_at(lat, lon, time, "model").speed
    vector, low, high, gust, flags = _wind_columns(winds)
    gust = np.where(np.isnan(gust), file_gust, gust)
    beside = ("File's wind", own) if (np.abs(own - np.abs(vector)) > 0.05).any() else None
    reports = weather.evidence.reports if chart.level is None else None
    stations = _stations(reports, place, times, _REACH_ON_A_CHART, to_ten_metres)
    height = 10.0 if chosen.is_ten_metre_wind else None
    return Meteogram(
        place, times, chosen.title, height, vector, low, high, gust, flags, pressure, chart.level,
        beside=beside, cautions=tuple(cautions), stations=stations,
    )  # fmt: skip


def with_estimated_gusts(gram: Meteogram, policy: Policy) -> Meteogram:
    """As the desk has them. Its factor is for a wind at 10 m over the sea."""
    lacking = np.isnan(gram.gust) & np.isfinite(gram.speed)
    if not (gram.has_sea and gram.height == 10 and lacking.any()) or is_land(gram.place.lat, gram.place.lon):
        return gram
    gusts = [gust_of(speed, np.nan, policy) for speed in gram.speed.tolist()]
    return replace(gram, estimated_gust=np.where(lacking, gusts, np.nan))


def members_at(
    weather: Weather, method: str, place: Place, times: Sequence[datetime], progress: Progress = no_progress
) -> Members:
    versions, places = [weather, *weather.others.values()], Places(place.lat, place.lon)
    speeds = np.empty((len(versions), len(times)))
    for row, column in np.ndindex(speeds.shape):
        progress(row / len(versions))
        speeds[row, column] = speed_at(versions[row], method, times[column], places).item()
    return Members(speeds)


def sea_at(
    workspace: Workspace, case: Case, place: Place, times: Sequence[datetime], progress: Progress = no_progress
) -> SeaState:
    """Inland, no wave model is run to learn that there is no sea."""
    places, states = Places(*afloat(np.array([place.lat]), np.array([place.lon]))), []
    sea = None if is_land(places.lat, places.lon).all() else workspace.sea(case, part_of(progress, 0, 0.9))
    for index, time in enumerate(times):
        progress(0.9 + 0.1 * index / len(times))
        states.append(sea.at(places, time) if sea else no_sea(places, SeaFlag.LAND))

    def course(part: str) -> Waves:
        each = [state.parts[part] for state in states]
        return Waves(*np.hstack([np.stack([waves.height, waves.period, waves.direction]) for waves in each]))

    flags, from_file = np.hstack([each.flags for each in states]), np.hstack([each.from_file for each in states])
    return SeaState(course("total"), course("wind_sea"), course("swell"), flags, from_file)


def terrain_span(times: tuple[datetime, ...], time: datetime | None) -> tuple[datetime, ...]:
    """As many of the time line's steps about that time as are worth the wait."""
    first = min(nearest_index(times, time) - _MOST_TERRAIN_TIMES // 2, len(times) - _MOST_TERRAIN_TIMES)
    return times[max(first, 0) :][:_MOST_TERRAIN_TIMES]


@dataclass(frozen=True, eq=False)
class _Run:
    """What is kept of a terrain scene: all of each would fill the memory."""

    wind: WindField | None
    incoming: float
    cautions: tuple[str, ...]


class TerrainCourse:
    """A case's terrain wind at some times. It keeps the fields, so that the probe can be dragged over them."""

    def __init__(self, workspace: Workspace, case: Case, ground: TerrainScene, times: tuple[datetime, ...]) -> None:
        self._workspace, self._case, self._ground = workspace, case, ground
        self.times = times
        self._runs: Memo[_Run] = Memo(len(times))

    def _run(self, time: datetime, progress: Progress) -> _Run:
        def run() -> _Run:
            scene = self._workspace.terrain_scene(at_time(self._case, time), progress)
            if scene.wind is None or scene.time not in (None, time):  # another time's must not stand in
                return _Run(None, np.nan, (scene.problem,) if scene.problem else ())
            return _Run(scene.wind, scene.settings.speed, scene.cautions)

        return self._runs.get(time, run)

    def meteogram(self, place: Place, reports: Reports | None, progress: Progress = no_progress) -> Meteogram:
        ground, times, settings = self._ground, self.times, self._case.flow
        if not ground.grid.locate(place.lat, place.lon).inside:
            raise IsotachError(f"{format_position(place.lat, place.lon)} is outside the terrain.")
        runs = []
        for index, time in enumerate(times):
            progress(index / len(times))
            runs.append(self._run(time, part_of(progress, index / len(times), (index + 1) / len(times))))
        unknown = PointWind(complex(np.nan), Flag.NO_DATA)
        columns = _wind_columns([run.wind.at(place.lat, place.lon) if run.wind else unknown for run in runs])
        incoming = np.array([run.incoming for run in runs])
        beside = ("Geostrophic" if ground.model.at_night else "Incoming", incoming) if (incoming > 0).any() else None

        def to_model_height(near: Reports) -> Array:
            return log_ratio(settings.height, np.nan_to_num(near.height, nan=10.0), settings.roughness)

        return Meteogram(
            place, times, ground.model.title, settings.height, *columns, np.full(len(times), np.nan),
            on_terrain=True, beside=beside, cautions=tuple(run.cautions for run in runs),
            stations=_stations(reports, place, times, _REACH_OVER_TERRAIN, to_model_height),
        )  # fmt: skip


def _stations(
    reports: Reports | None, place: Place, times: Sequence[datetime], reach: float, factor: Callable[[Reports], Array]
) -> tuple[Measured, ...]:
    """The nearest few within `reach` that report in that period. `factor` brings their winds to one height."""
    if reports is None:
        return ()
    first, last = to_seconds(times[0]), to_seconds(times[-1])
    seconds = np.nan_to_num(reports.time, nan=first) if first == last else reports.time
    in_time = (seconds >= first - WINDOW) & (seconds <= last + WINDOW)
    gives = np.isfinite([reports.speed, reports.gust, reports.pressure, reports.wave_height]).any(axis=0)
    rows = np.flatnonzero(in_time & gives & (np.abs(reports.lat - place.lat) < 1.1 * reach / earth.METRES_PER_DEGREE))
    rows = rows[np.argsort(seconds[rows], kind="stable")]
    distance = np.abs(earth.offset_between(place.lat, place.lon, reports.lat[rows], reports.lon[rows]))
    rows, distance = rows[distance <= reach], distance[distance <= reach]
    near = reports.take(rows)
    names = np.array([_name(*each) for each in zip(near.name, near.lat, near.lon, strict=True)], object)
    speed, ashore = near.speed * factor(near), is_land(near.lat, near.lon)

    def measured(name: str) -> Measured:
        own = names == name
        columns = (
            seconds[rows],
            distance,
            near.height,
            speed,
            near.direction,
            near.gust,
            near.pressure,
            near.wave_height,
        )
        return Measured(name, bool(ashore[own].all()), *(column[own] for column in columns))

    return tuple(map(measured, list(dict.fromkeys(names[np.argsort(distance, kind="stable")]))[:_MOST_STATIONS]))


def _name(name: str, lat: float, lon: float) -> str:
    """Many ships share the call sign SHIP, and must not pass for one."""
    return name if name and name != "SHIP" else f"{name} {format_position(lat, lon, 1)}".strip()
