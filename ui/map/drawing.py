"""What a layer draws with: the painter, the view, the scene, and the places that labels have taken."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter

from isotach.core.arrays import Array
from isotach.core.geo.contours import contour_lines
from isotach.ui.map import paint
from isotach.ui.map.scene import Scene
from isotach.ui.map.view import FINE, View
from isotach.ui.theme import Theme

_HALO = [QPointF(x, y) for x in (-1, 1) for y in (-1, 1)]


def font(size: int, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(size)
    result.setBold(bold)
    return result


@lru_cache(4096)
def text_width(text: str, size: int, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


@dataclass(frozen=True)
class Legend:
    """A row of colours. `ticks` label the edges between them, `marks` the colours themselves."""

    title: str
    inks: Sequence[str]
    ticks: Sequence[str]
    marks: Sequence[str] = ()
    strong_edge: int | None = None


@dataclass
class Drawing:
    painter: QPainter
    view: View
    scene: Scene
    theme: Theme
    interactive: bool = True  # False on paper, where handles have no use
    taken: list[QRectF] = field(default_factory=list)
    legend: Legend | None = None

    def claim(self, at: complex, width: float, height: float, margin: float = 2) -> bool:
        """Reserve a box about `at` if it is on the map and clear of all others."""
        box = QRectF(at.real - width / 2, at.imag - height / 2, width, height)
        roomy = box.adjusted(-margin, -margin, margin, margin)
        if not QRectF(0, 0, self.view.width, self.view.height).contains(box) or any(map(roomy.intersects, self.taken)):
            return False
        self.taken.append(box)
        return True

    def clear_of_labels(self, points: Array, margin: float) -> Array:
        clear = np.ones(points.shape, bool)
        for box in self.taken:
            apart = points - complex(box.center().x(), box.center().y())
            clear &= (np.abs(apart.real) > box.width() / 2 + margin) | (np.abs(apart.imag) > box.height() / 2 + margin)
        return clear

    def text(
        self, at: complex, text: str, ink: paint.Ink, size: int = 11, bold: bool = False,
        anchor: float = 0.5, angle: float = 0, halo: bool = True,
    ) -> None:  # fmt: skip
        """Plain text centred on `at` in height. `anchor` is 0 to start there and 1 to end there."""
        if not (-400 < at.real < self.view.width + 400 and -400 < at.imag < self.view.height + 400):
            return
        painter = self.painter
        painter.save()
        painter.translate(paint.point(at))
        painter.rotate(angle)
        painter.setFont(font(size, bold))
        start = QPointF(-anchor * text_width(text, size, bold), 0.36 * size)
        if halo:
            painter.setPen(QColor(self.theme.paper))
            for shift in _HALO:
                painter.drawText(start + shift, text)
        painter.setPen(QColor(ink))
        painter.drawText(start, text)
        painter.restore()

    def card(self, box: QRectF, fill: paint.Ink | None = None) -> None:
        paper = QColor(fill or self.theme.paper)
        paper.setAlpha(232)
        self.painter.setPen(paint.pen(self.theme.graticule))
        self.painter.setBrush(paper)
        self.painter.drawRoundedRect(box, 4, 4)

    def tag(self, at: complex, text: str, ink: paint.Ink, anchor: float = 0, bold: bool = True) -> None:
        """Text on a small card, kept on the map."""
        width = text_width(text, 12, bold) + 12
        left = float(np.clip(at.real - anchor * width, 2, max(self.view.width - width - 2, 2)))
        middle = float(np.clip(at.imag, 12, max(self.view.height - 12, 12)))
        self.card(QRectF(left, middle - 10, width, 20))
        self.text(complex(left + 6, middle), text, ink, 12, bold, anchor=0, halo=False)

    def handle(self, at: complex, filled: bool = False, ink: paint.Ink | None = None) -> None:
        if self.interactive:
            ink = ink or self.theme.accent
            paint.dot(self.painter, at, 5, ink if filled else self.theme.paper, paint.pen(ink, 1.8))

    def contours(self, values: Array, levels: Array | list[float]) -> list[tuple[float, Array]]:
        """Of values on the fine lattice, in pixels."""
        return [(level, np.append(line[:-1:2], line[-1]) * FINE) for level, line in contour_lines(values, levels)]

    def lattice_image(self, image: QImage, shape: tuple[int, ...]) -> None:
        self.painter.drawImage(QRectF(-FINE / 2, -FINE / 2, shape[1] * FINE, shape[0] * FINE), image)

    def bands(self, values: Array, edges: Sequence[float] | Array, inks: Sequence[str], opacity: float = 1.0) -> None:
        """Fill between `edges`, with one more ink than edges.

        The values, not the colours, are enlarged: edges stay crisp.
        """
        gaps = np.isnan(values)
        if gaps.all():
            return
        per_band = 254 // len(inks)
        reach = [2 * edges[0] - edges[1], *edges, 2 * edges[-1] - edges[-2]]
        codes = np.interp(_spread(values, gaps), reach, per_band * np.arange(len(reach)))
        small = paint.image_of(np.nan_to_num(codes).astype(np.uint8), QImage.Format.Format_Grayscale8)
        size = small.size() * FINE
        grey = small.scaled(size, mode=Qt.TransformationMode.SmoothTransformation).convertToFormat(small.format())
        pixels = paint.pixels_of(grey)[:, : size.width()]
        if gaps.any():
            pixels[gaps.repeat(FINE, 0).repeat(FINE, 1)] = 255
        image = paint.image_of(pixels, QImage.Format.Format_Indexed8)
        image.setColorTable([QColor(inks[min(code // per_band, len(inks) - 1)]).rgba() for code in range(255)] + [0])
        self.painter.setOpacity(opacity)
        self.lattice_image(image, values.shape)
        self.painter.setOpacity(1)


def _spread(values: Array, gaps: Array) -> Array:
    """Carry the values one point into the gaps, so that enlarging leaves no fringe along them."""
    for shift, axis in ((1, 0), (-1, 0), (1, 1), (-1, 1)) if gaps.any() else ():
        values = np.where(np.isnan(values), np.roll(values, shift, axis), values)
    return values
