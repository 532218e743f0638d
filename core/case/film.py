"""A case's time line, as the scenes of an animation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from isotach.core.case.model import Case
from isotach.core.case.scene import Scene, build_scene
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.errors import IsotachError, Progress
from isotach.core.limits import Checked, within
from isotach.core.times import iso_time

MOST_FRAMES = 1000


@dataclass(frozen=True)
class Film(Checked):
    """Which steps of the time line to take, and how fast to show them. None is the time line's own end."""

    first: datetime | None = None
    last: datetime | None = None
    every: int = within(1, 1000, 1)
    fps: float = within(0.2, 25, 2.0)

    def times(self, scene: Scene) -> tuple[datetime, ...]:
        offered = film_times(scene)
        first, last = self.first or offered[0], self.last or offered[-1]
        times = tuple(time for time in offered if first <= time <= last)[:: self.every]
        if len(times) < 2:
            raise IsotachError(
                f"An animation needs two times or more, and that choice gives {len(times)} of the {len(offered)} "
                f"from {iso_time(offered[0])} to {iso_time(offered[-1])}."
            )
        if len(times) > MOST_FRAMES:
            raise IsotachError(
                f"An animation takes {MOST_FRAMES:,} frames at most, not {len(times):,}; shorten it, or skip steps."
            )
        return times


def film_times(scene: Scene) -> tuple[datetime, ...]:
    """All that there are to choose from. Raises if nothing on the map changes with time."""
    if scene.on_terrain and scene.terrain and scene.terrain.time is None:
        raise IsotachError(
            "This terrain wind is steady, so there is nothing to animate; let a chart or reports drive it, "
            "or choose a model that follows the sun."
        )
    if len(scene.times) < 2:
        held = "What is open has one time only" if scene.times else "Nothing with a time line is open"
        raise IsotachError(f"{held}, so there is nothing to animate.")
    return scene.times


def scenes_at(case: Case, workspace: Workspace, times: Sequence[datetime], progress: Progress) -> Iterator[Scene]:
    """A time that cannot be read stops the film: left out in silence, it might be the gale's."""
    for index, time in enumerate(times):
        progress(index / len(times))
        try:
            yield build_scene(at_time(case, time), workspace)
        except IsotachError as error:
            raise IsotachError(f"No animation is written, since {iso_time(time)} cannot be drawn: {error}") from error
