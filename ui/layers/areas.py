"""The sea areas: their outlines, and names that keep clear of each other and say which areas are warned."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from isotach.core.arrays import Array, spokes
from isotach.core.case.scene import Scene
from isotach.core.data.areas import Area
from isotach.core.geo.land import is_land
from isotach.core.marine.briefing import verdicts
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
_SHIFTS = np.append(0, np.outer([8, 16, 28, 44], np.roll(spokes(8), 2)))


@dataclass(frozen=True)
class _Place:
    """An area as one view shows it."""

    area: Area
    outlines: list[Array]
    spots: list[complex]  # for its name, the best first
    width: float


_places: Memo[list[_Place]] = Memo(1)


def _place(area: Area, view: View) -> _Place:
    lines = outlines(area, view)
    rings = [ring for line in lines if len(ring := line[np.isfinite(line)]) > 3]
    spots, width = list[complex](), 0.0
    if rings:
        ring = max(rings, key=lambda each: np.ptp(each.real) * np.ptp(each.imag))
        whole = shapely.make_valid(shapely.Polygon(np.column_stack([ring.real, ring.imag])))
        if not (seen := whole.intersection(shapely.box(0, 0, view.width, view.height))).is_empty:
            middle = seen.centroid if seen.contains(seen.centroid) else seen.representative_point()
            tried = complex(middle.x, middle.y) + _SHIFTS
            spots = [complex(tried[0]), *tried[1:][shapely.contains_xy(seen, tried[1:].real, tried[1:].imag)].tolist()]
            width = seen.bounds[2] - seen.bounds[0]
    return _Place(area, lines, spots, width)


def _on_view(drawing: Drawing) -> list[_Place]:
    areas, view = drawing.scene.case.desk.areas, drawing.view
    return _places.get((areas, view), lambda: [_place(area, view) for area in areas])


def warned_forces(scene: Scene) -> dict[str, int]:
    """By the area's name, for the warnings that the board finds due. It is for their period, not the time on show."""
    due = verdicts(scene.board, scene.case.desk, datetime.now(UTC)) if scene.board and scene.board.areas else {}
    return {name: category.force for name, category in due.items() if category}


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
    """
    warned, chosen = warned_forces(drawing.scene), drawing.scene.case.look.area if drawing.interactive else None
    places = sorted(_on_view(drawing), key=lambda each: (-warned.get(each.area.name, 0), each.area.name != chosen))
    badges = [_place_badge(drawing, place, warned.get(place.area.name)) for place in places]
    for place, badge in zip(places, badges, strict=True):
        force = warned.get(place.area.name)
        if not (lines := _lines_of_name(place, bool(force) or place.area.name == chosen)):
            continue
        size, spots = complex(_width(lines), _LINE * len(lines)), place.spots
        if force and badge is not None:
            apart = (size + _badge_size(force)) / 2 + 2 + 2j
            spots = (badge + np.array([1j * apart.imag, -1j * apart.imag, apart.real, -apart.real])).tolist()
        if (at := next((at for at in spots if drawing.claim(at, size.real, size.imag, 1.5)), None)) is not None:
            drawing.postponed.append(partial(_write, drawing, at, lines, bool(force)))


def _place_badge(drawing: Drawing, place: _Place, force: int | None) -> complex | None:
    """Above the middle, to leave that for the name. Failing that, wherever there is room in the area or next to it."""
    if not (force and place.spots):
        return None
    size, middle = _badge_size(force), place.spots[0]
    spots = [middle - 0.5j * _LINE, *place.spots, *(middle + _SHIFTS).tolist()]
    at = next((at for at in spots if drawing.claim(at, size.real, size.imag)), None)
    if at is not None:
        drawing.postponed.append(partial(_badge, drawing.painter, at, force, drawing.theme))
    return at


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

    return [Key("Warning due", sample, 26)] * bool(warned_forces(scene))


def draw_chosen(drawing: Drawing) -> None:
    for place in _on_view(drawing) if drawing.interactive else ():
        if place.area.name == drawing.scene.case.look.area:
            for ink, width in ((drawing.theme.paper, 5), (drawing.theme.accent, 3)):
                paint.lines(drawing.painter, place.outlines, paint.pen(ink, width))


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
