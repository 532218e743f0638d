"""What is derived from a case for the map and the panels to show."""

from dataclasses import dataclass
from datetime import datetime

from isotach.core.data.chart import Chart
from isotach.core.data.wind import WindField
from isotach.core.errors import Progress
from isotach.core.geo.grid import Grid
from isotach.core.memo import lazy
from isotach.core.synoptic.centres import Centre, find_centres
from isotach.core.synoptic.methods.base import Method
from isotach.core.synoptic.state import State
from isotach.core.synoptic.weather import Weather
from isotach.core.trajectories.release import Release
from isotach.core.trajectories.tracing import Trajectory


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

    @lazy
    def hidden_cores(self) -> list[tuple[float, float]]:
        """The lows of an analysis that may be far deeper than it shows."""
        return self.state.cores.doubted_at_sea if self.chart.is_analysis else []

    def work_out_other_times(self, progress: Progress) -> None:
        """Their winds, the nearest first, and no more of them than the weather keeps."""
        winds = self.weather.winds(self.method.name)
        nearest = sorted(range(len(winds.times)), key=lambda index: abs(index - self.index))[: winds.most_kept]
        for done, index in enumerate(nearest):
            progress(done / len(nearest))
            _ = winds[index]


@dataclass(frozen=True, eq=False)
class Bundle:
    """The paths from one release."""

    release: Release
    paths: tuple[Trajectory, ...] = ()
    method: str = ""
    problem: str | None = None
