"""What has changed since the last issue, and which areas need a decision first."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum

import shapely

from isotach.core.data.areas import Area
from isotach.core.marine.forecast.headlines import shared_gap
from isotach.core.marine.outlook import NO_DATA, Outlook
from isotach.core.marine.warning import MarineWarning
from isotach.core.times import day_and_time, to_seconds

WORTH_AMENDING = timedelta(hours=3)
"""An onset or an end that has moved by less is the same."""
_CHECK = "check"
_MORE_SEA = 0.2  # of a system's waters, outside those of its warning in force


class Step(Enum):
    """What has become of an area's warning, and what the forecaster is to do about it."""

    NEW = "new", "issue"
    UPGRADED = "upgraded", "upgrade"
    EXTENDED = "extended", "extend"
    AMENDED = "amended", "amend"
    DOWNGRADED = "downgraded", "downgrade"
    CANCELLED = "to cancel", "cancel"
    KEPT = "kept in force", _CHECK
    UNJUDGED = "in force with no data", _CHECK
    UNCHANGED = "unchanged", "in force"

    def __init__(self, news: str, to_do: str) -> None:
        self.news, self.to_do = news, to_do

    @property
    def is_due(self) -> bool:
        return self not in (Step.KEPT, Step.UNJUDGED, Step.UNCHANGED)


@dataclass(frozen=True)
class Change:
    name: str
    step: Step
    why: str = ""


def change_of(draft: MarineWarning | None, before: MarineWarning | None, is_edited: bool = False) -> Change | None:
    """From the warning in force to the draft. None where there is neither."""
    if draft is None:
        return Change(before.area.name, Step.UNJUDGED, "There are too few data to cancel it.") if before else None
    if before is None:
        return Change(draft.area.name, Step.NEW)
    was = f"{before.event} number {before.number} is in force"
    steps = {"cancels": Step.CANCELLED, "upgrades": Step.UPGRADED, "downgrades": Step.DOWNGRADED}
    if draft.action in steps:
        return Change(draft.area.name, steps[draft.action], f"{was}.")
    if why := _extension(draft, before):
        return Change(draft.area.name, Step.EXTENDED, f"{was}, but {why}.")
    if why := _amendment(draft, before, is_edited):
        return Change(draft.area.name, Step.AMENDED, f"{was}, but {why}.")
    return Change(draft.area.name, Step.UNCHANGED, f"{was}, until {day_and_time(before.expires)}.")


def _until(warning: MarineWarning) -> datetime:
    return min(warning.end or warning.expires, warning.expires)


def _extension(draft: MarineWarning, before: MarineWarning) -> str:
    """A warning that is about to run out is extended for however little."""
    longer, left = _until(draft) - _until(before), _until(before) - draft.issued
    if longer >= WORTH_AMENDING or longer > max(left, timedelta(0)):
        return f"the wind lasts beyond {day_and_time(_until(before))}"
    return "the gale reaches other waters" * (_share_outside(draft.area, before.area) > _MORE_SEA)


def _share_outside(area: Area, other: Area) -> float:
    if area == other:
        return 0.0
    new, old = (shapely.union_all(each.pieces) for each in (area, other))
    return float(shapely.difference(new, old).area / new.area) if new.area else 0.0


def _amendment(draft: MarineWarning, before: MarineWarning, is_edited: bool) -> str:
    onset, warned = (max(each.onset or draft.issued, draft.issued) for each in (draft, before))
    if draft.category.force != before.category.force:
        return f"for force {before.category.force}, and it is now {draft.category.force}"
    if abs(onset - warned) >= WORTH_AMENDING:
        return f"the wind comes {'sooner' if onset < warned else 'later'} than {day_and_time(warned)}"
    if _until(before) - _until(draft) >= WORTH_AMENDING:
        return f"the wind ends before {day_and_time(_until(before))}"
    return "you have changed its words" * (is_edited and draft.text != before.text)


def change_in(outlook: Outlook) -> Change | None:
    draft = outlook.draft
    if outlook.is_kept:
        return Change(outlook.area.name, Step.KEPT, "Its wind is in doubt, so Issue leaves its warning in force.")
    return change_of(draft, outlook.in_force, draft is not None and draft.text != outlook.computed)


class Check(Enum):
    """Why an area is to be looked at, the most pressing first."""

    IN_DOUBT = "In doubt"
    WORSE = "May be worse"
    BLANK = "No data"
    OUTDATED = "Outdated overrule"
    NEAR = "Near a warning"
    NEAR_MORE = "Near an upgrade"


@dataclass(frozen=True)
class Task:
    """What an area asks of the forecaster. The lower its `rank`, the more pressing."""

    rank: int
    to_do: str
    checks: tuple[Check, ...] = ()


def tasks(outlooks: Sequence[Outlook], near: Container[str] = ()) -> dict[str, Task]:
    """By area, the most pressing first; then the worse, the sooner, and the set's order.

    `near` are the areas whose marks could call for more than is drafted. A gap that all share is no one area's task.
    """
    is_shared = bool(shared_gap(outlooks))

    def task(outlook: Outlook) -> Task:
        step = change.step if (change := change_in(outlook)) else None
        is_blank = not outlook.peak or outlook.partly_unread or not is_shared
        is_near = (outlook.area.name in near or outlook.is_kept) and not outlook.in_doubt
        held = {
            Check.WORSE if outlook.category else Check.IN_DOUBT: outlook.in_doubt,
            Check.BLANK: (outlook.verdict == NO_DATA and is_blank) or step is Step.UNJUDGED,
            Check.OUTDATED: outlook.outdated,
            Check.NEAR_MORE if outlook.category else Check.NEAR: is_near,
        }
        checks = tuple(check for check, holds in held.items() if holds)
        if step and step.is_due:
            return Task(0, step.to_do, checks)
        if checks:
            return Task(1 if outlook.is_kept else 2 + list(Check).index(checks[0]), _CHECK, checks)
        return Task(2 + len(Check) + (step is None), step.to_do if step else "")

    found = {each.area.name: task(each) for each in outlooks}
    ordered = sorted(outlooks, key=lambda each: (found[each.area.name].rank, *_gravity(each)))
    return {each.area.name: found[each.area.name] for each in ordered}


def _gravity(outlook: Outlook) -> tuple[int, float]:
    """Of the warning; or of what is feared, where none is drafted."""
    worst, onset = outlook.category or outlook.feared, outlook.onset
    onset = onset or min((each.time for each in outlook.fears), default=None)
    return -worst.rank if worst else 0, to_seconds(onset) if onset else math.inf


def by_check(found: Mapping[str, Task]) -> dict[Check, list[str]]:
    """In the order of `Check`, without those that have none."""
    return {check: names for check in Check if (names := [name for name in found if check in found[name].checks])}


def by_step(changes: Iterable[Change]) -> dict[Step, list[Change]]:
    """In the order of `Step`, without those that have none."""
    found = list(changes)
    return {step: alike for step in Step if (alike := [each for each in found if each.step is step])}
