"""Shading for each quantity of the table that has steps to be shaded by. Waves have layers of their own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from isotach.core.case.scene import Scene
from isotach.core.data.quantities import QUANTITIES, Quantity, Shown
from isotach.core.data.sea import SWELL_ROWS, TOTAL_ROWS
from isotach.core.synoptic.carried import sampled
from isotach.core.units import SPEED_UNITS
from isotach.ui.layers.base import Layer, on_chart
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Legend, numbers
from isotach.ui.map.speed_scale import FORCE_EDGES, speed_scale
from isotach.ui.theme import CLEAR, Theme


def ramp(theme: Theme, steps: Sequence[float]) -> list[str]:
    """Clear below the first step, and then evenly through the theme's colours."""
    picks = np.linspace(1, len(theme.amount_ramp) - 1, len(steps)).round().astype(int)
    return [CLEAR, *(theme.amount_ramp[pick] for pick in picks)]


def _layer(quantity: Quantity, shown: Shown) -> Layer:
    """Gusts have the wind's own colours."""
    is_speed = shown.unit in SPEED_UNITS

    def inks(theme: Theme) -> list[str]:
        return ramp(theme, shown.steps)[:: -1 if shown.low_is_worse else 1]

    def draw(drawing: Drawing) -> None:
        scene = drawing.scene.chart
        assert scene is not None
        values = sampled(scene.chart, scene.wind, quantity.name, scene.index, drawing.view.on(scene.grid))
        if is_speed:
            drawing.bands(values, FORCE_EDGES, drawing.theme.beaufort)
        else:
            drawing.bands(np.asarray(shown.of(values)), shown.steps, inks(drawing.theme))

    def applies(scene: Scene) -> bool:
        return on_chart(scene) and scene.chart is not None and quantity.name in scene.chart.chart.quantities

    def legend(_: Scene, theme: Theme) -> Legend:
        if is_speed:
            return replace(speed_scale(theme, False).legend(theme.speed_unit), title=quantity.title, marks=())
        return Legend(quantity.title, shown.unit, inks(theme), numbers(shown.steps))

    return Layer(
        f"quantity-{quantity.name}", quantity.title, "fill", draw, applies, False, "Shading", legend,
        shades_inland=lambda _: not quantity.sea_only,
    )  # fmt: skip


LAYERS = tuple(
    _layer(each, each.shown)
    for each in QUANTITIES.values()
    if each.shown and each.shown.steps and each.name not in (*TOTAL_ROWS, *SWELL_ROWS)
)
