"""The open-ocean systems, with a column for each stage. They take the board's place while their tab is open."""

from datetime import datetime

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from isotach.core.case.workspace import at_time
from isotach.core.marine.ocean.briefing import Entry, OceanBriefing
from isotach.core.marine.ocean.stages import Stage
from isotach.core.marine.ocean.words import height_words
from isotach.core.units import KNOT, beaufort
from isotach.ui.desk.ocean_model import OceanModel
from isotach.ui.widgets.cells import force_colours, short_time

KEY = "Highest wind and seas · double-click to zoom · * edited · *! changed since · ≠ has a caution"
_LEAD = ("System", "Warning")


def _verdict(entry: Entry, briefing: OceanBriefing) -> str:
    told, warning = entry.told, entry.draft and briefing.as_issued(entry.draft)
    words = "dropped" if warning is None else "cancel" if warning.action == "cancels" else warning.category.label
    number = f", no. {warning.number}" if warning and warning.number else ""
    marks = f"{' *' * bool(told.edit)}{'!' * bool(told.doubts)}{' ≠' * bool(told.notices)}" if told else ""
    return words + number + marks


def _name(entry: Entry) -> str:
    letter = f"{entry.draft.area.name.split()[-1]}  " if entry.draft else ""
    return letter + (entry.told.title if entry.told else "No gale now")


class OceanList(QTableWidget):
    def __init__(self, model: OceanModel) -> None:
        super().__init__()
        self._ocean = model
        self._shown: object = None
        self.setObjectName("systems")
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 4)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setHighlightSections(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.currentCellChanged.connect(self._go_to)
        self.cellClicked.connect(self._go_to)
        self.cellDoubleClicked.connect(self._zoom)

    def _go_to(self, row: int, column: int, *_: int) -> None:
        session, briefing = self._ocean.session, self._ocean.briefing
        if briefing and 0 <= row < len(briefing.entries):
            entry = briefing.entries[row]
            session.edit("look.area", entry.key)
            if time := self._time_for(entry, column):
                session.change(at_time(session.case, time), "")
            self._ocean.look_at_chosen()

    def _zoom(self, row: int, column: int) -> None:
        self._go_to(row, column)
        self._ocean.look_at_chosen(zoom=True)

    def _time_for(self, entry: Entry, column: int) -> datetime | None:
        """That of the stage, or its windiest. A click on the name goes to a time with a gale, unless this has one."""
        scene = self._ocean.session.scene
        if entry.told is None or scene.ocean is None:
            return None
        system = entry.told.computed
        if column < len(_LEAD):
            now = system.stage_at(scene.time)
            return None if now and now.winds else system.strongest[0]
        stage = system.stages[column - len(_LEAD)]
        times = [time for time in scene.ocean.times if stage.holds(time)] or [stage.start]
        return max(times, key=lambda time: system.gales[time].peak if time in system.gales else 0)

    def follow(self) -> None:
        briefing, session = self._ocean.briefing, self._ocean.session
        entries = briefing.entries if briefing else ()
        with QSignalBlocker(self):
            if self._shown != (shown := (briefing, session.theme)):
                self._shown = shown
                self._fill(briefing)
            if (entry := self._ocean.entry) and self.currentRow() != entries.index(entry):
                self.setCurrentCell(entries.index(entry), 0)

    def _fill(self, briefing: OceanBriefing | None) -> None:
        survey, entries = self._ocean.session.scene.ocean, briefing.entries if briefing else ()
        times = [name for mark in (survey.marks if survey else ()) for name in ("between", short_time(mark))][1:]
        self.clearContents()
        self.setColumnCount(len(_LEAD) + len(times))
        self.setHorizontalHeaderLabels([*_LEAD, *times])
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setRowCount(len(entries))
        for row, entry in enumerate(entries):
            assert briefing is not None
            stages = entry.told.system.stages if entry.told else ()
            lead = map(QTableWidgetItem, (_name(entry), _verdict(entry, briefing)))
            for column, item in enumerate((*lead, *(self._cell(stage, entry) for stage in stages))):
                self.setItem(row, column, item)

    def _cell(self, stage: Stage, entry: Entry) -> QTableWidgetItem:
        if not stage.winds:
            return QTableWidgetItem()
        session, knots = self._ocean.session, stage.winds[0].top
        sea = height_words(stage.sea.height, session.case.desk.policy).removeprefix("to") if stage.sea else ""
        item = QTableWidgetItem(f"{knots} kt\n{sea.strip()}".strip())
        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        if entry.draft:
            paper, ink = force_colours(beaufort(knots * KNOT), session.theme)
            item.setBackground(paper)
            item.setForeground(ink)
        return item
