"""A warning, as a draft or as issued."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from isotach.core.data.areas import Area
from isotach.core.marine.desk import Overrule, Policy
from isotach.core.marine.rules import Category
from isotach.core.synoptic.pins import Pin
from isotach.core.times import format_time

Action = Literal["new", "continues", "upgrades", "downgrades", "cancels"]
Status = Literal["Draft", "Exercise", "Actual"]


@dataclass(frozen=True)
class Evidence:
    """One cell of the board, in whole knots."""

    time: datetime
    wind_kt: int
    prevailing_kt: int
    highest_kt: int
    gust_kt: int
    direction: int | None
    gale_share: float | None
    overrule: Overrule | None = None
    sea_m: float | None = field(default=None, compare=False)  # significant height
    machine_read: bool = False  # from a picture whose reading had not been accepted
    interpolated: bool = False  # for a time between two charts that are far apart

    @property
    def marks(self) -> list[str]:
        return ["machine-read"] * self.machine_read + ["interpolated"] * self.interpolated


@dataclass(frozen=True)
class Reference:
    number: int
    message: str
    sent: datetime
    office: str


@dataclass(frozen=True)
class Succession:
    """The CAP alerts that one replaces, and the warnings of theirs that it repeats."""

    replaces: tuple[Reference, ...] = ()
    repeats: tuple[Reference, ...] = ()


@dataclass(frozen=True)
class MarineWarning:
    """A cancellation keeps the category of the warning that it ends. `end` is None if the wind outlasts the chart.

    `cause` is the sentence on the system with which the computed text opens, and is empty where it names none.
    Warnings with the same share a `Message`. One with None is a message of its own.
    """

    area: Area
    category: Category
    issued: datetime
    expires: datetime
    text: str
    onset: datetime | None = None
    peak: datetime | None = None
    end: datetime | None = None
    action: Action = "new"
    follows: Reference | None = None
    status: Status = "Draft"
    number: int | None = None
    message: str = ""  # shared by those that were issued together
    policy: Policy = Policy()
    method: str = ""
    sources: tuple[str, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    pins: tuple[Pin, ...] = ()
    cautions: tuple[str, ...] = ()  # for the forecaster and the log
    notices: tuple[str, ...] = ()  # cautions that go out with the text
    cause: str | None = field(default=None, compare=False)
    serial: int | None = field(default=None, compare=False)  # of its message, in NAVTEX
    succession: Succession | None = field(default=None, compare=False)  # with the first of those issued together
    logged: datetime | None = field(default=None, compare=False)  # by the clock, whatever time it was issued for

    @property
    def reference(self) -> Reference:
        return Reference(self.number or 0, self.message, self.issued, self.policy.office)

    @property
    def event(self) -> str:
        name = self.category.name
        return f"{name.capitalize()} {'advisory' if name == 'small craft' else 'warning'}"

    @property
    def title(self) -> str:
        return status_mark(self.status) + (
            f"Cancellation of {self.event.lower()}" if self.action == "cancels" else self.event + self.category.beyond
        )

    @property
    def heading(self) -> str:
        number = f", number {self.number}" if self.number else ""
        follows = f", {self.action} number {self.follows.number}" if self.follows else ""
        return f"{self.title}{number}{follows}\n{format_time(self.issued)}"

    @property
    def body(self) -> str:
        return with_notices(self.text, self.notices)

    @property
    def full_text(self) -> str:
        return f"{self.heading}\n{self.body}"


def status_mark(status: Status) -> str:
    return "" if status == "Actual" else f"{status.upper()}: "


def with_notices(text: str, notices: Iterable[str], apart: str = "\n") -> str:
    """With those that it does not hold already."""
    added = " ".join(line for line in notices if line not in text)
    return f"{text.strip()}{apart}Caution: {added}" if added else text.strip()
