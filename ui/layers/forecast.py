"""What is laid over the forecast: strokes of the brush, cyclones placed or wanted, and the barometers' verdict."""

import numpy as np
import shapely

from isotach.core.arrays import spokes
from isotach.core.case.scene import Scene
from isotach.core.data.reports import WINDOW
from isotach.core.geo import earth
from isotach.core.synoptic.brush import Stroke
from isotach.core.units import HPA
from isotach.ui.layers.base import Layer, at_sea_level
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.theme import Theme

NOTABLE_DEPARTURE = 1.0 * HPA


def stroke_name(stroke: Stroke, theme: Theme) -> str:
    return f"{'Raised' if stroke.change > 0 else 'Lowered'} {theme.speed(abs(stroke.change))}"


def draw_strokes(drawing: Drawing) -> None:
    view, ink = drawing.view, drawing.theme.path
    for stroke in drawing.scene.strokes.values():
        line = view.to_screen(*np.transpose(stroke.points))
        radius = 1000 * stroke.radius * abs(complex(view.east(*stroke.points[0])))
        if np.isfinite(line).all() and np.isfinite(radius):
            shape = shapely.LineString(np.append(line, line[-1])[:, None].view(float)).buffer(radius)
            rim = shapely.get_coordinates(shape.exterior) @ [1, 1j]
            paint.polyline(drawing.painter, rim, paint.pen(ink, 1.2, (4, 4)))
            drawing.handle(complex(line[0]), True, ink)
            drawing.text(complex(rim[rim.imag.argmin()]) - 8j, stroke_name(stroke, drawing.theme), ink, 11, bold=True)


def draw_cyclones(drawing: Drawing) -> None:
    scene, view, ink = drawing.scene, drawing.view, drawing.theme.path
    for cyclone in scene.case.wind.cyclones:
        at, now = complex(view.to_screen(cyclone.lat, cyclone.lon)), cyclone.time == scene.time
        paint.dot(drawing.painter, at, 4, ink if now else None, paint.pen(ink, 1.5))
        if now and cyclone.radius:
            ring = view.to_screen(*earth.travel(cyclone.lat, cyclone.lon, 1000 * cyclone.radius * spokes(48)))
            paint.polyline(drawing.painter, np.append(ring, ring[0]), paint.pen(ink, 1.2, (4, 4)))
        if now:
            drawing.text(at + 18 + 16j, "Placed", ink, 11, bold=True, anchor=0)


def draw_hidden_cores(drawing: Drawing) -> None:
    chart, view, ink = drawing.scene.chart, drawing.view, drawing.theme.low
    assert chart is not None
    for place in chart.hidden_cores:
        ring = view.to_screen(*earth.travel(*place, chart.state.cores.reach * spokes(48)))
        if view.holds(ring).any() and np.isfinite(ring).all():
            paint.polyline(drawing.painter, np.append(ring, ring[0]), paint.pen(ink, 1.6, (4, 3)))
            at = complex(ring.real.mean(), max(ring.imag.max() + 9, ring.imag.mean() + 28))  # under the low's pressure
            drawing.text(at, "Core not shown", ink, 11, bold=True)


def _has_hidden_cores(scene: Scene) -> bool:
    return at_sea_level(scene) and scene.chart is not None and bool(scene.chart.hidden_cores)


def draw_departures(drawing: Drawing) -> None:
    """The largest first. Where a barometer agrees with the chart, nothing is drawn."""
    readings, theme = drawing.scene.readings, drawing.theme
    assert readings is not None
    points, size = drawing.view.to_screen(readings.reports.lat, readings.reports.lon), np.abs(readings.departures)
    shown = np.flatnonzero(
        (np.abs(readings.lag) <= WINDOW) & (size >= NOTABLE_DEPARTURE) & drawing.view.holds(points, 0)
    )
    for row in shown[np.argsort(-size[shown])].tolist():
        at, departure = complex(points[row]), readings.departures[row] / HPA
        ink = theme.faint if readings.doubted[row] else theme.high if departure > 0 else theme.low
        if drawing.claim(at, 70, 30):
            paint.dot(drawing.painter, at, 7, None, paint.pen(ink, 2))
            text = f"{departure:+.1f}{'?' * bool(readings.doubted[row])}".replace("-", "−")
            drawing.text(at - 10, text, ink, 12, bold=True, anchor=1)


def _has_departures(scene: Scene) -> bool:
    return at_sea_level(scene) and scene.readings is not None and bool(len(scene.readings.departures))


LAYERS = (
    Layer("strokes", "", "top", draw_strokes, lambda scene: bool(scene.strokes)),
    Layer("cyclones", "", "top", draw_cyclones, lambda scene: at_sea_level(scene) and bool(scene.case.wind.cyclones)),
    Layer("hidden_cores", "", "top", draw_hidden_cores, _has_hidden_cores),
    Layer("barometers", "Barometer less chart", "top", draw_departures, _has_departures),
)
