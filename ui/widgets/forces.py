"""The forces on the air at the probe, as arrows. North is up."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from isotach.core.synoptic.probe import Explanation
from isotach.ui.map import paint
from isotach.ui.map.lettering import font
from isotach.ui.theme import LIGHT, Theme

_TITLES = {
    "pressure": "Pressure gradient",
    "coriolis": "Coriolis",
    "drag": "Drag, and the rest",
    "centrifugal": "Centrifugal",
}


class Forces(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: Explanation | None = None
        self._theme = LIGHT
        self.setFixedHeight(140)

    def show_forces(self, explanation: Explanation, theme: Theme) -> None:
        self._shown, self._theme = explanation, theme
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shown, theme = self._shown, self._theme
        if shown is None or not np.isfinite(list(shown.forces.values())).all():
            return
        radius = self.height() / 2 - 6
        middle, scale = complex(radius + 6, radius + 6), radius / max(*map(abs, shown.forces.values()), 1e-9)
        inks = dict(zip(_TITLES, (theme.low, theme.high, theme.station, theme.path), strict=True))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setFont(font(11))
            paint.arrow(
                painter, middle, middle + radius * np.exp(-1j * np.angle(shown.wind.vector)), theme.graticule, 6
            )
            rows = [(f"{title}  {abs(shown.forces[name]) * 1e4:.1f}", inks[name]) for name, title in _TITLES.items()]
            for name, force in shown.forces.items():
                paint.arrow(painter, middle, middle + force.conjugate() * scale, inks[name])
            for row, (text, ink) in enumerate(
                [*rows, ("in 0.0001 m/s²", theme.faint), ("Grey: the wind. North is up.", theme.faint)]
            ):
                painter.setPen(QColor(ink))
                painter.drawText(QRectF(2 * radius + 20, 12 + 19 * row, 300, 18), Qt.AlignmentFlag.AlignVCenter, text)
