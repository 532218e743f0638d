"""isotach probe"""

import argparse
import math
from datetime import datetime

import numpy as np

from isotach.app.commands import common
from isotach.app.commands.seas import open_chart_case, open_sea
from isotach.app.options.sea import add_sea_options
from isotach.app.options.values import position
from isotach.app.options.wind import add_wind_options
from isotach.core.case.notes import doubted_reports
from isotach.core.case.pictures import Difference
from isotach.core.case.workspace import at_time, has_overlay
from isotach.core.data.flags import flag_names
from isotach.core.data.places import Places
from isotach.core.data.quantities import QUANTITIES
from isotach.core.data.sea import Sea, SeaFlag, explain_sea, sea_flag_names
from isotach.core.synoptic.account import Account, account
from isotach.core.synoptic.probe import lessened_by_turning
from isotach.core.times import bracket, is_dated, iso_time
from isotach.core.units import HPA, format_position, whole_knots
from isotach.core.waves.basin import afloat

_UNIT_KEYS = {"m s-1": "ms", "degree": "deg", "kg m-2 s-1": "kg_m2_s", "1": "share"}


def _facts(known: Account) -> dict[str, object]:
    facts: dict[str, object] = {}
    for name, value in known.values.items():
        unit = QUANTITIES[name].unit
        facts[f"{name}_{_UNIT_KEYS.get(unit, unit.lower())}"] = float(f"{value:.5g}")
    if known.sources:
        facts["sources_ms"] = {title: common.rounded(added) for title, added in known.sources.items()}
    if chance := known.chance:
        facts |= {
            "gale_chance": round(chance.gale, 3),
            "storm_chance": round(chance.storm, 3),
            "forecasts": chance.count,
        }
    return facts


def _sea_facts(sea: Sea, lat: float, lon: float, time: datetime) -> dict[str, object]:
    from isotach.core.export.sea import sea_facts, sea_source  # it loads netCDF4, which a GRIB file can do without

    state = sea.at(Places(*afloat(np.array([lat]), np.array([lon]))), time)
    flags = SeaFlag(int(state.flags[0]))
    common.note(explain_sea(flags))
    return {**sea_facts(state), "sea_source": sea_source(state), "sea_flags": sea_flag_names(flags)}


def _picture_facts(found: Difference | None, lat: float, lon: float) -> dict[str, object]:
    if found is None:
        common.note(["The picture is not compared: that needs --time at its valid time, and a gridded chart for it."])
    pressure, more = found.at(lat, lon) if found else (math.nan, math.nan)
    return {"picture_hpa": common.rounded(pressure), "picture_less_chart_hpa": common.rounded(more)}


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_files(parser)
    parser.add_argument("--at", type=position, required=True, metavar="LAT,LON")
    add_wind_options(parser)
    parser.add_argument("--sea", action="store_true", help="add the wind sea and the swell, which take some seconds")
    add_sea_options(parser)
    parser.add_argument("--json", action="store_true")


def run(arguments: argparse.Namespace) -> None:
    workspace, case = open_chart_case(arguments)
    weather, method = workspace.weather(case), workspace.method_name(case)
    (lat, lon), chart = arguments.at, weather.chart
    weather.check_inside(lat, lon)
    time = common.chosen_time(arguments.time, weather)
    weather = weather.near(lat, lon)
    value, wind = weather.value_at(chart.main_quantity, lat, lon, time), weather.wind_at(lat, lon, time, method)
    if math.isnan(value) and not wind.known:
        raise weather.refuse(f"it has no data at {format_position(lat, lon)} for {iso_time(time)}")
    result: dict[str, object] = {
        "time": iso_time(time) if is_dated(time) or len(chart.times) > 1 else None,
        "lat": lat,
        "lon": lon,
        "pressure_hpa": chart.level or common.rounded(value / HPA),
        **({"height_m": common.rounded(value, 1)} if chart.level else {}),
        "speed_ms": common.rounded(wind.speed, 3),
        "speed_kt": int(whole_knots(wind.speed)) if wind.known else None,
        "direction_deg": common.rounded(round(wind.direction, 1) % 360, 1),
        "beaufort": wind.beaufort if wind.known else None,
        **({"likely_ms": [common.rounded(edge) for edge in wind.likely]} if wind.likely else {}),
        "method": method,
        "flags": flag_names(wind.flags),
    }
    if weather.method(method).takes_evidence:
        common.note(doubted_reports(weather, bracket(chart.times, time)[:2]))
    if time in chart.times:
        common.note(lessened_by_turning(weather.winds(method)[chart.times.index(time)], lat, lon))
    result |= _facts(account(weather, lat, lon, time, method))
    result |= _picture_facts(workspace.difference(at_time(case, time)), lat, lon) if has_overlay(case) else {}
    if arguments.sea or arguments.duration is not None or arguments.own_waves is not None:
        result |= _sea_facts(open_sea(workspace, case), lat, lon, time)
    common.print_result(result, arguments.json, wind.flags)
