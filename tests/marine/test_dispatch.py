"""What a receiver makes of one message after another."""

import json
import random
import re
from dataclasses import replace

import pytest

from isotach.core.export.navtex import navtex_message
from isotach.core.export.telex import lost_in_telex
from isotach.core.export.warnings import FORMATS, from_briefing, from_log
from isotach.core.marine.board import make_board
from isotach.core.marine.briefing import make_briefing
from isotach.core.marine.conditions import SeaCell, Train
from isotach.core.marine.desk import Desk, Edit, Policy
from isotach.core.marine.log import issue, read_log
from isotach.core.marine.messages import messages
from isotach.core.marine.serials import forecast_serial, serials_left
from isotach.core.readers.areas import read_areas
from isotach.core.readers.charts import read_chart
from isotach.core.synoptic.weather import Weather
from support import marine
from support.marine import at
from support.receivers import Cap, Navtex, briefing, logged_in_force

LOW = "Low 970 hPa at 55N 25W."


def caused(drafts, cause=LOW):
    return [replace(each, cause=cause, text=f"{cause}\n{each.text}") for each in drafts]


def written(name, warnings):
    return FORMATS[name].write(from_log(warnings))


def identities(found):
    return re.findall("ZCZC (.*)", FORMATS["navtex"].write(from_briefing(found)))


def test_areas_with_one_cause_share_one_message():
    issued = issue(caused(briefing(A=36, B=50, C=36, D=42).drafts), "Exercise")
    heading, _, cause, *lines = written("text", issued).splitlines()
    assert (heading, cause) == ("EXERCISE: Storm warning, numbers 1 to 4", LOW)
    assert [line.partition(":")[0] for line in lines] == ["Storm warning", "B", "Gale warning", "D", "A, C"]
    assert (written("navtex", issued).count("ZCZC"), written("navtex", issued).count("970")) == (1, 1)
    assert [written("cap", issued).count(tag) for tag in ("<info>", "<area>", "onset in A")] == [2, 4, 1]
    assert [row["text"].startswith(f"{LOW}\n{row['area']}: ") for row in json.loads(written("json", issued))] == [
        True
    ] * 4


def test_rows_and_the_log_have_the_highest_sea():
    board = marine.board(*[(270, 36)] * 5)
    seas = [SeaCell(Train(height, 9.04, 359.7)) for height in (3, 4, 5.96, 5, 4)]
    rows = (tuple(replace(cell, sea=sea) for cell, sea in zip(board.rows[0], seas, strict=True)),)
    found = make_briefing(replace(board, rows=rows), Desk(), at(0))
    assert FORMATS["csv"].write(from_briefing(found)).endswith(",6.0,high,9.0,0,False,\n")
    issue(found.drafts, "Exercise")
    (row,) = json.loads(written("json", read_log().warnings))
    assert (row["wave_height_m"], row["sea_state"]) == (6.0, "high")
    assert from_briefing(marine.briefing((270, 36))).rows[0][1]["wave_height_m"] is None


def test_other_causes_and_drafts_with_none_stand_apart():
    a, b, c, d, e = briefing(A=36, B=36, C=36, D=36, E=36).drafts
    alone = [replace(each, cause=None) for each in (d, e)]
    found = messages([*caused([a]), *caused([b], "High 1040 hPa."), *caused([c]), *alone])
    assert [each.names for each in found] == [["A", "C"], ["B"], ["D"], ["E"]]
    assert found[-1].full_text == e.full_text


def test_edits_and_cautions_stay_with_their_areas():
    a, b, c, d = (replace(each, notices=("Old chart.",)) for each in caused(briefing(A=36, B=36, C=36, D=36).drafts))
    b = replace(b, text=f"{LOW}\nMine.\nAnd more.", notices=("A ship has 10.", "Old chart."))
    shared, corrected, rewritten = messages(
        [a, b, replace(c, text=c.text.replace("970", "965")), replace(d, text="Go.")]
    )
    assert shared.body.endswith("\nB: Mine.\nAnd more. Caution: A ship has 10.\nCaution: Old chart.")
    assert (corrected.body[:7], rewritten.body) == ("Low 965", "D: Go.\nCaution: Old chart.")


def test_a_message_says_what_it_follows():
    issue(briefing(A=36, B=36, C=36, D=36, E=36).drafts, "Exercise")
    going = messages(issue(briefing(6, A=50, B=36, C=36, D=10, E=10).drafts, "Exercise"))
    assert [each.heading.splitlines()[0] for each in going] == [
        "EXERCISE: Storm warning, numbers 6 to 8, upgrades number 1, continues numbers 2, 3",
        "EXERCISE: Cancellation of gale warning, numbers 9, 10, cancels numbers 4, 5",
    ]


def test_a_corrected_text_gets_a_new_serial_and_the_same_text_its_old_one():
    versions = [
        briefing(hour, Sea=knots) for hour, knots in ((6, 36), (6 + 40 / 60, 36), (6, 50), (6 + 1 / 60, 36), (7, 36))
    ]
    given = [identities(each) for each in versions]
    assert len({identity for pair in given for identity in pair}) == 10
    assert identities(versions[0]) == given[0] == ["XB01", "XE72"]
    assert identities(briefing(6, (Edit(None, "Mine."),), Sea=36))[1] not in {pair[1] for pair in given}


def test_a_ship_sees_a_draft_its_issue_a_part_of_it_and_its_correction(home):
    ship, found = Navtex(), briefing(A=36, B=42)
    ship.take(FORMATS["navtex"].write(from_briefing(found)), at(0))
    first = issue(found.drafts, "Exercise")
    correction = issue(briefing(0, (Edit("A", "A: Northerly."),), A=36).drafts, "Exercise")
    for warnings in (first, first[:1], correction, first):
        ship.take(written("navtex", warnings), at(0))
    assert ([name for name, _ in ship.shown if "B" in name], ship.lost) == (["XB01", "XB02", "XB04", "XB03"], [])
    (home / "navtex/XB.json").write_text("[")
    assert (written("navtex", first)[:9], identities(briefing(1, A=50))[0]) == ("ZCZC XB02", "XB04")


def test_when_the_serials_run_out_no_warning_is_hidden():
    ship, (draft,) = Navtex(), briefing(Sea=36).drafts
    for minute in range(5):  # drafts give theirs up
        identities(briefing(minute / 60, Sea=36))
    issued = issue([replace(draft, cause=None)] * 101, "Exercise")
    ship.take(written("navtex", issued), at(0))
    assert [each.serial for each in issued] == [*range(6, 100), *range(1, 6), 0, 0]
    assert (len(ship.shown), ship.lost) == (101, [])
    assert [serials_left(*when, issued) for when in (("X", at(72)), ("X", at(73)), ("G", at(0)))] == [0, 99, 99]
    assert issue(briefing(73, Sea=36).drafts, "Exercise")[0].serial == 1


def test_a_forecast_never_takes_the_serial_that_is_always_shown():
    serials = [forecast_serial(str(text), "X", at(0), is_draft=False) for text in range(101)]
    assert (sorted(serials[:99]), serials[99:]) == (list(range(1, 100)), serials[:2])


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("Air −5°C to +2 ºC", "AIR MINUS 5 DEG C TO PLUS 2 DEG C"),
        ("Air -5 or –3, sea 4 ± 1", "AIR -5 OR -3, SEA 4 PLUS OR MINUS 1"),
        ("Vis <½ NM, seas >4½ m", "VIS LESS THAN 1/2 NM, SEAS MORE THAN 4 1/2 M"),
        ("2¹⁄₂, 11⁄2, 1 ¾", "2 1/2, 1 1/2, 1 3/4"),
        ("<5 and >3, ≥34 kt, <=2", "LESS THAN 5 AND MORE THAN 3, AT LEAST 34 KT, AT MOST 2"),
        ("5–7, 5-7, -5–-2°, ½–¾, 4~5, ~6", "5 TO 7, 5-7, -5 TO -2 DEG, 1/2 TO 3/4, 4 TO 5, ABOUT 6"),
        ("30% of 8+ at 54°30′N", "30 PERCENT OF 8 PLUS AT 54 DEG 30'N"),
        ("10³ m², 3·5, SW->NW", "10 TO THE POWER 3 M2, 3.5, SW TO NW"),
        ("Færøerne & <Mêlée>; Großer Belt, A\u030aland", "FAEROEERNE AND (MELEE), GROSSER BELT, ALAND"),
        ("5 € 風", "5 ? ?"),
    ],
)
def test_signs_and_fractions_keep_their_meaning(typed, sent):
    assert navtex_message(typed, "B", 1, Policy(line_length=200)).splitlines()[1] == sent
    assert len(lost_in_telex(typed)) == sent.count("?")


def test_no_line_ends_within_a_number():
    for lead in range(10, 20):
        text = navtex_message("x" * lead + " 4½ m −5 K", "B", 1, Policy(line_length=20))
        assert ("4 1/2" in text, "MINUS 5" in text) == (True, True)


def test_cancelling_one_area_in_cap_leaves_the_others():
    reader, sent = Cap(), []
    steps = [
        ({"A": 36, "B": 36, "C": 36}, "ABC", {"A": "Gale", "B": "Gale", "C": "Gale"}),
        ({"A": 10, "B": 36, "C": 36}, "A", {"B": "Gale", "C": "Gale"}),
        ({"A": 10, "B": 50, "C": 36}, "B", {"B": "Storm", "C": "Gale"}),
        ({"A": 10, "B": 50, "C": 10}, "C", {"B": "Storm"}),
        ({"A": 10, "B": 10, "C": 10}, "B", {}),
    ]
    for hour, (knots, chosen, in_force) in enumerate(steps):
        issued = issue([each for each in briefing(hour, **knots).drafts if each.area.name in chosen], "Exercise")
        sent.append((issued, text := written("cap", issued)))
        assert set(re.findall(r"T\d\d:\d\d:\d\d([^<\s]*)", text)) == {"-00:00"}
        reader.take(text)
        assert reader.in_force(at(hour)) == [(area, f"{kind} warning") for area, kind in in_force.items()]
    assert reader.kinds == ["Alert", "Update", "Update", "Update", "Cancel"]
    assert all(written("cap", issued) == text for issued, text in sent)


def test_an_alert_that_is_saved_late_or_in_part_is_the_one_that_was_logged():
    reader, issued = Cap(), issue(briefing(A=36, B=36).drafts, "Exercise")
    reader.take(FORMATS["cap"].write(from_briefing(briefing(0.25, A=36), issued[:1])))
    reader.take(written("cap", issue(briefing(1, A=10).drafts, "Exercise")))
    assert reader.in_force(at(1)) == [("B", "Gale warning")]


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_issued_the_receivers_agree_with_the_log(seed):
    draw, reader, ship, hour = random.Random(seed), Cap(), Navtex(), 0
    for _ in range(14):
        hour += draw.choice((0, 1, 6, 13))
        drafts = briefing(hour, **{name: draw.choice((10, 36, 50)) for name in "ABCD"}).drafts
        if issued := issue([each for each in drafts if draw.random() < 0.6], "Exercise"):
            reader.take(written("cap", issued))
            ship.take(written("navtex", issued), at(hour))
        assert (reader.in_force(at(hour)), ship.lost) == (logged_in_force(at(hour)), [])


@pytest.mark.thorough
def test_four_days_of_gales_reuse_no_identity(data):
    weather = Weather(read_chart([data / marine.GRIB]))
    board, reader, ship = make_board(weather, "model", read_areas(data / marine.UK_AREAS), 10), Cap(), Navtex()
    for time in board.times:
        found = make_briefing(board, Desk(issued=time), time, read_log())
        dispatch = from_briefing(found, issue(found.drafts, "Exercise"))
        ship.take(FORMATS["navtex"].write(dispatch), time)
        reader.take(FORMATS["cap"].write(dispatch))
        assert reader.in_force(time) == logged_in_force(time)
    names = [name for name, _ in ship.shown]
    assert len(read_log().warnings) > 200
    assert (ship.lost, len(set(names)), "XB00" in names) == ([], len(names), False)
