"""What pictures that have arrived would do to the charts that are open."""

from collections.abc import Sequence
from datetime import timedelta

from isotach.core.case.arrivals.items import Gridded, Pictured
from isotach.core.case.arrivals.offer import (
    Holdings,
    Offer,
    counted,
    day_text,
    distinct_reaches,
    doubts_of,
    few,
    is_demo,
    pictures_text,
    place_cautions,
    span_text,
)
from isotach.core.case.arrivals.reach import together
from isotach.core.case.arrivals.runs import runs_of
from isotach.core.case.picture_notes import as_cause

_SAME_PLACE = 0.6  # the share of an old picture that a new one must cover; the halves of an ocean overlap by less
_STALE = timedelta(hours=24)
_ARCHIVED = timedelta(days=2)
_WORSE = 0.15  # by this much less of a picture is sure
_MOST_IN_DOUBT = 12


def picture_offers(arrived: Sequence[Pictured], holdings: Holdings) -> list[Offer]:
    """Those that were read and dated go together, unless they are late or of no help. The rest go one by one."""
    sound = [each for each in arrived if each.times and each.sketch.has_gradient and each.reach]
    needless = [
        each for at, each in enumerate(sound) if any(_outdoes(other, each, other in sound[at:]) for other in sound)
    ]
    wanted = [each for each in sound if each not in needless]
    plain = [each for each in wanted if not _offer([each], holdings).is_late and not _is_elsewhere(each, holdings)]
    doubtful = [each for each in reversed(arrived) if each not in sound]
    groups = [*[plain] * bool(plain), *([each] for each in reversed(wanted) if each not in plain)]
    offers = [_offer(group, holdings, () if at else needless) for at, group in enumerate(groups)]
    last = doubtful[_MOST_IN_DOUBT - 1 : _MOST_IN_DOUBT]
    return offers + [
        _offer([each], holdings, doubtful[_MOST_IN_DOUBT:] if each in last else ())
        for each in doubtful[:_MOST_IN_DOUBT]
    ]


def _is_elsewhere(picture: Pictured, holdings: Holdings) -> bool:
    return bool(picture.reach and place_cautions(picture.reach, (), holdings))


def _is_blank(picture: Pictured) -> bool:
    """The machine has tried, and it gives no wind. It may be noise, so it takes the place of nothing that does."""
    return not (picture.sketch.has_gradient or picture.sketch.pending or picture.question)


def _covers(new: Pictured, old: Pictured) -> bool:
    return new.reach is None or old.reach is None or old.reach.share_in(new.reach) >= _SAME_PLACE


def _replaces(new: Pictured, old: Pictured) -> bool:
    """A forecast takes the place only of the one for its time. An analysis ends all that is for earlier times."""
    if _is_blank(new):
        return _is_blank(old) and old.sketch.picture is not None and not old.sketch.isobars
    if not (new.times and old.times):
        return _covers(new, old) and (bool(new.times) or not old.is_forecast)
    earlier = new.sketch.time - old.sketch.time
    if new.is_forecast or earlier <= timedelta(0):
        return not earlier and _covers(new, old)
    return earlier >= _STALE or _covers(new, old)


def _is_superseded(new: Pictured, old: Pictured) -> bool:
    """A forecast, by a later one for its time or by the analysis."""
    return new.is_forecast and new.times == old.times and new.written < old.written


def _outdoes(one: Pictured, other: Pictured, came_later: bool) -> bool:
    """Among those that wait. Of a set that is copied from an archive, none is known to be an analysis."""
    if one.sketch.time == other.sketch.time:
        return one is not other and came_later and _covers(one, other) and not _is_worse(one, other)
    return one.written - one.sketch.time < _ARCHIVED and _replaces(one, other)


def _share(picture: Pictured) -> float:
    return picture.sketch.reading.share if picture.sketch.reading else 0.0


def _is_worse(new: Pictured, old: Pictured) -> bool:
    return _share(new) < _share(old) - _WORSE


def _offer(new: Sequence[Pictured], holdings: Holdings, passed_over: Sequence[Pictured] = ()) -> Offer:
    pictures = [old for old in holdings.pictures if any(_replaces(each, old) for each in new)]
    runs = runs_of(holdings.gridded)
    now = max((min(each.sketch.time, each.written) for each in new if each.times and not _is_blank(each)), default=None)
    ended = [run for run in runs if run.is_chart and (is_demo(run.parts[0]) or (now and run.last < now))]
    ended = runs if len(ended) == sum(run.is_chart for run in runs) else ended
    gridded = [part for run in ended for part in run.parts]
    staying = [str(run) for run in runs if run not in ended]
    if kept := [each for each in holdings.pictures if each not in pictures]:
        staying.append(pictures_text(kept))
    names = [
        *map(str, ended),
        *([pictures_text(pictures)] if pictures else ()),
        *(each.path.name for each in holdings.lost),
    ]
    effect = [f"It replaces {few(names)}."] if names else []
    effect += [f"Still open beside it: {few(staying)}."] if staying else []
    effect += [f"It passes over {counted(len(passed_over), 'older picture')} in the folder."] if passed_over else []
    starts = [run.start for run in runs if run not in ended]
    starts += [each.sketch.time for each in holdings.pictures if each.times and not each.is_forecast]
    times = [time for each in new for time in each.times]
    newer = ["all that is open"] * bool(times and starts and max(times) < min(starts))
    newer += ["the picture that is open for its time" for each in new for old in pictures if _is_superseded(each, old)]
    name = "A picture" if len(new) == 1 else counted(len(new), "picture")
    dated = span_text(times) if times else f"received {day_text(new[0].written)} UTC, whose valid time is not known"
    by_name = ", by its name" * all(each.sketch.time_from == "name" for each in new)
    return Offer(
        tuple(new),
        f"{name} {dated}" if times else new[0].path.name,
        f"{name} {dated}{by_name}",
        " ".join(effect),
        (*gridded, *pictures, *holdings.lost),
        (*(f"It is OLDER than {each}." for each in newer[:1]), *_cautions(new, gridded, pictures, holdings)),
        tuple(passed_over),
        renews=bool(gridded or pictures or holdings.lost),
        is_late=bool(newer),
    )


def _cautions(
    new: Sequence[Pictured], gridded: Sequence[Gridded], pictures: Sequence[Pictured], holdings: Holdings
) -> list[str]:
    first, cautions = new[0], doubts_of(new)
    if _is_blank(first):
        cause = as_cause(first.sketch.refusal) or "too few of its isobars were read."
        cautions.append(f"It gives no wind yet: {cause}")
    if pictures and not first.times and not _is_blank(first):
        cautions.append("It may be older than what it replaces.")
    for each, old in ((each, old) for each in new for old in pictures if each.times == old.times):
        if each.sketch.has_gradient and _is_worse(each, old):
            cautions.append(f"Less of it is sure than of the open one: {_share(each):.0%} against {_share(old):.0%}.")
    if reaches := distinct_reaches(new):
        cautions += place_cautions(together(reaches), [*gridded, *pictures], holdings)
    return cautions
