"""The board of areas against time."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QFont, QHelpEvent, QPainter, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QToolTip,
)

from isotach.core.marine.briefing import Briefing
from isotach.core.marine.cell import Cell
from isotach.core.marine.decisions import Step, Task, change_in
from isotach.core.marine.doubts import Doubts, fears_by_time
from isotach.core.marine.outlook import Outlook
from isotach.core.times import format_time
from isotach.ui.desk.columns import fitted_columns
from isotach.ui.desk.facts import cell_facts, outlook_facts
from isotach.ui.desk.model import DeskModel
from isotach.ui.widgets.cells import (
    cell_colours,
    cell_text,
    chance_texts,
    column_title,
    doubts_among,
    faded,
    key_to,
    sea_colours,
    sea_facts,
    sea_texts,
    strongest,
    verdict_text,
)
from isotach.ui.widgets.labels import plain_tip

LEAD = ("Warning", "To do", "Chance of\ngale, storm")
_WIND, _SEA = "Wind force", "Sea, m"
_LONGEST_SEAS = "10.0 NNW 10 s", "10.0 NNW"  # so that all cells say as much
_WIDEST_NAME = 190
_PADDING = 12
_WIDEST_CELL = 60


@dataclass(frozen=True)
class BoardView:
    by_urgency: bool = True  # or else in the set's order
    all_times: bool = False  # each in a column of its own, to be scrolled through


def _lead(outlook: Outlook, task: Task) -> list[str]:
    return [verdict_text(outlook), task.to_do, ", ".join(filter(None, chance_texts(outlook.chance)))]


class _Outlined(QStyledItemDelegate):
    """The chosen cell keeps its colour, which is its force."""

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        plain = QStyleOptionViewItem(option)
        plain.state &= ~(QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus)
        super().paint(painter, plain, index)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.save()
            painter.setPen(QPen(option.palette.text(), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()


class BoardTable(QTableWidget):
    """`key` explains the marks that are on it."""

    filled = Signal()

    def __init__(self, model: DeskModel) -> None:
        super().__init__()
        self._desk = model
        self._shown: object = None
        self._sorted_for: Hashable = None
        self._names: list[str] = []
        self._columns: list[range] = []
        self._in_lead = False  # the forecaster's last choice was a row, and not a time
        self.view, self.key = BoardView(), ""
        self.setObjectName("board")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.setItemDelegate(_Outlined(self))
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setHighlightSections(False)
        self.quantity = QComboBox(self)
        self.quantity.setObjectName("board-quantity")
        self.quantity.addItems([_WIND, _SEA])
        self.quantity.setToolTip("The sea is given by significant height and, if there is room, direction and period")
        self.quantity.currentIndexChanged.connect(lambda: self.follow())
        self.horizontalHeader().geometriesChanged.connect(self._place_choice)
        self.verticalHeader().sectionClicked.connect(lambda row: self._go_to(row, 0))
        self.cellClicked.connect(self._go_to)
        self.currentCellChanged.connect(lambda row, column, *_: self._go_to(row, column))
        model.session.changed.connect(self.follow)

    def row_of(self, area: str) -> int:
        return self._names.index(area)

    def column_of(self, time: datetime | None) -> int:
        """That of the warning, for a time that has none."""
        times = self._desk.briefing.board.times if self._desk.briefing else ()
        at = times.index(time) if time in times else None
        return next((column for column, each in enumerate(self._columns, len(LEAD)) if at in each), 0)

    def arrange(self, **changes: bool) -> None:
        """Change the view, if at all, and put the rows in order now."""
        self.view, self._sorted_for = replace(self.view, **changes), None
        self.follow()

    def showEvent(self, event: QShowEvent) -> None:
        self.arrange()

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.follow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.follow()
        self.scrollTo(self.currentIndex())  # a caution that appears above the board would push it out of view

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            index = self.indexAt(event.pos())
            QToolTip.showText(event.globalPos(), plain_tip(self.tip(index.row(), index.column())), self)
            return True
        return super().viewportEvent(event)

    def tip(self, row: int, column: int) -> list[str]:
        """With every doubt, marked or not."""
        briefing, theme = self._desk.briefing, self._desk.session.theme
        if briefing is None or (outlook := self._outlook_in(row)) is None:
            return []
        if column < len(LEAD):
            return [f"{outlook.area.name}: {verdict_text(outlook)}", *outlook_facts(outlook, theme), *outlook.cautions]
        cell = self._cell_in(briefing, outlook, column)
        facts = sea_facts(cell.sea) if self._of_sea else cell_facts(cell, briefing.policy, theme)
        fears = {} if self._of_sea else fears_by_time(briefing, outlook)
        feared = (line for each in self._cells_in(briefing, outlook, column) for line in fears.get(each.time, ()))
        return [f"{outlook.area.name}, {format_time(cell.time)}", *facts, *feared]

    @property
    def _of_sea(self) -> bool:
        return self.quantity.currentText() == _SEA

    def _outlook_in(self, row: int) -> Outlook | None:
        return self._desk.outlook_of(self._names[row]) if 0 <= row < len(self._names) else None

    def _cells_in(self, briefing: Briefing, outlook: Outlook, column: int) -> Sequence[Cell]:
        times = self._columns[column - len(LEAD)]
        return briefing.board.rows[briefing.board.areas.index(outlook.area)][times.start : times.stop]

    def _cell_in(self, briefing: Briefing, outlook: Outlook, column: int) -> Cell:
        return strongest(self._cells_in(briefing, outlook, column), briefing.policy, self._of_sea)

    def _place_choice(self) -> None:
        """In the corner between the two headers."""
        edge = self.frameWidth()
        self.quantity.setGeometry(edge, edge, self.verticalHeader().width(), self.horizontalHeader().height())

    def follow(self) -> None:
        if not (self.isVisible() and (briefing := self._desk.briefing)):
            return
        session, leads = (
            self._desk.session,
            {each.area.name: _lead(each, self._desk.tasks[each.area.name]) for each in briefing.outlooks},
        )
        self._sort(briefing)
        shown = self._desk.doubts, leads, self._names, self.view, self._of_sea, self.width(), session.theme
        with QSignalBlocker(self):
            if is_new := (key := (briefing.board, *shown)) != self._shown:
                self._shown = key
                self._fill(briefing, leads)
            if outlook := self._desk.outlook:
                column = self.column_of(session.scene.time)
                if self._in_lead and self.currentColumn() in range(len(LEAD)):
                    column = self.currentColumn()
                if (cell := (self.row_of(outlook.area.name), column)) != (self.currentRow(), self.currentColumn()):
                    self.setCurrentCell(*cell)
        if is_new:
            self.filled.emit()

    def _sort(self, briefing: Briefing) -> None:
        """Not while the mouse is over the rows, nor for an overrule or an edit: the row in hand stays where it is."""
        board, desk = self._desk.session.scene.board, self._desk.session.case.desk
        names = [each.area.name for each in briefing.outlooks]
        key = board and (board.winds_alone or board), briefing.log, desk.policy, desk.issued, desk.actual
        if sorted(names) != sorted(self._names) or (key != self._sorted_for and not self.underMouse()):
            self._sorted_for = key
            self._names = list(self._desk.tasks) if self.view.by_urgency else names
            self._desk.on_top = self._names[0]

    def _font(self, bold: bool) -> QFont:
        font = QFont(self.font())
        font.setBold(bold)
        return font

    def _width_of(self, texts: Sequence[str]) -> int:
        """In bold, which is a tenth wider at most."""
        lines = (line for text in texts for line in text.splitlines())
        return round(1.1 * max(map(self.fontMetrics().horizontalAdvance, lines), default=0)) + _PADDING

    def _lay_out(self, briefing: Briefing, leads: Sequence[Sequence[str]]) -> int:
        """Sets the columns, and gives the width of one for a time."""
        names = max(min(self._width_of(self._names), _WIDEST_NAME), self.quantity.sizeHint().width())
        widths = [self._width_of([title, *texts]) * any(texts) for title, *texts in zip(LEAD, *leads, strict=True)]
        widths[1] = max(widths[1], self._width_of([Step.UNCHANGED.to_do]))
        taken = names + sum(widths) + self.verticalScrollBar().sizeHint().width() + 2 * self.frameWidth()
        times, room, least = briefing.board.times, self.width() - taken, self._width_of(["10≠+"]) - _PADDING // 2
        period = (
            range(first := times.index(briefing.period[0]), first + len(briefing.period)) if briefing.period else ()
        )
        count = len(times) if self.view.all_times else max(room // least, 2)
        self._columns = fitted_columns(len(times), period or range(0), count)
        width = max(min(room // len(self._columns), _WIDEST_CELL * (1 + self._of_sea)), least)
        if self._of_sea and self.view.all_times:
            width = self._width_of(_LONGEST_SEAS)
        self.verticalHeader().setFixedWidth(names)
        self.setColumnCount(len(LEAD) + len(self._columns))
        for column, each in enumerate([*widths, *[width] * len(self._columns)]):
            self.setColumnHidden(column, not each)
            self.setColumnWidth(column, each)
        return width

    def _fill(self, briefing: Briefing, leads: dict[str, list[str]]) -> None:
        width, times = self._lay_out(briefing, list(leads.values())), briefing.board.times
        self.setRowCount(len(self._names))
        self.setVerticalHeaderLabels(self._names)
        titles = [column_title(briefing, each) for each in self._columns]
        self.setHorizontalHeaderLabels([*LEAD, *titles])
        for column, each in enumerate(self._columns, len(LEAD)):
            if heading := self.horizontalHeaderItem(column):
                heading.setFont(self._font(times[each[0]] in briefing.period))
                span = " to ".join(dict.fromkeys(format_time(times[at]) for at in (each[0], each[-1])))
                heading.setToolTip(f"The strongest from {span}" if each[1:] else span)
        texts = titles.copy()
        for row, name in enumerate(self._names):
            outlook = self._outlook_in(row)
            assert outlook is not None
            items = self._lead_items(outlook, leads[name])
            for column in range(len(LEAD), self.columnCount()):
                items.append(self._item(briefing, outlook, column, self._desk.doubts[name], width))
            for column, item in enumerate(items):
                self.setItem(row, column, item)
            texts += [item.text() for item in items]
        self.key = key_to(texts, self._of_sea)
        self.updateGeometries()
        self._place_choice()

    def _lead_items(self, outlook: Outlook, texts: Sequence[str]) -> list[QTableWidgetItem]:
        theme, change = self._desk.session.theme, change_in(outlook)
        verdict, step, _ = items = [QTableWidgetItem(text) for text in texts]
        for item in items:
            item.setBackground(QColor(theme.paper))
        verdict.setFont(self._font(outlook.category is not None))
        if outlook.in_doubt or outlook.outdated:
            verdict.setBackground(QColor(theme.caution_paper))
            verdict.setForeground(QColor(theme.caution))
        if change and change.step.is_due:
            step.setFont(self._font(True))
            step.setForeground(QColor(theme.accent))
        return items

    def _item(self, briefing: Briefing, outlook: Outlook, column: int, doubts: Doubts, width: int) -> QTableWidgetItem:
        theme, cells = self._desk.session.theme, self._cells_in(briefing, outlook, column)
        cell = strongest(cells, briefing.policy, self._of_sea)
        if self._of_sea:
            texts = sea_texts(cell.sea, outlook.category is not None and cell.time in briefing.period)
            text = next(
                (each for each, most in zip(texts, _LONGEST_SEAS, strict=False) if self._width_of([most]) <= width),
                texts[-1],
            )
        else:
            text = cell_text(cell, doubts_among(cells, doubts))
        item, (paper, ink) = (
            QTableWidgetItem(text),
            sea_colours(cell.sea, theme) if self._of_sea else cell_colours(cell, theme),
        )
        if briefing.period and cells[0].time not in briefing.period:
            paper, ink = faded(paper, theme)
        item.setBackground(paper)
        item.setForeground(ink)
        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        return item

    def _go_to(self, row: int, column: int) -> None:
        if (briefing := self._desk.briefing) and (outlook := self._outlook_in(row)):
            self._in_lead = column < len(LEAD)
            time = None if self._in_lead else self._cell_in(briefing, outlook, column).time
            self._desk.go_to(outlook.area.name, time)
