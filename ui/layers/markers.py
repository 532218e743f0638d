"""What the user has put on the map: the probe, stations, and the line of the section."""

import numpy as np

from isotach.core.terrain.stations import Station
from isotach.core.units import format_direction, wind_vector
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.view import View

ARROW_PIXELS = 24.0
"""A station's arrow is this long for 1 m/s, and grows as the root of the speed."""


def station_handles(station: Station, view: View) -> tuple[complex, complex]:
    """The station, and the tip of its arrow."""
    at, east = complex(view.to_screen(station.lat, station.lon)), complex(view.east(station.lat, station.lon))
    return at, at + complex(wind_vector(ARROW_PIXELS * station.speed**0.5, station.direction)).conjugate() * east / abs(
        east
    )


def draw_probe(drawing: Drawing) -> None:
    probe = drawing.scene.case.probe
    assert probe is not None
    if not drawing.interactive:
        return
    at, spokes = complex(drawing.view.to_screen(probe.lat, probe.lon)), np.array([1, 1j, -1, -1j])
    for ink, width in ((drawing.theme.paper, 4.5), (drawing.theme.accent, 2)):
        paint.dot(drawing.painter, at, 8, None, paint.pen(ink, width))
        paint.segments(drawing.painter, at + 5 * spokes, at + 13 * spokes, paint.pen(ink, width))


def draw_stations(drawing: Drawing) -> None:
    theme = drawing.theme
    for station in drawing.scene.case.stations:
        at, tip = station_handles(station, drawing.view)
        if drawing.view.holds(at):
            paint.arrow(drawing.painter, at, tip, theme.paper, 5)
            paint.arrow(drawing.painter, at, tip, theme.station, 3)
            drawing.handle(at, True, theme.station)
            drawing.handle(tip, False, theme.station)
            side = -1 if tip.real > at.real else 1
            text = f"{station.name[:24]}: {format_direction(station.direction)} {theme.speed(station.speed)}"
            drawing.tag(at + 10 * side, text, theme.station, anchor=(1 - side) / 2, bold=False)


def draw_section(drawing: Drawing) -> None:
    line = drawing.scene.case.section
    assert line is not None
    ends = drawing.view.to_screen(np.array([line.lat, line.to_lat]), np.array([line.lon, line.to_lon]))
    for ink, width in ((drawing.theme.paper, 4), (drawing.theme.ink, 2)):
        paint.polyline(drawing.painter, ends, paint.pen(ink, width))
    for letter, at in zip("AB", ends.tolist(), strict=True):
        drawing.handle(at, ink=drawing.theme.ink)
        drawing.text(at - 15j, letter, drawing.theme.ink, 13, bold=True)


LAYERS = (
    Layer("probe", "", "top", draw_probe, lambda scene: scene.case.probe is not None),
    Layer("placed-stations", "", "top", draw_stations, lambda scene: scene.on_terrain),
    Layer("section", "", "top", draw_section, lambda scene: scene.case.section is not None and scene.on_terrain),
)
