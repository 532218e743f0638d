"""The open case, its history, and the results that follow from it.

Threading. The window's thread owns the session, the case and every widget. Nothing else touches them.

After each change, `update` goes through the scene's `PARTS`. Each has a key, made of all in the case that it depends
on. Where the key has changed, the part is asked for on its own `Lane`: one thread, one running request, and at most
one that waits. A request holds a frozen case and no more, so it needs no lock. The newest wins: it takes the place of
one that waits, and cancels one that runs, unless they are of one family. Then the older may finish and be shown, or a
steady drag would never see a result. Cancelling raises `Cancelled` from the job's next call of `progress`.

Results come back by a queued signal, and make a new `Scene`. It may lag behind the case; `is_current` tells. A result
that fails is taken off the map, since an old picture under new settings would be a wrong wind. So is one
that `is_superseded`, without waiting for the next.

The lanes share one `Workspace`. Its caches, and those inside its results, are `Memo`s and `lazy` attributes: two
threads that want the same value both compute it, and neither waits. Results are never changed once they are shared.
ecCodes, netCDF and PDFium are not thread-safe, so their readers each hold a lock. With `synchronous`, as in some
tests, every request runs as it is made. So does one whose result has been worked out already; see `ui.ahead`.
"""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from isotach.core.case.derived import Derived
from isotach.core.case.freshness import Watch, with_changed
from isotach.core.case.history import History
from isotach.core.case.model import Case, with_value
from isotach.core.case.scene import PARTS, Part, Scene
from isotach.core.case.workspace import Workspace
from isotach.core.errors import Cancelled, Interrupted, IsotachError, Progress
from isotach.ui.ahead import Ahead
from isotach.ui.theme import LIGHT, Theme
from isotach.ui.worker import Lane

T = TypeVar("T")


class Session(QObject):
    changed = Signal()
    working = Signal()
    problem = Signal(object)  # an IsotachError
    amended = Signal(object)  # a function of a case, which has been applied to every step of the history
    said = Signal(str)  # a passing remark for the status bar

    def __init__(self, parent: QObject | None = None, synchronous: bool = False) -> None:
        super().__init__(parent)
        self.workspace, self.history = Workspace(), History(Case())
        self.scene = Scene(self.case)
        self.theme: Theme = LIGHT
        self.lanes: dict[str, Lane] = {}
        self._synchronous = synchronous
        for name in ("files", "jobs", *PARTS):
            self.lane(name)
        self.lanes["jobs"].idle.connect(self._run_next)
        self._jobs: list[tuple[str, Callable[[Progress], Any], Callable[[Any], None]]] = []
        self._asked: dict[str, Hashable] = {}
        self._answered: dict[str, Hashable] = {}
        self._results: dict[str, Any] = {}
        self._made_for: dict[str, Case] = {}
        self._updating = False
        self._watch = Watch()
        self._ahead = None if synchronous else Ahead(self, self.workspace, self.lane("ahead"), self._is_at_rest)

    @property
    def case(self) -> Case:
        return self.history.case

    @property
    def busy(self) -> bool:
        return any(lane.busy for lane in self.lanes.values())

    def _is_at_rest(self) -> bool:
        return not (self.busy or self.history.in_gesture)

    def is_current(self, part: str) -> bool:
        """Whether that part of the scene is the result for the case as it now stands."""
        return not PARTS[part].wanted(self.case) or self._answered.get(part) == self._request(PARTS[part])

    def lane(self, name: str) -> Lane:
        if name not in self.lanes:
            self.lanes[name] = Lane(self, self._synchronous)
            self.lanes[name].started.connect(self.working)
        return self.lanes[name]

    def change(self, case: Case, label: str) -> None:
        if case != self.case:
            self.history.change(case, label)
            self.update()

    def edit(self, path: str, value: object, label: str = "Change a setting") -> None:
        """Set the value at a dotted path. Under `look`, this makes no undo step."""
        self.change(with_value(self.case, path, value), label)

    def amend(self, *changes: Callable[[Case], Case]) -> None:
        """For what is no edit of the user's, and so makes no undo step."""
        for change in changes:
            self.history.amend(change)
            self.amended.emit(change)
        self.update()

    def typed(self, act: Callable[[], None]) -> None:
        """Act on what the user has typed, and say so if it makes no sense."""
        try:
            act()
        except IsotachError as error:
            self.report(error)
        except ValueError as error:
            self.report(IsotachError(f"What was typed {error}."))

    def show_layers(self, switches: dict[str, bool]) -> None:
        self.edit("look", self.case.look.showing(switches))

    def reset(self, case: Case) -> None:
        """Start on another case, with no history."""
        self.history, self._watch = History(case), Watch()
        self._results.clear()
        self.retry()

    def retry(self) -> None:
        """Ask for everything again: a file may have come back, or changed."""
        self._asked.clear()
        self._answered.clear()
        self.update()

    def begin(self, label: str) -> None:
        self.history.begin(label)

    def end(self) -> None:
        self.history.end()
        self.update()

    def abandon(self) -> None:
        self.history.abandon()
        self.update()

    def undo(self) -> None:
        self.history.undo()
        self.update()

    def redo(self) -> None:
        self.history.redo()
        self.update()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.update()

    def run(self, label: str, job: Callable[[Progress], T], done: Callable[[T], None] = lambda _: None) -> None:
        """A one-off job, such as an export. These wait their turn: none is dropped for a newer one."""
        self._jobs.append((label, job, done))
        self._run_next()

    def _run_next(self) -> None:
        if self._jobs and not self.lanes["jobs"].busy:
            self.lanes["jobs"].submit(*self._jobs.pop(0), self.report)

    def report(self, error: Exception) -> None:
        if isinstance(error, MemoryError):
            error = IsotachError("There is not enough memory for this; try a smaller area or a coarser resolution.")
        if isinstance(error, IsotachError):
            self.problem.emit(error)
        elif not isinstance(error, Cancelled):
            raise error

    def cancel(self) -> None:
        self._jobs.clear()
        for lane in self.lanes.values():
            lane.cancel(tell=True)

    def close(self) -> None:
        if self._ahead:
            self._ahead.close()
        self._jobs.clear()
        for lane in self.lanes.values():
            lane.close()

    def update(self) -> None:
        """Ask for whatever the case now needs, and show what there is meanwhile."""
        if self._updating:
            return
        self._updating = True
        try:
            for name, part in PARTS.items():
                self._ask(name, part)
        finally:
            self._updating = False
        self.scene = Scene(self.case, **self._results)
        if self._ahead:
            self._ahead.follow(self.scene, self.history.in_gesture)
        self.changed.emit()

    def _request(self, part: Part) -> tuple[Derived[Case, Any], Hashable]:
        """The source of a part, and its key. A result stays good for as long as both are the same."""
        source = (self.history.in_gesture and part.dragged(self.case)) or part.source
        return source, source.key(self.case)

    def _must_wait(self, part: Part) -> bool:
        """The end of a gesture, or the arrival of the other part, asks again."""
        other = part.shares_work_with(self.case)
        return (part.waits_for_gesture and self.history.in_gesture) or bool(other and self.lanes[other].slow_job(0.1))

    def _ask(self, name: str, part: Part) -> None:
        case = self.case
        if name in self._results and part.is_superseded(self._made_for[name], case):
            del self._results[name]
            self._asked.pop(name, None)
            self._answered.pop(name, None)
        if not part.wanted(case):
            self.lanes[name].cancel()
            self._asked.pop(name, None)
            self._results.pop(name, None)
        elif self._asked.get(name) != (request := self._request(part)) and not self._must_wait(part):
            self._asked[name] = request
            job = partial(request[0].run, self.workspace, case)
            done, failed = partial(self._arrive, name, request, case), partial(self._fail, name, request)
            if part.is_ready(self.workspace, case):
                self.lanes[name].answer(job, done, failed)
            else:
                self.lanes[name].submit(part.label, job, done, failed, part.family(case))

    def _arrive(self, part: str, key: Hashable, case: Case, result: Any) -> None:
        self._results[part], self._answered[part], self._made_for[part] = result, key, case
        if changes := self._watch.changes(self.case):
            self.history.amend(partial(with_changed, changes=changes))
        self.update()

    def _fail(self, part: str, key: Hashable, error: Exception) -> None:
        self._answered[part] = key
        self._results.pop(part, None)
        self.update()
        self.report(Interrupted("The work was cancelled.") if isinstance(error, Cancelled) else error)
