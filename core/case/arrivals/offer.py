"""An offer, and the words that all kinds of offer share."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from isotach.assets import ASSETS
from isotach.core.case.arrivals.items import Gridded, Item, Pictured, Reported, Sounded
from isotach.core.case.arrivals.reach import Reach, areas_lost, covers_any, together
from isotach.core.case.model import Case
from isotach.core.readers.charts.record import listed
from isotach.core.times import format_time, is_dated, month_name

ELSEWHERE = 0.2
"""Two charts that overlap by less than this are of different regions."""


@dataclass(frozen=True)
class Holdings:
    """What a case has open."""

    case: Case
    gridded: tuple[Gridded, ...] = ()
    pictures: tuple[Pictured, ...] = ()
    reports: tuple[Reported, ...] = ()
    sounding: tuple[Sounded, ...] = ()
    lost: tuple[Item, ...] = ()  # the files of its chart that can no longer be read

    @property
    def items(self) -> tuple[Item, ...]:
        return (*self.gridded, *self.pictures, *self.reports, *self.sounding, *self.lost)


@dataclass(frozen=True)
class Offer:
    items: tuple[Item, ...]
    name: str  # short, for the undo step and the desk
    title: str  # what came
    effect: str  # what taking it does
    leaving: tuple[Item, ...] = ()  # the open files that it takes the place of
    cautions: tuple[str, ...] = ()
    passed_over: tuple[Item, ...] = ()  # older arrivals, which it makes needless
    renews: bool = False  # the pressure is another, so what was drawn on it goes
    is_late: bool = False  # it is older than what is open
    basis: Hashable = None  # what was open when it was made

    @property
    def files(self) -> str:
        return self.items[0].path.name if len(self.items) == 1 else counted(len(self.items), "file")

    @property
    def can_stand_beside(self) -> bool:
        return not all(map(is_demo, self.leaving)) and (self.renews or self.is_reports)

    @property
    def is_reports(self) -> bool:
        return isinstance(self.items[0], Reported)

    @property
    def beside(self) -> "Offer":
        """The same with nothing replaced."""
        return replace(self, leaving=(), renews=False)


def is_demo(item: Item) -> bool:
    return item.path.is_relative_to(ASSETS)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def few(names: Sequence[str], most: int = 3) -> str:
    return listed(names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most} more"])


def day_text(time: datetime) -> str:
    return f"{time.day} {month_name(time)} {time:%H:%M}" if is_dated(time) else format_time(time)


def span_text(times: Sequence[datetime]) -> str:
    """As in "for 12 Mar 2023 06:00 to 15 Mar 06:00 UTC"."""
    if not times or not is_dated(first := min(times)):
        return "without a date"
    last = max(times)
    end = "" if last == first else f" to {last:%H:%M}" if last.date() == first.date() else f" to {day_text(last)}"
    return f"for {first.day} {month_name(first)} {first.year} {first:%H:%M}{end} UTC"


def pictures_text(pictures: Sequence[Pictured]) -> str:
    noun = "picture" if any(each.sketch.picture for each in pictures) else "drawn chart"
    which = f"the {noun}" if len(pictures) == 1 else counted(len(pictures), noun)
    return f"{which} {span_text([time for each in pictures for time in each.times])}"


def doubts_of(items: Sequence[Item], is_answered: bool = False) -> list[str]:
    asking = [] if is_answered else [each for each in items if each.question]
    questions = [f"You will be asked about {each.path.name}: {each.question.rstrip('?')}." for each in asking[:1]]
    return questions + [note for each in items for note in each.damage][:2]


def place_cautions(new: Reach, leaving: Sequence[Gridded | Pictured], holdings: Holdings) -> list[str]:
    areas = holdings.case.desk.areas
    if areas and not covers_any(new, areas):
        return ["It covers none of the sea areas."]
    if not (reaches := distinct_reaches([each for each in leaving if areas or not is_demo(each)])):
        return []
    if lost := areas_lost(together(reaches), new, areas):
        return [f"It leaves out all or part of {few(lost)}, which the open chart covers."]
    return ["It is of another region than the open chart."] * (not areas and new.overlap(together(reaches)) < ELSEWHERE)


def distinct_reaches(items: Sequence[Gridded | Pictured]) -> list[Reach]:
    """A run may have a thousand files on one grid."""
    return list(
        {each.reach.lat.tobytes() + each.reach.lon.tobytes(): each.reach for each in items if each.reach}.values()
    )
