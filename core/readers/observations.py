"""From a file of any kind of report to `Reports`."""

import re
from os import PathLike
from pathlib import Path, PureWindowsPath

import numpy as np

from isotach.core.errors import FileError
from isotach.core.observations.reports import Reports, joined
from isotach.core.readers.options import TableOptions
from isotach.core.readers.report_tables import read_report_table
from isotach.core.readers.source import Source, open_sources
from isotach.core.readers.tables import text_source
from isotach.core.readers.text import read_text


def read_reports(path: str | PathLike[str], options: TableOptions | None = None) -> Reports:
    """BUFR, CF station NetCDF or a table. Raises `ChoiceNeeded` rather than guess a unit or a date."""
    path, options = Path(path), options or TableOptions()
    sources = [source for source in open_sources(path) if source.format in ("bufr", "netcdf", "text")]
    text_source(path) if not sources or sources[0].path.suffix == ".xml" else None  # for its refusals
    parts = [_read(source, options) for source in sources if len(sources) == 1 or not listed_files(source)]
    reports = joined(parts)
    if not (np.isfinite(reports.speed) | np.isfinite(reports.pressure)).any():
        raise FileError(path, "it has no report with a position and a wind or a sea-level pressure")
    return reports


def listed_files(source: Source) -> list[Path]:
    """The files that a WindNinja station list names. Only those beside it are followed."""
    if source.format != "text" or source.stamp[0] > 2**20:
        return []
    first, *names = (line.strip('",; \t') for line in read_text(source)[0].strip().split("\n"))
    if not re.fullmatch(r"(recent_)?station_file_list", first.lower()):
        return []
    return [
        source.origin.with_name(PureWindowsPath(name).name) for name in names if PureWindowsPath(name).name.strip(".")
    ]


def _read(source: Source, options: TableOptions) -> Reports:
    if source.format == "bufr":
        from isotach.core.readers.bufr import read_bufr

        return read_bufr(source)
    if source.format == "netcdf":
        from isotach.core.readers.netcdf_stations import read_stations

        return read_stations(source, options)
    if listed := listed_files(source):
        return joined([read_report_table(text_source(path), options) for path in listed])
    return read_report_table(source, options)
