"""Keeping watch on a folder for the window: when to look, what is on offer, and taking it.

Lanes of its own do the work, so the window is never busy on their account. The one that looks may spend seconds on a
fax, so it is another that weighs what waits against the case, whenever either changes.
"""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from isotach.core.case.arrivals.copies import clear_out, copy_of, weather_files
from isotach.core.case.arrivals.folder import Clock
from isotach.core.case.arrivals.items import Item, Pictured
from isotach.core.case.arrivals.offer import Offer
from isotach.core.case.arrivals.taking import basis_of, copies_of, taken
from isotach.core.case.arrivals.tray import News, Tray
from isotach.core.case.arrivals.weighing import Weighed, weigh
from isotach.core.case.model import Case
from isotach.core.case.opening import Answers
from isotach.core.case.reading import look_over
from isotach.core.errors import FileError, Progress
from isotach.core.preferences import load_preferences
from isotach.core.readers.source import file_stamp
from isotach.ui.autosave import unsaved_cases
from isotach.ui.documents import Documents, Taking
from isotach.ui.session import Session
from isotach.ui.worker import Lane

_CLEAR_OUT_EVERY = 3600.0  # s
_MOST_COMPLAINTS = 200


class Watcher(QObject):
    changed = Signal()

    def __init__(self, session: Session, documents: Documents, folder: Path, afresh: bool, clock: Clock) -> None:
        super().__init__(session)
        self._session, self._documents, self._clock = session, documents, clock
        self._tray = Tray(folder, afresh, clock, lambda: load_preferences().read_pictures)
        self._lanes = [Lane(self) for _ in range(4)]
        self._looking, self._weighing, self._copying, self._preparing = self._lanes
        self.news, self.weighed, self.complaints = News(), Weighed(), list[str]()
        self._asked: Hashable = None
        self._files: list[Path] = []
        self._tried: set[tuple[Path, tuple[int, int]]] = set()  # those that could not be copied
        self._taken: list[tuple[list[Path], tuple[Item, ...]]] = []
        self._cleared: float | None = None
        self._history: object = None  # each case that is opened has its own
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.look)
        session.changed.connect(self._follow)

    @property
    def busy(self) -> bool:
        return any(lane.busy for lane in self._lanes)

    def close(self) -> None:
        self._timer.stop()
        self._session.changed.disconnect(self._follow)
        for lane in self._lanes:
            lane.close()
        self._tray.save()

    def look(self) -> None:
        case, is_due = self._session.case, self._cleared is None or self._clock() - self._cleared > _CLEAR_OUT_EVERY
        is_another_case = self._session.history is not self._history

        def job(progress: Progress) -> News:
            if is_due:
                clear_out(case, *unsaved_cases())
            if is_another_case:
                self._tray.turn_to(weather_files(case))
            return self._tray.look(progress)

        if not self._looking.busy:
            self._cleared, self._history = self._clock() if is_due else self._cleared, self._session.history
            self._looking.submit("Looking at the folder", job, self._looked, self._failed)
            self._follow()
        if not self._copying.busy:
            self._secure()

    def _looked(self, news: News) -> None:
        self._timer.start(round(1000 * news.pause))
        news, before = replace(news, pause=0), self.news
        if news != before:
            self.news, kept = news, [each for each in self.complaints if each not in news.withdrawn]
            self.complaints = [*kept, *news.complaints][-_MOST_COMPLAINTS:]
            self._follow()
            self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self._timer.start(60_000)
        self._session.report(error)

    def _follow(self) -> None:
        session, case = self._session, self._session.case
        if session.history.in_gesture:
            return
        files = weather_files(case)
        if files != self._files:
            self._files = files
            self._secure()
            self._offer_again(files)
        waiting = tuple(filter(self._tray.is_waiting, self.news.waiting))
        if (request := (waiting, waiting and basis_of(case))) != self._asked:
            self._asked = request
            job = partial(weigh, waiting, case, session.workspace)
            self._weighing.submit("Weighing what has come", job, self._weighed, session.report)

    def _weighed(self, weighed: Weighed) -> None:
        self._tray.put_away(weighed.open_already)
        self.weighed = weighed
        self.changed.emit()

    def _secure(self) -> None:
        """What was opened from the folder by hand is copied too, before the feed writes over it."""
        paths = [path for path in self._files if path.is_relative_to(self._tray.path)]

        def job(progress: Progress) -> dict[Path, Path]:
            copies = {}
            for path in paths:
                progress(0)
                with suppress(OSError, FileError):  # it has gone, or is being written, and the session tells of that
                    if (tried := (path, file_stamp(path))) not in self._tried:
                        self._tried.add(tried)
                        copies[path] = copy_of(*tried)
                        self._tried.remove(tried)
            return copies

        def done(copies: dict[Path, Path]) -> None:
            if copies:
                self._documents.read_from(copies)

        if paths:
            self._copying.submit("Copying", job, done, self._session.report)

    def _offer_again(self, files: list[Path]) -> None:
        """After an undo, what was taken is still newer than what is open."""
        while undone := [at for at, (before, _) in enumerate(self._taken) if before == files]:
            for _, items in self._taken[undone[-1] :]:
                self._tray.bring_back(items)
            del self._taken[undone[-1] :]
            self._timer.start(0)

    def dismiss(self, *offers: Offer) -> None:
        self._put_away(offers, declined=True)

    def _put_away(self, offers: Sequence[Offer], declined: bool = False) -> None:
        for offer in offers:
            self._tray.put_away((*offer.items, *offer.passed_over), declined)
        self.weighed = replace(self.weighed, offers=tuple(each for each in self.weighed.offers if each not in offers))
        self._follow()
        self.changed.emit()

    def take(self, offer: Offer, beside: bool = False) -> None:
        session, chosen, before = self._session, offer.beside if beside else offer, weather_files(self._session.case)

        def bring(copies: list[Path], case: Case, answers: Answers, progress: Progress) -> Case:
            return taken(case, chosen, copies, session.workspace, answers, progress)

        def done() -> None:
            self._taken = [*self._taken[-20:], (before, (*offer.items, *offer.passed_over))]
            self._tray.note_taken(chosen.items, chosen.leaving)
            self._put_away([offer])
            if isinstance(offer.items[0], Pictured) and (sketch := session.case.sketch):
                job = partial(look_over, session.workspace, sketch)
                self._preparing.submit("Looking the picture over", job, lambda _: None, lambda _: None)
            session.said.emit(f"Taken: {offer.title}. Undo brings back what was open.")

        def copied(copies: list[Path]) -> None:
            self._documents.open(copies, taking=Taking(f"Take {offer.name}", partial(bring, copies), done))

        session.lanes["files"].submit("Copying what has come", partial(copies_of, offer), copied, session.report)
