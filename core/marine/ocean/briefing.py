"""The drafts for open ocean at one time of issue, and how they follow the warnings in force."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from isotach.core.data.extents import Bounds, listed, position_words
from isotach.core.marine.basis import Basis
from isotach.core.marine.briefing import chart_age, time_of_issue
from isotach.core.marine.bulletins import OCEAN_SUMMARY, Bulletin
from isotach.core.marine.decisions import Change, change_of
from isotach.core.marine.desk import Desk, Policy
from isotach.core.marine.log import JUST_ISSUED, Log
from isotach.core.marine.ocean.editing import Told, apply_edits, orphans
from isotach.core.marine.ocean.gales import GALE
from isotach.core.marine.ocean.rivals import CORE, Sighting, unwarned
from isotach.core.marine.ocean.succession import Heir, is_seen_whole, latest, name_systems, shared
from isotach.core.marine.ocean.survey import PERIOD, Survey, System
from isotach.core.marine.ocean.words import sighting_words
from isotach.core.marine.rules import Category, category, gust_of
from isotach.core.marine.warning import Action, Evidence, MarineWarning, Status, with_notices
from isotach.core.memo import lazy
from isotach.core.times import day_and_time
from isotach.core.units import KNOT, whole_knots

_MOST_LOOSE_BOUNDS = 8


@dataclass(frozen=True, eq=False)
class Entry:
    """A system and its draft, which a dropped one lacks; or a cancellation, which has no system."""

    told: Told | None
    draft: MarineWarning | None

    @property
    def key(self) -> str:
        return self.told.computed.key if self.told else self.draft.area.name if self.draft else ""


@dataclass(frozen=True, eq=False)
class OceanBriefing:
    """`cautions` are for the forecaster. `notices` are about no one system, and go out in the `bulletin`.

    `feared` is the worst that a source shows away from the warnings, and `is_whole` is true if all was judged.
    `hides_a_core` is true while the chart cannot show the core of some low.
    """

    issued: datetime
    policy: Policy
    status: Status  # which an issued warning would have
    log: Log
    limits: Bounds
    entries: tuple[Entry, ...]
    cautions: tuple[str, ...]
    notices: tuple[str, ...]
    bulletin: str
    feared: Category | None
    is_whole: bool
    method: str
    sources: tuple[str, ...]
    hides_a_core: bool = False

    @property
    def without_systems(self) -> tuple[str, str]:
        """A heading and a sentence for when none is listed. It is an all-clear only if nothing is in doubt."""
        rest = "The summary says what is in doubt, and what could not be judged."
        if self.hides_a_core:
            return "A low may hide a gale", "The chart cannot show its core. The summary says where."
        if self.feared:
            return f"Not warned, but a source gives {self.feared.label}", rest
        return "No system has a gale" if self.is_whole else "No gale where there are data", rest

    @property
    def drafts(self) -> list[MarineWarning]:
        return [each.draft for each in self.entries if each.draft]

    @property
    def system_notices(self) -> list[str]:
        """Each under its system's name."""
        return [
            f"{each.area.name}: {line}" for each in self.drafts for line in each.notices if line not in self.notices
        ]

    @lazy
    def going_bulletin(self) -> Bulletin:
        """The summary as it is to go out: a draft, unless it has just been issued."""
        basis = self.method, self.sources, self.cautions
        return self.log.as_issued(
            Bulletin(OCEAN_SUMMARY, self.issued, self.bulletin, self.policy, (), *basis), self.status
        )

    @property
    def changes(self) -> list[Change]:
        """For each draft, and for each warning in force that has none."""
        standing = {each.area.name: each for each in latest(self.log, self.issued, self.status)}
        standing = {name: each for name, each in standing.items() if each.action != "cancels"}
        drafted = [
            change_of(each.draft, standing.pop(each.draft.area.name, None), bool(each.told and each.told.edit))
            for each in self.entries
            if each.draft
        ]
        return list(filter(None, [*drafted, *(change_of(None, each) for each in standing.values())]))

    def as_issued(self, draft: MarineWarning) -> MarineWarning:
        """The logged warning, if it was issued just now and says the same; else the draft."""
        last = self.log.in_force(draft.area.name, draft.issued, self.status)
        is_same = last is not None and (last.body, last.category) == (draft.body, draft.category)
        return last if last and is_same and draft.issued - last.issued <= JUST_ISSUED else draft

    @property
    def warnings(self) -> list[MarineWarning]:
        """What is to go out. A cancellation leaves no draft once it is issued, and must still be saved or copied."""
        names = {draft.area.name for draft in self.drafts}
        ended = (each for each in latest(self.log, self.issued, self.status) if each.action == "cancels")
        recent = [each for each in ended if self.issued - each.issued <= JUST_ISSUED and each.area.name not in names]
        return [*map(self.as_issued, self.drafts), *recent]


@dataclass(frozen=True, eq=False)
class _Sitting:
    """`notices` go out with every text."""

    survey: Survey
    policy: Policy
    issued: datetime
    expires: datetime
    notices: tuple[str, ...]

    def drafted(self, draft: MarineWarning, action: Action, before: MarineWarning | None) -> MarineWarning:
        follows = before.reference if before else None
        return replace(
            draft, action=action, follows=follows, policy=self.policy, method=self.survey.method,
            sources=self.survey.sources, notices=(*draft.notices, *self.notices),
        )  # fmt: skip


def brief_ocean(
    survey: Survey, desk: Desk, now: datetime, log: Log | None = None, cautions: Sequence[str] = ()
) -> OceanBriefing:
    """`cautions` are the caller's own doubts about the sources. They go out with every text."""
    log, issued, marks = log or Log(), desk.issued or time_of_issue(survey.times, now), survey.marks
    status: Status = "Actual" if desk.actual else "Exercise"
    expires = (marks[0] if marks else issued) + PERIOD
    gaps = [str(gap) for gap in survey.gaps if gap.touches(issued, expires)]
    unknown = [f"No data for part of the period: {', '.join(gaps)}."] * bool(gaps)
    unknown += ["The chart has nothing for the period of the warnings."] * (not marks)
    basis = survey.basis.notices([time for time in survey.times if marks and marks[0] <= time <= marks[-1]])
    sitting = _Sitting(survey, desk.policy, issued, expires, (*unknown, *cautions, *survey.faults, *basis))
    told, current = apply_edits(survey, desk), latest(log, issued, status)
    standing = [each for each in current if each.action != "cancels"]
    heirs = name_systems(told, standing, {each.area.name for each in current})
    entries = [Entry(each, _draft(each, heirs[each], sitting) if each in heirs else None) for each in told]
    loose = [*survey.sightings, *_left_by_dropping(told)]
    doubts, staying = sighting_words(loose, _MOST_LOOSE_BOUNDS), []
    for before in (each for each in standing if all(heir.before is not each for heir in heirs.values())):
        if any(each.title == CORE and before.area.covers(each.gales.lat, each.gales.lon).any() for each in loose):
            staying.append(f"Warning {before.number} stays in force: a low in its waters may still have a gale.")
        elif cancellation := _cancellation(before, heirs, loose, sitting):
            entries.append(Entry(None, cancellation))
        else:
            staying.append(f"Warning {before.number} stays in force: there are too few data to cancel it.")
    holes = ["Part of the sea within or beside these limits has no data."] * survey.has_holes
    notices = (*doubts, *staying, *holes, *sitting.notices)
    is_whole = not (unknown or holes or survey.faults)
    headline = _headline(heirs, desk.policy, is_whole, bool(doubts))
    bulletin = with_notices(f"{_scope(survey)}\n{headline}", notices)
    own = (*chart_age(survey.times, now), *survey.sea_notes, *_own_cautions(told, desk, log))
    worst = max((each.gales.peak for each in loose if each.title != CORE), default=0)
    return OceanBriefing(
        issued, desk.policy, status, log, survey.limits, tuple(entries), own, notices, bulletin,
        category_of(worst, desk.policy) if worst else None, is_whole, survey.method, survey.sources,
        any(seen.title == CORE for seen in (*loose, *(seen for each in told for seen in each.sightings))),
    )  # fmt: skip


def _left_by_dropping(told: Sequence[Told]) -> list[Sighting]:
    """The gales of the dropped systems, but for those that another's zones hold."""
    stages = [stage for each in told if not each.is_dropped for stage in each.system.stages]
    left = (unwarned(seen, stages) for each in told if each.is_dropped for seen in each.sightings)
    return [each for each in left if len(each.gales)]


def category_of(knots: int, policy: Policy) -> Category:
    """By the mean wind alone, as the zones are."""
    found = category(knots * KNOT, knots * KNOT, policy)
    assert found is not None, f"a zone has at least {GALE} knots"
    return found


def _scope(survey: Survey) -> str:
    marks, limits = survey.marks, survey.limits
    period = f", {day_and_time(marks[0]).removesuffix(' UTC')} to {day_and_time(marks[-1])}" if len(marks) > 1 else ""
    if limits == Bounds(-90, 90, -180, 360):
        return f"For the whole earth{period}."
    return f"For waters {limits}{period}. The data end at these limits, or up to a degree short of them."


def _headline(heirs: dict[Told, Heir], policy: Policy, is_whole: bool, in_doubt: bool) -> str:
    """It says "No warnings." only where all was judged, and no source shows a gale."""
    named = [
        f"{heir.name} ({category_of(each.system.peak, policy).label}): {each.title}." for each, heir in heirs.items()
    ]
    none = "Not warned, but in doubt." if in_doubt else "No warnings." if is_whole else "No gale where there are data."
    return "\n".join(["Warnings:", *named]) if named else none


def _own_cautions(told: Sequence[Told], desk: Desk, log: Log) -> Iterator[str]:
    if stale := [each.title for each in told if each.doubts]:
        yield f"Look again at what you edited, for it has changed since: {listed(stale)}."
    for edit in orphans(told, desk):
        place = position_words(round(edit.lat), round(edit.lon))
        yield f"Your edit of the gale near {place} at {day_and_time(edit.time)} fits no system now, and is not used."
    yield from log.cautions


def _draft(told: Told, heir: Heir, sitting: _Sitting) -> MarineWarning:
    system, before = told.system, heir.before
    due = category_of(system.peak, sitting.policy)
    rise = due.rank - before.category.rank if before else 0
    action: Action = "upgrades" if rise > 0 else "downgrades" if rise < 0 else "continues" if before else "new"
    no_sea = ["Seas are not known."] * (not system.seas)
    draft = MarineWarning(
        replace(told.area, name=heir.name), due, sitting.issued, sitting.expires, f"{heir.name}\n{told.text}",
        max(system.onset, sitting.issued), system.strongest[0], system.end,
        evidence=tuple(_evidence(system, sitting.policy, sitting.survey.basis)), cautions=tuple(told.doubts),
        notices=(*told.notices, *no_sea),
    )  # fmt: skip
    return sitting.drafted(draft, action, before)


def _evidence(system: System, policy: Policy, basis: Basis) -> Iterator[Evidence]:
    for time, gales in system.gales.items():
        gust = gust_of(gales.peak * KNOT, float(np.fmax.reduce(gales.gust, initial=math.nan)), policy)
        knots = gales.peak, int(np.median(gales.knots)), gales.peak, int(whole_knots(gust))
        height = round(system.seas[time].height, 1) if time in system.seas else None
        yield Evidence(time, *knots, None, None, None, height, time in basis.machine_read, time in basis.interpolated)


def _cancellation(
    before: MarineWarning, heirs: dict[Told, Heir], loose: Sequence[Sighting], sitting: _Sitting
) -> MarineWarning | None:
    """Only on data for its whole area, and for all the time that its gale was seen to last."""
    survey, until = sitting.survey, max((each.time for each in before.evidence), default=before.expires)
    unseen = until >= sitting.issued and any(gap.touches(sitting.issued, until) for gap in survey.gaps)
    if unseen or not survey.marks or not is_seen_whole(before, survey):
        return None
    others = [heir.name for each, heir in heirs.items() if shared(each.area, before.area)]
    rest = f" For gales in those waters see {listed(others)}." * bool(others)
    there = [replace(each, gales=each.gales.take(before.area.covers(each.gales.lat, each.gales.lon))) for each in loose]
    draft = MarineWarning(
        before.area, before.category, sitting.issued, sitting.expires,
        f"{before.area.name}: {before.event} cancelled.{rest}",
        notices=tuple(sighting_words([each for each in there if len(each.gales)])),
    )  # fmt: skip
    return sitting.drafted(draft, "cancels", before)
