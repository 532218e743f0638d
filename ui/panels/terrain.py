"""The Terrain tab: the model, the incoming wind and the ground."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from isotach.core.case.demo import DEMO_TERRAINS
from isotach.core.case.flow import follows_sun
from isotach.core.case.scene import Scene
from isotach.core.case.workspace import at_time
from isotach.core.errors import IsotachError
from isotach.core.export.terrain_wind import writer_for
from isotach.core.limits import overridden
from isotach.core.terrain.advice import recommend
from isotach.core.terrain.domain import domain_grid, starting_extent
from isotach.core.terrain.exposure import is_given_at_sea
from isotach.core.terrain.models import MODELS
from isotach.core.terrain.models.mass2d import layer_depth
from isotach.core.terrain.settings import Extent, Night, TerrainSettings
from isotach.core.times import is_dated, iso_time, parse_time
from isotach.ui.panels.base import Panel
from isotach.ui.panels.cover import build_cover
from isotach.ui.widgets.compass import Compass
from isotach.ui.widgets.form import Form, NumberBox, Test, button, row_of
from isotach.ui.widgets.labels import Notes, label

_EVERYDAY_MODELS = ("hill", "auto")
_FORMS = {"conserving": "Mass-conserving", "karam": "Karam's eq. 8"}
_GROUNDS = {"land": "The land", "sea": "Open sea"}
_INCOMING = ("speed", "direction", "given_over", "time")
_EXPORTS = {".nc": "CF NetCDF", ".tif": "GeoTIFF", ".kmz": "Google Earth", ".csv": "CSV"}


def _takes(name: str) -> Test:
    return lambda scene: scene.case.flow.model in MODELS and name in MODELS[scene.case.flow.model].inputs


def _incoming(scene: Scene) -> TerrainSettings:
    return scene.terrain.settings if scene.terrain and scene.case.inflow_from != "compass" else scene.case.flow


def _at_night(scene: Scene) -> bool:
    return scene.case.flow.model in MODELS and MODELS[scene.case.flow.model].at_night


def _reads_stability(scene: Scene) -> bool:
    flow = scene.case.flow
    if _takes("depth")(scene):
        return flow.depth is None
    return _takes("buoyancy_frequency")(scene) and (flow.air == "stable" or follows_sun(flow))


def _has_a_coast(scene: Scene) -> bool:
    has_water = scene.terrain is not None and scene.terrain.domain.water_share > 0
    return _takes("smooth_sea")(scene) and scene.case.flow.smooth_sea and (has_water or _given_over(scene) == "sea")


def _given_over(scene: Scene) -> str:
    return "sea" if scene.terrain and is_given_at_sea(scene.terrain.domain, _incoming(scene)) else "land"


class TerrainPanel(Panel):
    title = "Terrain"
    focus = ("terrain",)
    cover_wanted = Signal(object)  # the paths of files that the user says are land cover

    def build(self, form: Form) -> None:
        empty = form.group(lambda scene: scene.case.terrain is None)
        empty.add(None, label("Open a terrain file to see how hills, valleys and coasts shape the wind.", wrap=True))
        empty.add(None, button("Open terrain…", lambda: self.files_wanted.emit([])))
        for name, path in DEMO_TERRAINS.items():
            empty.add(None, button(f"Demo: {name}", partial(self.files_wanted.emit, [path])))

        form = form.group(lambda scene: scene.case.terrain is not None)
        titles = {name: f"{MODELS[name].title} ({name})" for name in (*_EVERYDAY_MODELS, *MODELS)}
        form.choice("Model", "flow.model", titles, chosen=self._set_model)
        self._summary, self.cautions, self._remarks = label(wrap=True, scale=0.92), Notes(caution=True), Notes()
        form.add(None, self._summary)
        self.advice = label(wrap=True, scale=0.92)
        self._take_advice = button("", lambda: self._set_model(self._advised))
        self._take_advice.setObjectName("advised")
        self._advised = ""
        form.add(None, row_of(self.advice, self._take_advice), lambda scene: scene.case.flow.model != "auto")
        self._build_inflow(form)
        self._build_model_inputs(form)
        self._build_ground(form.folded("Ground and height"))
        build_cover(form.folded("Land cover"), self.cover_wanted.emit)
        form.add(None, self.cautions)
        form.add(None, self._remarks)
        form.add(
            None, button("Export the wind…", self._export), lambda scene: bool(scene.terrain and scene.terrain.wind)
        )

    def _build_inflow(self, form: Form) -> None:
        def sources(scene: Scene) -> dict[str, str]:
            return {"compass": "The compass", "stations": "Stations"} | (
                {"chart": "The chart"} if scene.chart or scene.case.inflow_from == "chart" else {}
            )

        form.choice("Wind from", "inflow_from", sources)
        self.compass = Compass()
        self.compass.started.connect(lambda: self.session.begin("Steer the wind"))
        self.compass.steered.connect(lambda speed, direction: self._steer(speed=speed, direction=direction))
        self.compass.finished.connect(self.session.end)
        form.add(None, self.compass)
        self._direction, self._speed = NumberBox(0, 360, 0, 5, "°"), NumberBox(0, 190)
        self._direction.setWrapping(True)
        for box, name in ((self._direction, "flow.direction"), (self._speed, "flow.speed")):
            box.setObjectName(name)
        self._direction.valueChanged.connect(lambda degrees: self._steer(direction=degrees))
        self._speed.valueChanged.connect(lambda speed: self._steer(speed=min(speed * self.speed_unit()[1], 100.0)))
        self._given = label()
        form.add(None, row_of(self._given, self._direction, self._speed))
        form.choice(
            "Given over", "flow.given_over", _GROUNDS, current=_given_over, when=_has_a_coast,
            chosen=lambda ground: self._steer(given_over=ground),
        )  # fmt: skip

    def _build_model_inputs(self, form: Form) -> None:
        form.choice(
            "Air", "flow.air", {"unstable": "Unstable", "neutral": "Neutral", "stable": "Stable, or a clear night"}
        )
        self._time = QLineEdit()
        self._time.setObjectName("flow.time")
        self._time.setToolTip("Like 2024-06-21T12:00. The time line then runs through the day about it")
        self._time.editingFinished.connect(self._type_time)
        form.add("Time, UTC", self._time, _takes("time"))
        form.number("Cloud", "flow.cloud", TerrainSettings, 0, 10, unit=lambda: ("%", 0.01), when=_takes("cloud"))
        depth = lambda scene: layer_depth(_incoming(scene))  # noqa: E731
        form.number(
            "Layer depth", "flow.depth", TerrainSettings, 0, 50, found=depth, auto="V / N", when=_takes("depth")
        )
        form.number(
            "Stability N", "flow.buoyancy_frequency", TerrainSettings, 3, 0.001, tip="The Brunt-Väisälä frequency",
            when=_reads_stability,
        )  # fmt: skip
        form.choice("Form", "flow.form", _FORMS, when=_takes("form"))
        night = form.group(_takes("night"))
        night.number("Inversion", "flow.night.inversion", Night, 1, 0.5)
        night.number("Land colder by", "flow.night.land_sea_contrast", Night, 1, 0.5)
        night.switch("Slope flow", "flow.night.slope")
        night.switch("Land breeze", "flow.night.land_breeze")
        night.switch("Synoptic gradient", "flow.night.synoptic", _at_night)
        constants = night.folded("Constants", _at_night)
        constants.number("A", "flow.night.subsidence_constant", Night, 4, 0.0005)
        constants.number("k_f", "flow.night.friction_constant", Night, 0, 25)

    def _build_ground(self, form: Form) -> None:
        form.number(
            "Height", "flow.height", TerrainSettings, 1, tip="Above the ground, of the given wind and the result"
        )
        form.number(
            "Roughness", "flow.roughness", TerrainSettings, 4, 0.01, tip="Grass 0.03 m, scrub 0.2 m, forest 1 m"
        )
        form.switch("Water is smooth", "flow.smooth_sea", _takes("smooth_sea"), "Else it is as rough as the land")
        step = lambda scene: scene.terrain.domain.step if scene.terrain else 100.0  # noqa: E731
        form.number(
            "Resolution", "extent.resolution", Extent, 0, 10, found=step, chosen=partial(self._set_extent, "resolution")
        )
        form.add(
            None,
            row_of(button("Draw a box (B)", lambda: self.tool_wanted.emit("box")), button("Whole file", self._whole)),
        )

    def _set_model(self, name: str) -> None:
        """One that follows the sun starts at the time on show, or else now."""
        case, shown = self.session.case, self.session.scene.time
        case = replace(case, flow=replace(case.flow, model=name))
        if follows_sun(case.flow) and case.flow.time is None:
            time = shown if shown and is_dated(shown) else datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
            case = replace(case, flow=replace(case.flow, time=time))
            case = at_time(case, time) if case.inflow_from == "compass" else case
        self.session.change(case, "Change the model")

    def _type_time(self) -> None:
        def commit() -> None:
            case, time = self.session.case, parse_time(self._time.text())
            self.session.change(at_time(replace(case, flow=replace(case.flow, time=time)), time), "Change the time")

        if self._time.isModified():
            self._time.setModified(False)
            self.session.typed(commit)
            self._show_time(self.session.scene)

    def _show_time(self, scene: Scene) -> None:
        if not self._time.isModified():
            time = (scene.terrain and scene.terrain.settings.time) or scene.case.flow.time
            self._time.setText(iso_time(time) if time else "")

    def _set_extent(self, name: str, value: Any) -> None:
        session = self.session
        extent = replace(session.case.extent, **{name: value})
        try:
            if session.case.terrain:
                domain_grid(session.workspace.dem(session.case.terrain), extent)
        except IsotachError as error:
            session.report(error)
            session.update()
        else:
            session.edit("extent", extent, f"Change the {name}")

    def _whole(self) -> None:
        if (terrain := self.session.scene.terrain) and terrain.domain.dem:
            self._set_extent("box", starting_extent(terrain.domain.dem).box)
            self.session.edit("look.terrain_camera", None)

    def _steer(self, **wind: float | str) -> None:
        """Touching the wind takes it over from the chart, starting from what the chart gave."""
        case, given = self.session.case, _incoming(self.session.scene)
        flow = overridden(case.flow, {name: getattr(given, name) for name in _INCOMING} | wind)
        # Stations say nothing of the wind aloft.
        keeps_stations = case.inflow_from == "stations" and _at_night(self.session.scene)
        steered = replace(case, flow=flow, inflow_from="stations" if keeps_stations else "compass")
        self.session.change(steered, "Steer the wind")

    def refresh(self, scene: Scene) -> None:
        theme, terrain, given = self.session.theme, scene.terrain, _incoming(scene)
        model = MODELS.get(scene.case.flow.model)
        self._summary.setText(model.summary if model else "")
        self._given.setText("Geostrophic" if model and model.at_night else f"At {given.height:g} m")
        if terrain and not self.session.history.in_gesture:
            flow, measured = scene.case.flow, float(abs(terrain.sites.winds).mean()) if terrain.sites else None
            key = terrain.domain, given.speed, measured, flow.air, flow.model, given.model, given.buoyancy_frequency
            self.derive(
                "advice",
                key,
                lambda _: recommend(terrain.domain, replace(given, air=flow.air), measured),
                self._advise,
                self.advice.setText,
            )
        self._show_time(scene)
        self.compass.show_wind(given.speed, given.direction, theme)
        self._speed.set_unit(theme.speed_unit)
        self._speed.show_value(given.speed / self.speed_unit()[1])
        self._direction.show_value(given.direction)
        self.cautions.tell(() if terrain is None else [terrain.problem] if terrain.problem else terrain.cautions, theme)
        self._remarks.tell((*terrain.result.remarks, *terrain.notes) if terrain and terrain.result else (), theme)

    def _advise(self, advice: tuple[str, str]) -> None:
        self._advised, reason = advice
        taken = self._advised == self.session.case.flow.model
        self.advice.setText(f"{'A good choice' if taken else f'Suggested: {self._advised}'}, as {reason}")
        self._take_advice.setText("Use it")
        self._take_advice.setFixedWidth(self._take_advice.sizeHint().width())
        self._take_advice.setVisible(not taken)

    def _export(self) -> None:
        if terrain := self.session.scene.terrain:
            self.export(
                "Export the terrain wind", "terrain-wind", _EXPORTS, lambda path, _: writer_for(path)(path, terrain)
            )
