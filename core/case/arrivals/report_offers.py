"""What reports and soundings that have arrived would do to those that are open."""

from collections.abc import Sequence
from datetime import timedelta

from isotach.core.case.arrivals.copies import is_from
from isotach.core.case.arrivals.items import Reported, Sounded
from isotach.core.case.arrivals.offer import Holdings, Offer, counted, doubts_of, is_demo, span_text
from isotach.core.readers.charts.record import grouped

REPORTS_KEPT = timedelta(hours=24)


def report_offers(arrived: Sequence[Reported], holdings: Holdings) -> list[Offer]:
    """Those that ask a question go apart, so that the rest are not held up."""
    groups = grouped(arrived, lambda each: each.question)
    return [_offer(groups[question], holdings) for question in sorted(groups)]


def _offer(arrived: Sequence[Reported], holdings: Holdings) -> Offer:
    """A file of reports stays until it is written again, or is a day behind the newest."""
    newest = max((each.times[-1] for each in arrived if each.times), default=None)

    def is_stale(item: Reported) -> bool:
        return bool(newest and item.times and newest - item.times[-1] >= REPORTS_KEPT)

    new = [each for each in arrived if not is_stale(each)]
    leaving = [old for old in holdings.reports if is_stale(old) or any(is_from(old.path, each.path) for each in new)]
    latest = max((old.times[-1] for old in holdings.reports if old.times), default=None)
    rewritten = max((old.times[-1] for old in leaving if old.times), default=None)
    is_late = bool(newest and latest and (latest - newest >= REPORTS_KEPT or (rewritten and rewritten > newest)))
    demo = [each for each in holdings.gridded if is_demo(each)]
    starts = [each.times[0] for each in (*holdings.gridded, *holdings.pictures) if each.times and each not in demo]
    is_past = bool(newest and starts and min(starts) - newest >= REPORTS_KEPT)
    older = ["those that are open"] * is_late + ["the open chart"] * is_past
    times, count = [time for each in new for time in each.times], sum(each.count for each in new)
    name = f"{counted(count, 'report')} {span_text(times)}" if count else "Reports"
    effect = ["They replace the demo."] if demo else []
    if leaving:
        effect.append(f"They replace those {span_text([time for old in leaving for time in old.times])}.")
    if len(leaving) < len(holdings.reports):
        effect.append("They join the rest." if leaving else "They join those that are open.")
    return Offer(
        tuple(new),
        name,
        name,
        " ".join(effect),
        (*leaving, *demo),
        (*(f"They are OLDER than {each}." for each in older[:1]), *doubts_of(new)),
        tuple(each for each in arrived if each not in new),
        is_late=bool(older),
    )


def sounding_offers(arrived: Sequence[Sounded], holdings: Holdings) -> list[Offer]:
    """Only one can be open."""
    if not arrived:
        return []
    new = max(reversed(arrived), key=lambda each: each.times)
    is_late = any(new.times and old.times > new.times for old in holdings.sounding)
    name = f"A sounding {span_text(new.times)}"
    return [
        Offer(
            (new,),
            name,
            name,
            " ".join(f"It replaces {old.path.name}." for old in holdings.sounding),
            holdings.sounding,
            (*["It is OLDER than the one that is open."] * is_late, *doubts_of([new])),
            tuple(each for each in arrived if each is not new),
            is_late=is_late,
        )
    ]
