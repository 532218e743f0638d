"""Options and output that several commands share."""

import argparse
import json
import math
import sys
from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from isotach.app.options.areas import add_area_options
from isotach.app.options.chart import add_chart_options
from isotach.app.options.table import add_table_options
from isotach.app.options.terrain import add_terrain_options
from isotach.app.options.wind import with_wind_options
from isotach.core import limits
from isotach.core.case.inputs import notes_of, with_sidecars
from isotach.core.case.model import Case
from isotach.core.case.notes import hidden_core_notes
from isotach.core.case.opening import open_case_file, options_from, sort_files, with_files
from isotach.core.case.reading import check_read, with_pictures_read
from isotach.core.case.workspace import Workspace
from isotach.core.codec import paths_in
from isotach.core.data.areas import Area
from isotach.core.data.flags import Flag, explain
from isotach.core.data.options.areas import AreaOptions
from isotach.core.errors import FileError, IsotachError
from isotach.core.files import protect, refuse_if_input
from isotach.core.marine.named_areas import set_named_by
from isotach.core.readers.areas import read_area_file
from isotach.core.synoptic.weather import Weather
from isotach.core.times import UNDATED, bracket, iso_time, parse_time

OUTPUTS = ("out", "plot")
"""The options that name a file to write. Every other path among a command's arguments is an input."""
_told_on_opening: set[str] = set()


def add_files(parser: argparse.ArgumentParser, count: str = "+") -> None:
    parser.add_argument("files", nargs=count, type=Path, metavar="FILE", help="files that make one chart, or a case")
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add_chart_options(parser)
    add_terrain_options(parser)
    add_table_options(parser)
    add_area_options(parser)


def overridden(settings: limits.Settings, arguments: argparse.Namespace) -> limits.Settings:
    """The settings, with those that were given on the command line under the same names."""
    return limits.overridden(settings, vars(arguments))


def open_case(
    arguments: argparse.Namespace, workspace: Workspace, start: Case | None = None, needs_chart: bool = False
) -> Case:
    """Opens the files, reads any pictures, keeps them from being written over, and prints their notes.

    Unless `start` or a case among the files has a method, it is `best`, as scripts have come to expect.
    """
    saved = [open_case_file(path) for path in sort_files(arguments.files).get("case", ())]
    notes: list[str] = []
    case = with_files(start or Case(method=None), arguments.files, workspace, vars(arguments), tell=notes.extend)
    protect_inputs(arguments, case, *saved)  # a saved case's chart is still its own where another is given beside it
    case = with_pictures_read(case, workspace)
    if needs_chart:
        check_read(case, workspace)
    case = _with_wind_options(case, arguments, workspace)
    notes += [*notes_of(case, workspace), *(workspace.notes(case) if case.method == "forecast" else case.cautions)]
    _told_on_opening.clear()
    note(notes)
    _told_on_opening.update(notes)
    return case


def _with_wind_options(case: Case, arguments: argparse.Namespace, workspace: Workspace) -> Case:
    """An option that could have no effect is refused, not passed over."""
    if getattr(arguments, "to_barometers", None):
        barometers = workspace.barometers(case)
        if barometers is None or not len(barometers.reports):
            raise IsotachError("--barometers needs a pressure chart, and reports of pressure for its area and times.")
    if not getattr(arguments, "cyclone", None):
        return with_wind_options(case, arguments, UNDATED)
    weather = workspace.weather(case)
    weather.method("best")
    case = with_wind_options(case, arguments, weather.chart.times[0])
    for cyclone in case.wind.cyclones[-len(arguments.cyclone) :]:
        weather.check_inside(cyclone.lat, cyclone.lon)
        chosen_time(iso_time(cyclone.time), weather)
    return case


def open_weather(arguments: argparse.Namespace) -> tuple[Weather, str]:
    """The chart in the files, and the name of the method to use on it."""
    workspace = Workspace()
    case = open_case(arguments, workspace, needs_chart=True)
    if case.chart is None and workspace.chart_scene_if_any(case) is None:
        raise FileError(arguments.files[0], "it is not a pressure chart, and gives no analysis")
    weather = workspace.weather(case)
    note(weather.chart.provenance.notes)
    note(hidden_core_notes(weather) if case.sketches and not case.chart else ())
    return weather, weather.method(arguments.method).name if arguments.method else workspace.method_name(case)


def open_areas(arguments: argparse.Namespace) -> tuple[Area, ...]:
    """From the file that `--areas` names, or else from the bundled set of that name."""
    if named := set_named_by(arguments.areas):
        return named.areas
    found = read_area_file(arguments.areas, options_from(AreaOptions, vars(arguments)))
    note(found.notes)
    return found.areas


def chosen_time(text: str | None, weather: Weather) -> datetime:
    time = parse_time(text) if text else weather.chart.times[0]
    try:
        bracket(weather.chart.times, time)
    except IsotachError as error:
        raise weather.refuse(str(error)) from None
    return time


def protect_inputs(arguments: argparse.Namespace, *cases: Case) -> None:
    """Until the command ends. An output that is one of them is refused now, before the work is done."""
    given = [value for name, value in vars(arguments).items() if name not in OUTPUTS]
    inputs = with_sidecars(paths_in((*cases, *(tuple(each) if isinstance(each, list) else each for each in given))))
    protect(arguments, lambda _: inputs)
    for name in OUTPUTS:
        if out := getattr(arguments, name, None):
            refuse_if_input(out)


def note(lines: Iterable[str]) -> None:
    """Each line once, and none that `open_case` has printed: results often carry their files' notes along."""
    for line in dict.fromkeys(lines):
        if line not in _told_on_opening:
            print(f"note: {line}", file=sys.stderr)


def rounded(value: float, digits: int = 2) -> float | None:
    return round(float(value), digits) + 0.0 if math.isfinite(value) else None


def print_json(result: Any) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def _as_text(value: object) -> object:
    if isinstance(value, dict):
        return ", ".join(f"{name}: {item}" for name, item in value.items())
    if isinstance(value, list):
        return ("; " if value and isinstance(value[0], dict) else ", ").join(str(_as_text(each)) for each in value)
    return value


def print_result(result: Mapping[str, Any], as_json: bool, flags: Flag | None = None) -> None:
    if as_json:
        print_json(result)
        return
    width = max(map(len, result))
    for key, value in result.items():
        shown = _as_text(value)
        print(f"{key:<{width}}  {'-' if shown in (None, '') else shown}")
    note(explain(flags) if flags else ())
