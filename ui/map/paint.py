"""Fast drawing of numpy arrays on Qt's raster engine. Points are complex, in pixels."""

import struct
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
import shiboken6
from PySide6.QtCore import QByteArray, QDataStream, QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from isotach.core.arrays import Array

Ink = QColor | str
_ROUND_JOINED = QPen()
_ROUND_JOINED.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
_BREAK = np.array([np.nan], complex)
_FAR = 1e5  # Qt's rasteriser overflows well beyond the screen


def point(at: complex) -> QPointF:
    return QPointF(at.real, at.imag)


def argb(ink: Ink) -> int:
    return _argb_of_name(ink) if isinstance(ink, str) else ink.rgba()


@lru_cache(256)
def _argb_of_name(name: str) -> int:
    return QColor(name).rgba()


def pen(ink: Ink, width: float = 1.0, dashes: Sequence[float] = ()) -> QPen:
    result = QPen(_ROUND_JOINED)
    result.setColor(QColor(ink))
    result.setWidthF(width)
    if dashes:
        result.setCapStyle(Qt.PenCapStyle.FlatCap)
        result.setDashPattern([length / width for length in dashes])
    return result


def segments(painter: QPainter, starts: Array, ends: Array, style: QPen) -> None:
    """In one call: a path stroked with a pen wider than a pixel takes twenty times as long."""
    if not np.size(starts):
        return
    pairs = np.empty((np.size(starts), 2), complex)
    pairs[:, 0], pairs[:, 1] = np.ravel(starts), np.ravel(ends)
    near = np.abs(pairs.view(float)) < _FAR
    pairs = pairs.compress(near.view(np.uint32)[:, 0] == 0x01010101, axis=0)  # all four coordinates
    if len(pairs):
        painter.setPen(style)
        painter.drawLines(shiboken6.wrapInstance(pairs.ctypes.data, QLineF), len(pairs))  # type: ignore[call-overload]


def joined(each: Iterable[Array]) -> Array:
    """As one line, broken by NaN."""
    return np.concatenate([_BREAK, *(part for line in each for part in (line, _BREAK))])


def lines(painter: QPainter, each: Iterable[Array], style: QPen) -> None:
    """Solid polylines; NaN breaks them."""
    points = joined(each)
    segments(painter, points[:-1], points[1:], style)


def polygon(points: Array) -> QPolygonF:
    points = points[np.isfinite(points)]
    result = QPolygonF()
    result.resize(len(points))
    if len(points):
        memory = np.frombuffer(shiboken6.VoidPtr(result.data(), 16 * len(points), True), float)  # type: ignore[call-overload, call-arg, arg-type]
        np.minimum(np.maximum(np.asarray(points, complex).view(float), -_FAR), _FAR, out=memory)
    return result


def polyline(painter: QPainter, points: Array, style: QPen) -> None:
    """For a short line whose dashes or joins must run on."""
    painter.setPen(style)
    painter.drawPolyline(polygon(points))


def shape(painter: QPainter, points: Array, fill: Ink | None, outline: QPen | None = None) -> None:
    painter.setPen(outline or Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else QColor(fill))
    painter.drawPolygon(polygon(points))


def path_of(rings: Iterable[Array]) -> QPainterPath:
    points = joined(rings)
    return path_through(points, np.roll(np.isnan(points), 1))


def path_through(points: Array, starts: Array) -> QPainterPath:
    """`starts` is true where a ring begins. Qt reads a whole path from a stream sooner than Python adds its rings."""
    known = np.isfinite(points)
    rings = np.cumsum(starts)[known]
    elements = np.empty(len(rings), [("is_line", ">i4"), ("point", ">c16")])
    elements["is_line"] = np.diff(rings, prepend=-1) == 0
    elements["point"] = np.clip(points[known].astype(complex).view(float), -_FAR, _FAR).view(complex)
    last_start = len(rings) - 1 - int(elements["is_line"][::-1].argmin()) if len(rings) else 0
    path, odd_even = QPainterPath(), 0
    if len(rings):
        data = QByteArray(struct.pack(">i", len(rings)) + elements.tobytes() + struct.pack(">ii", last_start, odd_even))
        QDataStream(data) >> path
    return path


def dot(painter: QPainter, at: complex, radius: float, fill: Ink | None, outline: QPen | None = None) -> None:
    if abs(at) < _FAR:
        painter.setPen(outline or Qt.PenStyle.NoPen)
        painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else QColor(fill))
        painter.drawEllipse(point(at), radius, radius)


def arrow(painter: QPainter, tail: complex, tip: complex, ink: Ink, width: float = 2.0) -> None:
    if abs(tip - tail) > 0.5:
        head = (tail - tip) / abs(tip - tail) * min(3 * width + 4, abs(tip - tail))
        polyline(painter, np.array([tail, tip + 0.8 * head]), pen(ink, width))
        shape(painter, tip + head * np.array([0, 1 + 0.42j, 1 - 0.42j]), ink)


def clear_image(
    width: int, height: int, ratio: float, kind: QImage.Format = QImage.Format.Format_ARGB32_Premultiplied
) -> QImage:
    image = QImage(max(round(width * ratio), 1), max(round(height * ratio), 1), kind)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    return image


def image_of(values: Array, kind: QImage.Format) -> QImage:
    values = np.ascontiguousarray(values)
    return QImage(values.data, values.shape[1], values.shape[0], values.strides[0], kind).copy()


def pixels_of(image: QImage) -> Array:
    """The image's own memory, as rows of bytes."""
    return np.frombuffer(image.bits(), np.uint8).reshape(image.height(), image.bytesPerLine())
