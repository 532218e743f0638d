"""What the window does by itself about pictures: the tool and tab to start with, and keeping a question in view."""

from datetime import datetime
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from isotach.core.case.model import Case
from isotach.core.case.opening import with_chart_beneath
from isotach.core.case.scene import Scene
from isotach.core.pictures.picture import PlacedPicture
from isotach.core.pictures.templates import Template, matching_template
from isotach.core.times import nearest_index
from isotach.ui.canvas.widget import MapCanvas
from isotach.ui.layers.picture import on_screen
from isotach.ui.session import Session
from isotach.ui.tools.georef import change_layout
from isotach.ui.widgets.banner import Banner

_MARGIN = 30  # pixels between a question's place and the edge of the map
_LEGIBLE = 1.2  # pixels on the screen to one of the picture


class PictureGuide(QObject):
    tool_wanted = Signal(str)

    def __init__(self, session: Session, canvas: MapCanvas, banner: Banner) -> None:
        super().__init__(session)
        self._session, self._canvas, self._banner = session, canvas, banner
        self._greeted: object = None
        self._asked: object = None
        self._replaced: Case | None = None
        session.changed.connect(self._follow)

    def _follow(self) -> None:
        session, scene = self._session, self._session.scene
        if scene.on_terrain or session.history.in_gesture or not session.is_current("pictures"):
            return
        sketch, picture = scene.case.sketch, scene.picture
        if sketch and picture and self._greeted != (state := (picture.picture.file, sketch.pending)):
            self._greeted = state
            if not (sketch.pending or picture.picture.layout.ties):
                self._greet(picture)
        self._greeted = self._greeted if sketch else None
        self._keep_question_in_view(scene)
        self._offer_chart_beneath(scene)
        self._keep_to_the_time_line(scene)

    def _greet(self, picture: PlacedPicture) -> None:
        """A picture that the machine has not placed needs a place first. A template may fit its graticule, at least."""
        session = self._session

        def use(template: Template) -> None:
            if (now := session.scene.picture) and now.picture.file == picture.picture.file:
                session.begin("Use a template")
                change_layout(session, "", **vars(template.layout))
                session.edit("interval", template.interval)
                session.end()
                self.tool_wanted.emit("overlay")

        def offer(template: Template | None) -> None:
            if template:
                self._banner.tell(f"This looks like '{template.name}'.", "Use that template", lambda: use(template))

        self.tool_wanted.emit("georef")
        session.run("Looking for a template", lambda _: matching_template(picture.ink), offer)

    def _keep_question_in_view(self, scene: Scene) -> None:
        """Only as it is first asked: after that the map is the forecaster's to move."""
        about, view = scene.question, self._canvas.view
        place, before = about and (about.lat, about.lon), self._asked
        self._asked = place
        if about and place != before and not (about.is_chosen and not about.change):
            at = complex(view.to_screen(about.lat, about.lon))
            if np.isfinite(at) and not view.holds(at, -_MARGIN):
                self._canvas.look_at(view.panned(view.middle - at))

    def zoom_to_question(self) -> None:
        """So that the picture's lettering can be read; or closer still, if it can be already."""
        scene, view = self._session.scene, self._canvas.view
        if about := scene.question:
            at, factor = complex(view.to_screen(about.lat, about.lon)), 1.5
            for picture in scene.pictures.shown if scene.pictures else ():
                if picture.picture == scene.case.sketches[about.sketch].picture:
                    beside = on_screen(picture, view, complex(picture.placement.to_pixel(about.lat, about.lon)) + 1)
                    factor = max(factor, _LEGIBLE / abs(beside - at))
            self._canvas.look_at(view.panned(view.middle - at).zoomed(factor, view.middle))

    def note_replaced(self, before: Case) -> None:
        """A gridded chart that pictures have taken the place of may be for their time, once that is known."""
        case = self._session.case
        self._replaced = before if before.chart and not case.chart and case.sketches else None
        self._follow()

    def _offer_chart_beneath(self, scene: Scene) -> None:
        session, earlier, case = self._session, self._replaced, scene.case
        if earlier is None or any(each.pending for each in case.sketches):
            return
        self._replaced = None

        def lay() -> None:
            if session.case.sketches and not session.case.chart:
                session.change(with_chart_beneath(session.case, earlier), "Lay the picture over the chart")

        def offer(times: tuple[datetime, ...]) -> None:
            if earlier.chart and any(each.time in times for each in session.case.sketches):
                text = f"{earlier.chart.files[0].name}, which was open, is for this time too."
                self._banner.tell(text, "Compare the two", lay)

        job = partial(session.workspace.gridded_times, earlier)
        session.lane("beneath").submit("Reading the chart", job, offer, lambda _: None)

    def _keep_to_the_time_line(self, scene: Scene) -> None:
        """A sketch is on view only at its very time, which the terrain's time line or an edit may have left."""
        session, time = self._session, scene.case.look.time
        is_settled = session.is_current("chart") and session.is_current("gridded_times")
        if scene.case.sketches and scene.case.look.focus == "chart" and is_settled and time not in scene.times:
            session.edit("look.time", scene.times[nearest_index(scene.times, time)])
