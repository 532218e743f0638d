"""The strip over the map that offers what arrives in the watched folder. `ui.watcher` does the work."""

import html
import re
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QApplication, QFrame, QVBoxLayout

from isotach.core.preferences import load_preferences
from isotach.ui import dialogs
from isotach.ui.documents import Documents, remember
from isotach.ui.session import Session
from isotach.ui.widgets.offer_row import Acts, OfferRow

if TYPE_CHECKING:
    from isotach.core.case.arrivals.offer import Offer
    from isotach.ui.watcher import Watcher

_RESUME_MS = 2500  # the first map comes first
_OFFERS_SHOWN = 2


class Inbox(QFrame):
    changed = Signal()

    def __init__(self, session: Session, documents: Documents) -> None:
        super().__init__()
        self._session, self._documents = session, documents
        self.clock: Callable[[], float] = time.monotonic
        self.folder = Path(name) if (name := load_preferences().watched_folder) else None
        self._watcher: Watcher | None = None
        self._rows: list[OfferRow] = []
        self._shown: object = None
        self._theme = session.theme
        self._hushed: set[str] = set()
        self._excused: set[object] = set()  # broken downloads whose note was dismissed
        self._first = 0  # of the offers on show
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(1)
        self._resume = QTimer(self, singleShot=True, interval=_RESUME_MS)
        self._resume.timeout.connect(self.look)
        if self.folder:
            self._resume.start()
        session.changed.connect(self._follow_theme)
        self.hide()

    @property
    def offers(self) -> tuple["Offer", ...]:
        return self._watcher.weighed.offers if self._watcher else ()

    @property
    def text(self) -> str:
        return "\n".join(row.text for row in self._rows)

    @property
    def busy(self) -> bool:
        return self._watcher is not None and self._watcher.busy

    @property
    def status(self) -> str:
        if self.folder is None:
            return ""
        name, news = self.folder.name or str(self.folder), self._watcher and self._watcher.news
        if news and news.away:
            return f"Cannot reach {name}"
        state = f": {len(self.offers)} to take" if self.offers else ": receiving…" if news and news.coming else ""
        return f"Watching {name}{state}"

    @property
    def cautions(self) -> tuple[str, ...]:
        """For whoever is about to issue a text from what is open."""
        if self._watcher is None:
            return ()
        news, names = self._watcher.news, [offer.name for offer in self.offers if not offer.is_late]
        broken = [name for name, stamp in news.broken if (name, stamp) not in self._excused]
        more = f", and {len(names) - 3} more" * (len(names) > 3)
        return (
            *[f"New data have arrived and have not been taken: {'; '.join(names[:3])}{more}."] * bool(names),
            *(f"{name} is arriving in the watched folder." for name in news.coming[-1:]),
            *(f"{name} broke off in the watched folder, so newer data may be missing." for name in broken[-3:]),
            *["The watched folder cannot be reached, so newer data may have been missed."] * bool(news.away),
        )

    def choose_folder(self) -> None:
        if folder := dialogs.ask_folder(self.window(), "Watch a folder for charts, faxes and reports"):
            self.watch(folder)

    def watch(self, folder: Path | None) -> None:
        """The newest of what it holds is offered, even if it was dismissed before."""
        self.close_down()
        self.folder = folder and folder.absolute()
        self._hushed.clear()
        remember(watched_folder=str(self.folder or ""))
        self.look(afresh=True)
        self._show()

    def stop(self) -> None:
        self.watch(None)

    def close_down(self) -> None:
        self._resume.stop()
        if self._watcher:
            self._watcher.close()
        self._watcher = None

    def look(self, afresh: bool = False) -> None:
        """Now, and from now on."""
        if self.folder and not self._watcher:
            from isotach.ui.watcher import Watcher  # kept out of the start

            self._watcher = Watcher(self._session, self._documents, self.folder, afresh, lambda: self.clock())
            self._watcher.changed.connect(self._show)
        if self._watcher:
            self._watcher.look()

    def _follow_theme(self) -> None:
        if self._session.theme is not self._theme:
            self._theme = self._session.theme
            self._show()

    def _notes(self) -> list[str]:
        if (watcher := self._watcher) is None:
            return []
        held = () if watcher.news.coming else watcher.weighed.held[-1:]
        waits = [f"{each.path.name}: it has no pressure or wind, and waits for the rest of its run." for each in held]
        return [*(each for each in waits if _kind_of(each) not in self._hushed), *watcher.complaints]

    def _show(self) -> None:
        news, offers = self._watcher and self._watcher.news, self.offers
        away, is_growing = news.away if news else "", bool(news and news.coming and offers)
        self._first = self._first if self._first < len(offers) else 0
        shown = offers, self._first, self._notes(), away, is_growing, self._theme
        if shown != self._shown:
            self._shown = shown
            for row in self._rows:
                row.hide()
                row.deleteLater()
            was_empty, self._rows = not self._rows, list(self._make_rows(away, is_growing))
            for row in self._rows:
                self._column.addWidget(row)
            self.setVisible(bool(self._rows))
            if offers and was_empty:
                QApplication.alert(self.window())
        self.changed.emit()

    def _make_rows(self, away: str, is_growing: bool) -> Iterator[OfferRow]:
        if (watcher := self._watcher) is None:
            return
        theme, offers = self._theme, self.offers
        if away:
            text = f"{self.folder} is watched, but {away}. The watch goes on when it is back."
            yield OfferRow(theme, cautions=[text], acts={"Stop watching": (self.stop, "")})
        for offer in (on_show := offers[self._first : self._first + _OFFERS_SHOWN]):
            take = "Take it anyway" if offer.cautions else "Take"
            acts = {take: (partial(watcher.take, offer), "The areas, the settings and the log are kept")}
            if offer.can_stand_beside:
                acts["Add"] = (partial(watcher.take, offer, True), "Beside what is open, with nothing replaced")
            text = f"{offer.files}. {offer.effect} {'More is arriving.' * (is_growing and offer is on_show[0])}".strip()
            title = f"{'Late' if offer.is_late else 'New'}: {offer.title}"
            yield OfferRow(theme, title, text, offer.cautions, acts, partial(watcher.dismiss, offer))
        if len(offers) > len(on_show):
            others = [offer.title for offer in offers if offer not in on_show]
            more: Acts = {"Show the next": (self._turn, ""), "Dismiss all": (partial(watcher.dismiss, *offers), "")}
            yield (row := OfferRow(theme, text=f"{len(offers) - len(on_show)} more to take", acts=more))
            row.setToolTip(_as_tip(others))
        if notes := self._notes():
            text = f"Not taken: {notes[-1]}" + f" And {len(notes) - 1} more: point here to see them." * (len(notes) > 1)
            yield (row := OfferRow(theme, text=text, dismiss=self._hush))
            row.setToolTip(_as_tip(notes))

    def _turn(self) -> None:
        self._first += _OFFERS_SHOWN
        self._show()

    def _hush(self) -> None:
        self._hushed |= set(map(_kind_of, self._notes()))
        if self._watcher:
            self._excused = set(self._watcher.news.broken)
            self._watcher.complaints.clear()
        self._show()


def _kind_of(note: str) -> str:
    return re.sub(r"\d+", "", note)


def _as_tip(lines: list[str]) -> str:
    """A tip is rich text, and these hold files' names."""
    return "<p>" + "<br>".join(map(html.escape, lines[-20:]))
