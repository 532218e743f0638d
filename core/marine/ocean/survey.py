"""All the gales of a chart over 48 hours, system by system, before the forecaster's edits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cache

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.extents import Bounds, position_words
from isotach.core.data.sea import EXPLANATIONS, Sea, SeaFlag
from isotach.core.errors import Progress, no_progress, part_of
from isotach.core.geo.grid import Grid
from isotach.core.marine.basis import Basis
from isotach.core.marine.gaps import LONGEST_BRIDGE, STILL_VALID, Gap
from isotach.core.marine.ocean.gales import SIDES, Gales, doubted_cores, find_gales, known_nodes, open_sides
from isotach.core.marine.ocean.heavy_seas import HeavySeas
from isotach.core.marine.ocean.limits import has_holes, limits_of
from isotach.core.marine.ocean.rivals import CORE, Sighting, computed_sightings, measured_sightings, unwarned
from isotach.core.marine.ocean.stages import Seaway, Stage, make_stages
from isotach.core.marine.ocean.systems import Life, find_lives, is_taken_over
from isotach.core.marine.tracks import Track, find_tracks
from isotach.core.memo import lazy
from isotach.core.synoptic.centres import find_centres
from isotach.core.synoptic.pins import Pin
from isotach.core.synoptic.weather import Weather
from isotach.core.times import iso_time

PERIOD = timedelta(hours=48)
_LATEST_END = PERIOD + timedelta(hours=12)
_ITS_OWN = 600e3  # another source's gale this near to a system's is told with it
_A_DAY = timedelta(hours=24)


@dataclass(frozen=True, eq=False)
class System:
    """`gales` are in order of time. `open_sides` are those on which they run off the data."""

    stages: tuple[Stage, ...]
    gales: dict[datetime, Gales]
    onset: datetime
    end: datetime | None
    open_sides: tuple[str, ...] = ()
    merges: bool = False  # at its end, with another
    sightings: tuple[Sighting, ...] = ()
    seas: dict[datetime, Seaway] = field(default_factory=dict)

    @lazy
    def strongest(self) -> tuple[datetime, float, float]:
        """When and where."""
        time = max(self.gales, key=lambda each: self.gales[each].peak)
        gales = self.gales[time]
        return time, float(gales.lat[gales.knots.argmax()]), float(gales.lon[gales.knots.argmax()])

    @property
    def key(self) -> str:
        return f"{iso_time(self.strongest[0])} {position_words(*self.strongest[1:])}"

    @property
    def peak(self) -> int:
        return max((zone.top for stage in self.stages for zone in stage.winds), default=0)

    def stage_at(self, time: datetime | None) -> Stage | None:
        return next((stage for stage in self.stages if time and stage.holds(time)), None)

    def distance_to(self, normals: Array, time: datetime) -> float:
        """From its gales at their nearest time, if that is within a day."""
        nearest = min(self.gales, key=lambda each: abs(each - time))
        return float(self.gales[nearest].distance_to(normals).min()) if abs(nearest - time) <= _A_DAY else np.inf


@dataclass(frozen=True, eq=False)
class Survey:
    """The worst system comes first. `sightings` are those far from any. `known` is true where all the charts have data.

    `times` are all the chart's, and `marks` those that are told: none, if it has nothing for the period.
    """

    grid: Grid
    limits: Bounds
    times: tuple[datetime, ...]
    method: str
    sources: tuple[str, ...]
    known: Array
    basis: Basis
    marks: tuple[datetime, ...] = ()
    gaps: tuple[Gap, ...] = ()
    has_holes: bool = False
    systems: tuple[System, ...] = ()
    sightings: tuple[Sighting, ...] = ()
    faults: tuple[str, ...] = ()  # of sources that could not be judged
    sea_notes: tuple[str, ...] = ()


def survey_ocean(
    weather: Weather,
    method: str,
    issued: datetime,
    sea: Sea | None = None,
    pins: Sequence[Pin] = (),
    progress: Progress = no_progress,
    beside: Sequence[Weather] = (),
) -> Survey:
    """From the last chart at or before `issued`. `beside` are other charts that are open."""
    chart = weather.chart
    if chart.level is not None:
        raise weather.refuse("warnings need a sea-level chart, and this one is of heights")
    method, files = weather.method(method).name, tuple(path.name for path in chart.provenance.files)
    known = cache(lambda time: known_nodes(weather.winds(method)[chart.times.index(time)]))
    times = _period(chart.times, issued, lambda time: bool(known(time).any()), part_of(progress, 0, 0.3))
    limits = limits_of(chart.grid, np.logical_or.reduce([known(time) for time in times]) if times else None)
    bare = Survey(chart.grid, limits, chart.times, method, files, np.zeros(chart.grid.shape, bool), Basis.of(chart))
    if not times:
        measured = measured_sightings(weather, pins, issued, issued + PERIOD)
        return replace(bare, sightings=tuple(measured))
    middle = min(times[1:] or times, key=lambda time: abs(time - times[0] - PERIOD / 2))
    marks = tuple(sorted({times[0], middle, times[-1]}))
    gales, cores, tracks = _look(weather, method, times, part_of(progress, 0.3, 0.6))
    lives = find_lives(gales, tracks)
    seas = HeavySeas(sea, lives) if sea and lives else None
    systems = []
    for life in lives:
        progress(0.6)
        stages = [seas.added_to(each, life) if seas else each for each in make_stages(life, times, marks, tracks)]
        sides = set[str]().union(*(open_sides(each, chart.grid, known(time)) for time, each in life.gales.items()))
        systems.append(replace(_system(life, lives, stages, times, sides), seas=seas.highest(life) if seas else {}))
    systems.sort(key=lambda each: (-each.peak, each.onset))
    end = max(times[-1], times[0] + PERIOD)
    others, faults = computed_sightings(weather, method, times[0], end, part_of(progress, 0.7, 1), beside)
    systems, loose = _with_sightings(systems, [*cores, *others, *measured_sightings(weather, pins, times[0], end)])
    always = np.logical_and.reduce([known(time) for time in times])
    gaps = bare.basis.gaps([time in times for time in chart.times])
    return replace(
        bare, known=always, marks=marks, gaps=tuple(gaps), has_holes=has_holes(chart.grid, limits, always, chart.land),
        systems=tuple(systems), sightings=tuple(loose), faults=tuple(faults),
        sea_notes=(EXPLANATIONS[SeaFlag.DURATION_NEEDED],) * bool(sea and sea.needs_duration and systems),
    )  # fmt: skip


def _period(
    times: Sequence[datetime], issued: datetime, has_data: Callable[[datetime], bool], progress: Progress
) -> list[datetime]:
    """The times with data from the chart that stands for the present to the first that is 48 hours on."""
    oldest = issued - (LONGEST_BRIDGE if times[-1] > issued else STILL_VALID)
    past = (time for time in reversed(times) if oldest <= time <= issued)
    ahead = (time for time in times if issued < time <= issued + PERIOD)
    if (start := next(filter(has_data, past), None) or next(filter(has_data, ahead), None)) is None:
        return []
    found = [start]
    for time in times:
        if start < time <= start + _LATEST_END and found[-1] < start + PERIOD:
            progress((time - start) / _LATEST_END)
            found += [time] * has_data(time)
    return found


def _look(
    weather: Weather, method: str, times: Sequence[datetime], progress: Progress
) -> tuple[dict[datetime, Gales], list[Sighting], tuple[Track, ...]]:
    """The gales at each time, the cores that the chart cannot show, and the lows and highs."""
    chart, gales, cores, centres, charted = weather.chart, {}, [], [], []
    for at, time in enumerate(times):
        progress(at / len(times))
        wind, state = weather.winds(method)[index := chart.times.index(time)], weather.state(index)
        centres.append(find_centres(state) if chart.has_isobars else [])
        charted.append(known_nodes(wind))
        lows = [(each.lat, each.lon) for each in centres[-1] if each.is_low]
        gales[time] = find_gales(wind, cores=[*lows, *(each.windiest for each in state.placed)])
        cores.append(Sighting(CORE, time, doubted_cores(wind)))
    return gales, cores, find_tracks(times, centres, chart.grid, charted)


def _system(
    life: Life, lives: Sequence[Life], stages: Sequence[Stage], times: Sequence[datetime], sides: set[str]
) -> System:
    """Its gales may start just after the chart before their first, and last until the one after their last."""
    gales = dict(sorted(life.gales.items()))
    onset, last = times[max(times.index(min(gales)) - 1, 0)], max(gales)
    end = next((time for time in times if time > last), None)
    merges = end is not None and is_taken_over(life, lives, end)
    return System(tuple(stages), gales, onset, end, tuple(side for side in SIDES if side in sides), merges)


def _with_sightings(systems: Sequence[System], sightings: Sequence[Sighting]) -> tuple[list[System], list[Sighting]]:
    """What no zone holds goes with the nearest system, or is left loose."""
    stages = [stage for system in systems for stage in system.stages]
    theirs: list[list[Sighting]] = [[] for _ in range(len(systems) + 1)]
    for sighting in sightings:
        for patch in unwarned(sighting, stages).gales.patches():
            away = [system.distance_to(patch.sparse.normals, sighting.time) for system in systems]
            theirs[int(np.argmin([*away, _ITS_OWN]))].append(replace(sighting, gales=patch))
    return [replace(each, sightings=tuple(own)) for each, own in zip(systems, theirs, strict=False)], theirs[-1]
