"""The case after an offer is taken. All that is not tied to the old chart stays as it is."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from isotach.core.analysis.sketch import Sketch
from isotach.core.case.arrivals.copies import copy_of
from isotach.core.case.arrivals.items import Gridded, Pictured
from isotach.core.case.arrivals.offer import Offer, counted, distinct_reaches, is_demo
from isotach.core.case.arrivals.reach import Reach, grid_reach, together
from isotach.core.case.freshness import with_outdated_overrules
from isotach.core.case.model import Camera, Case, ChartSource
from isotach.core.case.opening import Answers, with_files, without_pressure
from isotach.core.case.sketching import turned_to
from isotach.core.case.workspace import Workspace
from isotach.core.data.options.chart import ChartOptions
from isotach.core.data.sheet import Sheet
from isotach.core.errors import FileError, IsotachError, Progress, no_progress
from isotach.core.limits import overridden
from isotach.core.readers.charts.record import listed
from isotach.core.times import is_dated, nearest_index


def basis_of(case: Case) -> Hashable:
    """All that an offer, and what it says, depend on."""
    desk, edits = case.desk, (case.corrections, case.strokes, case.fronts, case.wind.cyclones)
    sources = case.chart, case.sketches, case.reports, case.sounding
    return sources, edits, desk.areas, desk.policy.hours, desk.overrules, desk.issued


def copies_of(offer: Offer, progress: Progress = no_progress) -> list[Path]:
    copies = []
    for at, item in enumerate(offer.items):
        progress(at / len(offer.items))
        copies.append(copy_of(item.path, item.stamp))
    return copies


def _cleared(case: Case, offer: Offer) -> Case:
    """Without what the offer replaces, and without what was drawn on that."""
    paths = {each.path for each in offer.leaving}
    gone = [each.sketch for each in offer.leaving if isinstance(each, Pictured)]
    files = tuple(path for path in case.chart.files if path not in paths) if case.chart else ()
    chart = replace(case.chart, files=files) if case.chart and files else None
    sketches = tuple(each for each in case.sketches if each not in gone)
    case = replace(case, reports=tuple(each for each in case.reports if each.file not in paths))
    is_picture = isinstance(offer.items[0], Pictured)
    if not (is_picture or isinstance(offer.items[0], Gridded)):
        return case if chart == case.chart else without_pressure(case)
    if offer.renews and not (is_picture and chart):  # a picture over a gridded chart leaves that as it is
        times = {each.time for each in sketches}
        fronts = tuple(each for each in case.fronts if each.time in times)
        return replace(without_pressure(case), chart=chart, sketches=sketches, fronts=fronts)
    ended = {each.time for each in gone} - {each.time for each in sketches}
    fronts = tuple(each for each in case.fronts if each.time not in ended)
    return with_outdated_overrules(replace(case, chart=chart, sketches=sketches, fronts=fronts))


def _by_hand(case: Case) -> dict[str, int]:
    return {
        "correction": len(case.corrections),
        "brush stroke": len(case.strokes),
        "front": len(case.fronts),
        "cyclone": len(case.wind.cyclones),
        "traced isobar": sum(isobar.by_hand for each in case.sketches for isobar in each.isobars),
    }


def losses(case: Case, offer: Offer) -> str:
    """What taking it does to the forecaster's own work."""
    after = _cleared(case, offer)
    left = _by_hand(after)
    dropped = [counted(count - left[noun], noun) for noun, count in _by_hand(case).items() if count > left[noun]]
    if after.desk.issued != case.desk.issued and not any(map(is_demo, offer.leaving)):
        dropped.append("time of issue")
    marked = sum(
        now.outdated > was.outdated for was, now in zip(case.desk.overrules, after.desk.overrules, strict=True)
    )
    lines = [f"Your {listed(dropped)} will be dropped."] if dropped else []
    return " ".join(lines + [f"Your {counted(marked, 'overrule')} will be marked as outdated."] * bool(marked))


def taken(
    case: Case,
    offer: Offer,
    copies: Sequence[Path],
    workspace: Workspace,
    answers: Answers | None = None,
    progress: Progress = no_progress,
) -> Case:
    """`copies` are those of the offer's files. They are read first, so a bad one changes nothing."""
    if basis_of(case) != offer.basis:
        raise IsotachError("What is open has changed meanwhile, so nothing was taken. Look at the offer again.")
    rest, answers = _cleared(case, offer), answers or {}
    if isinstance(offer.items[0], Gridded):
        return _with_run(rest, case, offer, copies, workspace, answers, progress)
    if isinstance(offer.items[0], Pictured):
        return _with_pictures(rest, offer, copies, workspace, answers)
    opened = with_files(rest, copies, workspace, answers, merge=True)
    by_reports = case.inflow_from == "stations" if case.job == "terrain" else not (rest.chart or rest.sketches)
    look = case.look if case.reports else opened.look
    if not (by_reports and offer.is_reports):
        look = replace(look, time=case.look.time)
    elif case.reports:
        look = replace(look, time=max((each.times[-1] for each in offer.items if each.times), default=look.time))
    return replace(opened, inflow_from=case.inflow_from, look=look)


def _with_run(
    rest: Case,
    before: Case,
    offer: Offer,
    copies: Sequence[Path],
    workspace: Workspace,
    answers: Answers,
    progress: Progress,
) -> Case:
    """The chosen variable, member, level and model hold for the new run, if it has them."""
    files = tuple(dict.fromkeys((*(rest.chart.files if rest.chart else ()), *copies)))
    chosen = before.chart.options if before.chart else ChartOptions()
    source = ChartSource(files, overridden(ChartOptions(), answers))
    with suppress(FileError):
        kept = ChartSource(files, overridden(replace(chosen, run=None) if offer.renews else chosen, answers))
        workspace.chart(kept, progress)
        source = kept
    chart = workspace.chart(source, progress)
    times, time = sorted({*chart.times, *(each.time for each in rest.sketches if is_dated(each.time))}), rest.look.time
    start = times[0]
    if offer.renews:  # an older run may stand in for earlier times, which are past
        start = max(start, min(each.run or each.times[0] for each in offer.items[:1] if isinstance(each, Gridded)))
    if time is None or not start <= time <= times[-1]:
        time = start
    look = replace(rest.look, time=times[nearest_index(times, time)])
    opened = _in_view(replace(rest, chart=source, look=look), grid_reach(chart.grid), offer.renews)
    workspace.chart_scene(opened)
    return opened


def _with_pictures(rest: Case, offer: Offer, copies: Sequence[Path], workspace: Workspace, answers: Answers) -> Case:
    """With what the machine has read of them."""
    pictures = [each for each in offer.items if isinstance(each, Pictured)]
    opened = with_files(rest, copies, workspace, answers, merge=True)
    read = dict(zip(copies, (each.sketch for each in pictures), strict=True))

    def as_read(sketch: Sketch) -> Sketch:
        found = read.get(sketch.picture.file) if sketch.picture else None
        if not (sketch.picture and found and found.picture):
            return sketch
        time = found.time if is_dated(found.time) else sketch.time
        return replace(found, time=time, picture=replace(found.picture, file=sketch.picture.file))

    sketches = sorted(map(as_read, opened.sketches), key=lambda each: each.time)
    first = next(at for at, each in enumerate(sketches) if each.picture and each.picture.file in read)
    reading, reaches = sketches[first].reading, distinct_reaches(pictures)
    look = replace(rest.look, layers=opened.look.layers, chosen=None)
    opened = replace(
        opened, sketches=tuple(sketches), look=look, interval=reading.interval if reading else rest.interval
    )
    return _in_view(turned_to(opened, first), together(reaches) if reaches else None, True)


def _in_view(case: Case, reach: Reach | None, is_new: bool) -> Case:
    """Each map stays where it was, if the new chart is there."""

    def holds(place: Camera | Sheet | None) -> bool:
        return bool(place and reach and reach.holds(np.array([place.lat]), np.array([place.lon]))[0])

    if not is_new:
        return case
    look = case.look
    cameras = {name: each for name in ("chart_camera", "desk_camera") if holds(each := getattr(look, name))}
    look = replace(look.unframed, **cameras, projection=look.projection if cameras else None)
    return replace(case, look=look, sheet=case.sheet if holds(case.sheet) else None)
