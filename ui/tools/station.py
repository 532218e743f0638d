"""Putting stations on the terrain, and dragging their arrows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from isotach.core.case.model import without
from isotach.core.synoptic.pins import unused_name
from isotach.core.terrain.stations import Station
from isotach.core.units import wind_direction
from isotach.ui.layers.base import on_terrain
from isotach.ui.layers.markers import ARROW_PIXELS, station_handles
from isotach.ui.map.view import View
from isotach.ui.session import Session
from isotach.ui.tools.base import Drag, Grip, Tool, on_earth


def _aiming(session: Session, view: View, index: int, _at: complex = 0) -> Drag:
    def move(at: complex) -> None:
        station = session.case.stations[index]
        east = complex(view.east(station.lat, station.lon))
        arrow = ((at - station_handles(station, view)[0]) * abs(east) / east).conjugate()
        speed, direction = round(min((abs(arrow) / ARROW_PIXELS) ** 2, 100), 1), round(float(wind_direction(arrow)))
        session.edit(f"stations.{index}", replace(station, speed=speed, direction=direction))

    return Drag("Set a station's wind", move)


def _moving(session: Session, view: View, index: int, _at: complex) -> Drag:
    def place(lat: float, lon: float) -> None:
        session.edit(f"stations.{index}", replace(session.case.stations[index], lat=lat, lon=lon))

    return Drag("Move a station", on_earth(view, place))


def press(session: Session, view: View, at: complex) -> Drag | None:
    """It starts with the wind that is there, so that a click alone changes little."""
    place, case, terrain = view.place(at), session.case, session.scene.terrain
    if place is None or terrain is None or not terrain.grid.locate(*place).inside:
        return None
    wind = terrain.wind.at(*place) if terrain.wind else None
    speed, direction = (min(round(wind.speed, 1), 100), round(wind.direction)) if wind and wind.known else (5.0, 270)
    station = Station(unused_name("Station", [each.name for each in case.stations]), *place, speed, direction)
    session.change(replace(case, stations=(*case.stations, station), inflow_from="stations"), "")
    return replace(_aiming(session, view, len(case.stations)), label="Add a station")


def grips(session: Session, view: View) -> Iterator[Grip]:
    stations = session.case.stations if session.scene.on_terrain else ()
    for index, station in enumerate(stations):
        at, tip = station_handles(station, view)
        remove = partial(session.edit, "stations", without(stations, index), "Delete a station")
        yield Grip(tip, "Drag the arrow to set the wind.", partial(_aiming, session, view, index), remove)
        yield Grip(at, "Drag the station. Delete removes it.", partial(_moving, session, view, index), remove)


TOOL = Tool(
    "station",
    "Station",
    "S",
    "Press where the wind was measured, and drag the way that it blows.",
    press,
    grips,
    on_terrain,
    "Stations",
)
