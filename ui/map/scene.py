"""Everything that the map draws at one moment."""

from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar

from isotach.core.case.model import Camera, Case
from isotach.core.case.scenes import Bundle, ChartScene, TerrainScene
from isotach.core.case.workspace import Workspace
from isotach.core.geo.grid import Grid
from isotach.core.memo import lazy
from isotach.core.observations.reports import Reports
from isotach.core.synoptic.sheet import Measurement, measure
from isotach.core.times import nearest_index
from isotach.core.wind.field import WindField


@dataclass(frozen=True, eq=False)
class Scene:
    """The results may be a moment behind the case, so whatever labels them is taken from them."""

    PARTS: ClassVar = ("chart", "terrain", "bundles", "reports")

    case: Case
    chart: ChartScene | None = None
    terrain: TerrainScene | None = None
    bundles: tuple[Bundle, ...] = ()
    reports: Reports | None = None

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
        if self.reports is not None and (self.chart is None or (self.on_terrain and self.case.inflow_from != "chart")):
            return self.reports.times
        return self.chart.chart.times if self.chart else ()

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
        return self.grid or (self.reports.frame if self.reports is not None else None)

    @property
    def camera_path(self) -> str:
        return "look.terrain_camera" if self.on_terrain else "look.chart_camera"

    @property
    def camera(self) -> Camera | None:
        return self.case.look.terrain_camera if self.on_terrain else self.case.look.chart_camera

    @property
    def fades_over_land(self) -> bool:
        return not self.on_terrain and self.chart is not None and self.chart.method.sea_only

    @property
    def takes_overlay(self) -> bool:
        return not self.on_terrain and self.chart is not None and self.chart.chart.level is None

    @lazy
    def measurement(self) -> Measurement | None:
        if self.case.sheet is None or not self.takes_overlay:
            return None
        return measure(self.case.sheet, self.case.interval, self.chart.state if self.chart else None)


def build_scene(case: Case, workspace: Workspace) -> Scene:
    """All at once, for where there is no window to keep alive."""
    chart = workspace.chart_scene(case) if case.chart else None
    terrain = workspace.terrain_scene(case) if case.terrain and case.look.focus == "terrain" else None
    return Scene(case, chart, terrain, workspace.bundles(case), workspace.reports(case) if case.reports else None)
