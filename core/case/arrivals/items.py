"""What one file holds: enough to tell how it stands to others. Those that arrive and those that are open alike."""

import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from isotach.core.analysis.sketch import Sketch
from isotach.core.case.arrivals.folder import Stamp
from isotach.core.case.arrivals.reach import Reach, grid_reach, picture_reach
from isotach.core.case.freshness import fingerprint
from isotach.core.case.model import Case
from isotach.core.case.opening import sort_files, with_files
from isotach.core.case.picture_notes import as_cause
from isotach.core.case.reading import next_step
from isotach.core.case.tables import earlier_options, tables_among
from isotach.core.case.workspace import Workspace
from isotach.core.data.options.chart import ChartOptions
from isotach.core.data.options.table import TableOptions
from isotach.core.data.quantities import QUANTITIES
from isotach.core.errors import ChoiceNeeded, FileError, Progress
from isotach.core.files import was_written_here
from isotach.core.geo.grid import Grid
from isotach.core.memo import Memo
from isotach.core.readers.archives import STREAMS, ZIP_MARKS
from isotach.core.readers.charts import inventory
from isotach.core.readers.charts.record import CORE, Record
from isotach.core.readers.charts.selection import NoPressure, select
from isotach.core.readers.containers import head_of
from isotach.core.readers.reports import listed_files, read_reports
from isotach.core.readers.sidecars import owner_of
from isotach.core.readers.soundings import read_sounding
from isotach.core.readers.source import file_stamp, open_sources
from isotach.core.times import UNDATED, from_seconds, is_dated

Field = tuple[str, datetime, int | None, float | None]  # quantity, time, member and level
# How Isotach signs a picture, a NetCDF file and a PDF file, whose letters are wide.
_SIGNED = re.compile(rb"(Software|source\0).{0,40}Isotach|/Creator \(\xfe\xff\0I\0s\0o\0t\0a\0c\0h\)", re.DOTALL)
_NO_WEATHER = {"terrain": "terrain", "cover": "land cover", "areas": "a set of areas"}


@dataclass(frozen=True, eq=False)
class Item:
    path: Path
    stamp: Stamp = (0, 0)
    content: str | None = None  # its fingerprint
    times: tuple[datetime, ...] = ()
    question: str = ""  # which opening it will ask
    damage: tuple[str, ...] = ()
    may_go_on: bool = False  # it ends as a file does whose writer has only paused

    @property
    def written(self) -> datetime:
        return from_seconds(self.stamp[1] / 1e9)


@dataclass(frozen=True, eq=False, kw_only=True)
class Gridded(Item):
    """A run, or any part of one."""

    model: str
    run: datetime | None
    fields: frozenset[Field]
    grid: Grid
    reach: Reach


@dataclass(frozen=True, eq=False, kw_only=True)
class Pictured(Item):
    sketch: Sketch
    reach: Reach | None

    @property
    def is_forecast(self) -> bool:
        """It was received before its time. An old forecast that is copied today cannot be told from an analysis."""
        return self.stamp[1] > 0 and self.sketch.time > self.written


@dataclass(frozen=True, eq=False, kw_only=True)
class Reported(Item):
    count: int = 0


@dataclass(frozen=True, eq=False)
class Sounded(Item):
    pass


_parts: Memo[Gridded] = Memo(4096)  # by content and stamp


def bare_item(path: Path) -> Item:
    try:
        return Item(path, file_stamp(path), fingerprint(path))
    except OSError:
        return Item(path)


def examine(path: Path) -> Item | None:
    """None for a file that is nobody's concern. A picture is not yet read. Raises `FileError` for one of no use."""
    if was_written_here(path) or owner_of(path):
        return None
    bare = bare_item(path)
    with _unpacked_for_now(path) as stand_in:
        item = _examined(replace(bare, path=stand_in))
    if stand_in != path and isinstance(item, Pictured):  # it is still to be read
        return _examined(bare)
    return item and replace(item, path=path)


@contextmanager
def _unpacked_for_now(path: Path) -> Iterator[Path]:
    """What an archive holds lasts as long as the program, and a feed of them would fill the disk. A copy's need not."""
    if not head_of(path).startswith((*STREAMS, *ZIP_MARKS)):
        yield path
        return
    with TemporaryDirectory(prefix="isotach-") as folder:
        sources = open_sources(stand_in := Path(shutil.copy2(path, folder)))
        try:
            yield stand_in
        finally:
            for source in sources:
                shutil.rmtree(source.path.parent, ignore_errors=True)


def _examined(bare: Item) -> Item | None:
    path = bare.path
    (kind,), source = sort_files([path]), open_sources(path)[0]
    with source.reading():
        is_export = source.format in ("picture", "pdf", "netcdf") and _SIGNED.search(head_of(source.path))
        if kind == "case" or is_export or listed_files(source):
            return None
    if kind in _NO_WEATHER:
        raise FileError(path, f"it is {_NO_WEATHER[kind]}, which is opened only by hand")
    if kind == "chart":
        part = _gridded(bare)
        _parts.get((bare.content or path, bare.stamp), lambda: part)
        return part
    if kind == "picture":
        return _pictured(bare)
    tables = tables_among([path])
    options = (earlier_options(tables[path]) if tables else None) or TableOptions()
    item = reported(bare, options) if kind == "reports" else sounded(bare, options)
    if source.format == "text" and source.path == path:
        with source.reading(), path.open("rb") as file:
            file.seek(max(bare.stamp[0] - 4, 0))
            return replace(item, may_go_on=not file.read().rstrip(b"\0 ").endswith((b"\n", b"\r", b"=", b"\x03")))
    return item


def _damage(path: Path, notes: Iterable[str]) -> tuple[str, ...]:
    """Raises for half a file."""
    found = tuple(note for note in notes if "cut off" in note or "damaged" in note)
    if any("is cut off" in note for note in found):
        raise FileError(path, "it is cut off, and nothing more has come; open it by hand to see what it has")
    return found


def gridded(bare: Item) -> Gridded:
    """One that is open, and is taken as it is. A copy of one that was examined is not gone through again."""
    part = _parts.get((bare.content or bare.path, bare.stamp), lambda: _gridded(bare, is_open=True))
    return replace(part, path=bare.path)


def _gridded(bare: Item, is_open: bool = False) -> Gridded:
    found, question = inventory(bare.path), ""
    damage = () if is_open else _damage(bare.path, found.notes)
    records = [each for each in found.records if each.quantity in QUANTITIES]
    try:
        select(found, ChartOptions(), bare.path)
    except ChoiceNeeded as asked:
        question = "" if is_open else asked.cause
        records += [replace(each, quantity="msl") for each in found.records if each.quantity in ("other", "sp")]
    except NoPressure:
        if not records:
            raise
    main = [each for each in records if each.quantity in CORE] or records
    run = _run_of(main)
    lead = min(main, key=lambda each: (run is not None and each.run != run, each.quantity != "msl"))
    item = replace(bare, times=tuple(sorted({each.time for each in main})), question=question, damage=damage)
    fields = frozenset((each.quantity, each.time, each.member, each.level) for each in records)
    parts = vars(replace(item, may_go_on=bool(damage)))
    return Gridded(**parts, model=lead.model, run=run, fields=fields, grid=lead.grid, reach=grid_reach(lead.grid))


def _run_of(records: Sequence[Record]) -> datetime | None:
    """The newest. A series of analyses has one for each time, and so none."""
    runs = {each.run for each in records if each.run}
    is_series = len(runs) > 1 and len(runs) == len({(each.run, each.time) for each in records})
    return None if is_series else max(runs, default=None)


def reported(bare: Item, options: TableOptions) -> Reported:
    try:
        reports = read_reports(bare.path, options)
    except ChoiceNeeded as asked:
        return Reported(**vars(replace(bare, question=asked.cause)))
    damage = _damage(bare.path, reports.notes)
    item = replace(bare, times=reports.times, damage=damage, may_go_on=bool(damage))
    return Reported(**vars(item), count=len(reports))


def sounded(bare: Item, options: TableOptions) -> Sounded:
    try:
        time = read_sounding(bare.path, options).time
    except ChoiceNeeded as asked:
        return Sounded(**vars(replace(bare, question=asked.cause)))
    return Sounded(**vars(replace(bare, times=(time,) if time else ())))


def _pictured(bare: Item) -> Pictured:
    workspace = Workspace()
    try:
        (sketch,) = with_files(Case(), [bare.path], workspace).sketches
    except ChoiceNeeded as asked:
        return Pictured(**vars(replace(bare, question=asked.cause)), sketch=Sketch(UNDATED), reach=None)
    return pictured(bare, sketch, workspace)


def pictured(bare: Item, sketch: Sketch, workspace: Workspace) -> Pictured:
    reach, times = None, (sketch.time,) * is_dated(sketch.time)
    with suppress(FileError):  # an open picture may have lost its file
        reach = picture_reach(workspace.picture(sketch.picture)) if sketch.picture else None
    return Pictured(**vars(replace(bare, times=times)), sketch=sketch, reach=reach)


def read_by_machine(item: Pictured, progress: Progress) -> Pictured:
    """Only this tells when it is valid, and where. Raises `FileError` for a chart of something else."""
    workspace, case = Workspace(), Case(sketches=(item.sketch,))  # its own, so that the window's caches are spared
    while (sketch := case.sketches[0]).pending:
        case = next_step(workspace, sketch, progress).applied(case)
    if "sea-level pressure" in sketch.refusal:
        raise FileError(item.path, as_cause(sketch.refusal.removeprefix("It was not read. ")))
    return pictured(Item(item.path, item.stamp, item.content, question=item.question), sketch, workspace)
