"""A system in words."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

from isotach.core.data.extents import Extent, listed, position_words
from isotach.core.marine.desk import Policy
from isotach.core.marine.ocean.fitting import MOST_BOUNDS, fit_bounds
from isotach.core.marine.ocean.gales import GALE, HURRICANE, PITCH, STORM, joined
from isotach.core.marine.ocean.heavy_seas import HEAVY
from isotach.core.marine.ocean.rivals import CORE, Sighting
from isotach.core.marine.ocean.stages import SEAS, Stage, Zone
from isotach.core.marine.ocean.survey import System
from isotach.core.marine.synopsis import centre_words
from isotach.core.marine.wording import point_name
from isotach.core.times import day_and_time
from isotach.core.units import FOOT, whole_knots, wind_direction

LEVEL_NAMES = {HURRICANE: "hurricane force", STORM: "storm", GALE: "gale", SEAS: "seas"}
_STATIONARY_KNOTS = 5
_MOST_NAMED = 2


def level_name(knots: int) -> str:
    return next(name for level, name in LEVEL_NAMES.items() if knots >= level)


def title(system: System) -> str:
    """A few words that tell it from the others."""
    told = [stage for stage in system.stages if stage.centre and stage.centre.is_low]
    if centre := next((stage.centre for stage in sorted(told, key=lambda each: not each.winds)), None):
        return f"Low {centre_words(centre, position_words(round(centre.lat), round(centre.lon)))}"
    return f"Winds near {position_words(*map(round, system.strongest[1:]))}"


def system_words(system: System, policy: Policy) -> str:
    """A line for each stage, from the first with a gale to the first moment after the last."""
    stages = system.stages
    if not (blowing := [at for at, stage in enumerate(stages) if stage.winds]):
        return ""
    first = 0 if stages[0].centre else blowing[0]
    told = [stage for stage in stages[first : blowing[-1] + 2] if stage.is_moment or stage.winds]
    opening = [] if stages[0].winds else [f"Developing {level_name(system.peak).replace('force', 'force winds')}."]
    return "\n".join([*opening, *(_stage_words(stage, system, policy) for stage in told)])


def stage_title(stage: Stage, start: datetime) -> str:
    if not stage.is_moment:
        return f"Between {day_and_time(stage.start).removesuffix(' UTC')} and {day_and_time(stage.end)}"
    hours = (stage.start - start) / timedelta(hours=1)
    return f"{f'{hours:.0f} hour forecast,' if hours else 'At'} {day_and_time(stage.start)}"


def _stage_words(stage: Stage, system: System, policy: Policy) -> str:
    winds = [_wind_words(zone, stage, at > 0) for at, zone in enumerate(stage.winds)]
    none = f"no gale with this system{' where there are data' * bool(system.open_sides)}"
    if system.merges and system.end and stage.start >= system.end:
        none = "its gale has merged with that of another system"
    sentences = [*_centre_words(stage), *(winds or [none]), *_sea_words(stage, policy)]
    said = " ".join(f"{each[0].upper()}{each[1:]}." for each in sentences)
    return f"{stage_title(stage, system.stages[0].start)}: {said}"


def _centre_words(stage: Stage) -> list[str]:
    if not (stage.centre and stage.position):
        return []
    words = f"{'low' if stage.centre.is_low else 'high'} {centre_words(stage.centre, position_words(*stage.position))}"
    if stage.change:
        velocity, knots = stage.change[0], int(whole_knots(abs(stage.change[0])))
        moving = f"moving {point_name(float(wind_direction(-velocity)))} {5 * round(knots / 5)} knots"
        words += f", {'almost stationary' if knots < _STATIONARY_KNOTS else moving}"
    return [words]


def _wind_words(zone: Zone, stage: Stage, is_outer: bool) -> str:
    speeds = f"{zone.level} to {zone.top}" if zone.top > zone.level else str(zone.level)
    direction = "" if zone.direction is None else f"{point_name(zone.direction)}erly "
    limits = {"after": zone.after, "until": zone.by}
    when = " and ".join(f"{word} {day_and_time(time)}" for word, time in limits.items() if time)
    times = "" if stage.is_moment else f" at times{f' {when},' * bool(when)}"
    name = f"{'elsewhere ' * is_outer}{direction}{LEVEL_NAMES[zone.level]}"
    return f"{name} {speeds} knots{times} {zone.extent.words(stage.position)}"


def height_words(height: float, policy: Policy, least: float | None = None) -> str:
    """Rounded up: to half a metre, or under US rules to a foot."""
    unit, size, step = ("ft", FOOT, 1.0) if policy.rules == "us" else ("m", 1.0, 0.5)
    top, low = math.ceil(height / size / step) * step, round((least or 0) / size)
    return f"{f'{low} ' * (0 < low < top)}to {top:g} {unit}"


def _sea_words(stage: Stage, policy: Policy) -> list[str]:
    if stage.sea is None or not stage.winds:
        return []
    heavy = next((zone.extent for zone in stage.zones if zone.level == SEAS and zone.extent), None)
    words = f"seas {height_words(stage.sea.height, policy, HEAVY if heavy else None)}"
    words += " or more" * stage.sea.may_be_higher
    return [f"{words} {heavy.words(stage.position)}" if heavy else words]


def edge_words(system: System) -> list[str]:
    edge = f"The gale reaches the edge of the data to the {listed(system.open_sides)}, and may extend beyond it."
    return [edge] * bool(system.open_sides)


def sighting_words(sightings: Sequence[Sighting], most: int = MOST_BOUNDS) -> list[str]:
    """A sentence for each source; but one for all the measurements, or all the computed winds, if they are many."""
    cores = [each for each in sightings if each.title == CORE]
    sentences = []
    for is_measured, many in ((False, "other winds, runs and members"), (True, "reports and readings")):
        found = [each for each in sightings if each.title != CORE and each.is_measured == is_measured]
        titles = list(dict.fromkeys(each.title for each in found))
        if len(titles) > _MOST_NAMED:
            sentences.append(_shown(f"{len(titles)} {many} give", found, most))
        else:
            sentences += [_shown(f"{name} gives", [of for of in found if of.title == name], most) for name in titles]
    if cores:
        where = _where(cores, most)
        sentences.append(f"The chart cannot show the core of a low {where}: winds near it may be much stronger.")
    return sentences


def _shown(opening: str, sightings: Sequence[Sighting], most: int) -> str:
    peak = max(each.gales.peak for each in sightings)
    strength = f"{level_name(peak)}, {'up to ' * (sum(len(each.gales) for each in sightings) > 1)}{peak} knots"
    return f"{opening[0].upper()}{opening[1:]} {strength}, where that is not warned: {_where(sightings, most)}."


def _where(sightings: Sequence[Sighting], most: int) -> str:
    points, times = joined([each.gales for each in sightings]), sorted({each.time for each in sightings})
    first, last = day_and_time(times[0]), day_and_time(times[-1])
    when = f"at {first}" if first == last else f"at times from {first.removesuffix(' UTC')} to {last}"
    if len(points) == 1:
        return f"at {position_words(float(points.lat[0]), float(points.lon[0]))} {when}"
    return f"{Extent(bounds=fit_bounds(points.lat, points.lon, PITCH, most)).words()}, {when}"
