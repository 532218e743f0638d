"""The time line under the map."""

from datetime import datetime

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QSlider, QStyle, QWidget

from isotach.core.case.flow import sun_times
from isotach.core.case.scene import Scene
from isotach.core.times import format_time, nearest_index
from isotach.ui.icons import icon
from isotach.ui.session import Session
from isotach.ui.widgets.form import flat_button
from isotach.ui.widgets.labels import label

_PLAY_MS = 450


class _Slider(QSlider):
    """A click goes straight to that time, not a page towards it."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        along = round(event.position().x() - handle / 2)
        self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, self.width() - handle))


def _is_needless(scene: Scene) -> bool:
    """There is no other time to go to, and the caption gives this one."""
    is_steady = scene.on_terrain and scene.case.inflow_from == "compass" and not sun_times(scene.case.flow)
    return is_steady or (len(scene.times) == 1 and scene.case.look.shows("caption", True))


class Timeline(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._player = QTimer(self, interval=_PLAY_MS)
        self._player.timeout.connect(self._tick)
        self.play = flat_button("Play (Space)", checkable=True)
        self.back = flat_button("Earlier (Left)", repeats=True)
        self.forward = flat_button("Later (Right)", repeats=True)
        self.slider = _Slider(Qt.Orientation.Horizontal, tickPosition=QSlider.TickPosition.TicksBelow)
        self.slider.setAccessibleName("Time")
        self.time = label(bold=True)
        self.time.setMinimumWidth(self.time.fontMetrics().horizontalAdvance("Wed 28 May 2020 00:00 UTC") + 6)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 2, 8, 2)
        for widget in (self.back, self.play, self.forward, self.slider, self.time):
            layout.addWidget(widget, widget is self.slider)
        self.play.toggled.connect(self._set_playing)
        self.back.clicked.connect(lambda: self.step(-1))
        self.forward.clicked.connect(lambda: self.step(1))
        self.slider.valueChanged.connect(lambda index: session.edit("look.time", self._times[index]))
        session.changed.connect(self._refresh)

    @property
    def _times(self) -> tuple[datetime, ...]:
        return self._session.scene.times

    def step(self, count: int) -> None:
        self.slider.setValue(self.slider.value() + count)

    def _set_playing(self, playing: bool) -> None:
        self._player.start() if playing else self._player.stop()
        self._refresh()

    def _tick(self) -> None:
        if not self._session.busy:  # a slow chart slows the film, and drops no frame
            self.slider.setValue((self.slider.value() + 1) % (self.slider.maximum() + 1))

    def _refresh(self) -> None:
        times, ink = self._times, self._session.theme.ink
        index = nearest_index(times, self._session.case.look.time) if times else 0
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(max(len(times) - 1, 0))
            if self.slider.tickInterval() != (interval := len(times) // 80 + 1):  # setting it always repaints
                self.slider.setTickInterval(interval)
            self.slider.setValue(index)
        self.time.setText(format_time(times[index]) if times else "")
        if len(times) < 2:
            self.play.setChecked(False)
        icons = {self.back: "previous", self.play: "pause" if self.play.isChecked() else "play", self.forward: "next"}
        for button, name in icons.items():
            if button.property("showing") != name + ink:
                button.setProperty("showing", name + ink)
                button.setIcon(icon(name, ink))
        for widget in (*icons, self.slider):
            widget.setEnabled(len(times) > 1)
        if not self._session.history.in_gesture:  # the map must not move under the mouse
            self.setVisible(not _is_needless(self._session.scene))
