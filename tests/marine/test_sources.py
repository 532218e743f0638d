"""What any open source shows beyond the draft is said, in every output."""

import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from isotach.core.data.chart import Chart, Version
from isotach.core.data.flags import Flag, flag_where
from isotach.core.data.reports import make_reports
from isotach.core.errors import FileError
from isotach.core.export.warnings import FORMATS, from_briefing, from_log
from isotach.core.marine.board import make_board
from isotach.core.marine.briefing import make_briefing
from isotach.core.marine.desk import Desk, Edit, Overrule
from isotach.core.marine.log import issue, read_log
from isotach.core.synoptic.blend import Evidence
from isotach.core.synoptic.weather import Weather
from isotach.core.times import to_seconds
from isotach.core.units import KNOT
from support import fields, files, marine
from support.marine import at, ensemble, judged, westerly

HOURS = (0, 6, 12, 18, 24)


def assert_said_everywhere(briefing, words):
    for name, each in FORMATS.items():
        assert words.upper() in " ".join(each.write(from_briefing(briefing)).upper().split()), name


def with_isobars(hpa_per_degree, knots):
    def pressure(lat, lon, _):
        return 1e5 - 100 * hpa_per_degree * (lat - 52) + 0 * lon

    grid = fields.box(52, step=1, half=(7, 10))
    return fields.chart(grid, pressure, HOURS, u10=lambda *_: knots * KNOT, v10=lambda *_: 0.0)


def reported(chart, knots, hour, lat=52.0, height=10.0):
    columns = {"name": "GBTT", "lat": np.full(np.size(hour), lat), "lon": -25.0, "direction": 270.0, "height": height}
    columns |= {"time": to_seconds(at(0)) + 3600 * np.array(hour), "speed": np.array(knots) * KNOT}
    return Weather(chart, evidence=Evidence(make_reports(Path("ships.csv"), columns, {})))


def test_the_files_own_gale_is_warned_by_default_and_said_under_best():
    chart = with_isobars(1, 44)
    assert judged(chart).outlooks[0].verdict == "gale"
    found = judged(chart, method="best")
    assert (found.drafts, "No warnings" in found.bulletin, found.outlooks[0].feared.name) == ([], False, "gale")
    assert_said_everywhere(found, "own wind gives severe gale force 9 at 010000 UTC")


def test_a_gale_in_the_pressure_is_said_and_agreement_is_not():
    assert_said_everywhere(judged(with_isobars(5, 20)), "The wind from the pressure gives")
    for chart in (with_isobars(1, 25), with_isobars(1, 50), ensemble(36, 45, 20)):
        assert judged(chart).outlooks[0].notices == ()


def test_a_higher_category_or_a_much_earlier_gale_goes_out_with_the_warning():
    assert "Member 1 gives storm force 10" in judged(ensemble(36, 50)).drafts[0].full_text
    late = [20, 20, 20, 20, 40]
    assert "gives gale force 8 as early as 010000 UTC" in judged(ensemble(late, 36)).drafts[0].full_text
    assert judged(ensemble(late, [20, 20, 20, 34, 40])).drafts[0].notices == ()


def test_the_chance_is_the_share_of_members_at_any_time_in_the_period():
    found = judged(ensemble(20, 20, [20, 36, 20, 20, 20], [20, 20, 20, 36, 20], 50))
    dispatch = from_briefing(found)
    (row,), (line,) = (
        json.loads(FORMATS["json"].write(dispatch)),
        csv.DictReader(io.StringIO(FORMATS["csv"].write(dispatch))),
    )
    assert (row["category"], row["doubt"], row["gale_chance"], row["storm_chance"]) == (None, "storm", 0.6, 0.2)
    assert (line["gale_chance"], line["storm_chance"]) == ("0.6", "0.2")
    assert [cell.chance.gale for cell in found.board.rows[0]] == [0.2, 0.4, 0.2, 0.4, 0.2]
    assert_said_everywhere(found, "3 of 4 other runs, models and members")
    assert judged(westerly(40)).outlooks[0].chance is None


def test_another_model_has_its_own_grid_and_times_and_a_short_run_denies_nothing():
    fine = westerly([20, 40, 20], (7, 9, 11), fields.box(52, step=0.5, half=(4, 7)), Version("Fine"))
    old = westerly(20, (-6, 0, 6), version=Version("Old"))
    found = judged(westerly(20, others=[fine, old]))
    assert found.outlooks[0].notices == ("Fine gives gale force 8 at 010900 UTC.",)
    assert (found.outlooks[0].chance.gale, found.outlooks[0].chance.count) == (0.5, 2)
    assert judged(westerly(20, others=[fine]), issued=12, hours=12).outlooks[0].notices == ()


def test_a_member_that_cannot_be_read_is_named():
    def damaged():
        raise FileError("members.grb", "it is cut off")

    chart = westerly(20)
    loaders = {name: lambda index, name=name: chart.field(name, index) for name in chart.quantities}
    found = judged(Chart(chart.grid, chart.times, loaders, others={Version(member=3): damaged}))
    assert_said_everywhere(found, "not judged (member 3): members.grb")


@pytest.mark.parametrize(
    ("report", "said"),
    [
        ({"knots": 45, "hour": 9}, True),
        ({"knots": 32, "hour": 9, "height": 4}, True),
        ({"knots": 35, "hour": 9, "height": 40}, False),
        ({"knots": 45, "hour": 9, "lat": 57}, False),
        ({"knots": 45, "hour": -5}, True),
        ({"knots": [45, 20], "hour": [-5, -1]}, False),
        ({"knots": 45, "hour": -7}, False),
        ({"knots": 45, "hour": 25}, False),
        ({"knots": 45, "hour": np.nan}, True),
    ],
)
def test_a_measured_gale_in_the_area_is_said(report, said):
    found = judged(reported(westerly(15), **report), method="model")
    assert found.outlooks[0].in_doubt == said
    if said:
        assert_said_everywhere(found, "The report of GBTT")


def test_an_overrule_cannot_hide_a_gale_and_an_outdated_one_is_flagged():
    own = Overrule("Sea", at(12), wind=20 * KNOT)
    hidden = judged(westerly([20, 20, 44, 20, 20]), overrules=(own,))
    assert (hidden.drafts, "No warnings" in hidden.bulletin) == ([], False)
    assert_said_everywhere(hidden, "The computed wind, which is overruled, gives severe gale force 9 at 011200 UTC")
    assert_said_everywhere(judged(westerly(20), overrules=(replace(own, outdated=True),)), "011200 UTC is outdated")


def test_no_edit_takes_a_notice_out_and_the_log_keeps_it():
    board = make_board(Weather(ensemble(36, 50)), "forecast", [marine.box()], 10)
    found = make_briefing(board, Desk(edits=(Edit("Sea", "Mine."), Edit(None, "Mine."))), at(0), cautions=["New file."])
    for words in ("Member 1 gives storm", "New file."):
        assert_said_everywhere(found, words)
        assert words in from_briefing(found).bulletins[0].text
    issue(found.drafts, "Exercise")
    assert all(
        "MEMBER 1" in " ".join(each.write(from_log(read_log().warnings)).upper().split()) for each in FORMATS.values()
    )


def core(knots):
    return lambda lat, lon, _: 15 + (knots - 15) * np.exp(-0.5 * (fields.distance(lat, lon, 30, -50) / 60e3) ** 2)


def test_a_small_core_in_a_vast_area_is_not_averaged_away():
    grid, ocean = fields.box(30, -50, 0.25, (11, 11)), marine.box("Ocean", 20, -60, 40, -40)
    hurricane, gale = (judged(westerly(core(knots), (0, 6), grid), ocean, hours=6) for knots in (80, 44))
    assert (hurricane.outlooks[0].verdict, hurricane.outlooks[0].peak.force) == ("storm", 12)
    assert gale.drafts == []
    assert_said_everywhere(gale, "gives severe gale force 9 in a small part of the area")


def test_a_lone_node_raises_no_warning_but_is_said():
    chart = westerly(lambda lat, lon, _: np.where((lat == 52) & (lon == -25), 60, 15))
    found = judged(chart, marine.box("Small", 51.7, -25.4, 52.3, -24.6))
    assert (found.drafts, found.outlooks[0].in_doubt) == ([], True)


class Flagged(Weather):
    def __init__(self, chart, flags):
        super().__init__(chart)
        self._flags = flags

    def _compute(self, method, index):
        field = super()._compute(method, index)
        field.add_flags(self._flags)
        return field


@pytest.mark.parametrize("knots", [15, 40])
def test_an_unresolved_core_at_one_node_is_in_the_text(knots):
    chart = westerly(knots, (0, 6), fields.box(30, -50, 0.1, (11, 21)))
    lat, lon = chart.grid.lat_lon
    flags = flag_where(np.hypot(lat - 30, lon + 50) < 0.01, Flag.UNRESOLVED_CORE)
    found = judged(Flagged(chart, flags), marine.box("Ocean", 20, -70, 40, -30), method="model", hours=6)
    text = found.drafts[0].text if knots > 34 else found.outlooks[0].words
    assert ("cannot show the core" in text, "No warnings" in found.bulletin) == (True, False)
    assert_said_everywhere(found, "cannot show the core")


def test_a_steep_coast_is_a_doubt_for_the_forecaster():
    (outlook,) = judged(Flagged(westerly(20), flag_where(True, Flag.STEEP_COAST)), method="model").outlooks
    assert ("steep coast" in outlook.cautions[0], outlook.notices) == (True, ())


@pytest.mark.parametrize(
    ("rules", "knots", "gust", "verdict"),
    [
        ("us", 32, None, "gale"),
        ("us", 26, None, "small craft"),
        ("us", 32, 33, "small craft"),
        ("us", 20, 34, "gale"),
        ("us", 40, 48, "storm"),
        ("met-office", 33, None, None),
        ("met-office", 25, 43, "gale"),
        ("international", 30, 60, None),
    ],
)
def test_gusts_are_the_files_own_or_else_by_the_measured_factor(rules, knots, gust, verdict):
    (outlook,) = judged(westerly(knots, **{"gust": gust * KNOT} if gust else {}), rules=rules).outlooks
    assert (outlook.verdict, outlook.peak.gust) == (verdict, pytest.approx((gust or 1.25 * knots) * KNOT))


def test_an_overruled_wind_takes_the_files_gusts_with_it():
    own = tuple(Overrule("Sea", at(hour), wind=15 * KNOT) for hour in HOURS)
    assert judged(westerly(30, gust=50 * KNOT), overrules=own, rules="met-office").drafts == []


def test_the_gust_factor_is_that_of_the_buoys(data):
    ratios = {}
    for name in ("ndbc_19960105_20.csv", "irish_buoys_202512.csv"):
        for row in csv.DictReader((data / "measured" / name).read_text().splitlines()):
            if row["gust_ms"] and float(row["speed_ms"] or 0) > 14 and row["name"] not in ("M3", "M6"):
                ratios.setdefault(row["name"], []).append(float(row["gust_ms"]) / float(row["speed_ms"]))
    assert Desk().policy.gust_factor == pytest.approx(np.mean([np.median(each) for each in ratios.values()]), rel=0.02)


def test_the_command_names_the_doubt_on_standard_error(run, tmp_path):
    variables = files.chart_variables(wind=(22.0, 0.0), centre=(-55, 0))  # no low, and so no wind from the pressure
    area = {"type": "Feature", "properties": {"name": "Sea"}, "geometry": marine.box().geometry}
    (tmp_path / "sea.geojson").write_text(json.dumps(area))
    words = "warn", files.netcdf(tmp_path / "own.nc", variables), "--areas", tmp_path / "sea.geojson", "--hours=6"
    assert "Gale warning: Sea." in run(*words)[1]
    status, out, notes = run(*words, "--method=best")
    assert (status, "No warnings" in out, "Sea: The file's own wind gives severe gale" in notes) == (0, False, True)
