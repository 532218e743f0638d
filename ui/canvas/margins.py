"""The strips above and below the map: the caption and its cautions; the legend, the keys and the scale.

They are off the map, so they hide nothing. What does not fit across goes on a further row.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from isotach.core.case.scene import Scene
from isotach.core.geo.contours import round_number
from isotach.core.memo import Memo
from isotach.core.units import DISTANCE_UNITS
from isotach.ui.layers import visible_layers
from isotach.ui.layers.caption import CAPTION_LAYER, source, words
from isotach.ui.map import paint
from isotach.ui.map.legend import Key, Legend
from isotach.ui.map.lettering import text_width, wrapped, write
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

_EDGE, _APART = 8, 14  # pixels
_STACKS_APART, _BESIDE = 7, 3
_LINE, _ROW = 17, 32  # the heights of a line of the caption, and of a row of keys
_SWATCH_TOP, _SWATCH, _TICKS_AT = 4, 14, 25
_CELL = 22
_SCALE_ROOM, _LEAST_SCALE_ROOM = 104, 50
_scales: Memo[tuple[float, str] | None] = Memo(2)


def _text(
    painter: QPainter, at: complex, text: str, ink: str, size: int, bold: bool = False, anchor: float = 0
) -> None:
    start = QPointF(at.real - anchor * text_width(text, size, bold), round(at.imag + 0.36 * size))
    write(painter, start, text, QColor(ink).rgba(), None, size, bold)


def _flow(widths: list[float], room: float, apart: float = _APART) -> list[tuple[float, int]]:
    """The left edge and the row of each."""
    places, left, row = list[tuple[float, int]](), 0.0, 0
    for width in widths:
        if left and left + width > room - 2 * _EDGE:
            left, row = 0, row + 1
        places.append((_EDGE + left, row))
        left += width + apart
    return places


@dataclass(frozen=True)
class _Run:
    text: str
    size: int
    bold: bool = False
    is_caution: bool = False

    @property
    def width(self) -> float:
        return text_width(self.text, self.size, self.bold)


@dataclass(frozen=True)
class Caption:
    theme: Theme
    width: int
    runs: tuple[tuple[_Run, float, int], ...] = ()  # with the left edge and the row

    @property
    def height(self) -> int:
        return _LINE * (self.runs[-1][2] + 1) + 7 if self.runs else 0

    def draw(self, painter: QPainter, height: int) -> None:
        theme = self.theme
        painter.fillRect(QRectF(0, 0, self.width, height), QColor(theme.paper))
        painter.fillRect(QRectF(0, height - 1, self.width, 1), QColor(theme.faint))
        for run, left, row in self.runs:
            top = 3 + _LINE * row
            if run.is_caution:
                painter.fillRect(QRectF(left - 4, top, run.width + 8, _LINE), QColor(theme.caution_paper))
            ink = theme.caution if run.is_caution else theme.ink
            _text(painter, complex(left, top + _LINE / 2), run.text, ink, run.size, run.bold)


def caption_of(scene: Scene, theme: Theme, width: int, on_page: bool = False) -> Caption:
    """A page always names its source. The window does where that costs the map no room."""
    if not scene.case.look.shows(CAPTION_LAYER, True):
        return Caption(theme, width)
    heading, lines, cautions = words(scene, theme)
    bare, named = (_set(heading, (*lines, *more), tuple(cautions), theme, width) for more in ((), (source(scene),)))
    return named if source(scene) and (on_page or named.height == bare.height) else bare


@lru_cache(16)
def _set(heading: str, lines: tuple[str, ...], cautions: tuple[str, ...], theme: Theme, width: int) -> Caption:
    whole = [_Run(heading, 13, True), *(_Run(line, 11) for line in lines)]
    whole += [_Run(f"⚠ {text}", 11, is_caution=True) for text in cautions]
    runs = [
        _Run(part, run.size, run.bold, run.is_caution)
        for run in whole
        for part in wrapped(run.text, width - 2 * _EDGE, run.size, run.bold)
    ]
    places = _flow([run.width for run in runs], width)
    return Caption(theme, width, tuple((run, *place) for run, place in zip(runs, places, strict=True)))


@dataclass(frozen=True)
class Keys:
    theme: Theme
    width: int
    legend: Legend | None = None
    keys: tuple[Key, ...] = ()
    scale: tuple[float, str] | None = None  # the bar's length in pixels, and in words
    stacked: bool = False  # the keys lie two to a row, each beside its title

    @property
    def height(self) -> int:
        places = self._places()
        return _ROW * (places[-1][1] + 1) + 1 if places else 0

    @property
    def _columns(self) -> list[list[Key]]:
        if not self.stacked:
            return [[key] for key in self.keys]
        keys = sorted(self.keys, key=self._key_width, reverse=True)
        return [keys[at : at + 2] for at in range(0, len(keys), 2)]

    def _key_width(self, key: Key) -> float:
        title = text_width(key.title, 10)
        return key.width + _BESIDE + title if self.stacked else max(key.width, title)

    def _places(self) -> list[tuple[float, int]]:
        return _flow(self._widths(), self.width, _STACKS_APART if self.stacked else _APART)

    def _widths(self) -> list[float]:
        widths = [_title_width(self.legend) + _cell(self.legend) * len(self.legend.inks)] if self.legend else []
        widths += [self._key_width(column[0]) for column in self._columns]
        return [*widths, max(self.scale[0], _LEAST_SCALE_ROOM)] if self.scale else widths

    def draw(self, painter: QPainter, height: int) -> None:
        theme, widths = self.theme, self._widths()
        painter.fillRect(QRectF(0, 0, self.width, height), QColor(theme.paper))
        painter.fillRect(QRectF(0, 0, self.width, 1), QColor(theme.faint))
        boxes = [
            QRectF(round(left), 1 + _ROW * row, width, _ROW)
            for (left, row), width in zip(self._places(), widths, strict=True)
        ]
        if self.legend:
            _draw_legend(painter, boxes.pop(0), self.legend, theme)
        for column, box in zip(self._columns, boxes, strict=False):
            for line, key in enumerate(column):
                self._draw_key(painter, key, box, line)
        if self.scale:
            length, name = self.scale
            end = complex(self.width - _EDGE - 0.5, boxes[-1].top() + 13.5)
            paint.polyline(painter, end + np.array([-length - 5j, -length, 0, -5j]), paint.pen(theme.ink))
            _text(
                painter,
                complex(min(end.real - length / 2, end.real - text_width(name, 10) / 2), boxes[-1].top() + _TICKS_AT),
                name,
                theme.ink,
                10,
                anchor=0.5,
            )

    def _draw_key(self, painter: QPainter, key: Key, box: QRectF, line: int) -> None:
        if self.stacked:
            left, top = box.left(), box.top() + 1 + line * _ROW // 2
            title_at, anchor = complex(left + key.width + _BESIDE, top + _SWATCH / 2), 0.0
        else:
            left, top = round(box.center().x() - key.width / 2), box.top() + _SWATCH_TOP
            title_at, anchor = complex(box.center().x(), box.top() + _TICKS_AT), 0.5
        painter.save()
        key.sample(painter, QRectF(left, top, key.width, _SWATCH))
        painter.restore()
        _text(painter, title_at, key.title, self.theme.ink, 10, anchor=anchor)


def keys_of(scene: Scene, theme: Theme, view: View) -> Keys:
    if not scene.case.look.shows(CAPTION_LAYER, True):
        return Keys(theme, view.width)
    layers = visible_layers(scene)
    legend = next((layer.legend(scene, theme) for layer in layers if layer.legend), None)
    keys = tuple(key for layer in layers if layer.keys for key in layer.keys(scene, theme))
    rest = Keys(theme, view.width, legend, keys)
    least = replace(rest, scale=(_LEAST_SCALE_ROOM, "") if scene.is_on_earth else None)
    if least.height > _ROW + 1 and replace(least, stacked=True).height < least.height:
        rest = replace(rest, stacked=True)
    if not scene.is_on_earth:
        return rest
    roomy, tight = (replace(rest, scale=(room, "")).height for room in (_SCALE_ROOM, _LEAST_SCALE_ROOM))
    room = _SCALE_ROOM if roomy == tight else _LEAST_SCALE_ROOM  # the bar shrinks sooner than take a row of its own
    return replace(rest, scale=_scales.get((view, theme.distance_unit, room), lambda: _scale(view, theme, room)))


def _scale(view: View, theme: Theme, room: float) -> tuple[float, str] | None:
    """True in the middle of the map."""
    if (place := view.place(view.middle)) is None:
        return None
    per_metre, shortest = abs(complex(view.east(*place))), room / 2.5  # the next round number may be 2.5 times
    name, unit = theme.distance_unit, DISTANCE_UNITS[theme.distance_unit]
    if shortest / per_metre < unit / 2:
        name, unit = "m", 1.0
    length = round_number(shortest / per_metre / unit)
    return round(length * unit * per_metre), f"{length:,g} {name}"


def _title_width(legend: Legend) -> float:
    return round(max(text_width(legend.title, 10, True), text_width(legend.unit, 10)) + 6)


def _cell(legend: Legend) -> float:
    return round(max(_CELL, *(text_width(tick, 10) + 5 for tick in legend.ticks)))


def _draw_legend(painter: QPainter, box: QRectF, legend: Legend, theme: Theme) -> None:
    left, top, cell = box.left() + _title_width(legend), box.top() + _SWATCH_TOP, _cell(legend)
    _text(painter, complex(left - 6, top + _SWATCH / 2), legend.title, theme.ink, 10, True, 1)
    _text(painter, complex(left - 6, box.top() + _TICKS_AT), legend.unit, theme.ink, 10, anchor=1)
    for index, inks in enumerate(legend.inks):
        tones = (inks,) if isinstance(inks, str) else inks
        for part, tone in enumerate(tones):
            start = round(cell * part / len(tones))
            painter.fillRect(QRectF(left + index * cell + start, top, cell - start, _SWATCH), QColor(tone))
        if legend.marks:
            middle = complex(left + (index + 0.5) * cell, top + _SWATCH / 2)
            _text(painter, middle, legend.marks[index], theme.ink_on(tones[len(tones) // 2]), 10, True, 0.5)
    corners = complex(left - 0.5, top - 0.5) + np.array([0, 1, 1, 0]) * (cell * len(legend.inks) + 1)
    paint.shape(painter, corners + 1j * (_SWATCH + 1) * np.array([0, 0, 1, 1]), None, paint.pen(theme.graticule))
    for index, tick in enumerate(legend.ticks):
        x = left + (index + 1) * cell
        _text(painter, complex(x, box.top() + _TICKS_AT), tick, theme.ink, 10, anchor=0.5)
        if index == legend.strong_edge:
            painter.fillRect(QRectF(x - 1, top - 2, 2, _SWATCH + 3), QColor(theme.gale_edge))
