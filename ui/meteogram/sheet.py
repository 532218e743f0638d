"""The whole meteogram: the readout on the left, the panes on the right, and under them the stations and doubts."""

import textwrap
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from isotach.core.arrays import true_runs
from isotach.core.data.meteogram import Meteogram
from isotach.core.memo import lazy
from isotach.core.terrain.sun import sun_direction
from isotach.core.times import UNDATED, day_and_time, format_time, is_dated, to_seconds
from isotach.ui.map.lettering import text_width
from isotach.ui.meteogram import readout
from isotach.ui.meteogram.axes import DAY, TimeAxis, day_label
from isotach.ui.meteogram.marks import SIZE, Pens
from isotach.ui.meteogram.panes import Panes
from isotach.ui.theme import Theme, colour

COLUMN, EDGE, LINE = 214, 8, 15
_TICKS, _UNITS, _INSET = 54, 56, 14
_ROWS_TOP, _TIGHTEST = 54, 12
_DAYS, _HOURS, _DIRECTIONS, _FORCES = 15, 12, 27, 13
_SHARES = {"wind": 2.1, "waves": 1.15, "pressure": 0.85}
_PAPER_LETTERS = 190


@dataclass(frozen=True, eq=False)
class Sheet:
    gram: Meteogram
    theme: Theme
    width: int
    height: int
    span: tuple[float, float] | None = None  # the seconds on view, if not all
    no_sea: str = ""  # why it has not come
    notes: tuple[str, ...] = ()  # under it. On the screen there is one line, which follows the cursor

    @lazy
    def absence(self) -> str:
        return readout.why_no_curves(self.gram)

    @lazy
    def plot(self) -> QRectF:
        foot = LINE * (max(len(self.notes), 1) + bool(self.gram.stations)) + 3
        left = COLUMN + _TICKS
        return QRectF(left, 2, max(self.width - left - _UNITS, 4 * _INSET), max(self.height - foot - 2, 100))

    @lazy
    def axis(self) -> TimeAxis:
        first, last = self.span or self.gram.seconds[[0, -1]]
        grain = 0.0 if self.absence else float(np.median(np.diff(self.gram.seconds)))
        return TimeAxis(first, max(last, first + 1), self.plot.left() + _INSET, self.plot.right() - _INSET, grain)

    @lazy
    def boxes(self) -> dict[str, QRectF]:
        gram, plot = self.gram, self.plot
        shown = {"wind": True, "waves": gram.has_sea, "pressure": np.isfinite(gram.pressure).any()}
        shares = {name: share for name, share in _SHARES.items() if shown[name]}
        heights = {"days": _DAYS, "hours": _HOURS, "directions": _DIRECTIONS, "forces": _FORCES}
        room = (plot.height() - sum(heights.values())) / sum(shares.values())
        heights |= {name: int(room * share) for name, share in shares.items()}
        tops = plot.top() + np.cumsum([0, *heights.values()])
        return {
            name: QRectF(plot.left(), top, plot.width(), heights[name])
            for name, top in zip(heights, tops.tolist(), strict=False)
        }

    def index_at(self, x: float) -> int:
        return int(np.abs(self.gram.seconds - self.axis.seconds(x)).argmin())

    def doubts(self, index: int) -> list[str]:
        return [*self.gram.wind_doubts(index), *self.gram.sea_doubts(index)]

    def _pens(self, painter: QPainter) -> Pens:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        return Pens(painter, self.theme)

    def draw(self, painter: QPainter) -> None:
        """All that stays as it is while the cursor moves."""
        pens, plot = self._pens(painter), self.plot
        painter.fillRect(QRectF(0, 0, self.width, self.height), QColor(self.theme.paper))
        name, source = readout.heading(self.gram)
        pens.text(complex(EDGE, 12), name, size=14, bold=True)
        pens.text(complex(EDGE, 28), source, pens.quiet, room=COLUMN - EDGE)
        self._draw_foot(pens)
        if self.absence:
            at = complex(plot.center().x(), plot.center().y())
            pens.text(at, self.absence, pens.quiet, 12, anchor=0.5, room=plot.width())
            pens.text(at + 20j, readout.why_no_sea(self.gram), pens.quiet, 12, anchor=0.5, room=plot.width())
            return
        panes, boxes = Panes(pens, self.gram, self.axis), self.boxes
        self._draw_times(pens)
        with np.errstate(invalid="ignore"):  # gaps travel as NaN
            panes.directions(boxes["directions"])
            panes.forces(boxes["forces"])
            panes.wind(boxes["wind"])
            if "waves" in boxes:
                panes.waves(boxes["waves"], readout.why_no_sea(self.gram) if self.gram.sea else self.no_sea)
            if "pressure" in boxes:
                panes.pressure(boxes["pressure"])
        for box in list(boxes.values())[2:]:
            pens.rule(complex(box.left(), box.bottom()), complex(box.right(), box.bottom()), self.theme.faint)

    @property
    def _bottom(self) -> float:
        return list(self.boxes.values())[-1].bottom()

    def _draw_times(self, pens: Pens) -> None:
        axis, days, hours, theme = self.axis, self.boxes["days"], self.boxes["hours"], self.theme
        if axis.dated:
            self._draw_nights(pens)
        for x, text in axis.hours():
            pens.text(complex(x, hours.center().y()), text, pens.quiet, 10, anchor=0.5)
            pens.rule(complex(x, self.boxes["wind"].top()), complex(x, self._bottom), colour(theme.graticule, 0.3))
        for left, right, day in axis.days() if axis.dated else ():
            if left > axis.left or axis.first % DAY == 0:
                pens.rule(complex(left, days.top() + 1), complex(left, days.bottom() - 1), theme.faint)
                pens.rule(complex(left, self.boxes["wind"].top()), complex(left, self._bottom), theme.graticule)
            room = right - left if right < axis.right else right - left + _INSET
            pens.text(complex(left + 4, days.center().y()), day_label(day, room, SIZE), bold=True)
        pens.text(
            complex(days.left() - 4, days.center().y()), "UTC" if axis.dated else "Hours", pens.quiet, 10, anchor=1
        )

    def _draw_nights(self, pens: Pens) -> None:
        if self.axis.per_second * DAY < 40:
            return
        x, place, top = np.arange(self.plot.left(), self.plot.right()), self.gram.place, self.boxes["hours"].top()
        seconds = self.axis.first + (x - self.axis.left) / self.axis.per_second
        for start, end in true_runs(sun_direction(seconds, place.lat, place.lon)[1] < 0).tolist():
            night = QRectF(x[start], top, end - start, self._bottom - top)
            pens.painter.fillRect(night, colour("#000000", 0.22) if self.theme.dark else colour(self.theme.high, 0.055))

    def _draw_foot(self, pens: Pens) -> None:
        at, stations = complex(self.plot.left(), self.plot.bottom() + 9), self.gram.stations
        titles = [readout.station_title(each, self.gram, self.theme) for each in stations]
        if stations and np.isfinite(stations[0].gust).any() and not self.absence:
            titles[0] += "; hollow for gusts"
        for number, title in enumerate(titles):
            spare = self.width - at.real - sum(text_width(each, SIZE) + 26 for each in titles[number + 1 :])
            room = max(spare, (self.width - at.real) / (len(titles) - number)) - 26
            pens.station(number, np.array([at + 4]), 3.5)
            pens.text(at + 12, title, room=room)
            at += min(text_width(title, SIZE), room) + 26
        for line, note in enumerate(self.notes):
            pens.text(self._note_start + 1j * LINE * line, note, self.theme.caution)

    @property
    def _note_start(self) -> complex:
        return complex(self.plot.left(), self.plot.bottom() + 9 + LINE * bool(self.gram.stations))

    def draw_cursor(self, painter: QPainter, time: datetime, ink: str, width: float = 1.0) -> None:
        x, pens = float(self.axis.x(to_seconds(time))), self._pens(painter)
        if not self.absence and self.plot.left() <= x <= self.plot.right():
            hours, text = self.boxes["hours"], f"{time:%H:%M}" if is_dated(time) else day_and_time(time)
            pens.rule(complex(x, self.boxes["wind"].top()), complex(x, self._bottom), ink, width)
            half = text_width(text, 10, True) / 2 + 4
            painter.fillRect(QRectF(x - half, hours.top(), 2 * half + 1, hours.height() + 1), QColor(ink))
            pens.text(complex(x + 0.5, hours.center().y() + 0.5), text, self.theme.paper, 10, True, 0.5)

    def rows(self, index: int) -> list[readout.Row]:
        return readout.rows(self.gram, index, self.theme)

    def draw_readout(self, painter: QPainter, index: int, ink: str, bottom: float) -> None:
        """The values at one time, down to `bottom` at most."""
        pens, time, rows = self._pens(painter), self.gram.times[index], self.rows(index)
        if time != UNDATED or len(self.gram.times) > 1:
            pens.text(complex(EDGE, 45), format_time(time), ink, 12, True, room=COLUMN - EDGE)
        if len(rows) * _TIGHTEST > bottom - _ROWS_TOP:
            rows = [row for row in rows if row.key is not None]
        pitch = float(np.clip((bottom - _ROWS_TOP) / len(rows), _TIGHTEST, 18))
        for line, row in enumerate(rows[: int((bottom - _ROWS_TOP) / pitch + 0.01)]):
            y, is_wind = _ROWS_TOP + pitch * (line + 0.5), row.key == "wind"
            if isinstance(row.key, int):
                pens.station(row.key, np.array([complex(EDGE + 4, y)]), 3.5)
            elif row.key:
                pens.key(row.key, complex(EDGE, y))
            left, size = EDGE + (12 if isinstance(row.key, int) else 22), SIZE + is_wind
            pens.text(complex(COLUMN - 2, y), row.value, None, size, is_wind, 1, COLUMN - left)
            room = COLUMN - left - text_width(row.value, size, is_wind) - 6
            pens.text(complex(left, y), row.title, pens.quiet, room=room)

    def draw_note(self, painter: QPainter, doubts: list[str]) -> None:
        at = self._note_start
        if doubts:
            self._pens(painter).text(at, f"⚠ {' '.join(doubts)}", self.theme.caution, room=self.width - at.real - EDGE)


def paper_notes(gram: Meteogram) -> tuple[str, ...]:
    """Paper has no cursor, so each doubt is written out with the times that it is for."""
    held: dict[str, list[datetime]] = {}
    for index, time in enumerate(gram.times):
        for doubt in (*gram.wind_doubts(index), *gram.sea_doubts(index)):
            held.setdefault(doubt, []).append(time)

    def when(times: list[datetime]) -> str:
        ends = dict.fromkeys(map(day_and_time, (times[0], times[-1])))
        is_unbroken = gram.times.index(times[-1]) - gram.times.index(times[0]) < len(times)
        return "" if len(times) == len(gram.times) else f" ({'at times from ' * (not is_unbroken)}{' to '.join(ends)})"

    lines = (f"⚠ {doubt}{when(times)}" for doubt, times in held.items())
    return tuple(part for line in lines for part in textwrap.wrap(line, _PAPER_LETTERS))
