"""The tab in which a draft is edited."""

from PySide6.QtWidgets import QPushButton

from isotach.core.case.scene import Scene
from isotach.core.export.telex import lost_in_telex
from isotach.core.marine.doubts import Doubt
from isotach.core.marine.edits import is_stale
from isotach.core.marine.messages import Message
from isotach.core.marine.notices import UNRESOLVED_CORE
from isotach.core.marine.outlook import Outlook
from isotach.core.marine.warning import MarineWarning
from isotach.ui.desk.facts import outlook_facts
from isotach.ui.desk.issuing import ask_and_issue
from isotach.ui.desk.model import DeskPanel
from isotach.ui.desk.texts import Editor
from isotach.ui.widgets.cells import short_time
from isotach.ui.widgets.form import Form, button, row_of
from isotach.ui.widgets.labels import Notes, label

_CYCLONE_TIP = "For a core that the chart cannot show: click its centre, and give its pressure and wind"


def cyclone_button(panel: DeskPanel) -> QPushButton:
    return button("Give a low its own wind…", lambda: panel.tool_wanted.emit("cyclone"), _CYCLONE_TIP)


class DraftPanel(DeskPanel):
    title = "Draft"

    def build(self, form: Form) -> None:
        self.heading, self.cautions = label(wrap=True, bold=True), Notes(caution=True)
        self.editor = Editor(self.model, "draft", 84)
        self._issue = button("Issue only this area", self._issue_one, "With no other warning, and no forecast")
        self._issue_message = button(
            "Issue only this message", self._issue_together, "All the areas that share its cause, and no forecast"
        )
        self._cancel = button("Cancel it all the same", self._issue_one)
        self._share = button("Use this first line for all its areas", self._share_opening)
        self.company, self.message = label(wrap=True, bold=True), label(wrap=True)
        self.facts, self.notes = label(wrap=True), Notes()
        editing = self.editor, self.editor.choices, self._share, self._cancel
        self._cyclone = cyclone_button(self)
        issuing = row_of(self._issue, self._issue_message)
        for widget in (
            self.heading,
            self.facts,
            *editing,
            self.cautions,
            self._cyclone,
            issuing,
            self.notes,
            self.company,
            self.message,
        ):
            form.add(None, widget)

    def refresh(self, scene: Scene) -> None:
        outlook = self.model.outlook
        self.offer_form(outlook is not None, "Once there is a board, the chosen area's warning is drafted here.")
        if outlook is None:
            return
        edit, cautions = self.editor.follow(outlook.area.name, outlook.computed), self._cautions(outlook)
        self.facts.setText("\n".join(outlook_facts(outlook, self.session.theme)))
        self.facts.setVisible(bool(self.facts.text()))
        self.notes.tell(
            [line for line in outlook.doubts if line not in (*cautions, Doubt.BORDERLINE.value)], self.session.theme
        )
        message = self.model.message_of(outlook.area.name)
        warning = message.warnings[message.names.index(outlook.area.name)] if message else outlook.draft
        self.editor.setPlaceholderText(f"{outlook.words}\nTo warn all the same, overrule a cell in the Evidence tab.")
        if warning:
            self.heading.setText(warning.heading.replace("\n", " · "))
        else:
            verdict = "not warned, but in doubt" if outlook.in_doubt else outlook.verdict or "no warning is due"
            self.heading.setText(f"{outlook.area.name}: {verdict}")
            cautions += ["Your text is kept, but no warning is due, so it will not be issued."] * bool(edit)
        if warning and (lost := lost_in_telex(warning.text)):
            cautions.append(f"NAVTEX has no form for {' '.join(lost)}, and will show a question mark.")
        self.cautions.tell(cautions, self.session.theme)
        self._cyclone.setVisible(UNRESOLVED_CORE in outlook.notices or outlook.partly_unread)
        self._cancel.setVisible(outlook.is_kept)
        self._show_message(message, warning if message else None)

    def _cautions(self, outlook: Outlook) -> list[str]:
        """Only those that go out, or could change what does."""
        doubts = self.model.doubts[outlook.area.name]
        times = ", ".join(short_time(time) for time, each in doubts.items() if Doubt.BORDERLINE in each)
        unsure = [f"Within the likely range at {times}, the warning could differ."] * bool(times)
        return [*filter(is_stale, outlook.doubts), *outlook.notices, *unsure]

    def _issue_one(self) -> None:
        if (outlook := self.model.outlook) and outlook.draft:
            ask_and_issue(self, self.model, [outlook.draft])

    def _show_message(self, message: Message | None, warning: MarineWarning | None) -> None:
        is_draft, areas = warning is not None and warning.number is None, len(message.warnings) if message else 0
        self._issue.setVisible(is_draft)
        self._issue_message.setVisible(is_draft and areas > 1)
        for each in (self._issue, self._issue_message, self._cancel):
            each.setEnabled(self.model.is_ready)
        self._share.setVisible(warning is not None and is_draft and bool(self.model.left_behind(warning)))
        self.company.setText(f"One message for {areas} areas:")
        self.message.setText(message.full_text if message else "")
        for text in (self.company, self.message):
            text.setVisible(areas > 1)

    def _issue_together(self) -> None:
        if (outlook := self.model.outlook) and (message := self.model.message_of(outlook.area.name)):
            ask_and_issue(self, self.model, message.warnings)

    def _share_opening(self) -> None:
        if (outlook := self.model.outlook) and outlook.draft:
            self.model.share_opening(outlook.draft)
