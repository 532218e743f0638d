"""Barbs and arrows, thinned to an even spread on the screen."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.data.wind import WindField
from isotach.core.geo.land import is_land
from isotach.core.memo import Memo
from isotach.core.units import KNOT, SPEED_UNITS, beaufort_threshold, whole_knots
from isotach.ui.layers.base import Layer, at_sea_level, with_wind
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Key
from isotach.ui.map.view import COARSE
from isotach.ui.map.winds import vectors_on
from isotach.ui.theme import Theme, colour

_SHAFT, _FEATHER, _GAP = 24.0, 10.0, 3.6
_CLEARANCE, _STEPS_ASIDE = 11, np.array([1j, -1j, 1, -1, 1 + 1j, -1 - 1j, 1 - 1j, -1 + 1j])
_BARBS_FROM, _LIGHT = 4.5 * KNOT, beaufort_threshold(4)
_ARROW_OF_A_KNOT, _LONGEST_ARROW = {True: 9.0, False: 5.0}, 38  # pixels, by whether the wind is light
_light: Memo[bool] = Memo(4)


def screen_wind(drawing: Drawing, every: int, wind: WindField | None = None) -> tuple[Array, Array, Array, Array]:
    """Points at `every` nodes of the coarse lattice, the wind there as it lies on the screen, latitudes, and
    whether each is on a chart's land.
    """
    wind, view = wind or drawing.scene.wind, drawing.view
    assert wind is not None
    vectors = vectors_on(view, wind)
    rows, columns = np.mgrid[every // 2 : len(vectors) : every, 0 : vectors.shape[1] : every].reshape(2, -1)
    columns = columns + rows // every % 2 * (every // 2)
    points = COARSE * (columns + 1j * rows)
    rows, columns = _stepped_aside(drawing, points[view.holds(points, -14)])
    known = np.isfinite(vectors[rows, columns])
    rows, columns = rows[known], columns[known]
    lat, lon = (part[rows, columns] for part in view.lattice(COARSE))
    ashore = is_land(lat, lon) & at_sea_level(drawing.scene)
    return COARSE * (columns + 1j * rows), vectors[rows, columns], lat, ashore


def _stepped_aside(drawing: Drawing, points: Array) -> tuple[Array, Array]:
    """The rows and columns of these points. One under a label takes a node beside it, if any is clear."""
    clear = drawing.clear_of_labels(points, _CLEARANCE)
    tried = points[~clear, None] + COARSE * _STEPS_ASIDE
    free = drawing.clear_of_labels(tried, _CLEARANCE) & drawing.view.holds(tried, -14)
    moved = tried[np.arange(len(tried)), free.argmax(axis=1)][free.any(axis=1)]
    nodes = np.append(points[clear], moved) / COARSE
    return np.rint(nodes.imag).astype(int), np.rint(nodes.real).astype(int)


def barb_parts(points: Array, vectors: Array, lat: Array) -> tuple[Array, Array, Array, Array]:
    """The starts and ends of the strokes, the pennants' triangles, and the calm points.

    The shaft points upwind from the station, and the feathers lie towards low pressure in either hemisphere.
    """
    fives = ((whole_knots(np.abs(vectors)) + 2) // 5).astype(int)
    calm, blowing = points[fives == 0], fives > 0
    points, vectors, lat, fives = points[blowing], vectors[blowing], lat[blowing], np.minimum(fives[blowing], 49)
    upwind = -vectors / np.abs(vectors)
    outward = 1j * upwind * np.where(lat < 0, -1, 1)
    feather = _FEATHER * (0.9 * outward + 0.42 * upwind)
    pennants, full, half = fives // 10, fives % 10 // 2, fives % 2 == 1
    tip = points + _SHAFT * upwind
    starts, ends, triangles = [points], [tip], [np.empty((0, 3), complex)]
    for slot in range(int(max(pennants.max(initial=0), full.max(initial=0)))):
        root = tip - upwind * 1.5 * _GAP * slot
        triangles.append(
            np.stack([root, root + 0.9 * _FEATHER * outward, root - 1.4 * _GAP * upwind], axis=1)[pennants > slot]
        )
        root = tip - upwind * _GAP * (slot + 1.5 * pennants + 0.6 * (pennants > 0))
        starts.append(root[full > slot])
        ends.append((root + feather)[full > slot])
    root = tip - upwind * _GAP * (np.maximum(full + 1.5 * pennants + 0.6 * (pennants > 0), 1))
    starts.append(root[half])
    ends.append((root + feather / 2)[half])
    return np.concatenate(starts), np.concatenate(ends), np.concatenate(triangles), calm


def paint_barbs(
    painter: QPainter, points: Array, vectors: Array, lat: Array, ink: paint.Ink, width: float = 1.0
) -> None:
    starts, ends, triangles, calm = barb_parts(points, vectors, lat)
    paint.segments(painter, starts, ends, paint.pen(ink, width))
    for triangle in triangles:
        paint.shape(painter, triangle, ink)
    for at in calm.tolist():
        paint.dot(painter, at, 2.5, None, paint.pen(ink))


def _is_light(wind: WindField) -> bool:
    """Nine tenths of it are at most force 3."""

    def judge() -> bool:
        sample = wind.speed[::4, ::4]
        return bool((sample >= _LIGHT).sum() <= 0.1 * np.isfinite(sample).sum())

    return _light.get(wind, judge)


def _has_only_arrows(scene: Scene) -> bool:
    return scene.on_terrain and scene.wind is not None and _is_light(scene.wind)


def _inks(drawing: Drawing, ashore: Array, strong: str | None = None) -> tuple[tuple[Array, QColor], ...]:
    """The land's are the quieter, and faint where the method does not hold there."""
    quiet = colour(strong or drawing.theme.ink, 0.3 if drawing.scene.fades_over_land else 0.68)
    return (ashore, quiet), (~ashore, colour(strong or drawing.theme.ink))


def draw_barbs(drawing: Drawing) -> None:
    """A barb counts in fives, so it says nothing of a light wind. There an arrow takes its place."""
    scene = drawing.scene
    if _has_only_arrows(scene):
        paint_arrows(drawing)
        return
    points, vectors, lat, ashore = screen_wind(drawing, 6 if scene.pictures and not scene.on_terrain else 4)
    light = np.abs(vectors) < _BARBS_FROM
    centred = points + _SHAFT / 2 * np.exp(1j * np.angle(vectors))
    for chosen, ink in _inks(drawing, ashore):
        if (barbed := chosen & ~light).any():
            paint_barbs(drawing.painter, centred[barbed], vectors[barbed], lat[barbed], ink)
        _paint_arrows(drawing.painter, points[chosen & light], vectors[chosen & light], True, ink)


def _paint_arrows(painter: QPainter, points: Array, vectors: Array, is_light: bool, ink: paint.Ink) -> None:
    """The length grows as the root of the speed, on one scale for light winds and on one for all others."""
    length = np.minimum(_ARROW_OF_A_KNOT[is_light] * np.sqrt(np.abs(vectors) / KNOT), _LONGEST_ARROW)
    heading = np.exp(1j * np.angle(vectors))
    tip, barb = points + heading * length / 2, heading * np.minimum(length / 2.5, 5)
    ends = np.stack([tip - heading * length, tip - barb * (1 + 0.5j), tip - barb * (1 - 0.5j)])
    paint.segments(painter, np.stack([tip] * 3), ends, paint.pen(ink))


def paint_arrows(drawing: Drawing, wind: WindField | None = None, strong_ink: str | None = None) -> None:
    wind = wind or drawing.scene.wind
    assert wind is not None
    points, vectors, _, ashore = screen_wind(drawing, 3, wind)
    for chosen, ink in _inks(drawing, ashore, strong_ink):
        _paint_arrows(drawing.painter, points[chosen], vectors[chosen], _is_light(wind), ink)


def _arrow_key(knots: float, is_light: bool, theme: Theme, prefix: str = "") -> Key:
    """For the nearest speed that is round in the user's unit."""
    unit = SPEED_UNITS[theme.speed_unit]
    speed = max(round(knots * KNOT / unit), 1)

    def sample(painter: QPainter, box: QRectF) -> None:
        middle = np.array([complex(box.center().x(), box.center().y() + 0.5)])
        _paint_arrows(painter, middle, np.array([complex(speed * unit)]), is_light, theme.ink)

    return Key(f"{prefix}{speed} {theme.speed_unit}", sample, 24)


def _arrow_keys(scene: Scene, theme: Theme) -> list[Key]:
    assert scene.wind is not None
    is_light = _is_light(scene.wind)
    return [_arrow_key(knots, is_light, theme) for knots in ((2, 10) if is_light else (10, 40))]


def _barb_keys(scene: Scene, theme: Theme) -> list[Key]:
    if _has_only_arrows(scene):
        return _arrow_keys(scene, theme)
    return [_arrow_key(5, True, theme, "Under ")]


LAYERS = (
    Layer("barbs", "Barbs", "weather", draw_barbs, with_wind, group="Wind as", keys=_barb_keys),
    Layer("arrows", "Arrows", "weather", paint_arrows, with_wind, False, "Wind as", keys=_arrow_keys),
)
