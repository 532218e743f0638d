"""The overlay as a sheet laid on a chart: finding its lengths, and reading the wind."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.chart import COARSE_SPACING
from isotach.core.data.flags import NO_FLAGS, Flag
from isotach.core.data.sheet import LONGEST_REACH, LONGEST_SPACING, Sheet
from isotach.core.data.wind import PointWind
from isotach.core.geo import earth
from isotach.core.geo.land import is_land
from isotach.core.memo import lazy
from isotach.core.synoptic.bijvoet import STANDARD_DENSITY, Diagram, Reading, latitude_flags
from isotach.core.synoptic.state import State
from isotach.core.units import HPA, HPA_PER_3H

_NOTABLE_SHEAR = 1.25  # the ratio of the spacings on the two sides
_STRONG_DIFFLUENCE = 0.2  # dGy/dx over f squared; table 4 shows 0.7 adding a quarter to the wind
_RAY = np.linspace(0, 1, 161) ** 1.5  # samples crowd near the site, where tight isobars are
_LONGEST = {1j: LONGEST_SPACING, -1j: LONGEST_SPACING, 1: LONGEST_REACH, -1: LONGEST_REACH}


@dataclass(frozen=True)
class Measurement:
    """A sheet with every length known, and what it reads. Lengths are metres; `reach` is as in `Diagram`."""

    lat: float
    lon: float
    time: datetime | None
    diagram: Diagram
    bearing: float
    spacing: float
    reach: float
    upwind: bool  # delta 2 is laid off against the wind
    tendency_difference: float | None  # Pa/s; None where the chart has none to give
    reading: Reading
    flags: Flag
    crossings: tuple[complex, ...] = ()  # where isobars were found, as x + i y from the site
    remarks: tuple[str, ...] = ()

    def on_ground(self, point: Array | complex) -> Array:
        """From the sheet's x + i y to east + i north."""
        return _on_ground(self.lat, self.bearing, point)

    def on_sheet(self, offset: complex) -> complex:
        """The inverse of `on_ground`."""
        x, y = complex(self.on_ground(1)), complex(self.on_ground(1j))
        return complex((offset * x.conjugate()).real, (offset * y.conjugate()).real)

    @lazy
    def wind(self) -> PointWind:
        return PointWind(
            complex(self.reading.speed * self.on_ground(np.exp(1j * np.radians(self.reading.inflow)))), self.flags
        )


def _on_ground(lat: float, bearing: float, point: Array | complex) -> Array:
    down_gradient = np.exp(1j * np.radians(90 - bearing))
    return np.asarray(down_gradient * (point.imag - 1j * math.copysign(1, lat) * point.real))


def measure(sheet: Sheet, interval: float, state: State | None) -> Measurement:
    """Read the sheet on a chart with isobars every `interval` hPa.

    Without a chart, only what was set by hand counts.
    """
    site = _Site(sheet, interval * HPA, state)
    diagram = Diagram(sheet.lat, interval * HPA, site.air_sea(), site.density())
    drawn, spacing = site.spacing()
    reach, upwind = site.reach()
    difference = site.tendency_difference(diagram)
    reading = diagram.read(spacing, reach, difference or 0.0)
    flags = site.flags | reading.flags | (Flag.OVER_LAND if is_land(sheet.lat, sheet.lon) else NO_FLAGS)
    if math.isnan(spacing + site.bearing):
        flags = Flag.NO_DATA | Flag(int(latitude_flags(sheet.lat))) & Flag.EQUATORIAL
    time = state.chart.times[state.index] if state else None
    found = tuple(site.crossings), tuple(site.remarks)
    return Measurement(
        sheet.lat, sheet.lon, time, diagram, site.bearing, drawn, reach, upwind, difference, reading, flags, *found
    )


class _Site:
    """The pressure around the sheet's site, seen along the sheet's own axes."""

    def __init__(self, sheet: Sheet, interval: float, state: State | None) -> None:
        self._sheet, self._interval, self._state = sheet, interval, state
        self.flags = Flag.COARSE_GRID if state and state.grid.spacing > COARSE_SPACING else NO_FLAGS
        self.crossings: list[complex] = []
        self.remarks: list[str] = []
        step = 2000.0
        east, west, north, south = self._pressure(step * np.array([1, -1, 1j, -1j]))
        self._gradient = complex(east - west, north - south) / (2 * step)
        found = (90 - math.degrees(np.angle(-self._gradient))) % 360
        self.bearing = found if sheet.bearing is None else sheet.bearing

    def _pressure(self, offsets: Array) -> Array:
        if self._state is None:
            return np.full(offsets.shape, np.nan)
        return self._state.spline(self._state.grid.locate(*earth.travel(self._sheet.lat, self._sheet.lon, offsets)))

    def _at(self, values: Array, offsets: Array) -> Array:
        assert self._state is not None
        at = self._state.grid.locate(*earth.travel(self._sheet.lat, self._sheet.lon, offsets))
        return at.linear(np.broadcast_to(values, self._state.grid.shape))

    def _here(self, values: Array) -> float:
        return float(values.item() if values.size == 1 else self._at(values, np.array(0)))

    def air_sea(self) -> float:
        if self._sheet.air_sea is not None or self._state is None:
            return self._sheet.air_sea or 0.0
        return float(np.nan_to_num(self._here(self._state.air_sea)))

    def density(self) -> float:
        if self._sheet.density is not None or self._state is None:
            return self._sheet.density or STANDARD_DENSITY
        return float(np.nan_to_num(self._here(self._state.density), nan=STANDARD_DENSITY))

    @lazy
    def _rays(self) -> dict[complex, Array]:
        """The pressure along each half of the two axes. They are sampled as one, since the cost is by the call."""
        ends = np.array([towards * longest for towards, longest in _LONGEST.items()])
        pressure = self._pressure(_on_ground(self._sheet.lat, self.bearing, np.outer(ends, _RAY)))
        return dict(zip(_LONGEST, pressure, strict=True))

    def _next_isobar(self, towards: complex, sense: int = 0) -> float:
        """The distance at which the pressure has changed by one interval, negative if it has fallen.

        Infinite if it does not, NaN if the chart ends first. With a `sense`, it must change that way without turning.
        """
        distances, pressure = _LONGEST[towards] * _RAY, self._rays[towards]
        change = (pressure - pressure[0]) / self._interval
        turned = np.maximum.accumulate(sense * change) - sense * change > 0.05 if sense else False
        stops = np.flatnonzero(~(np.abs(change) < 1) | turned)
        if len(stops) == 0 or abs(change[stops[0]]) < 1:
            return math.inf
        pair = slice(max(stops[0] - 1, 0), stops[0] + 1)
        if np.isnan(change[pair]).any():
            return math.nan
        return float(np.sign(change[stops[0]]) * np.interp(1, np.abs(change[pair]), distances[pair]))

    def spacing(self) -> tuple[float, float]:
        """Delta 1 as drawn, and the delta 1 that the reading uses."""
        if self._sheet.spacing is not None:
            return self._sheet.spacing * 1000, self._sheet.spacing * 1000
        high, low = self._next_isobar(-1j, 1), -self._next_isobar(1j, -1)
        local = self._interval / max(abs(self._gradient), 1e-9) if np.isfinite(self._gradient) else math.nan
        has_high, has_low = 0 < high < math.inf, 0 < low < math.inf
        if has_high and (has_low or not self._sheet.shear_rule):
            self.crossings.append(-1j * high)
            if not self._sheet.shear_rule:
                return high, high
            self.crossings.append(1j * low)
            if max(high / low, low / high) > _NOTABLE_SHEAR:
                self.remarks.append(
                    f"Shear: the spacings of {high / 1000:.0f} and {low / 1000:.0f} km on the two sides are averaged."
                )
            return high, 2 / (1 / high + 1 / low)
        # Beside a centre or the chart's edge one side has no isobar, and the other alone would be biased.
        self.flags |= Flag.SLACK_GRADIENT
        return min(local, LONGEST_SPACING), local

    def reach(self) -> tuple[float, bool]:
        """Delta 2, and whether it is laid off upwind."""
        sheet = self._sheet
        if sheet.curvature == "straight":
            return math.inf, False
        found, upwind = self._found_reach() if self._state is not None else (math.inf, False)
        sense = {"cyclonic": 1.0, "anticyclonic": -1.0, None: math.copysign(1, found)}[sheet.curvature]
        if sheet.reach is not None:
            return sense * max(abs(sheet.reach), 1.0) * 1000, sheet.reach < 0
        return sense * abs(found), upwind

    def _found_reach(self) -> tuple[float, bool]:
        assert self._state is not None
        ahead, behind = self._next_isobar(1), self._next_isobar(-1)
        spreading = self._diffluence() if self._sheet.diffluence_rule else 0.0
        by_hand = self._sheet.reach is not None
        if abs(spreading) > _STRONG_DIFFLUENCE and not math.isnan(side := ahead if spreading > 0 else behind):
            if not by_hand:
                flow, way = ("Diffluent", "downwind") if spreading > 0 else ("Confluent", "upwind")
                self.remarks.append(f"{flow} flow: δ2 is taken {way}, where the isobars spread.")
                self.crossings += [complex(math.copysign(side, spreading))] * math.isfinite(side)
            return side, spreading < 0
        # The first form of eq. 31, from both sides. At a point of inflexion they cancel, and q is 1.
        bends = [1 / (side * abs(side)) for side in (ahead, behind) if not math.isnan(side)]
        bend = sum(bends) / 2 if len(bends) == 2 else -self._local_bend()
        if not by_hand:
            self.crossings += [way * abs(side) + 0j for way, side in ((1, ahead), (-1, behind)) if math.isfinite(side)]
        if not abs(bend) > 1 / LONGEST_REACH**2:
            return math.inf, False
        return math.copysign(abs(bend) ** -0.5, bend), False

    def _local_bend(self) -> float:
        """Minus one over delta 2 squared, from the field's own curvature: for where the tangent leaves the chart."""
        step = 40e3
        before, here, after = self._pressure(_on_ground(self._sheet.lat, self.bearing, step * np.array([-1.0, 0, 1])))
        return float(2 * here - before - after) / (2 * self._interval * step**2)

    def _diffluence(self) -> float:
        """Minus dGy/dx over f squared: positive where the isobars spread downwind."""
        step = 75e3
        corners = step * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
        cross = self._pressure(_on_ground(self._sheet.lat, self.bearing, corners)) @ [1, -1, -1, 1] / (4 * step**2)
        return float(cross / (STANDARD_DENSITY * max(float(earth.coriolis(self._sheet.lat)) ** 2, 1e-12)))

    def tendency_difference(self, diagram: Diagram) -> float | None:
        if self._sheet.tendency_difference is not None:
            return self._sheet.tendency_difference * HPA_PER_3H
        if self._state is None or (tendency := self._state.tendency) is None:
            return None
        points = _on_ground(self._sheet.lat, self.bearing, diagram.tendency_point * np.array([1, -1]))
        difference = float(np.subtract(*self._at(tendency, points)))
        return difference if math.isfinite(difference) else None
