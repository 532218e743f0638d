"""What the terrain models give besides the wind."""

from collections.abc import Callable

import numpy as np
from PySide6.QtGui import QPen

from isotach.core.arrays import Array
from isotach.core.case.scene import Scene
from isotach.core.data.wind import WindField
from isotach.core.geo.contours import levels_between, round_number
from isotach.core.memo import Memo
from isotach.core.terrain.layer import Faces
from isotach.core.terrain.stations import wendell_field
from isotach.ui.layers.base import Layer
from isotach.ui.layers.signed import signed_layer
from isotach.ui.layers.vectors import paint_arrows
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch, hatch_key
from isotach.ui.map.view import FINE
from isotach.ui.theme import Theme, colour

_extras: Memo[Array] = Memo(3)


def _has(name: str) -> Callable[[Scene], bool]:
    return lambda scene: bool(
        scene.on_terrain and scene.terrain and scene.terrain.result and name in scene.terrain.result.extras
    )


def _extra(scene: Scene, name: str) -> Array:
    assert scene.terrain is not None and scene.terrain.result is not None
    return _extras.get((scene.terrain.result, name), scene.terrain.result.extras[name])


def _on_lattice(drawing: Drawing, name: str) -> Array:
    assert drawing.scene.grid is not None
    return drawing.view.on(drawing.scene.grid).linear(_extra(drawing.scene, name))


def draw_potential(drawing: Drawing) -> None:
    field = _extra(drawing.scene, "potential")
    levels = levels_between(field, round_number(max(float(np.ptp(field)) / 25, 1.0)))
    found = drawing.contours(_on_lattice(drawing, "potential"), levels)
    paint.lines(drawing.painter, (line for _, line in found), paint.pen(drawing.theme.high, 1.2))


def _pool_pen(theme: Theme) -> QPen:
    return paint.pen(colour(theme.station, 0.5))


def draw_pools(drawing: Drawing) -> None:
    """Hatched, since a wash would pass for a lake or for a stronger wind."""
    pooled = _on_lattice(drawing, "pools")
    hatch(drawing.painter, pooled > 0.5, FINE, 1, _pool_pen(drawing.theme))
    paint.lines(drawing.painter, (line for _, line in drawing.contours(pooled, [0.5])), _pool_pen(drawing.theme))


def _divergence(name: str, title: str) -> Layer:
    return signed_layer(name, title, "0.001/s", lambda scene: _extra(scene, name) * 1e3, _has(name), 0.01)


def _speed_up(scene: Scene) -> Array:
    assert scene.terrain is not None and scene.wind is not None
    return 100 * (scene.wind.speed / max(scene.terrain.settings.speed, 0.01) - 1)


def _convergence(scene: Scene) -> Array:
    assert scene.terrain is not None and scene.wind is not None
    return -1e3 * Faces.between(scene.wind.along_axes).divergence(scene.terrain.domain.step)


def _has_wind(scene: Scene) -> bool:
    return scene.on_terrain and scene.wind is not None


def draw_wendell(drawing: Drawing) -> None:
    terrain = drawing.scene.terrain
    assert terrain is not None and terrain.sites is not None
    guess = WindField(terrain.grid, wendell_field(terrain.grid, terrain.sites.places, terrain.sites.winds))
    paint_arrows(drawing, guess, drawing.theme.station)


LAYERS = (
    signed_layer(
        "speed-up",
        "Speed-up",
        "%",
        _speed_up,
        lambda scene: bool(_has_wind(scene) and scene.terrain and not scene.terrain.model.at_night),
        1,
    ),
    signed_layer("convergence", "Convergence", "0.001/s", _convergence, _has_wind, 0.01),
    Layer(
        "wendell",
        "Stations alone (Wendell)",
        "weather",
        draw_wendell,
        lambda scene: bool(scene.on_terrain and scene.terrain and scene.terrain.sites),
        on_by_default=False,
    ),
    _divergence("divergence", "Divergence"),
    _divergence("mass-divergence", "Mass divergence left"),
    Layer("potential", "Potential contours", "weather", draw_potential, _has("potential"), on_by_default=False),
    Layer(
        "pools",
        "Pooling air",
        "weather",
        draw_pools,
        _has("pools"),
        keys=lambda _, theme: [hatch_key("Pooling air", _pool_pen(theme), FINE)],
    ),
)
