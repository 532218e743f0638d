"""The pressure of a picture less that of the gridded chart beneath it."""

import numpy as np

from isotach.core.case.pictures import PICTURE_LESS_CHART
from isotach.core.case.scene import Scene
from isotach.ui.layers.base import Layer
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Legend, numbers
from isotach.ui.theme import Theme

_EDGES = np.array([-8, -4, -2, -1, 0, 1, 2, 4, 8])  # hPa: fixed, so that one time can be set against the next


def _draw(drawing: Drawing) -> None:
    if found := drawing.scene.picture_less_chart:
        drawing.bands(drawing.view.on(found.grid).linear(found.less_chart), _EDGES, drawing.theme.signed_ramp)


def _legend(_: Scene, theme: Theme) -> Legend:
    return Legend("Picture less gridded chart", "hPa", theme.signed_ramp, numbers(_EDGES))


def _applies(scene: Scene) -> bool:
    return scene.picture_less_chart is not None


LAYERS = (
    Layer(
        PICTURE_LESS_CHART, "Picture less chart", "fill", _draw, _applies, False, "Shading", _legend,
        lambda scene: scene.picture_less_chart,
    ),
)  # fmt: skip
