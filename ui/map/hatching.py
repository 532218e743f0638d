"""Parallel lines over part of a lattice, as a few long strokes and not as many short ones."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from isotach.core.arrays import Array
from isotach.ui.map import paint
from isotach.ui.map.legend import Key
from isotach.ui.theme import CLEAR


def hatch(painter: QPainter, where: Array, pitch: float, every: int, style: QPen, slant: int = 1) -> None:
    """Along one in `every` of the lattice's lines. They rise to the right for `slant` 1, fall for -1, or lie for 0."""
    rows, columns = np.divmod(np.flatnonzero(where), where.shape[1])
    lines = rows + slant * columns
    kept = lines % every == 0
    if not kept.any():
        return
    stride = where.shape[1] + 1  # so that no run goes on into the next line
    order = np.sort(lines[kept] * stride + columns[kept])
    breaks = np.flatnonzero(np.diff(order) > 1)
    ends = []
    for picks, reach in ((np.append(0, breaks + 1), -0.5), (np.append(breaks, -1), 0.5)):
        line, column = np.divmod(order[picks], stride)
        ends.append(pitch * (column + reach + 1j * (line - slant * (column + reach))))
    style.setCapStyle(Qt.PenCapStyle.FlatCap)
    paint.segments(painter, ends[0], ends[1], style)


def hatch_key(title: str, style: QPen, apart: int, slant: int = 1, ground: str = CLEAR) -> Key:
    """For lines that are so many pixels apart, measured up the map."""

    def sample(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, QColor(ground))
        painter.translate(box.topLeft() + paint.point(0.5 + 0.5j))
        hatch(painter, np.ones((int(box.height()), int(box.width())), bool), 1, apart, style, slant)

    return Key(title, sample)
