"""Lows and highs in the standard terms."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from isotach.core.data.areas import Area
from isotach.core.geo import earth
from isotach.core.marine.points import point_name
from isotach.core.marine.tracks import Track
from isotach.core.synoptic.centres import Centre
from isotach.core.times import day_and_time
from isotach.core.units import HOUR, HPA, whole_knots, wind_direction

_PACES = ((45, "very rapidly"), (35, "rapidly"), (25, "rather quickly"), (14, "steadily"), (0, "slowly"))  # over, kt
_STATIONARY_KNOTS = 5
_MARKED, _RAPID = 1.5, 6.0  # hPa in 6 hours
_INFLUENCE = 2000e3
_MOST_TOLD = 3
_WORTH_TELLING = 0.1  # of the weight of the chief system
_FELT_UNSEEN = timedelta(hours=12)


def movement(velocity: complex) -> str:
    if (knots := whole_knots(abs(velocity))) < _STATIONARY_KNOTS:
        return "almost stationary"
    pace = next(name for least, name in _PACES if knots > least)
    return f"moving {point_name(float(wind_direction(-velocity)))} {pace}"


def _is_marked(rate: float) -> bool:
    return abs(rate) * 6 * HOUR / HPA >= _MARKED


def _trend(is_low: bool, rate: float) -> str:
    change = rate * 6 * HOUR / HPA
    if not _is_marked(rate):
        return "with little change"
    verb = ("deepening", "filling")[change > 0] if is_low else ("declining", "building")[change > 0]
    return f"and {verb}{' rapidly' * (abs(change) >= _RAPID)}"


def centre_words(centre: Centre, place: str) -> str:
    pressure = f"{centre.value / HPA:.0f} hPa"
    return f"about {pressure} near {place}" if centre.is_inferred else f"{pressure} at {place}"


def _fix(centre: Centre) -> str:
    lat, lon = round(centre.lat), round(centre.lon)
    return centre_words(centre, f"{abs(lat)}{'S' if lat < 0 else 'N'} {abs(lon)}{'W' if lon < 0 else 'E'}")


def describe_track(track: Track, start: datetime, end: datetime) -> str:
    """From its first fix in the period to its last."""
    inside = track.fixes_between(start, end)
    first, last = inside[0], inside[-1]
    kind = "low" if track.is_low else "high"
    opening = kind.title() if track.times[first] == start else f"New {kind} expected"
    words = f"{opening} {_fix(track.centres[first])} at {day_and_time(track.times[first])}"
    is_lost = track.fades and track.times[-1] < end
    if (change := track.change(first)) and not (is_lost and last == first):
        overall = track.centres[last].value - track.centres[first].value
        is_undone = last > first + 1 and _is_marked(change[1]) and overall * np.sign(change[1]) < HPA
        words += f", {movement(change[0])} {_trend(track.is_low, change[1])}{' at first' * int(is_undone)}"
    if last > first:
        words += f", expected {_fix(track.centres[last])} by {day_and_time(track.times[last])}"
    return f"{words}{', losing its identity' * is_lost}."


def systems_that_matter(tracks: Sequence[Track], areas: Sequence[Area], period: Sequence[datetime]) -> list[Track]:
    """The few for a synopsis: lows and then highs, the chief of each first."""
    found = [each for each in _weighed(tracks, areas, period) if each[1].fixes_between(period[0], period[-1])]
    told = [track for weight, track in found[:_MOST_TOLD] if weight >= _WORTH_TELLING * found[0][0]]
    return sorted(told, key=lambda track: not track.is_low)


def _weighed(tracks: Sequence[Track], areas: Sequence[Area], times: Sequence[datetime]) -> list[tuple[float, Track]]:
    """The systems near these areas at these times, the most marked and nearest first."""
    lat, lon = np.array([area.centre for area in areas]).T

    def weight(track: Track) -> float:
        fixes = [centre for time, centre in zip(track.times, track.centres, strict=True) if time in times]
        if not fixes and not track.fades:  # it has run off the chart, and its wind has not
            fixes = [track.centres[-1] for time in times if timedelta(0) < time - track.times[-1] <= _FELT_UNSEEN]
        away = [float(np.abs(earth.offset_between(each.lat, each.lon, lat, lon)).min()) for each in fixes]
        return sum(each.depth * max(1 - far / _INFLUENCE, 0) ** 2 for each, far in zip(fixes, away, strict=True))

    weights = [(weight(track), track) for track in tracks]
    return [(value, track) for value, track in sorted(weights, key=lambda pair: -pair[0]) if value > 0]
