"""From the files that wait, and the case, to offers."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from isotach.core.case.arrivals.items import (
    Gridded,
    Item,
    Pictured,
    Reported,
    Sounded,
    bare_item,
    gridded,
    pictured,
    reported,
    sounded,
)
from isotach.core.case.arrivals.offer import Holdings, Offer
from isotach.core.case.arrivals.picture_offers import picture_offers
from isotach.core.case.arrivals.report_offers import report_offers, sounding_offers
from isotach.core.case.arrivals.run_offers import run_offers
from isotach.core.case.arrivals.taking import basis_of, losses
from isotach.core.case.model import Case
from isotach.core.case.workspace import Workspace
from isotach.core.errors import FileError, Progress, no_progress
from isotach.core.memo import Memo

Kind = TypeVar("Kind", bound=Item)
_open: Memo[Item] = Memo(4096)


@dataclass(frozen=True)
class Weighed:
    offers: tuple[Offer, ...] = ()  # what matters most comes first
    held: tuple[Item, ...] = ()  # parts of a run, of no use until more of it has come
    open_already: tuple[Item, ...] = ()


def weigh(waiting: Sequence[Item], case: Case, workspace: Workspace, progress: Progress = no_progress) -> Weighed:
    if not waiting:
        return Weighed()
    holdings = _holdings(case, workspace, progress)
    contents = {each.content for each in holdings.items}
    different = list({each.content or each: each for each in waiting if each.content not in contents - {None}}.values())

    def of(kind: type[Kind]) -> list[Kind]:
        return [each for each in different if isinstance(each, kind)]

    offers, held = run_offers(of(Gridded), holdings)
    offers += picture_offers(of(Pictured), holdings)
    offers += report_offers(of(Reported), holdings) + sounding_offers(of(Sounded), holdings)
    twins = [each for each in waiting if each not in different]

    def finished(offer: Offer) -> Offer:
        """The same file under a second name, such as a link to the latest, goes with the first."""
        same = {each.content for each in (*offer.items, *offer.passed_over)}
        passed_over = (*offer.passed_over, *(each for each in twins if each.content in same))
        effect = " ".join(filter(None, (offer.effect, losses(case, offer))))
        return replace(offer, effect=effect, passed_over=passed_over, basis=basis_of(case))

    offers.sort(key=lambda offer: (offer.is_late, _is_unread(offer.items[0]), bool(offer.cautions)))
    return Weighed(tuple(map(finished, offers)), tuple(held), tuple(each for each in twins if each.content in contents))


def _is_unread(item: Item) -> bool:
    return bool(item.question) or (isinstance(item, Pictured) and not item.sketch.has_gradient)


def _holdings(case: Case, workspace: Workspace, progress: Progress) -> Holdings:
    def known(path: Path, options: Hashable, describe: Callable[[Item], Kind], otherwise: type[Item]) -> Item:
        progress(0)
        bare = bare_item(path)
        try:
            return _open.get((path, bare.stamp, options), partial(describe, bare))
        except FileError:
            return otherwise(**vars(bare))

    chart, sounding = case.chart, case.sounding
    parts = [known(path, None, gridded, Item) for path in chart.files] if chart else []
    tables = [
        known(each.file, each.options, partial(reported, options=each.options), Reported) for each in case.reports
    ]
    if sounding:
        tables.append(known(sounding.file, sounding.options, partial(sounded, options=sounding.options), Sounded))
    return Holdings(
        case,
        tuple(each for each in parts if isinstance(each, Gridded)),
        tuple(
            pictured(bare_item(each.picture.file) if each.picture else Item(Path()), each, workspace)
            for each in case.sketches
        ),
        tuple(each for each in tables if isinstance(each, Reported)),
        tuple(each for each in tables if isinstance(each, Sounded)),
        tuple(each for each in parts if not isinstance(each, Gridded)),
    )
