"""The case document. Every field has a default, so that a case saved before the field existed still opens."""

from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, TypeVar

from isotach.core.analysis.corrections import Correction
from isotach.core.analysis.sketch import Front, FrontKind, Sketch
from isotach.core.data.chart import Version
from isotach.core.data.options.chart import ChartOptions
from isotach.core.data.options.cover import CoverSource
from isotach.core.data.options.table import TableOptions
from isotach.core.data.options.terrain import DemOptions
from isotach.core.data.sheet import Sheet
from isotach.core.geo.places import Line, Place, Points
from isotach.core.geo.projection import Kind
from isotach.core.limits import Checked, within
from isotach.core.marine.desk import Desk
from isotach.core.profile.column import ProfileSettings
from isotach.core.synoptic.brush import Stroke
from isotach.core.synoptic.pins import Pin
from isotach.core.synoptic.settings import WindSettings
from isotach.core.terrain.settings import Extent, TerrainSettings
from isotach.core.terrain.stations import Station
from isotach.core.times import is_dated, nearest_index
from isotach.core.trajectories.release import Release
from isotach.core.waves.settings import SeaSettings

T = TypeVar("T")
Focus = Literal["chart", "terrain"]
Job = Literal["chart", "warnings", "terrain"]


@dataclass(frozen=True)
class ChartSource:
    files: tuple[Path, ...] = ()
    options: ChartOptions = ChartOptions()


@dataclass(frozen=True)
class TerrainSource:
    files: tuple[Path, ...] = ()
    options: DemOptions = DemOptions()


@dataclass(frozen=True)
class ReportSource:
    file: Path
    options: TableOptions = TableOptions()


@dataclass(frozen=True)
class Camera(Checked):
    """The middle of the map, and the size of a pixel on the projection's plane."""

    lat: float = within(-90, 90, 0.0)
    lon: float = within(-360, 360, 0.0)
    scale: float = within(0.01, 1e6, 1000.0, "m")
    meridian: float | None = within(-360, 360, None)  # along which north is up, if not the middle of the data


@dataclass(frozen=True)
class Pen(Checked):
    """What the next stroke will be. After each isobar, `pressure` moves on by `step` intervals."""

    pressure: float = within(860, 1090, 1000.0, "hPa")
    step: int = 1
    front: FrontKind = "cold"
    correction: Correction = Correction()
    brush: Stroke = Stroke()


@dataclass(frozen=True)
class Chosen(Place):
    """A point of the isobar that the forecaster has picked. The choice lapses when the line or its value is another."""

    pressure: float = 1000.0
    change: float = 0.0  # hPa by which its value has just been changed


@dataclass(frozen=True)
class Look:
    """What is on view. It is saved with the work, but is not itself work: undo leaves it alone."""

    time: datetime | None = None
    focus: Focus = "chart"
    layers: tuple[tuple[str, bool], ...] = ()  # those that the user has switched
    projection: Kind | None = None
    chart_camera: Camera | None = None
    terrain_camera: Camera | None = None
    release: Release = Release()  # the pattern for the next one
    pen: Pen = Pen()
    area: str | None = None  # the one chosen at the warning desk
    compared: Version | None = None  # the model, run or member whose wind the difference layer takes away
    part: int = 0  # which is in hand, of the sketches that share the time on view
    chosen: Chosen | None = None
    at_desk: bool = False  # the chart is on view for the sake of warnings
    desk_camera: Camera | None = None
    subject: Points = ()  # what a map that has not been moved holds, if not the whole chart

    @property
    def unframed(self) -> "Look":
        """For a new chart, which the maps are fitted to afresh."""
        return replace(self, chart_camera=None, desk_camera=None, subject=())

    @property
    def chart_camera_name(self) -> str:
        return "desk_camera" if self.at_desk else "chart_camera"

    def looking_through(self, camera: Camera | None) -> "Look":
        """At the chart, in whichever of its jobs is in hand."""
        look = replace(self, focus="chart")
        return replace(look, desk_camera=camera) if self.at_desk else replace(look, chart_camera=camera)

    def shows(self, layer: str, by_default: bool) -> bool:
        return dict(self.layers).get(layer, by_default)

    def showing(self, switches: dict[str, bool]) -> "Look":
        return replace(self, layers=tuple(sorted((dict(self.layers) | switches).items())))


@dataclass(frozen=True)
class Case(Checked):
    chart: ChartSource | None = None
    method: str | None = "forecast"  # None is `best`, or its stand-in on a chart that cannot have it
    wind: WindSettings = WindSettings()
    interval: float = within(0.5, 20, 4.0, "hPa")
    sheet: Sheet | None = None
    pins: tuple[Pin, ...] = ()
    terrain: TerrainSource | None = None
    extent: Extent = Extent()
    flow: TerrainSettings = TerrainSettings()
    inflow_from: Literal["compass", "chart", "stations"] = "compass"
    stations: tuple[Station, ...] = ()
    section: Line | None = None
    releases: tuple[Release, ...] = ()
    reports: tuple[ReportSource, ...] = ()
    probe: Place | None = None
    profile: ProfileSettings = ProfileSettings()
    sounding: ReportSource | None = None
    sketches: tuple[Sketch, ...] = ()  # in order of time. They give the pressure, or lie over the `chart`
    analyse_reports: bool = True
    corrections: tuple[Correction, ...] = ()
    to_barometers: bool = False  # the chart is corrected to the reports' pressures, beneath the `corrections`
    strokes: tuple[Stroke, ...] = ()
    fronts: tuple[Front, ...] = ()
    ruler: Line | None = None
    desk: Desk = Desk()
    look: Look = Look()
    cautions: tuple[str, ...] = ()  # about sources that have changed under the case; they are not saved
    sea: SeaSettings = SeaSettings()
    cover: CoverSource | None = None

    @property
    def has_pressure(self) -> bool:
        """Whether anything is open that may give a chart."""
        return bool(self.chart or self.sketches or (self.reports and self.analyse_reports))

    @property
    def job(self) -> Job:
        is_on_terrain = self.look.focus == "terrain" and self.terrain is not None
        return "terrain" if is_on_terrain else "warnings" if self.look.at_desk else "chart"

    @property
    def nearest_sketches(self) -> tuple[int, ...]:
        """The places in `sketches` of those that are nearest to the time on view."""
        times = [sketch.time for sketch in self.sketches]
        nearest = times[nearest_index(times, self.look.time)] if times else None
        return tuple(index for index, time in enumerate(times) if time == nearest)

    @property
    def sketches_on_view(self) -> dict[int, Sketch]:
        """By their places. There are none at the other times of a gridded chart, or between two sketches' times."""
        time, nearest = self.look.time, {index: self.sketches[index] for index in self.nearest_sketches}
        is_exact = self.chart or (time and nearest and self.sketches[0].time < time < self.sketches[-1].time)
        return {index: each for index, each in nearest.items() if not is_exact or each.time == time}

    @property
    def sketch_index(self) -> int:
        nearest = self.nearest_sketches
        return nearest[self.look.part % len(nearest)] if nearest else 0

    @property
    def sketch(self) -> Sketch | None:
        """The one in hand, of those on view."""
        return self.sketches_on_view.get(self.sketch_index)

    @property
    def analysed_sketches(self) -> tuple[Sketch, ...]:
        """Those that can stand on one time line with what is on view: the dated, or else the undated."""
        dated = self.chart is not None or self.sketch is None or is_dated(self.sketch.time)
        return tuple(each for each in self.sketches if is_dated(each.time) == dated)

    @property
    def work(self) -> "Case":
        """The case without what is on view."""
        return replace(self, look=Look())


def value_at(document: Any, path: str) -> Any:
    """The value at a dotted path such as "flow.night.inversion" or "pins.2.name"; None past a None."""
    for name in path.split("."):
        if document is not None:
            document = document[int(name)] if name.isdigit() else getattr(document, name)
    return document


def with_value(document: T, path: str, value: Any) -> T:
    """A copy with the value at a dotted path replaced."""
    name, _, rest = path.partition(".")
    new = with_value(value_at(document, name), rest, value) if rest else value
    if isinstance(document, tuple):
        return (*document[: int(name)], new, *document[int(name) + 1 :])  # type: ignore[return-value]
    return replace(document, **{name: new})  # type: ignore[type-var]


def without(items: tuple[T, ...], *indices: int) -> tuple[T, ...]:
    return tuple(item for index, item in enumerate(items) if index not in indices)
