"""The areas that were last issued for, found again from the log."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from isotach.core.data.areas import Area
from isotach.core.errors import IsotachError
from isotach.core.marine.area_sets import EXAMPLE_AREAS, saved_sets
from isotach.core.marine.bulletins import Bulletin
from isotach.core.marine.bundled_sets import bundled_sets
from isotach.core.marine.log import Log
from isotach.core.marine.ocean.succession import is_system
from isotach.core.readers.areas import read_areas


@dataclass(frozen=True)
class LastAreas:
    """`missing` are named in the forecast, but are in no known set and were never warned, so they have no outline."""

    areas: tuple[Area, ...] = ()
    missing: tuple[str, ...] = ()


def last_areas(log: Log, likely: Sequence[Area] = ()) -> LastAreas:
    """The log has the names of a forecast's areas, but the outlines only of those that were warned.

    The others come from a set that agrees with it, of which `likely` is tried first.
    """
    entries = [
        each
        for each in log.newest_first
        if (each.areas if isinstance(each, Bulletin) else not is_system(each.area.name))
    ]
    if not entries:
        return LastAreas()
    last, outlines = entries[0], {each.area.name: each.area for each in log.warnings}
    warned = {each.area.name: each.area for each in log.issued_with(last)}
    forecast = next((each for each in entries if isinstance(each, Bulletin)), None)
    names = forecast.areas if forecast and set(warned) <= set(forecast.areas) else ()
    for areas in _known_sets(likely):
        known = {each.name: each for each in areas}
        if set(names) <= set(known) and all(known.get(name) == area for name, area in warned.items()):
            return LastAreas(tuple(known[name] for name in names or known))
    names = names or tuple(warned)
    return LastAreas(
        tuple(outlines[name] for name in names if name in outlines),
        tuple(name for name in names if name not in outlines),
    )


def _known_sets(likely: Sequence[Area]) -> Iterator[Sequence[Area]]:
    yield likely
    yield from (each.areas for each in bundled_sets().values())
    for path in (*saved_sets().values(), EXAMPLE_AREAS):
        with suppress(IsotachError):  # the Areas menu says what is wrong with it
            yield read_areas(path)
