"""The forecaster's three jobs: turning from one to another, and the panels and framing that follow the work."""

import math
from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QTabWidget

from isotach.core.case.demo import DEMO_TERRAINS, is_demo
from isotach.core.case.model import Case, Job
from isotach.core.geo.places import Place
from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.ui.arrangement import Arranger
from isotach.ui.canvas.widget import MapCanvas
from isotach.ui.documents import Documents
from isotach.ui.panels.base import Panel
from isotach.ui.tools.base import Tool

_ROUND_THE_PROBE = 80  # pixels


class Jobs(QObject):
    def __init__(
        self, canvas: MapCanvas, documents: Documents, arranger: Arranger, tabs: QTabWidget, panels: Mapping[str, Panel]
    ) -> None:
        super().__init__(canvas)
        self._session, self._canvas, self._documents = canvas.session, canvas, documents
        self._arranger, self._tabs, self._panels = arranger, tabs, panels
        self._before = Case()
        self._probe: Place | None = None
        self._session.changed.connect(self._follow)
        documents.opened.connect(self._take_areas_to_desk)

    def turn_to(self, job: Job) -> None:
        """The demo's terrain and sea areas are opened on the way."""
        session, case = self._session, self._session.case
        if job != "terrain":
            session.edit("look", replace(case.look, focus="chart", at_desk=job == "warnings"))
        elif case.terrain:
            session.edit("look.focus", "terrain")
        elif is_demo(case):
            self._documents.open([next(iter(DEMO_TERRAINS.values()))])
        else:
            self.show_tab("Terrain")
        if job == "warnings":
            self._arranger.show(self._arranger.desk)
            if is_demo(case) and not case.desk.areas:
                self._documents.open([EXAMPLE_AREAS])

    def show_tab(self, title: str) -> None:
        self._tabs.setTabVisible(self._tabs.indexOf(self._panels[title]), True)
        self._tabs.setCurrentWidget(self._panels[title])
        self._arranger.show(self._arranger.tasks)

    def prepare_for(self, tool: Tool) -> None:
        """Its panel opens as it is taken, since the map must not move under the first click."""
        if tab := "Probe" if tool.name == "probe" and len(self._session.scene.times) < 2 else tool.tab:
            self.show_tab(tab)
        elif self._session.case.job == "warnings":
            self._arranger.uncover_desk()
        self._follow()

    def show_meteogram(self) -> None:
        """The map keeps its scale as it gives up the room, and moves no more than keeps the probe in view."""
        view, probe, dock = self._canvas.view, self._session.case.probe, self._arranger.meteogram
        if probe and dock.isHidden() and not dock.isFloating():
            below = float(view.to_screen(probe.lat, probe.lon).imag) - view.height / 2
            most = max((view.height - self._arranger.meteogram_height) / 2 - _ROUND_THE_PROBE, 0)
            if math.isfinite(below):
                self._canvas.look_at(view.panned(1j * (min(max(below, -most), most) - below)))
        self._arranger.show(dock)

    def _take_areas_to_desk(self, before: Case) -> None:
        """A case that is opened has no history, and goes back to the job that it was left in."""
        case = self._session.case
        if case.desk.areas != before.desk.areas and case.terrain == before.terrain and self._session.history.undo_label:
            self.turn_to("warnings")

    def _follow(self) -> None:
        session, case, before = self._session, self._session.case, self._before
        self._before, is_drawing_areas = case, self._canvas.tool.name == "area"
        if is_new_job := case.job != self._arranger.job:
            self._arrange_for(case.job)
        if case.sounding and case.sounding != before.sounding:
            self.show_tab("Profile")
        self._follow_probe(is_new_job)
        if is_drawing_areas and session.scene.camera is None:  # framed on them, it would move as they are drawn
            self._canvas.look_at(self._canvas.view)
        elif _has_other_areas(case, before) and not is_drawing_areas and session.history.undo_label:
            session.edit("look.desk_camera", None)

    def _arrange_for(self, job: Job) -> None:
        self._arranger.leave()
        for index, panel in enumerate(self._panels.values()):
            self._tabs.setTabVisible(index, ("terrain" if job == "terrain" else "chart") in panel.focus)
        self._tabs.setCurrentWidget(self._panels["Terrain" if job == "terrain" else "Overlay"])
        self._arranger.turn_to(job)

    def _follow_probe(self, is_new_job: bool) -> None:
        """The meteogram comes once the probe is down, and goes with it. On a screen of its own it can stay."""
        if self._session.history.in_gesture:
            return
        probe, before, dock = self._session.case.probe, self._probe, self._arranger.meteogram
        self._probe = probe
        if probe is None and (before or is_new_job) and not dock.isFloating():
            dock.hide()
        elif probe and probe != before and self._canvas.tool.name == "probe" and len(self._session.scene.times) > 1:
            self.show_meteogram()


def _has_other_areas(case: Case, before: Case) -> bool:
    """A whole set, and not one area that was renamed."""
    if case.desk.areas is before.desk.areas:
        return False
    names, earlier = ({area.name for area in each.desk.areas} for each in (case, before))
    return len(names - earlier) > (len(names) == len(earlier))
