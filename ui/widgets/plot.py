"""Small plots, on pyqtgraph. It is slow to import, so panels import this only when they are first shown."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from isotach.core.arrays import Array
from isotach.core.times import is_dated, to_seconds
from isotach.ui.map.lettering import font
from isotach.ui.theme import Theme, colour


class Plot(QWidget):
    """Start each picture with `begin`. The mouse does not move it, so the wheel still scrolls its panel."""

    def __init__(self, height: int, dated: bool = False, square: bool = False) -> None:
        super().__init__()
        axes = {"bottom": pyqtgraph.DateAxisItem(utcOffset=0)} if dated else None
        self._view = pyqtgraph.PlotWidget(axisItems=axes, enableMenu=False)
        self._view.setAntialiasing(True)
        self._view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.item: Any = self._view.getPlotItem()
        self.item.hideButtons()
        for side in ("left", "bottom"):  # once: on an axis with a label, this call itself rescales the ticks
            self.item.getAxis(side).enableAutoSIPrefix(False)
        self.item.setAspectLocked(square)
        self.item.showGrid(x=True, y=True, alpha=0.12)
        self._legend = self.item.addLegend(
            offset=(4, 2), labelTextSize="8pt", verSpacing=-7, colCount=2 if dated else 1
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._view)
        self.setFixedHeight(height)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def read_as_compass(self) -> None:
        """Directions run on through north, and are labelled from 0 to 359."""
        self.item.getAxis("bottom").tickStrings = lambda values, *_: [f"{round(each, 1) % 360:g}" for each in values]

    def begin(self, theme: Theme, left: str = "", bottom: str = "") -> None:
        self.item.clear()
        self._view.setBackground(theme.paper)
        self._legend.setLabelTextColor(theme.ink)
        for side, title in (("left", left), ("bottom", bottom)):
            axis = self.item.getAxis(side)
            axis.setPen(theme.faint)
            axis.setTextPen(theme.ink)
            axis.setTickFont(font(10))
            axis.setLabel(title, color=theme.ink, **{"font-size": "10px"})
        self.item.enableAutoRange()

    def line(
        self, x: Array, y: Array, ink: str, name: str | None = None, dashed: bool = False, dots: bool = False
    ) -> None:
        pen = pyqtgraph.mkPen(ink, width=1.6, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
        marks = {"symbol": "o", "symbolSize": 4, "symbolBrush": ink, "symbolPen": None} if dots or len(x) == 1 else {}
        if np.isfinite(np.asarray(x) + y).any():
            self.item.plot(
                np.asarray(x, float),
                np.asarray(y, float),
                pen=pen,
                name=name,
                connect="finite",
                antialias=True,
                **marks,
            )

    def dots(self, x: Array, y: Array, ink: str, size: float = 6, alpha: float = 1.0) -> None:
        self.item.addItem(
            pyqtgraph.ScatterPlotItem(
                np.asarray(x, float), np.asarray(y, float), size=size, pen=None, brush=colour(ink, alpha)
            )
        )

    def rule(self, at: float, ink: str, angle: float = 90) -> None:
        pen = pyqtgraph.mkPen(ink, style=Qt.PenStyle.DotLine)
        self.item.addItem(pyqtgraph.InfiniteLine(at, angle=angle, pen=pen), ignoreBounds=True)

    def hodograph(self, theme: Theme, unit: str) -> None:
        self.begin(theme, f"northward, {unit}", f"eastward, {unit}")
        self.dots(np.zeros(1), np.zeros(1), theme.faint)
        for angle in (0, 90):
            self.rule(0, theme.faint, angle)


def time_axis(times: Sequence[datetime]) -> Array:
    """Seconds for a dated plot. Lead times are laid from the start of 1970, so that they read as days and hours."""
    seconds = np.array([to_seconds(time) for time in times])
    return seconds if is_dated(times[0]) else seconds - seconds[0]
