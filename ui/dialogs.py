"""Questions to the user. Every modal dialog of the window goes through here."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from isotach.core.errors import FileError, IsotachError, Progress
from isotach.core.files import refuse_if_input
from isotach.ui.session import Session
from isotach.ui.widgets.form import ChoiceBox
from isotach.ui.widgets.labels import label

T = TypeVar("T")
_last_folder = [Path.home()]


def ask_files(parent: QWidget, title: str, kinds: str = "All files (*)") -> list[Path]:
    paths = [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, str(_last_folder[0]), kinds)[0]]
    _last_folder[0] = paths[0].parent if paths else _last_folder[0]
    return paths


def ask_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_last_folder[0]))
    return Path(name) if name else None


def ask_save(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps suffixes to their descriptions. The path that comes back ends in one of them."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    dialog = QFileDialog(parent, title, str(_last_folder[0]), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(name)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    path = Path(dialog.selectedFiles()[0])
    _last_folder[0] = path.parent
    if path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters[dialog.selectedNameFilter()])
    return path if not path.exists() or ask(parent, f"{path.name} exists already.", ["Replace it"]) else None


def ask(parent: QWidget | None, text: str, answers: Sequence[str]) -> str | None:
    """One of the answers, of which the first is the default; None for Cancel."""
    box = QMessageBox(QMessageBox.Icon.Question, "Isotach", text, QMessageBox.StandardButton.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((answer for answer, each in zip(answers, buttons, strict=True) if each is box.clickedButton()), None)


def run_dialog(parent: QWidget | None, title: str, *widgets: QWidget, accept: str = "OK") -> bool:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.button(QDialogButtonBox.StandardButton.Ok).setText(accept)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    for widget in (*widgets, buttons):
        layout.addWidget(widget)
    dialog.setMinimumWidth(380)
    accepted = dialog.exec()
    dialog.deleteLater()
    return bool(accepted)


def ask_choice(parent: QWidget, text: str, choices: Mapping[str, str]) -> str | None:
    """Nothing is chosen at first: the question is asked because a guess could be wrong."""
    box = ChoiceBox()
    box.offer(choices, None)
    box.setPlaceholderText("Choose…")
    return box.value if run_dialog(parent, "Isotach", label(text, wrap=True), box) and box.currentIndex() >= 0 else None


def ask_text(parent: QWidget | None, text: str, start: str = "", example: str = "") -> str | None:
    line = QLineEdit(start, placeholderText=example)
    line.selectAll()
    return line.text().strip() if run_dialog(parent, "Isotach", label(text, wrap=True), line) else None


def ask_value(text: str, parse: Callable[[str], T], example: str) -> T | None:
    """Asks again, with the reason, until `parse` takes what is typed."""
    reason, typed = "", ""
    while typed := ask_text(QApplication.activeWindow(), f"{reason}{text}", typed, example) or "":
        try:
            return parse(typed)
        except (ValueError, IsotachError) as error:
            reason = f"{error}\n" if isinstance(error, IsotachError) else f"'{typed}' {error}.\n"
    return None


def ask_output(parent: QWidget, session: Session, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """As `ask_save`, but a file that the case reads is refused at once."""
    if path := ask_save(parent, title, name, kinds):
        try:
            refuse_if_input(path)
        except FileError as error:
            session.report(error)
            return None
    return path


def export(
    parent: QWidget,
    session: Session,
    title: str,
    name: str,
    kinds: Mapping[str, str],
    write: Callable[[Path, Progress], None],
) -> None:
    """Ask where, and write there on a worker."""
    if path := ask_output(parent, session, title, name, kinds):
        session.run(
            f"Writing {path.name}", lambda progress: write(path, progress), lambda _: session.said.emit(f"Wrote {path}")
        )
