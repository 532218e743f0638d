"""What the desk's panels share: the briefing for the case as it stands, and the log."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from PySide6.QtWidgets import QVBoxLayout

from isotach.core.case.picture_notes import desk_cautions
from isotach.core.errors import IsotachError
from isotach.core.export.warnings import Dispatch, from_briefing
from isotach.core.marine.briefing import Briefing, make_briefing, time_of_issue, with_edits
from isotach.core.marine.bulletins import Bulletin, issue_bulletin
from isotach.core.marine.decisions import Check, Step, Task, by_check, change_in, tasks
from isotach.core.marine.desk import Edit
from isotach.core.marine.doubts import Doubts, could_be_higher, deciding_doubts
from isotach.core.marine.edits import is_stale
from isotach.core.marine.log import JUST_ISSUED, give_up, issue, log_stamp, read_log
from isotach.core.marine.messages import Message, messages, opening_of, own_part
from isotach.core.marine.ocean.succession import is_system
from isotach.core.marine.outlook import Outlook
from isotach.core.marine.warning import MarineWarning, Status
from isotach.core.memo import Memo
from isotach.core.times import nearest_index
from isotach.ui.desk.news import News
from isotach.ui.desk.offer import is_opening
from isotach.ui.map.framing import view_of
from isotach.ui.panels.base import Panel
from isotach.ui.session import Session
from isotach.ui.widgets.labels import label

SEAS = "the seas"  # while only they are pending, the winds are up to date
SMALL_MAP = 680, 600  # pixels: what the desk leaves of a small screen


def _news_of(briefing: Briefing, found: dict[str, Task]) -> News:
    log, bulletin = briefing.log, briefing.going_bulletin
    by_name = {each.area.name: change_in(each) for each in briefing.outlooks}
    changes = [change for name in found if (change := by_name[name])]
    named = {each.name for each in changes if each.step in (Step.KEPT, Step.UNJUDGED)}
    checks = by_check({name: task for name, task in found.items() if name not in named})
    to_check = {check.value: names for check, names in checks.items()}
    in_force = (each.area.name for each in log.standing(briefing.issued, briefing.status) if each.action != "cancels")
    elsewhere = [name for name in in_force if name not in bulletin.areas and not is_system(name)]
    last = log.last_issue(bulletin, briefing.status, lambda name: name in bulletin.areas or name in elsewhere)
    return News(briefing.issued, last, changes, to_check, elsewhere)


class DeskModel:
    def __init__(self, session: Session) -> None:
        self.session, self._stamp, self.log = session, log_stamp(), read_log()
        self._computed: Memo[Briefing] = Memo(1)
        self._edited: Memo[Briefing] = Memo(1)
        self._tasks: Memo[dict[str, Task]] = Memo(1)
        self._news: Memo[News] = Memo(1)
        self._going: Memo[list[MarineWarning]] = Memo(1)
        self._doubts: Memo[dict[str, Doubts]] = Memo(1)
        self._near: Memo[set[str]] = Memo(1)
        self._issued: tuple[Hashable, datetime] | None = None
        self.outside_cautions: Callable[[], Sequence[str]] = tuple
        self.on_top: str | None = None  # the area in the board's first row
        self.read_clock()
        session.changed.connect(self.read_clock)

    def read_clock(self) -> None:
        """Once for each refresh, so that all panels see one briefing even as the minute turns."""
        self.now = datetime.now(UTC).replace(second=0, microsecond=0)
        if not self.session.history.in_gesture and log_stamp() != self._stamp:  # another window has added to it
            self.reread_log()

    @property
    def basis(self) -> Hashable:
        """All that the drafts follow from, but for the clock and the log."""
        case = self.session.case
        return self.session.scene.board, case.desk, case.pins, desk_cautions(case)

    @property
    def _time(self) -> datetime:
        """The clock stands for a while after an issue, or the forecast would be a new draft with the next minute.

        It goes on if the log changes, since an entry that is dated later would not be seen.
        """
        if self._issued is None or self._issued[0] != (self.basis, self.log):
            return self.now
        return self._issued[1] if timedelta(0) < self.now - self._issued[1] <= JUST_ISSUED else self.now

    @property
    def _unedited(self) -> Briefing | None:
        board, case = self.session.scene.board, self.session.case
        if board is None or not board.areas:
            return None
        given = board, replace(case.desk, areas=(), edits=()), self._time, self.log, case.pins, desk_cautions(case)
        return self._computed.get(given, lambda: make_briefing(*given))

    @property
    def briefing(self) -> Briefing | None:
        computed, desk = self._unedited, self.session.case.desk
        return computed and self._edited.get((computed, desk.edits), lambda: with_edits(computed, desk))

    @property
    def doubts(self) -> dict[str, Doubts]:
        """By area, those that could change its warning."""
        if (briefing := self._unedited) is None:
            return {}
        areas = briefing.board.areas
        return self._doubts.get(
            self._winds_key(briefing),
            lambda: {each.name: deciding_doubts(briefing, at) for at, each in enumerate(areas)},
        )

    def _winds_key(self, briefing: Briefing) -> Hashable:
        board, case = self.session.scene.board, self.session.case
        return board and (board.winds_alone or board), briefing.issued, case.desk.policy, case.desk.overrules, case.pins

    @property
    def tasks(self) -> dict[str, Task]:
        if (briefing := self.briefing) is None:
            return {}

        def near() -> set[str]:
            marked = ((at, each) for at, each in enumerate(briefing.outlooks) if self.doubts[each.area.name])
            return {each.area.name for at, each in marked if not each.category or could_be_higher(briefing, at)}

        return self._tasks.get(
            briefing, lambda: tasks(briefing.outlooks, self._near.get(self._winds_key(briefing), near))
        )

    @property
    def pending(self) -> str:
        """What the drafts still wait for."""
        session = self.session
        if is_opening(session):
            return "the chart" * bool(session.case.desk.areas)
        if not (session.case.desk.areas and session.case.has_pressure):
            return ""
        return "the board" if not session.is_current("board") else SEAS * (not session.is_current("board_with_seas"))

    @property
    def is_ready(self) -> bool:
        """False while the board is still that of an earlier chart or method, or still lacks its seas."""
        return self.briefing is not None and bool(self.session.case.desk.areas) and not self.pending

    def outlook_of(self, area: str | None) -> Outlook | None:
        outlooks = self.briefing.outlooks if self.briefing else ()
        return next((each for each in outlooks if each.area.name == area), None)

    @property
    def outlook(self) -> Outlook | None:
        """That of the chosen area; at first, of the one on top."""
        chosen = self.outlook_of(self.session.case.look.area) or self.outlook_of(self.on_top)
        return chosen or self.outlook_of(next(iter(self.tasks), None))

    @property
    def bulletin(self) -> Bulletin | None:
        """None where no area has any data in the period: there is nothing to forecast."""
        briefing = self.briefing
        return briefing.going_bulletin if briefing and any(each.peak for each in briefing.outlooks) else None

    @property
    def cautions(self) -> list[str]:
        return self.briefing.wind_cautions if self.briefing else []

    def to_confirm(self, drafts: Sequence[MarineWarning]) -> list[str]:
        """What to think of before these are issued."""
        briefing, own = self.briefing, self.session.case.desk.edit_for(None)
        assert briefing is not None
        stale = [each.area.name for each in drafts if any(map(is_stale, each.cautions))]
        stale += ["the forecast"] * bool(own and own.basis != briefing.computed_bulletin)
        going, checks = {each.area.name for each in drafts}, by_check(self.tasks)
        kept = [each.area.name for each in briefing.outlooks if each.is_kept]
        risky, kept = [name for name in kept if name in going], [name for name in kept if name not in going]
        unsummed = (check for check in (Check.BLANK, Check.NEAR, Check.NEAR_MORE) if check in checks)
        return [
            *[f"To be cancelled, though the wind is still in doubt: {', '.join(risky)}."] * bool(risky),
            *[f"Kept in force, since the wind is in doubt: {', '.join(kept)}. The Draft tab can cancel."] * bool(kept),
            *briefing.cautions,
            *briefing.summary,
            *(f"{check.value}: {', '.join(checks[check])}." for check in unsummed),
            *[f"The wind has changed since you edited {', '.join(stale)}."] * bool(stale),
            *["The seas were not worked out, and the texts give none."] * (self.session.scene.board_with_seas is None),
        ]

    @property
    def news(self) -> News | None:
        briefing = self.briefing
        return self._news.get(briefing, lambda: _news_of(briefing, self.tasks)) if briefing else None

    @property
    def in_force(self) -> list[str]:
        """The names of the areas and systems with a warning, whatever areas are open."""
        desk, times = self.session.case.desk, self.session.scene.times
        time = desk.issued or (time_of_issue(times, self.now) if times else self.now)
        standing = self.log.standing(time, "Actual" if desk.actual else "Exercise")
        return [each.area.name for each in standing if each.action != "cancels"]

    def dispatch(self) -> Dispatch:
        assert self.briefing is not None
        return from_briefing(self.briefing, self.warnings)

    def go_to(self, area: str, time: datetime | None = None) -> None:
        """At that time, or at the chart nearest to its peak. The map moves only if the area is out of view."""
        session, briefing, outlook = self.session, self.briefing, self.outlook_of(area)
        if not (briefing and outlook):
            return
        look, times = session.case.look, briefing.board.times
        time = time or (times[nearest_index(times, outlook.peak.time)] if outlook.peak else look.time)
        view = view_of(session.scene, *SMALL_MAP)
        if not view.holds(view.to_screen(*outlook.area.centre)):
            look = look.looking_through(view.camera_at(*outlook.area.centre))
        session.edit("look", replace(look, area=area, time=time))

    def _just_issued(self, area: str) -> MarineWarning | None:
        briefing = self.briefing
        assert briefing is not None
        last = self.log.latest(area, briefing.issued, briefing.status)
        return last if last and briefing.issued - last.issued <= JUST_ISSUED else None

    def as_issued(self, draft: MarineWarning) -> MarineWarning:
        """The logged warning, if it was issued just now and says the same; else the draft."""
        last = self._just_issued(draft.area.name)
        return last if last and (last.body, last.category) == (draft.body, draft.category) else draft

    @property
    def warnings(self) -> list[MarineWarning]:
        """What is to go out. A cancellation leaves no draft once it is issued, and must still be saved or copied."""
        if (briefing := self.briefing) is None:
            return []
        return self._going.get(briefing, lambda: self._find_going(briefing))

    def _find_going(self, briefing: Briefing) -> list[MarineWarning]:
        undrafted = (self._just_issued(each.area.name) for each in briefing.outlooks if not each.draft)
        return [
            *map(self.as_issued, briefing.drafts),
            *(each for each in undrafted if each and each.action == "cancels"),
        ]

    def message_of(self, area: str) -> Message | None:
        return next((each for each in messages(self.warnings) if area in each.names), None)

    def reread_log(self) -> bool:
        """True if it has changed."""
        self._stamp, log = log_stamp(), read_log()
        old, new = ((len(each.warnings), len(each.bulletins), each.damaged, each.unread) for each in (self.log, log))
        changed = old != new
        self.log = log if changed else self.log
        return changed

    def give_up_lost(self) -> None:
        give_up(self.log)
        self.reread_log()
        self.session.update()

    def issue(
        self, drafts: Sequence[MarineWarning], bulletin: Bulletin | None, status: Status, time: datetime
    ) -> list[MarineWarning]:
        """The warnings go first: they must not wait on a forecast that cannot be logged."""
        try:
            issued = issue(drafts, status) if drafts else []
            if bulletin:
                self._issue_bulletin(bulletin, status, issued)
            return issued
        finally:
            if self.reread_log():
                self._issued = (self.basis, self.log), time
            self.session.update()

    def _issue_bulletin(self, bulletin: Bulletin, status: Status, issued: Sequence[MarineWarning]) -> None:
        try:
            issue_bulletin(bulletin, status, issued[0].message if issued else "")
        except IsotachError as error:
            but = "The warnings were issued, but the" if issued else "The"
            raise IsotachError(f"{but} {bulletin.kind.lower()} was not. {error}") from error

    def write(self, area: str | None, edit: Edit | None) -> None:
        """A run of typing in one text is one undo step."""
        session, step = self.session, f"Edit the {'bulletin' if area is None else f'text for {area}'}"
        if edit and session.history.undo_label == step:
            session.history.undo()
        others = tuple(each for each in session.case.desk.edits if each.area != area)
        desk = replace(session.case.desk, edits=(*others, edit) if edit else others)
        session.history.change(replace(session.case, desk=desk), step if edit else "Use the computed text")
        session.update()

    def left_behind(self, draft: MarineWarning) -> list[Outlook]:
        """The areas with the draft's cause that lack the forecaster's words for it."""
        outlooks, opening = self.briefing.outlooks if self.briefing else (), opening_of(draft)
        if opening in ("", draft.cause):
            return []
        return [
            each
            for each in outlooks
            if each.draft and each.draft.cause == draft.cause and opening_of(each.draft) != opening
        ]

    def share_opening(self, draft: MarineWarning) -> None:
        case, edits = self.session.case, {each.area: each for each in self.session.case.desk.edits}
        for outlook in self.left_behind(draft):
            assert outlook.draft is not None
            name, text = outlook.area.name, f"{opening_of(draft)}\n{own_part(outlook.draft)}"
            edits[name] = Edit(name, text, edits[name].basis if name in edits else outlook.computed)
        self.session.change(replace(case, desk=replace(case.desk, edits=tuple(edits.values()))), "Share the first line")


class DeskPanel(Panel):
    def __init__(self, model: DeskModel) -> None:
        super().__init__(model.session)
        self.model = model
        self._instead = label(wrap=True)
        self._instead.setEnabled(False)
        self._instead.hide()
        if (holder := self.widget()) and isinstance(column := holder.layout(), QVBoxLayout):
            column.insertWidget(0, self._instead)

    def offer_form(self, is_usable: bool, otherwise: str) -> None:
        """A tab with nothing to show says what it is for."""
        self.form.setVisible(is_usable)
        self._instead.setText(otherwise)
        self._instead.setVisible(not is_usable)
