"""The isobars and centres of the sketches on view, by how sure each is, and the one that is asked about.

Dashes tell the kinds apart as well as colour does.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from isotach.core.analysis.sketch import Isobar, Mark, is_sure
from isotach.core.arrays import Array, distances_along
from isotach.core.case.scene import TRACED_LAYER, Scene
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Key
from isotach.ui.map.lettering import text_width, write_centred
from isotach.ui.theme import Theme, colour

_LIKELY = 0.5
_UNSURE = "Unsure: not used"
_LABEL_AT = (1 / 3, 2 / 3, 1 / 6, 5 / 6)  # along what is on view of a line
_SHORTEST_LABELLED = 130  # pixels
_RING = 26  # pixels: wide enough to leave a printed label clear


@dataclass(frozen=True)
class _Style:
    title: str
    ink: str
    dashes: tuple[float, ...] = ()
    width: float = 1.6


def _styles(theme: Theme) -> tuple[_Style, ...]:
    return (
        _Style("Yours", theme.accent, width=2.4),
        _Style("Sure", theme.sure, width=1.2),
        _Style(_UNSURE, theme.doubtful, (7, 4)),
        _Style(_UNSURE, theme.doubtful, (2, 4)),
    )


def _style_of(item: Isobar | Mark, theme: Theme) -> _Style:
    own, sure, likely, guess = _styles(theme)
    if item.confidence is None:
        return own
    return sure if is_sure(item) else likely if item.confidence >= _LIKELY else guess


def _stroke(painter: QPainter, line: Array, style: _Style) -> None:
    """Dashes are cut here: Qt's own take ten times as long."""
    if style.dashes and len(line := line[np.isfinite(line)]) > 1:
        along, (on, off) = distances_along(line), style.dashes
        starts = np.arange(0, min(along[-1], 1e5), on + off)
        ends = np.interp(starts + on - style.width, along, line)
        paint.segments(painter, np.interp(starts, along, line), ends, paint.pen(style.ink, style.width))
    else:
        paint.lines(painter, [line], paint.pen(colour(style.ink, 0.85), style.width))


def _label(drawing: Drawing, isobar: Isobar, line: Array, ink: str) -> None:
    seen, text = line[drawing.view.holds(line, -20)], f"{isobar.pressure:g}{'' if is_sure(isobar) else '?'}"
    if len(seen) and (isobar.confidence is None or np.abs(np.diff(seen)).sum() > _SHORTEST_LABELLED):
        places = (complex(seen[int(share * len(seen))]) for share in _LABEL_AT)
        if (
            at := next((at for at in places if drawing.claim(at, text_width(text, 11, True), 11, 5)), None)
        ) is not None:
            drawing.text(at, text, ink, 11, bold=isobar.confidence is None)


def _draw_mark(drawing: Drawing, mark: Mark) -> None:
    at, ink = complex(drawing.view.to_screen(mark.lat, mark.lon)), _style_of(mark, drawing.theme).ink
    if not is_sure(mark):
        drawing.text(at + 11 - 6j, "?", ink, 11, bold=True)
        return
    paint.dot(drawing.painter, at, 4 if mark.confidence is None else 3, ink, paint.pen(drawing.theme.paper))
    text, is_analysed = f"{mark.pressure:g}", drawing.scene.chart is not None and drawing.scene.case.chart is None
    if not is_analysed and drawing.claim(at + 14j, text_width(text, 12, True), 12, 0):
        drawing.text(at + 14j, text, ink, 12, bold=True)


def draw_lines(drawing: Drawing) -> None:
    scene, view, about = drawing.scene, drawing.view, drawing.scene.question if drawing.interactive else None
    lines = [
        (isobar, view.to_screen(*isobar.lat_lon), _style_of(isobar, drawing.theme))
        for at, sketch in scene.case.sketches_on_view.items()
        for index, isobar in enumerate(sketch.isobars)
        if about is None or about.change or (at, index) != (about.sketch, about.isobar)
    ]
    if about:
        _light(drawing, scene.case.sketches[about.sketch].isobars[about.isobar], about.lat, about.lon)
    for _, line, style in lines:
        _stroke(drawing.painter, line, style)
    for sketch in scene.case.sketches_on_view.values():
        for mark in sketch.marks:
            _draw_mark(drawing, mark)
    for isobar, line, style in sorted(lines, key=lambda each: each[0].confidence is not None):
        _label(drawing, isobar, line, style.ink)
    for conflict in scene.conflicts:
        at = complex(view.to_screen(conflict.lat, conflict.lon))
        paint.dot(drawing.painter, at, 11, None, paint.pen(drawing.theme.low, 2.5))


def _light(drawing: Drawing, isobar: Isobar, lat: float, lon: float) -> None:
    """As with a highlighter: the ink shows through, and no label of ours comes near."""
    line, at = drawing.view.to_screen(*isobar.lat_lon), complex(drawing.view.to_screen(lat, lon))
    paint.polyline(drawing.painter, line, paint.pen(colour(drawing.theme.lit, 0.45), 11))
    paint.dot(drawing.painter, at, _RING, None, paint.pen(drawing.theme.doubtful, 2.5))
    drawing.taken.append(QRectF(at.real - _RING, at.imag - _RING, 2 * _RING, 2 * _RING))
    drawing.taken += [QRectF(each.real, each.imag, 1, 1) for each in line[drawing.view.holds(line)][::3].tolist()]


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    own, sure, likely, guess = _styles(theme)

    def sample(style: _Style, painter: QPainter, box: QRectF) -> None:
        y, is_unsure = box.center().y(), style is likely
        _stroke(painter, np.array([box.left(), box.right() - 10 * is_unsure]) + 1j * y, style)
        if is_unsure:
            write_centred(painter, complex(box.right() - 4, y), 0, "?", paint.argb(style.ink), None, 11, True)

    sketches = [each for each in scene.case.sketches_on_view.values() if each.reading and each.isobars]
    used = {_style_of(item, theme) for sketch in sketches for item in sketch.isobars}
    used |= {_style_of(mark, theme) for sketch in sketches for mark in sketch.marks}
    used |= {likely} if guess in used else set()
    return [Key(style.title, partial(sample, style)) for style in (own, sure, likely) if style in used]


def _has_lines(scene: Scene) -> bool:
    sketches = scene.case.sketches_on_view.values()
    return not scene.on_terrain and scene.is_on_earth and any(each.isobars or each.marks for each in sketches)


LAYERS = (Layer(TRACED_LAYER, "Traced isobars", "top", draw_lines, _has_lines, keys=_keys),)
