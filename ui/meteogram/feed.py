"""Keeping a meteogram up to date with the probe, on the session's workers.

The wind is asked for first. The members and the sea are asked for the place and weather of the wind that has come,
and join that wind and no other. So all that is on show is of one place, which the meteogram itself names.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from isotach.core.case.meteogram import (
    TerrainCourse,
    chart_meteogram,
    members_at,
    sea_at,
    terrain_span,
    with_estimated_gusts,
)
from isotach.core.case.scene import Scene
from isotach.core.case.workspace import Workspace
from isotach.core.data.meteogram import Meteogram
from isotach.core.errors import Cancelled, Interrupted, IsotachError, Progress
from isotach.core.geo.places import Place
from isotach.core.memo import Memo
from isotach.core.synoptic.weather import Weather
from isotach.core.times import UNDATED, nearest_index
from isotach.ui.session import Session

_LABELS = {"wind": "Working out the meteogram", "members": "Reading the other forecasts", "sea": "Working out the sea"}
_RAISE_THE_SEA = ("sea", "board_with_seas")  # parts of the scene, whose work is not to be done twice at once


@dataclass(frozen=True)
class _Answer:
    key: Hashable
    result: Any = None
    problem: str = ""
    passing: bool = False  # the problem may be gone at another try


class Feed(QObject):
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._asked: dict[str, Hashable] = {}
        self._answers: dict[str, _Answer] = {}
        self._course: tuple[Hashable, TerrainCourse] | None = None
        self._weather: Weather | None = None
        self._raised: Hashable = None  # the source of a sea that has been worked out, and is now quick to sample
        self._nothing = ""
        self._following = False
        self._whole: Memo[Meteogram] = Memo(1)

    @property
    def meteogram(self) -> Meteogram | None:
        """The same object for as long as none of its parts changes."""
        if (wind := self._answers.get("wind")) is None or wind.result is None:
            return None
        members, sea = self._joining("members").result, wind.result.sea or self._joining("sea").result
        return self._whole.get((wind.result, members, sea), lambda: replace(wind.result, members=members, sea=sea))

    @property
    def was_interrupted(self) -> bool:
        return any(answer.passing and self._is_answered(part) for part, answer in self._answers.items())

    @property
    def is_behind(self) -> bool:
        """Whether a newer wind has been asked for than the one that is given."""
        return "wind" in self._asked and not self._is_answered("wind")

    @property
    def absence(self) -> str:
        """Why there is no meteogram."""
        return self._nothing or (self._answers["wind"].problem if self._is_answered("wind") else "Working…")

    def problem(self, part: str) -> str:
        """Why the members or the sea could not be had."""
        return self._joining(part).problem

    def _is_answered(self, part: str) -> bool:
        return part in self._answers and self._answers[part].key == self._asked.get(part)

    def _joining(self, part: str) -> _Answer:
        answer, wind = self._answers.get(part), self._answers.get("wind")
        return answer if answer and wind and answer.key == wind.key else _Answer(None)

    def follow(self) -> None:
        self._following, scene = True, self._session.scene
        if scene.case.probe is None:
            self._clear("Press P and click the map, to see the weather there through time.")
        elif scene.on_terrain:
            self._follow_terrain(scene, scene.case.probe)
        elif scene.chart:
            self._follow_chart(scene, scene.case.probe)
        else:
            self._clear("There is no wind on show.")
        self.changed.emit()

    def rest(self) -> None:
        """Stop the work, and let go of its results."""
        self._following = False
        self._clear("")

    def retry(self) -> None:
        for part in [part for part, answer in self._answers.items() if answer.passing and self._is_answered(part)]:
            del self._answers[part], self._asked[part]
        self.follow()

    def _clear(self, reason: str) -> None:
        self._cancel()
        self._asked, self._answers, self._nothing = {}, {}, reason
        self._course = self._weather = self._raised = None
        self._whole = Memo(1)

    def _cancel(self) -> None:
        for part in self._asked:
            self._session.lane(f"meteogram {part}").cancel()

    def _turn_to(self, on_terrain: bool) -> None:
        if self._nothing or (self._weather if on_terrain else self._course):
            self._clear("")

    def _follow_chart(self, scene: Scene, place: Place) -> None:
        assert scene.chart is not None
        self._turn_to(on_terrain=False)
        session, case, weather, method = self._session, scene.case, scene.chart.weather, scene.chart.method.name
        if session.history.in_gesture and self._weather not in (None, weather):
            self._wait()
            return
        self._weather, source, is_current = weather, (weather, method, case.sea), session.is_current("chart")
        key, sea = (source, place, case.desk.policy.gust_factor), partial(sea_at, session.workspace, case, place)
        with_sea = is_current and source == self._raised

        def wind(progress: Progress) -> Meteogram:
            gram = with_estimated_gusts(chart_meteogram(weather, method, place, progress), case.desk.policy)
            return replace(gram, sea=sea(gram.times, progress)) if with_sea else gram

        self._ask("wind", key, wind, source)
        if (gram := self.meteogram) is None or self.is_behind or not gram.has_sea:
            return
        if weather.chart.others and not session.history.in_gesture:
            self._ask("members", key, partial(members_at, weather, method, place, gram.times))
        if gram.sea is None and is_current and not any(session.lanes[name].busy for name in _RAISE_THE_SEA):
            self._ask("sea", key, partial(sea, gram.times), source)
        elif gram.sea and np.isfinite(gram.sea.total.height).any():
            self._raised = source

    def _follow_terrain(self, scene: Scene, place: Place) -> None:
        assert scene.terrain is not None
        self._turn_to(on_terrain=True)
        session, case, ground = self._session, scene.case, scene.terrain
        source = ground.domain, Workspace.terrain_times.key(case), scene.chart and scene.chart.weather, scene.reports
        times = scene.times if ground.time else ()
        wanted = times[nearest_index(times, case.look.time)] if times else UNDATED
        if self._course is None or self._course[0] != source or wanted not in self._course[1].times:
            if (session.history.in_gesture and self._course) or not session.is_current("terrain"):
                self._wait()
                return
            span = terrain_span(times, wanted) if times else (UNDATED,)
            self._course = source, TerrainCourse(session.workspace, case, ground, span)
        course = self._course[1]
        self._ask("wind", (course, place), partial(course.meteogram, place, scene.reports), course)

    def _wait(self) -> None:
        """While the wind itself is being changed the map needs the machine. What is on show is behind meanwhile."""
        self._cancel()
        self._asked = {"wind": None}

    def _ask(self, part: str, key: Hashable, job: Callable[[Progress], object], family: Hashable = None) -> None:
        def arrive(answer: _Answer) -> None:
            self._answers[part] = answer
            if self._following:
                self.follow()

        def fail(error: Exception) -> None:
            told = isinstance(error, IsotachError | Cancelled)
            problem = (str(error) or "The work was cancelled.") if told else "The work failed."
            arrive(_Answer(key, None, problem, isinstance(error, Cancelled | Interrupted)))
            if not told:
                self._session.report(error)

        if self._asked.get(part) != key:
            self._asked[part] = key
            lane = self._session.lane(f"meteogram {part}")
            lane.submit(_LABELS[part], job, lambda result: arrive(_Answer(key, result)), fail, family)
