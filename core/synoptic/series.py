"""Charts for the times between charts that are far apart, with the systems moved and not faded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

import numpy as np
import scipy

from isotach.core.arrays import Array
from isotach.core.data.chart import MARKS, Chart, Loader, Marked
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.geo.sampling import Positions, Spline, nearest_valid
from isotach.core.geo.smoothing import smooth
from isotach.core.geo.turning import turned
from isotach.core.memo import Memo, lazy
from isotach.core.synoptic.motion import Motion
from isotach.core.times import is_dated

STEP = timedelta(hours=6)
LONGEST_SPAN = timedelta(hours=48)
"""Between charts further apart than this, nothing is made."""
_STAYS = 1500e3  # the pressure under a smoothing of this width changes in place
_BEYOND_THE_EDGE, _UNSEEN_SAY = 300e3, 0.3  # how far a chart's rim is carried on, and the say of nothing beyond that
_CONTRAST_WITHIN, _MOST_RESTORED = 500e3, 1.25
_ERROR_IN_A_CALM, _ERROR_PER_SPEED, _ERROR_GROWTH = 1.8, 0.09, 0.85  # m/s for a day, a share, and a power of the days
_CHANGING_SLOWLY = ("t2m", "sst", "ice", "lsm")


class _End:
    """One of the two charts, as its broad pattern and the systems that travel through it."""

    def __init__(self, grid: Grid, pressure: Array, support: Array) -> None:
        self._grid, self.support, gaps = grid, support, np.isnan(pressure)
        nearest = nearest_valid(gaps)
        self.broad = smooth(pressure, grid, _STAYS)[nearest]
        self.in_place = pressure[nearest] - self.broad
        self._systems = Spline(self.in_place, grid.periodic)
        self._into_gaps = np.asarray(scipy.ndimage.distance_transform_edt(gaps)) * grid.spacing

    def at(self, normals: Array) -> tuple[Array, Array, Array]:
        """The systems' pressure; how well it is seen, which falls to 0 off the data; and its support."""
        grid = self._grid
        x, y = map(np.nan_to_num, grid.to_xy(*earth.from_normal(normals)))
        held_x, held_y = x if grid.periodic else np.clip(x, *grid.x[[0, -1]]), np.clip(y, *grid.y[[0, -1]])
        at: Positions = grid.locate_xy(held_x, held_y)
        beyond = np.hypot((x - held_x) * grid.scale[0], (y - held_y) * grid.scale[1]) + at.linear(self._into_gaps)
        seen = np.exp(-np.square(np.minimum(beyond / _BEYOND_THE_EDGE, 10)))
        return self._systems(at), seen, at.linear(self.support) * (beyond == 0)


class _Span:
    """From one time of a chart to the next."""

    def __init__(self, chart: Chart, index: int) -> None:
        self._chart, self._index = chart, index

    @lazy
    def _ends(self) -> tuple[_End, _End, Motion] | None:
        chart, both = self._chart, (self._index, self._index + 1)
        pressures = [chart.field("msl", index) for index in both]
        if any(np.isnan(each).all() for each in pressures):
            return None
        supports = [chart.field("support", index) if "support" in chart.quantities else 1 for index in both]
        first, second = (
            _End(chart.grid, pressure, np.where(np.isnan(pressure), 0, support).astype("f4"))
            for pressure, support in zip(pressures, supports, strict=True)
        )
        seconds = (chart.times[both[1]] - chart.times[both[0]]).total_seconds()
        return first, second, Motion(chart.grid, pressures[0], pressures[1], seconds)

    def fields(self, share: float) -> dict[str, Array]:
        """A place has a pressure if both charts show it, or both show the air that is over it then."""
        grid = self._chart.grid
        if self._ends is None:
            return {"msl": np.full(grid.shape, np.nan), "support": np.zeros(grid.shape)}
        first, second, motion = self._ends
        normals, turns = earth.to_normal(*grid.lat_lon).astype("f4"), motion.turns(share)
        before, seen_before, had = first.at(turned(normals, -share * turns))
        after, seen_after, will_have = second.at(turned(normals, (1 - share) * turns))
        say_before, say_after = (1 - share) * seen_before, share * seen_after
        total = _UNSEEN_SAY + (1 - _UNSEEN_SAY) * (say_before + say_after)
        systems = _restored(grid, say_before / total * before, say_after / total * after)
        # What neither chart shows on its way here can only be faded.
        unseen = (1 - seen_before) * (1 - seen_after)
        systems += unseen * ((1 - share) * first.in_place + share * second.in_place)
        support = np.maximum(np.minimum(first.support, second.support), np.minimum(had, will_have))
        pressure = (1 - share) * first.broad + share * second.broad + systems
        return {"msl": np.where(support > 0, pressure, np.nan), "support": support}


def _restored(grid: Grid, one: Array, other: Array) -> Array:
    """Their sum, with the contrast that is lost where they are not quite alike. Without it, gales would be too weak."""
    first, second, shared = (smooth(each, grid, _CONTRAST_WITHIN) for each in (one * one, other * other, one * other))
    wanted = np.sqrt(np.maximum(first, 0)) + np.sqrt(np.maximum(second, 0))
    gain = wanted / np.sqrt(np.maximum(first + second + 2 * shared, 1))
    return np.asarray((one + other) * np.clip(gain, 1, _MOST_RESTORED))


@dataclass(frozen=True)
class _Step:
    """`share` of the way from the time of that index to the next."""

    time: datetime
    index: int
    share: float = 0.0

    @property
    def nearest(self) -> int:
        return self.index + round(self.share)


def _steps(times: Sequence[datetime]) -> list[_Step]:
    steps = []
    for index, (time, later) in enumerate(pairwise(times)):
        parts = math.ceil((later - time) / STEP) if is_dated(time) and later - time <= LONGEST_SPAN else 1
        minutes = (later - time) / timedelta(minutes=parts)
        steps += [_Step(time + timedelta(minutes=round(part * minutes)), index, part / parts) for part in range(parts)]
    return [*steps, _Step(times[-1], len(times) - 1)]


def has_long_steps(chart: Chart) -> bool:
    """Whether `with_times_between` has any to add."""
    return "msl" in chart.quantities and len(_steps(chart.times)) > len(chart.times)


def interpolation_error(speed: Array, before: timedelta, after: timedelta) -> Array:
    """In m/s: what an interpolated 10 m wind is out by, at most, four times in five.

    `before` and `after` are the times to the two charts. Like a Brownian bridge, it goes by their product over their
    sum. The constants are a fit, for charts 12 to 48 hours apart: tests/skill/series.py checks it.
    """
    days = 4 * (before / (before + after)) * (after / timedelta(days=1))  # half-way, it is the step
    return np.asarray(days**_ERROR_GROWTH * (_ERROR_IN_A_CALM + _ERROR_PER_SPEED * speed))


def with_times_between(chart: Chart) -> Chart:
    """With a time at least every `STEP`; the chart itself if it has that already, or has no sea-level pressure.

    Of the other fields it keeps those that the wind from the pressure draws on.
    """
    if not has_long_steps(chart):
        return chart
    steps, spans, made = _steps(chart.times), Memo[_Span](3), Memo[dict[str, Array]](3)

    def load(name: str, at: int) -> Array:
        step = steps[at]
        if not step.share:
            return chart.field(name, step.index)
        if name in ("msl", "support"):
            span = spans.get(step.index, partial(_Span, chart, step.index))
            return made.get(at, partial(span.fields, step.share))[name]
        first, second = chart.field(name, step.index), chart.field(name, step.index + 1)
        return np.asarray(np.fmax(first, second) if name in MARKS else first + step.share * (second - first))

    kept = [name for name in ("msl", "support", *MARKS, *_CHANGING_SLOWLY) if name in chart.quantities]
    loaders: dict[str, Loader] = {name: partial(load, name) for name in kept}
    given = chart.provenance
    provenance = replace(
        given,
        outliers=lambda at: None if steps[at].share else given.outliers(steps[at].index),
        disputes=lambda at: () if steps[at].share else given.disputes(steps[at].index),
        marked=lambda at: Marked() if steps[at].share else given.marked(steps[at].index),
        interpolated={
            each.time: (chart.times[each.index], chart.times[each.index + 1]) for each in steps if each.share
        },
    )
    others = {version: partial(chart.other, version) for version in chart.others}
    spacings = [chart.spacing_at(step.nearest) for step in steps]
    return Chart(chart.grid, [step.time for step in steps], loaders, None, provenance, chart.version, others, spacings)
