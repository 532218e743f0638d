"""The status bar: a hint, the progress of slow work, and what lies under the mouse."""

import math
from html import escape
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from isotach.core.data.flags import Flag, explain
from isotach.core.geo.land import is_land
from isotach.core.synoptic.probe import lessened_by_turning
from isotach.core.units import HPA, format_direction, format_position
from isotach.ui.layers.doubts import IN_THE_CAPTION
from isotach.ui.session import Session
from isotach.ui.widgets.form import button
from isotach.ui.widgets.labels import Elided, label

_SLOW = 0.5  # seconds


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._tool_hint = session, ""
        self.hint, self.readout, self.watched = Elided(), label(), label()
        self.progress = QProgressBar(maximum=100)
        self.progress.setFixedSize(240, 16)
        self.cancel = button("Cancel", session.cancel)
        self.setContentsMargins(6, 0, 8, 0)
        self.addWidget(self.hint, 1)
        for widget in (self.progress, self.cancel, self.readout, self.watched):
            self.addPermanentWidget(widget)
        self._watch = QTimer(self, interval=100)
        self._watch.timeout.connect(self._show_progress)
        self._show_progress()
        session.said.connect(lambda text: self.showMessage(text, 5000))
        session.working.connect(self._start_watching)

    def show_hint(self, text: str) -> None:
        self._tool_hint = text
        self.hint.setText(text)

    def show_watch(self, words: str, folder: Path | None) -> None:
        self.watched.setText(words)
        self.watched.setToolTip(f"<qt>{escape(str(folder))}</qt>" if folder else "")

    def _start_watching(self) -> None:
        if not self._watch.isActive():
            self._watch.start()

    def _show_progress(self) -> None:
        slow = next(filter(None, (lane.slow_job(_SLOW) for lane in self._session.lanes.values())), None)
        if slow:
            self.progress.setFormat(slow[0].replace("%", ""))
            self.progress.setValue(round(100 * slow[1]))
        self.progress.setVisible(bool(slow))
        self.cancel.setVisible(bool(slow))
        if not self._session.busy:
            self._watch.stop()

    def show_place(self, place: tuple[float, float] | None) -> None:
        scene, doubts = self._session.scene, []
        if place is None or self._session.history.in_gesture:
            self.readout.clear()
            return
        parts = [format_position(*place, 4 if scene.on_terrain else 2)]
        if scene.on_terrain and scene.terrain:
            value, unit = float(scene.terrain.grid.locate(*place).linear(scene.terrain.domain.heights)), "m"
        elif scene.chart:
            chart = scene.chart.chart
            value = scene.chart.weather.value_at(chart.main_quantity, *place, scene.chart.time)
            value, unit = (value, "m") if chart.level else (value / HPA, "hPa")
        if scene.shown and math.isfinite(value):
            parts.append(f"{value:.{int(unit == 'hPa')}f} {unit}")
        if (found := scene.picture_less_chart) and math.isfinite(more := found.at(*place)[1]):
            parts.append(f"picture {more:+.1f} hPa".replace("-", "−"))
        if scene.wind:
            wind = scene.wind.at(*place).with_flag(Flag.OVER_LAND, bool(scene.fades_over_land and is_land(*place)))
            if wind.known:
                parts.append(
                    f"{format_direction(wind.direction)} {self._session.theme.speed(wind.speed)} F{wind.beaufort}"
                )
            if wind.likely:
                parts[-1] += f" ({self._session.theme.speeds(*wind.likely)})"
            doubts = (
                explain(wind.flags & ~(Flag.NO_DATA | IN_THE_CAPTION)) if math.isfinite(value) or wind.known else []
            )
            doubts += lessened_by_turning(scene.wind, *place)
        self.readout.setText("    ".join(parts))
        self.hint.setText(f"⚠ {' '.join(doubts)}" if doubts else self._tool_hint)
