"""Which system carries on which warning. The log goes by names, so a system keeps its name from issue to issue."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from datetime import datetime
from itertools import count, product
from string import ascii_uppercase

import shapely

from isotach.core.data.areas import Area
from isotach.core.marine.log import Log
from isotach.core.marine.ocean.editing import Told
from isotach.core.marine.ocean.survey import Survey
from isotach.core.marine.warning import MarineWarning, Status

_NAME = "Ocean system"
_LEAST_SHARED = 0.1
_WHOLE = 0.8  # of a warning's sea: its zones are rounded outward, past the edge of the chart that gave them


@dataclass(frozen=True, eq=False)
class Heir:
    name: str
    before: MarineWarning | None = None


def is_system(name: str) -> bool:
    return re.fullmatch(f"{_NAME} [A-Z]+", name) is not None


def latest(log: Log, time: datetime, status: Status) -> list[MarineWarning]:
    """The last word on each system, be it a cancellation, unless it has expired."""
    return [each for each in log.standing(time, status) if is_system(each.area.name)]


def shared(one: Area, other: Area) -> float:
    """What they have in common, as a share of all that they cover."""
    first, second = (shapely.union_all(each.pieces) for each in (one, other))
    common = shapely.intersection(first, second).area
    return float(common / (first.area + second.area - common))


def _names() -> Iterator[str]:
    for length in count(1):
        yield from (f"{_NAME} {''.join(letters)}" for letters in product(ascii_uppercase, repeat=length))


def name_systems(told: Sequence[Told], standing: Sequence[MarineWarning], taken: Set[str]) -> dict[Told, Heir]:
    """Each warning in force goes to the system whose waters are most like its own. The rest get names not `taken`."""
    kept = [each for each in told if not each.is_dropped]
    likeness = {(each, at): shared(each.area, before.area) for each in kept for at, before in enumerate(standing)}
    heirs: dict[Told, int] = {}
    for each, at in sorted(likeness, key=lambda pair: -likeness[pair]):
        if likeness[each, at] >= _LEAST_SHARED and each not in heirs and at not in heirs.values():
            heirs[each] = at
    free = (name for name in _names() if name not in taken)
    named = {  # a dropped one takes a name too, so that the others keep theirs
        each: Heir(standing[heirs[each]].area.name, standing[heirs[each]]) if each in heirs else Heir(next(free))
        for each in told
    }
    return {each: named[each] for each in kept}


def is_seen_whole(warning: MarineWarning, survey: Survey) -> bool:
    lat, lon = warning.area.sea_points(survey.grid.spacing)
    return bool(len(lat)) and survey.grid.locate(lat, lon).nearest(survey.known).mean() >= _WHOLE
