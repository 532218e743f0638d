"""What stands in the board's place while there is none: what to do next, and the set of areas that fits the chart."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from isotach.core.case.reading import next_pending
from isotach.core.marine.bundled_sets import AreaSet, fitting_set
from isotach.core.memo import Memo
from isotach.ui.session import Session
from isotach.ui.widgets.form import button
from isotach.ui.widgets.labels import label

_offers: Memo[AreaSet | None] = Memo(2)
_OTHERS = "The Areas menu has other sets, and opens or draws your own."


def offered_set(session: Session) -> AreaSet | None:
    chart = session.scene.chart
    return _offers.get(chart.grid, lambda: fitting_set(chart.grid)) if chart else None


def use_set(session: Session, chosen: AreaSet) -> None:
    session.edit("desk.areas", chosen.areas, f"Use the {chosen.title}")


def is_opening(session: Session) -> bool:
    return session.lanes["files"].busy or next_pending(session.case) is not None


class Offer(QWidget):
    def __init__(self, session: Session, open_files: Callable[[], None], to_ocean: Callable[[], None]) -> None:
        super().__init__()
        self._session = session
        self.heading, self.words = label(wrap=True, scale=1.3, bold=True), label(wrap=True)
        self.accept, self._open = button("", self._accept), button("Open a chart…", open_files)
        self._ocean = button("Warn for open ocean, with no areas", to_ocean)
        self.accept.setObjectName("offered-areas")
        self.accept.setStyleSheet("font-weight: bold; padding: 7px 14px")
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addStretch()
        for text in (self.heading, self.words):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(text)
        for each in (self.accept, self._open, self._ocean):
            column.addWidget(each, alignment=Qt.AlignmentFlag.AlignCenter)
        column.addStretch()

    def follow(self, on_ocean: bool) -> None:
        session = self._session
        lacks_areas = not (on_ocean or session.case.desk.areas or is_opening(session)) and bool(session.scene.chart)
        offer = offered_set(session) if lacks_areas else None
        heading, words = self._to_choose(offer) if lacks_areas else self._waiting(on_ocean)
        self.heading.setText(heading)
        self.words.setText(words)
        self.accept.setVisible(offer is not None)
        self._ocean.setVisible(lacks_areas)
        self._open.setVisible(not (session.case.has_pressure or is_opening(session)))
        if offer:
            self.accept.setText(f"Use the {offer.title} ({len(offer.areas)})")
            self.accept.setMinimumWidth(self.accept.sizeHint().width())

    def _to_choose(self, offer: AreaSet | None) -> tuple[str, str]:
        fits = "This set fits the chart." if offer else "The chart shows no sea of any bundled set."
        return "Which sea areas do you warn for?", f"{fits} {_OTHERS}"

    def _waiting(self, on_ocean: bool) -> tuple[str, str]:
        session, count = self._session, len(self._session.case.desk.areas)
        if is_opening(session) or not (session.scene.chart or session.is_current("chart")):
            return "Reading the chart…", ""
        if session.case.sketches and not session.scene.chart:
            return "The picture gives no pressure yet", "Answer what is asked under the map, or trace its isobars."
        if not session.case.has_pressure:
            return "No chart is open", "Drop a GRIB or NetCDF file of pressure or wind, or a picture of a chart."
        if not session.is_current("ocean" if on_ocean else "board"):
            doing = "Finding the gales…" if on_ocean else f"Working out the wind in {count} area{'s' * (count != 1)}…"
            return doing, ""
        if on_ocean and session.scene.ocean:
            return "No system has a gale", "The summary says what is in doubt, and what could not be judged."
        return (
            "Nothing has been judged",
            "The work was cancelled or switched off, or the chart has no wind at sea level.",
        )

    def _accept(self) -> None:
        if offer := offered_set(self._session):
            use_set(self._session, offer)
