"""Open-ocean warnings read back as a mariner would plot them, with none of the product's geometry."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from isotach.core.analysis.sketch import Sketch
from isotach.core.geo.land import is_land
from isotach.core.marine.desk import Desk
from isotach.core.marine.ocean.briefing import brief_ocean
from isotach.core.marine.ocean.survey import survey_ocean
from isotach.core.synoptic.weather import Weather
from isotach.core.units import KNOT
from support import fields
from support.fields import GEOD, START, ring_isobar
from support.marine import at

LAT, LON = r"(\d+(?:\.\d)?[NS])", r"(\d+(?:\.\d)?[EW]|180)"
LEVELS = 34, 48, 64


def degrees(word):
    return float(word.rstrip("NSEW")) * (-1 if word[-1] in "SW" else 1)


@dataclass
class Region:
    """`first` and `last` are as DDHHMM. `level` is in knots, or 0 for seas."""

    first: str
    last: str
    level: int
    top: float
    centre: tuple | None
    radii: dict
    boxes: list

    def covers(self, lat, lon):
        inside = np.zeros(lat.shape, bool)
        for south, north, west, width in self.boxes:
            inside |= (lat >= south) & (lat <= north) & ((lon - west) % 360 <= width)
        if self.radii:
            near = np.abs(lat - self.centre[0]) < max(self.radii.values()) / 59
            start = (np.full(near.sum(), each) for each in self.centre[::-1])
            bearing, _, metres = GEOD.inv(*start, lon[near], lat[near])
            reach = np.array([self.radii.get(name, -1) for name in ("NE", "SE", "SW", "NW")]) * 1852.0
            inside[near] |= metres <= reach[(bearing % 360 // 90).astype(int) % 4]
        return inside


def boxes_in(words):
    found = re.findall(f"from {LAT} to {LAT} (?:between {LON} and {LON}|at all longitudes)", words)
    return [
        (
            degrees(south),
            degrees(north),
            *((degrees(west), (degrees(east) - degrees(west)) % 360) if west else (0, 360)),
        )
        for south, north, west, east in found
    ]


def read_back(text):
    regions = []
    for opening, rest in re.findall(r"^((?:At|Between|\d+ hour).*? UTC): (.*)$", text, re.MULTILINE):
        stamps, told = re.findall(r"\d{6}", opening), re.search(f"hPa at {LAT} {LON}", rest)
        for sentence in re.split(r"\. ", rest):
            wind, sea = re.search(r"(\d+)(?: to (\d+))? knots", sentence), re.match(r"Seas .*?to ([\d.]+)", sentence)
            if "hPa" in sentence or not (wind or sea):
                continue
            radii = {name: int(miles) for miles, name in re.findall(r"(\d+) NM (NE|SE|SW|NW)", sentence)}
            if circle := re.search(r"within (\d+) NM of", sentence):
                radii = dict.fromkeys(("NE", "SE", "SW", "NW"), int(circle[1]))
            centre = re.search(f"of {LAT} {LON}", sentence) or told
            region = Region(
                stamps[0], stamps[-1], int(wind[1]) if wind else 0, float((wind[2] or wind[1]) if wind else sea[1]),
                centre and (degrees(centre[1]), degrees(centre[2])), radii, boxes_in(sentence),
            )  # fmt: skip
            after, until = (re.search(rf"{word} (\d{{6}})", sentence) for word in ("after", "until"))
            region.first, region.last = after[1] if after else region.first, until[1] if until else region.last
            regions.append(region)
    return regions


def regions_of(briefing):
    return [region for draft in briefing.drafts for region in read_back(draft.text)]


def warned(regions, time, level, lat, lon, is_told=False):
    """Where the text gives so much wind at that time. At a time that `is_told`, only its own line counts."""
    stamp, inside = f"{time:%d%H%M}", np.zeros(lat.shape, bool)
    for each in regions:
        between = each.first < stamp < each.last or (each.last < each.first and not each.last <= stamp <= each.first)
        if each.level >= level and (each.first == each.last == stamp if is_told else between):
            inside |= each.covers(lat, lon)
    return inside


def scattered(grid, count, seed=0):
    """Points at sea, spread evenly over the chart and unrelated to its nodes."""
    random = np.random.default_rng(seed)
    lat, lon = grid.to_lat_lon(*(random.uniform(axis[0], axis[-1], count) for axis in (grid.x, grid.y)))
    kept = ~is_land(lat, lon) & (random.random(count) < (np.cos(np.radians(lat)) if grid.is_lat_lon else 1))
    return lat[kept], (lon[kept] + 180) % 360 - 180


def score(weather, method, survey, briefing, count):
    """For the told times, and then for the stretches between them, four counts of points at sea.

    They are those in gale, those not warned of their force, those warned, and those warned that have force 7 or more.
    """
    regions, figures = regions_of(briefing), np.zeros((2, 4), int)
    lat, lon = scattered(weather.chart.grid, count)
    stretches = [(mark, mark) for mark in survey.marks] + list(pairwise(survey.marks))
    for start, end in stretches:
        most, missed, held = np.zeros(len(lat)), np.zeros(len(lat), bool), np.zeros(len(lat), bool)
        for index, time in enumerate(weather.chart.times):
            if start <= time <= end:
                knots = np.abs(weather.winds(method)[index].sample(lat, lon)) / KNOT
                most = np.fmax(most, knots)
                if start == end or start < time < end:
                    told = {level: warned(regions, time, level, lat, lon, start == end) for level in LEVELS}
                    missed |= np.any([(knots >= level - 0.5) & ~told[level] for level in LEVELS], axis=0)
                    held |= told[34]
        figures[int(start < end)] += (most >= 33.5).sum(), missed.sum(), held.sum(), (held & (most >= 27.5)).sum()
    return figures


def vortex(lat, lon, centre, knots, radius=250e3):
    """East + i north in m/s: cyclonic, and strongest at `radius` metres."""
    lat, lon = np.broadcast_arrays(lat, lon)
    inward, _, metres = GEOD.inv(lon, lat, np.full(lat.shape, centre[1]), np.full(lat.shape, centre[0]))
    speed = knots * KNOT * metres / radius * np.exp(0.5 - 0.5 * (metres / radius) ** 2)
    return speed * np.exp(1j * np.radians(90 - inward - 90 * np.sign(centre[0])))


def stormy(grid, lows, hours=(0, 12, 24, 36, 48)):
    """`lows(hour)` gives the centre, the knots and the radius of each. The chart has their pressure and wind."""

    def wind(lat, lon, hour):
        return sum((vortex(lat, lon, *each) for each in lows(hour)), 0j * lat)

    def pressure(lat, lon, hour):
        dips = (fields.low(lat, lon, centre, 30 * knots, radius) - 101500 for centre, knots, radius in lows(hour))
        return sum(dips, 101500 + 0 * lat)

    return fields.chart(grid, pressure, hours, u10=lambda *each: wind(*each).real, v10=lambda *each: wind(*each).imag)


def slack_low_sketch(centre, *marks):
    """As an analyst draws a tropical storm: two wide rings, and nothing within."""
    return Sketch(START, None, (ring_isobar(centre, 200e3, 1008), ring_isobar(centre, 550e3, 1012)), marks)


def surveyed(chart, issued=0, method="model", **more):
    return survey_ocean(chart if isinstance(chart, Weather) else Weather(chart), method, at(issued), **more)


def briefed(survey, issued=0, log=None, **desk):
    return brief_ocean(survey, Desk(issued=at(issued), **desk), START, log)
