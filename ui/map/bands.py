"""Values on the fine lattice as coloured bands: a picture for the screen, and shapes for paper."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.arrays import Array
from isotach.core.geo.contours import rings_between
from isotach.ui.map import paint
from isotach.ui.map.view import FINE

_GAIN = (2 * FINE) ** 2  # of `_enlarged`
_CODES = 2**16 // _GAIN
_GAP = 255  # the band of a pixel with no value


def fill_bands(painter: QPainter, values: Array, edges: Sequence[float] | Array, inks: Sequence[str]) -> None:
    """A band reaches under the opaque ones above it, or smoothing would leave a seam between them."""
    limits, colours = [-np.inf, *edges, np.inf], [QColor(ink) for ink in inks]
    for band, ink in enumerate(colours):
        top = next((above for above in range(band + 1, len(inks)) if colours[above].alpha() < 255), len(inks))
        if ink.alpha() and (rings := rings_between(values, limits[band], limits[top])):
            painter.fillPath(paint.path_of(ring * FINE for ring in rings), ink)


def blit_bands(painter: QPainter, values: Array, edges: Sequence[float] | Array, inks: Sequence[str]) -> None:
    """The values, not the colours, are enlarged: edges stay crisp."""
    known = ~np.isnan(values)
    rows, columns = (np.flatnonzero(known.any(axis)) for axis in (1, 0))
    box = slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    values, gaps, per_band = values[box], ~known[box], _CODES // len(inks)
    reach = [2 * edges[0] - edges[1], *edges, 2 * edges[-1] - edges[-2]]
    codes = np.zeros(values.shape, np.uint16)
    codes[~gaps] = np.interp(values[~gaps], reach, per_band * np.arange(len(reach))) + 0.5
    np.minimum(codes, per_band * len(inks) - 1, out=codes)
    enlarged = _enlarged(_spread(codes, gaps) if gaps.any() else codes)
    enlarged //= per_band * _GAIN
    pixels = enlarged.astype(np.uint8)
    table = [QColor(ink).rgba() for ink in inks]
    if gaps.any():
        pixels.reshape(len(gaps), FINE, -1)[:] |= (gaps * np.uint8(_GAP)).repeat(FINE, 1)[:, None]
        table += [0] * (_GAP + 1 - len(table))
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], pixels.strides[0], QImage.Format.Format_Indexed8)
    image.setColorTable(table)
    painter.drawImage(paint.point((complex(columns[0], rows[0]) - 0.5 - 0.5j) * FINE), image)


def _spread(codes: Array, gaps: Array) -> Array:
    """Carry the codes one point into the gaps, so that enlarging leaves no fringe along them."""
    gaps, ahead, behind = gaps.copy(), slice(1, None), slice(None, -1)
    for values, empty in ((codes, gaps), (codes.T, gaps.T)):
        for target, source in ((ahead, behind), (behind, ahead)):
            taken = empty[target] & ~empty[source]
            np.copyto(values[target], values[source], where=taken)
            empty[target] &= ~taken
    return codes


def _enlarged(codes: Array) -> Array:
    """Bilinear, in whole numbers. Qt's smooth scaling takes five times as long."""
    wide = np.ascontiguousarray(_stretched(np.ascontiguousarray(codes.T)).T)
    return _stretched(wide)


def _stretched(codes: Array) -> Array:
    """FINE rows for each one, with values 2 FINE times as great."""
    padded, scaled = np.concatenate([codes[:1], codes, codes[-1:]]), codes * (2 * FINE)
    before, after = padded[:-2] - codes, padded[2:] - codes  # these wrap round, and the sum wraps back
    result = np.empty((len(codes), FINE, codes.shape[1]), codes.dtype)
    for row, offset in enumerate(range(1 - FINE, FINE, 2)):
        np.add(scaled, (before if offset < 0 else after) * abs(offset), out=result[:, row])
    return result.reshape(-1, codes.shape[1])
