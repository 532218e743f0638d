"""Where the terrain lies on the chart, and how far its file reaches beyond the box."""

import numpy as np

from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing


def draw(drawing: Drawing) -> None:
    scene, view, theme = drawing.scene, drawing.view, drawing.theme
    assert scene.terrain is not None
    if not scene.on_terrain and drawing.interactive:
        rim = view.to_screen(*scene.terrain.grid.outline(4))
        paint.shape(drawing.painter, rim, None, paint.pen(theme.accent, 1.5))
        if np.isfinite(rim).all() and view.holds(rim[0]):
            drawing.text(complex(rim.real.max() + 4, rim.imag.mean()), "Terrain", theme.accent, anchor=0)
    elif scene.on_terrain and scene.case.extent.box and scene.terrain.domain.dem:
        paint.lines(
            drawing.painter, (view.to_screen(*rim) for rim in scene.terrain.domain.dem.rims), paint.pen(theme.faint)
        )


LAYERS = (Layer("terrain-box", "", "top", draw, lambda scene: scene.terrain is not None),)
