"""The tab in which an open-ocean warning is edited."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QSizePolicy

from isotach.core.case.ocean import OCEAN_LAYER
from isotach.core.case.scene import Scene
from isotach.core.marine.desk import SystemEdit
from isotach.core.marine.ocean.briefing import Entry
from isotach.core.marine.ocean.editing import Told, orphans
from isotach.ui.desk.draft import cyclone_button
from isotach.ui.desk.issuing import ask_and_issue
from isotach.ui.desk.model import DeskPanel
from isotach.ui.desk.ocean_model import OceanModel
from isotach.ui.layers.ocean import systems_of
from isotach.ui.widgets.form import Form, button, row_of
from isotach.ui.widgets.labels import Notes, label

_EDITOR_HEIGHT, _ROOM_FOR_REST = 120, 130


class OceanPanel(DeskPanel):
    title = "Ocean"

    def __init__(self, ocean: OceanModel) -> None:
        super().__init__(ocean.desk)
        self._ocean = ocean

    def build(self, form: Form) -> None:
        self.heading, self.cautions, self.editor = label(wrap=True, bold=True), Notes(caution=True), QPlainTextEdit()
        self.editor.setObjectName("ocean-text")
        self.editor.setTabChangesFocus(True)
        self._fit()
        self.editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.editor.textChanged.connect(self._keep_text)
        self._issue = button("Issue only this system", self._issue_one)
        self._drop = self._editing("Drop", "Drop a system", lambda told: told.with_dropped(True))
        self._restore = self._editing("Restore", "Restore a system", lambda told: told.with_dropped(False))
        self._reset = self._editing("Use the computed", "Use the computed warning", lambda _: None)
        self._keep = self._editing("Keep mine", "Keep an edit", Told.confirmed)
        self._show = button("Work out the open-ocean warnings", self._switch_on)
        self._forget = button("Forget the edits that fit no system", self._forget_orphans)
        self._cyclone = cyclone_button(self)
        buttons = row_of(self._issue, self._drop, self._restore, self._reset, self._keep)
        for widget in (self._show, self.heading, self.editor, buttons, self.cautions, self._cyclone, self._forget):
            form.add(None, widget)

    def _editing(self, text: str, step: str, edit: Callable[[Told], SystemEdit | None]) -> QPushButton:
        def act() -> None:
            if (entry := self._ocean.entry) and entry.told:
                self._ocean.keep(entry.told, edit(entry.told), step)

        return button(text, act)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._switch_on()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._built:
            self._fit()

    def _fit(self) -> None:
        self.editor.setFixedHeight(max(self.height() - _ROOM_FOR_REST, _EDITOR_HEIGHT))

    def _switch_on(self) -> None:
        self.session.show_layers({OCEAN_LAYER: True})

    def _keep_text(self) -> None:
        if (entry := self._ocean.entry) and entry.told:
            self._ocean.type(entry.told, self.editor.toPlainText())

    def _issue_one(self) -> None:
        if (entry := self._ocean.entry) and entry.draft:
            ask_and_issue(self, self._ocean, [entry.draft])

    def _forget_orphans(self) -> None:
        desk = self.session.case.desk
        lost = orphans(systems_of(self.session.scene), desk)
        kept = tuple(each for each in desk.systems if each not in lost)
        self.session.edit("desk", replace(desk, systems=kept), "Forget edits")

    def refresh(self, scene: Scene) -> None:
        briefing, entry = self._ocean.briefing, self._ocean.entry or Entry(None, None)
        told, warning = entry.told, briefing.as_issued(entry.draft) if briefing and entry.draft else None
        self._show.setVisible(not scene.case.look.shows(OCEAN_LAYER, False))
        heading = warning.heading.replace("\n", " · ") if warning else "Dropped: it will not be issued" if told else ""
        self.heading.setText(heading)
        self.heading.setVisible(bool(heading))
        self._show_text(told.text if told else warning.text if warning else briefing.bulletin if briefing else "")
        self.editor.setReadOnly(told is None or told.is_dropped)
        self.editor.setVisible(briefing is not None)
        self._issue.setVisible(warning is not None and warning.number is None)
        self._issue.setEnabled(self._ocean.is_ready)
        self._drop.setVisible(told is not None and not told.is_dropped)
        self._restore.setVisible(told is not None and told.is_dropped)
        self._reset.setVisible(told is not None and told.edit is not None and not told.is_dropped)
        self._keep.setVisible(told is not None and bool(told.doubts))
        self._forget.setVisible(self._ocean.is_ready and bool(orphans(systems_of(scene), scene.case.desk)))
        own = [line for line in warning.notices if line not in briefing.notices] if warning and briefing else []
        going = [f"Goes out with the text: {' '.join(own)}"] * bool(own)
        self.cautions.tell([*(told.doubts if told else ()), *going], self.session.theme)
        self._cyclone.setVisible(briefing is not None and briefing.hides_a_core)

    def _show_text(self, text: str) -> None:
        """The lines on view stay on view while a zone is dragged."""
        if text != self.editor.toPlainText():
            bar = self.editor.verticalScrollBar()
            scrolled = bar.value() * self.session.history.in_gesture
            with QSignalBlocker(self.editor):
                self.editor.setPlainText(text)
            bar.setValue(scrolled)
