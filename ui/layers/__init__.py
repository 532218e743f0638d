"""The map's layers.

A new one is a file with `LAYERS`, and its name in the list below, which runs from the bottom up.
"""

from importlib import import_module
from weakref import WeakKeyDictionary

from isotach.core.case.scene import Scene
from isotach.ui.layers.base import Layer

_MODULES = (
    "ground", "centres", "relief", "speed", "quantities", "comparison", "picture_difference", "terrain_fields",
    "sunshine", "chart_fields", "areas", "land", "data_edge", "graticule", "picture", "sketch", "marine", "sea",
    "isobars", "stations", "doubts", "vectors", "particles", "traced", "forecast", "fronts", "terrain_box", "markers",
    "trajectories", "pins", "sheet", "caption",
)  # fmt: skip

LAYERS: tuple[Layer, ...] = tuple(layer for name in _MODULES for layer in import_module(f"{__name__}.{name}").LAYERS)
_visible: WeakKeyDictionary[Scene, list[Layer]] = WeakKeyDictionary()


def visible_layers(scene: Scene) -> list[Layer]:
    if scene not in _visible:
        _visible[scene] = _chosen_for(scene)
    return list(_visible[scene])


def _chosen_for(scene: Scene) -> list[Layer]:
    look = scene.case.look
    shown = [layer for layer in LAYERS if layer.applies(scene) and look.shows(layer.name, layer.on_by_default)]
    winners = {layer.group: layer for layer in sorted(shown, key=lambda layer: not layer.on_by_default)}
    shown = [layer for layer in shown if layer.group is None or winners[layer.group] is layer]
    names = {None, *(layer.name for layer in shown)}
    inland = "Shading" in winners and winners["Shading"].shades_inland(scene)
    return [layer for layer in shown if layer.part_of in names and layer.if_shaded_inland in (None, inland)]


def shown_of_group(scene: Scene, group: str) -> str | None:
    return next((layer.name for layer in visible_layers(scene) if layer.group == group), None)
