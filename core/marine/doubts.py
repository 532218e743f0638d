"""Which of the board's doubts could change a warning.

Each is settled the other way, and the area's warning is worked out again. It counts if the warning then comes, goes or
changes its category, or if its onset or end within the period moves by more than `MATERIAL`.

The errors of neighbouring times tend to go the same way, so the likely ranges are tried all high and all low. Every
cell that could bring a higher category counts. For a lower one, an earlier onset or a later end, one cell says enough.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import Enum
from itertools import islice

from isotach.core.data.flags import Flag
from isotach.core.marine.board import Steps
from isotach.core.marine.briefing import Briefing
from isotach.core.marine.cell import Cell
from isotach.core.marine.desk import Policy
from isotach.core.marine.notices import UNRESOLVED_CORE
from isotach.core.marine.outlook import Outlook
from isotach.core.marine.passage import MATERIAL, follow
from isotach.core.marine.rules import HURRICANE_FORCE
from isotach.core.times import from_seconds, nearest_index


class Doubt(Enum):
    """The gravest first."""

    CORE = "The chart cannot show the core of a low here."
    DISPUTED = "Another source calls for more of a warning."
    BORDERLINE = "A threshold lies within the likely range."
    RISES = "More of a warning is due on the way to the next chart."


Doubts = Mapping[datetime, frozenset[Doubt]]


def doubts_of(cell: Cell, policy: Policy) -> list[Doubt]:
    """All of them, whether they could change a warning or not."""
    held = Flag.UNRESOLVED_CORE in cell.flags, cell.disputed(policy), cell.borderline(policy), cell.rises(policy)
    return [doubt for doubt, holds in zip(Doubt, held, strict=True) if holds and cell.known]


def deciding_doubts(briefing: Briefing, area: int) -> Doubts:
    """By time, for that row of the board. An overruled wind is the forecaster's answer to its cell's doubts."""
    trial, doubted = _on_trial(briefing, area)
    found: dict[int, set[Doubt]] = {at: set() for at in doubted}
    if any(doubted.values()):
        drafted, unsure = trial.verdict(), _unsure(doubted)
        found = {at: {each for each in doubts if trial.decides(each, at, drafted)} for at, doubts in doubted.items()}
        for ways in (trial.raising, trial.lengthening, trial.keystone):
            for at in ways(unsure, drafted):
                found[at].add(Doubt.BORDERLINE)
    marks, outlook = {trial.row[at].time: doubts for at, doubts in found.items()}, briefing.outlooks[area]
    for time in fears_by_time(briefing, outlook).keys() & marks.keys():
        marks[time].add(Doubt.DISPUTED)
    if UNRESOLVED_CORE in outlook.notices and not any(Doubt.CORE in doubts for doubts in doubted.values()):
        for time in _first_hidden_core(briefing, area) & marks.keys():
            marks[time].add(Doubt.CORE)
    return {time: frozenset(doubts) for time, doubts in marks.items() if doubts}


def could_be_higher(briefing: Briefing, area: int) -> bool:
    """Whether the likely ranges of that row reach a higher category than is drafted."""
    trial, doubted = _on_trial(briefing, area)
    return bool((unsure := _unsure(doubted)) and trial.raising(unsure, trial.verdict()))


def fears_by_time(briefing: Briefing, outlook: Outlook) -> dict[datetime, list[str]]:
    """Each under the nearest of the board's times: a report, a small part or an hour between charts has no cell."""
    found: dict[datetime, list[str]] = {}
    for each in outlook.fears if briefing.period else ():
        found.setdefault(_nearest(briefing, each.time), []).append(each.text)
    return found


def _nearest(briefing: Briefing, time: datetime) -> datetime:
    return briefing.period[nearest_index(briefing.period, time)]


def _first_hidden_core(briefing: Briefing, area: int) -> set[datetime]:
    """For one that shows only in another wind from this chart, or between its times."""
    end = briefing.issued + timedelta(hours=briefing.policy.hours)
    sources = (each.during(briefing.issued, end) for each in briefing.board.winds if each.kind != "version")
    seconds = [at for each in sources for at in each.seconds[each.unresolved[:, area]].tolist()]
    return {_nearest(briefing, from_seconds(min(seconds)))} if seconds and briefing.period else set()


def _on_trial(briefing: Briefing, area: int) -> tuple["_Trial", dict[int, list[Doubt]]]:
    """With all the doubts of each cell that counts."""
    row, policy = briefing.board.rows[area], briefing.policy
    counted = ((at, cell) for at, cell in enumerate(row) if cell.time in briefing.period and not cell.is_own)
    trial = _Trial(row, briefing.board.between[area], briefing.issued, policy)
    return trial, {at: doubts_of(cell, policy) for at, cell in counted}


def _unsure(doubted: Mapping[int, Sequence[Doubt]]) -> list[int]:
    return [at for at, doubts in doubted.items() if Doubt.BORDERLINE in doubts]


@dataclass(frozen=True)
class _Verdict:
    rank: int
    force: int
    onset: datetime
    end: datetime

    def differs(self, other: "_Verdict") -> bool:
        moved = max(abs(self.onset - other.onset), abs(self.end - other.end))
        return self.rank != other.rank or moved > MATERIAL


@dataclass(frozen=True)
class _Trial:
    """One area's winds, to be tried with other values."""

    row: Sequence[Cell]
    steps: Steps
    start: datetime
    policy: Policy

    def verdict(self) -> _Verdict:
        expires = self.start + timedelta(hours=self.policy.hours)
        found = follow(self.row, self.steps, self.start, expires, self.policy)
        rank, force = (found.category.rank, found.category.force) if found.category else (0, 0)
        return _Verdict(rank, force, found.onset or expires, min(found.end or expires, expires))

    def decides(self, doubt: Doubt, at: int, drafted: _Verdict) -> bool:
        """By itself. The likely ranges are judged together."""
        if doubt is Doubt.CORE:  # it may hide any wind at all
            return drafted.force < HURRICANE_FORCE
        if doubt is Doubt.DISPUTED:
            return self._with(at, max(wind for _, wind in self.row[at].opinions)).verdict().differs(drafted)
        if doubt is Doubt.RISES:
            return replace(self, steps=(*self.steps[:at], (), *self.steps[at + 1 :])).verdict().differs(drafted)
        return False

    def raising(self, unsure: Sequence[int], drafted: _Verdict) -> list[int]:
        """Those that reach a higher category, if together they bring it into the period."""
        trial = self._all_at(unsure, max)
        if not unsure or trial.verdict().rank <= drafted.rank:
            return []
        higher = [at for at in unsure if trial.row[at].rank(self.policy) > drafted.rank]
        return higher or list(unsure)  # it is reached only between the charts

    def lengthening(self, unsure: Sequence[int], drafted: _Verdict) -> list[int]:
        """The first that could bring the warning's onset well forward, and the last that could put off its end."""

        def at_most(at: int) -> _Verdict:
            return self._all_at([at], max).verdict()

        quiet = [at for at in unsure if drafted.rank and not self.row[at].rank(self.policy)]
        before = (at for at in quiet if self.row[at].time < drafted.onset)
        after = (at for at in reversed(quiet) if self.row[at].time > drafted.end)
        sooner = (at for at in before if drafted.onset - at_most(at).onset > MATERIAL)
        longer = (at for at in after if at_most(at).end - drafted.end > MATERIAL)
        return [*islice(sooner, 1), *islice(longer, 1)]

    def keystone(self, unsure: Sequence[int], drafted: _Verdict) -> list[int]:
        """The strongest, if together they could lower the category. One mark is enough to say so."""
        falls = bool(unsure and drafted.rank) and self._all_at(unsure, min).verdict().rank < drafted.rank
        return [max(unsure, key=lambda at: self.row[at].wind)] if falls else []

    def _all_at(self, unsure: Sequence[int], edge: Callable[[Iterable[float]], float]) -> "_Trial":
        trial = self
        for at in unsure:
            trial = trial._with(at, edge(self.row[at].likely or ()))
        return trial

    def _with(self, at: int, wind: float) -> "_Trial":
        """The hours on either side are blends of the cell, and so move with it."""
        row, steps, cell = list(self.row), list(self.steps), self.row[at]

        def moved(each: Cell, far: datetime) -> Cell:
            share = (each.time - far) / (cell.time - far)
            return self._blowing(each, each.wind + share * (wind - cell.wind))

        row[at] = self._blowing(cell, wind)
        for step, far in ((at - 1, at - 1), (at, at + 1)):
            if 0 <= far < len(row):
                steps[step] = tuple(moved(each, row[far].time) for each in steps[step])
        return replace(self, row=row, steps=tuple(steps))

    def _blowing(self, cell: Cell, wind: float) -> Cell:
        """The file's gust keeps its ratio. That of a stronger wind is at least what the gust factor gives."""
        gust = cell.own_gust * wind / cell.wind if cell.wind else math.nan
        if wind > cell.wind and gust < wind * self.policy.gust_factor:
            gust = math.nan
        return Cell(cell.time, cell.cover, max(wind, 0.0) if cell.known else math.nan, own_gust=gust)
