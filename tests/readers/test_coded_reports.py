"""SYNOP, SHIP and METAR as raw text, whole and in the forms in which it arrives."""

import gzip
import os
from datetime import UTC, datetime

import numpy as np
import pytest
from metar.Metar import Metar
from pymetdecoder.synop import SYNOP

from isotach.core.case.model import Case
from isotach.core.case.opening import with_files
from isotach.core.case.store import load_case, save_case
from isotach.core.case.workspace import Workspace
from isotach.core.data.options.table import TableOptions
from isotach.core.errors import ChoiceNeeded, FileError
from isotach.core.readers.kinds import kind_of
from isotach.core.readers.reports import read_reports
from isotach.core.readers.reports.gazetteer import listed_sites
from isotach.core.times import from_seconds
from isotach.core.units import KNOT
from support import files

NAN = float("nan")
LERWICK = "03005 11570 72535 10040 20010 39882 49982 58015"
STORNOWAY = "03026 11570 62628 10050 20010 30005 40023 58010"
SUMBURGH = "EGPB 150050Z 25035G48KT 9999 FEW020 04/01 Q0998"
KIRKWALL = "EGPA 150050Z 26028KT 9999 SCT020 05/01 Q1002"


@pytest.fixture
def opened(tmp_path):
    def read(text, name="received_20240115.txt", **options):
        path = tmp_path / name
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        assert kind_of(path) == "reports"
        return read_reports(path, TableOptions(**options))

    return read


def values(reports, *names, row=0):
    return pytest.approx([getattr(reports, name)[row] for name in names], nan_ok=True, rel=1e-4)


def times(reports):
    return [f"{from_seconds(time):%Y-%m-%d %H:%M}" for time in reports.time]


def told(reports, words):
    return any(words in note for note in reports.notes)


@pytest.mark.parametrize(
    "text",
    [
        f"AAXX 15004\n{LERWICK}=\n{STORNOWAY}=\n",
        f"AAXX 15004\n{LERWICK}\n{STORNOWAY}",
        f"aaxx 15004 {LERWICK}= {STORNOWAY}=",
        f"AAXX 15004 {LERWICK}\nAAXX 15004 {STORNOWAY}\n",
        f"\x01\r\r\n123\r\r\nSMUK01 EGRR 150000\r\r\nAAXX 15004\r\r\n{LERWICK}=\r\r\n"
        f"03017 NIL=\r\r\n{STORNOWAY}=\r\r\n\x03",
        f"RYRYRY\nCQ CQ DE DDK2\nFISHER, WIND SW 5, LATER 6, RAIN\n"
        f"ZCZC 506\nSMEN43 EDZW 150000\nAAXX 15004\n{LERWICK}\n"
        f"  333 553// 21328 ;\n{STORNOWAY};\nNNNN\nRYRYRY\n",
        f"03005,2024,01,15,00,00,AAXX 15004 {LERWICK}==\n03026,2024,01,15,00,00,AAXX 15004 {STORNOWAY}==\n",
        f"<pre>\n# SYNOPS from 03005, Lerwick\n202401150000 AAXX 15004 {LERWICK}\n    333 83820==\n"
        f"202401150000 AAXX 15004 {STORNOWAY}==\n</pre>",
        f"RX 4583000 : RTTY (2024-01-15 00:41Z): AAXX 15004\nRX 4583000 : RTTY (2024-01-15 00:41Z): {LERWICK[:17]}\n"
        f"RX 4583000 : RTTY (2024-01-15 00:41Z): {LERWICK[18:]}=\nRX 4583000 : RTTY (2024-01-15 00:42Z): {STORNOWAY}=",
        f"AAXX 15004\n{LERWICK}=\n{STORNOWAY}=\n".encode("utf-16"),
        gzip.compress(f"AAXX 15004\n{LERWICK}=\n{STORNOWAY}=\n".encode()),
    ],
    ids=range(11),
)
def test_synop_in_every_wrapping(opened, text):
    reports = opened(text)
    assert (list(reports.name), times(reports)) == (["03005", "03026"], ["2024-01-15 00:00"] * 2)
    columns = ("lat", "lon", "speed", "direction", "pressure", "air_temperature")
    assert values(reports, *columns) == [60.133, -1.183, 35 * KNOT, 250, 99820, 277.15]
    assert values(reports, *columns, row=1) == [58.217, -6.317, 28 * KNOT, 260, 100230, 278.15]
    assert not told(reports, "left out")


@pytest.mark.parametrize(
    "text",
    [
        f"2024/01/15 00:50\n{SUMBURGH}\n\n2024/01/15 00:50\n{KIRKWALL}\n\n2024/01/15 00:50\n{KIRKWALL}\n",
        f"{SUMBURGH}\n{KIRKWALL}",
        f"\x01\n455\nSAUK31 EGRR 150050\nMETAR\n{SUMBURGH[:28]}\n     {SUMBURGH[28:]}=\nEGPC NIL=\n{KIRKWALL}=\n\x03",
        f"202401150050 METAR {SUMBURGH} NOSIG=\n202401150050 SPECI {KIRKWALL} TEMPO 30045G60KT=",
        f"EGPB,2024,01,15,00,50,METAR {SUMBURGH}=\nEGPA,2024,01,15,00,50,METAR {KIRKWALL}=",
        f'station,valid,metar\nEGPB,2024-01-15 00:50,"{SUMBURGH}"\nEGPA,2024-01-15 00:50,{KIRKWALL}\n',
    ],
    ids=range(6),
)
def test_metar_in_every_wrapping(opened, text):
    reports = opened(text)
    assert (list(reports.name), times(reports)) == (["EGPB", "EGPA"], ["2024-01-15 00:50"] * 2)
    columns = ("speed", "gust", "direction", "pressure")
    assert values(reports, "lat", "lon", *columns) == [59.879, -1.296, 35 * KNOT, 48 * KNOT, 250, 99800]
    assert values(reports, *columns, row=1) == [28 * KNOT, NAN, 260, 100200]
    assert (told(reports, "QNH"), told(reports, "left out")) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        f"AAXX 15004 {LERWICK} 333 91048",
        "AAXX 15001 03005 11570 73618 11040 21060 39882 49982 333 91024",
        "AAXX 15124 47936 11570 80999 00112 10260 20250 39381 49412",
        "AAXX 15003 94998 11570 72535 10040 20010 39970 49982",
        "BBXX DGEN 15004 99547 10078 41/96 22215 10085 20013 49950 54000 22200 00071",
        "BBXX VRZK9 15001 99412 31745 41/96 22215 10085 20013 40150 22200 04112",
        "BBXX CCES 15003 99561 50672 41/96 83045 11005 21013 49750 22200 01012",
        "BBXX 62107 15004 99501 70061 46/// /2515 10139 20139 40207 52008 22200 00137",
    ],
)
def test_synop_agrees_with_pymetdecoder(opened, text):
    reports, other = opened(f"{text}="), SYNOP().decode(text)
    wind, unit = other["surface_wind"], {"KT": KNOT, "m/s": 1}[other["wind_indicator"]["unit"]]
    assert values(reports, "speed", "direction", "pressure", "air_temperature") == [
        wind["speed"]["value"] * unit,
        wind["direction"]["value"],
        other["sea_level_pressure"]["value"] * 100,
        other["air_temperature"]["value"] + 273.15,
    ]
    if place := other.get("station_position"):
        sea = other["sea_surface_temperature"]["value"] + 273.15
        assert values(reports, "lat", "lon", "sea_temperature") == [place["latitude"], place["longitude"], sea]
    else:
        assert np.isfinite(reports.gust[0]) == ("910" in text)


@pytest.mark.parametrize(
    "text",
    [
        SUMBURGH,
        "METAR ULLI 150030Z 36012G18MPS 320V040 2000 -SN OVC005 M12/M14 Q1031 NOSIG",
        "SPECI KJFK 150051Z AUTO 04022G31KT 1/2SM R04R/2400FT SN M01/M02 A2934 RMK AO2 PK WND 05045/0015 SLP934",
        "ROAH 150000Z 090105G135KT 0200 +RA 26/26 Q0935",
        "YSSY 150000Z 18040KMH CAVOK 22/12 Q1012",
        "KMIA 150053Z 00000KT 10SM CLR 25/20 A3012",
    ],
)
def test_metar_agrees_with_python_metar(opened, text):
    other = Metar(text, month=1, year=2024)
    assert values(opened(text), "speed", "gust", "direction", "pressure", "air_temperature") == [
        other.wind_speed.value("MPS"),
        other.wind_gust.value("MPS") if other.wind_gust else NAN,
        other.wind_dir.value(),
        (other.press_sea_level or other.press).value("HPA") * 100,
        other.temp.value("K"),
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("11570 70000 10040", [0, 0, NAN, NAN]),
        ("11570 79903 10040", [3 * KNOT, NAN, NAN, NAN]),
        ("46/// ///// 10040 39882", [NAN, NAN, NAN, NAN]),  # pressure at the station is not at sea level
        ("11570 72535 10040 38500 48452", [35 * KNOT, 250, NAN, NAN]),  # nor is the height of 850 hPa
        ("11570 72535 10040 4998/", [35 * KNOT, 250, 99800, NAN]),
        ("11570 72599 00099 10040 333 91099 00121", [99 * KNOT, 250, NAN, 121 * KNOT]),
        ("11570 72535 10040 333 91160", [35 * KNOT, 250, NAN, NAN]),  # at some time in six hours
        ("11570 72535 10040 333 91045 90710 91150 90760 91170", [35 * KNOT, 250, NAN, 50 * KNOT]),
        ("11570 72535 10040 555 91060", [35 * KNOT, 250, NAN, NAN]),  # a national group
    ],
)
def test_what_synop_groups_mean(opened, body, expected):
    reports = opened(f"AAXX 15004\n03005 {body}=\n{STORNOWAY}=")
    assert values(reports, "speed", "direction", "pressure", "gust") == expected
    assert not told(reports, "garbled")


def test_each_bulletin_has_its_own_unit_and_time(opened):
    reports = opened(
        f"AAXX 15004\n{LERWICK}=\nAAXX 15061\n10015 11570 72518 10040 90630="
        "\nBBXX\nSHIP 15094 99547 10078 46/// /2220 10085="
        "\nSHIP 15091 99550 70010 46/// /2220 10085=\nOOXX\nMOB1 15124 99480 10110 18081 05201 46/// /0910 10085="
    )
    assert reports.speed == pytest.approx([35 * KNOT, 18, 20 * KNOT, 20, 10 * KNOT])
    assert [time[-5:] for time in times(reports)] == ["00:00", "06:30", "09:00", "09:00", "12:00"]


def test_a_unit_that_is_not_given_is_asked_for(opened):
    for text in (f"{LERWICK}=\n{STORNOWAY}=", f"AAXX 1500/\n{LERWICK}=\n{STORNOWAY}="):
        with pytest.raises(ChoiceNeeded) as asked:
            opened(text)
        assert (asked.value.option, opened(text, speed_unit="kt").speed[0]) == ("speed_unit", pytest.approx(35 * KNOT))
    assert told(opened(LERWICK, speed_unit="m/s"), "no time")
    assert opened(f"AAXX 15001 {LERWICK}=", speed_unit="kt").speed[0] == 35


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("VRB03KT CAVOK 04/01 Q0998", [3 * KNOT, NAN, 99800]),
        ("AUTO /////KT 9999 04/01 Q0998 BECMG 25035KT", [NAN, NAN, 99800]),
        ("AUTO 9999 04/01 Q0998 RMK WIND 1200FT 25060KT", [NAN, NAN, 99800]),
        ("COR 250P49MPS 9999 04/01 Q////", [49, 250, NAN]),
        ("25035KT 10SM 04/01 A2780 RMK SLP415", [35 * KNOT, 250, 94150]),
        ("25035KT 10SM 04/01 A3110 RMK SLP535", [35 * KNOT, 250, 105350]),
    ],
)
def test_what_metar_groups_mean(opened, body, expected):
    reports = opened(f"EGPB 150050Z {body}")
    assert (values(reports, "speed", "direction", "pressure"), told(reports, "garbled")) == (expected, False)


def test_qnh_on_high_ground_is_no_sea_level_pressure(opened):
    reports = opened("KDEN 150053Z 27010KT 10SM M20/M25 A2992\nKCOS 150054Z 27010KT 10SM M20/M25 A2992 RMK SLP284")
    assert (list(reports.pressure), told(reports, "QNH of 1")) == (pytest.approx([NAN, 102840], nan_ok=True), True)


def test_forecasts_and_other_codes_are_not_reports(opened):
    others = (
        "TAF EGPB 150500Z 1506/1515 27050G65KT 9999=\nEGPA 150500Z 1506/1515 27050KT 9999=\n"
        "TTAA 15121 10184 99012 10050 25010 00110 10040 25015=\n"
    )
    reports = opened(others + SUMBURGH)
    assert (list(reports.speed), told(reports, "3 forecasts")) == (pytest.approx([35 * KNOT]), True)
    with pytest.raises(FileError, match="forecasts"):
        opened(others)


def test_a_correction_replaces_a_report_and_copies_must_agree(opened):
    stronger = SUMBURGH.replace("25035", "25045")
    assert opened(f"METAR COR {stronger}=\nMETAR {SUMBURGH}=").speed == pytest.approx([45 * KNOT])
    amended = f"AAXX 15004\n{LERWICK}=\nSMUK01 EGRR 150000 CCA\nAAXX 15004\n{LERWICK.replace('72535', '72545')}="
    assert opened(amended).speed == pytest.approx([45 * KNOT])
    twice = opened(f"{SUMBURGH}\n{stronger}")
    assert (values(twice, "speed", "direction", "pressure"), told(twice, "twice")) == ([NAN, NAN, 99800], True)


@pytest.mark.parametrize(
    ("name", "days", "dates"),
    [
        ("A_SMUK01EGRR150000_C_EDZW_20230315000502_5.txt", [15], ["2023-03-15"]),
        ("log 2024-01-01.txt", [31, 1], ["2023-12-31", "2024-01-01"]),
        ("from_20240225.txt", [25, 29, 4], ["2024-02-25", "2024-02-29", "2024-03-04"]),
        ("until_20240304.txt", [25, 29, 4], ["2024-02-25", "2024-02-29", "2024-03-04"]),
        ("lerwick_2023-11.txt", [5, 25], ["2023-11-05", "2023-11-25"]),
        ("lerwick_2023-11.txt", [31, 1], ["2023-10-31", "2023-11-01"]),
        ("synop.txt", [31, 2], ["2023-01-31", "2023-03-02"]),
    ],
)
def test_the_month_comes_from_evidence_and_is_told(tmp_path, name, days, dates):
    path = tmp_path / name
    path.write_text("".join(f"AAXX {day:02d}004 {LERWICK}=\n" for day in days))
    os.utime(path, (datetime(2023, 3, 2, tzinfo=UTC).timestamp(),) * 2)
    reports = read_reports(path)
    assert ([time[:10] for time in times(reports)], told(reports, "no month")) == (dates, True)


def test_a_date_in_the_file_outranks_its_name(opened):
    reports = opened(f"2019-07-01\nAAXX 30234 {LERWICK}=\nAAXX 01004 {LERWICK}=")
    assert (times(reports), reports.notes) == (["2019-06-30 23:00", "2019-07-01 00:00"], ())
    assert told(opened(f"Saved 2019-07-20\nAAXX 15004 {LERWICK}="), "15 Jul 2019")


def test_the_month_that_is_given_outranks_the_name(opened):
    assert times(opened(f"AAXX 15004 {LERWICK}=", month="2019-07")) == ["2019-07-15 00:00"]
    with pytest.raises(FileError, match="not a month"):
        opened(f"AAXX 15004 {LERWICK}=", month="July")


@pytest.mark.parametrize(("day", "dated"), [(1, "2020-02-01"), (31, "2020-01-31"), (15, "2023-02-15")])
def test_a_chart_of_their_day_dates_reports_and_the_case_remembers(tmp_path, day, dated):
    chart, path = files.chart_file(tmp_path / "chart.nc"), tmp_path / "synop.txt"
    path.write_text(f"AAXX {day:02d}004 {LERWICK}=")
    os.utime(path, (datetime(2023, 3, 2, tzinfo=UTC).timestamp(),) * 2)
    save_case(with_files(Case(), [path, chart], Workspace()), tmp_path / "a.isotach")
    reports = Workspace().reports(load_case(tmp_path / "a.isotach"))
    assert (times(reports), told(reports, "the chart")) == ([f"{dated} 00:00"], day != 15)


def test_stations_that_are_not_listed(opened):
    unlisted = "AAXX 15004\n03999 11570 72535 10040=\n"
    assert told(opened(f"{unlisted}{STORNOWAY}=", position=(1, 2)), "(03999)")
    with pytest.raises(ChoiceNeeded, match="03999"):
        opened(unlisted)
    assert values(opened(unlisted, position=(51, -2)), "lat", "lon") == [51, -2]
    for lines in ("# 03999 29.5S 57.25W", "# 03999, Somewhere\n# Latitud 29-30S. Longitud 057-15W. Altitud 62 m."):
        assert values(opened(f"{lines}\n{unlisted}"), "lat", "lon") == [-29.5, -57.25]


@pytest.mark.parametrize(
    ("name", "place"),
    [("10015", (54.18, 7.89)), ("94998", (-54.5, 158.94)), ("48602", (5.46, 100.39)), ("PAOR", (62.96, -141.93))],
)
def test_listed_positions(name, place):
    assert listed_sites()[name][:2] == pytest.approx(place, abs=0.05)


def test_the_list_places_stations_where_their_own_bufr_does(data):
    reports, sites = read_reports(data / "observations" / "synop_dwd_20210516.bufr"), listed_sites()
    own = {name: (lat, lon) for name, lat, lon in zip(reports.name, reports.lat, reports.lon, strict=True)}
    apart = [np.abs(np.subtract(sites[name][:2], own[name])).max() for name in own.keys() & sites.keys()]
    assert len(apart) > 100
    assert np.percentile(apart, 90) < 0.1


def test_a_table_with_a_column_of_metars_stays_a_table(opened):
    reports = opened(
        f"station,time,lat,lon,direction,wind speed (kt),metar\nX,2024-01-15T00:50Z,1,2,90,10,{SUMBURGH}\n"
    )
    assert values(reports, "lat", "direction") == [1, 90]


@pytest.mark.parametrize(
    ("groups", "height"), [("10907 20806", 3.5), ("10907 70037", 3.7), ("20806 41004", NAN), ("20806 10907", NAN)]
)
def test_waves_count_where_an_instrument_measured_them_and_their_groups_are_in_order(opened, groups, height):
    reports = opened(f"BBXX 62105 15004 99554 70122 46/// /2535 10080 49982 22200 00105 {groups}=")
    assert list(reports.wave_height) == pytest.approx([height], nan_ok=True)
