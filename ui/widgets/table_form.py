"""How a table is understood: its columns, the user's answers, and the first rows as they then come out."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QHeaderView, QLineEdit, QVBoxLayout, QWidget

from isotach.core.data.options.table import TableOptions
from isotach.core.errors import FileError, IsotachError
from isotach.core.readers.tables.dates import DATE_ORDERS
from isotach.core.readers.tables.directions import DIRECTION_SENSES, DIRECTION_UNITS
from isotach.core.readers.tables.leftovers import looks_like_wind
from isotach.core.readers.tables.roles import ROLES
from isotach.core.readers.tables.speeds import SPEED_SCALES
from isotach.core.readers.tables.table import ALL_SHEETS
from isotach.core.readers.tables.text import parse_number, parse_position
from isotach.core.readers.tables.units import SPEED_CHOICES
from isotach.core.readers.tables.zones import offset_hours
from isotach.core.readers.trial import TableFile, Trial, asks_about
from isotach.ui.theme import Theme
from isotach.ui.widgets.form import ChoiceBox, row_of
from isotach.ui.widgets.labels import Notes, label
from isotach.ui.widgets.table import Table
from isotach.ui.widgets.trial_rows import RESULT_ROWS, result_rows

_CHOICES: dict[str, tuple[str, Mapping[str, str] | Mapping[float, str]]] = {
    "speed_unit": ("Speeds are in", SPEED_CHOICES),
    "speed_scale": ("counted in", {float(value): words for value, words in SPEED_SCALES.items()}),
    "direction_unit": ("Directions are in", DIRECTION_UNITS),
    "direction_sense": ("and say", DIRECTION_SENSES),
    "temperature_unit": ("Temperatures in", {"C": "°C", "F": "°F"}),
    "date_order": ("Dates have", DATE_ORDERS),
}
_LETTERS = {"cp1250": "Central European", "cp1251": "Cyrillic", "cp1253": "Greek", "cp932": "Japanese"}
_TYPED = {
    "utc_offset": ("Hours ahead of UTC", "-5, or Europe/Oslo"),
    "position": ("One station, at", "31.76N 74.84W"),
    "magnetic_variation": ("Variation, ° east", "if magnetic"),
}
_ROWS, _MOST_NOTES, _WIDEST_HEADING = 4, 3, 30
_WIDTH, _FITTING_COLUMNS = 1160, 10


class TableForm(QWidget):
    """`options` always holds the answers so far. `reason` is shown until one of them changes."""

    def __init__(self, file: TableFile, options: TableOptions, reason: FileError | None, theme: Theme) -> None:
        super().__init__()
        self.options, self._file, self._theme = options, file, theme
        trial = file.trial(options)
        self._headline, self._notes = label(wrap=True, bold=True), Notes(caution=True)
        self._headline.setObjectName("headline")
        self._preview, self._result = (
            Table("preview", (), most_rows=_ROWS + 1),
            Table("result", (), most_rows=RESULT_ROWS),
        )
        self._preview.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._order: list[int] = []
        self._boxes = {role: ChoiceBox() for role in dict.fromkeys((*file.roles, *trial.doubted))}
        self._controls: dict[str, QWidget] = dict(self._boxes)
        roles: list[tuple[str, QWidget]] = [(ROLES[role].title, box) for role, box in self._boxes.items()]
        for role, box in self._boxes.items():
            box.setPlaceholderText("Choose…")
            box.currentIndexChanged.connect(partial(self._choose_column, role))
        half, answers = (len(roles) + 1) // 2, self._answer_rows()
        for name, control in self._controls.items():
            control.setObjectName(name)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        forms = row_of(*map(_form, (roles[:half], roles[half:], answers[: len(_CHOICES)], answers[len(_CHOICES) :])))
        for widget in (
            self._headline,
            self._preview,
            forms,
            label("It comes out as", bold=True),
            self._result,
            self._notes,
        ):
            layout.addWidget(widget)
        layout.addStretch()
        self._show(trial, reason or trial.problem)

    def showEvent(self, event: QShowEvent) -> None:
        self.window().setMinimumWidth(_WIDTH)  # left to itself, a dialog takes two thirds of the screen at most
        super().showEvent(event)

    def _answer_rows(self) -> list[tuple[str, QWidget]]:
        sheets = {name: name for name in self._file.sheets} | {ALL_SHEETS: "All that hold a table"}
        last = {"sheet": ("Sheet", sheets)} if self._file.sheets else {"encoding": ("Letters", _LETTERS)}
        rows: list[tuple[str, QWidget]] = []
        for name, (title, choices) in (_CHOICES | last).items():
            self._controls[name] = box = ChoiceBox()
            box.offer({None: "As found", **dict(choices.items())}, getattr(self.options, name))
            box.currentIndexChanged.connect(partial(self._choose, name, box))
            rows.append((title, box))
        for name, (title, example) in _TYPED.items():
            value = (self.options.time_zone if name == "utc_offset" else None) or getattr(self.options, name)
            text = ", ".join(map(str, value)) if isinstance(value, tuple) else "" if value is None else str(value)
            self._controls[name] = line = QLineEdit(text, placeholderText=example)
            line.textEdited.connect(partial(self._type, name))
            rows.append((title, line))
        return rows

    def _choose_column(self, role: str, _index: int) -> None:
        heading = self._boxes[role].value
        others = {other: each for other, each in self.options.column if each != heading or not each}
        self._change(column=tuple((others | {role: heading}).items()))

    def _choose(self, name: str, box: ChoiceBox, _index: int) -> None:
        column = {} if name in ("sheet", "encoding") else dict(self.options.column)  # those change the headings
        speed = self._boxes["speed"]
        if name == "speed_unit" and speed.currentIndex() > 0:  # so that it beats a unit that is only usual
            column["speed"] = speed.value
        self._change(**{name: box.value}, column=tuple(column.items()))

    def _type(self, name: str, text: str) -> None:
        try:
            self._change(**typed_answer(name, text.strip()))
        except (ValueError, IsotachError) as error:
            self._change(**typed_answer(name, ""))
            self._headline.setText(str(error) if isinstance(error, IsotachError) else f"'{text}' {error}.")

    def _change(self, **answers: object) -> None:
        self.options = replace(self.options, **answers)  # type: ignore[arg-type]
        try:
            trial = self._file.trial(self.options)
        except FileError as error:
            self._headline.setText(str(error))
        else:
            self._show(trial, trial.problem)

    def _show(self, trial: Trial, problem: FileError | None) -> None:
        self._headline.setText(str(problem or "Check the rows below, and change whatever is wrong."))
        headings = {"": "None"} | {each.label: each.label[:60] for each in trial.table.columns}
        for role, box in self._boxes.items():
            with QSignalBlocker(box):
                found = trial.columns[role].label if role in trial.columns else ""
                box.offer(headings, None if role in trial.doubted else found)
                box.setToolTip(found)
        asked = {asks_about(problem).replace("time_zone", "utc_offset"), *trial.doubted}
        for name, control in self._controls.items():
            marked = f"#{name} {{ background: {self._theme.caution_paper}; color: {self._theme.caution}; }}"
            control.setStyleSheet(marked if name in asked else "")
        self._show_preview(trial)
        _fill(self._result, *result_rows(trial.result, self._theme))
        notes = [
            note.removeprefix(f"{self._file.source.name}: ") for note in (trial.result.notes if trial.result else ())
        ]
        more = [f"and {len(notes) - _MOST_NOTES} more, which the Data tab will show."] * (len(notes) > _MOST_NOTES)
        self._notes.tell([*notes[:_MOST_NOTES], *more], self._theme)

    def _show_preview(self, trial: Trial) -> None:
        """Of a wide table, the columns in use come first, and then stay where they are."""
        columns, roles = trial.table.columns, {each.index: role for role, each in trial.columns.items()}
        if len(self._order) != len(columns):
            is_wide = len(columns) > _FITTING_COLUMNS
            self._order = sorted(
                range(len(columns)), key=lambda at: is_wide and at not in roles and not looks_like_wind(columns[at])
            )
        titles = [
            f"{columns[at].label[:_WIDEST_HEADING]}\n{ROLES[roles[at]].title.lower() if at in roles else '–'}"
            for at in self._order
        ]
        rows = [[row[at][:_WIDEST_HEADING] for at in self._order] for _, row in trial.table.rows[:_ROWS]]
        _fill(self._preview, titles, [*rows, [""] * len(titles)])  # the last row makes room for a scroll bar


def typed_answer(option: str, text: str) -> dict[str, object]:
    """The reading options that a typed text stands for; ValueError if it is not of the option's kind."""
    if option in ("utc_offset", "time_zone"):
        hours = offset_hours(text if text[:1] in "+-−UuGg" else f"+{text}")
        if text and hours is None and "/" not in text:
            raise ValueError("is neither hours from UTC nor a zone like Europe/Oslo")
        return {"utc_offset": hours, "time_zone": text if text and hours is None else None}
    if option == "position":
        return {option: parse_position(text) if text else None}
    if option == "magnetic_variation":
        return {option: parse_number(text) if text.strip("-") else None}
    return {option: text}


def _form(rows: list[tuple[str, QWidget]]) -> QWidget:
    widget = QWidget()
    layout = QFormLayout(widget)
    layout.setContentsMargins(0, 4, 10, 4)
    for title, control in rows:
        layout.addRow(title, control)
    return widget


def _fill(table: Table, headings: list[str], rows: list[list[str]]) -> None:
    table.setColumnCount(len(headings))
    table.setHorizontalHeaderLabels(headings)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.show_rows(rows)
