"""What a table says is honoured, what it leaves open is asked, and what is left out is told."""

import json
import random

import numpy as np
import pytest

from isotach.core.data.options.table import TableOptions
from isotach.core.data.reports import make_reports
from isotach.core.errors import ChoiceNeeded, FileError
from isotach.core.readers.kinds import kind_of
from isotach.core.readers.reports import read_reports
from isotach.core.readers.tables.points import read_points
from isotach.core.readers.tables.typed import parse_wind
from isotach.core.times import from_seconds, iso_time
from isotach.core.units import KNOT, beaufort
from support.tables import asked, read, written

NAN = np.nan


def table(headings, *rows):
    """Each row at a station of its own."""
    return f"name,lat,lon,{headings}\n" + "".join(f"S{at},{50 + at},3,{row}\n" for at, row in enumerate(rows))


def times(reports):
    return [iso_time(from_seconds(each))[:16] for each in reports.time]


@pytest.mark.parametrize(
    ("text", "quantity", "values"),
    [
        (table("Speed (kt),Course,Wind direction,Wind speed (kt)", "12,90,270,40"), "speed", [40 * KNOT]),
        (table("dir,wind speed (gust) (kt),wind speed (mean) (kt)", "270,45,30"), "speed", [30 * KNOT]),
        (table("dir,wind speed (gust) (kt),wind speed (mean) (kt)", "270,45,30"), "gust", [45 * KNOT]),
        (table("wind speed (0.1 m/s)", "85", "99"), "speed", [8.5, 9.9]),
        (
            table("speed_ms,Hmax,swell height m,Hs (m),wave period", "5,9,2,4,8", "5,9,2,99.0,8"),
            "wave_height",
            [4, NAN],
        ),
        (table("speed_ms,Significant wave height (ft)", "5,10"), "wave_height", [3.048]),
        (table("speed_ms,wave height swell (m),max wave height (m),wind wave height", "5,2,9,1"), "wave_height", [NAN]),
        (table("speed_ms,wave height (m)", "5,2", "6,3", "7,rough"), "speed", [5, 6, 7]),
        (table("windSpeedKnots", "20"), "speed", [20 * KNOT]),
        (table("WIND_SPEED_CM_S", "999"), "speed", [9.99]),
        (table("wind speed (m/s),wind speed (kt)", "10.3,20", "5.1,10"), "gust", [NAN, NAN]),
        (table("sknt", "20").replace("sknt\n", "sknt\n,,,m/s\n"), "speed", [20]),
        (table("wind,unit", "20,kt", "36,km/h"), "speed", [20 * KNOT, 10]),
        (table("dd (tens of degrees),ff (kt)", "27,20", "36,12", "99,2"), "direction", [270, 360, NAN]),
        (table("direction (towards),speed_ms", "90,5", "350,5"), "direction", [270, 170]),
        (table("direction (rad),speed_ms", "3.14159265,5"), "direction", [180]),
        (table("wave direction,wind direction,speed_ms", "100,250,5"), "direction", [250]),
        (table("speed_ms,Temperature (sea) [C],Temperature (air) [C]", "5,9,2"), "air_temperature", [275.15]),
        (table("pressure,pressure_msl", "1004,1010", "993,1011"), "pressure", [101000, 101100]),
        (table("pressure (hPa)", "-999", "-999", "1001"), "pressure", [NAN, NAN, 100100]),
        (table("pressure (0.1 hPa)", "10132", "9853"), "pressure", [101320, 98530]),
        (table("mslp (hPa)", "935", "938"), "pressure", [93500, 93800]),
        (table("mslp,speed_ms", "999.9,5", "999.0,99.0"), "pressure", [99990, 99900]),
        (table("QFF,speed_ms", "1,5", "1,6"), "pressure", [NAN, NAN]),
        (table("station pressure (hPa),speed_ms", "1001,5"), "pressure", [NAN]),
        (table("dir,speed (km/h)", "270,99", "270,85"), "speed", [27.5, 85 / 3.6]),
        ("name,lat,N/S,lon,E/W,speed_ms\nA,53.25,S,4.54,W,5\nB,60,N,1.18,E,5\n", "lon", [-4.54, 1.18]),
        ("lat (°S),lon (deg W),speed_ms\n50,4,5\n", "lat", [-50]),
        ("Lat,Dir,Lon,Dir,Wind (kt)\n50,S,3,W,5\n", "lat", [-50]),
        ("lat,lon,dir,speed_ms\n50,3,W,5\n51,3,E,5\n", "lon", [3, 3]),
        ("lat lon time speed_ms\n50 3 2020-01-01 06:00 5\n", "speed", [5]),
        ("Station     Lat   Lon  Wind speed (m/s)\nNorth Pier  50.1  3.2  5\n", "speed", [5]),
        ("lat,lon,speed,dir\n,,0.1 m/s,10 deg\n50,3,85,25\n", "direction", [250]),
        (table("Windrichtung,Windstärke", "NO,5", "SO,4"), "direction", [45, 135]),
        (table("dir,speed_ms", "NO,5", "SE,4"), "direction", [315, 135]),
        ("E/W,lon,lat,N/S,speed_ms\nW,4.54,53.25,S,5\n", "lat", [-53.25]),
        ("lat,lon (positive west),speed_ms\n50,4,5\n50,-2,5\n", "lon", [-4, 2]),
        ("# missing value: 88.8\n" + table("speed (kt)", "88.8", "5"), "speed", [NAN, 5 * KNOT]),
    ],
)
def test_what_the_table_says_is_honoured(tmp_path, text, quantity, values):
    assert getattr(read(tmp_path, text), quantity) == pytest.approx(values, nan_ok=True)


def test_sentinels_are_missing_and_told(tmp_path):
    rows = "999,99,9999,99", "990,99.9,999.9,99.9", "270,20,1001,5"
    reports = read(tmp_path, table("dir,speed (kt),pressure (hPa),temp (C)", *rows))
    for values in (reports.speed, reports.direction, reports.pressure, reports.air_temperature):
        assert list(np.isnan(values)) == [True, True, False]
    assert "table.csv: 99, 99.9 under 'speed (kt)' is taken as missing, in 2 of 3 rows." in reports.notes


@pytest.mark.parametrize(
    ("text", "word", "answer", "quantity", "values"),
    [
        (table("ws A (m/s),ws B (m/s)", "5,9"), "understood", {"column": (("speed", "ws B (m/s)"),)}, "speed", [9]),
        (table("ws_ms,ws_ms", "5,9"), "could each be", {"column": (("speed", "ws_ms #5"),)}, "speed", [9]),
        (table("ws_60m (m/s),ws_80m (m/s)", "5,9"), "each", {"column": (("speed", "ws_80m (m/s)"),)}, "height", [80]),
        (table("speed_ms,course", "5,90"), "'course'", {"column": (("speed", "speed_ms"),)}, "speed", [5]),
        (
            table("speed_ms,dir,depth", "1,90,5"),
            "'depth'",
            {"column": (("speed", "speed_ms"), ("direction", ""))},
            "speed",
            [1],
        ),
        (table("Wind,Speed (m/s)", "25,5"), "each", {"column": (("speed", "Speed (m/s)"),)}, "speed", [5]),
        (
            "Ocean currents\n" + table("speed_ms", "1"),
            "sea current",
            {"column": (("speed", "speed_ms"),)},
            "speed",
            [1],
        ),
        (table("wind speed (m/s x 10)", "85"), "scale", {"speed_scale": 0.1}, "speed", [8.5]),
        (table("speed_ms", "85", "120", "70"), "tenths", {"speed_scale": 0.1}, "speed", [8.5, 12, 7]),
        (table("dir,speed_ms", "27,5", "18,5"), "under 37", {"direction_unit": "tens"}, "direction", [270, 180]),
        (table("dir,speed_ms", "27,5", "18,5"), "under 37", {"direction_unit": "degrees"}, "direction", [27, 18]),
        (table("dir,speed_ms", "-40,5", "35,5"), "negative", {"direction_unit": "degrees"}, "direction", [320, 35]),
        (table("dir (°M),speed_ms", "355,5"), "magnetic", {"magnetic_variation": 10}, "direction", [5]),
        (table("dir (from/to),speed_ms", "90,5"), "from or to", {"direction_sense": "towards"}, "direction", [270]),
        (table("wind vector direction,ws_ms", "90,5"), "or to", {"direction_sense": "towards"}, "direction", [270]),
        (table("dir of the wind vector,ws_ms", "90,5"), "or to", {"direction_sense": "from"}, "direction", [90]),
        (table("wind", "SW 5", "W 25"), "knots", {"speed_unit": "kt"}, "speed", [5 * KNOT, 25 * KNOT]),
        (
            table("elevation,pressure", "240,985"),
            "reduced",
            {"column": (("pressure", "pressure"),)},
            "pressure",
            [98500],
        ),
    ],
)
def test_a_doubt_is_a_question_that_an_option_answers(tmp_path, text, word, answer, quantity, values):
    question = asked(tmp_path, text)
    assert (question.option, word in question.cause) == (next(iter(answer)), True)
    assert getattr(read(tmp_path, text, **answer), quantity) == pytest.approx(values)


@pytest.mark.parametrize(
    ("headings", "cells", "answer"),
    [
        ("time (UTC−5)", "2023-03-13 01:00", {}),
        ("time (UTC+0530)", "2023-03-13 11:30", {}),
        ("time_utc+5.5", "2023-03-13 11:30", {}),
        ("time (Asia/Tokyo)", "2023-03-13 15:00", {}),
        ("time", "2023-03-13 08:00 GMT+2", {}),
        ("time", '"Mon, 13 Mar 2023 01:00:00 -0500"', {}),
        ("time", "1678687200000", {}),
        ("local time,time (UTC)", "2023-03-13 09:00,2023-03-13 06:00", {}),
        ("Zeitpunkt,tz", "2023-03-13 07:00,+01:00", {}),
        ("date,hhmm", "20230313,600", {}),
        ("date,hour,min", "13 March 2023,6,0", {}),
        ("year,doy,hour", "2023,72,6", {}),
        ("hour,day,month,year", "6,13,Mar,2023", {}),
        ("date (yy-mm-dd),time", "23-03-13,06:00", {}),
        ("date,time", "13.03.2023,06.00", {}),
        ("time EST", "2023-03-13 01:00", {"utc_offset": -5}),
        ("time (ship)", "2023-03-13 08:00", {"utc_offset": 2}),
        ("time (Tehran)", "2023-03-13 09:30", {"utc_offset": 3.5}),
        ("time", "13.03.2023 07:00 MEZ", {"utc_offset": 1}),
        ("time", "2023-03-13 13:00 WIB", {"utc_offset": 7}),
        ("time (UTC)", "23-03-13 06:00", {"date_order": "ymd"}),
    ],
)
def test_one_time_written_many_ways(tmp_path, headings, cells, answer):
    text = table(f"{headings},speed_ms", f"{cells},5")
    assert times(read(tmp_path, text, **answer)) == ["2023-03-13T06:00"]
    assert [asked(tmp_path, text).option for _ in answer] == list(answer)


def test_a_table_without_headings_keeps_its_first_row(tmp_path):
    chosen = (("lat", "#1"), ("lon", "#2"), ("speed", "#3"))
    assert list(read(tmp_path, "50,3,5\n51,3,6\n", column=chosen, speed_unit="m/s").speed) == [5, 6]


def test_a_clock_that_keeps_summer_time(tmp_path):
    clocks = "02:30 CEST", "02:30 CET", "03:30 CET"
    text = "lat,lon,time,speed_ms\n" + "".join(f"60,5,2023-10-29 {clock},5\n" for clock in clocks)
    assert asked(tmp_path, text, utc_offset=1).option == "time_zone"
    assert [each[-5:] for each in times(read(tmp_path, text, time_zone="Europe/Oslo"))] == ["00:30", "01:30", "02:30"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("27015G25KT", (15, "kt", 270, 25)),
        ("09008MPS", (8, "m/s", 90, NAN)),
        ("VRB03KT", (3, "kt", NAN, NAN)),
        ("270105G130KT 240V300", (105, "kt", 270, 130)),
        ("270/15", (15, None, 270, NAN)),
        ("270° 15 kts", (15, "kt", 270, NAN)),
        ("SW 5", (5, None, 225, NAN)),
        ("SSW6", (6, None, 202.5, NAN)),
        ("NE F7", (7, "Beaufort", 45, NAN)),
        ("south-westerly force 5 to 7", (7, "Beaufort", 225, NAN)),
        ("W 20 kt gusting 35", (20, "kt", 270, 35)),
        ("7,5 m/s NW", (7.5, "m/s", 315, NAN)),
    ],
)
def test_winds_typed_in_one_cell(cell, expected):
    typed = parse_wind(cell)
    assert (typed.speed, typed.unit, typed.direction, typed.gust) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("cell", ["270-15", "SO 5", "15 furlongs", "windy", "5 SW 7", "250,1,N,0154,1"])
def test_what_is_no_wind(cell):
    with pytest.raises(ValueError, match="is not"):
        parse_wind(cell)


def test_typed_winds_in_a_table(tmp_path):
    groups = read(tmp_path, table("wind", "27015G25KT", "VRB03KT", "00000KT"))
    assert (*groups.wind, groups.gust[0]) == pytest.approx((15 * KNOT, NAN, 0, 25 * KNOT), nan_ok=True)
    forces = read(tmp_path, table("wind", "SW 5", "W 8"))
    assert (list(forces.direction), [beaufort(each) for each in forces.speed]) == ([225, 270], [5, 8])
    assert "Beaufort" in forces.notes[0]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (table("wind speed (kt),Speed (kt)", "40,12"), "'Speed (kt)' looks like wind"),
        (table("speed_ms,QFE", "5,990"), "'QFE' is not at sea level"),
        (table("time,speed_ms", "2020-02-01 06:00Z,5", ",6"), "1 of 2 rows have no time"),
        (table("speed_ms,height", "5,1200"), "too high for an anemometer"),
        (table("speed_ms,temperature (cabin) [C]", "5,20"), "'cabin' in its heading"),
        (table("speed_ms", "5", "7") + "Mean,,,6\n", "'Mean' on line 4"),
        ("name,lat,lon,date,speed_ms\nA,1,2,2020-02-01,5\nA,1,2,2020-02-01,9\n", "a time that it has already"),
        (table("direction_deg,speed_ms", "27,5", "18,5", "36,5"), "all under 37"),
        (table("speed_ms,gust_ms", "9,12", "9,12", "9,fresh"), "gusts are left out (line 4"),
        ("lat lon dir speed_ms\n50 3 250 5\n51 3 6\n", "too few values"),
        (table("speed_ms,gust_ms", "9,5"), "gusts are below the mean"),
    ],
)
def test_what_is_left_out_or_odd_is_told(tmp_path, text, told):
    assert [note for note in read(tmp_path, text).notes if told in note]


def test_the_checks_of_a_result_hold_for_any_reader(tmp_path):
    columns = {"lat": [50, 50, 50], "lon": 3, "time": 0, "speed": [5, 6, 7], "direction": [27, 18, 9]}
    assert len(make_reports(tmp_path / "a.bufr", columns, {}).notes) == 2
    assert not make_reports(tmp_path / "a.bufr", columns | {"height": [10, 20, 40], "direction": 20}, {}).notes


@pytest.mark.parametrize(
    "headings",
    [
        "time,speed_ms,direction_deg",
        "Time (UTC),Wind Speed (m/s),Wind Direction (°)",
        "datetime_utc,wind_speed_mps,wind_from_direction",
        "obsTime,windSpeedMs,windDirDegrees",
        "VALID,WSPD [m/s],WDIR [degT]",
        "timestamp,10-min mean wind speed at 10 m (m s⁻¹),wind direction (degrees from true north)",
    ],
)
def test_a_clean_table_opens_with_no_question_and_no_note(tmp_path, headings):
    reports = read(tmp_path, table(headings, "2020-02-01T06:00Z,5.5,20", "2020-02-01T06:00Z,7,30"))
    assert (list(reports.speed), list(reports.direction), reports.notes) == ([5.5, 7], [20, 30], ())


def test_every_real_table_of_reports_opens_with_no_question(data):
    paths = [each for folder in ("measured", "waves", "field-trials") for each in (data / folder).glob("*.csv")]
    paths = [each for each in paths if "line_a" not in each.name and each.stat().st_size < 500_000]
    assert len(paths) > 10
    assert all(kind_of(path) == "reports" and len(read_reports(path)) for path in paths)


def test_the_command_line_names_the_answers_and_takes_one(run, tmp_path):
    path = written(tmp_path, table("mast (kt),deck (kt),dir", "30,20,27", "32,22,28"))
    assert "--column speed=mast (kt)|speed=deck (kt)" in run("info", path)[2]
    assert "--direction-unit degrees|tens" in run("info", path, "--column", "speed=mast (kt)")[2]
    facts = json.loads(run("info", path, "--column", "speed=mast (kt)", "--direction-unit", "tens", "--json")[1])
    assert (facts["speed_ms"]["max"], facts["direction_deg"]["max"]) == (16.46, 280)


def test_points_are_weighed_too(tmp_path):
    points = read_points(written(tmp_path, "id,name,lat,N/S,lon,E/W\n1,Summit,43.3,S,113,W\n2,Total,43.4,S,113,W\n"))
    assert (points.names, list(points.lat), list(points.lon)) == (["Summit", "Total"], [-43.3, -43.4], [-113, -113])
    with pytest.raises(FileError, match="'latitude' and 'lat' could each|'lat' and 'latitude' could each"):  # noqa: RUF043
        read_points(written(tmp_path, "lat,latitude,lon\n1,2,3\n"))


SPEEDS = {"wind speed (kt)": KNOT, "speed_ms": 1, "WindSpeed [km/h]": 1 / 3.6, "ff (0.1 m/s)": 0.1, "TWS kn": KNOT}
DIRECTIONS = {"wind direction": 0, "direction_deg": 0, "WDIR": 0, "wind direction (towards)": 180, "TWD": 0}
SPEEDS_OF_OTHER_THINGS = (
    "gust (kt)", "wind speed (gust) (kt)", "max wind speed (m/s)", "wind_speed_min (m/s)", "wind speed std (m/s)",
    "boat speed (kt)", "SOG (kt)", "current speed (m/s)", "apparent wind speed (kt)", "AWS (kt)", "wind speed flag",
    "wind speed 100 m (m/s)", "forecast wind speed (kt)", "wind chill", "wind run (km)", "vertical wind speed (m/s)",
    "wind speed qwerty (m/s)", "storm speed (kt)", "wind wave height (m)", "Böe (km/h)", "sound speed (m/s)",
)  # fmt: skip
DIRECTIONS_OF_OTHER_THINGS = (
    "wave direction", "swell dir", "wind wave direction", "course", "heading", "current direction", "gust direction",
    "apparent wind direction", "TWA", "wind direction std", "wind direction 100 m", "MWD", "direction of max wind",
)  # fmt: skip


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_and_look_alike_columns_never_give_another_wind(tmp_path, seed):
    draw = random.Random(seed)
    for _ in range(40):
        speed, way = draw.choice(list(SPEEDS)), draw.choice(list(DIRECTIONS))
        speeds, directions = np.array(draw.sample(range(3, 30), 4)), np.array(draw.sample(range(40, 360), 4))
        columns = {
            "name": "ABCD",
            "lat": range(50, 54),
            "lon": range(4),
            speed: np.round(speeds / SPEEDS[speed], 4),
            way: (directions + DIRECTIONS[way]) % 360,
        }
        columns |= {
            each: draw.sample(range(1, 40), 4) for each in draw.sample(SPEEDS_OF_OTHER_THINGS, draw.randrange(4))
        }
        columns |= {
            each: draw.sample(range(360), 4) for each in draw.sample(DIRECTIONS_OF_OTHER_THINGS, draw.randrange(3))
        }
        outcomes = set()
        for _ in range(2):
            order = draw.sample(list(columns), len(columns))
            rows = [order, *zip(*(map(str, columns[each]) for each in order), strict=True)]
            path = written(tmp_path, "\n".join(map(draw.choice(",;\t").join, rows)))
            try:
                reports = read_reports(path, TableOptions())
            except ChoiceNeeded as question:
                outcomes.add(question.option)
            else:
                assert (*reports.speed, *reports.direction) == pytest.approx((*speeds, *directions), abs=1e-3), order
                outcomes.add("read")
        assert len(outcomes) == 1, order
        is_plain = {"speed_ms", "direction_deg", "wind speed qwerty (m/s)"}.isdisjoint(columns)
        assert outcomes == {"read"} or not is_plain, order  # asking every time would be no way to pass


@pytest.mark.parametrize("heading", ["vector wind direction", "wind vector mean direction", "wind vector dir (from)"])
def test_a_vector_mean_is_where_the_wind_comes_from(tmp_path, heading):
    assert read(tmp_path, table(f"{heading},speed_ms", "90,5")).direction.tolist() == [90]


@pytest.mark.parametrize(
    ("heading", "cell", "is_told"), [("dir", 27, True), ("dir (deg)", 27, False), ("dir", 270, False)]
)
def test_a_lone_direction_that_may_be_tens_is_told(tmp_path, heading, cell, is_told):
    reports = read(tmp_path, table(f"{heading},speed_ms", f"{cell},5"))
    assert (reports.direction.tolist(), "tens of degrees" in " ".join(reports.notes)) == ([cell], is_told)


@pytest.mark.parametrize(
    ("remark", "cells", "place", "told"),
    [
        ("Longitudes are degrees west", "50,8", (50, -8), "turned"),
        ("Note: all latitudes are south, longitudes west", "50,8", (-50, -8), "turned"),
        ("Longitude is positive to the west", "50,-8", (50, 8), "turned"),
        ("Longitudes are west", "50,-8", (50, -8), "kept"),
        ("Longitudes may be west for some ships", "50,8", (50, 8), "kept"),
        ("West longitudes are negative", "50,8", (50, 8), ""),
        ("Longitudes are degrees west", "50,8E", (50, 8), ""),
        ("Buoys of the Western Approaches", "50,8", (50, 8), ""),
    ],
)
def test_a_remark_on_the_hemisphere_is_honoured_or_passed_on(tmp_path, remark, cells, place, told):
    reports = read(tmp_path, f"# {remark}\nname,lat,lon,dir,speed_ms\nA,{cells},270,5\n")
    assert (reports.lat[0], reports.lon[0]) == pytest.approx(place)
    assert [word for word in ("turned", "kept") if f"are {word}" in " ".join(reports.notes)] == told.split()
