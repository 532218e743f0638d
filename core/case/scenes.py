"""What is derived from a case for the map and the panels to show."""

from dataclasses import dataclass, replace
from datetime import datetime

from isotach.core.geo.grid import Grid
from isotach.core.memo import lazy
from isotach.core.synoptic.centres import Centre, find_centres
from isotach.core.synoptic.chart import Chart
from isotach.core.synoptic.methods.base import Method
from isotach.core.synoptic.state import State
from isotach.core.synoptic.weather import Weather
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.models.base import Model, Solution, TerrainWind
from isotach.core.terrain.profile import log_ratio
from isotach.core.terrain.settings import TerrainSettings
from isotach.core.terrain.stations import Sites, driven_by_stations
from isotach.core.trajectories.release import Release
from isotach.core.trajectories.tracing import Trajectory
from isotach.core.wind.field import WindField


@dataclass(frozen=True, eq=False)
class ChartScene:
    weather: Weather
    index: int
    method: Method
    state: State
    wind: WindField

    @property
    def chart(self) -> Chart:
        return self.weather.chart

    @property
    def grid(self) -> Grid:
        return self.chart.grid

    @property
    def time(self) -> datetime:
        return self.chart.times[self.index]

    @lazy
    def centres(self) -> list[Centre]:
        return find_centres(self.state)


@dataclass(frozen=True, eq=False)
class TerrainScene:
    """`settings` hold the wind that came in. Where the model could not run, `problem` says why."""

    domain: Domain
    model: Model
    settings: TerrainSettings
    result: TerrainWind | None
    time: datetime | None = None
    cautions: tuple[str, ...] = ()
    problem: str | None = None
    solution: Solution | None = None
    sites: Sites | None = None

    def field_for(self, settings: TerrainSettings) -> WindField:
        """The same weather at another height."""
        assert self.solution is not None
        if self.sites is None:
            return self.solution.wind(settings).field
        winds = self.sites.winds * log_ratio(settings.height, self.settings.height, settings.roughness)
        return driven_by_stations(
            self.domain, self.solution, settings, replace(self.sites, winds=winds), self.model.at_night
        )[1].field

    @property
    def grid(self) -> Grid:
        return self.domain.grid

    @property
    def wind(self) -> WindField | None:
        return self.result.field if self.result else None


@dataclass(frozen=True, eq=False)
class Bundle:
    """The paths from one release."""

    release: Release
    paths: tuple[Trajectory, ...] = ()
    method: str = ""
    problem: str | None = None
