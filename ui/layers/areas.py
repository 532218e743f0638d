"""The sea areas: their outlines, and names that keep clear of each other and say which areas are warned."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QRegion
from shapely.geometry.base import BaseGeometry

from isotach.core.arrays import Array, spokes
from isotach.core.case.scene import Scene
from isotach.core.data.areas import Area
from isotach.core.geo.land import is_land
from isotach.core.marine.briefing import time_of_issue, verdicts
from isotach.core.memo import Memo
from isotach.core.units import GALE_FORCE
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Key
from isotach.ui.map.lettering import text_width, wrapped, write_centred
from isotach.ui.map.outlines import outlines
from isotach.ui.map.view import View
from isotach.ui.theme import Theme, colour

_SIZE, _LINE, _BADGE = 10, 11, 14  # pixels
_NARROWEST, _WIDEST, _MOST_LINES = 56, 120, 2
_OVERHANG = 1.4  # a name may be so many times as wide as its area
_ACROSS_A_NAME = np.array([0, -0.36, 0.36])  # of its width
_ROUND_A_BADGE = np.append(0, 4 * spokes(4))  # pixels
_SHIFTS = np.append(0, np.outer([8, 16, 28, 44], np.roll(spokes(8), 2)))


@dataclass(frozen=True)
class _Place:
    """An area as one view shows it."""

    area: Area
    outlines: list[Array]
    spots: list[complex]  # for its name, the best first
    seen: BaseGeometry

    @property
    def width(self) -> float:
        return float(self.seen.bounds[2] - self.seen.bounds[0]) if self.spots else 0.0

    def holds(self, points: Array) -> Array:
        return np.asarray(shapely.contains_xy(self.seen, points.real, points.imag))


_places: Memo[list[_Place]] = Memo(1)
_unions: Memo[BaseGeometry] = Memo(1)


def _place(area: Area, view: View) -> _Place:
    lines = outlines(area, view)
    rings = [ring for line in lines if len(ring := line[np.isfinite(line)]) > 3]
    spots = list[complex]()
    seen: BaseGeometry = shapely.Polygon()
    if rings:
        ring = max(rings, key=lambda each: np.ptp(each.real) * np.ptp(each.imag))
        whole = shapely.make_valid(shapely.Polygon(np.column_stack([ring.real, ring.imag])))
        if not (seen := whole.intersection(shapely.box(0, 0, view.width, view.height))).is_empty:
            middle = seen.centroid if seen.contains(seen.centroid) else seen.representative_point()
            tried = complex(middle.x, middle.y) + _SHIFTS
            spots = [complex(tried[0]), *tried[1:][shapely.contains_xy(seen, tried[1:].real, tried[1:].imag)].tolist()]
    return _Place(area, lines, spots, seen)


def _on_view(drawing: Drawing) -> list[_Place]:
    areas, view = drawing.scene.case.desk.areas, drawing.view
    return _places.get((areas, view), lambda: [_place(area, view) for area in areas])


def _in_no_other(drawing: Drawing, place: _Place, spots: Array, reach: Array) -> Array:
    """Whether a label at each spot, as far as it reaches, lies in its own area or in none."""
    union = _unions.get(
        (drawing.scene.case.desk.areas, drawing.view),
        lambda: shapely.union_all([each.seen for each in _on_view(drawing) if each.seen.area]),
    )
    points = spots[:, None] + reach
    return np.asarray((place.holds(points) | ~shapely.contains_xy(union, points.real, points.imag)).all(axis=1))


def warned_forces(scene: Scene) -> dict[str, int]:
    """By the area's name, the warnings that the board finds for the period. None at a time on show outside it.

    The last chart before the time of issue counts as within.
    """
    board, desk, now = scene.board, scene.case.desk, datetime.now(UTC)
    if not (board and board.areas and scene.chart):
        return {}
    issued = desk.issued or time_of_issue(board.times, now)
    start = max((time for time in board.times if time <= issued), default=issued)
    if not start <= scene.chart.time <= issued + timedelta(hours=desk.policy.hours):
        return {}
    return {name: category.force for name, category in verdicts(board, desk, now).items() if category}


def _draw_outlines(drawing: Drawing, ashore: bool) -> None:
    """Those of the sea lie under the land, so that a rough shore side does not double the coast."""
    theme, warned = drawing.theme, warned_forces(drawing.scene)
    places = [each for each in _on_view(drawing) if bool(is_land(*each.area.centre)) == ashore]
    plain, strong = (
        [line for each in places if (each.area.name in warned) == wanted for line in each.outlines]
        for wanted in (False, True)
    )
    paint.lines(drawing.painter, plain, paint.pen(colour(theme.paper, 0.5), 2.6))
    paint.lines(drawing.painter, plain, paint.pen(theme.station, 0.8))
    paint.lines(drawing.painter, strong, paint.pen(colour(theme.paper, 0.7), 3.6))
    paint.lines(drawing.painter, strong, paint.pen(theme.station, 1.8))


def _lines_of_name(place: _Place, matters: bool) -> list[str]:
    """None where the area is too small on the screen, unless it matters."""
    room, longest_word = min(_OVERHANG * place.width, _WIDEST), _width(place.area.name.split())
    lines = wrapped(place.area.name, min(max(room, _NARROWEST, longest_word), _WIDEST), _SIZE)
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], f"{lines[_MOST_LINES - 1]}…"]
    return lines if matters or _width(lines) <= room else []


def _width(lines: list[str]) -> float:
    return max((text_width(line, _SIZE) for line in lines), default=0)


def _badge_size(force: int) -> complex:
    return complex(_BADGE + 4 * (force > 9), _BADGE)


def draw_names(drawing: Drawing) -> None:
    """A stage later than the outlines, so that they give way to a high or a low.

    Every warning's badge is placed before any name, the worst first, and a warned area's name goes beside its badge.
    A name that would lie in another area is left out.
    """
    warned, chosen = warned_forces(drawing.scene), drawing.scene.case.look.area if drawing.interactive else None
    places = sorted(_on_view(drawing), key=lambda each: (-warned.get(each.area.name, 0), each.area.name != chosen))
    badges = [_place_badge(drawing, place, warned.get(place.area.name)) for place in places]
    for place, badge in zip(places, badges, strict=True):
        force = warned.get(place.area.name)
        if not (place.spots and (lines := _lines_of_name(place, bool(force) or place.area.name == chosen))):
            continue
        size, spots = complex(_width(lines), _LINE * len(lines)), np.array(place.spots)
        if force and badge is not None:
            apart = (size + _badge_size(force)) / 2 + 2 + 2j
            spots = np.append(badge + np.array([1j * apart.imag, -1j * apart.imag, apart.real, -apart.real]), spots)
        own = spots[_in_no_other(drawing, place, spots, size.real * _ACROSS_A_NAME)].tolist()
        if (at := next((at for at in own if drawing.claim(at, size.real, size.imag, 1.5)), None)) is not None:
            drawing.postponed.append(partial(_write, drawing, at, lines, bool(force)))


def _place_badge(drawing: Drawing, place: _Place, force: int | None) -> complex | None:
    """Above the middle, to leave that for the name; or elsewhere in the area; or next to it, on a leader line."""
    if not (force and place.spots):
        return None
    size, middle = _badge_size(force), place.spots[0]
    near = np.array([middle - 0.5j * _LINE, *place.spots])
    own = [*near[place.holds(near) & _in_no_other(drawing, place, near, _ROUND_A_BADGE)].tolist(), middle]
    spots = [*own, *(middle + _SHIFTS[np.abs(_SHIFTS) > _BADGE]).tolist()]
    at = next((at for at in spots if drawing.claim(at, size.real, size.imag)), None)
    if at is not None:
        if at not in own:
            drawing.postponed.insert(0, partial(_leader, drawing, at, middle))
        drawing.postponed.append(partial(_badge, drawing.painter, at, force, drawing.theme))
    return at


def _leader(drawing: Drawing, badge: complex, middle: complex) -> None:
    for ink, width in ((drawing.theme.paper, 3.2), (drawing.theme.ink, 1.2)):
        paint.polyline(drawing.painter, np.array([badge, middle]), paint.pen(ink, width))
    paint.dot(drawing.painter, middle, 2.2, drawing.theme.ink)


def _write(drawing: Drawing, at: complex, lines: list[str], is_warned: bool) -> None:
    ink = drawing.theme.ink if is_warned else drawing.theme.station
    for row, line in enumerate(lines):
        drawing.text(at + 1j * _LINE * (row - (len(lines) - 1) / 2), line, ink, _SIZE)


def _badge(painter: QPainter, at: complex, force: int, theme: Theme) -> None:
    ground, middle = theme.beaufort[force], complex(round(at.real), round(at.imag)) + 0.5 + 0.5j
    half = _badge_size(force) / 2
    painter.setPen(paint.pen(theme.ink))
    painter.setBrush(QColor(ground))
    painter.drawRoundedRect(QRectF(paint.point(middle - half), paint.point(middle + half)), 3, 3)
    write_centred(painter, middle, 0, str(force), QColor(theme.ink_on(ground)).rgba(), None, _SIZE, True)


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    def sample(painter: QPainter, box: QRectF) -> None:
        _badge(painter, complex(box.center().x(), box.center().y() - 1), GALE_FORCE, theme)

    return [Key("Warning level", sample, 26)] * bool(warned_forces(scene))


def draw_chosen(drawing: Drawing) -> None:
    """It passes behind the lettering."""
    for place in _on_view(drawing) if drawing.interactive else ():
        if place.area.name == drawing.scene.case.look.area:
            clear = QRegion(QRect(0, 0, drawing.view.width, drawing.view.height))
            for box in drawing.taken:
                clear -= QRegion(box.toAlignedRect())
            drawing.painter.save()
            drawing.painter.setClipRegion(clear, Qt.ClipOperation.IntersectClip)
            for ink, width in ((drawing.theme.paper, 5), (drawing.theme.accent, 3)):
                paint.lines(drawing.painter, place.outlines, paint.pen(ink, width))
            drawing.painter.restore()


def _has_areas(scene: Scene) -> bool:
    return not scene.on_terrain and scene.is_on_earth and bool(scene.case.desk.areas)


def _state(scene: Scene) -> tuple[object, ...]:
    return scene.case.desk.areas, tuple(warned_forces(scene).items())


ASHORE = Layer(
    "areas-ashore", "", "lines", partial(_draw_outlines, ashore=True), _has_areas, depends=_state, part_of="areas"
)
LAYERS = (
    Layer("areas", "Sea areas", "lines", partial(_draw_outlines, ashore=False), _has_areas, depends=_state),
    Layer(
        "area-names", "", "weather", draw_names, _has_areas, keys=_keys, part_of="areas",
        depends=lambda scene: scene.case.look.area,
    ),
    Layer("chosen-area", "", "top", draw_chosen, lambda scene: _has_areas(scene) and bool(scene.case.look.area)),
)  # fmt: skip
