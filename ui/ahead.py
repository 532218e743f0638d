"""Working out what is likely to be asked for next, while the forecaster looks at the map.

It only fills the workspace's caches, which have their own bounds. Nothing is shown from here, and a fault is told when
its result is asked for.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer

from isotach.core.case.model import Case
from isotach.core.case.results import ChartScene
from isotach.core.case.scene import Scene
from isotach.core.case.workspace import Workspace, at_time, is_light
from isotach.core.errors import Progress
from isotach.core.terrain.scene import TerrainScene
from isotach.core.terrain.studies import rehearse, worth_rehearsing
from isotach.ui.worker import Lane

PAUSE_MS = 150  # long enough for the map to be drawn first
REST_MS = 700  # longer than a frame of the film


class Ahead(QObject):
    """The next time after a pause, the other times after a rest, and the wind over terrain from the other sides.

    The other times have a lane that the session does not count as work, and stop at any change.
    """

    def __init__(self, parent: QObject, workspace: Workspace, lane: Lane, is_at_rest: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._workspace, self._lane, self._is_at_rest = workspace, lane, is_at_rest
        self._idle_lane = Lane(self)
        self._scene = Scene(Case())
        self._heading = 1
        self._rehearsed: object = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._read_next)
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._read_others)

    def follow(self, scene: Scene, in_gesture: bool) -> None:
        old, self._scene = self._scene, scene
        if scene.chart is not old.chart:
            if old.chart and scene.chart and old.chart.weather is scene.chart.weather:
                self._heading = -1 if scene.chart.index < old.chart.index else 1
            self._pause.start()
        elif scene.case.look.time != old.case.look.time:  # that time comes first
            self._pause.stop()
        if scene.terrain and scene.terrain is not old.terrain:
            self._rehearse(scene.terrain)
        self._idle_lane.cancel()
        self._rest.start()
        if in_gesture:
            self._pause.stop()
            self._rest.stop()

    def close(self) -> None:
        self._pause.stop()
        self._rest.stop()
        self._idle_lane.close()

    @property
    def _chart(self) -> ChartScene | None:
        chart = self._scene.chart
        return chart if chart and is_light(chart.chart) and not self._scene.on_terrain else None

    def _read_next(self) -> None:
        if chart := self._chart:
            time = chart.chart.times[(chart.index + self._heading) % len(chart.chart.times)]
            _submit(self._lane, "Reading ahead", partial(self._workspace.chart_scene, at_time(self._scene.case, time)))

    def _read_others(self) -> None:
        if chart := self._chart:
            _submit(self._idle_lane, "", chart.work_out_other_times) if self._is_at_rest() else self._rest.start()

    def _rehearse(self, terrain: TerrainScene) -> None:
        if terrain.solution is None or not worth_rehearsing(terrain.domain):
            return
        key = (terrain.solution, terrain.settings.height, terrain.settings.roughness)
        if key != self._rehearsed:
            self._rehearsed = key
            _submit(self._lane, "Preparing to steer", partial(rehearse, terrain.solution, terrain.settings))


def _submit(lane: Lane, label: str, job: Callable[[Progress], object]) -> None:
    lane.submit(label, job, lambda _: None, lambda _: None)
