"""Particles that drift with the wind on the screen, leaving short trails. On a chart they keep to the sea."""

import numpy as np
from PySide6.QtGui import QImage, QPainter

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.land import is_land
from isotach.core.geo.sampling import Positions
from isotach.ui.canvas.renderer import blank_image
from isotach.ui.layers.base import at_sea_level
from isotach.ui.map import paint
from isotach.ui.map.view import COARSE, View
from isotach.ui.map.winds import vectors_on

_PIXELS_EACH = 900  # 1,800 particles at 1600 x 1000
_PACE = 70.0  # pixels a second for a strong wind
_LIFE = (1.0, 3.0)
_FADE_PER_SECOND = 420
_TRAIL = "#96ffffff"  # light, so that none passes for the chart's ink
_TRAIL_ON_PALE_GROUND = "#82124c9c"


class Particles:
    """The trails are kept at one pixel per point, whatever the screen's scaling: compositing is the main cost."""

    def __init__(self) -> None:
        self.image = QImage()
        self.points = np.empty(0, complex)
        self.view: View | None = None
        self._wind: object = None
        self._is_on_terrain = False
        self._velocity = np.empty((0, 0), np.complex64)
        self._births = np.empty(0, complex)
        self._life = np.empty(0)
        self._random = np.random.default_rng(0)

    def follow(self, scene: Scene, view: View) -> None:
        wind = scene.wind
        if wind is None or (wind is self._wind and view == self.view):
            return
        with np.errstate(invalid="ignore"):
            vectors = vectors_on(view, wind)
        known = np.isfinite(vectors)
        strong = (
            max(float(np.percentile(np.abs(vectors[known]), 90)), 1.0) if scene.on_terrain and known.any() else 16.0
        )
        self._velocity = np.ascontiguousarray(vectors * (_PACE / strong), np.complex64)
        self._is_on_terrain = scene.on_terrain
        if at_sea_level(scene):
            self._velocity[is_land(*view.lattice(COARSE))] = np.nan
        rows, columns = np.nonzero(np.isfinite(self._velocity))
        self._births = COARSE * (columns + 1j * rows)
        count = len(rows) * COARSE**2 // _PIXELS_EACH
        if view != self.view or abs(count - len(self.points)) > 0.2 * count:
            self.image = blank_image(view, 1)
            self.points, self._life = self._born(count), self._random.uniform(0, _LIFE[1], count)
        self.view, self._wind = view, wind

    def _born(self, count: int) -> Array:
        if len(self._births) == 0:
            return np.full(count, np.nan, complex)
        jitter = self._random.uniform(-COARSE / 2, COARSE / 2, 2 * count).view(complex)
        return np.asarray(self._random.choice(self._births, count) + jitter)

    def advance(self, seconds: float, dark: bool) -> None:
        if self.view is None:
            return
        shape = self._velocity.shape
        inside = self.view.holds(self.points)
        at = Positions(
            np.where(inside, self.points.imag / COARSE, np.nan), self.points.real / COARSE, (shape[0], shape[1]), False
        )
        with np.errstate(invalid="ignore"):
            moved = self.points + seconds * at.linear(self._velocity)
        # Subtracting leaves nothing behind, where multiplying would leave ghosts. It keeps premultiplied colours valid.
        pixels, fade = paint.pixels_of(self.image), np.uint8(min(max(round(_FADE_PER_SECOND * seconds), 1), 255))
        np.maximum(pixels, fade, out=pixels)
        pixels -= fade
        with QPainter(self.image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)  # slow air must not pile up ink
            paint.segments(
                painter,
                self.points,
                moved,
                paint.pen(_TRAIL_ON_PALE_GROUND if self._is_on_terrain and not dark else _TRAIL),
            )
        self._life -= seconds
        spent = np.isnan(moved) | (self._life < 0)
        moved[spent], self._life[spent] = self._born(int(spent.sum())), self._random.uniform(*_LIFE, int(spent.sum()))
        self.points = moved
