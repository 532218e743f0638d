"""isotach read"""

import argparse
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from isotach.app.commands import common
from isotach.app.log import record_fault
from isotach.app.options.values import number, position, time
from isotach.core.analysis.sketch import Sketch
from isotach.core.case.batch import Batch, Given
from isotach.core.case.describe_picture import picture_facts
from isotach.core.case.notes import hidden_core_notes
from isotach.core.case.picture_notes import as_cause, name_of, picture_notes
from isotach.core.data.reading import Answer
from isotach.core.errors import FileError, IsotachError
from isotach.core.export.read_chart import write_read_chart
from isotach.core.limits import check
from isotach.core.synoptic.weather import Weather
from isotach.core.times import is_dated, iso_time

_NO_ISOBAR = "none"
_IN_TEXT = ("file", "time", "time_from", "projection", "interval_hpa", "sure_share", "isobars", "sure_isobars")


def _answer(text: str) -> Answer:
    place, _, value = text.rpartition(",")
    if "," not in place:
        raise argparse.ArgumentTypeError(f"'{text}' is not LAT,LON,HPA")
    try:
        return Answer(*position(place), None if value.strip().lower() == _NO_ISOBAR else number(value))
    except IsotachError as error:
        raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pictures", nargs="+", type=Path, metavar="PICTURE", help="PNG, GIF, JPEG, TIFF or PDF")
    parser.add_argument("--out", type=Path, required=True, metavar="chart.nc")
    parser.add_argument(
        "--time", type=time, action="append", default=[], metavar="T",
        help="the valid time in UTC, once for all pictures or once for each (default: as printed, or as in the name)",
    )  # fmt: skip
    parser.add_argument("--points", type=Path, metavar="CSV", help="columns x,y,lat,lon (default: placed by itself)")
    parser.add_argument("--interval", type=number, metavar="HPA", help="between the isobars (default: as read)")
    parser.add_argument(
        "--answer", type=_answer, action="append", default=[], metavar="LAT,LON,HPA",
        help=f"the value of the isobar through a place, or '{_NO_ISOBAR}' if it is no isobar; it may be repeated",
    )  # fmt: skip
    parser.add_argument("--page", type=int, metavar="N", help="of a PDF or TIFF, from 1")
    parser.add_argument("--encoding", metavar="NAME", help="of a table that is not Unicode")
    parser.add_argument("--json", action="store_true")


def _times(arguments: argparse.Namespace) -> list[datetime | None]:
    given, count = arguments.time, len(arguments.pictures)
    if len(given) not in (0, 1, count):
        raise IsotachError(f"Give --time once for all pictures, or once for each: there are {count}.")
    return list(given if len(given) == count else (given or [None]) * count)


def run(arguments: argparse.Namespace) -> None:
    common.protect_inputs(arguments)
    if arguments.interval is not None:
        check("interval", arguments.interval, 0.5, 20, "hPa")
    batch, given = Batch(), Given(arguments.page, arguments.points, arguments.encoding, arguments.interval)
    for path, valid in zip(arguments.pictures, _times(arguments), strict=True):
        try:
            batch.read(path, replace(given, time=valid))
        except IsotachError:
            raise
        except Exception as error:  # a fault of ours on one picture must not lose the others
            batch.failures.append(FileError(path, as_cause(record_fault(error))))
    batch.answer(arguments.answer)
    if chart := batch.finish():
        notes = [
            *picture_notes(batch.case),
            *hidden_core_notes(Weather(chart)),
            *(each.text for at in range(len(chart.times)) for each in chart.provenance.disputes(at)),
        ]
        notes += ["The chart is written without a date: give --time."] * (not is_dated(chart.times[0]))
        write_read_chart(arguments.out, chart, notes)
        _report(arguments, batch, chart.times)
        common.note(notes)
    batch.raise_failures()


def _report(arguments: argparse.Namespace, batch: Batch, times: tuple[datetime, ...]) -> None:
    def facts(sketch: Sketch) -> dict[str, object]:
        return {"file": name_of(sketch)} | picture_facts(sketch, batch.workspace)

    pictures = [facts(each) for each in batch.case.sketches]
    if arguments.json:
        failed = [{"file": each.path.name, "reason": each.cause} for each in batch.failures]
        valid = [iso_time(each) if is_dated(each) else None for each in times]
        whole = {"out": str(arguments.out), "machine_read": True, "times": valid}
        common.print_json(whole | {"pictures": pictures, "failed": failed})
        return
    for index, (sketch, each) in enumerate(zip(batch.case.sketches, pictures, strict=True)):
        print(end="\n" * bool(index))
        centres = [f"{mark.kind} {mark.pressure:g}" for mark in sketch.sure_marks]
        common.print_result({key: each[key] for key in _IN_TEXT if key in each} | {"centres": centres}, False)
