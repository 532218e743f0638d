"""Plain text on the map."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen

_HALO_WIDTH = 2.6
_MARGIN = 3
_TURNS_BY = 9  # degrees: a stamp's angle is rounded, so that it is used again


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


def wrapped(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    """In lines of at most that many pixels. A word that is wider still is cut."""
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(longer := f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] = longer
        else:
            fits = text_width(word, size, bold) <= width
            cut = word if fits else QFontMetricsF(font(size, bold)).elidedText(word, Qt.TextElideMode.ElideRight, width)
            lines[len(lines) - (not lines[-1]) :] = [cut]
    return lines


def write(painter: QPainter, start: QPointF, text: str, ink: int, halo: int | None, size: int, bold: bool) -> None:
    """From `start` on the base line. Colours are ARGB."""
    if halo is not None:
        letters = QPainterPath()
        letters.addText(start, font(size, bold), text)
        painter.strokePath(letters, QPen(QColor.fromRgba(halo), _HALO_WIDTH, j=Qt.PenJoinStyle.RoundJoin))
    painter.setFont(font(size, bold))
    painter.setPen(QColor.fromRgba(ink))
    painter.drawText(start, text)


def write_centred(
    painter: QPainter, middle: complex, angle: float, text: str, ink: int, halo: int | None, size: int, bold: bool
) -> None:
    before = painter.transform()
    painter.translate(middle.real, middle.imag)
    painter.rotate(angle)
    write(painter, QPointF(-text_width(text, size, bold) / 2, 0.36 * size), text, ink, halo, size, bold)
    painter.setTransform(before)


def stamp(
    painter: QPainter, middle: complex, angle: float, text: str, ink: int, halo: int | None, size: int, bold: bool
) -> None:
    """As `write_centred`, from a kept picture: several times as fast, and for the screen only."""
    ratio = painter.device().devicePixelRatioF()
    picture, half = _picture(round(angle / _TURNS_BY) * _TURNS_BY, text, ink, halo, size, bold, ratio)
    corner = (middle - half) * ratio
    painter.drawImage(QPointF(round(corner.real) / ratio, round(corner.imag) / ratio), picture)


@lru_cache(4096)
def _picture(
    angle: int, text: str, ink: int, halo: int | None, size: int, bold: bool, ratio: float
) -> tuple[QImage, complex]:
    """With the place of the text's middle in it."""
    along, across = min(text_width(text, size, bold), 4000) / 2 + _MARGIN, 0.64 * size + _MARGIN
    cosine, sine = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
    half = complex(along * cosine + across * sine, along * sine + across * cosine)
    width, height = (math.ceil(2 * side * ratio) for side in (half.real, half.imag))
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        write_centred(painter, half, angle, text, ink, halo, size, bold)
    return image, half
