"""What a layer draws with: the painter, the view, the scene, and the places that labels have taken."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import cast

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.contours import contour_lines
from isotach.core.memo import lazy
from isotach.ui.map import paint
from isotach.ui.map.bands import blit_bands, fill_bands
from isotach.ui.map.lettering import stamp, text_width, write_centred
from isotach.ui.map.view import FINE, View
from isotach.ui.map.winds import speed_on
from isotach.ui.theme import Theme

_LONGEST_TURNED_STAMP = 12  # letters: a longer one makes a large picture, and seldom comes again


@dataclass
class Drawing:
    painter: QPainter
    view: View
    scene: Scene
    theme: Theme
    interactive: bool = True  # False on paper, where handles have no use
    taken: list[QRectF] = field(default_factory=list)
    postponed: list[Callable[[], None]] = field(default_factory=list)  # drawn over the rest of the stage
    _known_edges: list[tuple[float, ...]] = field(default_factory=list, init=False)

    @lazy
    def speed(self) -> Array:
        """The wind speed on the fine lattice."""
        assert self.scene.wind is not None
        return speed_on(self.view, self.scene.wind)

    @property
    def gives_way_to_ink(self) -> bool:
        """Our own isobars and centres would hide the picture's, which the forecaster is asked to read."""
        return self.interactive and self.scene.asks_of_the_ink

    def claim(self, at: complex, width: float, height: float, margin: float = 2) -> bool:
        """Reserve a box about `at` if it is on the map and clear of all others."""
        left, top = at.real - width / 2, at.imag - height / 2
        right, bottom = left + width, top + height
        if not (left >= 0 and top >= 0 and right <= self.view.width and bottom <= self.view.height):
            return False
        near = left - margin, top - margin, right + margin, bottom + margin
        for other in self._edges():
            if other[0] < near[2] and other[2] > near[0] and other[1] < near[3] and other[3] > near[1]:
                return False
        self.taken.append(QRectF(left, top, width, height))
        return True

    def _edges(self) -> list[tuple[float, ...]]:
        """Left, top, right and bottom of all that is taken, which only grows. Asking Qt each time is slow."""
        self._known_edges += [cast(tuple[float, ...], box.getCoords()) for box in self.taken[len(self._known_edges) :]]
        return self._known_edges

    def clear_of_labels(self, points: Array, margin: float) -> Array:
        edges = np.fromiter(chain.from_iterable(self._edges()), "f4").reshape(-1, 4).T
        left, top, right, bottom = (edges + np.array([[-margin], [-margin], [margin], [margin]], "f4"))[..., None]
        x, y = (part.astype("f4").ravel() for part in (points.real, points.imag))
        near = (x >= left) & (x <= right) & (y >= top) & (y <= bottom)
        return np.asarray(~near.any(axis=0)).reshape(points.shape)

    def text(
        self, at: complex, text: str, ink: paint.Ink, size: int = 11, bold: bool = False,
        anchor: float = 0.5, angle: float = 0, halo: bool = True,
    ) -> None:  # fmt: skip
        """Plain text centred on `at` in height. `anchor` is 0 to start there and 1 to end there."""
        if not (-400 < at.real < self.view.width + 400 and -400 < at.imag < self.view.height + 400):
            return
        middle = at + (0.5 - anchor) * text_width(text, size, bold)
        style = paint.argb(ink), paint.argb(self.theme.paper) if halo else None, size, bold
        is_kept = self.interactive and not (angle and len(text) > _LONGEST_TURNED_STAMP)
        (stamp if is_kept else write_centred)(self.painter, middle, angle, text, *style)

    def pen(self, ink: paint.Ink, on_screen: float, on_paper: float) -> QPen:
        """For a curve. Round ends hide the joints of its segments, which only paper has the time for."""
        style = paint.pen(ink, on_screen if self.interactive else on_paper)
        if not self.interactive:
            style.setCapStyle(Qt.PenCapStyle.RoundCap)
        return style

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

    def contours(self, values: Array, levels: Array | list[float], pitch: int = FINE) -> list[tuple[float, Array]]:
        """Of values on a lattice, in pixels."""
        return contour_lines(values, levels, pitch)

    def bands(
        self, values: Array, edges: Sequence[float] | Array, inks: Sequence[str], overshoot: bool = False
    ) -> None:
        """Fill between `edges` of values on the fine lattice, with one more ink than edges.

        With `overshoot` the colours run one point on into the gaps, for a caller that will trim them.
        """
        if not np.isnan(values).all():
            (blit_bands if self.interactive else fill_bands)(self.painter, values, edges, inks, overshoot)
