"""Which panels each job shows, and where. Each arrangement stays as the forecaster left it."""

from collections.abc import Iterable

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QMainWindow, QTabWidget

from isotach.core.case.model import Job
from isotach.core.preferences import Arrangement
from isotach.ui.widgets.dock import Dock

TASKS_WIDTH = 360
_DESK_WIDTH, _DESK_SHARE = 620, 0.42  # the least that shows a day of the board, and its share of a wide window
_METEOGRAM_HEIGHT, _METEOGRAM_SHARE = 250, 0.33
_RIGHT, _BOTTOM = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea


class Arranger:
    def __init__(self, window: QMainWindow, tasks: Dock, desk: Dock, meteogram: Dock, tabs: QTabWidget) -> None:
        self._window, self._tabs = window, tabs
        self.tasks, self.desk, self.meteogram = tasks, desk, meteogram
        self._left: dict[Job, Arrangement] = {}
        self.job: Job | None = None
        window.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self._start_afresh("chart")

    @property
    def arrangements(self) -> tuple[Arrangement, ...]:
        self.leave()
        return tuple(self._left.values())

    @property
    def meteogram_height(self) -> int:
        return max(_METEOGRAM_HEIGHT, round(_METEOGRAM_SHARE * self._window.height()))

    def recall(self, arrangements: Iterable[Arrangement]) -> None:
        self._left = {each.job: each for each in arrangements}

    def turn_to(self, job: Job) -> None:
        self.job, left = job, self._left.get(job)
        if not (left and self._window.restoreState(QByteArray.fromBase64(left.docks.encode()))):
            self._start_afresh(job)
        titles = [self._tabs.tabText(index) for index in range(self._tabs.count())]
        if left and left.tab in titles and self._tabs.isTabVisible(titles.index(left.tab)):
            self._tabs.setCurrentIndex(titles.index(left.tab))
        if job == "warnings":
            self.show(self.desk)

    def reset(self) -> None:
        """The job in hand, as it first was."""
        self._start_afresh(self.job or "chart")

    def show(self, dock: Dock) -> None:
        was_shut = dock.isHidden()
        dock.show()
        dock.raise_()
        if was_shut and not dock.isFloating() and not self._window.tabifiedDockWidgets(dock):
            self._give_room(dock)

    def uncover_desk(self) -> None:
        if self.tasks in self._window.tabifiedDockWidgets(self.desk):
            self.tasks.hide()

    def leave(self) -> None:
        """Note how the job in hand is arranged."""
        if self.job:
            docks = self._window.saveState().toBase64().toStdString()
            self._left[self.job] = Arrangement(self.job, docks, self._tabs.tabText(self._tabs.currentIndex()))

    def _start_afresh(self, job: Job) -> None:
        """The map alone for a chart. The desk and the tools' tabs share a place: both would leave no map."""
        window = self._window
        for dock, area in ((self.tasks, _RIGHT), (self.desk, _RIGHT), (self.meteogram, _BOTTOM)):
            dock.setFloating(False)
            window.removeDockWidget(dock)
            window.addDockWidget(area, dock)
        window.tabifyDockWidget(self.desk, self.tasks)
        if first := {"warnings": self.desk, "terrain": self.tasks}.get(job):
            self.show(first)

    def _give_room(self, dock: Dock) -> None:
        window = self._window
        if dock is self.meteogram:
            window.resizeDocks([dock], [self.meteogram_height], Qt.Orientation.Vertical)
        else:
            width = max(_DESK_WIDTH, round(_DESK_SHARE * window.width())) if dock is self.desk else TASKS_WIDTH
            window.resizeDocks([dock], [width], Qt.Orientation.Horizontal)
