"""What gridded files that have arrived would do to those that are open."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from isotach.core.case.arrivals.items import Gridded, Item, Pictured
from isotach.core.case.arrivals.offer import (
    ELSEWHERE,
    Holdings,
    Offer,
    counted,
    day_text,
    doubts_of,
    few,
    is_demo,
    pictures_text,
    place_cautions,
    span_text,
)
from isotach.core.case.arrivals.runs import Run, runs_of
from isotach.core.times import is_dated

_SAME_REGION = 0.9
_IN_USE_FOR = timedelta(hours=12)  # after its start: a run is hours on its way, and the next is hours behind
_LATE_START = timedelta(hours=6)


def run_offers(arrived: Sequence[Gridded], holdings: Holdings) -> tuple[list[Offer], list[Gridded]]:
    """The newest first; and the files that are of no use until more of their run has come."""
    is_new = set(arrived).__contains__
    runs = [run for run in runs_of([*holdings.gridded, *arrived]) if any(map(is_new, run.parts))]
    runs = sorted(runs, key=lambda run: run.start)[::-1]
    opened, offers, held = runs_of(holdings.gridded), list[Offer](), list[Gridded]()
    while runs:
        run = runs.pop(0)
        outdone = [each for each in runs if _outdoes(run, each)]
        choice = _Choice(run, opened, [part for each in outdone for part in each.parts if is_new(part)], holdings)
        if choice.is_of_use:
            runs = [each for each in runs if each not in outdone]
            offers.append(choice.offer())
        else:
            held += filter(is_new, run.parts)
    return offers, held


def _outdoes(run: Run, older: Run) -> bool:
    is_alike = run.model == older.model and run.offers & {"pressure"} >= older.offers & {"pressure"}
    return is_alike and run.is_chart >= older.is_chart and older.reach.share_in(run.reach) >= _SAME_REGION


def _lacking(run: Run, beside: Iterable[datetime], times: Iterable[datetime], needed: datetime) -> set[datetime]:
    """Those of `times` that the run and what stands `beside` it leave out, from its start until what is `needed`."""
    held = {run.first, run.last, *beside}
    first, last = min(held), max(held)
    return {time for time in times if run.start <= time <= first - _LATE_START or (last < time and last < needed)}


def _times_of(parts: Iterable[Gridded]) -> list[datetime]:
    return [time for part in parts for time in part.times]


class _Choice:
    """`run` has its open files as well as its new ones. `outdone` are the new files of older runs."""

    def __init__(self, run: Run, opened: Sequence[Run], outdone: Sequence[Gridded], holdings: Holdings) -> None:
        self._run, self._outdone, self._holdings = run, outdone, holdings
        own = set(run.parts) & set(holdings.gridded)
        self._new = [part for part in run.parts if part not in own]
        self._own = next((each for each in opened if each.is_chart and own & set(each.parts)), None)
        self._others = [each for each in opened if not own & set(each.parts)]
        self._kin = [each for each in self._others if each.model == run.model and each.is_chart == run.is_chart]
        self._completes = [each for each in self._others if self._is_missing_from(each)]
        self._joins = bool(self._own or self._completes)
        self._period_ends = run.start + timedelta(hours=holdings.case.desk.policy.hours)

    def _is_missing_from(self, chart: Run) -> bool:
        """A wave model's file, or the wind for a chart of pressure alone."""
        run = self._run
        brings = run.offers == {"waves"} or (run.offers == {"wind"} and "wind" not in chart.offers)
        is_for_it = not chart.times.isdisjoint(run.times) and chart.reach.overlap(run.reach) >= ELSEWHERE
        return brings and "pressure" in chart.offers and is_for_it and (not run.is_chart or chart not in self._kin)

    @property
    def is_of_use(self) -> bool:
        return self._run.is_chart or self._joins

    def offer(self) -> Offer:
        run, holdings = self._run, self._holdings
        replaced = self._replaced()
        fillers = self._fillers(
            [*(part for each in replaced if each in self._kin for part in each.parts), *self._outdone]
        )
        gone = [part for each in replaced for part in each.parts if part not in fillers]
        pictures = (
            []
            if self._joins
            else [each for each in holdings.pictures if each.sketch.time < run.start or not each.times]
        )
        leaving: list[Item] = [*gone, *self._rewritten(), *pictures, *holdings.lost]
        newer = self._newer(replaced)
        items = (*self._new, *(part for part in self._outdone if part in fillers))
        name = f"More of {run.name}" if self._own else "A chart" if run.name == "the chart" else run.name
        is_answered = bool(holdings.case.chart and holdings.case.chart.options.variable)
        cautions = [
            *[f"It is OLDER than {newer}."] * bool(newer),
            *self._wants(replaced),
            *["It lacks part of the warning period, which the open chart has."]
            * (not newer and self._bares(gone, fillers)),
            *doubts_of(self._new, is_answered),
        ]
        if not self._joins:
            cautions += place_cautions(run.reach, [*gone, *pictures], holdings)
        return Offer(
            items,
            name,
            f"{name}, {span_text(_times_of(self._new))}",
            " ".join(self._effect(replaced, gone, fillers, pictures)),
            tuple(leaving),
            tuple(cautions),
            tuple(part for part in self._outdone if part not in fillers),
            renews=not self._joins,
            is_late=bool(newer),
        )

    def _replaced(self) -> list[Run]:
        """A desk that has two models open keeps both: each gives way to its own next run, or runs out."""
        if self._joins:
            return [each for each in self._kin if each.start <= self._run.start and self._is_same_place(each)]
        return [each for each in self._others if not self._kin or each in self._kin or not self._is_current(each)]

    def _is_same_place(self, other: Run) -> bool:
        return other.reach.overlap(self._run.reach) >= _SAME_REGION

    def _is_current(self, other: Run) -> bool:
        run = self._run
        meets = run.start <= other.last and other.first <= max(run.last, self._period_ends)
        return meets and other.reach.overlap(run.reach) >= ELSEWHERE

    def _fillers(self, parts: Sequence[Gridded]) -> list[Gridded]:
        """Of older runs, what stands in for the times that a warning needs and that this run has not brought."""
        run, fillers, filled = self._run, [], set[datetime]()
        if run.stated is None or not run.is_surface:
            return []
        for older in sorted(runs_of(parts), key=lambda each: each.start, reverse=True):
            if older.stated and older.start < run.start and older.is_surface and self._is_same_place(older):
                wanted = _lacking(run, filled, older.times, self._period_ends + _IN_USE_FOR)
                fillers += [part for part in older.parts if not wanted.isdisjoint(part.times)]
                filled |= wanted
        return fillers

    def _bares(self, gone: Sequence[Gridded], fillers: Sequence[Gridded]) -> bool:
        """Another model cannot stand in for this one, and nor can a file that states no run."""
        if self._joins or not is_dated(self._run.start):
            return False
        lost = _times_of(part for part in gone if not is_demo(part))
        return bool(_lacking(self._run, _times_of(fillers), lost, self._period_ends))

    def _rewritten(self) -> list[Gridded]:
        """The open files of this run that a new one holds all of, as when a download has gone on."""
        return [
            old
            for old in (self._own.parts if self._own else ())
            if any(old.fields <= new.fields and old.grid.matches(new.grid) for new in self._new)
        ]

    def _newer(self, replaced: Sequence[Run]) -> str:
        """What is open, and is newer."""
        run, pictures = self._run, [each for each in self._holdings.pictures if each.times]
        if self._own or not is_dated(run.start):
            return ""
        for other in (*self._kin, *replaced):
            if other.start > run.start and not is_demo(other.parts[0]):
                return f"{other}, which is open"
        is_past = pictures and run.last < min(each.sketch.time for each in pictures) and not self._others
        return pictures_text(pictures) if is_past else ""

    def _wants(self, replaced: Sequence[Run]) -> list[str]:
        run = self._run
        if self._joins:
            return []
        if not run.is_surface:
            return ["It has only heights aloft, and the desk cannot warn from those."]
        had = {name for each in replaced if not is_demo(each.parts[0]) for name in each.offers}
        lacking = sorted(had - run.offers)
        return [
            *[f"It has no {' or '.join(lacking)} so far, which the open chart has."] * bool(lacking),
            *["It has no date, so it may be older than what is open."] * bool(replaced and not is_dated(run.start)),
        ]

    def _effect(
        self, replaced: Sequence[Run], gone: Sequence[Gridded], fillers: Sequence[Gridded], pictures: Sequence[Pictured]
    ) -> list[str]:
        run, holdings = self._run, self._holdings
        names = [str(each) for each in replaced if all(part in gone for part in each.parts)]
        names += [pictures_text(pictures)] if pictures else []
        names += [each.path.name for each in holdings.lost]
        lines = ["It joins the open chart."] if self._joins else []
        lines += [f"It replaces {few(names)}."] if names else []
        end = max((part.times[-1] for part in gone if not is_demo(part)), default=run.last)
        if fillers:
            older = few([each.name for each in runs_of(fillers)])
            lines.append(f"Until it has all the times that a warning needs, they are taken from {older}.")
        elif run.last < end and is_dated(run.last) and not (self._joins or self._newer(replaced)):
            lines.append(f"The open chart reaches further, to {day_text(end)}.")
        if self._joins:
            return lines
        staying = [str(each) for each in self._others if each not in replaced]
        if kept := [each for each in holdings.pictures if each not in pictures]:
            staying.append(pictures_text(kept))
        lines += [f"Still open beside it: {few(staying)}."] if staying else []
        if passed := runs_of(part for part in self._outdone if part not in fillers):
            lines.append(f"It passes over {counted(len(passed), 'older run')} in the folder.")
        return lines
