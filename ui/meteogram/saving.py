"""The meteogram as a picture or a table."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from isotach.core.errors import IsotachError
from isotach.core.export.meteogram import write_meteogram
from isotach.ui import dialogs
from isotach.ui.canvas.export import export_drawing
from isotach.ui.meteogram.sheet import LINE, Sheet, paper_notes
from isotach.ui.session import Session

_KINDS = {".png": "PNG picture", ".pdf": "PDF", ".svg": "SVG drawing", ".csv": "CSV table"}
_WIDTH, _HEIGHT = 1400, 440


def write_sheet(path: Path, sheet: Sheet, index: int) -> None:
    """With the values at one time beside the key."""
    gram = sheet.gram
    if path.suffix.lower() == ".csv":
        write_meteogram(path, gram)
        return
    notes = paper_notes(gram)
    no_sea = "The sea had not been worked out."
    theme = sheet.theme if path.suffix.lower() == ".png" else sheet.theme.for_paper()
    paper = replace(sheet, theme=theme, width=_WIDTH, height=_HEIGHT + LINE * len(notes), notes=notes, no_sea=no_sea)

    def draw(painter: QPainter) -> None:
        paper.draw(painter)
        paper.draw_cursor(painter, gram.times[index], paper.theme.accent)
        paper.draw_readout(painter, index, paper.theme.accent, paper.height)

    export_drawing(path, (paper.width, paper.height), draw, 2)


def save_meteogram(parent: QWidget, session: Session, sheet: Sheet, index: int) -> None:
    if path := dialogs.ask_output(parent, session, "Save the meteogram", "meteogram", _KINDS):
        try:
            write_sheet(path, sheet, index)
        except IsotachError as error:
            session.report(error)
        else:
            session.said.emit(f"Wrote {path}")
