"""What the other sources show and the draft does not, in sentences that go out with it.

A source is named only where it would change the warning: by a higher category of gale or more, or a much earlier gale.
"""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from isotach.core.data.flags import Flag
from isotach.core.marine.cell import Cell
from isotach.core.marine.desk import Policy
from isotach.core.marine.passage import MATERIAL, Passage
from isotach.core.marine.rules import Category, category, rank
from isotach.core.marine.sources import Measured, Source
from isotach.core.marine.wording import warned_strength
from isotach.core.times import day_and_time, from_seconds, to_seconds
from isotach.core.units import GALE_FORCE

UNRESOLVED_CORE = "The chart cannot show the core of a low in this area: winds near it may be much stronger."
_MOST_NAMED = 2
_SEVERAL = "other runs, models and members give more than this draft. "
_SMALL_PART, _EARLY = " in a small part of the area", "as early as"
_TOLD = re.compile(rf"(.+) gives (.*?force(?: \d+)?).*?({_SMALL_PART})? (at|{_EARLY}) (?:\d+ UTC|\S+h)\.")


@dataclass(frozen=True)
class Excess:
    """More than the draft has: `cell` is the source's worst, or its first gale if it is only `earlier`."""

    title: str
    cell: Cell
    category: Category
    earlier: bool


@dataclass(frozen=True)
class Notice:
    text: str
    category: Category
    time: datetime


class Comparison:
    """The draft for one area, to set other winds against."""

    def __init__(self, passage: Passage, area: int, start: datetime, policy: Policy) -> None:
        self._area, self._start, self._policy = area, start, policy
        self._rank = passage.category.rank if passage.category else 0
        self._first_gale = next((cell.time for cell in passage.cells if cell.rank(policy) >= GALE_FORCE), None)

    def excess(self, title: str, cells: Iterable[Cell]) -> Excess | None:
        """`cells` are in order of time."""
        gales = [(cell, found) for cell in cells if (found := cell.category(self._policy)) and found.rank >= GALE_FORCE]
        if not gales:
            return None
        worst = max(gales, key=lambda pair: (pair[1].rank, pair[0].force))
        if worst[1].rank > self._rank:
            return Excess(title, *worst, earlier=False)
        lead = self._first_gale - max(gales[0][0].time, self._start) if self._first_gale else timedelta(0)
        return Excess(title, *gales[0], earlier=True) if lead > MATERIAL else None

    def _of(self, source: Source) -> Excess | None:
        wind, gust = source.wind[:, self._area], source.gust[:, self._area]
        gust = np.where(np.isnan(gust), wind * self._policy.gust_factor, gust)
        most = rank(np.fmax.reduce(wind), self._policy, np.fmax.reduce(gust))
        warned_from_the_start = self._first_gale is not None and self._first_gale - self._start <= MATERIAL
        if most < GALE_FORCE or (most <= self._rank and warned_from_the_start):
            return None
        rows = zip(source.seconds.tolist(), wind.tolist(), source.gust[:, self._area].tolist(), strict=True)
        return self.excess(source.title, (Cell(from_seconds(at), wind=mean, own_gust=top) for at, mean, top in rows))

    def of_sources(self, sources: Sequence[Source]) -> list[Notice]:
        """`sources` are cut to the period."""
        found = [(each.kind, excess) for each in sources if each.kind != "draft" and (excess := self._of(each))]
        methods, versions, parts = (
            [each for of, each in found if of == kind] for kind in ("method", "version", "part")
        )
        notices = [self.told(each) for each in methods]
        if len(versions) > _MOST_NAMED:
            worst, count = _worst(versions), sum(each.kind == "version" for each in sources)
            opening = f"{len(versions)} of {count} {_SEVERAL}"
            notices.append(replace(told := self.told(worst), text=opening + told.text))
        else:
            notices += map(self.told, versions)
        said = max((self._rank, *(each.category.rank for each in notices)))
        if parts := [each for each in parts if each.category.rank > said]:
            notices.append(self.told(_worst(parts), where=_SMALL_PART))
        return notices

    def of_interpolation(self, cells: Sequence[Cell]) -> list[Notice]:
        """Half the gales between charts a day apart are missed, but nine in ten lie within the likely range."""
        at_most = [
            Cell(cell.time, wind=cell.likely[1], own_gust=cell.likely[1])
            for cell in cells
            if cell.likely and Flag.INTERPOLATED in cell.flags and not cell.overrule
        ]
        found = None if self._first_gale else self.excess("the likely range between the charts", at_most)
        return [self.told(found)] if found else []

    def of_measurements(self, measured: Sequence[Measured], kind: str) -> list[Notice]:
        """One sentence, for the worst."""
        found = []
        for each in measured:
            gust = each.wind if math.isnan(each.gust) else each.gust  # a gust that was not measured is no evidence
            if (due := category(each.wind, gust, self._policy)) and due.rank >= GALE_FORCE:
                time = self._start if math.isnan(each.seconds) else from_seconds(each.seconds)
                title = f"{kind} {each.name}".strip() + " (no time given)" * math.isnan(each.seconds)
                found.append(self.excess(title, [Cell(time, wind=each.wind, own_gust=gust)]))
        return [self.told(_worst(more))] if (more := list(filter(None, found))) else []

    def told(self, excess: Excess, where: str = "") -> Notice:
        cell = excess.cell.with_gust(self._policy)
        strength = warned_strength(cell, self._policy)
        if self._policy.rules == "us":
            strength = f"{excess.category.name.removesuffix(' force')} force, {strength},"
        when = f"{_EARLY if excess.earlier else 'at'} {day_and_time(cell.time)}"
        text = f"{excess.title[0].upper()}{excess.title[1:]} gives {strength}{where} {when}."
        return Notice(text, excess.category, cell.time)


def gist_of(notice: str) -> tuple[str, str] | None:
    """For a sentence of `Comparison.told`: its source, and what that gives, to be followed by the names of areas."""
    if not (found := _TOLD.fullmatch(notice)):
        return None
    source, strength, is_part, when = found.groups()
    where = "locally in" if is_part else "earlier in" if when == _EARLY else "in"
    return "Another run, model or member" if _SEVERAL in source else source, f"{strength} {where}"


def _worst(found: Sequence[Excess]) -> Excess:
    return max(
        found, key=lambda each: (not each.earlier, each.category.rank, each.cell.wind, -to_seconds(each.cell.time))
    )


def has_unresolved_core(passage: Passage, sources: Sequence[Source], area: int) -> bool:
    """By any wind from this chart: a grid that hides a core from the pressure hides it from the model's wind too."""
    flagged = any(Flag.UNRESOLVED_CORE in cell.flags for cell in passage.cells)
    return flagged or any(each.unresolved[:, area].any() for each in sources if each.kind != "version")
