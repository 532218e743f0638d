"""What stands in the board's place while there is none: what to do next, and the set of areas that fits the chart."""

from collections.abc import Callable
from functools import partial
from textwrap import shorten

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from isotach.core.case.last_areas import LastAreas, last_areas
from isotach.core.case.reading import next_pending
from isotach.core.data.areas import Area
from isotach.core.geo.grid import Grid
from isotach.core.marine.bundled_sets import AreaSet, fitting_set
from isotach.core.marine.log import Log
from isotach.core.marine.ocean.briefing import OceanBriefing
from isotach.core.marine.reach import Reach
from isotach.core.memo import Memo
from isotach.ui.session import Session
from isotach.ui.widgets.form import button
from isotach.ui.widgets.labels import label

_offers: Memo[AreaSet | None] = Memo(2)
_shown: Memo[bool] = Memo(4)
_last: Memo[LastAreas] = Memo(1)
_OTHERS = "The Areas menu has other sets, and opens or draws your own."


def offered_set(session: Session) -> AreaSet | None:
    chart = session.scene.chart
    return _offers.get(chart.grid, lambda: fitting_set(chart.grid)) if chart else None


def use_set(session: Session, chosen: AreaSet) -> None:
    session.edit("desk.areas", chosen.areas, f"Use the {chosen.title}")


def is_opening(session: Session) -> bool:
    return session.lanes["files"].busy or next_pending(session.case) is not None


def _shows_any(grid: Grid, areas: tuple[Area, ...]) -> bool:
    return _shown.get((grid, areas), lambda: Reach(grid).shows_any(areas))


def is_off_chart(session: Session) -> bool:
    """Whether the areas all lie elsewhere, so that the board says nothing of this chart's winds."""
    board, chart = session.scene.board, session.scene.chart
    if not (board and chart and board.areas) or any(cell.known for row in board.rows for cell in row):
        return False
    return not _shows_any(chart.grid, board.areas)


class Offer(QWidget):
    def __init__(
        self,
        session: Session,
        open_files: Callable[[], None],
        to_ocean: Callable[[], None],
        ocean_briefing: Callable[[], OceanBriefing | None],
    ) -> None:
        super().__init__()
        self._session, self._ocean_briefing = session, ocean_briefing
        self.heading, self.words = label(wrap=True, scale=1.3, bold=True), label(wrap=True)
        self.accept, self.other = (button("", partial(self._accept, at)) for at in range(2))
        self._open = button("Open a chart…", open_files)
        self._choices: list[tuple[str, tuple[Area, ...]]] = []
        self._ocean = button("Warn for open ocean, with no areas", to_ocean)
        self.accept.setObjectName("offered-areas")
        self.accept.setStyleSheet("font-weight: bold; padding: 7px 14px")
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addStretch()
        for text in (self.heading, self.words):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(text)
        for each in (self.accept, self.other, self._open, self._ocean):
            column.addWidget(each, alignment=Qt.AlignmentFlag.AlignCenter)
        column.addStretch()

    def follow(self, on_ocean: bool, log: Log) -> None:
        session, chart = self._session, self._session.scene.chart
        has_areas = session.case.desk.areas and not (is_off_chart(session) and session.is_current("board"))
        lacks_areas = not (on_ocean or has_areas or is_opening(session)) and chart is not None
        self._choices = []
        heading, words = self._to_choose(chart.grid, log) if chart and lacks_areas else self._waiting(on_ocean)
        self.heading.setText(heading)
        self.words.setText(words)
        self._ocean.setVisible(lacks_areas)
        self._open.setVisible(not (session.case.has_pressure or is_opening(session)))
        for at, each in enumerate((self.accept, self.other)):
            each.setVisible(at < len(self._choices))
        for each, (title, areas) in zip((self.accept, self.other), self._choices, strict=False):
            each.setText(f"Use the {title} ({len(areas)})")
            each.setMinimumWidth(each.sizeHint().width())

    def _to_choose(self, grid: Grid, log: Log) -> tuple[str, str]:
        """Sets the choices. The areas last issued for come first, since warnings may be in force for them."""
        offer = offered_set(self._session)
        last = _last.get((log, grid), lambda: last_areas(log, offer.areas if offer else ()))
        words = "This set fits the chart." if offer else "The chart shows no sea of any bundled set."
        self._choices = [(offer.title, offer.areas)] if offer else []
        if offer and offer.areas == last.areas:
            words = "This set fits the chart, and you last issued for it."
        elif _shows_any(grid, last.areas):
            self._choices.insert(0, ("areas last issued for", last.areas))
            missing = shorten(", ".join(last.missing), 120, placeholder=" …")
            words = "The areas that you last issued for are on this chart."
            words += f" The log has no outline for {missing}, so open their file to have them all." * bool(missing)
        if self._session.case.desk.areas:
            return "Your areas are off this chart", f"Its winds have not been judged. {words} {_OTHERS}"
        return "Which sea areas do you warn for?", f"{words} {_OTHERS}"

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
        if on_ocean and (ocean := self._ocean_briefing()):
            return ocean.without_systems
        return (
            "Nothing has been judged",
            "The work was cancelled or switched off, or the chart has no wind at sea level.",
        )

    def _accept(self, at: int) -> None:
        title, areas = self._choices[at]
        self._session.edit("desk.areas", areas, f"Use the {title}")
