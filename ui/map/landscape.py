"""The land as one view shows it: a picture with its relief, and a coast as detailed as the scale can bear."""

import numpy as np
import scipy
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.arrays import Array
from isotach.core.geo.contours import contour_lines
from isotach.core.geo.earth import METRES_PER_DEGREE
from isotach.core.geo.land import is_near_the_sea, land_rings
from isotach.core.geo.relief import HILL_SPACING, hill_height
from isotach.core.memo import Memo, lazy
from isotach.ui.map import paint
from isotach.ui.map.view import FINE, View
from isotach.ui.theme import Theme

_MASK = QImage.Format.Format_Alpha8
_DETAIL = 1.2  # pixels
_SHORE_PITCH = 2  # pixels: an inlet narrower than this is drawn, but not outlined
_SHORTEST_SHORE = 4  # points
_FULL_SHADOW = 330.0  # metres of fall from one point of the lattice to the next, where those are 10 km apart
_HIGH_GROUND = 2500.0  # m
_DEEPEST_SHADE = {False: (0.3, 0.4), True: (0.5, 0.13)}  # the opacity of shadow and of light, by whether it is dark


class Landscape:
    def __init__(self, view: View) -> None:
        self._view = view
        self._films: Memo[QImage] = Memo(1)

    def film(self, theme: Theme, ratio: float) -> QImage:
        """Clear over the sea."""

        def build() -> QImage:
            image = paint.clear_image(self._view.width, self._view.height, ratio)
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                colours = self._colours(theme)
                painter.drawImage(
                    QRectF(-FINE / 2, -FINE / 2, FINE * colours.width(), FINE * colours.height()), colours
                )
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
                painter.drawImage(0, 0, self._silhouette if ratio > 1 else paint.image_of(self._cover, _MASK))
            return image

        return self._films.get((theme.land, ratio), build)

    @lazy
    def coast(self) -> Array:
        """One line, broken by NaN. It is traced round the blurred land, so it cannot pile up in a ragged estuary."""
        blurred = self._shares
        for _ in range(2):
            padded = np.pad(blurred, ((1, 1), (0, 0)), mode="edge")
            blurred = (0.14 * (padded[:-2] + padded[2:]) + 0.72 * blurred).T
        lines = [line for _, line in contour_lines(blurred, [0.5]) if len(line) > _SHORTEST_SHORE]
        return (paint.joined(lines) + 0.5 + 0.5j) * _SHORE_PITCH

    @lazy
    def inland(self) -> Array:
        """On the fine lattice: the points that have land all round them."""
        return self._around(np.minimum) > 0.95

    @lazy
    def coastal(self) -> Array:
        """Those of `inland` that are near the sea, be it on view or not."""
        asked, near = self.inland[::2, ::2], ~self.inland
        near[::2, ::2][asked] = is_near_the_sea(*(part[::2, ::2][asked] for part in self._view.lattice(FINE)))
        return np.asarray(scipy.ndimage.maximum_filter(near, 3) & self.inland)  # fills in between those asked

    @lazy
    def _silhouette(self) -> QImage:
        """At twice the view's size, with hard edges: Qt takes ten times as long to smooth them."""
        view = self._view
        points, ring, _ = land_rings(*view.bounds, detail=_DETAIL * view.scale / METRES_PER_DEGREE)
        path = paint.path_through(view.to_screen(points[:, 1], points[:, 0]), np.diff(ring, prepend=-1) != 0)
        image = paint.clear_image(view.width, view.height, 2, _MASK)
        with QPainter(image) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
            painter.fillPath(path, QColor("black"))
        return image

    @lazy
    def _cover(self) -> Array:
        """How much of each pixel is land, from 0 to 255."""
        return _halved(paint.pixels_of(self._silhouette)[:, : self._silhouette.width()])

    @lazy
    def _shares(self) -> Array:
        """Of land, in squares of two pixels."""
        return _halved(np.pad(self._cover, [(0, side % 2) for side in self._cover.shape], mode="edge")) / np.float32(
            255
        )

    def _around(self, pick: np.ufunc) -> Array:
        """The least or the greatest share in the four squares that meet at each point of the fine lattice."""
        rows, columns = self._view.lattice(FINE)[0].shape
        shares = np.pad(self._shares, ((1, 4), (1, 4)), mode="edge")[: 2 * rows, : 2 * columns]
        pairs = pick(shares[::2], shares[1::2])
        return np.asarray(pick(pairs[:, ::2], pairs[:, 1::2]))

    def _colours(self, theme: Theme) -> QImage:
        """On the fine lattice, lit from the top left of the map."""
        view, (lat, lon) = self._view, self._view.lattice(FINE)
        heights, ashore = np.zeros(lat.shape, "f4"), (self._around(np.maximum) > 0) & np.isfinite(lat)
        heights[ashore] = hill_height(lat[ashore], lon[ashore])
        apart = FINE * view.scale
        nodes_apart = HILL_SPACING * METRES_PER_DEGREE / apart
        if nodes_apart > 1:  # or the facets between the nodes would show
            heights = scipy.ndimage.gaussian_filter(heights, min(0.35 * nodes_apart, 12))
        fading = np.clip(2 - nodes_apart / 12, 0, 1)  # close up, the heights are too coarse to say anything
        light = np.tanh(sum(np.gradient(heights)) / (_FULL_SHADOW * (apart / 1e4) ** 0.6))
        shadow, glare = _DEEPEST_SHADE[theme.dark]
        darker = fading * (shadow * np.maximum(-light, 0) + 0.05 * np.sqrt(np.minimum(heights / _HIGH_GROUND, 1)))
        lighter, land = fading * glare * np.maximum(light, 0), QColor(theme.land)
        pixels = np.full(lat.shape, 0xFF000000, np.uint32)
        for shift, part, warmth in ((16, land.red(), 0.95), (8, land.green(), 1), (0, land.blue(), 1.1)):
            pixels |= (part * (1 - warmth * darker) + (255 - part) * lighter).astype(np.uint32) << shift
        return paint.image_of(pixels, QImage.Format.Format_RGB32)


def _halved(pixels: Array) -> Array:
    """The mean of each square of four bytes."""
    pairs = np.add(pixels[::2], pixels[1::2], dtype=np.uint16)
    sums = pairs[:, ::2] + pairs[:, 1::2]
    return np.asarray(np.right_shift(sums, 2, out=np.empty(sums.shape, np.uint8), casting="unsafe"))


_landscapes: Memo[Landscape] = Memo(1)


def landscape(view: View) -> Landscape:
    return _landscapes.get(view, lambda: Landscape(view))
