"""The meteogram's pens and symbols, which its curves and its key share."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from isotach.core.arrays import Array, true_runs
from isotach.ui.map import paint
from isotach.ui.map.lettering import font, text_width, write
from isotach.ui.meteogram.readout import Key
from isotach.ui.theme import Theme, colour

SIZE = 11
_SYMBOLS = (
    np.exp(2j * np.pi * np.arange(10) / 10),
    1.3 * np.array([1, 1j, -1, -1j]),
    np.array([-1.3j, 1.2 + 0.9j, -1.2 + 0.9j]),
)


@dataclass(frozen=True)
class Pens:
    painter: QPainter
    theme: Theme

    @property
    def quiet(self) -> QColor:
        """For words that matter less, and must still be read."""
        return colour(self.theme.ink, 0.72)

    @property
    def likely(self) -> QColor:
        return colour(self.theme.ink, 0.24)

    @property
    def water(self) -> QColor:
        return colour(self.theme.high, 0.2)

    def pen(self, key: Key) -> QPen:
        theme = self.theme
        return {
            "wind": paint.pen(theme.ink, 2),
            "gust": paint.pen(theme.low, 1.3),
            "estimated": paint.pen(theme.low, 1.2, (2, 2.5)),
            "beside": paint.pen(theme.ink, 1.2, (5, 3)),
            "members": paint.pen(colour(theme.accent, 0.6), 0.9),
            "total": paint.pen(theme.high, 1.8),
            "wind_sea": paint.pen(theme.high, 1.2, (1.5, 2.5)),
            "swell": paint.pen(theme.high, 1.2, (6, 3)),
            "pressure": paint.pen(theme.isobar, 1.6),
        }[key]

    def text(
        self, at: complex, text: str, ink: paint.Ink | None = None, size: int = SIZE, bold: bool = False,
        anchor: float = 0, room: float | None = None, halo: bool = False,
    ) -> None:  # fmt: skip
        """Centred on `at` in height. `anchor` is 0 to start there and 1 to end there."""
        if room is not None and text_width(text, size, bold) > room:
            text = QFontMetricsF(font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, room)
        start = paint.point(at) + QPointF(-anchor * text_width(text, size, bold), 0.36 * size)
        edge = QColor(self.theme.paper).rgba() if halo else None
        write(self.painter, start, text, QColor(ink or self.theme.ink).rgba(), edge, size, bold)

    def rule(
        self, start: complex, end: complex, ink: paint.Ink, width: float = 1.0, dashes: tuple[int, ...] = ()
    ) -> None:
        """Level or upright, and on whole pixels so that it is sharp."""
        ends = np.array([start, end])
        sharp = np.floor(ends.real) + 1j * np.floor(ends.imag) + 0.5 + 0.5j
        paint.polyline(self.painter, sharp, paint.pen(ink, width, dashes))

    def curve(self, points: Array, joined: Array, style: QPen) -> None:
        """A value with a gap on either side is a dot."""
        for run in runs(np.isfinite(points), joined):
            if run.stop - run.start == 1:
                paint.dot(self.painter, points[run.start], 1 + style.widthF(), style.color())
            elif style.style() == Qt.PenStyle.SolidLine and style.color().alpha() == 255:
                paint.lines(self.painter, [points[run]], style)
            else:
                paint.polyline(self.painter, points[run], style)

    def between(self, lower: Array, upper: Array, joined: Array, ink: paint.Ink) -> None:
        for run in runs(np.isfinite(lower + upper), joined):
            alone = paint.pen(ink, 6) if run.stop - run.start == 1 else None
            paint.shape(self.painter, np.r_[lower[run], upper[run][::-1]], ink, alone)

    def station(self, number: int, points: Array, radius: float = 2.6, hollow: bool = False) -> None:
        """Each has a shape of its own as well as a colour. Hollow ones are gusts."""
        ink = (self.theme.station, self.theme.path, self.theme.doubtful)[number]
        fill, edge = (None, paint.pen(ink, 0.7)) if hollow else (ink, None)
        for at in points[np.isfinite(points)].tolist():
            paint.shape(self.painter, at + radius * _SYMBOLS[number], fill, edge)

    def key(self, key: Key, at: complex) -> None:
        """A sample of that curve, from `at` rightward."""
        if key == "likely":
            paint.shape(self.painter, at + np.array([-4j, 16 - 4j, 16 + 4j, 4j]), self.likely)
        else:
            paint.polyline(self.painter, at + np.array([0, 16]), self.pen(key))


def runs(known: Array, joined: Array) -> list[slice]:
    """The stretches that have no gap in them."""
    woven = np.empty(2 * len(known) - 1, bool)
    woven[::2], woven[1::2] = known, joined & known[:-1] & known[1:]
    return [slice(start // 2, end // 2 + 1) for start, end in true_runs(woven).tolist()]
