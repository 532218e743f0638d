"""From a case to its results. The window and the command line both work through this.

Each result is declared once, with all that it depends on. `ui.session` explains which threads call them.
"""

import threading
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial

import numpy as np

from isotach.core.analysis.barometers import Barometers, Readings
from isotach.core.analysis.corrections import corrected
from isotach.core.analysis.field import Analyst
from isotach.core.case import flow, inshore
from isotach.core.case.comparison import Comparison, compare, wanted_comparison
from isotach.core.case.derived import Files, derived, when
from isotach.core.case.hours import chart_hours
from isotach.core.case.model import Case, ChartSource, ReportSource, TerrainSource
from isotach.core.case.notes import report_notes
from isotach.core.case.picture_notes import lacks_time
from isotach.core.case.pictures import Difference, Pictures, difference, is_given_for
from isotach.core.case.results import Bundle, ChartScene
from isotach.core.case.seas import SeaScene, sea_from_wind, sea_on_map, unmoved
from isotach.core.data.chart import Chart
from isotach.core.data.cover import Cover
from isotach.core.data.dem import Dem
from isotach.core.data.flags import Flag
from isotach.core.data.options.cover import CoverSource
from isotach.core.data.picture import Picture
from isotach.core.data.reports import Reports, joined
from isotach.core.data.sea import Sea
from isotach.core.data.sounding import Sounding
from isotach.core.data.wind import WindField, WindSeries
from isotach.core.errors import FileError, IsotachError, Progress, no_progress, part_of
from isotach.core.marine.board import Board, make_board
from isotach.core.marine.sea_survey import with_conditions
from isotach.core.pictures.ink import Ink
from isotach.core.pictures.picture import PlacedPicture
from isotach.core.readers.charts import read_chart
from isotach.core.readers.dem import read_dem
from isotach.core.readers.pictures import read_image
from isotach.core.readers.reports import read_reports
from isotach.core.readers.soundings import read_sounding
from isotach.core.synoptic.blend import Evidence
from isotach.core.synoptic.methods import METHODS
from isotach.core.synoptic.series import with_times_between
from isotach.core.synoptic.weather import Weather
from isotach.core.terrain.domain import Domain, make_domain
from isotach.core.terrain.models import model_named
from isotach.core.terrain.scene import TerrainScene
from isotach.core.times import nearest_index
from isotach.core.trajectories.release import Release
from isotach.core.trajectories.tracing import trace
from isotach.core.waves.given import has_own_waves, with_own_waves

_MOST_PICTURES = 12  # whose ink is kept: an analysis and its forecasts, in halves


def is_light(chart: Chart) -> bool:
    """Whether a few times of it can be kept in memory, worked out."""
    return chart.grid.shape[0] * chart.grid.shape[1] < 300_000


def at_time(case: Case, time: datetime | None) -> Case:
    return replace(case, look=replace(case.look, time=time))


def has_overlay(case: Case) -> bool:
    """Whether sketches lie over a gridded chart."""
    return bool(case.chart and case.sketches)


def _analyses_reports(case: Case) -> bool:
    return bool(case.reports and case.analyse_reports and not case.chart)


def _asks_time(case: Case) -> bool:
    return any(each.reading and lacks_time(each) for each in case.sketches_on_view.values())


def _nearest_pictures(case: Case) -> tuple[Picture, ...]:
    return tuple(filter(None, (case.sketches[index].picture for index in case.nearest_sketches)))


class Workspace:
    def __init__(self) -> None:
        self._analyst, self.solution = Analyst(), flow.Solver().solution
        self._boarding = threading.Lock()

    # What the files hold.

    @derived(Files())
    def chart(self, source: ChartSource, progress: Progress) -> Chart:
        return read_chart(source.files, source.options, progress)

    @derived(Files())
    def dem(self, source: TerrainSource, _: Progress) -> Dem:
        return read_dem(source.files, source.options)

    @derived(Files())
    def cover(self, source: CoverSource, _: Progress) -> Cover:
        from isotach.core.readers.cover.tiles import read_cover  # it loads GDAL

        return read_cover(source.files, source.options)

    @derived(Files())
    def sounding(self, source: ReportSource, _: Progress) -> Sounding:
        return read_sounding(source.file, source.options)

    @derived(Files(), keep=64)
    def _report_file(self, source: ReportSource, _: Progress) -> Reports:
        return read_reports(source.file, source.options)

    @derived(Files(lambda case: case.reports))
    def reports(self, case: Case, _: Progress) -> Reports:
        if not case.reports:
            raise IsotachError("No station reports are open.")
        return joined([self._report_file(source) for source in case.reports])

    @derived(Files(lambda picture: picture.file), "page", keep=_MOST_PICTURES)
    def _ink(self, picture: Picture, _: Progress) -> Ink:
        return Ink(read_image(picture.file, picture.page))

    @derived(Files(), keep=2 * _MOST_PICTURES)
    def picture(self, picture: Picture, _: Progress) -> PlacedPicture:
        return PlacedPicture(picture, self._ink(picture))

    @derived(
        Files(_nearest_pictures), lambda case: (case.sketch is None, case.sketch and case.sketch.picture), _asks_time
    )
    def pictures(self, case: Case, _: Progress) -> Pictures | None:
        """One that waits to be placed is shown alone, since it lies nowhere on the earth."""
        in_hand = self.picture(case.sketch.picture) if case.sketch and case.sketch.picture else None
        if in_hand and not in_hand.fit:
            return Pictures(in_hand, (in_hand,), (in_hand,))
        placed = tuple(each for each in map(self.picture, _nearest_pictures(case)) if each.fit)
        return Pictures(in_hand, placed if case.sketch else (), placed, _asks_time(case)) if placed else None

    # The chart and its winds.

    @derived(
        "analysed_sketches",
        Files(lambda case: tuple(sketch.picture for sketch in case.analysed_sketches)),
        when(_analyses_reports, reports),
    )
    def drawn_chart(self, case: Case, _: Progress) -> Chart | None:
        """From the sketches and the reports. Over a gridded chart it is the analyst's word alone."""
        reports, sketches = self.reports(case) if _analyses_reports(case) else None, case.analysed_sketches
        placed = tuple(each for each in sketches if each.picture is None or self.picture(each.picture).fit)
        return None if case.sketches and not placed else self._analyst.chart(placed, reports)

    @derived(Files(lambda case: case.chart), when(lambda case: not case.chart, drawn_chart))
    def _uncorrected(self, case: Case, progress: Progress) -> Chart | None:
        """Charts from pictures come with the times between them. A model's file keeps its own times."""
        chart = self.chart(case.chart, progress) if case.chart else self.drawn_chart(case, progress)
        if chart is None or chart.has_wind:
            return chart
        from_pictures = "machine_read" in chart.quantities if case.chart else bool(case.sketches)
        return with_times_between(chart) if from_pictures else chart

    @derived(Files(lambda case: case.chart), keep=0)
    def gridded_times(self, case: Case, progress: Progress) -> tuple[datetime, ...]:
        return self.chart(case.chart, progress).times if case.chart else ()

    @derived(when(has_overlay, drawn_chart, "wind"))
    def beside(self, case: Case, progress: Progress) -> tuple[Weather, ...]:
        """The pictures that lie over a gridded chart. The desk warns from them too."""
        drawn = self.drawn_chart(case, progress) if has_overlay(case) else None
        return (Weather(drawn, replace(case.wind, cyclones=())),) if drawn else ()

    @derived(_uncorrected, lambda case: replace(case.wind, cyclones=()))
    def _plain_weather(self, case: Case, progress: Progress) -> Weather:
        """It outlasts each correction, so that only the corrected wind is worked out while one is dragged."""
        if (chart := self._uncorrected(case, progress)) is None:
            raise IsotachError(
                "There are too few isobars or pressures for a wind." if case.has_pressure else "No chart is open."
            )
        return Weather(chart, replace(case.wind, cyclones=()))

    @derived(_uncorrected, reports, "analyse_reports")
    def barometers(self, case: Case, progress: Progress) -> Barometers | None:
        """None where there is no sea-level pressure to compare them with, or it was analysed from them."""
        chart = self._uncorrected(case, progress)
        if not case.reports or chart is None or "msl" not in chart.quantities:
            return None
        return Barometers(chart, self.reports(case)) if case.chart or not case.analyse_reports else None

    @derived(_plain_weather, "wind", "corrections", when(lambda case: case.to_barometers, barometers))
    def _corrected_weather(self, case: Case, progress: Progress) -> Weather:
        plain = self._plain_weather(case, progress)
        barometers = self.barometers(case) if case.to_barometers else None
        chart = corrected(barometers.corrected if barometers else plain.chart, case.corrections)
        return plain if chart is plain.chart and not case.wind.cyclones else Weather(chart, case.wind, None, plain)

    @derived(_corrected_weather, reports, "strokes")
    def weather(self, case: Case, progress: Progress) -> Weather:
        weather, reports = self._corrected_weather(case, progress), None
        with suppress(FileError):  # `notes` tells of it, and the chart stays on view meanwhile
            reports = self.reports(case) if case.reports else None
        return weather.with_evidence(Evidence(reports, case.strokes))

    def method_name(self, case: Case) -> str:
        """The case's method, or the default where this chart cannot have it."""
        weather = self.weather(case)
        return weather.method(case.method if case.method in METHODS and weather.can_run(case.method) else None).name

    @derived(weather, "method", "look.time", keep=3, worth_keeping=lambda scene: is_light(scene.chart))
    def chart_scene(self, case: Case, progress: Progress) -> ChartScene:
        weather = self.weather(case, progress)
        index, name = nearest_index(weather.chart.times, case.look.time), self.method_name(case)
        scene = ChartScene(weather, index, METHODS[name], weather.state(index), weather.winds(name)[index])
        _ = scene.centres, scene.hidden_cores, scene.state.spline  # here, and not later in the window's thread
        if case.sheet or not is_light(weather.chart):
            _ = scene.state.tendency
        return scene

    @derived(chart_scene, lambda case: case.sketch and case.sketch.time, keep=0)
    def chart_scene_if_any(self, case: Case, progress: Progress) -> ChartScene | None:
        """None while the sketch on view gives no field: another time's wind must not stand in for its own."""
        chart = self._uncorrected(case, progress)
        if chart is None or (case.sketch and not is_given_for(chart, case.sketch.time)):
            return None
        return self.chart_scene(case, progress)

    def has_chart_scene(self, case: Case) -> bool:
        """Whether `chart_scene_if_any` would answer at once."""
        return Workspace.chart_scene.is_kept(self, case) and Workspace._uncorrected.is_kept(self, case)

    @derived(weather, "analyse_reports", "look.time")
    def readings(self, case: Case, progress: Progress) -> Readings | None:
        """How far the barometers are from the chart on view, with all its corrections."""
        if self.barometers(case, progress) is None:
            return None
        chart = self.weather(case).chart
        return Barometers(chart, self.reports(case)).at(nearest_index(chart.times, case.look.time))

    @derived(weather, "method", "look.time", wanted_comparison)
    def comparison(self, case: Case, progress: Progress) -> Comparison | None:
        return compare(self.weather(case), self.method_name(case), case, progress)

    @derived(weather, beside, "look.time")
    def difference(self, case: Case, progress: Progress) -> Difference | None:
        if not (case.sketch and (beside := self.beside(case, progress))):
            return None
        return difference(beside[0].chart, self.weather(case), case.sketch.time)

    @derived(weather, "method", "sea.duration")
    def _raised_sea(self, case: Case, progress: Progress) -> Sea:
        return sea_from_wind(self.weather(case), self.method_name(case), case.sea, progress)

    @derived(_raised_sea, "sea", keep=1)
    def sea(self, case: Case, progress: Progress) -> Sea:
        """The file's own waves where it has them, and elsewhere those that the wind in use raises."""
        chart, plain = self.weather(case).chart, unmoved(case)
        if not (case.sea.own_waves and has_own_waves(chart)):
            return self._raised_sea(case, progress)
        if plain == case:
            return with_own_waves(chart, self._raised_sea(case, progress))
        before = self._raised_sea(plain, part_of(progress, 0, 0.5))
        return with_own_waves(chart, self._raised_sea(case, part_of(progress, 0.5, 1)), before)

    @derived(sea, keep=0)
    def sea_if_any(self, case: Case, progress: Progress) -> Sea | None:
        chart = self._uncorrected(case)
        return self.sea(case, progress) if chart and chart.level is None else None

    @derived(sea, "look.time", keep=0)
    def sea_scene(self, case: Case, progress: Progress) -> SeaScene | None:
        sea = self.sea_if_any(case, progress)
        return sea_on_map(sea, sea.times[nearest_index(sea.times, case.look.time)]) if sea else None

    @derived(weather, beside, "method", "desk.areas", "desk.policy.share", inshore.INPUTS)
    def _wind_board(self, case: Case, progress: Progress) -> Board:
        weather, method, desk = self.weather(case), self.method_name(case), case.desk
        finer, faults = inshore.inshore_of(
            case, weather, method, self.domain, self.solution, part_of(progress, 0.7, 0.7)
        )
        board = make_board(weather, method, desk.areas, desk.policy.share, progress, self.beside(case), finer)
        return replace(board, faults=(*board.faults, *faults))

    @derived(_wind_board, keep=0)
    def wind_board(self, case: Case, progress: Progress) -> Board:
        """Without seas and weather. Two workers want it at once: one waits, or each would halve the other's speed."""
        with self._boarding:
            return self._wind_board(case, progress)

    @derived(wind_board, sea, keep=1)
    def board(self, case: Case, progress: Progress) -> Board:
        winds = self.wind_board(case, part_of(progress, 0, 0.45))
        if not winds.areas:
            return winds
        sea = self.sea(case, part_of(progress, 0.45, 0.9))
        return with_conditions(winds, self.weather(case), sea, case.desk.policy.share, part_of(progress, 0.9, 1))

    @derived(wind_board, keep=0)
    def wind_board_if_any(self, case: Case, progress: Progress) -> Board | None:
        chart = self._uncorrected(case)
        return self.wind_board(case, progress) if chart and chart.level is None else None

    @derived(board, keep=0)
    def board_if_any(self, case: Case, progress: Progress) -> Board | None:
        chart = self._uncorrected(case)
        return self.board(case, progress) if chart and chart.level is None else None

    def notes(self, case: Case) -> list[str]:
        """What the user should know of the evidence, beyond the notes of each file."""
        uses_reports = case.reports and self._uncorrected(case) and METHODS[self.method_name(case)].takes_evidence
        return [*case.cautions, *(report_notes(self.weather(case)) if uses_reports else ())]

    # The terrain and its winds.

    @derived(Files(lambda case: (case.terrain, case.cover)), "extent")
    def domain(self, case: Case, progress: Progress) -> Domain:
        if case.terrain is None:
            raise IsotachError("No terrain is open.")
        cover = self.cover(case.cover) if case.cover else None
        return make_domain(self.dem(case.terrain), case.extent, progress, cover)

    @derived(
        domain,
        "flow",
        when(lambda case: case.inflow_from == "chart", weather, "method"),
        when(lambda case: case.inflow_from == "stations", reports, "stations"),
        keep=0,
    )
    def terrain_times(self, case: Case, _: Progress) -> tuple[datetime, ...]:
        """Those at which the incoming wind is known; none if it is steady. Its key serves the winds at them all."""
        if case.inflow_from == "chart" and self._uncorrected(case):
            return chart_hours(self.weather(case).chart.times, case.flow)
        if case.inflow_from == "stations" and case.reports:
            return self.reports(case).times
        return flow.sun_times(case.flow)

    @derived(
        terrain_times,
        when(lambda case: case.inflow_from != "compass" or flow.follows_sun(case.flow), "look.time"),
        keep=0,
    )
    def terrain_scene(self, case: Case, progress: Progress) -> TerrainScene:
        return self._terrain_scene(case, progress, steering=False)

    @derived(terrain_scene, keep=0)
    def steered_terrain_scene(self, case: Case, progress: Progress) -> TerrainScene:
        """From the last solution, for while the wind is dragged."""
        return self._terrain_scene(case, progress, steering=True)

    def _terrain_scene(self, case: Case, progress: Progress, steering: bool) -> TerrainScene:
        domain, times = self.domain(case, part_of(progress, 0, 0.3)), self.terrain_times(case)
        time = times[nearest_index(times, case.look.time)] if times else None
        ground = TerrainScene(domain, model_named(case.flow.model), case.flow, None, time)
        solve = partial(self.solution, domain, progress=part_of(progress, 0.3, 1), steering=steering)
        try:
            if case.inflow_from == "stations":
                return flow.by_stations(ground, solve, self.reports(case) if case.reports else None, case.stations)
            if case.inflow_from == "chart":
                return flow.by_chart(ground, solve, self.weather(case), self.method_name(case))
            return flow.by_compass(ground, solve)
        except IsotachError as error:
            return replace(ground, problem=str(error))

    def terrain_winds(self, case: Case, start: datetime, progress: Progress = no_progress) -> WindSeries:
        domain, times = self.domain(case), self.terrain_times(case) or (start,)

        def compute(index: int) -> WindField:
            scene = self.terrain_scene(at_time(case, times[index]), progress)
            return scene.wind or WindField(domain.grid, np.array(np.nan), Flag.NO_DATA)

        return WindSeries(times, compute, domain.grid)

    # Trajectories.

    @derived(
        "releases",
        when(lambda case: any(each.over == "terrain" for each in case.releases), terrain_times),
        when(lambda case: any(each.over == "chart" for each in case.releases), weather, "method"),
        keep=200,
    )
    def _only_bundle(self, case: Case, progress: Progress) -> Bundle:
        (release,) = case.releases
        if release.over == "terrain":
            name, winds = case.flow.model, self.terrain_winds(case, release.time, progress)
        else:
            name = self.method_name(case)
            winds = self.weather(case).winds_through_time(name)
        paths = trace(winds, *release.seeds(), release.time, release.hours, release.hold, progress)
        return Bundle(release, tuple(paths), name)

    def bundle(self, case: Case, release: Release, progress: Progress = no_progress) -> Bundle:
        try:
            return self._only_bundle(replace(case, releases=(release,)), progress)
        except IsotachError as error:
            return Bundle(release, problem=str(error))

    @derived(_only_bundle, "look.focus", keep=0)
    def bundles(self, case: Case, progress: Progress) -> tuple[Bundle, ...]:
        """Those of the releases over what is in focus."""
        releases = [release for release in case.releases if release.over == case.look.focus]
        shares = [part_of(progress, at / len(releases), (at + 1) / len(releases)) for at in range(len(releases))]
        return tuple(self.bundle(case, release, share) for release, share in zip(releases, shares, strict=True))
