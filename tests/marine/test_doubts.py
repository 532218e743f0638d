"""The marks on the board, against drafting the warning again with each doubt overruled."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from isotach.core.data.flags import Flag
from isotach.core.marine.briefing import make_briefing, verdicts
from isotach.core.marine.cell import blend
from isotach.core.marine.desk import Desk, Overrule, Policy
from isotach.core.marine.doubts import Doubt, could_be_higher, deciding_doubts, doubts_of
from isotach.core.marine.passage import MATERIAL
from isotach.core.marine.sources import Source
from isotach.core.times import to_seconds
from isotach.core.units import KNOT
from support import marine
from support.marine import START, at

ROUNDING = timedelta(minutes=20)  # of two onsets
POLICIES = st.sampled_from([Policy(), Policy(near_gale=True), Policy("met-office"), Policy("us")])
WINDS = st.lists(st.tuples(st.integers(15, 55), st.integers(0, 7), st.integers(0, 1)), min_size=6, max_size=6)


def board_of(winds, **first):
    """Each wind is its knots, the half-width of its likely range, and whether another source has 9 knots more."""
    board = marine.board(*[(270, knots) for knots, *_ in winds])
    row = [
        replace(
            cell,
            likely=(cell.wind - spread * KNOT, cell.wind + spread * KNOT),
            opinions=(("another", cell.wind + 9 * KNOT),) * disputed,
        )
        for cell, (_, spread, disputed) in zip(board.rows[0], winds, strict=True)
    ]
    hourly = [
        tuple(blend(one, other, one.time + timedelta(hours=hour), Policy()) for hour in range(1, 6))
        for one, other in pairwise(row)
    ]
    return replace(board, rows=((replace(row[0], **first), *row[1:]),), between=((*hourly, ()),))


def warning(board, desk, winds=None):
    """The rank, onset and end, with these winds in place of the computed."""
    overrules = tuple(Overrule("Sea", time, wind=wind) for time, wind in (winds or {}).items())
    (found,) = make_briefing(board, replace(desk, overrules=overrules), START).outlooks
    expires = desk.issued + timedelta(hours=desk.policy.hours)
    return found.category.rank if found.category else 0, found.onset or expires, min(found.end or expires, expires)


def marks(winds, desk=None, **first):
    found = deciding_doubts(make_briefing(board_of(winds, **first), desk or Desk(), START), 0)
    return {(time - START) // timedelta(hours=1): set(doubts) for time, doubts in found.items()}


@settings(max_examples=40, deadline=None)
@given(WINDS, POLICIES)
def test_a_doubt_is_marked_if_it_could_change_the_warning_and_only_then(winds, policy):
    board, desk = board_of(winds), Desk(policy=policy, issued=START)
    marked, drafted = deciding_doubts(make_briefing(board, desk, START), 0), warning(board, desk)
    cells, idle = board.rows[0][:5], []
    unsure = [time for time, doubts in marked.items() if Doubt.BORDERLINE in doubts]
    for cell in cells:
        for doubt in doubts_of(cell, policy):
            most = cell.likely[1] if doubt is Doubt.BORDERLINE else cell.opinions[0][1]
            rank, onset, end = warning(board, desk, {cell.time: most})
            sooner, longer, is_marked = drafted[1] - onset, end - drafted[2], doubt in marked.get(cell.time, ())
            if rank > drafted[0] or (doubt is Doubt.DISPUTED and max(sooner, longer) > MATERIAL + ROUNDING):
                assert is_marked
            elif sooner > MATERIAL + ROUNDING:
                assert min(unsure) <= cell.time
            elif longer > MATERIAL + ROUNDING:
                assert max(unsure) >= cell.time
            elif is_marked and max(sooner, longer) < MATERIAL - ROUNDING:
                idle.append(doubt)
    lowest = {cell.time: cell.likely[0] for cell in cells if cell.borderline(policy)}
    assert at(30) not in marked
    assert idle == [] or (idle == [Doubt.BORDERLINE] and warning(board, desk, lowest)[0] < drafted[0])


@settings(max_examples=60, deadline=None)
@given(
    WINDS, POLICIES, st.integers(0, 11), st.sampled_from([1, 3, 12, 24]), st.sets(st.integers(0, 5)), st.integers(0, 1)
)
@example([(35, 0, 0), (21, 7, 0), *[(15, 0, 0)] * 4], Policy(near_gale=True), 1, 1, {1}, 1)
def test_no_doubts_together_change_the_category_unmarked(winds, policy, issued, hours, chosen, edge):
    board, desk = board_of(winds), Desk(policy=replace(policy, hours=hours), issued=at(issued))
    cells = [cell for index, cell in enumerate(board.rows[0]) if index in chosen and cell.borderline(policy)]
    drafted, other = warning(board, desk)[0], warning(board, desk, {each.time: each.likely[edge] for each in cells})[0]
    marked = deciding_doubts(make_briefing(board, desk, START), 0)
    assert other == drafted or any(Doubt.BORDERLINE in each for each in marked.values())
    due = verdicts(board, desk, START)["Sea"]
    assert (due.rank if due else 0) == drafted


@pytest.mark.parametrize(
    ("knots", "hours"),
    [
        ((20, 32, 20, 32, 20, 32), [6, 18]),  # each could be a missed gale, but the last is beyond the period
        ((35, 35, 42, 35, 35, 35), []),  # a firm gale anyway
        ((35, 36, 35, 35, 35, 35), [6]),  # a gale that rests on doubts alone
        ((42, 46, 42, 42, 42, 42), [6]),  # it could be a storm
        ((32, 32, 20, 42, 42, 42), [0]),  # it could come far sooner
        ((42, 42, 20, 20, 32, 20), [24]),  # it could come back
    ],
)
def test_which_are_marked(knots, hours):
    assert marks([(each, 4, 0) for each in knots]) == {hour: {Doubt.BORDERLINE} for hour in hours}


def test_a_hidden_core_is_marked_unless_the_worst_is_warned_already():
    storm, hurricane = ([(knots, 0, 0)] * 5 for knots in (50, 70))
    assert (marks(storm, flags=Flag.UNRESOLVED_CORE), marks(hurricane, flags=Flag.UNRESOLVED_CORE)) == (
        {0: {Doubt.CORE}},
        {},
    )


@pytest.mark.parametrize(("knots", "core", "doubt"), [(36, False, Doubt.DISPUTED), (20, True, Doubt.CORE)])
def test_a_doubt_that_no_cell_holds_marks_the_nearest(knots, core, doubt):
    seconds = np.array([to_seconds(at(hour)) for hour in (0, 11, 24)])
    wind, unresolved = KNOT * np.array([[20], [knots], [20]]), np.array([[False], [core], [False]])
    board = replace(board_of([(20, 0, 0)] * 5), winds=(Source("a part", "part", seconds, wind, wind, unresolved),))
    assert deciding_doubts(make_briefing(board, Desk(), START), 0) == {at(12): {doubt}}


@pytest.mark.parametrize(("knots", "expected"), [(46, True), (35, False)])
def test_a_gale_could_be_higher_only_if_its_range_reaches_storm(knots, expected):
    assert could_be_higher(make_briefing(board_of([(knots, 4, 0)] * 5), Desk(), START), 0) == expected


def test_only_an_overruled_wind_settles_a_doubt():
    def overruled(**own):
        return marks([(32, 4, 0)], Desk(overrules=(Overrule("Sea", START, **own),)))

    assert (overruled(wind=16.0), overruled(direction=90.0)) == ({}, {0: {Doubt.BORDERLINE}})


@pytest.mark.parametrize(("later", "expected"), [(20, {0: {Doubt.RISES}}), (45, {})])
def test_a_gale_between_the_charts_is_marked_if_no_chart_has_one(later, expected):
    board = board_of([(knots, 0, 0) for knots in (20, 20, later, 20, 20)])
    peak = replace(board.between[0][0][3], wind=36 * KNOT)
    steps = ((peak,), *board.between[0][1:])
    board = replace(board, rows=((replace(board.rows[0][0], ahead=peak), *board.rows[0][1:]),), between=(steps,))
    found = deciding_doubts(make_briefing(board, Desk(), START), 0)
    assert found == {at(hour): doubts for hour, doubts in expected.items()}
