"""Sorting gridded files into runs. A feed may send one file for each step, variable or tile, in any order."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from isotach.core.case.arrivals.items import Field, Gridded
from isotach.core.case.arrivals.offer import distinct_reaches, is_demo, span_text
from isotach.core.case.arrivals.reach import Reach, together
from isotach.core.data.chart import Version
from isotach.core.readers.charts.centres import same_centre
from isotach.core.readers.charts.record import WIND

_LONGEST_STEP, _LONGEST_RUN = timedelta(days=1), timedelta(days=16)


def _has_pressure(fields: Iterable[Field]) -> bool:
    return any(quantity == "msl" for quantity, *_ in fields)


class Run:
    def __init__(self, first: Gridded) -> None:
        self.parts: list[Gridded] = []
        self.fields: set[Field] = set()
        self.quantities: set[str] = set()
        self.times: set[datetime] = set()
        self._lead = first
        self.add(first)

    def add(self, part: Gridded) -> None:
        if "msl" not in self.quantities and _has_pressure(part.fields):
            self._lead = part
        self.parts.append(part)
        self.fields |= part.fields
        self.quantities |= {quantity for quantity, *_ in part.fields}
        self.times |= set(part.times)

    def admits(self, part: Gridded) -> bool:
        lead = self._lead
        if part.run != lead.run or (part.run is None and not self._goes_on_with(part)):
            return False
        if part.model == lead.model:
            return part.grid.matches(lead.grid) or part.reach.adjoins(self.reach)
        if not same_centre(part.model, lead.model):
            return False
        if "msl" in self.quantities and _has_pressure(part.fields):  # a centre may number its analysis apart
            return part.grid.matches(lead.grid) and self.fields.isdisjoint(part.fields)
        return part.reach.overlap(lead.reach) > 0.5  # its waves

    def _goes_on_with(self, part: Gridded) -> bool:
        """Where no run is stated: other variables for the same times, or one more step."""
        time = part.times[0]
        is_step = len(part.times) == 1 and self.first - _LONGEST_STEP <= time <= self.last + _LONGEST_STEP
        fits = set(part.times) == self.times or (is_step and time - self.first < _LONGEST_RUN)
        return fits and self.fields.isdisjoint(part.fields)

    @property
    def model(self) -> str:
        return self._lead.model

    @property
    def stated(self) -> datetime | None:
        return self._lead.run

    @property
    def start(self) -> datetime:
        return self.stated or self.first

    @property
    def first(self) -> datetime:
        return min(self.times)

    @property
    def last(self) -> datetime:
        """Of its pressure, if it has any."""
        return max((time for quantity, time, *_ in self.fields if quantity == "msl"), default=max(self.times))

    @property
    def reach(self) -> Reach:
        return together(distinct_reaches(self.parts))

    @property
    def offers(self) -> set[str]:
        """Which of pressure, wind and waves it has."""
        held = self.quantities
        found = {"pressure": "msl" in held, "wind": held >= set(WIND), "waves": "swh" in held}
        return {name for name, has in found.items() if has}

    @property
    def is_surface(self) -> bool:
        return not self.offers.isdisjoint(("pressure", "wind"))

    @property
    def is_chart(self) -> bool:
        return self.is_surface or "gh" in self.quantities

    @property
    def name(self) -> str:
        return "the demo" if is_demo(self._lead) else str(Version(self.model, self.stated))

    def __str__(self) -> str:
        return self.name if self.stated or is_demo(self._lead) else f"{self.name} {span_text(list(self.times))}"


def runs_of(parts: Iterable[Gridded]) -> list[Run]:
    """In the order in which they began to come."""
    runs: list[Run] = []
    for part in parts:
        if home := next((run for run in reversed(runs) if run.admits(part)), None):
            home.add(part)
        else:
            runs.append(Run(part))
    return runs
