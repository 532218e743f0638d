"""Values on the fine lattice as coloured bands: a picture for the screen, and shapes for paper."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.arrays import Array
from isotach.core.geo.contours import rings_between
from isotach.ui.map import paint
from isotach.ui.map.view import FINE

_CODE_BITS = 16 - 2 * FINE.bit_length()  # enlarging multiplies by 2 FINE each way, within 16 bits
_GAP = 255  # the band of a pixel with no value


def fill_bands(
    painter: QPainter, values: Array, edges: Sequence[float] | Array, inks: Sequence[str], overshoot: bool
) -> None:
    """A band reaches under the opaque ones above it, or smoothing would leave a seam between them."""
    if overshoot:
        _spread(values := values.copy(), np.isnan(values))
    limits, colours = [-np.inf, *edges, np.inf], [QColor(ink) for ink in inks]
    for band, ink in enumerate(colours):
        top = next((above for above in range(band + 1, len(inks)) if colours[above].alpha() < 255), len(inks))
        if ink.alpha() and (rings := rings_between(values, limits[band], limits[top])):
            painter.fillPath(paint.path_of(ring * FINE for ring in rings), ink)


def blit_bands(
    painter: QPainter, values: Array, edges: Sequence[float] | Array, inks: Sequence[str], overshoot: bool
) -> None:
    """The values, not the colours, are enlarged: edges stay crisp."""
    known = ~np.isnan(values)
    rows, columns = (np.flatnonzero(known.any(axis)) for axis in (1, 0))
    top, left = max(rows[0] - 1, 0), max(columns[0] - 1, 0)
    box = slice(top, rows[-1] + 2), slice(left, columns[-1] + 2)
    values, gaps = values[box], ~known[box]
    bits = _CODE_BITS - (len(inks) - 1).bit_length()  # that are left for the place within a band
    reach = [2 * edges[0] - edges[1], *edges, 2 * edges[-1] - edges[-2]]
    codes = np.zeros(values.shape, np.uint16)
    codes[~gaps] = np.interp(values[~gaps], reach, np.arange(len(reach)) << bits) + 0.5
    np.minimum(codes, (len(inks) << bits) - 1, out=codes)
    if gaps.any():  # or enlarging would leave a fringe along them
        rest = _spread(codes, gaps)
        gaps = rest if overshoot else gaps
    pixels = _enlarged(codes, 16 - _CODE_BITS + bits)
    table = [QColor(ink).rgba() for ink in inks]
    if gaps.any():
        pixels.reshape(len(gaps), FINE, -1)[:] |= (gaps * np.uint8(_GAP)).repeat(FINE, 1)[:, None]
        table += [0] * (_GAP + 1 - len(table))
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], pixels.strides[0], QImage.Format.Format_Indexed8)
    image.setColorTable(table)
    colours = image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)  # Qt draws indices five times as slowly
    painter.drawImage(paint.point((complex(left, top) - 0.5 - 0.5j) * FINE), colours)


def _spread(codes: Array, gaps: Array) -> Array:
    """Carry the codes one point into the gaps, in place. Returns the gaps that are left."""
    gaps, ahead, behind = gaps.copy(), slice(1, None), slice(None, -1)
    for values, empty in ((codes, gaps), (codes.T, gaps.T)):
        for target, source in ((ahead, behind), (behind, ahead)):
            taken = empty[target] & ~empty[source]
            np.copyto(values[target], values[source], where=taken)
            empty[target] &= ~taken
    return gaps


def _enlarged(codes: Array, dropped_bits: int) -> Array:
    """Bilinear, in whole numbers, and as bytes. Qt's smooth scaling takes ten times as long."""
    rows, columns = codes.shape
    wide = np.empty((rows, columns, FINE), np.uint16)
    for phase, values in enumerate(_phases(codes.T)):
        wide[..., phase] = values.T
    pixels = np.empty((rows, FINE, columns * FINE), np.uint8)
    for phase, values in enumerate(_phases(wide.reshape(rows, -1))):
        np.right_shift(values, dropped_bits, out=pixels[:, phase], casting="unsafe")
    return pixels.reshape(rows * FINE, -1)


def _phases(codes: Array) -> Iterator[Array]:
    """The FINE rows that take the place of each one, with values 2 FINE times as great, all in the same memory."""
    steps = np.zeros_like(codes, shape=(len(codes) + 1, codes.shape[1]))
    np.subtract(codes[1:], codes[:-1], out=steps[1:-1])  # these wrap round, and the sums wrap back
    values = codes * (2 * FINE)
    values -= steps[:-1] * (FINE + 1)
    for phase in range(FINE):
        values += steps[:-1] if phase <= FINE // 2 else steps[1:]
        values += steps[:-1] if phase < FINE // 2 else steps[1:]
        yield values
