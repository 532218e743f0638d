"""What is gathered for a meteogram, and that it agrees with the rest of the product."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from isotach.core.case.meteogram import TerrainCourse, chart_meteogram, members_at, sea_at, terrain_span
from isotach.core.case.model import Case, with_value
from isotach.core.case.opening import with_files
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.data.flags import Flag
from isotach.core.data.sea import SeaFlag
from isotach.core.errors import IsotachError
from isotach.core.export.meteogram import write_meteogram
from isotach.core.geo.places import Place
from isotach.core.marine.board import make_board
from isotach.core.synoptic.account import account
from isotach.core.synoptic.weather import Weather
from isotach.core.units import KNOT, beaufort, wind_direction
from support import coasts, files, marine

LAT, LON = np.arange(46, 58.1, 2.0), np.arange(-34, -15.9, 2.0)
AT_SEA = Place(50.7, -25.4)
REPORTS = """name,time,lat,lon,sensor_height_m,speed_ms,direction_deg,gust_ms,mslp_hpa,wave_height_m
Rig,2020-02-01T06:00Z,50.7,-24.9,80,20,270,26,1001,4.5
=Buoy,2020-02-01T06:00Z,50.8,-25.4,4,11,260,,,
=Buoy,2020-02-01T00:20Z,50.8,-25.4,4,10,260,,,
=Buoy,2020-02-03T00:00Z,50.8,-25.4,4,30,260,,,
Far,2020-02-01T06:00Z,51.7,-25.4,10,12,260,,,
"""


def opened(*paths, **settings):
    workspace = Workspace()
    return workspace, with_files(Case(**settings), list(paths), workspace)


def gathered(workspace, case, place=AT_SEA):
    return chart_meteogram(workspace.weather(case), workspace.method_name(case), place)


def variables(hours=(0, 6, 12), **options):
    return files.chart_variables(LAT, LON, hours, **options)


@pytest.mark.parametrize("method", ["forecast", "best"])
def test_its_table_has_the_numbers_of_the_command_and_the_map(run, tmp_path, method):
    chart = variables()
    dims, pressure, _ = chart["msl"]
    chart["u10"][1][:] = 9 + (pressure.max() - pressure) / 300
    chart["gust"] = dims, 1.4 * chart["u10"][1], {"units": "m s-1"}
    paths = files.netcdf(tmp_path / "chart.nc", chart), files.write(tmp_path / "ships.csv", REPORTS.encode())
    workspace, case = opened(*paths, method=method)
    gram = gathered(workspace, case)
    write_meteogram(tmp_path / "out.csv", replace(gram, sea=sea_at(workspace, case, AT_SEA, gram.times)))
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["source"] for row in rows[3:]] == ["'=Buoy", "'=Buoy", "Rig"]
    row = rows[1]
    words = "probe", *paths, "--at=50.7,-25.4", "--time", row["time"], "--method", method, "--sea", "--json"
    told = json.loads(run(*words)[1])
    told |= dict(zip(("likely_low_ms", "likely_high_ms"), told.get("likely_ms", ()), strict=False))
    keys = ["speed_ms", "direction_deg", "beaufort", "gust_ms", "pressure_hpa", "wave_height_m", "swell_height_m"]
    keys += ["likely_low_ms", "likely_high_ms"] * (method == "best")
    assert [float(row[key]) for key in keys] == pytest.approx([told[key] for key in keys], abs=0.006)
    on_map = [workspace.chart_scene(at_time(case, time)).wind.at(50.7, -25.4).vector for time in gram.times]
    assert list(gram.vector) == pytest.approx(on_map) and len(set(on_map)) == 3


def test_its_wind_is_the_board_s_for_a_small_area_round_it():
    weather = Weather(marine.westerly([20, 36, 50, 41, 25]))
    board = make_board(weather, "forecast", (marine.box("Spot", 50.6, -25.5, 50.8, -25.3),), 10)
    speeds = chart_meteogram(weather, "forecast", AT_SEA).speed
    assert list(speeds) == pytest.approx([cell.wind for cell in board.rows[0]], abs=0.01)
    assert list(speeds / KNOT) == pytest.approx([20, 36, 50, 41, 25], abs=0.01)


def test_a_gale_on_the_map_that_a_turning_wind_hides_from_the_point_is_told(run, tmp_path):
    chart = variables(wind=(19.0, 0.0))
    chart["u10"][1][1][:, LON > -25], chart["v10"][1][1][:, LON > -25] = 0, 19
    path = files.netcdf(tmp_path / "front.nc", chart)
    gram = gathered(*opened(path), Place(50, -25))
    assert [beaufort(speed) for speed in gram.speed] == [8, 6, 8]
    assert ["force 8" in " ".join(gram.wind_doubts(index)) for index in range(3)] == [False, True, False]
    assert "force 8" in run("probe", path, "--at=50,-25", "--time=2020-02-01T06:00", "--method=model")[2]


@pytest.mark.parametrize(
    ("hours", "joined"),
    [
        ((0, 6, 24, 30), [True, False, True]),
        ((0, 1, 2, 14), [True, True, True]),
        ((0, 24, 48, 72), [True, True, True]),
        ((0, 96), [False]),
    ],
)
def test_no_curve_crosses_missing_times(tmp_path, hours, joined):
    assert list(gathered(*opened(files.netcdf(tmp_path / "chart.nc", variables(hours)))).joined) == joined


def test_a_missing_field_is_a_gap_and_a_place_off_the_chart_is_refused(tmp_path):
    chart = variables()
    for name in ("msl", "u10"):
        chart[name][1][1, :4] = np.nan
    workspace, case = opened(files.netcdf(tmp_path / "chart.nc", chart))
    gram = gathered(workspace, case)
    assert [list(np.isnan(each)) for each in (gram.speed, gram.pressure)] == [[False, True, False]] * 2
    with pytest.raises(IsotachError, match="outside the chart"):
        gathered(workspace, case, Place(20, -25))


def test_between_far_charts_of_pressure_it_has_the_moved_systems_and_says_so(tmp_path):
    chart = {name: value for name, value in variables((0, 12)).items() if name not in ("u10", "v10")}
    gram = gathered(*opened(files.netcdf(tmp_path / "chart.nc", chart)))
    assert [Flag.INTERPOLATED in Flag(int(flags)) for flags in gram.flags] == [False, True, False]


def test_the_reports_are_the_near_ones_of_its_period_brought_to_ten_metres(tmp_path):
    paths = files.netcdf(tmp_path / "chart.nc", variables()), files.write(tmp_path / "ships.csv", REPORTS.encode())
    gram = gathered(*opened(*paths))
    buoy, rig = gram.stations
    assert (buoy.name, rig.name, buoy.distance[0], rig.distance[0]) == (
        "=Buoy", "Rig", pytest.approx(11.1e3, rel=0.01), pytest.approx(35.3e3, rel=0.01),
    )  # fmt: skip
    assert list(buoy.speed) == pytest.approx([10.9, 12.0], abs=0.1) and rig.speed[0] == pytest.approx(16.8, abs=0.1)
    assert (rig.gust[0], rig.pressure[0], rig.waves[0]) == (26, 100100, 4.5)
    assert [buoy.row_at(time) for time in gram.times] == [0, 1, None]
    assert gram.beside[1][1] == pytest.approx(10) and gram.speed[1] > 11


def test_the_members_give_the_spread_and_the_probe_s_chance():
    weather = Weather(marine.ensemble(20, 30, 40, 50))
    times = weather.chart.times
    members = members_at(weather, "forecast", AT_SEA, times)
    assert (members.least[0] / KNOT, members.most[0] / KNOT) == pytest.approx((20, 50))
    assert members.gale_chance[0] == account(weather, 50.7, -25.4, times[0], "forecast").chance.gale == 0.5


def test_inland_there_is_no_sea_and_no_chart_is_needed_to_say_so():
    sea = sea_at(Workspace(), Case(), Place(48, 10), [marine.START])
    assert np.isnan(sea.total.height[0]) and sea.flags[0] == SeaFlag.LAND


def test_on_a_coast_it_shows_the_sea_breeze_set_in_as_the_map_does(tmp_path):
    workspace, case = opened(coasts.shore_file(tmp_path / "shore.tif"))
    noon = marine.START.replace(month=7, hour=12)
    case = with_value(case, "flow", replace(case.flow, model="day", speed=0, time=noon))
    case = with_value(case, "extent.resolution", 2000.0)
    times, beach = workspace.terrain_times(case)[::3], Place(40.25, coasts.SHORE + 0.02)
    course = TerrainCourse(workspace, case, workspace.terrain_scene(case), times)
    gram = course.meteogram(beach, None)
    assert gram.speed[1] < 0.5 and gram.speed[5] > 2 and abs(wind_direction(gram.vector[5]) - 280) < 40
    assert gram.vector[5] == workspace.terrain_scene(at_time(case, times[5])).wind.at(beach.lat, beach.lon).vector
    with pytest.raises(IsotachError, match="outside the terrain"):
        course.meteogram(AT_SEA, None)


@pytest.mark.parametrize(("hour", "first"), [(0, 0), (100, 76), (199, 151)])
def test_over_terrain_a_long_time_line_is_cut_to_the_steps_about_the_time_on_show(hour, first):
    times = tuple(map(marine.at, range(200)))
    assert terrain_span(times, times[hour]) == times[first : first + 49]
    assert terrain_span(times[:5], times[hour]) == times[:5]
