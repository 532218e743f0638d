"""What has changed since the last issue, and the order of the board."""

from dataclasses import replace

import pytest

from isotach.core.case.last_areas import LastAreas, last_areas
from isotach.core.marine.briefing import make_briefing
from isotach.core.marine.bulletins import issue_bulletin
from isotach.core.marine.bundled_sets import bundled_set
from isotach.core.marine.decisions import Check, Step, by_check, change_in, change_of, tasks
from isotach.core.marine.desk import Desk, Edit, Overrule
from isotach.core.marine.log import issue, read_log
from isotach.core.units import KNOT
from support import marine
from support.marine import START, at

CALM, GALE = (15,) * 7, (15, 15, 36, 36, 15, 15, 15)


def briefed(areas, hour=0, **desk):
    """`areas` has each one's knots, six hours apart."""
    boards = [
        marine.board(*[each and (270, each) for each in knots], area=marine.box(name)) for name, knots in areas.items()
    ]
    board = replace(
        boards[0], areas=tuple(each.areas[0] for each in boards), rows=tuple(each.rows[0] for each in boards)
    )
    return make_briefing(board, Desk(issued=at(hour), **desk), START, read_log())


@pytest.mark.parametrize(
    ("before", "now", "hour", "step"),
    [
        (CALM, CALM, 6, None),
        (CALM, GALE, 6, Step.NEW),
        (GALE, GALE, 0, Step.UNCHANGED),
        (GALE, GALE, 14, Step.UNCHANGED),  # it has begun, as was warned
        (GALE, (15, 15, 37, 38, 15, 15, 15), 6, Step.UNCHANGED),
        (GALE, (15, 15, 50, 36, 15, 15, 15), 6, Step.UPGRADED),
        ((15, 15, 50, 36, 15, 15, 15), GALE, 6, Step.DOWNGRADED),
        (GALE, (15, 15, 36, 36, 36, 15, 15), 6, Step.EXTENDED),
        ((36,) * 7, (36,) * 7, 1, Step.UNCHANGED),
        ((36,) * 7, (36,) * 7, 6, Step.EXTENDED),  # it would run out before the gale does
        (GALE, (15, 15, 36, 40, 15, 15, 15), 19, Step.EXTENDED),  # by little, but it was to be over by now
        (GALE, (15, 36, 36, 36, 15, 15, 15), 0, Step.AMENDED),
        (GALE, (15, 15, 36, 15, 15, 15, 15), 6, Step.AMENDED),
        (GALE, (15, 15, 43, 36, 15, 15, 15), 6, Step.AMENDED),
        (GALE, CALM, 6, Step.CANCELLED),
        (GALE, (15, 15, None, None, 15, 15, 15), 6, Step.UNJUDGED),
        (GALE, (15, 15, 15, 15, 15, 36, 36), 30, Step.NEW),  # the last has expired
    ],
)
def test_what_has_changed(before, now, hour, step):
    issue(briefed({"Sea": before}).drafts, "Exercise")
    change = change_in(briefed({"Sea": now}, hour).outlooks[0])
    assert (change and change.step) == step


def test_new_words_amend_a_warning_until_they_are_issued():
    issue(briefed({"Sea": GALE}).drafts, "Exercise")
    edits = (Edit("Sea", "My words"),)
    assert change_in(briefed({"Sea": GALE}, edits=edits).outlooks[0]).step is Step.AMENDED
    issue(briefed({"Sea": GALE}, edits=edits).drafts, "Exercise")
    assert change_in(briefed({"Sea": GALE}, edits=edits).outlooks[0]).step is Step.UNCHANGED
    assert change_in(briefed({"Sea": GALE}, actual=True).outlooks[0]).step is Step.NEW


@pytest.mark.parametrize(("east", "step"), [(-19, Step.UNCHANGED), (-25, Step.UNCHANGED), (-15, Step.EXTENDED)])
def test_a_system_that_reaches_other_waters_is_extended(east, step):
    (before,) = issue(briefed({"Sea": GALE}).drafts, "Exercise")
    (draft,) = briefed({"Sea": GALE}).drafts
    assert change_of(replace(draft, area=marine.box(east=east)), before).step is step


def test_decisions_come_first_and_the_texts_keep_the_sets_order():
    issue(briefed({"Same": GALE, "Over": GALE}).drafts, "Exercise")
    winds = {
        "Quiet": CALM, "Same": GALE, "Near": CALM, "Outdated": CALM, "Blank": (None,) * 7, "Hidden": GALE, "Over": CALM,
        "Also quiet": CALM, "New": GALE,
    }  # fmt: skip
    overrules = [Overrule("Hidden", at(hour), wind=15 * KNOT) for hour in (12, 18)]
    briefing = briefed(winds, overrules=(*overrules, Overrule("Outdated", START, wind=5.0, outdated=True)))
    assert [(name, task.to_do) for name, task in tasks(briefing.outlooks, {"Near"}).items()] == [
        ("New", "issue"), ("Over", "cancel"), ("Hidden", "check"), ("Blank", "check"), ("Outdated", "check"),
        ("Near", "check"), ("Same", "in force"), ("Quiet", ""), ("Also quiet", ""),
    ]  # fmt: skip
    assert [each.area.name for each in briefing.outlooks] == list(winds)


def test_the_worse_and_the_sooner_come_first():
    winds = {"Late": (15, 15, 15, 15, 36), "Now": (36,) * 5, "Storm": (15, 15, 15, 15, 50), "Also now": (36,) * 5}
    assert list(tasks(briefed(winds).outlooks)) == ["Storm", "Now", "Also now", "Late"]


def test_each_area_to_check_has_a_reason():
    issue(briefed({"Same": GALE, "Rising": GALE}).drafts, "Exercise")
    winds = {"Same": GALE, "Rising": GALE, "Near": CALM, "Blank": (None,) * 7, "Quiet": CALM}
    found = tasks(briefed(winds).outlooks, {"Near", "Rising"})
    assert by_check(found) == {Check.BLANK: ["Blank"], Check.NEAR: ["Near"], Check.NEAR_MORE: ["Rising"]}
    assert [name for name, task in found.items() if task.to_do == "check"] == ["Blank", "Near", "Rising"]


@pytest.mark.parametrize(("most", "is_kept"), [(36, True), (33, False)])
def test_a_warning_is_kept_while_the_likely_range_reaches_it(most, is_kept):
    issue(briefed({"Sea": GALE}).drafts, "Exercise")
    board = briefed({"Sea": (30,) * 7}).board
    row = tuple(replace(cell, likely=(25 * KNOT, most * KNOT)) for cell in board.rows[0])
    briefing = make_briefing(replace(board, rows=(row,)), Desk(issued=START), START, read_log())
    assert change_in(briefing.outlooks[0]).step is (Step.KEPT if is_kept else Step.CANCELLED)
    assert [each.action for each in briefing.drafts] == ([] if is_kept else ["cancels"])
    assert briefing.bulletin.startswith("Gale warning: Sea." if is_kept else "No warnings.")


def test_the_log_goes_by_when_it_was_logged_and_gives_back_the_last_areas():
    uk, own = bundled_set("uk-shipping").areas, briefed({"Quiet": CALM, "Mine": GALE}, 6)
    assert last_areas(read_log()) == LastAreas()
    issue_bulletin(own.going_bulletin, "Exercise", issue(own.drafts, "Exercise")[0].message)
    assert last_areas(read_log()) == LastAreas(own.board.areas[1:], missing=("Quiet",))
    assert last_areas(read_log(), own.board.areas) == LastAreas(own.board.areas)
    issue([replace(own.drafts[0], area=uk[3], issued=at(-900))], "Exercise")
    assert read_log().newest_first[0].area == uk[3]
    assert last_areas(read_log()) == LastAreas(uk)


def test_the_end_of_the_chart_is_no_one_areas_task():
    found = tasks(briefed({"Quiet": (15,), "Blank": (None,)}).outlooks)
    assert [(name, task.to_do) for name, task in found.items()] == [("Blank", "check"), ("Quiet", "")]
