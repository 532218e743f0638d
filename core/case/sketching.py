"""Changes to the sketches of a case."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from isotach.core.analysis.sketch import Isobar, Sketch
from isotach.core.case.model import Case, with_value, without
from isotach.core.data.picture import Layout
from isotach.core.data.reading import MachineReading
from isotach.core.geo.places import Points, as_points
from isotach.core.pictures.georeference import Placement
from isotach.core.pictures.picture import PlacedPicture
from isotach.core.times import UNDATED


def current_sketch(case: Case) -> Sketch:
    """A blank one, if there is none yet."""
    return case.sketch or Sketch(case.look.time or UNDATED)


def turned_to(case: Case, index: int) -> Case:
    """With that sketch on view and in hand."""
    time = case.sketches[index].time
    part = sum(each.time == time for each in case.sketches[:index])
    return replace(case, look=replace(case.look, time=time, part=part))


def with_sketch(case: Case, sketch: Sketch, index: int | None = None) -> Case:
    """In place of the one in hand, or at `index`. If its time is new, the view and what was drawn on it follow."""
    if index is None and case.sketch is None:
        return replace(case, sketches=tuple(sorted((*case.sketches, sketch), key=lambda each: each.time)))
    index = case.sketch_index if index is None else index
    before, changed = case.sketches[index].time, with_value(case, f"sketches.{index}", sketch)
    if sketch.time == before:
        return changed
    if case.chart is None and all(each.time != before for each in changed.sketches):
        changed = _with_drawings_moved(changed, before, sketch.time)
    order = sorted(range(len(case.sketches)), key=lambda at: changed.sketches[at].time)
    changed = replace(changed, sketches=tuple(changed.sketches[at] for at in order))
    return turned_to(changed, order.index(case.sketch_index)) if case.sketch else changed


def _with_drawings_moved(case: Case, before: datetime, time: datetime) -> Case:
    fronts = tuple(replace(each, time=time) if each.time == before else each for each in case.fronts)
    corrections = tuple(replace(each, time=time) if each.time == before else each for each in case.corrections)
    return replace(case, fronts=fronts, corrections=corrections)


def without_sketch(case: Case, index: int) -> Case:
    rest = replace(case, sketches=without(case.sketches, index))
    return turned_to(rest, rest.nearest_sketches[0]) if rest.sketches and not case.chart else rest


def with_time(case: Case, time: datetime, index: int | None = None) -> Case:
    sketch = current_sketch(case) if index is None else case.sketches[index]
    case = with_sketch(case, replace(sketch, time=time, time_from="forecaster"), index)
    return case if index is not None else with_value(case, "look.time", time)


def with_isobar(case: Case, points: Points) -> Case:
    """It takes the pen's value, and the pen steps on to the next."""
    sketch, pen = current_sketch(case), case.look.pen
    case = with_sketch(case, replace(sketch, isobars=(*sketch.isobars, Isobar(points, pen.pressure))))
    return with_value(case, "look.pen.pressure", min(max(pen.pressure + pen.step * case.interval, 860), 1090))


def without_pending(case: Case) -> Case:
    """For a forecaster who would rather place and trace new pictures by hand."""
    sketches = tuple(each if each.reading else replace(each, pending=False) for each in case.sketches)
    return replace(case, sketches=sketches)


def with_layout(case: Case, old: PlacedPicture, layout: Layout, read: bool = False) -> Case:
    """What has been traced stays on its ink, wherever the picture now lies.

    With `read`, a picture that is now well placed is to be read, unless it was traced by hand or has been accepted.
    """
    new, sketch = PlacedPicture(replace(old.picture, layout=layout), old.ink), current_sketch(case)
    if new.placement != old.placement:
        sketch = _Move(old.placement, new.placement).sketch(sketch)
        case = replace(case, sheet=None)  # its lengths were taken at another scale
        if new.fit is None or old.fit is None or len(layout.ties) < 5:
            case = with_value(case, "look", case.look.unframed)
    if new.fit and layout.ties != old.picture.layout.ties:  # the machine's words were about its own placing
        sketch = replace(sketch, placed_within=None, cautions=(), refusal="")
    is_machines = sketch.machine_read or not (sketch.reading or sketch.isobars)
    wanted = read and is_machines and new.fit is not None and not new.fit.cautions
    only_turned = replace(layout, turn=0) == replace(old.picture.layout, turn=0)
    return with_sketch(case, replace(sketch, picture=new.picture, pending=sketch.pending if only_turned else wanted))


class _Move:
    """From one placing of a picture to another. What then lies off the earth is dropped."""

    def __init__(self, old: Placement, new: Placement) -> None:
        self._old, self._new = old, new

    def points(self, points: Points) -> Points:
        return as_points(*self._new.to_ground(self._old.to_pixel(*np.reshape(points, (-1, 2)).T))) if points else ()

    def _lines(self, lines: tuple[Points, ...], least: int) -> tuple[Points, ...]:
        return tuple(moved for moved in map(self.points, lines) if len(moved) >= least)

    def sketch(self, sketch: Sketch) -> Sketch:
        isobars = tuple(
            replace(each, points=points, read_as=self.points(each.read_as))
            for each in sketch.isobars
            for points in self._lines((each.points,), 2)
        )
        marks = tuple(
            replace(each, lat=lat, lon=lon)
            for each in sketch.marks
            for lat, lon in self.points(((each.lat, each.lon),))
        )
        return replace(sketch, isobars=isobars, marks=marks, reading=sketch.reading and self._reading(sketch.reading))

    def _reading(self, reading: MachineReading) -> MachineReading:
        answers = tuple(
            replace(each, lat=lat, lon=lon)
            for each in reading.answers
            for lat, lon in self.points(((each.lat, each.lon),))
        )
        doubts = [
            replace(each, lat=lat, lon=lon)
            for each in filter(None, [reading.doubt])
            for lat, lon in self.points(((each.lat, each.lon),))
        ]
        return replace(
            reading,
            known=tuple(filter(None, (self._lines(rings, 3) for rings in reading.known))),
            answers=answers,
            doubt=next(iter(doubts), None),
            struck_lines=self._lines(reading.struck_lines, 2),
            struck_marks=self.points(reading.struck_marks),
        )
