"""What a map layer is."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Literal

from isotach.core.case.scene import Scene
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.legend import Key, Legend
from isotach.ui.theme import Theme

Stage = Literal["ground", "fill", "lines", "weather", "particles", "top", "margins"]
"""From the bottom up. `ground` and `lines` are redrawn only when the view moves, and `top` at every change."""


def on_chart(scene: Scene) -> bool:
    return not scene.on_terrain and scene.chart is not None


def at_sea_level(scene: Scene) -> bool:
    return on_chart(scene) and scene.chart is not None and scene.chart.chart.level is None


def has_isobars(scene: Scene) -> bool:
    return on_chart(scene) and not scene.lacks_isobars


def on_terrain(scene: Scene) -> bool:
    return scene.on_terrain


def with_wind(scene: Scene) -> bool:
    return scene.wind is not None


@dataclass(frozen=True)
class Layer:
    """One without a title is always on. Of those in a `group`, one shows at a time."""

    name: str
    title: str
    stage: Stage
    draw: Callable[[Drawing], None]
    applies: Callable[[Scene], bool] = lambda _: True
    on_by_default: bool = True
    group: Literal["Shading", "Wind as"] | None = None
    legend: Callable[[Scene, Theme], Legend] | None = None
    depends: Callable[[Scene], Hashable] = lambda _: None  # what it draws, besides the chart or terrain on show
    keys: Callable[[Scene, Theme], list[Key]] | None = None
    part_of: str | None = None  # another layer, without which it is not shown
    shades_inland: Callable[[Scene], bool] = lambda _: True  # of a shading: whether the land must let it through
    if_shaded_inland: bool | None = None  # it is shown only under such a shading, or only without one
