"""What has changed since the last issue, and which areas need a decision first."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum

import shapely

from isotach.core.data.areas import Area
from isotach.core.marine.forecast.headlines import shared_gap
from isotach.core.marine.outlook import NO_DATA, Outlook
from isotach.core.marine.warning import MarineWarning
from isotach.core.times import day_and_time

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
    UNJUDGED = "in force with no data", _CHECK
    UNCHANGED = "unchanged", "in force"

    def __init__(self, news: str, to_do: str) -> None:
        self.news, self.to_do = news, to_do

    @property
    def is_due(self) -> bool:
        return self not in (Step.UNJUDGED, Step.UNCHANGED)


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
    return change_of(draft, outlook.in_force, draft is not None and draft.text != outlook.computed)


@dataclass(frozen=True)
class Task:
    """What an area asks of the forecaster. The lower its `rank`, the more pressing."""

    rank: int
    to_do: str


def tasks(outlooks: Sequence[Outlook], doubted: Container[str] = ()) -> dict[str, Task]:
    """By area, the most pressing first, and otherwise in the set's order.

    `doubted` are the areas with a doubt that could change their warning. A gap that all share is no one area's task.
    """
    is_shared = bool(shared_gap(outlooks))

    def task(outlook: Outlook) -> Task:
        step = change.step if (change := change_in(outlook)) else None
        is_blank = not outlook.peak or outlook.partly_unread or not is_shared
        ranks = (
            step.to_do if step and step.is_due else "",
            _CHECK * outlook.in_doubt,
            _CHECK * ((outlook.verdict == NO_DATA and is_blank) or step is Step.UNJUDGED),
            _CHECK * outlook.outdated,
            _CHECK * (step is None and outlook.area.name in doubted),
            step.to_do if step else "",
        )
        return next((Task(rank, words) for rank, words in enumerate(ranks) if words), Task(len(ranks), ""))

    return dict(sorted(((each.area.name, task(each)) for each in outlooks), key=lambda pair: pair[1].rank))


def by_step(changes: Iterable[Change]) -> dict[Step, list[Change]]:
    """In the order of `Step`, without those that have none."""
    found = list(changes)
    return {step: alike for step in Step if (alike := [each for each in found if each.step is step])}
