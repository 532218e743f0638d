"""The zones of the open-ocean warnings, at the time on show."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from isotach.core.arrays import Array
from isotach.core.case.ocean import OCEAN_LAYER
from isotach.core.case.scene import Scene
from isotach.core.geo import earth
from isotach.core.marine.ocean.editing import Told, apply_edits
from isotach.core.marine.ocean.gales import GALE, HURRICANE, STORM
from isotach.core.marine.ocean.handles import Handle, handles_of
from isotach.core.marine.ocean.stages import SEAS, Stage, Zone
from isotach.core.marine.ocean.words import LEVEL_NAMES, height_words
from isotach.ui.layers.base import Layer, at_sea_level
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width
from isotach.ui.map.outlines import outlines
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

_LABEL_SIZE = 11
_LABEL_STEPS = np.array([-10j, 10j, -26j, 26j, -42j])  # pixels from the outline, in the order of trying
_CLEAR = 13  # pixels above and below a label
_APART = 17  # pixels
_OFF_CENTRE = 14  # pixels: the handle of an empty quadrant, which would else lie under the low's letter


def shows_zones(scene: Scene) -> bool:
    return at_sea_level(scene) and scene.ocean is not None and scene.case.look.shows(OCEAN_LAYER, False)


def systems_of(scene: Scene) -> list[Told]:
    return apply_edits(scene.ocean, scene.case.desk) if scene.ocean else []


def chosen_system(scene: Scene) -> Told | None:
    """At first, the worst."""
    systems = systems_of(scene)
    return next((each for each in systems if each.computed.key == scene.case.look.area), next(iter(systems), None))


def zones_on_show(scene: Scene, told: Told | None) -> Iterator[tuple[Stage, Zone]]:
    if told and (stage := told.system.stage_at(scene.time)):
        yield from ((stage, zone) for zone in stage.zones)


def handles_on_show(scene: Scene, view: View) -> Iterator[tuple[Stage, Zone, Handle, complex]]:
    """Those of the chosen system, with their places on the screen. Where they crowd, the rest come with the zoom."""
    told, placed = chosen_system(scene), list[complex]()
    for stage, zone in zones_on_show(scene, None if told is None or (told.edit and told.edit.dropped) else told):
        for handle in handles_of(zone.extent):
            at = complex(view.to_screen(*handle.place))
            if handle.outward:
                way = complex(view.to_screen(*earth.travel(*handle.place, 1e3 * handle.outward))) - at
                at += _OFF_CENTRE * way / max(abs(way), 1e-9)
            if all(abs(at - other) >= _APART for other in placed):
                placed.append(at)
                yield stage, zone, handle, at


def _ink(level: int, theme: Theme) -> str:
    return {SEAS: theme.high, GALE: theme.gale_edge, STORM: theme.low, HURRICANE: theme.path}[level]


def _lines(zone: Zone, view: View) -> list[Array]:
    return outlines(zone.area, view) if zone.extent else []


def draw_zones(drawing: Drawing) -> None:
    scene, theme = drawing.scene, drawing.theme
    chosen = chosen_system(scene) if drawing.interactive else None
    for *_, at in handles_on_show(scene, drawing.view) if chosen else ():
        drawing.claim(at, _APART / 2, _APART / 2, 0)
    for told in sorted(systems_of(scene), key=lambda each: each is not chosen):
        # The seas of all at once would bury the winds. They lie lowest, where a wind's zone has the same edge.
        has_seas = not told.is_dropped and chosen in (None, told)
        zones = [
            (stage, zone, _lines(zone, drawing.view))
            for stage, zone in zones_on_show(scene, told)
            if has_seas or zone.level != SEAS
        ]
        for _, zone, lines in sorted(zones, key=lambda each: (each[1].level != SEAS, each[1].level)):
            width = 1.2 if zone.level == SEAS or told.is_dropped else 2.6 if told is chosen else 1.6
            paint.lines(drawing.painter, lines, paint.pen(theme.paper, width + 2))
            paint.lines(drawing.painter, lines, paint.pen(_ink_of(told, zone, theme), width))
        for stage, zone, lines in zones:
            others = [line for _, other, each in zones if other is not zone for line in each]
            text = "Dropped" if told.is_dropped else _words(stage, zone, drawing)
            _label(drawing, lines, others, text, _ink_of(told, zone, theme))


def _ink_of(told: Told, zone: Zone, theme: Theme) -> str:
    return theme.faint if told.is_dropped else _ink(zone.level, theme)


def _words(stage: Stage, zone: Zone, drawing: Drawing) -> str:
    if zone.level == SEAS and stage.sea:
        return f"Seas {height_words(stage.sea.height, drawing.scene.case.desk.policy)}"
    worst = stage.winds[0] if stage.winds else zone
    name = LEVEL_NAMES[zone.level].capitalize()
    if zone is not worst:  # its own top speed would pass for the system's
        return name
    return f"{name} {zone.top} kt{' at times' * (not stage.is_moment)}"


def _label(drawing: Drawing, lines: list[Array], others: list[Array], text: str, ink: str) -> None:
    """Once for each piece, beside its highest point that has room. If it can be, away from the `others`' lines."""
    known = [each for line in others if len(each := line[np.isfinite(line)]) > 1]
    foreign = shapely.MultiLineString([np.column_stack([each.real, each.imag]) for each in known])
    half = text_width(text, _LABEL_SIZE, True) / 2
    for line in lines:
        dense = (line[:-1, None] + np.diff(line)[:, None] * np.arange(4) / 4).ravel()  # a box has little but corners
        places = dense[drawing.view.holds(dense)]
        places = places[np.argsort(places.imag)][:: len(places) // 48 + 1]
        shared = shapely.dwithin(foreign, shapely.points(places.real, places.imag), _CLEAR)
        spots = places + _LABEL_STEPS[:, None]
        x, y = spots.real, spots.imag
        crossed = shapely.intersects(foreign, shapely.box(x - half, y - _CLEAR, x + half, y + _CLEAR))
        ordered = spots.ravel()[np.argsort((2 * shared + crossed).ravel(), kind="stable")]
        claim = partial(drawing.claim, width=text_width(text, _LABEL_SIZE, True), height=_LABEL_SIZE + 2)
        if (at := next(filter(claim, ordered.tolist()), None)) is not None:
            drawing.postponed.append(partial(drawing.text, at, text, ink, _LABEL_SIZE, bold=True))


def draw_handles(drawing: Drawing) -> None:
    for _, zone, _, at in handles_on_show(drawing.scene, drawing.view):
        drawing.handle(at, ink=_ink(zone.level, drawing.theme))


LAYERS = (
    Layer(
        OCEAN_LAYER, "Open-ocean warnings", "weather", draw_zones, at_sea_level, on_by_default=False,
        depends=lambda scene: (scene.ocean, scene.case.desk.systems, scene.case.desk.policy, scene.case.look.area),
    ),
    Layer("ocean-handles", "", "top", draw_handles, shows_zones),
)  # fmt: skip
