"""Wind speed as colour, with the edge of the gale drawn strongly. On a chart the land is bare, but for its gales."""

import numpy as np

from isotach.core.case.scene import Scene
from isotach.core.units import GALE_FORCE, beaufort_threshold
from isotach.ui.layers.base import Layer, at_sea_level, with_wind
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch, hatch_key
from isotach.ui.map.landscape import landscape
from isotach.ui.map.legend import Key, Legend
from isotach.ui.map.speed_scale import FORCE_EDGES, speed_scale
from isotach.ui.map.view import FINE
from isotach.ui.theme import Theme

_INLAND = "shade-land"
_GALE = beaufort_threshold(GALE_FORCE)
_STRIPE = 2.2  # pixels


def draw(drawing: Drawing) -> None:
    scale = speed_scale(drawing.theme, drawing.scene.on_terrain)
    drawing.bands(drawing.speed, scale.edges, scale.inks, overshoot=not drawing.scene.on_terrain)
    edge = drawing.contours(drawing.speed, [_GALE])
    paint.lines(drawing.painter, (line for _, line in edge), drawing.pen(drawing.theme.gale_edge, 1.8, 2.4))


def draw_gales_ashore(drawing: Drawing) -> None:
    """A gale in an inlet too narrow to see, or over a headland, shows as stripes of its force's colour.

    A method for the open sea says nothing of the interior, so its stripes keep to the coast.
    """
    land = landscape(drawing.view)
    ashore = (drawing.speed >= _GALE) & land.inland
    if drawing.scene.fades_over_land and ashore.any():
        ashore &= land.coastal
    if not ashore.any():
        return
    forces = np.zeros(ashore.shape, np.uint8)
    forces[ashore] = np.searchsorted(FORCE_EDGES, drawing.speed[ashore], side="right")
    for force in np.unique(forces[ashore]).tolist():
        hatch(drawing.painter, forces == force, FINE, 2, paint.pen(drawing.theme.beaufort[force], _STRIPE))


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    stripes = paint.pen(theme.beaufort[GALE_FORCE], _STRIPE)
    has_gale = scene.wind is not None and bool((scene.wind.speed >= _GALE).any())
    title = "Coastal gale" if scene.fades_over_land else "Gale on land"
    return [hatch_key(title, stripes, 2 * FINE, ground=theme.land)] * has_gale


def _legend(scene: Scene, theme: Theme) -> Legend:
    return speed_scale(theme, scene.on_terrain).legend(theme.speed_unit)


def _holds_on_land(scene: Scene) -> bool:
    return at_sea_level(scene) and not scene.fades_over_land


def _is_shaded_inland(scene: Scene) -> bool:
    """Aloft, the coast means nothing to the wind."""
    return not at_sea_level(scene) or (_holds_on_land(scene) and scene.case.look.shows(_INLAND, False))


LAYERS = (
    Layer(
        "speed", "Wind speed", "fill", draw, with_wind, group="Shading", legend=_legend,
        shades_inland=_is_shaded_inland,
    ),
    Layer(_INLAND, "Wind speed over land too", "fill", lambda _: None, _holds_on_land, on_by_default=False),
    Layer(
        "gales-ashore", "", "weather", draw_gales_ashore, at_sea_level, keys=_keys, part_of="speed",
        if_shaded_inland=False,
    ),
)  # fmt: skip
