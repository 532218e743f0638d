"""Plain text on the map."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter

_HALO = [QPointF(x, y) for x in (-1, 1) for y in (-1, 1)]
_MARGIN = 3


@lru_cache(64)
def font(size: int, bold: bool = False) -> QFont:
    """Shared, and so not to be changed."""
    result = QFont()
    result.setPixelSize(size)
    result.setBold(bold)
    return result


@lru_cache(4096)
def text_width(text: str, size: int, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


def write(painter: QPainter, start: QPointF, text: str, ink: int, halo: int | None, size: int, bold: bool) -> None:
    """From `start` on the base line. Colours are ARGB."""
    painter.setFont(font(size, bold))
    if halo is not None:
        painter.setPen(QColor.fromRgba(halo))
        for shift in _HALO:
            painter.drawText(start + shift, text)
    painter.setPen(QColor.fromRgba(ink))
    painter.drawText(start, text)


def stamp(painter: QPainter, start: QPointF, text: str, ink: int, halo: int | None, size: int, bold: bool) -> None:
    """As `write`, from a kept picture: several times as fast, and for the screen only."""
    ratio = painter.device().devicePixelRatioF()
    left, top = start.x() - _MARGIN, start.y() - size - _MARGIN
    corner = QPointF(round(left * ratio) / ratio, round(top * ratio) / ratio)
    painter.drawImage(corner, _picture(text, ink, halo, size, bold, ratio))


@lru_cache(2048)
def _picture(text: str, ink: int, halo: int | None, size: int, bold: bool, ratio: float) -> QImage:
    width, height = (math.ceil((side + 2 * _MARGIN) * ratio) for side in (text_width(text, size, bold), 1.4 * size))
    image = QImage(min(width, 8000), height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        write(painter, QPointF(_MARGIN, size + _MARGIN), text, ink, halo, size, bold)
    return image
