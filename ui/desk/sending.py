"""Saving and copying what is drafted or issued."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from isotach.core.case.scene import Scene
from isotach.core.errors import IsotachError, Progress
from isotach.core.export.tables import SPREADSHEET_ENCODING
from isotach.core.export.warnings import FORMATS, Dispatch
from isotach.core.files import write_text
from isotach.ui import dialogs
from isotach.ui.desk.model import DeskModel
from isotach.ui.desk.ocean_model import OceanModel
from isotach.ui.paper.briefing import write_briefing
from isotach.ui.paper.ocean import ocean_scenes, write_ocean_briefing
from isotach.ui.session import Session


def save_dispatch(parent: QWidget, session: Session, dispatch: Dispatch) -> None:
    """A forecast alone has only its text."""
    names = FORMATS if dispatch.rows else ("text", "navtex")
    by_suffix = {FORMATS[name].suffix: FORMATS[name] for name in names}

    def write(path: Path, _: Progress) -> None:
        suffix, numbers = path.suffix.lower(), {each.message for each in dispatch.warnings}
        if suffix == ".xml" and len(numbers) > 1:
            raise IsotachError("One CAP alert holds warnings that were issued together: save them from the Log tab.")
        write_text(path, by_suffix[suffix].write(dispatch), SPREADSHEET_ENCODING if suffix == ".csv" else "utf-8")

    kinds = {suffix: each.title for suffix, each in by_suffix.items()}
    dialogs.export(parent, session, "Save the warnings", "warnings", kinds, write)


def save_briefing(parent: QWidget, model: DeskModel) -> None:
    session, briefing, warnings, scene = model.session, model.briefing, model.warnings, model.session.scene
    if briefing and (path := dialogs.ask_output(parent, session, "Save the briefing", "briefing", {".pdf": "PDF"})):
        try:
            write_briefing(path, scene, briefing, warnings, session.theme)
            session.said.emit(f"Wrote {path}")
        except IsotachError as error:
            session.report(error)


def save_ocean_briefing(parent: QWidget, ocean: OceanModel) -> None:
    """The charts are worked out on a worker, and then drawn here."""
    session, briefing, warnings, case = ocean.session, ocean.briefing, ocean.warnings, ocean.session.case
    if not (briefing and (path := dialogs.ask_output(parent, session, "Save the briefing", "ocean", {".pdf": "PDF"}))):
        return

    def write(scenes: list[Scene]) -> None:
        try:
            write_ocean_briefing(path, scenes, briefing, warnings, session.theme)
            session.said.emit(f"Wrote {path}")
        except IsotachError as error:
            session.report(error)

    session.run("Working out the charts", lambda _: ocean_scenes(case, session.workspace), write)


def copy(session: Session, dispatch: Dispatch, name: str) -> None:
    QApplication.clipboard().setText(FORMATS[name].write(dispatch))
    session.said.emit(f"Copied: {FORMATS[name].title}.")
