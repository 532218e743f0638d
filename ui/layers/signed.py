"""Shading for any field that has a sign."""

from collections.abc import Callable

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.geo.contours import round_number
from isotach.ui.layers.base import Layer
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Legend, numbers
from isotach.ui.theme import Theme


def signed_layer(
    name: str,
    title: str,
    unit: str,
    values: Callable[[Scene], Array],
    applies: Callable[[Scene], bool],
    least_step: float,
) -> Layer:
    """`values` are in `unit`, on the scene's grid.

    `least_step` keeps rounding noise from being blown up into a pattern.
    """

    def edges(field: Array) -> Array:
        sample = np.abs(field[::3, ::3])
        typical = np.percentile(sample[np.isfinite(sample)], 97) if np.isfinite(sample).any() else 0
        return round_number(max(typical / 5, least_step)) * np.arange(-4, 5)

    def draw(drawing: Drawing) -> None:
        assert drawing.scene.grid is not None
        field = values(drawing.scene)
        drawing.bands(drawing.view.on(drawing.scene.grid).linear(field), edges(field), drawing.theme.signed_ramp)

    def legend(scene: Scene, theme: Theme) -> Legend:
        return Legend(title, unit, theme.signed_ramp, numbers(edges(values(scene))))

    return Layer(name, title, "fill", draw, applies, on_by_default=False, group="Shading", legend=legend)
