"""The wind at one point, explained: every method, the forces and the balance."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.flags import explain
from isotach.core.data.places import Places
from isotach.core.data.wind import PointWind, WindField
from isotach.core.geo.earth import coriolis
from isotach.core.geo.places import Place
from isotach.core.synoptic import balances
from isotach.core.synoptic.account import Account, account
from isotach.core.synoptic.methods import METHODS
from isotach.core.synoptic.weather import Weather
from isotach.core.units import GALE_FORCE, HOUR, beaufort_forces


@dataclass(frozen=True, eq=False)
class Explanation:
    """Forces are per unit mass, east + i north. `drag` is what the other three leave unbalanced."""

    place: Place
    time: datetime
    method: str
    winds: dict[str, PointWind]
    wind: PointWind
    forces: dict[str, complex]
    f: float
    curvature: float  # of the isobar, in 1/m; positive round a low
    drag_coefficient: float
    account: Account
    doubts: list[str]

    @property
    def rossby(self) -> float:
        """Centrifugal over Coriolis force."""
        return abs(self.wind.speed * self.curvature) / max(abs(self.f), 1e-12)

    @property
    def balance(self) -> str:
        """Named for the forces that count: those of at least a fifth of the largest."""
        largest = max(map(abs, self.forces.values()))
        if not largest > 2e-5:
            return "calm" if math.isfinite(largest) else "unknown"
        pressure, turning, dragging, curving = (
            abs(self.forces[name]) >= 0.2 * largest for name in ("pressure", "coriolis", "drag", "centrifugal")
        )
        if not pressure:
            return "inertial"
        if not turning:
            return "cyclostrophic" if curving else "antitriptic"
        return [["geostrophic", "gradient"], ["boundary-layer", "boundary-layer gradient"]][dragging][curving]

    @property
    def limiting_speeds(self) -> dict[str, float]:
        """What the wind would be if other forces than these ruled."""
        force, radius = abs(self.forces["pressure"]), 1 / max(abs(self.curvature), 1e-9)
        speeds = {"antitriptic": balances.antitriptic_speed(force, balances.LAYER_DEPTH, drag=self.drag_coefficient)}
        if radius < 3000e3 and self.curvature > 0:
            speeds["cyclostrophic"] = balances.cyclostrophic_speed(force, radius)
        elif radius < 3000e3:
            speeds |= {"inertial": abs(self.f) * radius, "most round this high": abs(self.f) * radius / 2}
        return speeds

    def approach(self, with_drag: bool) -> Array:
        """The wind every quarter of an hour for a day and a half, for air that starts here from rest."""
        seconds = np.arange(0, 36 * HOUR + 1, HOUR / 4)
        return balances.approach(self.forces["pressure"], self.f, seconds, self.drag_coefficient * with_drag)


def lessened_by_turning(field: WindField, lat: float, lon: float) -> list[str]:
    """A point's wind is the mean of the vectors round it, while the map and the board take the mean of their speeds.

    Where the wind turns, the first is less. This says so if it costs a force of gale or more.
    """
    winds = field.at_places(Places(lat, lon))
    at_point, on_map = beaufort_forces(np.array([abs(winds.vector.item()), winds.speed.item()]))
    if not on_map >= max(at_point + 1, GALE_FORCE):
        return []
    return [f"The wind turns between the grid's points here, which lessens it: the map has force {on_map:g}."]


def explain_point(weather: Weather, place: Place, index: int, method: str) -> Explanation:
    weather.check_inside(place.lat, place.lon)
    near, time = weather.near(place.lat, place.lon), weather.chart.times[index]
    winds = {
        name: near.wind_at(place.lat, place.lon, time, name)
        for name, each in METHODS.items()
        if not each.why_not(near.chart)
    }
    state, at = near.state(index), near.chart.grid.locate(place.lat, place.lon)
    with np.errstate(invalid="ignore"):
        pressure, curvature = complex(at.linear(state.force)), float(at.linear(state.isobar_curvature))
    wind, f = winds[method], float(coriolis(place.lat))
    forces = {
        "pressure": pressure,
        "coriolis": -1j * f * wind.vector,
        "centrifugal": -1j * math.copysign(1, f) * curvature * wind.speed * wind.vector,
    }
    forces["drag"] = -sum(forces.values()) if METHODS[method].at_surface else 0j
    known = account(near, place.lat, place.lon, time, method)
    doubts = [*explain(wind.flags), *lessened_by_turning(near.winds(method)[index], place.lat, place.lon)]
    return Explanation(
        place, time, method, winds, wind, forces, f, curvature, float(at.linear(state.drag)), known, doubts
    )
