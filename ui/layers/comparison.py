"""The other members, runs and models: the chance of a gale or a storm, and the difference from one of them."""

from collections.abc import Callable

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.comparison import DIFFERENCE_LAYER, GALE_LAYER, STORM_LAYER, Comparison
from isotach.core.case.scene import Scene
from isotach.core.synoptic.chance import Chances
from isotach.core.units import SPEED_UNITS
from isotach.ui.layers.base import Layer, at_sea_level
from isotach.ui.layers.quantities import ramp
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Legend, numbers
from isotach.ui.theme import Theme

_PERCENTS = (1, 10, 30, 50, 70, 90)
_STEPS = {"kt": 5, "m/s": 2, "km/h": 10, "mph": 5}


def has_others(scene: Scene) -> bool:
    return at_sea_level(scene) and scene.chart is not None and bool(scene.chart.chart.others)


def _current(scene: Scene) -> Comparison | None:
    """It is worked out apart from the chart, and must not be drawn under another time."""
    found, chart = scene.comparison, scene.chart
    return found if found and chart and found.grid is chart.grid and found.index == chart.index else None


def _chance_layer(name: str, title: str, pick: Callable[[Chances], Array]) -> Layer:
    def draw(drawing: Drawing) -> None:
        if (found := _current(drawing.scene)) and found.chances:
            percent = 100 * drawing.view.on(found.grid).linear(pick(found.chances)) + 1e-3  # a half counts as 50
            drawing.bands(percent, _PERCENTS, ramp(drawing.theme, _PERCENTS))

    def legend(scene: Scene, theme: Theme) -> Legend:
        chances = (found := _current(scene)) and found.chances
        count = int(chances.count.max()) if chances else 0
        among = f"% of {count} forecasts" if count > 1 else "no other forecast now" if chances else "working…"
        return Legend(title, among, ramp(theme, _PERCENTS), numbers(_PERCENTS))

    return Layer(name, title, "fill", draw, has_others, False, "Shading", legend, _current)


def _edges(theme: Theme) -> Array:
    return _STEPS[theme.speed_unit] * np.arange(-4, 5)


def _draw_difference(drawing: Drawing) -> None:
    if (found := _current(drawing.scene)) and found.difference is not None:
        values = drawing.view.on(found.grid).linear(found.difference) / SPEED_UNITS[drawing.theme.speed_unit]
        drawing.bands(values, _edges(drawing.theme), drawing.theme.signed_ramp)


def _difference_legend(scene: Scene, theme: Theme) -> Legend:
    found, title, unit = _current(scene), "Difference", "working…"
    if found and found.difference is not None:
        other = str(found.other)[-28:]
        title, unit = f"Wind less {other}", theme.speed_unit if np.isfinite(found.difference).any() else "none now"
    return Legend(title, unit, theme.signed_ramp, numbers(_edges(theme)))


LAYERS = (
    _chance_layer(GALE_LAYER, "Chance of gale", lambda chances: chances.gale),
    _chance_layer(STORM_LAYER, "Chance of storm", lambda chances: chances.storm),
    Layer(
        DIFFERENCE_LAYER, "Less another forecast", "fill", _draw_difference, has_others, False, "Shading",
        _difference_legend, _current,
    ),
)  # fmt: skip
