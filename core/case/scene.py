"""Everything that the map draws at one moment."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np

from isotach.core.analysis.barometers import Readings
from isotach.core.analysis.corrections import Correction
from isotach.core.analysis.sketch import Conflict, Front, conflicts
from isotach.core.case.asking import IsobarQuestion, isobar_question
from isotach.core.case.comparison import Comparison, wanted_comparison
from isotach.core.case.derived import Derived
from isotach.core.case.flow import follows_sun, sun_times
from isotach.core.case.hours import chart_hours
from isotach.core.case.model import Camera, Case, value_at
from isotach.core.case.ocean import OCEAN_LAYER, ocean_survey_if_any
from isotach.core.case.pictures import Difference, Pictures
from isotach.core.case.results import Bundle, ChartScene
from isotach.core.case.seas import SeaScene
from isotach.core.case.workspace import Workspace, has_overlay
from isotach.core.data.reports import Reports
from isotach.core.data.sea import PART_TITLES
from isotach.core.data.wind import WindField
from isotach.core.geo.grid import Grid
from isotach.core.marine.board import Board
from isotach.core.marine.ocean.survey import Survey
from isotach.core.memo import Memo, lazy
from isotach.core.pictures.picture import PlacedPicture
from isotach.core.synoptic.brush import Stroke
from isotach.core.synoptic.sheet import Measurement, measure
from isotach.core.terrain.scene import TerrainScene
from isotach.core.times import nearest_index

SEA_LAYERS = {part: f"sea-{part}" for part in PART_TITLES}
TRACED_LAYER = "sketch"
_BARE_MAP = Grid(np.linspace(-175, 175, 8), np.linspace(-60, 75, 8))
_conflicts: Memo[list[Conflict]] = Memo(8)


@dataclass(frozen=True)
class Part:
    """How one of a scene's results comes about."""

    source: Derived[Case, Any]
    label: str  # for the progress bar
    wanted: Callable[[Case], object]
    family: Callable[[Case], Hashable] = lambda _: None  # see `ui.session`
    drawn: Callable[[Case], object] = lambda _: True  # false where it is wanted only by a panel
    dragged: Callable[[Case], Derived[Case, Any] | None] = lambda _: None  # a quicker source, during a gesture
    waits_for_gesture: bool = False
    shares_work_with: Callable[[Case], str | None] = lambda _: None  # another part, which it had better wait for
    is_ready: Callable[[Workspace, Case], bool] = lambda *_: False  # it has been worked out, and needs no worker
    is_superseded: Callable[[Case, Case], bool] = lambda *_: False  # the result for one case, in a later case


def _picture_files(case: Case) -> set[object]:
    return {sketch.picture.file for sketch in case.sketches if sketch.picture}


def _lost_its_pictures(then: Case, now: Case) -> bool:
    return bool(now.sketches) and not _picture_files(then) <= _picture_files(now)


def _lost_its_chart(then: Case, now: Case) -> bool:
    """Sketches are drawn straight from the case, so they would lie over the wind of a chart that has gone."""
    if then.chart:
        return bool(now.sketches) and not (now.chart and set(then.chart.files) <= set(now.chart.files))
    return _lost_its_pictures(then, now)


def _shows_sea(case: Case) -> bool:
    return any(case.look.shows(name, False) for name in SEA_LAYERS.values())


def _from(part: Part, default: Any = None) -> Any:
    return field(default=default, metadata={"part": part})


@dataclass(frozen=True, eq=False)
class Scene:
    """The results may be a moment behind the case, so whatever labels them is taken from them."""

    case: Case
    chart: ChartScene | None = _from(
        Part(
            Workspace.chart_scene_if_any,
            "Reading the chart",
            lambda case: case.has_pressure,
            lambda case: case.chart or (case.reports, case.sketch and (case.sketch.time, case.sketch.picture)),
            is_ready=Workspace.has_chart_scene,
            is_superseded=_lost_its_chart,
        )
    )
    terrain: TerrainScene | None = _from(
        Part(
            Workspace.terrain_scene,
            "Solving the terrain wind",
            lambda case: case.terrain,
            lambda case: (Workspace.domain.key(case), case.flow.model),
            drawn=lambda case: case.look.focus == "terrain",
            dragged=lambda case: Workspace.steered_terrain_scene if case.flow.depth is None else None,
        )
    )
    bundles: tuple[Bundle, ...] = _from(
        Part(
            Workspace.bundles,
            "Tracing",
            lambda case: case.releases,
            lambda case: (case.chart, case.terrain),
            shares_work_with=lambda case: "terrain" if case.look.focus == "terrain" else None,
        ),
        default=(),
    )
    reports: Reports | None = _from(
        Part(Workspace.reports, "Reading the reports", lambda case: case.reports, Workspace.reports.key)
    )
    pictures: Pictures | None = _from(
        Part(
            Workspace.pictures,
            "Opening the picture",
            lambda case: any(sketch.picture for sketch in case.sketches),
            Workspace.pictures.key,
            is_superseded=_lost_its_pictures,
        )
    )
    gridded_times: tuple[datetime, ...] = _from(
        Part(Workspace.gridded_times, "Reading the chart", has_overlay, lambda case: case.chart), default=()
    )
    difference: Difference | None = _from(
        Part(
            Workspace.difference,
            "Comparing the picture with the chart",
            lambda case: case.chart and case.sketch,
            lambda case: (case.chart, case.look.time),
        )
    )
    board: Board | None = _from(
        Part(
            Workspace.wind_board_if_any,
            "Working out the board",
            lambda case: case.has_pressure and (case.desk.areas or case.look.shows("tracks", False)),
            drawn=lambda case: case.look.shows("tracks", False) or case.look.shows("areas", True),
            waits_for_gesture=True,
        )
    )
    board_with_seas: Board | None = _from(
        Part(
            Workspace.board_if_any,
            "Working out the areas' seas",
            lambda case: case.has_pressure and case.desk.areas,
            drawn=lambda _: False,
            waits_for_gesture=True,
        )
    )
    readings: Readings | None = _from(
        Part(
            Workspace.readings,
            "Comparing the barometers",
            lambda case: case.reports and (case.chart or case.sketches),
            lambda case: (case.chart, case.reports),
        )
    )
    comparison: Comparison | None = _from(
        Part(
            Workspace.comparison,
            "Comparing the forecasts",
            lambda case: case.chart and any(wanted_comparison(case)[:2]),
            lambda case: case.chart,
        )
    )
    sea: SeaScene | None = _from(
        Part(
            Workspace.sea_scene,
            "Working out the sea",
            lambda case: case.has_pressure and _shows_sea(case),
            Workspace.sea.key,
            waits_for_gesture=True,
        )
    )
    ocean: Survey | None = _from(
        Part(
            ocean_survey_if_any,
            "Finding the gales",
            lambda case: case.has_pressure and case.look.shows(OCEAN_LAYER, False),
            waits_for_gesture=True,
        )
    )

    def __post_init__(self) -> None:
        """The board is shown as soon as its winds are known. It gains the seas when they come, if they are its own."""
        if self.board_with_seas and self.board and self.board_with_seas.winds_alone is self.board:
            object.__setattr__(self, "board", self.board_with_seas)

    @property
    def picture(self) -> PlacedPicture | None:
        """The one in hand."""
        return self.pictures.in_hand if self.pictures else None

    @property
    def picture_less_chart(self) -> Difference | None:
        """It is worked out apart from the chart, and must not be shown under another time."""
        found = self.difference
        return found if found and self.chart and not self.on_terrain and found.time == self.chart.time else None

    @property
    def is_on_earth(self) -> bool:
        """False while a picture waits to be placed: the map's latitudes and longitudes then mean nothing."""
        return self.on_terrain or self.picture is None or self.picture.fit is not None

    @property
    def fronts(self) -> dict[int, Front]:
        """Those of the time on show, by their places in the case."""
        return {index: front for index, front in enumerate(self.case.fronts) if front.time in (None, self.time)}

    @property
    def corrections(self) -> dict[int, Correction]:
        time = self.time
        return {index: each for index, each in enumerate(self.case.corrections) if time and each.strength(time)}

    @property
    def strokes(self) -> dict[int, Stroke]:
        """Those of the brush that move the wind on show."""
        if self.on_terrain or self.chart is None or not self.chart.method.takes_evidence:
            return {}
        return {index: each for index, each in enumerate(self.case.strokes) if each.strength(self.chart.time)}

    @property
    def lacks_isobars(self) -> bool:
        """Whether the chart on show has wind alone."""
        return not self.on_terrain and self.chart is not None and not self.chart.chart.has_isobars

    @lazy
    def question(self) -> IsobarQuestion | None:
        return isobar_question(self.case) if self.is_on_earth and not self.on_terrain else None

    @property
    def asks_of_the_ink(self) -> bool:
        """Whether the forecaster has to read the picture just now."""
        return self.picture is not None and self.question is not None and not self.question.change

    @property
    def shows_read_isobars(self) -> bool:
        """Whether the chart on show is made from a machine's isobars, which are drawn and labelled themselves."""
        is_read = any(each.reading for each in self.case.sketches_on_view.values())
        return is_read and not (self.case.chart or self.corrections) and self.case.look.shows(TRACED_LAYER, True)

    @lazy
    def conflicts(self) -> list[Conflict]:
        keys = [
            (each.isobars, each.reading.interval if each.reading else self.case.interval)
            for each in self.case.sketches_on_view.values()
        ]
        return [found for key in keys for found in _conflicts.get(key, partial(conflicts, *key))]

    @property
    def on_terrain(self) -> bool:
        return self.case.look.focus == "terrain" and self.terrain is not None

    @property
    def shown(self) -> ChartScene | TerrainScene | None:
        return self.terrain if self.on_terrain else self.chart

    @property
    def grid(self) -> Grid | None:
        return self.shown.grid if self.shown else None

    @property
    def wind(self) -> WindField | None:
        return self.shown.wind if self.shown else None

    @property
    def times(self) -> tuple[datetime, ...]:
        """Those of the time line."""
        steady = self.case.inflow_from == "compass" or (self.case.inflow_from == "stations" and not self.case.reports)
        if self.on_terrain and steady and (hours := sun_times(self.case.flow)):
            return hours
        if self.on_terrain and self.chart and self.case.inflow_from == "chart" and follows_sun(self.case.flow):
            return chart_hours(self.chart.chart.times, self.case.flow)
        if self.case.sketches and not (self.on_terrain and self.case.inflow_from == "stations"):
            own = (sketch.time for sketch in self.case.sketches)
            return tuple(sorted({*own, *self.gridded_times, *self._times_between}))
        if self.reports is not None and (self.chart is None or (self.on_terrain and self.case.inflow_from != "chart")):
            return self.reports.times
        return self.chart.chart.times if self.chart else ()

    @property
    def _times_between(self) -> list[datetime]:
        """Those to which the systems were moved, between two charts that the case still has."""
        own = {*(sketch.time for sketch in self.case.sketches), *self.gridded_times}
        moved = self.chart.chart.provenance.interpolated if self.chart else {}
        return [time for time, around in moved.items() if own.issuperset(around)]

    @property
    def time(self) -> datetime | None:
        """The time on show."""
        if self.shown and self.shown.time:
            return self.shown.time
        return self.times[nearest_index(self.times, self.case.look.time)] if self.times else None

    @lazy
    def reports_now(self) -> Reports | None:
        return None if self.reports is None else self.reports.around(self.time)

    @property
    def frame(self) -> Grid | None:
        """What the map is fitted to."""
        if self.pictures and not self.on_terrain:
            return self.pictures.frame
        if self.case.chart is None and not self.on_terrain:  # an analysis changes its grid as it grows
            return self.reports.frame if self.reports is not None else _BARE_MAP
        return self.grid or (self.reports.frame if self.reports is not None else None)

    @property
    def camera_path(self) -> str:
        return "look.terrain_camera" if self.on_terrain else f"look.{self.case.look.chart_camera_name}"

    @property
    def camera(self) -> Camera | None:
        camera: Camera | None = value_at(self.case, self.camera_path)
        return camera

    @property
    def fades_over_land(self) -> bool:
        return not self.on_terrain and self.chart is not None and self.chart.method.sea_only

    @property
    def takes_overlay(self) -> bool:
        if self.chart is None:
            return not self.on_terrain and self.picture is not None and self.is_on_earth
        return not self.on_terrain and "msl" in self.chart.chart.quantities

    @lazy
    def measurement(self) -> Measurement | None:
        if self.case.sheet is None or not self.takes_overlay:
            return None
        found = measure(self.case.sheet, self.case.interval, self.chart.state if self.chart else None)
        return replace(found, time=self.time)


PARTS: dict[str, Part] = {each.name: each.metadata["part"] for each in fields(Scene) if each.metadata}


def build_scene(case: Case, workspace: Workspace) -> Scene:
    """All that the map draws, at once, for where there is no window to keep alive."""
    drawn = {name: part for name, part in PARTS.items() if part.wanted(case) and part.drawn(case)}
    return Scene(case, **{name: part.source.run(workspace, case) for name, part in drawn.items()})
