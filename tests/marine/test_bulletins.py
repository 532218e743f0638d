"""The forecast as it is issued and logged."""

import json
import re
import shutil
from pathlib import Path

import pytest

from isotach.core.case.packing import take_over_log
from isotach.core.export.warnings import FORMATS, as_issued, from_briefing
from isotach.core.marine.bulletins import bulletin_folder, issue_bulletin
from isotach.core.marine.desk import Desk, Edit
from isotach.core.marine.handover import log_text, merge_log
from isotach.core.marine.log import issue, read_log
from support import marine
from support.marine import at

SAMPLES = Path(__file__).parents[1] / "samples"


def briefed(knots=36, area=None, **desk):
    return marine.briefing(*[(270, knots)] * 6, area=area, log=read_log(), desk=Desk(**desk))


def issue_all(briefing):
    warnings = issue(briefing.drafts, briefing.status)
    return issue_bulletin(briefing.going_bulletin, briefing.status, warnings[0].message if warnings else "")


@pytest.mark.parametrize("actual", [False, True])
def test_a_forecast_is_a_draft_until_it_is_issued_and_again_once_it_changes(actual):
    def title(**desk):
        return from_briefing(briefed(15, **{"actual": actual} | desk)).bulletins[0].title

    assert title() == "DRAFT: Marine forecast"
    issue_all(briefed(15, actual=actual))
    assert title() == "EXERCISE: " * (not actual) + "Marine forecast"
    others = title(edits=(Edit(None, "Mine"),)), title(issued=at(1)), title(actual=not actual)
    assert others == ("DRAFT: Marine forecast",) * 3


def test_the_log_gives_back_all_that_went_out_together_with_its_serials(home):
    issued = issue_all(briefed())
    first = FORMATS["navtex"].write(as_issued(issued, read_log()))
    issue_all(briefed(15, area=marine.box("Other")))
    shutil.rmtree(home / "navtex")
    log = read_log()
    assert [FORMATS["navtex"].write(as_issued(each, log)) for each in (log.warnings[0], log.bulletins[0])] == [
        first
    ] * 2
    assert re.findall(r"ZCZC X(.)", first) == ["B", "E"]
    alone = FORMATS["text"].write(as_issued(log.bulletins[1], log))
    assert alone.startswith("EXERCISE: Marine forecast") and "Other" in alone and "Gale" not in alone


def test_the_last_issue_is_that_for_these_areas_by_now():
    def last(hour, name="Sea"):
        briefing = briefed(15, marine.box(name), issued=at(hour))
        return briefing.log.last_issue(briefing.going_bulletin, briefing.status, name.__eq__)

    issue_all(briefed(15, issued=at(2)))
    issue(briefed(issued=at(4)).drafts, "Exercise")
    assert [last(1), last(3), last(5), last(5, "Other")] == [None, at(2), at(4), None]


def test_forecasts_travel_with_the_log_and_are_merged_once(home, tmp_path):
    issued = issue_all(briefed(15))
    (path := tmp_path / "log.json").write_text(log_text())
    shutil.rmtree(home)
    assert (merge_log(path), merge_log(path), read_log().bulletins) == (["its log adds 1 forecast."], [], (issued,))
    document = json.loads(path.read_text())
    document["bulletins"][0]["bulletin"]["serial"] = 100
    path.write_text(json.dumps(document))
    assert merge_log(path) == ["a forecast in its log cannot be read."]


def test_the_samples_open_and_a_damaged_file_costs_only_itself():
    assert "adds 1 forecast" in " ".join(take_over_log(SAMPLES / "packed-2-forecast.zip"))
    shutil.copy(SAMPLES / "forecast-1.json", bulletin_folder())
    (bulletin_folder() / "torn.json").write_text('{"version": 1, "bul')
    log = read_log()
    (bulletin,) = log.bulletins
    assert ([each.name for each in log.unread], log.cautions) == (["torn.json"], [])
    assert bulletin.full_text.startswith("EXERCISE: Marine forecast\nSat 1 Feb 2020 00:00 UTC\nGale warning: Sea.")
    assert [each.area.name for each in log.issued_with(bulletin)] == ["Sea"]
