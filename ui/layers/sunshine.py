"""The sunlight on each slope, with the shadows that the ground casts."""

import numpy as np

from isotach.core.case.scene import Scene
from isotach.ui.layers.base import Layer
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Legend, numbers

_INKS = ("#7581ab", "#959cb8", "#b0b0b8", "#c7bfae", "#d9cba0", "#e7d692", "#f1df8d", "#f8e898", "#fcf0b0", "#fff9d2")
_EDGES = 100.0 * np.arange(1, len(_INKS))


def _applies(scene: Scene) -> bool:
    return bool(
        scene.on_terrain and scene.terrain and scene.terrain.result and "sunshine" in scene.terrain.result.extras
    )


def draw(drawing: Drawing) -> None:
    terrain = drawing.scene.terrain
    assert terrain is not None and terrain.result is not None
    drawing.bands(drawing.view.on(terrain.grid).linear(terrain.result.extras["sunshine"]()), _EDGES, _INKS)


LAYERS = (
    Layer(
        "sunshine",
        "Sunshine and shadow",
        "fill",
        draw,
        _applies,
        on_by_default=False,
        group="Shading",
        legend=lambda *_: Legend("Sunshine", "W/m²", _INKS, numbers(_EDGES)),
    ),
)
