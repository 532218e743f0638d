"""The meteogram's curves: wind, waves and pressure, one above another on one axis of time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from isotach.core.arrays import Array
from isotach.core.data.meteogram import Meteogram
from isotach.core.units import (
    GALE_FORCE,
    HPA,
    SPEED_UNITS,
    STORM_FORCE,
    beaufort_forces,
    beaufort_threshold,
    wind_vector,
)
from isotach.ui.layers.vectors import paint_barbs
from isotach.ui.map import paint
from isotach.ui.map.lettering import text_width
from isotach.ui.map.speed_scale import FORCE_EDGES
from isotach.ui.meteogram.axes import Scale, TimeAxis, extremes
from isotach.ui.meteogram.marks import Pens, runs
from isotach.ui.theme import colour

_THRESHOLDS = {"Gale": GALE_FORCE, "Storm": STORM_FORCE, "Hurricane": 12}
_BARBS_FROM = beaufort_threshold(4)  # where no wind is stronger, barbs would all look alike
_LEAST_PRESSURE_RANGE = 8.0  # hPa, so that a steady glass looks steady
_WAVE_ROW, _DOT = 13, 3.2
_LABEL_SHIFTS = sorted(
    (complex(x, y) for x in range(-72, 73, 6) for y in range(-27, 28, 2)), key=lambda each: abs(each + 9j)
)


@dataclass(frozen=True)
class Panes:
    pens: Pens
    gram: Meteogram
    axis: TimeAxis

    def _points(self, scale: Scale, values: Array) -> Array:
        return np.asarray(self.axis.x(self.gram.seconds) + 1j * scale.y(values))

    def _grid(self, box: QRectF, scale: Scale, unit: str) -> None:
        """And from here on, nothing is drawn outside the box."""
        pens = self.pens
        ticks = [(y, text) for y, text in scale.ticks() if box.top() + 4 < y < box.bottom() - 3]
        for y, text in ticks:
            pens.rule(complex(box.left(), y), complex(box.right(), y), colour(pens.theme.graticule, 0.45))
            pens.text(
                complex(box.left() - 4, y), f"{text} {unit}" if y == ticks[-1][0] else text, pens.quiet, 10, anchor=1
            )
        pens.painter.setClipRect(box)

    def _reports(self, scale: Scale, quantity: str) -> None:
        """The nearest on top. It alone has its gusts drawn: more would bury the curves."""
        stations, is_gust = self.gram.stations, quantity == "gust"
        for number, station in reversed(list(enumerate(stations[:1] if is_gust else stations))):
            x = self.axis.x(station.seconds)
            radius = float(np.clip(0.2 * np.median(np.diff(x)), 1.5, _DOT)) if len(x) > 1 else _DOT
            points = x + 1j * scale.y(getattr(station, quantity))
            self.pens.station(number, points[(x > 0) & (x < 2 * self.axis.right)], radius, is_gust)

    def _extreme(
        self, box: QRectF, scale: Scale, values: Array, sign: int, text: Callable[[float], str], ink: str,
        others: Sequence[Array] = (), rules: Sequence[float] = (),
    ) -> None:  # fmt: skip
        """Write the highest on view, or with a `sign` of -1 the lowest, at the nearest place that no curve crosses.

        Its own curve counts for more than the `others` and the level `rules`, where no place is clear of all.
        """
        seconds, axis = self.gram.seconds, self.axis
        shown = np.where((seconds >= axis.first) & (seconds <= axis.last), sign * values, np.nan)
        if np.isnan(shown).all():
            return
        index = int(np.nanargmax(shown))
        at, words = complex(self._points(scale, values)[index]), text(values[index])
        half = text_width(words, 10, True) / 2 + 2
        spots = at + np.array(_LABEL_SHIFTS)
        x = np.clip(spots.real, box.left() + half, box.right() - half)
        y = np.clip(spots.imag, box.top() + 5, box.bottom() - 5)
        on_the_dot = (np.abs(x - at.real) < half + 2) & (np.abs(y - at.imag) < 8)
        across = x[:, None] + half * np.linspace(-1, 1, 9)
        crossings = sum((np.abs(y - rule) < 6 for rule in rules), 3 * on_the_dot)
        for curve in (values, values, values, *others):
            heights = np.interp(across, axis.x(seconds), scale.y(curve)) - y[:, None]
            crossings += (np.fmin.reduce(heights, 1) < 7.5) & (np.fmax.reduce(heights, 1) > -7.5)
        best = int(crossings.argmin())
        paint.dot(self.pens.painter, at, 2.4, ink)
        self.pens.text(complex(x[best], y[best]), words, ink, 10, True, 0.5, halo=True)

    def _gaps(self, box: QRectF) -> None:
        """Say why the curves stop: a time is missing, or it has no wind here."""
        x, known = self.axis.x(self.gram.seconds), np.flatnonzero(np.isfinite(self.gram.speed))
        for before, after in pairwise(known.tolist()):
            if after == before + 1 and self.gram.joined[before]:
                continue
            has_chart = np.isfinite(self.gram.pressure[before + 1 : after]).any() or self.gram.on_terrain
            text = "no wind known" if has_chart else "no chart"
            left, right = max(x[before], box.left()), min(x[after], box.right())
            if right - left > text_width(text, 10):
                at = complex((left + right) / 2, box.center().y())
                self.pens.text(at, text, self.pens.quiet, 10, anchor=0.5, halo=True)

    def _doubts(self, box: QRectF, doubted: list[bool]) -> None:
        """A bar along the foot of the pane."""
        pens, (starts, ends) = self.pens, self._shares()
        for run in runs(np.array(doubted), self.gram.joined):
            left, right = starts[run.start], ends[run.stop - 1]
            stripes = paint.pen(pens.theme.caution, 2.5, (2, 2))
            paint.polyline(pens.painter, np.array([left, right]) + 1j * (box.bottom() - 1.5), stripes)
        pens.painter.setClipping(False)
        if any(doubted):
            pens.text(complex(box.right() + 4, box.bottom() - 5), "⚠", pens.theme.caution)

    def _shares(self) -> tuple[Array, Array]:
        """Where the stretch of the axis that each time stands for starts, and where it ends."""
        x = self.axis.x(self.gram.seconds)
        halves = np.where(self.gram.joined, np.diff(x) / 2, np.minimum(np.diff(x) / 2, 6))
        return x - np.r_[6, halves], x + np.r_[halves, 6]

    def directions(self, box: QRectF) -> None:
        gram, pens = self.gram, self.pens
        chosen = self.axis.evenly(np.where(np.isfinite(gram.speed), gram.seconds, np.nan), 22)
        points, vectors = self.axis.x(gram.seconds[chosen]) + 1j * box.center().y(), np.conj(gram.vector[chosen])
        heading = np.exp(1j * np.angle(vectors))
        if (gram.speed >= _BARBS_FROM).any():
            pens.painter.save()
            pens.painter.scale(0.85, 0.85)
            centred = points / 0.85 + 12 * heading * (np.abs(vectors) > 1.3)
            paint_barbs(pens.painter, centred, vectors, np.full(len(chosen), gram.place.lat), pens.theme.ink, 1.3)
            pens.painter.restore()
            return
        for at, along, speed in zip(points.tolist(), heading.tolist(), np.abs(vectors), strict=True):
            if speed < 0.1:
                paint.dot(pens.painter, at, 2.5, None, paint.pen(pens.theme.ink))
            else:
                paint.arrow(pens.painter, at - 9 * along, at + 9 * along, pens.theme.ink, 1.3)

    def forces(self, box: QRectF) -> None:
        """A strip in the map's colours. Where times crowd, the strongest force is painted last and stays in sight."""
        pens, forces, (starts, ends) = self.pens, beaufort_forces(self.gram.speed), self._shares()
        pens.text(complex(box.left() - 4, box.center().y()), "Force", pens.quiet, 10, anchor=1)
        pens.painter.setClipRect(box)
        labels = []
        for force in np.unique(forces[np.isfinite(forces)]).astype(int).tolist():
            fill = QColor(pens.theme.beaufort[force])
            for run in runs(forces == force, self.gram.joined):
                left, right = max(starts[run.start], box.left()), min(ends[run.stop - 1], box.right())
                if right > left:
                    cell = QRectF(round(left), box.top(), max(round(right) - round(left), 2), box.height())
                    pens.painter.fillRect(cell, fill)
                    labels += [(cell, str(force), pens.theme.ink_on(fill))] * (
                        text_width(str(force), 10, True) + 3 <= cell.width()
                    )
        for cell, text, ink in labels:
            at = complex(cell.center().x(), cell.center().y())
            pens.text(at, text, ink, 10, True, 0.5)
        pens.painter.setClipping(False)

    def wind(self, box: QRectF) -> None:
        gram, pens, unit = self.gram, self.pens, self.pens.theme.speed_unit
        others = [gram.beside[1]] if gram.beside else []
        others += [gram.members.speeds] if gram.members else []
        others += [each.speed for each in gram.stations] + [each.gust for each in gram.stations[:1]]
        gusts = [gram.gust] if gram.estimated_gust is None else [gram.gust, gram.estimated_gust]
        peak = (extremes(gram.speed, gram.high, *gusts, *others) or (0, 0))[1]
        least = 2.0 if gram.on_terrain else beaufort_threshold(GALE_FORCE) * 1.08
        scale = Scale(0, 1.1 * max(peak, least) / SPEED_UNITS[unit], box.bottom(), box.top(), SPEED_UNITS[unit])
        rules = {name: float(scale.y(beaufort_threshold(force))) for name, force in _THRESHOLDS.items()}
        rules = {name: y for name, y in rules.items() if y > box.top() + 2 and gram.level is None}
        self._grid(box, scale, unit)
        mean = self._points(scale, gram.speed)
        low, high = self._points(scale, gram.low), self._points(scale, gram.high)
        pens.between(low, high, gram.joined, pens.likely)
        self._shade(box, scale, mean)
        pens.curve(low, gram.joined, paint.pen(pens.likely))
        for y in rules.values():
            pens.rule(complex(box.left(), y), complex(box.right(), y), pens.theme.gale_edge, 1, (5, 3))
        for speeds in gram.members.speeds[1:] if gram.members else ():
            pens.curve(self._points(scale, speeds), gram.joined, pens.pen("members"))
        if gram.beside:
            pens.curve(self._points(scale, gram.beside[1]), gram.joined, pens.pen("beside"))
        pens.curve(self._points(scale, gram.gust), gram.joined, pens.pen("gust"))
        if gram.estimated_gust is not None:
            pens.curve(self._points(scale, gram.estimated_gust), gram.joined, pens.pen("estimated"))
        self._reports(scale, "gust")
        pens.curve(mean, gram.joined, pens.pen("wind"))
        self._reports(scale, "speed")
        name, ink = "mean " * bool(np.isfinite(gusts).any()), pens.theme.ink
        self._extreme(
            box, scale, gram.speed, 1, lambda top: name + pens.theme.speed(top), ink, gusts, [*rules.values()]
        )
        self._gaps(box)
        self._doubts(box, [bool(known and gram.wind_doubts(at)) for at, known in enumerate(np.isfinite(gram.speed))])
        for name, y in rules.items():
            pens.text(complex(box.right() + 4, y), name, pens.theme.gale_edge, 10)

    def _shade(self, box: QRectF, scale: Scale, mean: Array) -> None:
        """Under the curve, each speed has the colour that it has on the map: paled below gale, to let the rest show."""
        pens, edges = self.pens, scale.y(np.r_[0, FORCE_EDGES, 200])
        for force, (bottom, top) in enumerate(pairwise(edges)):
            ink = colour(pens.theme.beaufort[force], 1 if force >= GALE_FORCE else 0.5)
            if bottom > box.top():
                pens.painter.setClipRect(box.intersected(QRectF(box.left(), top, box.width(), bottom - top)))
                pens.between(mean.real + 1j * box.bottom(), mean, self.gram.joined, ink)
        pens.painter.setClipRect(box)

    def waves(self, box: QRectF, absence: str) -> None:
        gram, pens, sea = self.gram, self.pens, self.gram.sea
        heights = [each.waves for each in gram.stations] + ([sea.total.height] if sea else [])
        if found := extremes(np.empty(0), *heights):
            scale = Scale(0, 1.05 * max(found[1], 2), box.bottom(), box.top() + _WAVE_ROW)
            self._grid(box, scale, "m")
            if sea:
                total = self._points(scale, sea.total.height)
                pens.between(total.real + 1j * box.bottom(), total, gram.joined, pens.water)
                pens.curve(self._points(scale, sea.wind_sea.height), gram.joined, pens.pen("wind_sea"))
                pens.curve(self._points(scale, sea.swell.height), gram.joined, pens.pen("swell"))
                pens.curve(total, gram.joined, pens.pen("total"))
                self._wave_row(box.top() + _WAVE_ROW / 2 + 1, sea.total.direction, sea.total.period, sea.total.height)
            self._reports(scale, "waves")
            if sea:
                below_arrows = box.adjusted(0, _WAVE_ROW, 0, 0)
                parts = sea.wind_sea.height, sea.swell.height
                self._extreme(below_arrows, scale, sea.total.height, 1, "{:.1f} m".format, pens.theme.high, parts)
            self._doubts(box, [bool(gram.sea_doubts(at)) for at in range(len(gram.times))])
        if absence:
            pens.text(
                complex(box.center().x(), box.center().y()),
                absence,
                pens.quiet,
                anchor=0.5,
                room=box.width(),
                halo=True,
            )

    def _wave_row(self, y: float, directions: Array, periods: Array, heights: Array) -> None:
        """An arrow the way that they run, and their period."""
        pens, seconds = self.pens, np.where(heights >= 0.05, self.gram.seconds, np.nan)
        for index in self.axis.evenly(seconds, 44):
            at = complex(np.clip(self.axis.x(seconds[index]), self.axis.left + 8, self.axis.right - 9), y)
            along = complex(wind_vector(5.5, directions[index])).conjugate()
            if np.isfinite(along):
                paint.arrow(pens.painter, at - 8 - along, at - 8 + along, pens.theme.high, 0.9)
            if np.isfinite(periods[index]):
                pens.text(at, f"{periods[index]:.0f} s", pens.theme.high, 10)

    def pressure(self, box: QRectF) -> None:
        gram, pens = self.gram, self.pens
        size, unit, least = (1.0, "m", 60.0) if gram.level else (HPA, "hPa", _LEAST_PRESSURE_RANGE)
        low, high = extremes(gram.pressure, *(each.pressure for each in gram.stations)) or (0, 0)
        middle, half = (low + high) / 2 / size, 0.6 * max((high - low) / size, least)
        scale = Scale(middle - half, middle + half, box.bottom(), box.top(), size)
        self._grid(box, scale, unit)
        pens.curve(self._points(scale, gram.pressure), gram.joined, pens.pen("pressure"))
        self._reports(scale, "pressure")
        for sign in (1, -1):
            self._extreme(box, scale, gram.pressure, sign, lambda value: f"{value / size:.0f}", pens.theme.isobar)
        pens.painter.setClipping(False)
