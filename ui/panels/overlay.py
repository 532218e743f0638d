"""The Overlay tab: the reading, its reasons, its inputs, and the pinned readings."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QTimer

from isotach.core.case.model import Case, without
from isotach.core.case.scene import Scene
from isotach.core.data.flags import explain
from isotach.core.data.sheet import LONGEST_REACH, Curving, Sheet
from isotach.core.data.wind import PointWind
from isotach.core.export.pins import pins_csv
from isotach.core.export.tables import SPREADSHEET_ENCODING
from isotach.core.files import write_text
from isotach.core.synoptic.pins import Pin, make_pin, unused_name
from isotach.core.synoptic.sheet import Measurement
from isotach.core.times import is_dated, iso_time
from isotach.core.units import (
    BEAUFORT_NAMES,
    HPA_PER_3H,
    compass_point,
    format_direction,
    format_position,
    format_speed,
)
from isotach.ui.panels.base import Panel
from isotach.ui.session import Session
from isotach.ui.tools.overlay import automatic, flipped, laid
from isotach.ui.widgets.form import Form, button, row_of
from isotach.ui.widgets.labels import Notes, label
from isotach.ui.widgets.table import Table
from isotach.ui.widgets.waterfall import Waterfall

_BEST_MS = 100  # between best estimates during a drag: one costs a sixth of a frame
_WHICH_SIDE = "Ink does not say which side is low: check that the sheet's stem points to low pressure."
_CURVATURES: dict[Curving | None, str] = {
    None: "As found",
    "cyclonic": "Cyclonic",
    "anticyclonic": "Anticyclonic",
    "straight": "Straight",
}


def pin_reading(session: Session) -> None:
    case, found = session.case, session.scene.measurement
    if case.sheet and found and found.wind.known:
        pin = make_pin(unused_name("Reading", [pin.name for pin in case.pins]), case.sheet, found)
        session.change(replace(case, pins=(*case.pins, pin), look=case.look.showing({"pins": True})), "Pin the reading")


def _found(read: Callable[[Measurement], float]) -> Callable[[Scene], float]:
    return lambda scene: read(scene.measurement) if scene.measurement else math.nan


class OverlayPanel(Panel):
    title = "Overlay"

    def build(self, form: Form) -> None:
        empty = form.group(lambda scene: scene.measurement is None)
        self._advice = label(wrap=True)
        empty.add(None, self._advice)
        empty.add(
            None,
            button("Lay the overlay (O)", lambda: self.tool_wanted.emit("overlay")),
            lambda scene: scene.takes_overlay,
        )

        live = form.group(lambda scene: scene.measurement is not None)
        self.headline, self.details = label(scale=1.9, bold=True), label(wrap=True)
        self.waterfall, self.best = Waterfall(), label(wrap=True, bold=True)
        self._best_is_due = QTimer(self, singleShot=True, interval=_BEST_MS)
        self._best_is_due.timeout.connect(self._show_best)
        self._pin = button("Pin reading", lambda: pin_reading(self.session), "Keep this reading (Enter)")
        self._automatic = button("Find again", self._find_again, "Forget the lengths that were set by hand")
        for widget in (self.headline, self.details, self.waterfall, self.best):
            live.add(None, widget)
        live.add(
            None,
            row_of(
                self._pin, self._automatic, button("Lift", lambda: self.session.edit("sheet", None, "Lift the overlay"))
            ),
        )
        flip = button("Low pressure is on the other side", self._flip)
        live.add(None, flip, lambda scene: scene.chart is None)
        self._build_inputs(live)
        self.cautions, self._remarks = Notes(caution=True), Notes()
        live.add(None, self.cautions)
        live.add(None, self._remarks)

        pinned = form.group(lambda scene: bool(scene.case.pins))
        self.table = Table("pins", ("Pinned", "Time", "From", "Wind", "F"), (0,), self._rename, self._delete)
        self.table.setToolTip("Double-click a name to change it, or another cell to go there.")
        self.table.cellDoubleClicked.connect(lambda row, column: self._go_to(row) if column else None)
        pinned.add(None, self.table)
        pinned.add(None, row_of(button("Delete", self.table.remove_chosen), button("Export CSV…", self._export)))

    def _build_inputs(self, form: Form) -> None:
        form.number("Isobar interval", "interval", Case)
        form.number("Air − sea", "sheet.air_sea", Sheet, 1, 0.5, found=_found(lambda found: found.diagram.air_sea))
        form.number("Density", "sheet.density", Sheet, 2, 0.01, found=_found(lambda found: found.diagram.density))
        form.number(
            "Tendency 1 − 2", "sheet.tendency_difference", Sheet, 1, 0.1,
            found=_found(lambda found: (found.tendency_difference or 0) / HPA_PER_3H),
            tip="The pressure tendency at the sheet's point 1, less that at point 2",
        )  # fmt: skip
        lengths = form.folded("Lengths and rules")
        lengths.number("Towards low", "sheet.bearing", Sheet, 0, found=_found(lambda found: found.bearing))
        spacing = _found(lambda found: found.spacing / 1000)
        lengths.number("δ1", "sheet.spacing", Sheet, 0, 5, found=spacing, unit=self.distance_unit, most=5000)
        reach = _found(lambda found: min(abs(found.reach), LONGEST_REACH) / 1000 * (-1 if found.upwind else 1))
        lengths.number("δ2", "sheet.reach", Sheet, 0, 10, found=reach, unit=self.distance_unit, tip="Negative upwind")
        lengths.choice("Curvature", "sheet.curvature", _CURVATURES)
        lengths.switch("Average both sides for shear", "sheet.shear_rule")
        lengths.switch("Take δ2 where isobars spread", "sheet.diffluence_rule")

    def refresh(self, scene: Scene) -> None:
        theme, found = self.session.theme, scene.measurement
        self.table.show_rows([self._row(pin) for pin in scene.case.pins])
        if found is None:
            usable = "Bijvoet's overlay reads the wind over sea from the isobars. Lay it on the chart and drag it."
            self._advice.setText(usable if scene.takes_overlay else "The overlay works on a sea-level pressure chart.")
            return
        wind, place = found.wind, format_position(found.lat, found.lon)
        if wind.known:
            others = " · ".join(format_speed(wind.speed, unit) for unit in ("kt", "m/s") if unit != theme.speed_unit)
            shape = "straight" if math.isinf(found.reach) else "cyclonic" if found.reach > 0 else "anticyclonic"
            self.headline.setText(f"{compass_point(wind.direction)} {theme.speed(wind.speed)}")
            self.details.setText(
                f"Force {wind.beaufort}, {BEAUFORT_NAMES[wind.beaufort]} · {others}\n"
                f"From {format_direction(wind.direction)}, {found.reading.inflow:.0f}° across {shape} isobars\n{place}"
            )
        else:
            self.headline.setText("No reading")
            self.details.setText(place)
        self.waterfall.show_reading(found.reading if wind.known else None, theme)
        if not self.session.history.in_gesture:
            self._show_best()
        elif not self._best_is_due.isActive():
            self._best_is_due.start()
        self._pin.setEnabled(wind.known)
        self._automatic.setEnabled(scene.case.sheet is not None and scene.case.sheet != automatic(scene.case.sheet))
        self.cautions.tell([_WHICH_SIDE] * (scene.chart is None) + explain(found.flags), theme)
        self._remarks.tell(found.remarks if wind.known else (), theme)

    def _show_best(self) -> None:
        chart, found = self.session.scene.chart, self.session.scene.measurement
        if chart is None or found is None:
            self.best.clear()
            return
        theme = self.session.theme

        def show(wind: PointWind) -> None:
            likely = f", likely {theme.speeds(*wind.likely)}" if wind.likely else ""
            self.best.setText(
                f"Best estimate: {format_direction(wind.direction)} {theme.speed(wind.speed)}{likely}"
                if wind.known
                else ""
            )

        if chart.method.name == "best":
            show(chart.wind.at(found.lat, found.lon))
        else:
            best = lambda _: chart.weather.winds("best")[chart.index].at(found.lat, found.lon)  # noqa: E731
            self.derive("best estimate", (chart, found.lat, found.lon), best, show, self.best.setText)

    def _row(self, pin: Pin) -> list[str]:
        wind = pin.measurement.wind
        when = "" if pin.time is None else f"{pin.time:%d/%H%M}" if is_dated(pin.time) else iso_time(pin.time)
        if not wind.known:
            return [pin.name, when, "", "", ""]
        force = f"{wind.beaufort}{' ⚠' * bool(wind.flags)}"
        return [pin.name, when, format_direction(wind.direction), self.session.theme.speed(wind.speed), force]

    def _find_again(self) -> None:
        scene = self.session.scene
        if sheet := self.session.case.sheet:
            self.session.edit(
                "sheet", automatic(sheet) if scene.chart else laid(scene, sheet), "Find the lengths again"
            )

    def _flip(self) -> None:
        if sheet := self.session.case.sheet:
            self.session.edit("sheet", flipped(sheet), "Turn the overlay round")

    def _rename(self, row: int, _: int, name: str) -> None:
        self.session.edit(f"pins.{row}.name", name, "Rename a pin")

    def _delete(self, rows: list[int]) -> None:
        self.session.edit("pins", without(self.session.case.pins, *rows), "Delete a pin")

    def _go_to(self, row: int) -> None:
        case = self.session.case
        pin, camera = case.pins[row], getattr(case.look, case.look.chart_camera_name)
        camera = camera and replace(camera, lat=pin.sheet.lat, lon=pin.sheet.lon)
        look = replace(case.look.looking_through(camera), time=pin.time or case.look.time)
        self.session.change(replace(case, sheet=pin.sheet, look=look), "Lay the overlay on a pin")

    def _export(self) -> None:
        text = pins_csv(self.session.case.pins)
        self.export(
            "Export the readings",
            "readings",
            {".csv": "CSV"},
            lambda path, _: write_text(path, text, SPREADSHEET_ENCODING),
        )
