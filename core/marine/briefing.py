"""Everything that the desk has to say at one time of issue: an outlook and perhaps a draft for each area."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from isotach.core.data.sea import SeaFlag, explain_sea
from isotach.core.marine.board import Board, with_policy
from isotach.core.marine.bulletins import FORECAST, Bulletin
from isotach.core.marine.desk import Desk, Policy
from isotach.core.marine.edits import edited
from isotach.core.marine.forecast.headlines import no_data, shared_gap
from isotach.core.marine.forecast.text import forecast_cautions, forecast_text
from isotach.core.marine.gaps import LONGEST_BRIDGE, STILL_VALID
from isotach.core.marine.log import Log
from isotach.core.marine.outlook import Outlook, Sitting, make_outlook
from isotach.core.marine.rules import Category
from isotach.core.marine.warning import MarineWarning, Status, with_notices
from isotach.core.memo import Memo, lazy
from isotach.core.synoptic.pins import Pin
from isotach.core.times import format_time, is_dated

_OLD = timedelta(hours=24)
_verdicts: Memo[dict[str, Category | None]] = Memo(2)


@dataclass(frozen=True, eq=False)
class Briefing:
    """`cautions` are about all that is open. `notices` are those of them that go out with every text."""

    board: Board
    policy: Policy
    issued: datetime
    period: tuple[datetime, ...]
    outlooks: tuple[Outlook, ...]
    computed_bulletin: str
    bulletin: str
    cautions: tuple[str, ...]
    status: Status  # which an issued warning would have
    notices: tuple[str, ...] = ()
    log: Log = Log()

    @property
    def drafts(self) -> list[MarineWarning]:
        """The worst first, and cancellations last. One that is in doubt is left out."""
        drafts = [outlook.draft for outlook in self.outlooks if outlook.draft and not outlook.is_kept]
        return sorted(
            drafts, key=lambda each: (each.action == "cancels", -each.category.force, each.onset or each.issued)
        )

    @property
    def area_notices(self) -> list[str]:
        """Each under its area's name, but for a want of data that is the chart's own."""
        shared = shared_gap(self.outlooks)
        named = [f"{each.area.name}: {line}" for each in self.outlooks for line in each.notices if line != shared]
        return [*no_data(self.outlooks), *filter(None, [shared]), *named]

    @property
    def full_bulletin(self) -> str:
        """With any notice that the forecaster's text leaves out."""
        return with_notices(self.bulletin, forecast_cautions(self.notices, self.outlooks))

    @lazy
    def going_bulletin(self) -> Bulletin:
        """The forecast as it is to go out: a draft, unless it has just been issued."""
        board, names = self.board, tuple(each.name for each in self.board.areas)
        draft = Bulletin(
            FORECAST, self.issued, self.full_bulletin, self.policy, names, board.method, board.sources, self.cautions
        )
        return self.log.as_issued(draft, self.status)

    @property
    def wind_cautions(self) -> list[str]:
        """Those that could bear on a warning."""
        return [line for line in self.cautions if line not in why_no_sea(self.board)]

    @property
    def forecast(self) -> str:
        """As it stands alone, under a heading. It is a draft, since nothing is issued with it."""
        return f"DRAFT: Marine forecast\n{format_time(self.issued)}\n\n{self.full_bulletin}\n"

    @property
    def summary(self) -> list[str]:
        """The areas to look at before anything is issued."""
        outdated = [each.area.name for each in self.outlooks if each.outdated]
        return [*_in_doubt(self.outlooks), *[f"Outdated overrules: {', '.join(outdated)}."] * bool(outdated)]


def make_briefing(
    board: Board,
    desk: Desk,
    now: datetime,
    log: Log | None = None,
    pins: Sequence[Pin] = (),
    cautions: Sequence[str] = (),
) -> Briefing:
    """`cautions` are the caller's own doubts about the sources. They go out with every text."""
    times, log = board.times, log or Log()
    issued = desk.issued or time_of_issue(times, now)
    expires = issued + timedelta(hours=desk.policy.hours)
    period = _period(times, issued, expires)
    notices = (*cautions, *board.faults, *board.rests_on.notices(period))
    general = [*notices, *chart_age(times, now), *_unknown(board, period, issued, expires)]
    general += log.cautions
    general += why_no_sea(board)
    status: Status = "Actual" if desk.actual else "Exercise"
    sitting = Sitting(with_policy(board, desk), board, desk, issued, period, pins, general, notices)
    outlooks = tuple(
        make_outlook(sitting, at, log.in_force(area.name, issued, status)) for at, area in enumerate(board.areas)
    )
    text = forecast_text(sitting, outlooks)
    made = Briefing(
        sitting.board, desk.policy, issued, period, outlooks, text, text, tuple(general), status, notices, log
    )
    return with_edits(made, desk)


def verdicts(board: Board, desk: Desk, now: datetime) -> dict[str, Category | None]:
    """The warning that is due in each area, as the briefing would have it, but with no words and so quickly."""
    issued = desk.issued or time_of_issue(board.times, now)

    def judged() -> dict[str, Category | None]:
        sitting = Sitting(with_policy(board, desk), board, desk, issued, (), (), (), ())
        return {area.name: sitting.passage(sitting.board, at).category for at, area in enumerate(board.areas)}

    return _verdicts.get((board.winds_alone or board, desk.policy, desk.overrules, issued), judged)


def with_edits(briefing: Briefing, desk: Desk) -> Briefing:
    """For a briefing that was made with none. It is quick enough for each keystroke."""
    outlooks, own = (edited(each, desk.edit_for(each.area.name)) for each in briefing.outlooks), desk.edit_for(None)
    return replace(briefing, outlooks=tuple(outlooks), bulletin=own.text if own else briefing.bulletin)


def _period(times: Sequence[datetime], issued: datetime, expires: datetime) -> tuple[datetime, ...]:
    """The chart's times that bear on the period: those within it, and those between which its two ends lie."""

    def bears(at: int) -> bool:
        time, earlier, later = times[at], times[max(at - 1, 0)], times[min(at + 1, len(times) - 1)]
        if time < issued:
            bridged = later > issued and later - time <= LONGEST_BRIDGE
            return bridged or (issued - time <= STILL_VALID and (later > issued or later == time))
        return time <= expires or (earlier < expires and time - earlier <= LONGEST_BRIDGE)

    return tuple(time for at, time in enumerate(times) if bears(at))


def time_of_issue(times: Sequence[datetime], now: datetime) -> datetime:
    """Now; or the chart's start, if it is not for now."""
    return now.replace(second=0, microsecond=0) if times[0] - _OLD <= now <= times[-1] + STILL_VALID else times[0]


def chart_age(times: Sequence[datetime], now: datetime) -> list[str]:
    if not is_dated(times[0]):
        return ["The chart has no date."]
    if now > times[-1] + STILL_VALID:
        return [f"The chart has expired: it ends on {format_time(times[-1])}."]
    hours = (now - times[0]) / timedelta(hours=1)
    return [f"The chart is old: it starts {hours:.0f} hours ago."] * (now - times[0] > _OLD)


def why_no_sea(board: Board) -> list[str]:
    waits = any(row[0].sea and SeaFlag.DURATION_NEEDED in row[0].sea.flags for row in board.rows)
    return explain_sea(SeaFlag.DURATION_NEEDED) * waits


def _unknown(board: Board, period: Sequence[datetime], issued: datetime, expires: datetime) -> list[str]:
    if not period:
        return ["The chart has nothing for the period of the warnings."]
    return [f"Nothing is known {gap}." for gap in board.rests_on.gaps() if gap.touches(issued, expires)]


def _listed(opening: str, names: Sequence[str]) -> list[str]:
    return [f"{opening} {', '.join(names)}."] * bool(names)


def _in_doubt(outlooks: Sequence[Outlook]) -> list[str]:
    def named(outlook: Outlook) -> str:
        return f"{outlook.area.name} ({outlook.feared.name if outlook.feared else 'core of a low'})"

    doubtful = [each for each in outlooks if each.in_doubt]
    return [
        *_listed("Not warned, but in doubt:", [named(each) for each in doubtful if not each.category]),
        *_listed("May be worse or earlier than warned:", [named(each) for each in doubtful if each.category]),
    ]
