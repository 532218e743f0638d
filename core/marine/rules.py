"""Which warning a wind calls for."""

from dataclasses import dataclass
from typing import Literal

from isotach.core.marine.desk import Policy
from isotach.core.units import BEAUFORT_NAMES, GALE_FORCE, beaufort, whole_knots

_GUST_TRIGGERS = (43, 52, 61, 69)  # knots, for forces 8 to 11


@dataclass(frozen=True)
class Category:
    """`rank` is the lowest force of the category, and orders them. `force` is the one to name in the text."""

    name: str
    rank: int
    force: int

    @property
    def severity(self) -> Literal["Minor", "Moderate", "Severe", "Extreme"]:
        return (
            "Minor" if self.force < 8 else "Moderate" if self.force < 10 else "Severe" if self.force < 12 else "Extreme"
        )


def category(wind: float, gust: float, policy: Policy) -> Category | None:
    force = beaufort(wind)
    if policy.rules == "met-office":
        triggers = sum(bool(whole_knots(gust) >= trigger) for trigger in _GUST_TRIGGERS)
        force = max(force, GALE_FORCE - 1 + triggers if triggers else 0)
        return Category(BEAUFORT_NAMES[force], force, force) if force >= GALE_FORCE else None
    steps = [(10, "storm"), (8, "gale")]
    if policy.rules == "us":
        steps = [(12, "hurricane force"), *steps]
        steps += [(5, "small craft")] * bool(whole_knots(wind) >= policy.small_craft)
    elif policy.near_gale:
        steps.append((7, "near gale"))
    return next((Category(name, rank, force) for rank, name in steps if force >= rank), None)


def rank(wind: float, policy: Policy) -> int:
    """0 where no warning is due."""
    found = category(wind, wind * policy.gust_factor, policy)
    return found.rank if found else 0
