"""The tab with the warnings and forecasts that were issued."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit

from isotach.core.case.scene import Scene
from isotach.core.export.warnings import as_issued
from isotach.core.marine.bulletins import Bulletin
from isotach.core.marine.log import Log
from isotach.core.marine.messages import messages
from isotach.core.marine.warning import MarineWarning
from isotach.core.times import is_dated
from isotach.ui import dialogs
from isotach.ui.desk.model import DeskPanel
from isotach.ui.desk.sending import save_dispatch
from isotach.ui.widgets.cells import short_time
from isotach.ui.widgets.form import Form, button
from isotach.ui.widgets.labels import Notes
from isotach.ui.widgets.table import Table

_MOST_ROWS = 300
Issued = MarineWarning | Bulletin
_LEAST_HEIGHT, _GAPS = 44, 44


def _row(issued: Issued) -> list[str]:
    time = issued.issued
    when, status = f"{time.day} {time:%b %Y %H%M}Z" if is_dated(time) else short_time(time), issued.status.lower()
    if isinstance(issued, Bulletin):
        return [issued.kind, "", when, "", status]
    warning = "cancelled" if issued.action == "cancels" else issued.category.name
    return [issued.area.name, str(issued.number), when, warning, status]


def _basis(issued: Issued) -> str:
    return f"from {', '.join(issued.sources) or 'an analysis'}, by {issued.method}"


def _record(warning: Issued, log: Log) -> str:
    """The message that it went out in, and the evidence for its own area."""
    if isinstance(warning, Bulletin):
        return "\n".join([warning.full_text, "", f"Written {_basis(warning)}.", *warning.cautions])
    message = next(each for each in messages(log.issued_with(warning)) if warning in each.warnings)
    lines = [message.full_text, "", f"{warning.area.name}, {_basis(warning)}:"]
    for each in warning.evidence:
        own = f" (overruled: {each.overrule.note or 'no note'})" if each.overrule else ""
        own += f" ({', '.join(each.marks)})" * bool(each.marks)
        sea = "" if each.sea_m is None else f", sea {each.sea_m:g} m"
        lines.append(
            f"{short_time(each.time)}: {each.wind_kt} kt, highest {each.highest_kt}, gusts {each.gust_kt}{sea}{own}"
        )
    return "\n".join([*lines, *(f"Pinned: {pin.name}" for pin in warning.pins), *warning.cautions])


class LogPanel(DeskPanel):
    title = "Log"

    def build(self, form: Form) -> None:
        self.table, self.record = (
            Table("log", ("Area", "No.", "Issued", "Warning", "As")),
            QPlainTextEdit(readOnly=True),
        )
        self._on_top: Issued | None = None
        self._save = button("Save as it was issued…", self._export)
        self.table.itemSelectionChanged.connect(lambda: self.refresh(self.session.scene))
        self.cautions, self._give_up = Notes(caution=True), button("Go on without them…", self._ask_to_give_up)
        for widget in (self.cautions, self._give_up, self.table, self.record, self._save):
            form.add(None, widget)

    @property
    def _listed(self) -> list[Issued]:
        return self.model.log.newest_first[:_MOST_ROWS]

    @property
    def _chosen(self) -> Issued | None:
        return next(iter(self._listed[(self.table.chosen or [0])[0] :]), None)

    def refresh(self, scene: Scene) -> None:
        self.table.show_rows([_row(each) for each in self._listed])
        if self._listed and self._listed[0] != self._on_top:
            self._on_top = self._listed[0]
            self.table.selectRow(0)
            self.table.scrollToTop()
        text = _record(self._chosen, self.model.log) if self._chosen else "Nothing has been issued yet."
        if text != self.record.toPlainText():
            self.record.setPlainText(text)
        self._save.setEnabled(self._chosen is not None)
        unread = [f"The logged forecast {path.name} cannot be read." for path in self.model.log.unread[:3]]
        self.cautions.tell([*self.model.log.cautions, *unread], self.session.theme)
        self._give_up.setVisible(bool(self.model.log.damaged))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._built:
            self._fit()

    def _fit(self) -> None:
        """The list and the text share the room, so that the tab itself need not scroll."""
        others = (each for each in (self.cautions, self._give_up, self._save) if not each.isHidden())
        room = self.height() - sum(each.sizeHint().height() for each in others) - _GAPS
        for each, share in ((self.table, 0.6), (self.record, 0.4)):
            each.setFixedHeight(max(int(share * room), _LEAST_HEIGHT))

    def _ask_to_give_up(self) -> None:
        text = (
            "The desk cannot continue or cancel a warning that is not in its log. Opening a packed case that has it "
            "puts it back. Go on without it only if you know that it has run out."
        )
        if dialogs.ask(self, text, ["Go on without them"]):
            self.model.give_up_lost()

    def _export(self) -> None:
        if chosen := self._chosen:
            save_dispatch(self, self.session, as_issued(chosen, self.model.log))
