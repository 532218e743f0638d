"""A compass rose on which the incoming wind is dragged."""

import math

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from isotach.core.arrays import spokes
from isotach.core.units import SPEED_UNITS
from isotach.ui.map import paint
from isotach.ui.map.lettering import font
from isotach.ui.theme import LIGHT, Theme

_RIM_SPEED = 25.0


class Compass(QWidget):
    """The handle sits where the wind comes from, further out the stronger it is. Shift keeps the speed."""

    started = Signal()
    steered = Signal(float, float)  # m/s, degrees
    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._speed, self._direction, self._theme = 0.0, 0.0, LIGHT
        self.setFixedHeight(136)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setToolTip("Drag to steer the wind. Further out is stronger; hold Shift to keep the speed.")
        self.setAccessibleName("Incoming wind")

    def show_wind(self, speed: float, direction: float, theme: Theme) -> None:
        self._speed, self._direction, self._theme = speed, direction, theme
        self.update()

    @property
    def _middle(self) -> complex:
        return complex(self.width(), self.height()) / 2

    @property
    def _radius(self) -> float:
        return self.height() / 2 - 14

    def place_of(self, speed: float, direction: float) -> complex:
        """The radius goes as the root of the speed, which leaves light winds room to be steered."""
        reach = self._radius * math.sqrt(min(speed / _RIM_SPEED, 1))
        return self._middle + reach * complex(np.exp(1j * math.radians(direction - 90)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.started.emit()
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        offset = complex(event.position().x(), event.position().y()) - self._middle
        speed = round(_RIM_SPEED * min(abs(offset) / self._radius, 1.1) ** 2, 1)
        kept = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        self.steered.emit(self._speed if kept else speed, float(round(math.degrees(np.angle(offset)) + 90) % 360))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.finished.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, middle = self._theme, self._middle
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint.dot(painter, middle, self._radius, theme.paper, paint.pen(theme.faint))
            rim = self._radius * spokes(16)
            paint.segments(
                painter,
                middle + rim * np.resize([0, 0.92, 0.85, 0.92], 16),
                middle + rim,
                paint.pen(theme.graticule),
            )
            painter.setFont(font(9))
            for ring in (5, 15) if theme.speed_unit == "m/s" else (10, 30):
                at = self.place_of(ring * SPEED_UNITS[theme.speed_unit], 135)
                paint.dot(painter, middle, abs(at - middle), None, paint.pen(theme.graticule))
                painter.setPen(paint.pen(theme.faint))
                painter.drawText(paint.point(at - 10), str(ring))
            painter.setFont(font(11, bold=True))
            painter.setPen(paint.pen(theme.ink))
            for letter, way in zip("ESWN", rim[::4] * (1 + 8 / self._radius), strict=True):
                painter.drawText(paint.point(middle + way - 4.5 + 4j), letter)
            handle = self.place_of(self._speed, self._direction)
            paint.arrow(painter, handle, middle, theme.accent, 3)
            paint.dot(painter, handle, 6, theme.paper, paint.pen(theme.accent, 2))
