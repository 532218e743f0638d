"""What files hold and how they were understood, as plain facts."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.covering import describe_cover
from isotach.core.case.describe_chart import describe_chart
from isotach.core.case.describe_picture import describe_pictures
from isotach.core.case.facts import Facts, bounds, crs_name
from isotach.core.case.opening import Answers, FileKind, open_case_file, options_from, sort_files
from isotach.core.case.store import missing_files
from isotach.core.codec import paths_in
from isotach.core.data.areas import corners
from isotach.core.data.options.areas import AreaOptions
from isotach.core.data.options.table import TableOptions
from isotach.core.data.options.terrain import DemOptions
from isotach.core.data.reports import joined
from isotach.core.errors import FileError
from isotach.core.readers.areas import joined_areas, read_area_file
from isotach.core.readers.dem import read_dem
from isotach.core.readers.reports import read_reports
from isotach.core.readers.soundings import read_sounding
from isotach.core.terrain.domain import make_domain, starting_extent
from isotach.core.times import from_seconds, iso_time
from isotach.core.units import HPA


def describe(paths: Sequence[Path], answers: Answers) -> Facts:
    (kind, files), *others = sort_files(paths).items()
    if others:
        raise FileError(others[0][1][0], f"it is of another kind than {files[0].name}; ask about them one at a time")
    return {"files": [path.name for path in files], "kind": kind} | _DESCRIBERS[kind](files, answers)


def _terrain(files: Sequence[Path], answers: Answers) -> Facts:
    dem = read_dem(files, options_from(DemOptions, answers))
    extent = starting_extent(dem)
    domain = make_domain(dem, extent)
    wide = ["It is too wide for a model: the heights given here are of a box in its middle."] if extent.box else []
    return {
        "format": dem.format,
        "grid": crs_name(dem.crs),
        "cells": dem.cells,
        "cell_m": [round(side, 1) for side in dem.cell_sides],
        **bounds(*np.concatenate(dem.rims, axis=1)),
        "default_resolution_m": round(domain.step, 1),
        "height_m": {"min": round(float(domain.heights.min())), "max": round(float(domain.heights.max()))},
        "sea_share": round(float(domain.sea.mean()), 3),
        "notes": [*dem.notes, *wide, *domain.notes],
    }


def _reports(files: Sequence[Path], answers: Answers) -> Facts:
    reports = joined([read_reports(path, options_from(TableOptions, answers)) for path in files])
    known = reports.time[np.isfinite(reports.time)]
    scales = {
        "speed_ms": reports.speed,
        "direction_deg": reports.direction,
        "gust_ms": reports.gust,
        "pressure_hpa": reports.pressure / HPA,
        "air_temperature_k": reports.air_temperature,
        "sea_temperature_k": reports.sea_temperature,
        "wave_height_m": reports.wave_height,
    }
    return {
        "reports": len(reports),
        "stations": len(reports.around(None)),
        **bounds(reports.lat, reports.lon),
        "first_time": iso_time(from_seconds(known.min())) if known.size else None,
        "last_time": iso_time(from_seconds(known.max())) if known.size else None,
        **{name: _spread(values[np.isfinite(values)]) for name, values in scales.items() if np.isfinite(values).any()},
        "columns": dict(reports.understood),
        "notes": list(reports.notes),
    }


def _spread(values: Array) -> Facts:
    return {"count": len(values)} | {name: round(float(getattr(values, name)()), 2) for name in ("min", "mean", "max")}


def _sounding(files: Sequence[Path], answers: Answers) -> Facts:
    sounding = read_sounding(files[0], options_from(TableOptions, answers))
    measures = dict(zip(("inversion_k", "inversion_depth_m"), sounding.inversion, strict=True))
    measures |= {"buoyancy_frequency_per_s": sounding.buoyancy_frequency, "top_m": float(sounding.heights[-1])}
    return {
        "levels": len(sounding.heights),
        "time": sounding.time and iso_time(sounding.time),
        "lat": sounding.lat,
        **{name: round(value, 4) if np.isfinite(value) else None for name, value in measures.items()},
        "columns": dict(sounding.understood),
        "notes": list(sounding.notes),
    }


def _areas(files: Sequence[Path], answers: Answers) -> Facts:
    parts = [read_area_file(path, options_from(AreaOptions, answers)) for path in files]
    areas, notes = joined_areas(parts)
    return {
        "areas": [area.name for area in areas],
        "name_property": ", ".join(dict.fromkeys(part.name_property for part in parts if part.name_property)),
        **bounds(*corners(areas)),
        "notes": list(notes),
    }


def _case(files: Sequence[Path], _: Answers) -> Facts:
    case = open_case_file(files[0])
    return {
        "sources": [str(path) for path in paths_in(case)],
        "missing": [str(path) for path in missing_files(case)],
        "pins": len(case.pins),
        "releases": len(case.releases),
        "machine_read": any(each.machine_read for each in case.sketches),
    }


_DESCRIBERS: dict[FileKind, Callable[[Sequence[Path], Answers], Facts]] = {
    "chart": describe_chart,
    "terrain": _terrain,
    "cover": describe_cover,
    "reports": _reports,
    "sounding": _sounding,
    "picture": describe_pictures,
    "areas": _areas,
    "case": _case,
}
