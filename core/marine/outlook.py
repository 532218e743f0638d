"""One area's verdict, words, doubts and draft."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from isotach.core.data.areas import Area
from isotach.core.data.flags import NO_FLAGS, Flag, explain
from isotach.core.marine.board import Board
from isotach.core.marine.cell import WHOLE_COVER, Cell
from isotach.core.marine.conditions import SeaCell
from isotach.core.marine.desk import Desk, Policy
from isotach.core.marine.drivers import cause_of
from isotach.core.marine.gaps import Gap
from isotach.core.marine.lessened import lessened_by_terrain
from isotach.core.marine.notices import UNRESOLVED_CORE, Comparison, Notice, has_unresolved_core
from isotach.core.marine.passage import Passage, follow
from isotach.core.marine.rules import Category
from isotach.core.marine.sources import Measured, Source, chance_during, measured_during
from isotach.core.marine.synopsis import describe_track
from isotach.core.marine.warning import Action, Evidence, MarineWarning
from isotach.core.marine.wording import bulletin_words, warning_words
from isotach.core.memo import lazy
from isotach.core.synoptic.account import Chance
from isotach.core.synoptic.pins import Pin
from isotach.core.times import day_and_time, to_seconds
from isotach.core.units import whole_knots

NO_DATA = "no data"
PART_OF_AREA = "No data for part of the area."
_IN_NOTICES = Flag.UNRESOLVED_CORE | Flag.MACHINE_READ | Flag.INTERPOLATED
_OUTDATED = "is outdated: the chart's file has changed since it was made."


@dataclass(frozen=True)
class Outlook:
    """One area over the warning period. `computed` is the draft's text before the forecaster's edits.

    `notices` go out with every text, whatever is edited. `doubts` are for the forecaster.
    `feared` is the highest category that a source shows beyond the draft's.
    """

    area: Area
    cells: tuple[Cell, ...]
    category: Category | None
    onset: datetime | None
    peak: Cell | None
    end: datetime | None
    words: str
    computed: str
    draft: MarineWarning | None
    in_force: MarineWarning | None
    doubts: tuple[str, ...]
    notices: tuple[str, ...] = ()
    gaps: tuple[Gap, ...] = ()
    feared: Category | None = None
    chance: Chance | None = None
    partly_unread: bool = False  # a picture that was read by machine is blank over part of the area
    fears: tuple[Notice, ...] = ()  # the notices behind `feared`
    is_kept: bool = False  # the draft would cancel a warning whose wind is in doubt, so it is issued only by itself

    @property
    def verdict(self) -> str | None:
        """The category; or "no data", for all of the period or part; or None where no warning is due."""
        unknown = self.gaps or not self.peak or self.partly_unread
        return self.category.name if self.category else NO_DATA if unknown else None

    @property
    def cautions(self) -> tuple[str, ...]:
        return (*self.notices, *self.doubts)

    @property
    def in_doubt(self) -> bool:
        """Whether the wind may call for more than is drafted."""
        return self.feared is not None or UNRESOLVED_CORE in self.notices

    @property
    def highest_sea(self) -> SeaCell | None:
        seas = (cell.sea for cell in self.cells if cell.sea and cell.sea.known)
        return max(seas, key=lambda sea: sea.total.height, default=None)

    @property
    def outdated(self) -> bool:
        return any(line.endswith(_OUTDATED) for line in self.notices)

    @property
    def gap_notice(self) -> str:
        return _gap_notice(self.gaps) if self.peak else ""


@dataclass(frozen=True, eq=False)
class Sitting:
    """What all the areas share at one time of issue. `board` has the overrules, and `computed` has none."""

    board: Board
    computed: Board
    desk: Desk
    issued: datetime
    period: tuple[datetime, ...]
    pins: Sequence[Pin]
    cautions: Sequence[str]
    notices: Sequence[str]

    @property
    def expires(self) -> datetime:
        return self.issued + timedelta(hours=self.desk.policy.hours)

    @lazy
    def sources(self) -> list[Source]:
        return [each.during(self.issued, self.expires) for each in self.board.winds]

    def passage(self, board: Board, at: int) -> Passage:
        steps = board.between[at] if board.between else ()
        return follow(board.rows[at], steps, self.issued, self.expires, self.desk.policy)

    def pins_in(self, area: Area) -> tuple[Pin, ...]:
        return tuple(pin for pin in self.pins if area.holds(pin.taken.lat, pin.taken.lon))


def make_outlook(sitting: Sitting, at: int, before: MarineWarning | None) -> Outlook:
    """For the area in that row of the board. `before` is its warning in force."""
    board, policy, issued = sitting.board, sitting.desk.policy, sitting.issued
    area, row, passage = board.areas[at], board.rows[at], sitting.passage(board, at)
    gaps = board.rests_on.gaps([cell.known for cell in row])
    gaps = [gap for gap in gaps if gap.touches(issued, sitting.expires)]
    more = _more_than_drafted(sitting, at, passage)
    limits = [PART_OF_AREA] * any(cell.known and cell.cover < WHOLE_COVER for cell in passage.told)
    limits += [UNRESOLVED_CORE] * has_unresolved_core(passage, sitting.sources, at)
    notices = [*(each.text for each in more), *_outdated(row), *limits]
    notices += lessened_by_terrain(sitting.sources, at, policy, notices)
    notices += [_gap_notice(gaps)] * bool(gaps and passage.peak)
    versions = [each for each in sitting.sources if each.kind in ("draft", "version")]
    words = " ".join([bulletin_words(passage.told, issued, policy), *limits])
    outlook = Outlook(
        area, passage.told, passage.category, passage.onset, passage.peak, passage.end, words, "", None, before,
        _doubts(passage.told, policy), tuple(notices), tuple(gaps),
        max((each.category for each in more), key=lambda each: each.rank, default=None), chance_during(versions, at),
        partly_unread=board.rests_on.is_read and PART_OF_AREA in limits, fears=tuple(more),
    )  # fmt: skip
    return _drafted(outlook, sitting, at, limits)


def _gap_notice(gaps: Sequence[Gap]) -> str:
    return f"No data for part of the period: {', '.join(map(str, gaps))}." if gaps else ""


def _outdated(row: Sequence[Cell]) -> list[str]:
    times = [day_and_time(cell.time) for cell in row if cell.overrule and cell.overrule.outdated]
    return [f"The overrule for {', '.join(times)} {_OUTDATED}"] * bool(times)


def _more_than_drafted(sitting: Sitting, at: int, passage: Passage) -> list[Notice]:
    board, start, end = sitting.board, sitting.issued, sitting.expires
    draft, notices = Comparison(passage, at, start, sitting.desk.policy), list[Notice]()
    if any(cell.overrule for cell in board.rows[at]):
        hidden = draft.excess("the computed wind, which is overruled,", sitting.passage(sitting.computed, at).cells)
        notices += [draft.told(hidden)] if hidden else []
    notices += draft.of_sources(sitting.sources)
    notices += draft.of_interpolation(passage.cells)
    if board.reports:
        notices += draft.of_measurements(measured_during(board.reports[at], start, end), "the report of")
    read = [
        Measured(pin.name, to_seconds(pin.time) if pin.time else math.nan, pin.measurement.wind.speed)
        for pin in sitting.pins_in(board.areas[at])
        if pin.time is None or pin.time in sitting.period or start <= pin.time <= end
    ]
    return notices + draft.of_measurements(read, "the overlay at")


def _doubts(cells: Sequence[Cell], policy: Policy) -> tuple[str, ...]:
    known, flags = [cell for cell in cells if cell.known], NO_FLAGS
    for cell in known:
        flags |= cell.flags
    borderline = ["A threshold lies within the likely range."] * any(cell.borderline(policy) for cell in known)
    return (*borderline, *explain(flags & ~_IN_NOTICES))


def _drafted(outlook: Outlook, sitting: Sitting, at: int, limits: Sequence[str]) -> Outlook:
    area, category, before, policy = outlook.area, outlook.category, outlook.in_force, sitting.desk.policy
    action: Action = "new"
    cause = ""
    if category and outlook.peak:
        words = " ".join([warning_words(outlook.cells, sitting.issued, policy), *limits])
        cause = _cause(sitting, at, outlook.cells)
        computed = "\n".join(filter(None, [cause, f"{area.name}: {words}"]))
        if before:
            rise = category.rank - before.category.rank
            action = "upgrades" if rise > 0 else "downgrades" if rise < 0 else "continues"
    elif before and _can_cancel(outlook, before, sitting.issued):
        action, category = "cancels", before.category
        computed = f"{area.name}: {before.event} cancelled. {outlook.words}"
    elif before:
        stays = f"Warning {before.number} stays in force: there are too few data to cancel it."
        return replace(outlook, notices=(*outlook.notices, stays))
    else:
        return outlook
    draft = MarineWarning(
        area, category, sitting.issued, sitting.expires, computed,
        outlook.onset, outlook.peak.time if outlook.peak and outlook.category else None, outlook.end, action,
        before.reference if before else None,
        policy=policy, method=sitting.board.method, sources=sitting.board.sources,
        evidence=tuple(_evidence(cell) for cell in outlook.cells if cell.known), pins=sitting.pins_in(area),
        cautions=(*sitting.cautions, *outlook.doubts), notices=(*outlook.notices, *sitting.notices), cause=cause,
    )  # fmt: skip
    if before and action == "cancels" and (outlook.in_doubt or _may_still_blow(outlook.cells, policy)):
        stays = f"Warning {before.number} is still in force, and its wind is in doubt."
        outlook = replace(outlook, notices=(*outlook.notices, stays), is_kept=True)
    return replace(outlook, computed=computed, draft=draft)


def _may_still_blow(cells: Sequence[Cell], policy: Policy) -> bool:
    return any(cell.borderline(policy) and not cell.is_own for cell in cells)


def _cause(sitting: Sitting, at: int, cells: Sequence[Cell]) -> str:
    period, drivers = sitting.period, sitting.board.drivers
    track = cause_of(drivers[at], cells, period, sitting.desk.policy) if drivers and period else None
    return describe_track(track, period[0], period[-1]) if track and track.fixes_between(period[0], period[-1]) else ""


def _can_cancel(outlook: Outlook, before: MarineWarning, issued: datetime) -> bool:
    """Only on data for the whole area, and for all the time that the warning was given for."""
    judged = max((each.time for each in before.evidence), default=before.expires)
    until = min(before.end or judged, judged)
    unseen = until >= issued and any(gap.touches(issued, until) for gap in outlook.gaps)
    whole = outlook.peak is not None and PART_OF_AREA not in outlook.notices
    return whole and not unseen and outlook.cells[-1].time >= (before.onset or issued)


def _evidence(cell: Cell) -> Evidence:
    highest = cell.wind if math.isnan(cell.highest) else max(cell.highest, cell.wind)
    wind, prevailing, top, gust = (int(whole_knots(each)) for each in (cell.wind, cell.prevailing, highest, cell.gust))
    direction = None if math.isnan(cell.direction) else round(cell.direction)
    share = None if math.isnan(cell.gale_share) else round(cell.gale_share, 3)
    sea = round(cell.sea.total.height, 1) if cell.sea and cell.sea.known else None
    marks = Flag.MACHINE_READ in cell.flags, Flag.INTERPOLATED in cell.flags
    return Evidence(cell.time, wind, prevailing, top, gust, direction, share, cell.overrule, sea, *marks)
