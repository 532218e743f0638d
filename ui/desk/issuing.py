"""Numbering and logging what is drafted, once the forecaster has confirmed it. Nothing is transmitted."""

from collections.abc import Callable, Sequence
from textwrap import shorten

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton, QWidget

from isotach.core.case.picture_notes import lacks_time, name_of
from isotach.core.errors import IsotachError
from isotach.core.marine.bulletins import Bulletin
from isotach.core.marine.decisions import Change, Step
from isotach.core.marine.messages import Message, messages, numbered
from isotach.core.marine.serials import serials_left
from isotach.core.marine.warning import MarineWarning
from isotach.ui import dialogs
from isotach.ui.desk.facts import with_remedy
from isotach.ui.desk.model import DeskModel
from isotach.ui.desk.ocean_model import OceanModel

Side = DeskModel | OceanModel
ISSUE, WARNINGS_ONLY = "Issue", "Warnings only"
_LONGEST_LINE = 400  # letters: the buttons must stay on a small screen


def _no_serial(station: str) -> str:
    return (
        f"Station {station} has used its 99 NAVTEX serials within 72 hours. Further messages get 00, which every "
        "receiver shows and whose use is controlled: tell your NAVTEX coordinator."
    )


def _desk_of(side: Side) -> DeskModel:
    return side.desk if isinstance(side, OceanModel) else side


def _listed(going: Sequence[Message], changes: Sequence[Change]) -> list[str]:
    """The areas under each kind of warning, the worst first, in the words of the desk's head."""
    names: dict[str, list[str]] = {}
    steps, warnings = {each.name: each.step for each in changes}, (each for one in going for each in one.warnings)
    for each in sorted(warnings, key=lambda each: (each.action == "cancels", -each.category.rank)):
        step = steps.get(each.area.name, Step.NEW)
        how = "renewed" if step is Step.UNCHANGED else step.news
        title = each.title.removeprefix("DRAFT: ") + f", {how}" * (each.action != "cancels" and step is not Step.NEW)
        names.setdefault(title, []).append(each.area.name)
    return [f"{title}: {', '.join(areas)}" for title, areas in names.items()]


def _question(side: Side, drafts: Sequence[MarineWarning], bulletin: Bulletin | None) -> str:
    briefing = side.briefing
    assert briefing is not None
    going, station, cautions = messages(drafts), briefing.policy.station, side.to_confirm(drafts)
    cautions += [_no_serial(station)] * (serials_left(station, briefing.issued, briefing.log.warnings) < len(going))
    lines = _listed(going, side.news.changes if side.news else ())
    if bulletin:
        lines.append(bulletin.kind + f" for {len(bulletin.areas)} areas" * (len(bulletin.areas) > 1))
    kind = "as actual, and not as an exercise" if briefing.status == "Actual" else "as an exercise"
    parts = [
        [f"⚠ {line}" for line in _desk_of(side).outside_cautions()],
        lines,
        [f"⚠ {with_remedy(line)}" for line in cautions],
    ]
    told = ("\n".join(shorten(line, _LONGEST_LINE) for line in part) for part in parts if part)
    return "\n\n".join([f"Issue and log {'these' if lines[1:] else 'this'} {kind}? It cannot be undone.", *told])


def ask_and_issue(
    parent: QWidget, side: Side, warnings: Sequence[MarineWarning], bulletin: Bulletin | None = None
) -> None:
    """Those of them that are drafts."""
    desk, briefing, drafts = _desk_of(side), side.briefing, [each for each in warnings if each.number is None]
    bulletin = bulletin if bulletin and bulletin.status == "Draft" else None
    if not ((drafts or bulletin) and briefing and side.is_ready):
        return
    session, log, basis = desk.session, desk.log, side.basis
    if undated := [each for each in session.case.analysed_sketches if lacks_time(each)]:
        session.report(IsotachError(f"Nothing was issued: give the valid time of {name_of(undated[0])} first."))
        return
    answers = [ISSUE, *[WARNINGS_ONLY] * bool(drafts and bulletin)]
    if not (answer := dialogs.ask(parent, _question(side, drafts, bulletin), answers)):
        return
    try:
        if desk.reread_log() or desk.log is not log:
            session.update()
            raise IsotachError("Another window has issued meanwhile. Nothing was issued: look at the drafts again.")
        if not side.is_ready or side.basis != basis:
            raise IsotachError("The chart has changed meanwhile. Nothing was issued: look at the drafts again.")
        bulletin = bulletin if answer == ISSUE else None
        issued = desk.issue(drafts, bulletin, briefing.status, briefing.issued)
        told = [f"warning {numbered(each.number or 0 for each in issued)}"] * bool(issued)
        told += [f"the {bulletin.kind.lower()}"] if bulletin else []
        session.said.emit(f"Issued and logged: {' and '.join(told)}. Nothing is transmitted.")
    except IsotachError as error:
        session.report(error)


class IssueButton(QPushButton):
    """It issues all that is due. Pressed while the drafts are being worked out, it waits for them."""

    def __init__(self, side: Callable[[], Side], changed: Callable[[], None]) -> None:
        super().__init__(ISSUE, autoDefault=False)
        self.setCheckable(True)  # down while it waits
        self._side, self._changed = side, changed
        self.setObjectName("issue")
        self.setToolTip("Number and log all the warnings and the forecast. Nothing is transmitted")
        self._soon = QTimer(self, singleShot=True, interval=0)  # no dialog from within a refresh
        self._soon.timeout.connect(self._go_on)
        self.clicked.connect(self._go_on)
        side().session.problem.connect(self.stop_waiting)

    def stop_waiting(self) -> None:
        self.setChecked(False)

    def _go_on(self) -> None:
        side = self._side()
        if self.isChecked() and side.is_ready:
            self.stop_waiting()
            ask_and_issue(self.window(), side, side.warnings, side.bulletin)
        self._changed()

    def _due(self) -> list[str]:
        side = self._side()
        count, bulletin = sum(each.number is None for each in side.warnings), side.bulletin
        due = [f"{count} warning{'s' * (count > 1)}"] * bool(count)
        return due + ([f"the {bulletin.kind.split()[-1]}"] if bulletin and bulletin.status == "Draft" else [])

    @property
    def status(self) -> str:
        """What a press would issue, or what it waits for."""
        side = self._side()
        if side.pending:
            return f"Waiting for {side.pending}, to issue…" if self.isChecked() else f"Working out {side.pending}…"
        due = " and ".join(self._due())
        return (
            due[:1].upper() + due[1:] or ("All is issued" if side.bulletin else "No data to issue from") * side.is_ready
        )

    def follow(self) -> None:
        side = self._side()
        theme = side.session.theme
        self.setEnabled(bool(side.pending or self._due()))
        if not self.isEnabled():
            self.stop_waiting()
        elif self.isChecked() and side.is_ready:
            self._soon.start()
        lit = f"background: {theme.accent}; color: {theme.paper}; border-radius: 3px"
        style = "QPushButton { font-weight: bold; padding: 4px 22px }"
        style += f" QPushButton:enabled:!checked {{ {lit} }}" * side.is_ready
        if style != self.styleSheet():
            self.setStyleSheet(style)
