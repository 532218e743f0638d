"""What the forecaster has corrected, and how far the analysis can be trusted."""

import numpy as np
from PySide6.QtGui import QPen

from isotach.core.analysis.corrections import Correction
from isotach.core.case.scene import Scene
from isotach.core.geo import earth
from isotach.ui.layers.base import Layer, on_chart
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch, hatch_key
from isotach.ui.map.legend import Key
from isotach.ui.map.view import FINE
from isotach.ui.theme import Theme, colour


def _fading(theme: Theme) -> QPen:
    return paint.pen(colour(theme.paper, 0.8), 1.6)


def draw_support(drawing: Drawing) -> None:
    """Lines, closer where the analysis rests on less. A wash would make a gale the colour of a lighter wind."""
    chart = drawing.scene.chart
    assert chart is not None
    support = drawing.view.on(chart.grid).linear(chart.chart.field("support", chart.index))
    for low, high, every in ((0, 0.4, 1), (0.4, 0.75, 2), (0.75, 0.97, 4)):
        hatch(drawing.painter, (support > low) & (support <= high), FINE, every, _fading(drawing.theme), -1)


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    """Of a picture, only a rim is so marked."""
    return [hatch_key("Far from data", _fading(theme), 2 * FINE, -1, theme.beaufort[5])] * (not scene.pictures)


def draw_outliers(drawing: Drawing) -> None:
    chart = drawing.scene.chart
    assert chart is not None
    if (wrong := chart.chart.provenance.outliers(chart.index)) is not None:
        for at, pressure in zip(drawing.view.to_screen(wrong.lat, wrong.lon).tolist(), wrong.pressure, strict=True):
            paint.dot(drawing.painter, at, 6, None, paint.pen(drawing.theme.low, 2))
            if drawing.claim(at + 26, 34, 11, margin=0):
                drawing.text(at + 9, f"{pressure / 100:.0f}?", drawing.theme.low, 10, bold=True, anchor=0)


def correction_name(correction: Correction) -> str:
    if correction.kind == "deepen":
        return f"{'Filled' if correction.change > 0 else 'Deepened'} {abs(correction.change):g} hPa"
    return {"move": "Moved", "drag": "Dragged", "smooth": "Smoothed"}[correction.kind]


def draw_corrections(drawing: Drawing) -> None:
    view, ink = drawing.view, drawing.theme.path
    for each in drawing.scene.corrections.values():
        at = complex(view.to_screen(each.lat, each.lon))
        end = earth.travel(each.lat, each.lon, complex(each.east, each.north))
        ring = view.to_screen(*earth.travel(*end, each.reach * np.exp(2j * np.pi * np.linspace(0, 1, 61))))
        paint.polyline(drawing.painter, ring, paint.pen(ink, 1.2, (4, 4)))
        paint.arrow(drawing.painter, at, complex(view.to_screen(*end)), ink)
        drawing.handle(at, True, ink)
        drawing.text(complex(ring[15]) - 8j, correction_name(each), ink, 11, bold=True)


def _is_analysis(scene: Scene) -> bool:
    return on_chart(scene) and scene.chart is not None and "support" in scene.chart.chart.quantities


LAYERS = (
    Layer("support", "", "weather", draw_support, _is_analysis, keys=_keys),
    Layer("outliers", "", "top", draw_outliers, _is_analysis),
    Layer("corrections", "", "top", draw_corrections, lambda scene: on_chart(scene) and bool(scene.corrections)),
)
