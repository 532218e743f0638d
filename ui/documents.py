"""Opening, saving and recovering: the window's dealings with files."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from isotach.core.case.arrivals.copies import as_open, keep_for_good, weather_files, with_copies
from isotach.core.case.demo import demo_case, is_demo, without_examples
from isotach.core.case.freshness import Watch, with_changed
from isotach.core.case.inputs import inputs_of
from isotach.core.case.model import Case
from isotach.core.case.opening import Answers, sort_files, with_files, with_fitting_inflow
from isotach.core.case.packing import is_packed
from isotach.core.case.sketching import without_pending
from isotach.core.case.store import SUFFIX, load_case, missing_files, relocated, save_case
from isotach.core.case.tables import earlier_answers, earlier_options, introduce, options_in, tables_among
from isotach.core.data.options.table import TableOptions
from isotach.core.errors import ChoiceNeeded, FileError, Interrupted, IsotachError, MissingFileError, Progress
from isotach.core.files import protect
from isotach.core.home import home_folder
from isotach.core.preferences import load_preferences, save_preferences
from isotach.core.readers.source import file_stamp
from isotach.core.readers.trial import TableFile, table_file
from isotach.ui import dialogs
from isotach.ui.autosave import Autosave
from isotach.ui.questions import answer, check_table
from isotach.ui.session import Session
from isotach.ui.widgets.banner import Banner

AUTOSAVE_MS = 2000
_MOST_RECENT = 10


def remember(**values: Any) -> None:
    """Change some preferences, and keep whatever another window has set meanwhile."""
    save_preferences(replace(load_preferences(), **values))


@dataclass(frozen=True)
class Taking:
    """Another way to bring files into the case than a drop's, with the same questions and the same one undo step."""

    label: str
    bring: Callable[[Case, Answers, Progress], Case]
    done: Callable[[], None]


class Documents(QObject):
    changed = Signal()  # the name, or whether there is unsaved work
    opened = Signal(object)  # the case as it was before

    def __init__(self, window: QWidget, session: Session, banner: Banner) -> None:
        super().__init__(window)
        self._window, self._session, self._banner = window, session, banner
        self.path: Path | None = None
        self._stamp: tuple[int, int] | None = None
        self._files: list[Path] = []
        self._watch = Watch()  # for `read_from`: a file may have changed before it was copied
        self._saved: Case | None = session.case
        self._autosave = Autosave()
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MS)
        self._timer.timeout.connect(self.autosave)
        self._autosaved: Case | None = None
        protect(session, lambda session: inputs_of(session.case))
        session.changed.connect(self._on_change)
        session.amended.connect(self._on_amendment)
        session.problem.connect(self.show_problem)

    @property
    def unsaved(self) -> bool:
        return self._saved is None or self._session.case.work != self._saved.work

    def start(self, paths: Sequence[Path]) -> None:
        """The files given; else work that a crash left; else the last work; else the demo."""
        orphans = self._autosave.orphans()
        if paths:
            self.open(paths)
        elif not (orphans and self.recover(orphans.pop(0))) and not self._resume():
            self._adopt(demo_case(), None)
        if orphans:
            self._banner.tell(
                "There is unsaved work from a run that ended unexpectedly.",
                "Recover it",
                partial(self.recover, orphans[0]),
            )

    def _resume(self) -> bool:
        last = load_preferences().last_case
        with suppress(IsotachError):
            case = load_case(last or home_folder() / f"last{SUFFIX}")
            if last or (not missing_files(case) and case.work != Case()):
                self._adopt(case, Path(last) if last else None)
                return True
        return False

    def recover(self, orphan: Path) -> bool:
        try:
            case = load_case(orphan)
        except IsotachError as error:
            with suppress(OSError):
                orphan.rename(orphan.with_suffix(".damaged"))
            self._banner.tell(f"Unsaved work could not be recovered. {error}")
            return False
        if not self.settle():
            return False
        self._banner.tell("Your unsaved work has been recovered. Save it to keep it.")
        self._adopt(case, Autosave.origin(orphan), saved=False)
        if self.autosave():
            Autosave.discard(orphan)
        return True

    def _adopt(self, case: Case, path: Path | None, saved: bool = True) -> None:
        self.path, self._saved = path, case if saved else None
        self._stamp = file_stamp(path) if path and saved else None
        self._session.reset(case)
        if missing := missing_files(case):
            self.show_problem(MissingFileError(missing[0]))

    def new(self, case: Case | None = None, settled: bool = False) -> None:
        if settled or self.settle():
            self._banner.hide()
            self._adopt(case or Case(), None)

    def ask_and_open(self, merge: bool = False) -> None:
        if paths := dialogs.ask_files(self._window, "Add to what is open" if merge else "Open"):
            self.open(paths, merge)

    def ask_and_map_columns(self) -> None:
        """For a table whose headings are not recognised as they should be."""
        for path in dialogs.ask_files(self._window, "Open a table of reports")[:1]:
            self._check_table(path.absolute())

    def _check_table(self, path: Path) -> None:
        """Show how a table is read, and read it again as the user then says."""
        path = as_open(self._session.case, path)
        in_use = options_in(self._session.case, path)
        try:
            if (table := table_file(path)) is None:
                raise FileError(path, "it is no single table with columns to choose")
            options = in_use or earlier_options(table) or TableOptions()
            if given := check_table(self._window, self._session.theme, table, options):
                self.open([path], merge=in_use is not None, answers=given)
        except IsotachError as error:
            self._banner.tell(str(error))

    def open(
        self, paths: Sequence[Path], merge: bool = False, answers: Answers | None = None, taking: Taking | None = None
    ) -> None:
        session, base, given = self._session, self._session.case, answers or {}
        paths = [as_open(base, path) for path in paths] if merge else paths
        tables: dict[Path, TableFile] = {}
        so_far, notes = dict(given), list[str]()
        self._banner.hide()

        def job(progress: Progress) -> tuple[Case, Path | None, dict[Path, str]]:
            tables.update(tables_among(paths))
            so_far.update({**earlier_answers(tables), **given})
            if taking:
                case = taking.bring(base, so_far, progress)
            else:
                case = with_files(base, paths, session.workspace, so_far, merge, progress, notes.extend)
            case_file = sort_files(paths).get("case", (None,))[0]
            if is_demo(base) and not (case_file or is_demo(case)):
                case = without_examples(case, base)
            if case.terrain != base.terrain and case.terrain and not case_file:
                case = with_fitting_inflow(case, session.workspace)
            case = case if load_preferences().read_pictures else without_pending(case)
            told = {path: introduce(case, session.workspace, path, tables[path], str(path) in given) for path in tables}
            return case, case_file, told

        def done(result: tuple[Case, Path | None, dict[Path, str]]) -> None:
            case, case_file, told = result
            if not case_file and session.case.work != base.work:  # it was edited meanwhile; the files are cached by now
                self.open(paths, merge, answers, taking)
            elif taking:
                self._tell_how(notes, told)
                self._change(case, taking.label)
                taking.done()
            elif not case_file or self.settle():
                self._tell_how(notes, told)
                self._take(case, case_file, paths)
                self.opened.emit(base)

        def failed(error: Exception) -> None:
            if isinstance(error, ChoiceNeeded):
                if more := answer(self._window, session.theme, error, so_far):
                    self.open(paths, merge, {**given, **more}, taking)
            elif isinstance(error, FileError) and error.path in tables:
                self._banner.tell(str(error), "Choose its columns…", partial(self._check_table, error.path))
            else:
                session.report(error)

        session.lanes["files"].submit(f"Opening {paths[0].name}", job, done, failed)

    def _tell_how(self, notes: Sequence[str], told: Mapping[Path, str]) -> None:
        if first := next((path for path, how in told.items() if how), None):
            self._banner.tell(" ".join((told[first], *notes)), "Check it…", partial(self._check_table, first))
        elif notes:
            self._banner.tell(" ".join(notes))

    def _take(self, case: Case, case_file: Path | None, paths: Sequence[Path]) -> None:
        self._note_recent(paths)
        if case_file and is_packed(case_file):  # saving must not write over the pack
            self._adopt(case, None)
        elif case_file:  # read again: it may just have been saved over
            self._adopt(load_case(case_file) if len(paths) == 1 else case, case_file, saved=len(paths) == 1)
        else:
            self._change(case, f"Open {paths[0].name}")

    def _change(self, case: Case, label: str) -> None:
        if not (self.unsaved or self.path):  # merely looking at files is no work to lose
            self._saved = case
        self._session.change(case, label)
        self._session.retry()

    def read_from(self, copies: Mapping[Path, Path]) -> None:
        """In place of the files that they are copies of. That is no edit, and leaves nothing to be saved."""
        self._saved = self._saved and with_copies(self._saved, copies)
        told = [partial(with_changed, changes=found)] if (found := self._watch.changes(self._session.case)) else []
        self._session.amend(*told, partial(with_copies, copies=copies))

    def save(self, as_new: bool = False) -> bool:
        path = None if as_new else self.path
        if path and path.exists() and file_stamp(path) != self._stamp:
            text = f"{path.name} may have changed since this work was taken from it, perhaps in another window."
            choice = dialogs.ask(self._window, text, ["Save under another name", "Replace it"])
            if choice is None:
                return False
            path = path if choice == "Replace it" else None
        path = path or dialogs.ask_save(
            self._window, "Save the case", self.path.stem if self.path else "case", {SUFFIX: "Isotach case"}
        )
        if path is None:
            return False
        case = self._session.case
        try:
            save_case(case, path)
        except IsotachError as error:
            self._banner.tell(f"{error} Your work is still open.", "Save elsewhere…", partial(self.save, True))
            return False
        self.path, self._saved, self._stamp = path, case, file_stamp(path)
        keep_for_good(case)
        self._note_recent([path])
        self._session.said.emit(f"Saved {path}")
        self._autosave.clear()
        self.changed.emit()
        return True

    def settle(self) -> bool:
        """Before the case is left: False if the user would rather stay."""
        if not self.unsaved:
            return True
        choice = dialogs.ask(self._window, "This case has work that is not saved.", ["Save", "Discard it"])
        return self.save() if choice == "Save" else choice is not None

    def close(self) -> bool:
        if not self.settle():
            return False
        self._timer.stop()
        case = self._saved if self.unsaved else self._session.case
        with suppress(OSError, IsotachError):
            home_folder().mkdir(parents=True, exist_ok=True)
            save_case(case or Case(), home_folder() / f"last{SUFFIX}")
        remember(last_case=str(self.path or ""))
        self._autosave.clear()
        return True

    def _on_amendment(self, change: Callable[[Case], Case]) -> None:
        """What the machine finds by itself, in files that are merely looked at, is no work to lose either."""
        if self._saved is not None and self.path is None:
            self._saved = change(self._saved)

    def _on_change(self) -> None:
        if (files := weather_files(self._session.case)) != self._files:
            self._files = files
            self._watch.changes(self._session.case)
        if not self._timer.isActive() and self._session.case != self._autosaved:
            self._timer.start()
        if not self._session.history.in_gesture:  # its end is told, and a drag has no time to spare
            self.changed.emit()

    def autosave(self) -> bool:
        self._autosaved = self._session.case
        try:
            self._autosave.write(self._session.case, self.path) if self.unsaved else self._autosave.clear()
        except IsotachError as error:
            self._session.said.emit(f"Autosave is not working. {error}")
            return False
        return True

    def show_problem(self, error: IsotachError) -> None:
        if isinstance(error, MissingFileError) and error.path in missing_files(self._session.case):
            text = f"{error.path.name} is no longer in {error.path.parent}. All your work is kept meanwhile."
            self._banner.tell(text, "Find it…", partial(self._locate, error.path))
        elif isinstance(error, ChoiceNeeded) and options_in(self._session.case, error.path):
            self._banner.tell(str(error), "Answer…", partial(self._check_table, error.path))
        elif isinstance(error, Interrupted):
            self._banner.tell(str(error), "Try again", self._session.retry)
        else:
            self._banner.tell(str(error))

    def _locate(self, lost: Path) -> None:
        for found in dialogs.ask_files(self._window, f"Find {lost.name}")[:1]:
            self._session.change(relocated(self._session.case, lost, found.absolute()), "Find a moved file")
            self._session.retry()
        if missing := missing_files(self._session.case):
            self.show_problem(MissingFileError(missing[0]))

    @staticmethod
    def _note_recent(paths: Sequence[Path]) -> None:
        names = ("\n".join(str(path.absolute()) for path in paths), *load_preferences().recent)
        remember(recent=tuple(dict.fromkeys(names))[:_MOST_RECENT])
