"""The tab in which the forecast is edited."""

from PySide6.QtGui import QResizeEvent

from isotach.core.case.scene import Scene
from isotach.core.marine.briefing import why_no_sea
from isotach.core.marine.edits import changes
from isotach.ui.desk.facts import with_remedy
from isotach.ui.desk.model import DeskPanel
from isotach.ui.desk.texts import Editor
from isotach.ui.widgets.form import Form
from isotach.ui.widgets.labels import Notes

_LEAST_HEIGHT, _MARGINS = 90, 20


class BulletinPanel(DeskPanel):
    title = "Forecast"

    def build(self, form: Form) -> None:
        self.editor, self.cautions = Editor(self.model, "bulletin", _LEAST_HEIGHT), Notes(caution=True)
        for widget in (self.cautions, self.editor.choices, self.editor):
            form.add(None, widget)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._built:
            self._fit()

    def _fit(self) -> None:
        """The text is long, so it takes all the room that is left."""
        above = [each.height() + _MARGINS // 2 for each in (self.cautions, self.editor.choices) if each.isVisible()]
        self.editor.setFixedHeight(max(self.height() - sum(above) - _MARGINS, _LEAST_HEIGHT))

    def refresh(self, scene: Scene) -> None:
        computed = self.model.briefing.computed_bulletin if self.model.briefing else ""
        self.offer_form(bool(computed), "Once there is a board, the forecast for its areas is written here.")
        edit = self.editor.follow(None, computed)
        changed = changes(edit.basis, computed) if edit and edit.basis != computed else ""
        cautions = [f"Since you edited the text: {changed[:600]}."] * bool(changed)
        is_waiting = not self.session.is_current("board_with_seas")
        cautions += map(with_remedy, why_no_sea(self.model.briefing.board)) if self.model.briefing else []
        self.cautions.tell(cautions + ["The sea is still being worked out."] * is_waiting, self.session.theme)
        self._fit()
