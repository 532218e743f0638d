"""SYNOP, SHIP and METAR as raw text: bulletins, radioteletype logs, archive pages and bare lines."""

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence

import numpy as np

from isotach.core.data.options.table import TableOptions
from isotach.core.data.reports import Reports, make_reports
from isotach.core.errors import ChoiceNeeded
from isotach.core.readers.reports.coded import metar, synop
from isotach.core.readers.reports.coded.bulletins import Reception
from isotach.core.readers.reports.coded.checks import strays, without_repeats
from isotach.core.readers.reports.coded.months import report_times
from isotach.core.readers.reports.coded.passages import stated_sites
from isotach.core.readers.reports.coded.report import Report
from isotach.core.readers.reports.gazetteer import Site, listed_sites
from isotach.core.readers.reports.head import head_text
from isotach.core.readers.reports.qnh import with_qnh
from isotach.core.readers.source import Source
from isotach.core.readers.tables.text import read_text
from isotach.core.units import SPEED_UNITS

_SEARCHED_BYTES = 2**18  # a radio log may open with hours of forecasts
_SIGNS = re.compile(
    rf"(?<![\w.])(?:AAXX\s+\d{{4}}|BBXX\s|{metar.START}\s|(?m:^)[ \t]*(?:{synop.LAND_START}|{synop.SHIP_START})\s)"
)
_WIND_HEADING = re.compile(r"WIND|SPEED|SKNT|WSPD|DRCT|WDIR|\bFF\b")
_QUANTITIES = ("speed", "direction", "gust", "pressure", "qnh", "air_temperature", "sea_temperature", "wave_height")
_MOST_NAMED = 6


def holds(source: Source) -> bool:
    """A table that has the coded report beside columns of its wind is a table."""
    text = head_text(source, _SEARCHED_BYTES).upper()
    if not (sign := _SIGNS.search(text)):
        return False
    *above, start = text[: sign.start()].split("\n")
    row = start + text[sign.start() :].partition("\n")[0]
    headings = [line for line in above if _WIND_HEADING.search(line)]
    return not any(min(row.count(mark), line.count(mark)) >= 2 for line in headings for mark in ",;\t|")


def read(source: Source, options: TableOptions) -> Reports:
    text = read_text(source, options.encoding)[0].upper()  # the codes are ASCII, so other letters are only noise
    stated = stated_sites(text)
    sites = ChainMap(stated, dict(listed_sites()))
    received = Reception(text, sites, SPEED_UNITS.get(options.speed_unit or ""))
    noisy = received.lost or any(report.garbled for report in received.reports)
    astray = strays(received.reports, sites) if noisy else set()
    lost = [*received.lost, *(received.reports[at].line for at in astray)]
    reports = [report for at, report in enumerate(received.reports) if at not in astray]
    _check_readable(source, reports, lost, received.others)
    notes = _garble_notes(source.name, reports, lost)
    if received.others:
        notes.append(f"{source.name}: {received.others:,} forecasts or reports in other codes are left out.")

    unlisted = sorted({report.name for report in reports if not report.site and report.name not in sites})
    if not any(report.site or report.name in sites for report in reports):
        stated[unlisted[0]] = _given_site(source, reports[0].code, unlisted, options)
    elif unlisted:
        notes.append(
            f"{source.name}: the positions of {len(unlisted):,} stations are not known, and their reports are left out"
            f" ({_some(unlisted)}). To place one, add a line like '# {unlisted[0]} 54.18N 7.89E'."
        )
    reports = [report for report in reports if report.site or report.name in sites]
    times, dating = report_times(source, reports, options)
    reports, times, differing = without_repeats(reports, times)
    if differing:
        notes.append(f"{source.name}: {differing:,} reports came twice with different values, which are left out.")
    return _tabulated(source, reports, times, sites, [*dating, *notes])


def _check_readable(source: Source, reports: Sequence[Report], lost: Sequence[int], others: int) -> None:
    if not reports and others and not lost:
        raise source.refuse("it holds forecasts or other WMO codes, and only SYNOP, SHIP and METAR are read")
    if not reports:
        raise source.refuse(f"it is SYNOP, SHIP or METAR text, but its reports are {'garbled' if lost else 'empty'}")
    if any(each.unitless for each in reports) and not any("speed" in each.values for each in reports):
        cause = "its SYNOP or SHIP reports do not say whether their winds are in knots or m/s"
        raise ChoiceNeeded(source.origin, cause, "speed_unit", {"kt": "knots", "m/s": "metres a second"})


def _given_site(source: Source, code: str, names: Sequence[str], options: TableOptions) -> Site:
    """Where no station is listed. A position given with the file can stand for only one."""
    if len(names) > 1:
        remedy = f"add a line like '# {names[0]} 54.18N 7.89E' for each"
        raise source.refuse(f"its {code} stations are not in Isotach's list ({_some(names)}); {remedy}")
    if not options.position:
        cause = f"its {code} station, {names[0]}, is not in Isotach's list of positions"
        raise ChoiceNeeded(source.origin, cause, "position", {"LAT,LON": "the station's position"})
    return Site(*options.position)


def _some(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:_MOST_NAMED])) + " and more" * (len(items) > _MOST_NAMED)


def _garble_notes(name: str, reports: Sequence[Report], lost: Sequence[int]) -> list[str]:
    notes = []
    if lines := sorted({*lost, *(report.line for report in reports if report.garbled)}):
        counts = {"group": sum(report.garbled for report in reports), "report": len(lost)}
        what = " and ".join(f"{count:,} garbled {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count)
        notes.append(
            f"{name}: left out {what} (from line {_some(lines)}). "
            "One figure changed into another may not show, so doubt a value that stands alone."
        )
    if unitless := sum(report.unitless for report in reports):
        notes.append(f"{name}: {unitless:,} winds are left out, since their reports do not say knots or m/s.")
    if timeless := sum(report.clock is None for report in reports):
        notes.append(f"{name}: {timeless:,} reports have no AAXX line above them, and so no time.")
    return notes


def _tabulated(
    source: Source, reports: Sequence[Report], times: Sequence[float], sites: Mapping[str, Site], notes: list[str]
) -> Reports:
    columns = {name: np.array([report.values.get(name, np.nan) for report in reports]) for name in _QUANTITIES}
    places = np.array([report.site or sites[report.name] for report in reports])
    columns |= dict(zip(Site._fields, places.T, strict=True)) | {"time": np.array(times)}
    codes = ", ".join(sorted({report.code for report in reports}))
    understood = {name: codes for name in _QUANTITIES if np.isfinite(columns[name]).any()}
    columns["pressure"], about_qnh = with_qnh(source.name, columns)
    if understood.pop("qnh", None) and about_qnh and np.isfinite(columns["pressure"]).any():
        understood["pressure"] = f"{codes} (QNH where there is no sea-level pressure)"
    placed_by = codes if all(report.site for report in reports) else "the list of stations"
    understood = {"lat": placed_by, "lon": placed_by} | understood
    names = {"name": [report.name for report in reports]}
    return make_reports(source.origin, {**columns, **names}, understood, [*notes, *about_qnh])
