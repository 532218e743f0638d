"""Trajectories, with their time marks and their seeds."""

import numpy as np

from isotach.core.arrays import Array
from isotach.core.geo import earth
from isotach.core.trajectories.release import Release
from isotach.core.trajectories.tracing import Trajectory
from isotach.core.units import HOUR
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width
from isotach.ui.map.view import View

_MARK_EVERY = (HOUR / 12, HOUR / 6, HOUR / 2, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, 24 * HOUR, 120 * HOUR)


def handles(release: Release, view: View) -> list[complex]:
    """The seed, and for a cluster or a line the point that sizes it."""
    reach = [0, complex(release.east, release.north)][: 1 if release.shape == "point" else 2]
    return list(view.to_screen(*earth.travel(release.lat, release.lon, np.array(reach))).tolist())


def _duration(seconds: float) -> str:
    text = f"{seconds / 60:+.0f} min" if abs(seconds) < HOUR else f"{round(seconds / HOUR, 1):+g} h"
    return text.replace("-", "−")


def _on_screen(path: Trajectory, view: View) -> Array:
    points = view.to_screen(path.lat, path.lon)
    jumps = np.abs(np.diff(earth.wrap_longitude(path.lon, view.projection.lon), prepend=view.projection.lon)) > 180
    return np.where(jumps & (view.projection.kind in ("mercator", "lambert")), np.nan, points)


def _draw_path(drawing: Drawing, path: Trajectory, labelled: bool, steady: bool) -> None:
    points, ink, painter = _on_screen(path, drawing.view), drawing.theme.path, drawing.painter
    if len(points) < 2:
        return
    elapsed, sense = np.abs(path.seconds), np.sign(path.seconds[-1])
    known = elapsed <= (np.inf if steady or path.frozen_from is None else abs(path.frozen_from))
    paint.lines(painter, [points], paint.pen(drawing.theme.paper, 4 if labelled else 3))
    paint.lines(painter, [points[known]], paint.pen(ink, 2 if labelled else 1.3))
    held = points[max(known.sum() - 1, 0) :]
    for piece in np.split(held, np.flatnonzero(np.isnan(held))) if len(held) > 1 else ():
        paint.polyline(painter, piece, paint.pen(ink, 1.6, (5, 4)))

    per_second = np.nansum(np.abs(np.diff(points))) / elapsed[-1]
    dots, names = (next((every for every in _MARK_EVERY if every * per_second > apart), np.inf) for apart in (14, 60))
    for second in np.arange(dots, elapsed[-1] + 1e-6, dots) if np.isfinite(dots) else ():
        at = complex(np.interp(second, elapsed, points))
        paint.dot(painter, at, 2.6, drawing.theme.paper, paint.pen(ink, 1.2))
        text = _duration(sense * second)
        if (
            labelled
            and second % names == 0
            and abs(at - points[-1]) > 40
            and drawing.claim(at - 12j, text_width(text, 10), 11)
        ):
            drawing.text(at - 12j, text, ink, 10)
    end = complex(points[-1])
    if np.isfinite(heading := end - points[-2]) and heading:
        step = sense * heading / abs(heading)
        paint.arrow(painter, end - 5 * step, end + 5 * step, ink)
    if labelled:
        why = {
            "complete": "",
            "edge of the data": ", edge",
            "end of the times": ", last chart" if sense > 0 else ", first chart",
        }
        drawing.text(end + 9 + 13j, _duration(path.seconds[-1]) + why[path.ending], ink, 11, bold=True, anchor=0)


def draw(drawing: Drawing) -> None:
    scene = drawing.scene
    over = "terrain" if scene.on_terrain else "chart"
    for bundle in scene.bundles:
        for index, path in enumerate(bundle.paths if bundle.release.over == over else ()):
            _draw_path(
                drawing, path, index == 0, steady=scene.on_terrain and not (scene.terrain and scene.terrain.time)
            )
    for release in scene.case.releases:
        for index, at in enumerate(handles(release, drawing.view) if release.over == over else ()):
            paint.dot(drawing.painter, at, 3 * (index == 0), drawing.theme.path)
            drawing.handle(at, index == 0, drawing.theme.path)


LAYERS = (Layer("trajectories", "Trajectories", "top", draw, lambda scene: bool(scene.case.releases)),)
