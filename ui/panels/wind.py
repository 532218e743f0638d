"""The Wind tab: the evidence behind the forecast, and the forecaster's own hand in it."""

from functools import partial

import numpy as np

from isotach.core.case.model import without
from isotach.core.case.notes import doubted_reports, report_notes
from isotach.core.case.results import ChartScene
from isotach.core.case.scene import Scene
from isotach.core.data.reports import WINDOW
from isotach.core.synoptic.brush import Stroke
from isotach.core.units import HPA
from isotach.ui.layers.base import at_sea_level, has_isobars
from isotach.ui.layers.forecast import NOTABLE_DEPARTURE
from isotach.ui.panels.base import Panel
from isotach.ui.panels.sea import add_sea_settings
from isotach.ui.tools.cyclone import GUESSED, as_shown, as_typed, retyped
from isotach.ui.widgets.cells import short_time
from isotach.ui.widgets.form import Form, button, row_of
from isotach.ui.widgets.labels import Notes, label
from isotach.ui.widgets.table import Table


def _is_forecast(scene: Scene) -> bool:
    return scene.chart is not None and scene.chart.method.takes_evidence


def _about_reports(chart: ChartScene) -> tuple[str, list[str]]:
    """How many count, and the cautions."""
    pull = chart.weather.pull(chart.index)
    count = len(pull.used) if pull else 0
    words = f"{count} ship and buoy reports pull" if count > 1 else f"{'One' if count else 'No'} report pulls"
    return f"{words} the wind at this time.", [
        *doubted_reports(chart.weather, [chart.index]),
        *report_notes(chart.weather),
    ]


def _about_barometers(scene: Scene) -> str:
    readings = scene.readings
    if readings is None or not (now := np.abs(readings.lag) <= WINDOW).any():
        return "No barometer is for this time."
    size = np.abs(readings.departures[now & ~readings.doubted])
    out, doubted = int((size >= NOTABLE_DEPARTURE).sum()), int((now & readings.doubted).sum())
    words = f"The chart is out at {out} of {len(size)} barometers, by up to {size.max(initial=0) / HPA:.1f} hPa."
    agreed = f"The chart is within {NOTABLE_DEPARTURE / HPA:g} hPa of the barometers." * bool(len(size))
    return f"{words if out else agreed} {f'In doubt, marked ? and left out: {doubted}.' * bool(doubted)}".strip()


class WindPanel(Panel):
    title = "Wind"

    def build(self, form: Form) -> None:
        form.add(None, label("The forecast needs a sea-level chart.", wrap=True), lambda scene: not at_sea_level(scene))
        form = form.group(at_sea_level)
        other = form.group(lambda scene: not _is_forecast(scene))
        other.add(None, label("Reports and the brush move only the method Forecast.", wrap=True))
        other.add(
            None, button("Use the forecast", partial(self.session.edit, "method", "forecast", "Change the method"))
        )
        self._build_reports(form)

        form.add(None, label("Brush", bold=True))
        form.number(
            "Adds", "look.pen.brush.change", Stroke, 0, 1, unit=self.speed_unit, tip="Below 0 it lowers the wind"
        )
        form.number("Radius", "look.pen.brush.radius", Stroke, 0, 25, unit=self.distance_unit)
        form.number("Fades over", "look.pen.brush.hours", Stroke, 0, 6, tip="Before and after its time")
        undo_all = button("Take all back", partial(self.session.edit, "strokes", (), "Take the strokes back"))
        form.add(None, row_of(button("Brush (D)", partial(self.tool_wanted.emit, "brush")), undo_all))
        form.on_refresh(lambda scene: undo_all.setEnabled(bool(scene.case.strokes)))

        add_sea_settings(form)

        cyclones = form.group(has_isobars)
        cyclones.add(None, label("Cyclones", bold=True))
        cyclones.add(None, label("For a core that is too small for the chart to show.", wrap=True, scale=0.92))
        self.cyclones = Table("cyclones", ("Time", "hPa", "Radius", "Wind"), (1, 2, 3), self._retype, self._remove, 4)
        cyclones.add(None, self.cyclones, lambda scene: bool(scene.case.wind.cyclones))
        cyclones.add(None, button("Place a cyclone (C)", partial(self.tool_wanted.emit, "cyclone")))

    def _build_reports(self, form: Form) -> None:
        form.add(None, label("Ships and buoys", bold=True))
        self.pulled, self.cautions, self.barometers = label(wrap=True), Notes(caution=True), label(wrap=True)
        form.add(None, self.pulled, lambda scene: bool(scene.case.reports) and _is_forecast(scene))
        form.add(None, self.cautions)
        form.add(None, self.barometers, lambda scene: scene.readings is not None)
        form.switch(
            "Correct the chart to the barometers",
            "to_barometers",
            lambda scene: scene.readings is not None or scene.case.to_barometers,
        )
        form.add(
            None, button("Open reports…", partial(self.files_wanted.emit, None)), lambda scene: not scene.case.reports
        )

    def refresh(self, scene: Scene) -> None:
        theme, chart = self.session.theme, scene.chart
        self.barometers.setText(_about_barometers(scene))
        self.cyclones.setHorizontalHeaderLabels(
            ["Time", "hPa", f"Radius, {theme.distance_unit}", f"Wind, {theme.speed_unit}"]
        )
        self.cyclones.show_rows([[short_time(each.time), *as_shown(each, theme)] for each in scene.case.wind.cyclones])
        shown = chart if chart and scene.case.reports and _is_forecast(scene) else None
        self.derive("evidence", shown, lambda _: _about_reports(shown) if shown else ("", []), self._show, self._fail)

    def _show(self, found: tuple[str, list[str]]) -> None:
        self.pulled.setText(found[0])
        self.cautions.tell(found[1], self.session.theme)

    def _fail(self, reason: str) -> None:
        self._show(("", [reason]))

    def _retype(self, row: int, column: int, text: str) -> None:
        cyclone, theme = self.session.case.wind.cyclones[row], self.session.theme
        texts = as_typed(cyclone, theme)
        texts[column - 1] = text.removeprefix(GUESSED)
        path = f"wind.cyclones.{row}"
        self.session.typed(lambda: self.session.edit(path, retyped(cyclone, texts, theme), "Change a cyclone"))
        self.refresh(self.session.scene)

    def _remove(self, rows: list[int]) -> None:
        self.session.edit("wind.cyclones", without(self.session.case.wind.cyclones, *rows), "Delete a cyclone")
