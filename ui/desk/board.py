"""The board of areas against time."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QFont, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout

from isotach.core.case.model import Camera
from isotach.core.marine.briefing import Briefing
from isotach.core.marine.cell import Cell
from isotach.core.marine.desk import Policy
from isotach.core.marine.outlook import Outlook
from isotach.ui.desk.model import DeskModel
from isotach.ui.desk.offer import Offer
from isotach.ui.map.framing import view_of
from isotach.ui.widgets.cells import (
    cell_colours,
    cell_text,
    chance_texts,
    highest_sea_text,
    sea_colours,
    sea_facts,
    sea_text,
    short_time,
    verdict_text,
)

_CHANCES = ("Gale\nchance", "Storm\nchance")
LEAD = ("Warning", *_CHANCES, "Onset", "Peak", "End", "Highest\nsea")
_WIND, _SEA = "Wind force", "Sea, m"


def _lead(outlook: Outlook) -> list[str]:
    times = (outlook.onset, outlook.peak.time if outlook.peak and outlook.category else None, outlook.end)
    return [verdict_text(outlook), *chance_texts(outlook.chance), *map(short_time, times), highest_sea_text(outlook)]


def _time_of_highest_sea(outlook: Outlook) -> datetime | None:
    heights = {cell.time: cell.sea.total.height for cell in outlook.cells if cell.sea and cell.sea.known}
    return max(heights, key=heights.__getitem__, default=None)


class BoardTable(QTableWidget):
    def __init__(self, model: DeskModel) -> None:
        super().__init__()
        self._desk = model
        self._shown: object = None
        self.setObjectName("board")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.verticalHeader().setMaximumWidth(150)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setMinimumSectionSize(30)
        self.offer, self.quantity = Offer(model.session), QComboBox(self)
        QVBoxLayout(self.viewport()).addWidget(self.offer)
        self.quantity.setObjectName("board-quantity")
        self.quantity.addItems([_WIND, _SEA])
        self.quantity.setToolTip("The sea is given by significant height, direction and period. ? marks a doubt")
        self.quantity.currentIndexChanged.connect(lambda: self._follow())
        self.verticalHeader().setMinimumWidth(self.quantity.sizeHint().width())
        self.horizontalHeader().geometriesChanged.connect(self._place_choice)
        self.cellClicked.connect(self._go_to)
        self.currentCellChanged.connect(lambda row, column, *_: self._go_to(row, column))
        model.session.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())  # a caution that appears above the board would push it out of view

    def _place_choice(self) -> None:
        """In the corner between the two headers."""
        edge = self.frameWidth()
        self.quantity.setGeometry(edge, edge, self.verticalHeader().width(), self.horizontalHeader().height())

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self.offer.follow()
        briefing, session = self._desk.briefing, self._desk.session
        with QSignalBlocker(self):
            desk = session.case.desk
            period = briefing and (briefing.period, [_lead(each) for each in briefing.outlooks])
            key = session.scene.board, desk.overrules, desk.policy, period, session.theme, self.quantity.currentText()
            if key != self._shown:
                self._shown = key
                self._fill(briefing)
            if briefing and (outlook := self._desk.outlook):
                times, time = briefing.board.times, session.scene.time
                row = next(index for index, each in enumerate(briefing.outlooks) if each is outlook)
                column = len(LEAD) + (times.index(time) if time in times else 0)
                if (row, column) != (self.currentRow(), self.currentColumn()) and self.currentColumn() not in range(
                    len(LEAD)
                ):
                    self.setCurrentCell(row, column)
                elif row != self.currentRow():
                    self.setCurrentCell(row, self.currentColumn())

    def _fill(self, briefing: Briefing | None) -> None:
        self.setRowCount(len(briefing.outlooks) if briefing else 0)
        self.setColumnCount(len(LEAD) + len(briefing.board.times) if briefing else 0)
        for widget in (self.quantity, self.verticalHeader()):
            widget.setVisible(briefing is not None)
        if briefing is None:
            return
        theme, bold = self._desk.session.theme, QFont(self.font())
        bold.setBold(True)
        self.setHorizontalHeaderLabels([*LEAD, *(short_time(time, "\n") for time in briefing.board.times)])
        self.setVerticalHeaderLabels([each.area.name for each in briefing.outlooks])
        for column, time in enumerate(briefing.board.times, len(LEAD)):
            if time in briefing.period and (heading := self.horizontalHeaderItem(column)):
                heading.setFont(bold)
        for row, (outlook, cells) in enumerate(zip(briefing.outlooks, briefing.board.rows, strict=True)):
            lead = [QTableWidgetItem(text) for text in _lead(outlook)]
            lead[0].setFont(bold if outlook.category else self.font())
            if outlook.in_doubt or outlook.outdated:
                lead[0].setBackground(QColor(theme.caution_paper))
                lead[0].setForeground(QColor(theme.caution))
            for column, item in enumerate(lead):
                self.setItem(row, column, item)
            for column, cell in enumerate(cells, len(LEAD)):
                self.setItem(row, column, self._item(cell, briefing.policy))
        for title in _CHANCES:
            self.setColumnHidden(LEAD.index(title), not any(each.chance for each in briefing.outlooks))
        self.resizeColumnsToContents()
        self._place_choice()

    def _item(self, cell: Cell, policy: Policy) -> QTableWidgetItem:
        theme, of_sea = self._desk.session.theme, self.quantity.currentText() == _SEA
        item = QTableWidgetItem(sea_text(cell.sea) if of_sea else cell_text(cell, policy))
        paper, ink = sea_colours(cell.sea, theme) if of_sea else cell_colours(cell, theme)
        item.setBackground(paper)
        item.setForeground(ink)
        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        if of_sea:
            item.setToolTip("\n".join(sea_facts(cell.sea)))
        return item

    def _go_to(self, row: int, column: int) -> None:
        briefing, session = self._desk.briefing, self._desk.session
        if briefing is None or not 0 <= row < len(briefing.outlooks):
            return
        outlook, look = briefing.outlooks[row], session.case.look
        peak = outlook.peak.time if outlook.peak else None
        times = peak, peak, peak, outlook.onset, peak, outlook.end, _time_of_highest_sea(outlook)
        time = (*times, *briefing.board.times)[column] or look.time
        scale = min(view_of(replace(session.scene, terrain=None), 900, 400).scale, 6000.0)
        camera = Camera(*outlook.area.centre, scale)
        session.edit("look", replace(look.looking_through(camera), area=outlook.area.name, time=time))
