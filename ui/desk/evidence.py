"""One cell in full, and the forecaster's own values for it."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit

from isotach.core.case.scene import Scene
from isotach.core.data.flags import Flag
from isotach.core.data.places import Places
from isotach.core.marine.cell import Cell
from isotach.core.marine.desk import Overrule
from isotach.core.marine.doubts import fears_by_time
from isotach.core.readers.tables.text import parse_number
from isotach.core.times import format_time
from isotach.core.units import format_direction, format_position
from isotach.ui.desk.facts import cell_facts, with_remedy
from isotach.ui.desk.model import DeskPanel
from isotach.ui.theme import Theme
from isotach.ui.widgets.cells import sea_facts, short_time
from isotach.ui.widgets.form import Form, button, row_of
from isotach.ui.widgets.labels import Notes, label

_FIELDS = {"wind": "Wind", "prevailing": "Prevailing", "gust": "Gusts", "direction": "From °", "note": "Why"}


def _added(scene: Scene, cell: Cell, theme: Theme) -> list[str]:
    """What each source gave the forecast, at the place whose wind decides the cell."""
    chart = scene.chart
    if not (chart and chart.method.takes_evidence and cell.place) or Flag.FROM_TERRAIN in cell.flags:
        return []
    found = chart.weather.contributions(Places(*cell.place, at_sea=True), chart.index)
    (title, guess), *added = ((title, float(speeds[0])) for title, speeds in found.items())
    parts = [f"{title.lower()} {theme.speed(guess)}"]
    parts += [f"{title.lower()} {'−' if more < 0 else '+'}{theme.speed(abs(more))}" for title, more in added]
    return [f"At {format_position(*cell.place, 1)}: {', '.join(parts)}."] if math.isfinite(guess) else []


class EvidencePanel(DeskPanel):
    title = "Evidence"

    def build(self, form: Form) -> None:
        self.heading, self.facts, self._prompt = label(wrap=True, bold=True), label(wrap=True), label(bold=True)
        self._boxes = {name: QLineEdit(placeholderText=title) for name, title in _FIELDS.items()}
        for name, box in self._boxes.items():
            box.setObjectName(f"overrule.{name}")
            box.editingFinished.connect(partial(self.session.typed, partial(self._overrule, name)))
        *values, note = self._boxes.values()
        self.outdated, self._keep = Notes(caution=True), button("It still holds", self._confirm)
        self._choices = row_of(self._keep, button("Remove it", lambda: self._replace(None)))
        for widget in (self.heading, self.outdated, self._choices, self.facts, row_of(self._prompt, *values), note):
            form.add(None, widget)
        self._key: Overrule | None = None

    def refresh(self, scene: Scene) -> None:
        briefing, outlook, theme = self.model.briefing, self.model.outlook, self.session.theme
        usable = briefing is not None and outlook is not None and scene.time in briefing.board.times
        self.offer_form(usable, "Click a cell of the board to see what its force rests on, or to overrule it.")
        if not (usable and briefing and outlook and scene.time):
            return
        row = briefing.board.rows[briefing.board.areas.index(outlook.area)]
        cell = row[briefing.board.times.index(scene.time)]
        lines = [*cell_facts(cell, briefing.policy, theme), *_added(scene, cell, theme)]
        lines[1:1] = fears_by_time(briefing, outlook).get(cell.time, [])
        lines.append(" ".join(map(with_remedy, sea_facts(cell.sea))))
        for pin in scene.case.pins:
            if outlook.area.holds(pin.taken.lat, pin.taken.lon) and (wind := pin.measurement.wind).known:
                lines.append(
                    f"{pin.name}, {short_time(pin.time)}: {format_direction(wind.direction)} {theme.speed(wind.speed)}"
                )
        self.heading.setText(f"{outlook.area.name}, {format_time(cell.time)}")
        self.facts.setText("\n".join(lines))
        self.facts.setToolTip("\n".join(briefing.board.sea_notes))
        self._prompt.setText(f"Overrule, in {theme.speed_unit}")
        self._key = own = cell.overrule or Overrule(outlook.area.name, cell.time)
        self.outdated.tell(["The chart's file has changed since this overrule was made."] * own.outdated, theme)
        self._choices.setVisible(own.outdated)
        for name, box in self._boxes.items():
            value = getattr(own, name)
            if not box.isModified():
                box.setText(value if name == "note" else "" if value is None else f"{value / self._unit(name):.4g}")

    def _unit(self, name: str) -> float:
        return 1.0 if name == "direction" else self.speed_unit()[1]

    def _overrule(self, name: str) -> None:
        box, old = self._boxes[name], self._key
        if old is None or not box.isModified():
            return
        box.setModified(False)
        text = box.text().strip()
        value: Any = text if name == "note" else parse_number(text) * self._unit(name) if text else None
        new = replace(old, **{name: value}, outdated=False)
        self._replace(None if new == Overrule(old.area, old.time) else new)

    def _confirm(self) -> None:
        self._replace(self._key and replace(self._key, outdated=False))

    def _replace(self, new: Overrule | None) -> None:
        others = tuple(each for each in self.session.case.desk.overrules if each != self._key)
        self.session.edit("desk.overrules", (*others, new) if new else others, "Overrule")
