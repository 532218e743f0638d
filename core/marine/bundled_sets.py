"""The sets of sea areas that come with Isotach, and the one that fits a chart. docs/areas.md gives their sources."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from types import MappingProxyType

from isotach.assets import ASSETS
from isotach.core.data.areas import Area
from isotach.core.errors import IsotachError
from isotach.core.geo.grid import Grid
from isotach.core.marine.reach import Reach

WORLD_SET = "metareas"
_ANGLE = re.compile(r"(\d+)°(?:(\d\d)')?([NSEW])")
_MOST = 0.5  # of an area's sea, of a set's areas or of a chart's sea
_NEARLY_ALL = 0.75  # of a set's areas
_CORNER = 0.1  # of a chart's sea
_WORTH_CUTTING = 0.1  # of an area's sea, or of the sea that a chart and a set have in common


@dataclass(frozen=True)
class AreaSet:
    """`name` is what a user types and `title` what a menu shows. `areas` are in the order in which they are read out.

    `date` is that of the limits where `source` gives one, and otherwise the day on which they were looked up.
    """

    name: str
    title: str
    source: str
    date: date
    areas: tuple[Area, ...]


@cache
def bundled_sets() -> Mapping[str, AreaSet]:
    """Every set by its name, the METAREAs last. The table is read at the first call."""
    table = json.loads((ASSETS / "sea_areas.json").read_text(encoding="utf-8"))["sets"]
    sets = {}
    for name, entry in table.items():
        areas = tuple(_area(*row) for row in entry["areas"].items())
        sets[name] = AreaSet(name, entry["title"], entry["source"], date.fromisoformat(entry["date"]), areas)
    return MappingProxyType(sets)


def bundled_set(name: str) -> AreaSet:
    """The whole set of this name, in capitals or not. For any other name an `IsotachError` lists the sets."""
    sets = bundled_sets()
    if (found := sets.get(name.strip().lower())) is None:
        raise IsotachError(f"There is no set of areas named '{name}'; Isotach has {', '.join(sets)}.")
    return found


def fitting_set(grid: Grid) -> AreaSet | None:
    """The set to offer for a chart on this grid, or None if the chart shows no sea (lakes are in no set).

    A regional set fits if the chart covers most of its areas, or if it holds most of the chart's sea. Of several, the
    one with the most areas on the chart wins, unless only part of it shows, in a corner of the chart. The METAREAs
    serve any other chart, and one that goes round the world.

    The result has all the set's areas if the chart covers nearly all. Otherwise it has only those on the chart, so use
    its `areas` and do not look its name up again. An area that lies mostly off the chart, and so might get no
    forecast, is cut at the chart's edge and named "... (part)"; a mere sliver is left out.
    """
    reach, world = Reach(grid), bundled_set(WORLD_SET)
    sea = sum(map(reach.sea_in, world.areas))
    if not sea:
        return None

    def fits(regional: AreaSet) -> bool:
        return _share_covered(regional, reach) > _MOST or sum(map(reach.sea_in, regional.areas)) > _MOST * sea

    regionals = [] if grid.periodic else [each for each in bundled_sets().values() if each is not world and fits(each)]

    def fitness(whole: AreaSet) -> tuple[bool, int]:
        in_corner = _share_covered(whole, reach) <= _NEARLY_ALL and sum(map(reach.sea_in, whole.areas)) < _CORNER * sea
        return not in_corner, sum(reach.cover(area) >= _MOST for area in offers[whole.name].areas)

    offers = {each.name: _on_chart(each, reach) for each in regionals or [world]}
    return offers[max(regionals or [world], key=fitness).name]


def _share_covered(whole: AreaSet, reach: Reach) -> float:
    return sum(reach.cover(area) >= _MOST for area in whole.areas) / len(whole.areas)


def _on_chart(whole: AreaSet, reach: Reach) -> AreaSet:
    if _share_covered(whole, reach) > _NEARLY_ALL:
        return whole
    in_common = sum(map(reach.sea_in, whole.areas))
    areas = []
    for area in whole.areas:
        if reach.cover(area) >= _MOST:
            areas.append(area)
        elif (sea := reach.sea_in(area)) and max(reach.cover(area), sea / in_common) > _WORTH_CUTTING:
            areas.append(reach.cut(area, f"{area.name} (part)"))
    return replace(whole, areas=tuple(areas))


def _area(name: str, corners: str) -> Area:
    angles = [
        (int(degrees) + int(minutes or 0) / 60) * (-1 if side in "SW" else 1)
        for degrees, minutes, side in _ANGLE.findall(corners)
    ]
    ring = tuple(zip(angles[::2], angles[1::2], strict=True))
    return Area(name, ((ring,),))
