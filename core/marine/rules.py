"""Which warning a wind calls for."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from isotach.core.marine.desk import Policy
from isotach.core.units import BEAUFORT_NAMES, GALE_FORCE, KNOT, STORM_FORCE, beaufort, whole_knots

HURRICANE_FORCE = 12
_GUST_TRIGGERS = (43, 52, 61, 69)  # knots, for forces 8 to 11


@dataclass(frozen=True)
class Category:
    """`rank` is the lowest force of the category, and orders them. `force` is the one to name in the text."""

    name: str
    rank: int
    force: int

    @property
    def beyond(self) -> str:
        """To follow its name: rules that end at "storm" must not hide a hurricane."""
        return ", hurricane force" * (self.force >= HURRICANE_FORCE > self.rank)

    @property
    def label(self) -> str:
        return self.name + self.beyond

    @property
    def severity(self) -> Literal["Minor", "Moderate", "Severe", "Extreme"]:
        return (
            "Minor" if self.force < 8 else "Moderate" if self.force < 10 else "Severe" if self.force < 12 else "Extreme"
        )


def gust_of(wind: float, gust: float, policy: Policy) -> float:
    """The gust that came with the wind, or else the one that the policy's factor gives."""
    return wind * policy.gust_factor if math.isnan(gust) else max(gust, wind)


@lru_cache(16384)  # each cell is asked several times
def category(wind: float, gust: float, policy: Policy) -> Category | None:
    """Speeds in m/s. `gust` is NaN where none came with the wind."""
    if math.isnan(wind):
        return None
    return _by_knots(int(whole_knots(wind)), int(whole_knots(gust_of(wind, gust, policy))), policy)


@lru_cache(4096)
def _by_knots(knots: int, gust_knots: int, policy: Policy) -> Category | None:
    force = beaufort(knots * KNOT)
    if policy.rules == "met-office":
        triggers = sum(gust_knots >= trigger for trigger in _GUST_TRIGGERS)
        force = max(force, GALE_FORCE - 1 + triggers if triggers else 0)
        return Category(BEAUFORT_NAMES[force], force, force) if force >= GALE_FORCE else None
    steps, counted = [(STORM_FORCE, "storm"), (GALE_FORCE, "gale")], force
    if policy.rules == "us":
        counted = max(force, beaufort(gust_knots * KNOT))
        steps = [(HURRICANE_FORCE, "hurricane force"), *steps, *[(5, "small craft")] * (knots >= policy.small_craft)]
    elif policy.near_gale:
        steps.append((7, "near gale"))
    return next((Category(name, least, max(force, least)) for least, name in steps if counted >= least), None)


def rank(wind: float, policy: Policy, gust: float = math.nan) -> int:
    """0 where no warning is due."""
    found = category(wind, gust, policy)
    return found.rank if found else 0
