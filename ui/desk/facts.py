"""What the board's tool tips and the tabs say of a cell and of an area."""

import math

from isotach.core.data.flags import explain
from isotach.core.data.sea import SeaFlag, explain_sea
from isotach.core.marine.cell import Cell
from isotach.core.marine.decisions import change_in
from isotach.core.marine.desk import Policy
from isotach.core.marine.doubts import Doubt, doubts_of
from isotach.core.marine.outlook import Outlook
from isotach.core.units import format_direction
from isotach.ui.theme import Theme
from isotach.ui.widgets.cells import chance_texts, highest_sea_text, short_time

_MOST_OPINIONS = 4


def with_remedy(caution: str) -> str:
    """With the place in the window where it is put right."""
    lacks_duration = caution in explain_sea(SeaFlag.DURATION_NEEDED)
    return caution + " Set “Wind has blown” in Tools, on the Wind tab." * lacks_duration


def outlook_facts(outlook: Outlook, theme: Theme) -> list[str]:
    """Its times, its wind and its sea, and how it differs from the warning in force."""
    peak = outlook.peak.time if outlook.peak and outlook.category else None
    parts = {
        "onset": short_time(outlook.onset),
        "peak": f"{theme.speed(outlook.peak.wind)} at {short_time(peak)}" if outlook.peak and peak else "",
        "end": short_time(outlook.end),
        "highest sea": highest_sea_text(outlook),
    }
    told = " · ".join(f"{name} {text}" for name, text in parts.items() if text)
    change = change_in(outlook)
    return list(filter(None, [told[:1].upper() + told[1:], change.why if change else ""]))


def cell_facts(cell: Cell, policy: Policy, theme: Theme) -> list[str]:
    """With all its doubts."""
    if not cell.known:
        return ["No data.", *explain(cell.flags)]
    likely = f", likely {theme.speeds(*cell.likely)}" if cell.likely else ""
    gusts = f"Gusts {theme.speed(cell.gust)}{', by the gust factor' * math.isnan(cell.own_gust)}."
    lines = [f"Force {cell.force}: {theme.speed(cell.wind)}{likely}. {gusts}"]
    if not math.isnan(cell.gale_share):
        lines.append(
            f"Prevailing {format_direction(cell.direction)} {theme.speed(cell.prevailing)}, highest "
            f"{theme.speed(cell.highest)}. Gale over {cell.gale_share:.0%}; data for {cell.cover:.0%}."
        )
    if cell.ahead and (cell.ahead.force > cell.force or cell.rises(policy)):
        lines.append(f"Before the next chart: {theme.speed(cell.ahead.wind)} at {short_time(cell.ahead.time)}.")
    if chance := cell.chance:
        gale, storm = chance_texts(chance)
        lines.append(f"Chance of gale {gale}, of storm {storm}, among {chance.count} runs, models and members.")
    doubts = [each.value for each in doubts_of(cell, policy) if each in (Doubt.DISPUTED, Doubt.BORDERLINE)]
    return [*lines, *_opinions(cell, theme), *doubts, *explain(cell.flags)]


def _opinions(cell: Cell, theme: Theme) -> list[str]:
    """The strongest first."""
    opinions = sorted(cell.opinions, key=lambda each: -each[1])
    parts = [f"{theme.speed(wind)} by {title.removesuffix(',')}" for title, wind in opinions[:_MOST_OPINIONS]]
    if rest := opinions[_MOST_OPINIONS:]:
        parts.append(f"{theme.speeds(rest[-1][1], rest[0][1])} by {len(rest)} more")
    return [f"Other sources: {'; '.join(parts)}."] * bool(parts)
