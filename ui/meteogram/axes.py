"""Where times and values fall on the meteogram, and which of them are labelled."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from isotach.core.arrays import Array, Values
from isotach.core.geo.contours import round_number
from isotach.core.times import UNDATED, day_name, from_seconds, is_dated, month_name, to_seconds
from isotach.core.units import HOUR
from isotach.ui.map.lettering import text_width

DAY = 24 * HOUR
_STEPS = (HOUR / 6, HOUR / 2, *(hours * HOUR for hours in (1, 2, 3, 6, 12, 24, 48)))


@dataclass(frozen=True)
class TimeAxis:
    """From `first` to `last`, in seconds since 1970, between two pixels."""

    first: float
    last: float
    left: float
    right: float
    grain: float = 0.0  # the usual step of the data

    @property
    def per_second(self) -> float:
        return (self.right - self.left) / (self.last - self.first)

    @property
    def dated(self) -> bool:
        return is_dated(from_seconds(self.first))

    def x(self, seconds: Values) -> Array:
        return np.asarray(self.left + (np.asarray(seconds) - self.first) * self.per_second)

    def seconds(self, x: float) -> float:
        return self.first + (x - self.left) / self.per_second

    def step(self, pixels: float) -> float:
        """The shortest round step, in seconds, that is at least so wide."""
        least = pixels / self.per_second
        return next((step for step in _STEPS if step >= least), DAY * round_number(least / DAY))

    def every(self, step: float) -> Array:
        return np.arange(math.ceil(self.first / step), math.floor(self.last / step) + 1) * step

    def hours(self) -> Iterator[tuple[float, str]]:
        """Their places and labels. A file without dates has hours from its start."""
        step = self.step(24 if self.dated and self.step(24) >= HOUR else 44)
        if self.grain in _STEPS and self.grain <= DAY / 4:
            step = next(each for each in (*_STEPS, step) if each >= step and (each % self.grain == 0 or each > DAY))
        for seconds in self.every(step) if step < DAY or not self.dated else ():
            time, lead = from_seconds(seconds), (seconds - to_seconds(UNDATED)) / HOUR
            yield float(self.x(seconds)), f"{time:%H:%M}"[: 2 if step >= HOUR else 5] if self.dated else f"{lead:+g}"

    def days(self) -> Iterator[tuple[float, float, datetime]]:
        """Where each starts and ends. Where a day is too narrow to name, several go together."""
        step = max(self.step(44), DAY)
        for start in np.arange(math.floor(self.first / step), math.ceil(self.last / step)) * step:
            ends = self.x(np.clip([start, start + step], self.first, self.last))
            yield float(ends[0]), float(ends[1]), from_seconds(max(start, self.first))

    def evenly(self, seconds: Array, pixels: float) -> Array:
        """The indices of some of these times that are at least so far apart, at round hours if there are such."""
        step, chosen, last = self.step(pixels), [], -np.inf
        on_view = (seconds >= self.first) & (seconds <= self.last)
        is_round = on_view & (seconds % step == 0)
        has_round = 2 * is_round.sum() >= min(on_view.sum(), (self.last - self.first) / step)
        for index in np.flatnonzero(is_round if has_round else on_view):
            if (seconds[index] - last) * self.per_second >= pixels:
                chosen.append(index)
                last = seconds[index]
        return np.array(chosen, int)


def day_label(day: datetime, room: float, size: int) -> str:
    """The fullest that fits."""
    date = f"{day.day} {month_name(day)}"
    forms = f"{day_name(day)} {date}", date, str(day.day)
    return next((form for form in forms if text_width(form, size, True) + 6 <= room), "")


@dataclass(frozen=True)
class Scale:
    """From `low` to `high`, in the unit that is shown, between two pixels. `size` is that unit in SI."""

    low: float
    high: float
    bottom: float
    top: float
    size: float = 1.0

    def y(self, values: Values) -> Array:
        share = (np.asarray(values) / self.size - self.low) / (self.high - self.low)
        return np.asarray(self.bottom + share * (self.top - self.bottom))

    def ticks(self) -> Iterator[tuple[float, str]]:
        step = round_number(11 * (self.high - self.low) / max(self.bottom - self.top, 1))
        for value in np.arange(math.ceil(self.low / step), math.floor(self.high / step) + 1) * step:
            yield float(self.y(value * self.size)), f"{value:g}"


def extremes(*courses: Array) -> tuple[float, float] | None:
    values = np.concatenate([np.ravel(each) for each in courses])
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if len(values) else None
