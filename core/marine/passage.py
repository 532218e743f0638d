"""One area through the whole period of the warnings, from its very start to its very end."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import chain, pairwise

from isotach.core.marine.board import Steps
from isotach.core.marine.cell import Cell, blend
from isotach.core.marine.desk import Policy
from isotach.core.marine.gaps import LONGEST_BRIDGE, STILL_VALID
from isotach.core.marine.rules import Category
from isotach.core.marine.wording import timing
from isotach.core.units import whole_knots

MATERIAL = timedelta(hours=6)
"""By more than this, another onset or end makes another warning: it is the step from imminent to soon."""
_MINUTE = timedelta(minutes=1)
_ROUNDED_TO = 10  # minutes


@dataclass(frozen=True)
class Passage:
    """`cells` are all that were judged. `told` are those for a text: the ends, the charts and any peak between.

    `end` may lie beyond the period, and is None if the wind outlasts the data.
    """

    cells: tuple[Cell, ...]
    told: tuple[Cell, ...]
    category: Category | None
    onset: datetime | None
    peak: Cell | None
    end: datetime | None


def follow(row: Sequence[Cell], steps: Steps, start: datetime, end: datetime, policy: Policy) -> Passage:
    times = [cell.time for cell in row]
    onward = _from(row, steps, max(bisect_right(times, start) - 1, 0))
    cells, beyond = _within(onward, start, end, policy)
    due = [at for at, cell in enumerate(cells) if cell.category(policy)]
    told, onset, over = _told(cells, set(times), policy), None, None
    if due:
        arrival = _turning(cells[due[0] - 1], cells[due[0]], policy) if due[0] else cells[0]
        onset = arrival.time
        if timing(onset, start) != timing(next(cell for cell in told if cell.category(policy)).time, start):
            told = sorted([*told, arrival], key=lambda cell: cell.time)
        over = _easing(chain(cells[due[-1] :], beyond, onward), policy)
    told = [cell.with_gust(policy) for cell in told]
    peak = max((cell for cell in told if cell.known), key=lambda cell: _strength(cell, policy), default=None)
    return Passage(tuple(cells), tuple(told), peak.category(policy) if peak else None, onset, peak, over)


def _from(row: Sequence[Cell], steps: Steps, first: int) -> Iterator[Cell]:
    for at in range(first, len(row)):
        yield row[at]
        if at + 1 < len(row) and (step := row[at + 1].time - row[at].time) > LONGEST_BRIDGE:
            yield Cell(row[at].time + step / 2)
        elif steps:
            yield from steps[at]


def _within(onward: Iterator[Cell], start: datetime, end: datetime, policy: Policy) -> tuple[list[Cell], list[Cell]]:
    """The cells of the period, and any that was taken from `onward` beyond it."""
    past, cells, beyond = list[Cell](), list[Cell](), list[Cell]()
    for cell in onward:
        (past if cell.time <= start else cells if cell.time <= end else beyond).append(cell)
        if beyond:
            break
    later = [*cells, *beyond]
    if past:
        opening = blend(past[-1], later[0], start, policy) if later else Cell(start)
        recent = [cell for cell in past if cell.known and start - cell.time <= STILL_VALID]
        cells.insert(0, replace(recent[-1], time=start) if recent and not opening.known else opening)
    if beyond and cells and cells[-1].time < end:
        cells.append(blend(later[-2] if len(later) > 1 else past[-1], beyond[0], end, policy))
    return cells, beyond


def _strength(cell: Cell, policy: Policy) -> tuple[int, int, float]:
    found = cell.category(policy)
    return found.rank if found else 0, found.force if found else 0, float(whole_knots(cell.wind))


def _told(cells: Sequence[Cell], charted: set[datetime], policy: Policy) -> list[Cell]:
    marks = [at for at, cell in enumerate(cells) if cell.time in charted or at in (0, len(cells) - 1)]
    told = list(cells[:1])
    for first, last in pairwise(marks):
        # The ends come first, so that a cell between them is told only if it is the stronger.
        known = [cell for cell in (cells[first], cells[last], *cells[first + 1 : last]) if cell.known]
        most = max(known, key=lambda cell: _strength(cell, policy), default=cells[last])
        told += [cells[last]] if most is cells[first] or most is cells[last] else [most, cells[last]]
    return told


def _turning(before: Cell, after: Cell, policy: Policy) -> Cell:
    """The first cell between these that is on the same side of the threshold as `after`.

    Its time is rounded so as to lengthen the warning. After a time with no data, it is `after` itself.
    """
    if not before.known:
        return after
    rising, low, high = after.category(policy) is not None, 0, max((after.time - before.time) // _MINUTE, 1)
    found = after
    while high - low > 1:
        middle = blend(before, after, before.time + (minutes := (low + high) // 2) * _MINUTE, policy)
        if (middle.category(policy) is not None) == rising:
            high, found = minutes, middle
        else:
            low = minutes
    spare = found.time.minute % _ROUNDED_TO if rising else -(-found.time.minute % _ROUNDED_TO)
    rounded = found.time - spare * _MINUTE
    return replace(found, time=rounded) if before.time <= rounded <= after.time else found


def _easing(cells: Iterator[Cell], policy: Policy) -> datetime | None:
    """The first of `cells` calls for a warning."""
    eased = ((one, other) for one, other in pairwise(cells) if other.known and not other.category(policy))
    return next((_turning(one, other, policy).time for one, other in eased), None)
