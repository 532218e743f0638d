"""Tropical storms that a drawn chart leaves out, and what is said once they are placed."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from isotach.core.analysis.field import Analyst
from isotach.core.analysis.fitting import overshoot
from isotach.core.analysis.sketch import Mark
from isotach.core.analysis.surface import Data
from isotach.core.arrays import spokes
from isotach.core.case.notes import hidden_core_notes
from isotach.core.data.chart import Chart
from isotach.core.data.places import Places
from isotach.core.geo import earth
from isotach.core.marine.desk import Policy
from isotach.core.marine.log import Log
from isotach.core.marine.synopsis import centre_words
from isotach.core.synoptic.centres import find_centres
from isotach.core.synoptic.settings import Cyclone, WindSettings
from isotach.core.synoptic.weather import Weather
from isotach.core.units import KNOT, NAUTICAL_MILE
from support import fields
from support.ocean import briefed, slack_low_sketch, stormy, surveyed

WARM = (18, -140)


@cache
def slack_low(centre, *marks):
    return Weather(Analyst().chart([slack_low_sketch(centre, *marks)], None))


@cache
def placed(knots):
    return Weather(
        slack_low(WARM).chart, WindSettings(cyclones=(Cyclone(fields.START, *WARM, 991, wind=knots * KNOT),))
    )


@pytest.mark.parametrize(
    ("centre", "marks", "doubted"),
    [
        (WARM, (), [WARM]),
        ((-30, 170), (), [(-30, 170)]),
        (WARM, (Mark(*WARM, 1007),), []),
        (WARM, (Mark(*WARM, 1007), Mark(15, -137, 1012, 0.0, "low")), [(15, -137)]),
        ((50, -140), (), []),
        ((20, 0), (), []),
    ],
    ids=["tropics", "subtropics", "known", "lettered", "westerlies", "desert"],
)
def test_a_low_of_unknown_depth_is_doubted_only_over_warm_sea(centre, marks, doubted):
    weather = slack_low(centre, *marks)
    assert weather.state(0).cores.doubted_at_sea == [pytest.approx(each, abs=0.5) for each in doubted]
    assert len(hidden_core_notes(weather)) == len(doubted)


def test_there_is_no_all_clear_until_the_low_has_its_wind_and_then_it_has_all_of_it():
    before, after = (briefed(surveyed(each, method="best")) for each in (slack_low(WARM), placed(55)))
    assert (before.without_systems[0], before.drafts) == ("A low may hide a gale", [])
    assert "cannot show the core of a low from 16N to 2" in before.bulletin
    assert not after.hides_a_core and "Storm 48 to 55 knots" in after.drafts[0].text


def test_a_warning_is_not_cancelled_by_a_chart_that_hides_its_storm():
    (draft,) = briefed(surveyed(placed(55), method="best")).drafts
    log = Log((replace(draft, number=1, status="Exercise"),))
    briefing = briefed(surveyed(slack_low(WARM), method="best"), log=log)
    assert (briefing.drafts, "Warning 1 stays in force: a low" in briefing.bulletin) == ([], True)


def test_a_placed_storm_lowers_no_wind_outside_its_eye_and_its_gale_reaches_well_beyond_its_storm():
    miles = np.arange(20, 400, 5)
    places = Places(*earth.travel(*WARM, np.outer(miles * NAUTICAL_MILE, spokes(8))))
    before, after = (each.winds("best")[0].at_places(places).speed / KNOT for each in (slack_low(WARM), placed(55)))
    assert np.nanmin(after - before) > -0.01
    storm, gale = (miles[(after >= knots).any(axis=1)].max() for knots in (47.5, 33.5))
    assert 60 <= gale <= 120 and gale > 2 * storm


def test_a_centre_that_was_not_marked_is_told_as_a_rough_one():
    lows = (find_centres(each.state(0))[0] for each in (slack_low(WARM), slack_low(WARM, Mark(*WARM, 1007))))
    words = [centre_words(replace(each, value=100700), "18N 140W") for each in lows]
    assert words == ["about 1007 hPa near 18N 140W", "1007 hPa at 18N 140W"]


@pytest.mark.parametrize(
    ("rules", "knots", "title"),
    [
        ("international", 90, "Storm warning, hurricane force"),
        ("international", 58, "Storm warning"),
        ("us", 90, "Hurricane force warning"),
        ("met-office", 90, "Hurricane force warning"),
    ],
)
def test_the_heading_names_hurricane_force_under_any_rules(rules, knots, title):
    chart = stormy(fields.box(25, -140, 1, (8, 8)), lambda _: [((25, -140), knots, 200e3)], (0,))
    (draft,) = briefed(surveyed(chart), policy=Policy(rules=rules)).drafts
    assert draft.title == f"DRAFT: {title}"


def test_the_summary_claims_only_the_waters_that_have_a_wind():
    grid = fields.box(25, -140, 1, (10, 10))
    lat, lon = grid.lat_lon
    wind = np.where((abs(lat - 25) <= 4) & (abs(lon + 140) <= 6), 5.0, np.nan)
    chart = Chart(grid, [fields.START], {"u10": lambda _: wind, "v10": lambda _: wind})
    assert briefed(surveyed(chart)).bulletin.startswith("For waters from 21N to 29N between 146W and 134W.")


def test_an_analysis_has_no_step_along_an_open_side_of_its_data():
    corners = 3e6 * np.array([0, 1, 1j, 1 + 1j])
    data = Data(corners, np.full(4, 1012.0), np.ones(4), np.empty(0, complex))
    taken = overshoot(data, 4, 1.5e6 + 1j * np.arange(-1e5, 6e5, 2e4), np.full(35, 1020.0))
    assert (taken[0], taken[-1]) == pytest.approx((0, 4), abs=0.1) and np.abs(np.diff(taken)).max() < 0.5
