"""Bringing files into a case. The new case is returned only once they have been read, so a bad file changes nothing."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from typing import Any, Literal

import numpy as np

from isotach.core.analysis.sketch import Sketch
from isotach.core.case import covering
from isotach.core.case.demo import DEMO_CHART as DEMO_CHART  # scripts know these two by this module
from isotach.core.case.demo import DEMO_TERRAINS as DEMO_TERRAINS
from isotach.core.case.demo import has_demo_terrain, is_demo
from isotach.core.case.freshness import with_outdated_overrules
from isotach.core.case.inputs import protect_area_files
from isotach.core.case.model import Case, ChartSource, ReportSource, TerrainSource
from isotach.core.case.packing import is_packed, take_over_log, unpack
from isotach.core.case.pictures import PICTURE_LESS_CHART
from isotach.core.case.store import SUFFIX, load_case, looks_like_case
from isotach.core.case.workspace import Workspace
from isotach.core.data.chart import Chart
from isotach.core.data.options.areas import AreaOptions
from isotach.core.data.options.chart import ChartOptions
from isotach.core.data.options.table import TableOptions
from isotach.core.data.options.terrain import DemOptions
from isotach.core.data.picture import Layout, Picture
from isotach.core.errors import FileError, Progress, no_progress
from isotach.core.limits import Settings, overridden
from isotach.core.readers.areas import joined_areas, read_area_file
from isotach.core.readers.charts.selection import NoPressure
from isotach.core.readers.kinds import Kind, kind_of
from isotach.core.readers.pictures import time_in_name
from isotach.core.readers.reports import is_coded, listed_files
from isotach.core.readers.sidecars import without_sidecars
from isotach.core.readers.source import open_sources
from isotach.core.terrain.domain import starting_extent
from isotach.core.times import UNDATED, is_dated, nearest_index

FileKind = Kind | Literal["case"]
Answers = Mapping[str, Any]
"""Reading options by name, for whichever reader has them. Under a file's path are those for that file alone."""
Tell = Callable[[Sequence[str]], object]
"""Takes notes for the user that the case does not keep."""


def options_from(kind: type[Settings], answers: Answers, path: Path | None = None) -> Settings:
    answers = {**answers, **answers.get(str(path), {})}
    return overridden(kind(), answers)


def _is_case(path: Path) -> bool:
    if path.is_file() and (is_packed(path) or path.suffix == SUFFIX):
        return True
    source = open_sources(path)[0]
    with source.reading(), source.path.open("rb") as file:
        return looks_like_case(file.read(4096))


def sort_files(paths: Sequence[Path]) -> dict[FileKind, tuple[Path, ...]]:
    sorted_files: dict[FileKind, tuple[Path, ...]] = {}
    for path in without_sidecars([path.absolute() for path in paths]):
        kind: FileKind = "case" if _is_case(path) else kind_of(path)
        sorted_files[kind] = (*sorted_files.get(kind, ()), path)
    if len(cases := sorted_files.get("case", ())) > 1:
        raise FileError(cases[1], "only one case can be open in a window")
    return sorted_files


def open_case_file(path: Path) -> Case:
    return load_case(unpack(path) if is_packed(path) else path)


def with_files(
    case: Case,
    paths: Sequence[Path],
    workspace: Workspace,
    answers: Answers | None = None,
    merge: bool = False,
    progress: Progress = no_progress,
    tell: Tell = lambda _: None,
) -> Case:
    """Each kind of file replaces what the case has of that kind; with `merge`, it joins it.

    Areas are copied into the case and their files are not read again, so their notes go to `tell`, now or never.
    """
    answers = answers or {}
    covers = covering.named_covers(answers)
    files = sort_files([path for path in paths if path.absolute() not in covers])
    if "case" in files:
        case = open_case_file(files["case"][0])
    covers += files.get("cover", ())
    if "terrain" in files and not covers:
        files["terrain"], covers = covering.told_apart(case, files["terrain"], workspace, answers)
    if files.get("terrain"):
        case = _with_terrain(case, files["terrain"], workspace, answers, merge, progress)
    if "chart" in files:
        case = _with_chart(case, files["chart"], workspace, answers, merge, progress)
    if "picture" in files:
        case = _with_pictures(case, files["picture"], workspace, answers, merge or "chart" in files)
    if "terrain" in files:
        case = replace(case, look=replace(case.look, focus="terrain"))
    if covers:
        case = covering.with_cover(case, covers, workspace, answers, merge, progress)
        tell(covering.cover_notes(case, workspace))
    if "reports" in files:
        case = _with_reports(case, files["reports"], workspace, answers, merge)
    if "areas" in files:
        case = _with_areas(case, files["areas"], answers, merge, tell)
        protect_area_files(workspace, files["areas"], merge)
    if len(soundings := files.get("sounding", ())) > 1:
        tell([f"Only one sounding can be open: it is {soundings[-1].name}, the last of {len(soundings)}."])
    for path in soundings[-1:]:
        source = ReportSource(path, options_from(TableOptions, answers, path))
        workspace.sounding(source)
        case = replace(case, sounding=source)
    if "case" in files and (merged := take_over_log(files["case"][0])):  # last, once all else has been read
        tell(merged)
    return case


def _joined(old: tuple[Path, ...], new: tuple[Path, ...]) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(old + new))


def _with_areas(case: Case, files: tuple[Path, ...], answers: Answers, merge: bool, tell: Tell) -> Case:
    parts = [read_area_file(path, options_from(AreaOptions, answers, path)) for path in files]
    areas, notes = joined_areas(parts, case.desk.areas if merge else ())
    tell(notes)
    return replace(case, desk=replace(case.desk, areas=areas), look=case.look.showing({"areas": True, "tracks": True}))


def _with_chart(
    case: Case, files: tuple[Path, ...], workspace: Workspace, answers: Answers, merge: bool, progress: Progress
) -> Case:
    source, look = ChartSource(files, options_from(ChartOptions, answers)), replace(case.look, focus="chart")
    if not (merge and case.chart) and (chart := _on_its_own(case, source, workspace, progress)):
        keeps_time = look.time in chart.times
        look = replace(look.unframed, time=look.time if keeps_time else chart.times[0], projection=None)
        on_chart = case.sheet and chart.grid.locate(case.sheet.lat, case.sheet.lon).inside
        opened = replace(without_pressure(case), chart=source, look=look, sheet=case.sheet if on_chart else None)
        if opened.probe and not opened.terrain and not chart.grid.locate(opened.probe.lat, opened.probe.lon).inside:
            opened = replace(opened, probe=None)
        workspace.chart_scene(opened)
        return _beneath(opened, case) if merge and case.sketches else opened
    assert case.chart is not None
    source = replace(case.chart, files=_joined(case.chart.files, files))
    times = workspace.chart(source, progress).times
    merged = replace(case, chart=source, look=replace(look, time=times[nearest_index(times, look.time)]))
    return merged if source == case.chart else with_outdated_overrules(merged)


def _beneath(gridded: Case, drawn: Case) -> Case:
    """With the other's sketches over its chart."""
    look = replace(gridded.look, time=drawn.look.time).showing({PICTURE_LESS_CHART: True})
    return replace(gridded, sketches=drawn.sketches, fronts=drawn.fronts, look=look)


def with_chart_beneath(case: Case, earlier: Case) -> Case:
    """The gridded chart that pictures have taken the place of, back beneath them with all that was done to it."""
    kept = {name: getattr(earlier, name) for name in ("chart", "corrections", "strokes", "wind")}
    return _beneath(replace(case, **kept), case)


def _on_its_own(case: Case, source: ChartSource, workspace: Workspace, progress: Progress) -> Chart | None:
    """None where the files have no pressure, and are the missing part of the open chart."""
    try:
        chart = workspace.chart(source, progress)
    except NoPressure:
        if _adds_to(case, source.files, workspace):
            return None
        raise
    return chart if chart.has_isobars or not _adds_to(case, source.files, workspace) else None


def without_pressure(case: Case) -> Case:
    """What was drawn on one chart must not bend the next, nor its time of issue be the next one's."""
    wind, desk = replace(case.wind, cyclones=()), replace(case.desk, issued=None)
    bare = replace(case, chart=None, sketches=(), corrections=(), strokes=(), fronts=(), cautions=())
    return with_outdated_overrules(replace(bare, wind=wind, desk=desk))


def _with_pictures(case: Case, files: tuple[Path, ...], workspace: Workspace, answers: Answers, merge: bool) -> Case:
    """They are neither placed nor read yet: see `case.reading`. One that is open already keeps its work."""
    case = case if merge else without_pressure(case)
    sketches, times = list(case.sketches), []
    for path in files:
        picture = Picture(path, None if answers.get("page") is None else int(answers["page"]))
        workspace.picture(picture)
        same = [each for each in sketches if each.picture and replace(each.picture, layout=Layout()) == picture]
        if not same:
            sketches.append(_new_sketch(picture, {each.time for each in sketches}))
        times.append((same or sketches)[-1].time)
    look = replace(case.look.unframed, focus="chart", time=min(times), part=0, projection=None)
    look = look.showing({PICTURE_LESS_CHART: True}) if case.chart else look
    return replace(case, sketches=tuple(sorted(sketches, key=lambda each: each.time)), sheet=None, look=look)


def _new_sketch(picture: Picture, taken: Collection[datetime]) -> Sketch:
    """Undated ones stand a day apart, so that no tendency is taken from a guess."""
    if time := time_in_name(picture.file):
        return Sketch(time, picture, time_from="name", pending=True)
    free = next(each for day in count() if (each := UNDATED + timedelta(days=day)) not in taken)
    return Sketch(free, picture, pending=True)


def _adds_to(case: Case, files: tuple[Path, ...], workspace: Workspace) -> bool:
    """Whether files without pressure bring wind or temperature to the open chart."""
    if case.chart is None:
        return False
    try:
        before = workspace.chart(case.chart)
        after = workspace.chart(replace(case.chart, files=_joined(case.chart.files, files)))
        return set(after.quantities) > set(before.quantities) and set(after.times) >= set(before.times)
    except FileError:
        return False


def _with_terrain(
    case: Case, files: tuple[Path, ...], workspace: Workspace, answers: Answers, merge: bool, progress: Progress
) -> Case:
    if merge and case.terrain:
        source = replace(case.terrain, files=_joined(case.terrain.files, files))
    else:
        source = TerrainSource(files, options_from(DemOptions, answers))
    extent = starting_extent(workspace.dem(source))
    case = covering.without_stray_cover(case, workspace.dem(source), workspace)
    opened = replace(case, terrain=source, extent=extent, look=replace(case.look, terrain_camera=None))
    workspace.domain(opened, progress)
    return opened


def with_fitting_inflow(case: Case, workspace: Workspace) -> Case:
    """For terrain that has just been opened in the window: the chart's wind if it has one there, else the compass.

    A wind that was set by hand stays. Nobody wants the demo's over their own hills.
    """
    given = case.flow.speed, case.flow.direction
    is_by_hand = case.inflow_from == "compass" and given != (Case().flow.speed, Case().flow.direction)
    if not case.chart or case.inflow_from == "stations" or is_by_hand:
        return case
    if is_demo(case):
        return case if has_demo_terrain(case) else replace(case, inflow_from="compass")
    chart = workspace.chart_scene(case)
    is_covered = chart.chart.level is None and chart.wind.at(*workspace.domain(case).grid.centre).known
    return replace(case, inflow_from="chart" if is_covered else "compass")


def _with_reports(case: Case, files: tuple[Path, ...], workspace: Workspace, answers: Answers, merge: bool) -> Case:
    listed = {path: [each for source in open_sources(path)[:1] for each in listed_files(source)] for path in files}
    files = tuple(dict.fromkeys(each for path in files for each in listed[path] or [path]))
    times = workspace.chart(case.chart).times if case.chart else [sketch.time for sketch in case.analysed_sketches]
    beside = {"beside": (times[0], times[-1]), **answers} if times and is_dated(times[0]) else answers
    sources = tuple(
        ReportSource(path, options_from(TableOptions, beside if is_coded(path) else answers, path)) for path in files
    )
    kept = tuple(source for source in case.reports if merge and source.file not in files)
    opened = replace(case, reports=kept + sources, look=case.look.showing({"stations": True}))
    reports = workspace.reports(opened)
    if case.terrain and case.look.focus == "terrain":
        near = reports.take(np.flatnonzero(workspace.domain(case).grid.locate(reports.lat, reports.lon).inside))
        if len(near):
            return replace(opened, inflow_from="stations", look=replace(opened.look, time=near.busiest_time))
    if case.chart is None and not case.sketches:
        opened = replace(opened, look=replace(opened.look.unframed, time=reports.busiest_time))
    return opened
