"""Heavy work off the window's thread, as numbered requests of which the newest wins."""

import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from isotach.core.errors import Cancelled, Progress

T = TypeVar("T")


@dataclass(eq=False)
class _Request:
    number: int
    label: str
    job: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None]
    family: Hashable
    cancelled: bool = False
    share: float = 0.0
    started: float = 0.0


class Lane(QObject):
    """Runs one request at a time, and keeps only the newest of those that wait. See `ui.session`."""

    started = Signal()
    idle = Signal()
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject, synchronous: bool = False) -> None:
        super().__init__(parent)
        self._synchronous = synchronous
        self._executor = ThreadPoolExecutor(1, "isotach")
        self._running: _Request | None = None
        self._waiting: _Request | None = None
        self._count = 0
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def slow_job(self, longer_than: float) -> tuple[str, float] | None:
        """The label and progress of the running request, if it has taken that many seconds."""
        request = self._running
        slow = request and not request.cancelled and time.monotonic() - request.started > longer_than
        return (request.label, request.share) if request and slow else None

    def submit(
        self,
        label: str,
        job: Callable[[Progress], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None],
        family: Hashable = None,
    ) -> None:
        self._count += 1
        self._waiting = _Request(self._count, label, job, done, failed, self._count if family is None else family)
        if self._running is None:
            self._start()
        elif self._running.family != self._waiting.family:
            self._running.cancelled = True

    def answer(
        self, job: Callable[[Progress], T], done: Callable[[T], None], failed: Callable[[Exception], None]
    ) -> None:
        """Here and now, in place of any other request: for a job that has only to fetch its result."""
        self.cancel()
        result, error = self._run(_Request(self._count, "", job, done, failed, None))
        done(result) if error is None else failed(error)

    def cancel(self, tell: bool = False) -> None:
        """With `tell`, the newest request fails with `Cancelled`."""
        newest, self._waiting = self._waiting or self._running, None
        already = newest is None or newest.cancelled
        if self._running:
            self._running.cancelled = True
        if tell and newest and not already:
            newest.failed(Cancelled())

    def close(self) -> None:
        self._closed = True
        self.cancel()
        self._executor.shutdown()

    def _start(self) -> None:
        self._running, self._waiting = self._waiting, None
        if self._running is None or self._closed:
            self._running = None
            self.idle.emit()
            return
        request = self._running
        request.started = time.monotonic()
        if self._synchronous:
            self._deliver(request, *self._run(request))
        else:
            self.started.emit()
            self._executor.submit(lambda: self._finished.emit(request, *self._run(request)))

    @staticmethod
    def _run(request: _Request) -> tuple[Any, Exception | None]:
        def progress(share: float) -> None:
            request.share = share
            if request.cancelled:
                raise Cancelled

        try:
            return request.job(progress), None
        except Exception as error:
            return None, error

    def _deliver(self, request: _Request, result: object, error: Exception | None) -> None:
        self._running = None
        try:
            if not request.cancelled:
                request.done(result) if error is None else request.failed(error)
        finally:
            if self._running is None:
                self._start()
