"""Dots wherever a wind that matters is outside its method's range. The status bar says why."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.data.flags import Flag
from isotach.core.memo import Memo
from isotach.core.units import beaufort_threshold
from isotach.ui.layers.base import Layer, with_wind
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Key
from isotach.ui.map.view import COARSE, View
from isotach.ui.map.winds import flags_on, speed_on
from isotach.ui.theme import Theme

IN_THE_CAPTION = Flag.MACHINE_READ | Flag.INTERPOLATED
_MARKED_OTHERWISE = Flag.OVER_LAND | Flag.FAR_FROM_DATA | Flag.NO_DATA | Flag.EQUATORIAL | IN_THE_CAPTION
_MATTERS_FROM = beaufort_threshold(6)
_doubted: Memo[bool] = Memo(2)


def _counts(scene: Scene, flags: Array, speed: Callable[[], Array]) -> Array:
    doubt = flags & np.uint32(~_MARKED_OTHERWISE) != 0
    if scene.on_terrain or not doubt.any():
        return np.asarray(doubt)
    hides_a_core = flags & np.uint32(Flag.UNRESOLVED_CORE) != 0  # there a light wind is the very thing in doubt
    return np.asarray(doubt & (flags & np.uint32(Flag.OVER_LAND) == 0) & (hides_a_core | (speed() >= _MATTERS_FROM)))


def doubtful(scene: Scene, view: View) -> Array:
    """On the coarse lattice."""
    wind = scene.wind
    assert wind is not None
    return _counts(scene, flags_on(view, wind), lambda: speed_on(view, wind, COARSE))


def _may_doubt(scene: Scene) -> bool:
    """By the nodes alone, which is quick."""
    wind = scene.wind
    assert wind is not None
    return _doubted.get(wind, lambda: bool(_counts(scene, wind.flags, lambda: wind.speed).any()))


def _paint_dots(painter: QPainter, points: Array, scene: Scene, theme: Theme) -> None:
    """Larger over terrain, to stand out from its grain."""
    paint.segments(painter, points, points + 0.2, paint.pen(theme.ink, 2 if scene.on_terrain else 1.3))


def draw(drawing: Drawing) -> None:
    rows, columns = np.nonzero(doubtful(drawing.scene, drawing.view))
    _paint_dots(
        drawing.painter, COARSE * (columns + 1j * rows)[(rows + columns) % 2 == 0], drawing.scene, drawing.theme
    )


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    def sample(painter: QPainter, box: QRectF) -> None:
        corner = complex(box.left() + 3, box.top() + 3)
        _paint_dots(painter, corner + np.array([0, 6 + 8j, 12, 18 + 8j, 24]), scene, theme)

    return [Key("In doubt", sample)] * _may_doubt(scene)


LAYERS = (Layer("doubts", "Dots where in doubt", "weather", draw, with_wind, keys=_keys),)
