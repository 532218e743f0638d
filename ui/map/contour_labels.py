"""Contours with their values set into gaps in the line."""

import cmath
import math
from collections.abc import Callable

import numpy as np
from PySide6.QtGui import QPen

from isotach.core.arrays import Array, distances_along
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width

_LABEL_EVERY = 800  # pixels along a line
_SHORTEST_LABELLED = 110
_LABEL_SIZE = 11
_ATTEMPTS = np.arange(4)


def draw_labelled(
    drawing: Drawing, found: list[tuple[float, Array]], name: Callable[[float], str], style: QPen,
    is_named: Callable[[float], bool] = lambda _: True,
) -> None:  # fmt: skip
    """All the lines are measured as one, since numpy's cost here is by the call."""
    if not found:
        return
    points = np.concatenate([line for _, line in found])
    along = distances_along(points)
    lasts = np.cumsum([len(line) for _, line in found]) - 1
    starts = along[np.append(0, lasts[:-1] + 1)]
    lengths = along[lasts] - starts
    named = np.array([is_named(level) for level, _ in found]) & (lengths > _SHORTEST_LABELLED)
    counts = np.where(named, lengths // _LABEL_EVERY + 1, 0).astype(int)
    lines = np.repeat(np.arange(len(found)), counts)
    slots = np.arange(len(lines)) - (np.cumsum(counts) - counts)[lines]
    stagger = 0.2 + 0.6 * ((0.37 * lines[:, None] + 0.27 * _ATTEMPTS) % 1)  # so that labels do not queue up
    middles = starts[lines, None] + (lengths[lines] / counts[lines])[:, None] * (slots[:, None] + stagger)
    texts = [name(found[line][0]) for line in lines.tolist()]
    halves = np.array([text_width(text, _LABEL_SIZE) / 2 + 3 for text in texts])
    spans = middles[..., None] + halves[:, None, None] * np.array([-1, 1])

    gaps, ink = [], style.color()
    for text, half, tried, ends in zip(texts, halves, spans, np.interp(spans, along, points).tolist(), strict=True):
        for span, (before, after) in zip(tried, ends, strict=True):
            chord, middle = after - before, (before + after) / 2
            if abs(chord) > 1.85 * half and drawing.claim(middle, abs(chord.real) + 8, abs(chord.imag) + 10, 6):
                angle = (math.degrees(cmath.phase(chord)) + 90) % 180 - 90
                drawing.text(middle, text, ink, _LABEL_SIZE, angle=angle, halo=drawing.theme.dark)
                gaps.append(span)
                break
    jumps = np.column_stack([along[lasts[:-1]], starts[1:]])
    _draw_but_for(drawing, points, along, np.reshape([*gaps, *jumps], (-1, 2)), style)


def _draw_but_for(drawing: Drawing, points: Array, along: Array, gaps: Array, style: QPen) -> None:
    """`gaps` are pairs of distances along the line."""
    stops = np.sort(np.append(along, gaps))
    middles = (stops[:-1] + stops[1:]) / 2
    opened, closed = (np.searchsorted(np.sort(edge), middles) for edge in gaps.T)
    inked, places = (opened == closed) & (stops[1:] > stops[:-1]), np.interp(stops, along, points)
    paint.segments(drawing.painter, places[:-1][inked], places[1:][inked], style)
