"""The sea areas: their outlines, and names that keep clear of each other and say which areas are warned."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.data.areas import Area
from isotach.core.geo.land import is_land
from isotach.core.memo import Memo
from isotach.core.units import GALE_FORCE
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Key
from isotach.ui.map.lettering import text_width, wrapped
from isotach.ui.map.outlines import outlines
from isotach.ui.map.view import View
from isotach.ui.theme import Theme, colour

_SIZE, _LINE = 10, 12  # pixels
_WIDEST, _MOST_LINES = 132, 2
_OVERHANG = 1.5  # a name may be so many times as wide as its area
_SHIFTS = np.array([0, 13j, -13j, 22, -22, 26j, -26j, 22 + 18j, -22 - 18j, 22 - 18j, -22 + 18j, 44, -44, 40j, -40j])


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
    return {}


def _draw_outlines(drawing: Drawing, ashore: bool) -> None:
    """Those of the sea lie under the land, so that a rough shore side does not double the coast."""
    theme, warned = drawing.theme, warned_forces(drawing.scene)
    places = [each for each in _on_view(drawing) if bool(is_land(*each.area.centre)) == ashore]
    plain, strong = (
        [line for each in places if (each.area.name in warned) == wanted for line in each.outlines]
        for wanted in (False, True)
    )
    paint.lines(drawing.painter, plain, paint.pen(colour(theme.paper, 0.45), 2.6))
    paint.lines(drawing.painter, plain, paint.pen(theme.station, 0.9))
    paint.lines(drawing.painter, strong, paint.pen(theme.paper, 4))
    paint.lines(drawing.painter, strong, paint.pen(theme.station, 2.2))


def _wordings(place: _Place, force: int | None, matters: bool) -> Iterator[list[str]]:
    """The fullest first. The force of a warning is shown even where its area's name has no room."""
    room = min(_OVERHANG * place.width, _WIDEST)
    lines = wrapped(place.area.name, max(room, _WIDEST / 2), _SIZE, True)
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], f"{lines[_MOST_LINES - 1]}…"]
    if matters or _width(lines) <= room:
        yield [*lines[:-1], f"{lines[-1]} {force}"] if force else lines
    if force:
        yield [str(force)]


def _width(lines: list[str]) -> float:
    return max(text_width(line, _SIZE, True) for line in lines)


def draw_names(drawing: Drawing) -> None:
    """A stage later than the outlines, so that a name gives way to a high or a low. The worst warning comes first."""
    warned, chosen = warned_forces(drawing.scene), drawing.scene.case.look.area if drawing.interactive else None
    for place in sorted(_on_view(drawing), key=lambda each: (-warned.get(each.area.name, 0), each.area.name != chosen)):
        force = warned.get(place.area.name)
        tries = (
            (at, lines)
            for lines in _wordings(place, force, bool(force) or place.area.name == chosen)
            for at in place.spots
            if drawing.claim(at, _width(lines) + 8 * bool(force), _LINE * len(lines) + 3 * bool(force), 3)
        )
        if found := next(tries, None):
            drawing.postponed.append(partial(_write, drawing, *found, force))


def _write(drawing: Drawing, at: complex, lines: list[str], force: int | None) -> None:
    theme = drawing.theme
    if force:
        width, height = _width(lines) + 8, _LINE * len(lines) + 3
        _plate(drawing.painter, QRectF(at.real - width / 2, at.imag - height / 2, width, height), force, theme)
    ink = theme.ink_on(theme.beaufort[force]) if force else theme.station
    for row, line in enumerate(lines):
        drawing.text(at + 1j * _LINE * (row - (len(lines) - 1) / 2), line, ink, _SIZE, True, halo=not force)


def _plate(painter: QPainter, box: QRectF, force: int, theme: Theme) -> None:
    painter.setPen(paint.pen(theme.ink))
    painter.setBrush(QColor(theme.beaufort[force]))
    painter.drawRoundedRect(QRectF(box.toRect()).translated(0.5, 0.5), 3, 3, Qt.SizeMode.AbsoluteSize)


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    def sample(painter: QPainter, box: QRectF) -> None:
        _plate(painter, box.adjusted(0, 0, -1, -1), GALE_FORCE, theme)

    return [Key("Warned", sample, 26)] * bool(warned_forces(scene))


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
