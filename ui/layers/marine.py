"""The tracks of lows and highs, and the ruler."""

from functools import partial

import numpy as np

from isotach.core.case.scene import Scene
from isotach.core.geo import earth
from isotach.core.units import HOUR, HPA, format_direction, wind_direction
from isotach.ui.layers import ocean
from isotach.ui.layers.base import Layer, on_chart
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width
from isotach.ui.map.outlines import on_map
from isotach.ui.theme import colour

_LEAST_DEPTH = 250.0  # Pa


def draw_tracks(drawing: Drawing) -> None:
    board, theme = drawing.scene.board, drawing.theme
    for track in board.tracks if board else ():
        marked = len(track.times) > 2 and max(each.depth for each in track.centres) > _LEAST_DEPTH
        if marked and drawing.scene.time in track.times:
            lat, lon = np.array([(each.lat, each.lon) for each in track.centres]).T
            ink = theme.low if track.is_low else theme.high
            for style in (paint.pen(colour(theme.paper, 0.7), 3.4), paint.pen(ink, 1.4)):
                paint.lines(drawing.painter, [on_map(drawing.view, lat, lon)], style)
            for time, centre, at in zip(
                track.times, track.centres, drawing.view.to_screen(lat, lon).tolist(), strict=True
            ):
                paint.dot(drawing.painter, at, 2.8, ink if time <= drawing.scene.time else theme.paper, paint.pen(ink))
                text = f"{centre.value / HPA:.0f} at {time:%d/%H}Z"
                if time.hour == 0 and time != drawing.scene.time and drawing.claim(at - 10j, text_width(text, 10), 11):
                    drawing.postponed.append(partial(drawing.text, at - 10j, text, ink, 10))


def ruler_words(scene: Scene, drawing: Drawing) -> str:
    """The speed is that of something which covers the line in one step of the time line."""
    assert scene.case.ruler is not None
    offset, times, theme = scene.case.ruler.offset, scene.times, drawing.theme
    index = min(times.index(scene.time), len(times) - 2) if len(times) > 1 and scene.time in times else None
    seconds = 6 * HOUR if index is None else (times[index + 1] - times[index]).total_seconds()
    speed = "" if scene.on_terrain else f", {theme.speed(abs(offset) / seconds)} over {seconds / HOUR:g} h"
    return f"{theme.distance(abs(offset))} towards {format_direction(float(wind_direction(-offset)))}{speed}"


def draw_ruler(drawing: Drawing) -> None:
    line, theme = drawing.scene.case.ruler, drawing.theme
    assert line is not None
    points = on_map(drawing.view, *earth.travel(line.lat, line.lon, line.offset * np.linspace(0, 1, 50)))
    for ink, width in ((theme.paper, 4), (theme.ink, 1.6)):
        paint.lines(drawing.painter, [points], paint.pen(ink, width))
    for end in points[[0, -1]].tolist():
        drawing.handle(end, ink=theme.ink)
    if drawing.view.holds(points[-1]):
        drawing.tag(complex(points[-1]) + 10 - 14j, ruler_words(drawing.scene, drawing), theme.ink)


LAYERS = (
    *ocean.LAYERS,
    Layer(
        "tracks", "Tracks", "weather", draw_tracks,
        lambda scene: on_chart(scene) and scene.takes_overlay and len(scene.times) > 2, on_by_default=False,
        depends=lambda scene: scene.board,
    ),
    Layer("ruler", "", "top", draw_ruler, lambda scene: scene.case.ruler is not None and scene.is_on_earth),
)  # fmt: skip
