"""The bar chart from the geostrophic wind to the overlay's result."""

import math
from itertools import accumulate, pairwise

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from isotach.core.synoptic.bijvoet import Reading
from isotach.core.units import SPEED_UNITS
from isotach.ui.theme import LIGHT, Theme

_NAMES = ("Geostrophic", "Friction, stability", "Tendency", "Curvature", "Wind at 10 m")


class Waterfall(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.bars: list[tuple[float, float]] = []
        self._theme = LIGHT
        self.setFixedHeight(len(_NAMES) * (self.fontMetrics().height() + 3))

    def show_reading(self, reading: Reading | None, theme: Theme) -> None:
        self.bars, self._theme = [], theme
        if reading and math.isfinite(reading.speed):
            levels = list(accumulate(reading.steps.values(), initial=reading.geostrophic))
            self.bars = [(0, levels[0]), *pairwise(levels), (0, reading.speed)]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, pitch, metrics = self._theme, self.height() / len(_NAMES), self.fontMetrics()
        left, figure = max(map(metrics.horizontalAdvance, _NAMES)) + 8, metrics.horizontalAdvance("+00.0 km/h") * 0.9
        per_speed = (self.width() - left - figure) / max([5.0, *(max(bar) for bar in self.bars)])
        middle = Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            for row, (name, (start, end)) in enumerate(zip(_NAMES, self.bars, strict=False)):
                whole = row in (0, len(_NAMES) - 1)
                ink = (
                    (theme.accent if row else theme.faint) if whole else theme.gale_edge if end > start else theme.high
                )
                bar = QRectF(
                    left + min(start, end) * per_speed, row * pitch + 3, max(abs(end - start) * per_speed, 1), pitch - 6
                )
                painter.fillRect(bar, QColor(ink))
                value = round((end - start) / SPEED_UNITS[theme.speed_unit], 1) + 0.0
                line = QRectF(0, row * pitch, self.width(), pitch)
                painter.drawText(line, middle, name)
                text = f"{value:{'' if whole else '+'}.1f} {theme.speed_unit}".replace("-", "−")
                painter.drawText(line, middle | Qt.AlignmentFlag.AlignRight, text)
