"""The wind in one area at one time."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

from isotach.core.data.flags import NO_FLAGS, Flag
from isotach.core.marine.conditions import Quarters, SeaCell, Sky
from isotach.core.marine.desk import Overrule, Policy
from isotach.core.marine.rules import Category, category, gust_of, rank
from isotach.core.synoptic.account import Chance
from isotach.core.units import beaufort

WHOLE_COVER = 0.9
_force_of = lru_cache(16384)(beaufort)  # each cell is asked many times


@dataclass(frozen=True)
class Cell:
    """Speeds in m/s, NaN without data.

    `wind` is reached over the policy's share of the sea, or in a core, and decides the warning.
    """

    time: datetime
    cover: float = 0.0  # the share of the area's sea that has data
    wind: float = math.nan
    prevailing: float = math.nan
    highest: float = math.nan
    own_gust: float = math.nan  # from the file or the forecaster
    direction: float = math.nan
    steadiness: float = 1.0  # 1 if the wind has one direction all over the area
    gale_share: float = math.nan
    likely: tuple[float, float] | None = None
    opinions: tuple[tuple[str, float], ...] = ()  # `wind` by other sources, under their titles
    cyclonic: bool = False
    flags: Flag = NO_FLAGS
    overrule: Overrule | None = None
    place: tuple[float, float] | None = None  # where the wind is `wind`
    chance: Chance | None = None
    ahead: "Cell | None" = None  # the strongest on the way to the next chart, if it is stronger than both
    gust: float = math.nan  # `own_gust`, or else by the policy's factor: `with_gust` sets it
    quarters: Quarters = ()
    sea: SeaCell | None = None  # None until it is worked out, as is `sky`
    sky: Sky | None = None

    @property
    def known(self) -> bool:
        return not math.isnan(self.wind)

    @property
    def is_own(self) -> bool:
        """Whether the wind is the forecaster's, which answers the cell's doubts."""
        return self.overrule is not None and self.overrule.wind is not None

    @property
    def force(self) -> int:
        return _force_of(self.wind)

    @property
    def prevailing_force(self) -> int:
        return min(_force_of(self.prevailing), self.force)

    def category(self, policy: Policy) -> Category | None:
        return category(self.wind, self.own_gust, policy)

    def rank(self, policy: Policy) -> int:
        return rank(self.wind, policy, self.own_gust)

    def disputed(self, policy: Policy) -> bool:
        """Whether another source calls for more of a warning."""
        ours = max(self.rank(policy), rank(self.wind, policy))
        return any(rank(wind, policy) > ours for _, wind in self.opinions)

    def borderline(self, policy: Policy) -> bool:
        return self.likely is not None and rank(self.likely[0], policy) != rank(self.likely[1], policy)

    def rises(self, policy: Policy) -> bool:
        """Whether more of a warning is due on the way to the next chart."""
        return self.ahead is not None and self.ahead.rank(policy) > self.rank(policy)

    def with_gust(self, policy: Policy) -> "Cell":
        return replace(self, gust=gust_of(self.wind, self.own_gust, policy))

    def overruled(self, own: Overrule) -> "Cell":
        cell = replace(self, overrule=own, quarters=() if own.sets_speed else self.quarters)
        if own.wind is not None:  # the file's gusts went with the file's wind
            highest, prevailing = _either(max, self.highest, own.wind), _either(min, self.prevailing, own.wind)
            cell = replace(cell, wind=own.wind, prevailing=prevailing, highest=highest, own_gust=math.nan, cover=1.0)
        if own.prevailing is not None:
            cell = replace(cell, prevailing=own.prevailing, wind=_either(max, cell.wind, own.prevailing))
        if cell.sea and cell.known and self.known and cell.force > self.force:
            cell = replace(cell, sea=replace(cell.sea, outblown=True))
        if own.direction is not None:
            cell = replace(cell, direction=own.direction, steadiness=1.0, cyclonic=False)
        return cell if own.gust is None else replace(cell, own_gust=own.gust)


def _either(choose: Callable[[float, float], float], computed: float, own: float) -> float:
    return own if math.isnan(computed) else choose(computed, own)


def blend(first: Cell, second: Cell, time: datetime, policy: Policy) -> Cell:
    """The cell at a time between two, linear in each speed. It has no data unless both have."""
    if time in (first.time, second.time):
        return first if time == first.time else second
    if not (first.known and second.known):
        return Cell(time)
    share = (time - first.time) / (second.time - first.time)

    def between(one: float, other: float) -> float:
        return one + share * (other - one)

    gusts = [gust_of(each.wind, each.own_gust, policy) for each in (first, second)]
    nearer, turn = second if share > 0.5 else first, (second.direction - first.direction + 180) % 360 - 180
    return Cell(
        time,
        min(first.cover, second.cover),
        between(first.wind, second.wind),
        between(first.prevailing, second.prevailing),
        between(first.highest, second.highest),
        math.nan if math.isnan(first.own_gust) and math.isnan(second.own_gust) else between(*gusts),
        nearer.direction if math.isnan(turn) else (first.direction + share * turn) % 360,
        nearer.steadiness,
        between(first.gale_share, second.gale_share),
        cyclonic=nearer.cyclonic,
        flags=nearer.flags,
        quarters=tuple(map(max, first.quarters, second.quarters)),
        sea=first.sea and second.sea and first.sea.towards(second.sea, share),
        sky=nearer.sky,
    )
