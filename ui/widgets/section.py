"""A vertical section of the wind: over the true ground, and again by height above it, where thin layers show."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from isotach.core.arrays import Array
from isotach.core.geo.contours import round_number
from isotach.core.terrain.studies import Section
from isotach.ui.map import paint
from isotach.ui.map.lettering import font, text_width
from isotach.ui.map.speed_scale import speed_scale
from isotach.ui.theme import LIGHT, Theme

_LEFT, _TRUE_HEIGHT, _FLAT_HEIGHT = 44, 190, 130  # pixels
_MARKS_ACROSS, _MARKS_APART = 11, 22  # how many along the line, and how many pixels one is above another
_LONGEST_ARROW, _HATCH = 24, 5
_ACROSS = 2.0  # a wind blows mostly across the line when that part is so many times the other
_LEVELLING = 3.0
_HEIGHT_TICKS = (3, 10, 30, 100, 300, 1000)


class SectionView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.section: Section | None = None
        self._theme = LIGHT
        self.setFixedHeight(_TRUE_HEIGHT + _FLAT_HEIGHT + 96)

    def show_section(self, shown: Section | None, theme: Theme) -> None:
        self.section, self._theme = shown, theme
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.section is None or not np.isfinite(self.section.speed).any():
            return
        upper = QRectF(_LEFT, 8, self.width() - _LEFT - 8, _TRUE_HEIGHT)
        lower = QRectF(_LEFT, upper.bottom() + 22, upper.width(), _FLAT_HEIGHT)
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            painter.setFont(font(10))
            plots = _Plots(painter, self.section, self._theme)
            plots.over_the_ground(upper)
            plots.above_the_ground(lower)
            plots.scales(lower)


class _Plots:
    def __init__(self, painter: QPainter, shown: Section, theme: Theme) -> None:
        self._painter, self._shown, self._theme = painter, shown, theme
        self._fastest = max(float(np.nanmax(shown.speed)), 0.1)
        self._scale = speed_scale(theme, True)

    def over_the_ground(self, box: QRectF) -> None:
        ground, depth = self._shown.ground, self._shown.levels[-1]
        bottom, top = np.nanmin(ground) - 0.05 * depth, np.nanmax(ground) + depth
        above = np.linspace(top, bottom, round(box.height()))[:, None] - ground
        self._fill(box, above)
        self._mark(box, above, ground / (top - bottom) * box.height())
        rung = round_number((top - bottom) / 5)
        for height in np.arange(np.ceil(bottom / rung), top / rung) * rung:
            self._text(0, box.bottom() - (height - bottom) / (top - bottom) * box.height() + 4, f"{height:.0f} m")

    def above_the_ground(self, box: QRectF) -> None:
        ground, (low, high) = self._shown.ground, self._shown.levels[[0, -1]]
        above = np.geomspace(high, low, round(box.height()))[:, None] + 0 * ground
        self._fill(box, above)
        self._mark(box, above, 0 * ground)
        self._text(box.left(), box.top() - 5, "By height above the ground")
        for height in (each for each in _HEIGHT_TICKS if each <= high):
            self._text(0, box.bottom() - np.log(height / low) / np.log(high / low) * box.height() + 4, f"{height} m")

    def scales(self, box: QRectF) -> None:
        theme = self._theme
        for share, text in ((0, "A"), (0.42, theme.distance(float(self._shown.distance[-1]))), (0.97, "B")):
            self._text(box.left() + share * box.width(), box.bottom() + 14, text)
        legend = self._scale.legend(theme.speed_unit)
        cell = box.width() / len(self._scale.tones)
        self._text(0, box.bottom() + 54, theme.speed_unit)
        for force, tones in enumerate(self._scale.tones):
            for part, ink in enumerate(tones):
                left = box.left() + (force + part / len(tones)) * cell
                self._painter.fillRect(QRectF(left, box.bottom() + 27, cell / len(tones) + 0.5, 14), QColor(ink))
        for edge, tick in enumerate(legend.ticks, 1):
            self._text(box.left() + edge * cell - text_width(tick, 10) / 2, box.bottom() + 54, tick)

    def _at(self, values: Array, above: Array) -> Array:
        """From the section's levels to these heights above the ground, [row, point]."""
        levels = self._shown.levels
        pairs = zip(above.T, values.T, strict=True)
        return np.array([np.interp(heights, levels, column, right=np.nan) for heights, column in pairs]).T

    def _fill(self, box: QRectF, above: Array) -> None:
        theme = self._theme
        inks = np.array([QColor(name).rgba() for name in (*self._scale.inks, theme.paper)], np.uint32)
        speed = self._at(self._shown.speed, above)
        pixels = inks[np.where(np.isnan(speed), -1, np.digitize(speed, self._scale.edges))]
        hatch = np.indices(above.shape).sum(axis=0) % _HATCH == 0
        pixels[hatch & (self._at(self._shown.onward, above) < 0)] = QColor(theme.low).rgba()
        pixels[above < 0] = QColor(theme.coast).rgba()
        self._painter.drawImage(box, paint.image_of(pixels, QImage.Format.Format_ARGB32))

    def _mark(self, box: QRectF, above: Array, rise: Array) -> None:
        """`rise` is the ground's height in pixels, whose slope the arrows follow less and less with height."""
        along, across = (self._at(values, above) for values in (self._shown.along, self._shown.across))
        pitch, count = box.width() / len(rise), len(rise)
        slope, depth = np.gradient(rise) / pitch, self._shown.levels[-1]
        for at in range(count // _MARKS_ACROSS // 2, count, count // _MARKS_ACROSS):
            in_the_air = np.flatnonzero((above[:, at] > 0) & np.isfinite(along[:, at] * slope[at]))
            for row in in_the_air[-8:3:-_MARKS_APART]:
                place = complex(box.left() + (at + 0.5) * pitch, box.top() + row)
                if abs(across[row, at]) > _ACROSS * abs(along[row, at]):
                    self._ring(place, away=across[row, at] > 0)
                else:
                    length = _LONGEST_ARROW * np.sign(along[row, at]) * np.sqrt(abs(along[row, at]) / self._fastest)
                    rise = slope[at] * np.exp(-_LEVELLING * above[row, at] / depth)
                    half = length / 2 * np.exp(-1j * np.arctan(rise))
                    paint.arrow(self._painter, place - half, place + half, self._theme.ink, 1)

    def _ring(self, at: complex, away: bool) -> None:
        ink = self._theme.ink
        paint.dot(self._painter, at, 4.5, None, paint.pen(ink))
        if away:
            arms = np.array([3 + 3j, 3 - 3j])
            paint.segments(self._painter, at - arms, at + arms, paint.pen(ink))
        else:
            paint.dot(self._painter, at, 1.3, ink, paint.pen(ink))

    def _text(self, x: float, y: float, text: str) -> None:
        self._painter.setPen(QColor(self._theme.ink))
        self._painter.drawText(paint.point(complex(x, y)), text)
