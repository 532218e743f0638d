"""A pressure chart from traced or machine-read isobars, marked centres and station reports, in any mix."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from itertools import groupby

import numpy as np

from isotach.core.analysis.frames import Frame, frame_for
from isotach.core.analysis.joining import Disagreement, Joined, joined
from isotach.core.analysis.part import LEAST_REPORTS, Part, analyse, known_outline
from isotach.core.analysis.sketch import Sketch, is_sure
from isotach.core.arrays import Array
from isotach.core.data.chart import Chart, Dispute, Loader, Marked, Provenance
from isotach.core.data.reports import Reports
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.memo import Memo
from isotach.core.times import day_and_time
from isotach.core.units import HPA, format_position

_MOST_REPORT_TIMES = 500
_POSSIBLE = 850.0, 1100.0  # hPa


@dataclass(frozen=True, eq=False)
class _Moment:
    """The sketches for one time, and the reports of that time."""

    sketches: tuple[Sketch, ...]
    reports: Reports | None


def _with_pressure(reports: Reports | None, time: datetime) -> Reports | None:
    if reports is None:
        return None
    now = reports.take(np.flatnonzero(np.isfinite(reports.pressure))).around(time)
    return now if len(now) else None


def _is_enough(sketch: Sketch, reports: Reports | None) -> bool:
    isobars, reading = sketch.sure_isobars, sketch.reading
    values = {each.pressure for each in isobars} | {each.pressure for each in sketch.sure_marks}
    is_shown = reading is None or bool(reading.known) or any(each.by_hand for each in isobars)
    return (sketch.has_gradient and is_shown) or (reports is not None and len(reports) + len(values) >= LEAST_REPORTS)


def _moments(sketches: Sequence[Sketch], reports: Reports | None) -> list[_Moment]:
    moments = []
    for time, same in groupby(sorted(sketches, key=lambda each: each.time), lambda each: each.time):
        now = _with_pressure(reports, time)
        if usable := tuple(sketch for sketch in same if _is_enough(sketch, now)):
            moments.append(_Moment(usable, now))
    return moments


def _frame(moments: Sequence[_Moment]) -> Frame:
    sketches = [sketch for moment in moments for sketch in moment.sketches]
    pieces = [np.array(isobar.lat_lon) for sketch in sketches for isobar in sketch.sure_isobars]
    pieces += [np.array([[mark.lat], [mark.lon]]) for sketch in sketches for mark in sketch.sure_marks]
    pieces += map(known_outline, sketches)
    drawn = sum(piece.shape[1] for piece in pieces)
    for now in (moment.reports for moment in moments if moment.reports is not None):
        kept = now.frame.locate(now.lat, now.lon).inside
        pieces.append(np.stack([now.lat[kept], now.lon[kept]]))
    lat, lon = np.concatenate(pieces, axis=1)
    return frame_for(lat, lon, drawn)


class Analyst:
    """It keeps its grids and analyses, so that a change to one sketch costs one fit."""

    def __init__(self) -> None:
        self._grids: Memo[Grid] = Memo(2)
        self._parts: Memo[Part] = Memo(32)

    def chart(self, sketches: Sequence[Sketch], reports: Reports | None) -> Chart | None:
        """At the sketches' times, or the reports' if there are no sketches. None if nothing gives a gradient yet.

        Sketches that share a time are joined into one.
        """
        if not sketches and reports is not None:
            sketches = [Sketch(time) for time in reports.times[:_MOST_REPORT_TIMES]] or [Sketch()]
        if not (moments := _moments(sketches, reports)):
            return None
        grid = self._grids.get(frame := _frame(moments), frame.grid)

        def part(sketch: Sketch, now: Reports | None) -> Part:
            limits = sketch.reading and (sketch.reading.known, sketch.reading.interval)
            key = grid, sketch.time, sketch.isobars, sketch.marks, limits, reports
            return self._parts.get(key, partial(analyse, grid, sketch, now))

        return _Charting(grid, moments, part).chart()


class _Charting:
    """Each time is worked out when it is first asked for."""

    def __init__(self, grid: Grid, moments: Sequence[_Moment], part: Callable[[Sketch, Reports | None], Part]) -> None:
        self._grid, self._moments, self._part = grid, moments, part
        self._joined: Memo[Joined] = Memo(8)
        self._disputes: Memo[tuple[Dispute, ...]] = Memo(len(moments))

    def chart(self) -> Chart:
        loaders: dict[str, Loader] = {"msl": self._pressure, "support": lambda index: self._join(index).support}
        if any(sketch.reading for moment in self._moments for sketch in moment.sketches):
            loaders["machine_read"] = self._machine_read
        if any(len(moment.sketches) > 1 for moment in self._moments):
            loaders["charts_disagree"] = lambda index: self._join(index).disputed
        provenance = Provenance(
            format="analysis",
            outliers=lambda index: self._parts(index)[0].outliers,
            disputes=lambda index: self._disputes.get(index, partial(self._find_disputes, index)),
            marked=self._marked,
        )
        return Chart(self._grid, [moment.sketches[0].time for moment in self._moments], loaders, None, provenance)

    def _parts(self, index: int) -> list[Part]:
        moment = self._moments[index]
        return [self._part(sketch, moment.reports) for sketch in moment.sketches]

    def _marked(self, index: int) -> Marked:
        marks = [mark for sketch in self._moments[index].sketches for mark in sketch.marks]
        return Marked(
            tuple((each.lat, each.lon) for each in marks if is_sure(each)),
            tuple((each.lat, each.lon) for each in marks if each.kind == "low" and not is_sure(each)),
        )

    def _join(self, index: int) -> Joined:
        return self._joined.get(index, lambda: joined(self._grid, self._parts(index)))

    def _pressure(self, index: int) -> Array:
        return np.asarray(np.clip(self._join(index).pressure, *_POSSIBLE) * HPA)

    def _machine_read(self, index: int) -> Array:
        unchecked = [sketch.machine_read for sketch in self._moments[index].sketches]
        if all(unchecked) or not any(unchecked):
            return np.full(self._grid.shape, all(unchecked))
        return np.asarray((np.array(self._join(index).shares)[unchecked] > 0).any(axis=0))

    def _find_disputes(self, index: int) -> tuple[Dispute, ...]:
        moment = self._moments[index]
        if len(moment.sketches) < 2:
            return ()

        def dispute(found: Disagreement) -> Dispute:
            pair = {_title(moment.sketches[at], at): moment.sketches[at] for at in found.parts}
            place = format_position(found.lat, float(earth.wrap_longitude(found.lon)), 0)
            when = day_and_time(moment.sketches[0].time)
            alone = {
                title: _Charting(self._grid, [replace(moment, sketches=(sketch,))], self._part).chart()
                for title, sketch in pair.items()
            }
            return Dispute(f"The two charts for {when} disagree by {found.size:.0f} hPa near {place}.", alone)

        return tuple(map(dispute, self._join(index).disagreements))


def _title(sketch: Sketch, at: int) -> str:
    return f"chart {at + 1} for {day_and_time(sketch.time)}, taken alone,"
