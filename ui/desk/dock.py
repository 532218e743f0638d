"""The warning desk: what has changed, the board, the tabs, and the button that issues."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from textwrap import shorten

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QSplitter,
    QStackedWidget,
    QTableWidget,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from isotach.core.times import day_and_time
from isotach.ui.desk import ocean_list, sending
from isotach.ui.desk.areas_menu import AreasMenu
from isotach.ui.desk.board import BoardTable
from isotach.ui.desk.bulletin import BulletinPanel
from isotach.ui.desk.draft import DraftPanel
from isotach.ui.desk.evidence import EvidencePanel
from isotach.ui.desk.facts import with_remedy
from isotach.ui.desk.issuing import IssueButton
from isotach.ui.desk.log import LogPanel
from isotach.ui.desk.model import SEAS, DeskModel
from isotach.ui.desk.news import News, NewsLabel
from isotach.ui.desk.ocean import OceanPanel
from isotach.ui.desk.ocean_model import OceanModel
from isotach.ui.desk.offer import Offer, is_off_chart
from isotach.ui.desk.policy import PolicyPanel
from isotach.ui.desk.veil import Veil
from isotach.ui.session import Session
from isotach.ui.widgets.labels import Elided, Notes, label, plain_tip

_LONGEST_CAUTION = 240  # letters: the board must keep its room
_SIDE_BY_SIDE_FROM = 1000  # pixels of width
_LIST_SHARE = 0.58  # of the height or the width; the tabs have the rest
_SHARE_BESIDE_LOG = 0.2
_SPARE = 6
_BUTTON_ROOM = QSize(14, 2)
_LEAST_LIST, _LEAST_TABS = (400, 100), (420, 150)


def _menu_button(title: str, menu: QMenu) -> QToolButton:
    result = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    result.setText(f"{title} ▾")
    result.setObjectName(title)
    result.setStyleSheet("QToolButton::menu-indicator { image: none }")
    result.setMenu(menu)
    result.setMinimumSize(result.sizeHint() + _BUTTON_ROOM)
    return result


def _full_height(table: QTableWidget) -> int:
    """With no row out of view, and room for a scroll bar."""
    parts = table.horizontalHeader(), table.horizontalScrollBar()
    return table.verticalHeader().length() + sum(each.sizeHint().height() for each in parts)


class WarningDesk(QWidget):
    tool_wanted = Signal(str)
    files_wanted = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.model = model = DeskModel(session)
        self.outside_cautions: Callable[[], Sequence[str]] = tuple  # they head each confirmation, and do not go out
        model.outside_cautions = lambda: self.outside_cautions()
        self.ocean, self._on_ocean = OceanModel(model), False
        self.news, self.cautions = NewsLabel(lambda name: self._side.go_to(name)), Notes(caution=True)
        self.board, self.systems = BoardTable(model), ocean_list.OceanList(self.ocean)
        ways_on = partial(self.files_wanted.emit, []), partial(self.turn_to, "Ocean")
        self.offer = Offer(session, *ways_on, lambda: self.ocean.briefing)
        self.tabs, self.draft = QTabWidget(documentMode=True), DraftPanel(model)
        for_areas = self.draft, EvidencePanel(model), BulletinPanel(model)
        panels = *for_areas, OceanPanel(self.ocean), LogPanel(model), PolicyPanel(model)
        self.panels = {panel.title: panel for panel in panels}
        for title, panel in self.panels.items():
            self.tabs.addTab(panel, title)
            panel.tool_wanted.connect(self.tool_wanted)
        self._lists, self.key, self.status = QStackedWidget(), label(wrap=True, scale=0.9), Elided()
        self._split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._shares_are_own = False  # the forecaster has moved the splitter
        self.issue = IssueButton(lambda: self._side, self._follow)
        self._veils = [Veil(each) for each in (self.news, self.cautions, self._lists, self.tabs)]
        self._lay_out()
        self._clock = QTimer(self, interval=30_000)  # the time of issue is now
        self._clock.timeout.connect(self._tick)
        self._clock.start()
        session.changed.connect(self._follow)
        session.working.connect(self._follow_work)
        self.board.filled.connect(self._follow, Qt.ConnectionType.QueuedConnection)  # Qt loses a resize within one
        self._split.splitterMoved.connect(self._keep_shares)
        self.tabs.currentChanged.connect(self._turn)

    def _lay_out(self) -> None:
        for each in (self.offer, self.board, self.systems):
            self._lists.addWidget(each)
        self._lists.setMinimumSize(*_LEAST_LIST)
        self.tabs.setMinimumSize(*_LEAST_TABS)
        above = QVBoxLayout(holder := QWidget())
        above.setContentsMargins(0, 0, 0, 0)
        above.setSpacing(2)
        above.addWidget(self._lists, 1)
        above.addWidget(self.key)
        for at, part in enumerate((holder, self.tabs)):
            self._split.addWidget(part)
            self._split.setStretchFactor(at, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 5, 6, 4)
        column.setSpacing(4)
        for widget in (self.news, self.cautions, self._split):
            column.addWidget(widget, widget is self._split)
        column.addLayout(self._bar())

    def _bar(self) -> QHBoxLayout:
        session = self.model.session
        self.areas_menu = AreasMenu(session, self.files_wanted.emit, partial(self.tool_wanted.emit, "area"))
        self.view_menu, self.export_menu = QMenu(self), QMenu(self)
        for title, name in (("Decisions on top", "by_urgency"), ("Every time of the chart", "all_times")):
            action = self.view_menu.addAction(title)
            action.setCheckable(True)
            action.setChecked(getattr(self.board.view, name))
            action.toggled.connect(lambda on, name=name: self.board.arrange(**{name: on}))
        exports: dict[str, Callable[[], None]] = {
            "Copy as plain text": lambda: sending.copy(session, self._side.dispatch(), "text"),
            "Copy as NAVTEX": lambda: sending.copy(session, self._side.dispatch(), "navtex"),
            "Save…": lambda: sending.save_dispatch(self, session, self._side.dispatch()),
            "Briefing PDF…": self._save_briefing,
        }
        for title, act in exports.items():
            self.export_menu.addAction(title, partial(self._when_ready, act))
        self._view, self._export = _menu_button("View", self.view_menu), _menu_button("Export", self.export_menu)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        bar = QHBoxLayout()
        for widget in (_menu_button("Areas", self.areas_menu), self._view, self._export, self.status, self.issue):
            bar.addWidget(widget, widget is self.status)
        return bar

    def turn_to(self, title: str) -> None:
        self.tabs.setCurrentWidget(self.panels[title])

    def showEvent(self, event: QShowEvent) -> None:
        self.model.reread_log()
        self.model.read_clock()
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self.issue.stop_waiting()

    def leaveEvent(self, event: QEvent) -> None:
        self.board.arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        wanted = Qt.Orientation.Horizontal if self.width() >= _SIDE_BY_SIDE_FROM else Qt.Orientation.Vertical
        if wanted != self._split.orientation():
            self._split.setOrientation(wanted)
            self._shares_are_own = False
        self._share_out()

    def _keep_shares(self) -> None:
        self._shares_are_own = True

    def _share_out(self) -> None:
        """A short list leaves its room to the tabs."""
        if self._shares_are_own:
            return
        whole, listed = sum(self._split.sizes()), self._lists.currentWidget()
        wanted = round(_LIST_SHARE * whole)
        if self._split.orientation() == Qt.Orientation.Vertical and isinstance(listed, QTableWidget):
            rows = max(_full_height(listed), _LEAST_LIST[1])
            wanted = min(wanted, rows + self.key.heightForWidth(self._split.width()) + _SPARE)
            if isinstance(self.tabs.currentWidget(), LogPanel):
                wanted = min(wanted, round(_SHARE_BESIDE_LOG * whole))
        elif self._split.orientation() == Qt.Orientation.Vertical and self._on_ocean and self.ocean.briefing:
            wanted = min(wanted, _LEAST_LIST[1] + _SPARE)
        self._split.setSizes([wanted, whole - wanted])

    @property
    def _side(self) -> DeskModel | OceanModel:
        return self.ocean if self._on_ocean else self.model

    def _tick(self) -> None:
        if self.isVisible():
            self.model.session.update()
            if not self.underMouse():
                self.board.arrange()

    def _turn(self) -> None:
        """The list and its buttons go with the tab. The log and the settings serve both lists."""
        panel = self.tabs.currentWidget()
        if not isinstance(panel, LogPanel | PolicyPanel) and self._on_ocean != isinstance(panel, OceanPanel):
            self._on_ocean = not self._on_ocean
            self.issue.stop_waiting()
        self._follow()

    def _when_ready(self, act: Callable[[], None]) -> None:
        """A new chart may have come while the menu was open."""
        if self._side.is_ready:
            act()
        else:
            self.model.session.said.emit("The drafts are being worked out anew: try again in a moment.")

    def _save_briefing(self) -> None:
        if self._on_ocean:
            sending.save_ocean_briefing(self, self.ocean)
        else:
            sending.save_briefing(self, self.model)

    def _follow_work(self) -> None:
        """The opening of a file changes no case until it is done."""
        if self.model.session.lanes["files"].busy:
            self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        side, theme = self._side, self.model.session.theme
        is_off = not self._on_ocean and is_off_chart(self.model.session)
        has_rows = bool(self.ocean.entry if self._on_ocean else side.briefing) and not is_off
        self._lists.setCurrentWidget((self.systems if self._on_ocean else self.board) if has_rows else self.offer)
        if not has_rows:
            self.offer.follow(self._on_ocean, self.model.log)
        elif self._on_ocean:
            self.systems.follow()
        self.key.setText((ocean_list.KEY if self._on_ocean else self.board.key) if has_rows else "")
        self._grey_out(has_rows)
        self.key.setVisible(bool(self.key.text()))
        self._tell_news(None if is_off else side.news)
        cautions = list(map(with_remedy, side.cautions))
        cautions[-1:] = filter(None, [" ".join([*cautions[-1:], *self._timing()])])
        self.cautions.tell((shorten(line, _LONGEST_CAUTION) for line in cautions), theme)
        self.cautions.setToolTip(plain_tip(cautions))
        self.issue.follow()
        self.status.setText(self.issue.status)
        self._view.setEnabled(side.briefing is not None and not self._on_ocean)
        self._export.setEnabled(side.is_ready)
        self._share_out()

    def _tell_news(self, news: News | None) -> None:
        log, theme = self.model.log, self.model.session.theme
        if news is None:
            self.news.tell_in_force(self.model.in_force, theme)
        else:
            drafted = {each.area.name for each in self._side.warnings if each.number is None}
            self.news.tell(news, drafted, bool(log.warnings or log.bulletins), theme)

    def _grey_out(self, has_rows: bool) -> None:
        """What is still that of the last chart must not pass for this one's."""
        is_stale = has_rows and self._side.pending not in ("", SEAS)
        for veil in self._veils:
            veil.draw(is_stale)
        if is_stale:
            self.key.setText(f"Out of date: working out {self._side.pending}…")

    def _timing(self) -> list[str]:
        briefing = self._side.briefing
        if briefing is None or abs(briefing.issued - self.model.now) <= timedelta(minutes=30):
            return []
        return [f"Timed from {day_and_time(briefing.issued)}."]
