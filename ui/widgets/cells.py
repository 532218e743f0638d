"""How a cell of the board looks, on screen and on paper."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from PySide6.QtGui import QColor

from isotach.core.data.sea import SeaFlag, explain_sea
from isotach.core.marine.briefing import Briefing
from isotach.core.marine.cell import WHOLE_COVER, Cell
from isotach.core.marine.conditions import SEA_STATES, SeaCell, Train, sea_state
from isotach.core.marine.desk import Policy
from isotach.core.marine.doubts import Doubt, Doubts
from isotach.core.marine.outlook import NO_DATA, Outlook
from isotach.core.synoptic.account import Chance
from isotach.core.times import is_dated, iso_time
from isotach.core.units import compass_point, format_direction
from isotach.ui.theme import Theme

NO_DATA_MARK = "–"
_MARKS = {Doubt.CORE: "!", Doubt.DISPUTED: "≠", Doubt.BORDERLINE: "?"}
_KEY = {  # by the pattern that finds the mark
    r"[\d)]\?": "? could change the warning",
    "≠": "≠ another source gives more",
    r"\d\S*\+": "+ more between charts",
    r"(?<!\*)!": "! core not shown",
    r"\*": "* overruled",
    r"\*!": "*! outdated overrule",
    r"\(": "( ) part has no data",
    f"^{NO_DATA_MARK}$": f"{NO_DATA_MARK} no data",
    "~": "~ interpolated",
    "^none yet": "none yet: the data end before the period does",
    "…": "… strongest up to the next column",
}
_FORCE_OF_SEA = (2, 3, 5, 6, 8, 9, 11, 12)  # for each sea state
_FADED = 0.4
_LEAST_SWELL = 0.3  # m


def short_time(time: datetime | None, between: str = "/") -> str:
    return (
        ""
        if time is None
        else f"{time:%d}{between}{time:%H%M}".removesuffix("00") + "Z"
        if is_dated(time)
        else iso_time(time)
    )


def column_title(briefing: Briefing, times: range) -> str:
    """For a column that stands for those of the board's times."""
    first = briefing.board.times[times[0]]
    if times[1:] and times.stop == len(briefing.board.times) and briefing.period and first > briefing.period[-1]:
        return "later"
    day, _, hour = short_time(first, "\n").rpartition("\n")
    between = "~" * (len(times) == 1 and first in briefing.board.rests_on.interpolated)
    return f"{between}{day}{'…' * (len(times) > 1)}\n{hour}".lstrip("\n")


def key_to(texts: Iterable[str], of_sea: bool = False) -> str:
    """For the marks that are among these texts."""
    found, key = "\n".join(texts), _KEY | {r"[\d)]\?": "? the sea may be higher"} if of_sea else _KEY
    return " · ".join(words for mark, words in key.items() if re.search(mark, found, re.MULTILINE))


def strongest(cells: Sequence[Cell], policy: Policy, of_sea: bool = False) -> Cell:
    """That which stands for them all. A time with no data outweighs any that calls for no warning."""
    if of_sea:
        return max(cells, key=lambda cell: cell.sea.total.height if cell.sea and cell.sea.known else -1)
    return max(cells, key=lambda cell: (cell.rank(policy), cell.wind if cell.known else math.inf))


def doubts_among(cells: Sequence[Cell], doubts: Doubts) -> set[Doubt]:
    return {doubt for cell in cells for doubt in doubts.get(cell.time, ())}


def cell_text(cell: Cell, doubts: Collection[Doubt]) -> str:
    """With the mark of the gravest of these doubts."""
    force = NO_DATA_MARK if not cell.known else str(cell.force) if cell.cover >= WHOLE_COVER else f"({cell.force})"
    own = f"*{'!' * cell.overrule.outdated}" if cell.overrule else ""
    mark = next((mark for doubt, mark in _MARKS.items() if doubt in doubts), "")
    return force + mark + "+" * (Doubt.RISES in doubts) + own


def verdict_text(outlook: Outlook) -> str:
    """With what is feared beyond it."""
    verdict = outlook.verdict or "none"
    if verdict == NO_DATA and outlook.peak:
        ends_early = not outlook.partly_unread and all(gap.before is None for gap in outlook.gaps)
        verdict = "none yet" if ends_early else f"{NO_DATA} in part"
    if outlook.feared:
        same = outlook.category is not None and outlook.category.rank >= outlook.feared.rank
        return f"{verdict}, {'earlier' if same else outlook.feared.name}?"
    return verdict + (", worse?" if outlook.in_doubt else " *!" * outlook.outdated)


def chance_texts(chance: Chance | None) -> tuple[str, str]:
    """Of gale, and of storm."""
    return (f"{chance.gale:.0%}", f"{chance.storm:.0%}") if chance else ("", "")


def cell_colours(cell: Cell, theme: Theme) -> tuple[QColor, QColor]:
    """Paper and ink."""
    return force_colours(cell.force if cell.known else None, theme)


def force_colours(force: int | None, theme: Theme) -> tuple[QColor, QColor]:
    if force is None:
        return QColor(theme.paper), QColor(theme.faint)
    paper = QColor(QColor(theme.beaufort[force]).rgb())
    return paper, QColor(theme.ink_on(paper))


def faded(paper: QColor, theme: Theme) -> tuple[QColor, QColor]:
    """Paper and ink for a time outside the period of the warnings."""
    under = QColor(theme.paper)
    parts = (round(_FADED * of(paper) + (1 - _FADED) * of(under)) for of in (QColor.red, QColor.green, QColor.blue))
    return QColor(*parts), QColor(theme.ink)


def sea_texts(sea: SeaCell | None, is_warned: bool) -> list[str]:
    """Height in metres, where from, and period; and then ever less of that. A doubt is marked if it is in a warning."""
    if sea is None or not sea.known:
        return ["" if sea is None else "ice" if SeaFlag.ICE in sea.flags else NO_DATA_MARK]
    height = f"{sea.total.height:.1f}{_sea_doubt(sea) * is_warned}"
    direction = "" if math.isnan(sea.total.direction) else f" {compass_point(sea.total.direction)}"
    period = "" if math.isnan(sea.total.period) else f" {sea.total.period:.0f} s"
    return [height + direction + period, height + direction, height]


def _sea_doubt(sea: SeaCell) -> str:
    return "?" * (sea.may_be_higher or SeaFlag.NARROW_WATER in sea.flags)


def highest_sea_text(outlook: Outlook) -> str:
    """In the period of the warnings."""
    most = outlook.highest_sea
    return f"{most.total.height:.1f} m{_sea_doubt(most)}" if most else ""


def sea_colours(sea: SeaCell | None, theme: Theme) -> tuple[QColor, QColor]:
    """Those of the force that usually raises such a sea."""
    return force_colours(_FORCE_OF_SEA[sea_state(sea.total.height)] if sea and sea.known else None, theme)


def sea_facts(sea: SeaCell | None) -> list[str]:
    """In sentences, with its doubts."""
    if sea is None:
        return ["The sea is not worked out yet."]
    doubts = explain_sea(sea.flags) + ["Part of the area has no sea state."] * sea.partial
    doubts += ["The sea does not follow an overrule, and may be higher."] * sea.outblown
    if not sea.known:
        return doubts or ["There is no sea state."]
    doubts += ["Only the height is the file's; the rest is from the wind."] * sea.height_only
    source = "the file's own" if sea.from_file else "from the wind"
    state, swell = SEA_STATES[sea_state(sea.total.height)], sea.swell.height >= _LEAST_SWELL
    figures = (
        f"Sea {state}, {source}: {_train(sea.total)}; prevailing {sea.prevailing:.1f} m, highest {sea.highest:.1f} m."
    )
    return [figures + f" Swell {_train(sea.swell)}." * swell, *doubts]


def _train(train: Train) -> str:
    period = "" if math.isnan(train.period) else f" at {train.period:.0f} s"
    direction = "" if math.isnan(train.direction) else f" from {format_direction(train.direction)}"
    return f"{train.height:.1f} m{period}{direction}"
