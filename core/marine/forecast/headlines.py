"""The head of the forecast: the areas that are warned, and each doubt once."""

from collections import defaultdict
from collections.abc import Sequence

from isotach.core.marine.notices import UNRESOLVED_CORE, gist_of
from isotach.core.marine.outlook import PART_OF_AREA, Outlook
from isotach.core.marine.paragraphs.stretch import listed
from isotach.core.marine.sources import OWN_TITLE

_ANY = "any area"


def areas_named(names: Sequence[str], outlooks: Sequence[Outlook], whole: str = "all areas") -> str:
    """By those that are left out, where they are far fewer."""
    others = [each.area.name for each in outlooks if each.area.name not in names]
    if len(names) <= 2 * len(others) + 2:
        return listed(names)
    return f"{whole} except {listed(others)}" if others else whole


def warned(outlooks: Sequence[Outlook]) -> list[str]:
    """It says "No warnings." only where all of the period was judged, and no source shows a gale."""
    due = [(each.category, each.area.name) for each in outlooks if each.category]
    due += [(each.in_force.category, each.area.name) for each in outlooks if each.is_kept and each.in_force]
    if not due:
        if any(each.verdict or each.in_doubt for each in outlooks):
            return []
        is_partial = any(PART_OF_AREA in each.notices for each in outlooks)
        return ["No warnings where there are data." if is_partial else "No warnings."]
    by_kind = defaultdict[str, list[str]](list)
    for category, name in sorted(due, key=lambda each: -each[0].rank):
        by_kind[category.name].append(name)
    lines, left = list[str](), list(outlooks)
    for kind, names in by_kind.items():
        areas = areas_named(names, left, "all other areas" if lines else "all areas")
        lines.append(f"{kind.capitalize()} {'advisory' if kind == 'small craft' else 'warning'}: {areas}.")
        left = [each for each in left if each.area.name not in names]
    return lines


def shared_gap(outlooks: Sequence[Outlook]) -> str:
    """The sentence about gaps in time, if all the areas with data have the same."""
    said = {each.gap_notice for each in outlooks if each.peak}
    return said.pop() if len(said) == 1 else ""


def no_data(outlooks: Sequence[Outlook]) -> list[str]:
    names = [each.area.name for each in outlooks if not each.peak]
    return [f"No data for {areas_named(names, outlooks, _ANY)}."] * bool(names)


def cautions(outlooks: Sequence[Outlook]) -> list[str]:
    """All the areas' notices. What several have in common is one sentence, and so is all that one source gives."""
    shared, by_notice = shared_gap(outlooks), defaultdict[str, list[str]](list)
    by_source = defaultdict[str, list[tuple[str, str, str]]](list)
    for outlook in outlooks:
        for notice in outlook.notices:
            if gist := gist_of(notice):
                by_source[gist[0]].append((outlook.area.name, gist[1], notice))
            elif notice != shared:
                by_notice[notice].append(outlook.area.name)
    return [
        *(_from_source(source, found) for source, found in by_source.items()),
        *no_data(outlooks),
        *filter(None, [shared]),
        *(_for_areas(notice, areas_named(names, outlooks)) for notice, names in by_notice.items()),
    ]


def _from_source(source: str, found: Sequence[tuple[str, str, str]]) -> str:
    """`found` has each area's name, the gist of its notice, and the notice."""
    if len(found) == 1:
        return f"{found[0][0]}: {found[0][2]}"
    by_gist = defaultdict[str, list[str]](list)
    for name, gist, _ in found:
        by_gist[gist].append(name)
    opening = "Perhaps" if source.lower() == OWN_TITLE else f"{source} gives"
    return f"{opening} {'; '.join(f'{gist} {listed(names)}' for gist, names in by_gist.items())}."


def _for_areas(notice: str, names: str) -> str:
    if notice == PART_OF_AREA:
        return f"No data for part of {names.replace('all areas', 'every area')}."
    if notice == UNRESOLVED_CORE:
        return notice.replace("this area", names)
    return f"{names[0].upper()}{names[1:]}: {notice}"


def sea_cautions(outlooks: Sequence[Outlook]) -> list[str]:
    """Nothing, while the sea is not worked out."""
    seas = {each.area.name: [cell.sea for cell in each.cells if cell.known and cell.sea] for each in outlooks}
    missing = [name for name, found in seas.items() if found and not any(sea.known for sea in found)]
    low = [name for name, found in seas.items() if any(sea.may_be_higher or not sea.known for sea in found)]
    low = [name for name in low if name not in missing]
    return [
        *[f"No sea state for {areas_named(missing, outlooks, _ANY)}."] * bool(missing),
        *[f"Seas may be higher in {areas_named(low, outlooks)}."] * bool(low),
    ]
