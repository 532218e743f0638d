"""The sea: its height as colour, and arrows that run with the waves, marked with their period."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPen

from isotach.core.arrays import Array
from isotach.core.case.scene import SEA_LAYERS, Scene
from isotach.core.case.seas import SeaScene
from isotach.core.data.sea import MAY_BE_HIGHER, PART_TITLES, SeaFlag, Waves
from isotach.core.geo.land import is_land
from isotach.core.units import wind_vector
from isotach.ui.layers.base import Layer, at_sea_level
from isotach.ui.layers.quantities import ramp
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.hatching import hatch, hatch_key
from isotach.ui.map.legend import Key, Legend, numbers
from isotach.ui.map.lettering import text_width
from isotach.ui.map.view import COARSE
from isotach.ui.theme import Theme, colour

_STEPS = (0.5, 1.25, 2.5, 4, 6, 9, 14)  # m: the edges of the Douglas scale's sea states
_ARROW_EVERY, _ARROW = 8, 22  # nodes of the coarse lattice, and pixels
_OUTLINE = np.array([11, 3 + 5.5j, 3 + 2j, -11 + 2j, -11 - 2j, 3 - 2j, 3 - 5.5j])
_ASK = "For how long has this wind blown? Say so in the Wind tab."


def current_sea(scene: Scene) -> SeaScene | None:
    """It is worked out apart from the chart, and must not be drawn under another time."""
    return scene.sea if scene.sea and scene.chart and scene.sea.time == scene.chart.time else None


def part_on_show(scene: Scene) -> str | None:
    return next((part for part, name in SEA_LAYERS.items() if scene.case.look.shows(name, False)), None)


def _draw_heights(part: str, drawing: Drawing) -> None:
    if found := current_sea(drawing.scene):
        heights = drawing.view.on(found.grid).linear(found.state.parts[part].height)
        drawing.bands(heights, _STEPS, ramp(drawing.theme, _STEPS))


def _legend(part: str, scene: Scene, theme: Theme) -> Legend:
    found = current_sea(scene)
    unit = "not worked out yet" if found is None else "from the file, m" if found.state.from_file.any() else "m"
    return Legend(PART_TITLES[part], unit, ramp(theme, _STEPS), numbers(_STEPS))


def _hatching(theme: Theme) -> QPen:
    return paint.pen(colour(theme.caution, 0.45))


def _keys(scene: Scene, theme: Theme) -> list[Key]:
    def arrow(painter: QPainter, box: QRectF) -> None:
        _paint_arrow(painter, complex(box.center().x(), box.center().y()), 1, theme)

    found = current_sea(scene)
    doubted = found is not None and bool((found.state.flags & MAY_BE_HIGHER).any())
    return [Key("Waves, period", arrow), *[hatch_key("May be higher", _hatching(theme), COARSE)] * doubted]


def _draw_marks(drawing: Drawing) -> None:
    found, part = current_sea(drawing.scene), part_on_show(drawing.scene)
    if found is None or part is None:
        return
    view, theme = drawing.view, drawing.theme
    rows, columns = np.indices(view.lattice(COARSE)[0].shape)
    points, wet = np.asarray(COARSE * (columns + 1j * rows)), ~is_land(*view.lattice(COARSE))
    flags = view.on(found.grid, COARSE).nearest(found.state.flags).astype(np.uint32) * wet
    hatch(drawing.painter, flags & MAY_BE_HIGHER != 0, COARSE, 1, _hatching(theme))
    icy = points[flags & SeaFlag.ICE != 0]
    for arm in (3, 3j):
        paint.segments(drawing.painter, icy - arm, icy + arm, paint.pen(theme.faint))
    spaced = (rows % _ARROW_EVERY == 0) & ((columns + rows // _ARROW_EVERY * 4) % _ARROW_EVERY == 0)
    _draw_arrows(drawing, found, found.state.parts[part], points, wet & spaced)
    if (found.state.flags & SeaFlag.DURATION_NEEDED).any() and not found.state.from_file.any():
        drawing.postponed.append(partial(drawing.tag, view.middle, _ASK, theme.caution, 0.5))


def _draw_arrows(drawing: Drawing, found: SeaScene, waves: Waves, points: Array, chosen: Array) -> None:
    view = drawing.view
    at = view.on(found.grid, COARSE)
    along_axes = wind_vector(1.0, waves.direction) * np.conj(found.grid.turn)
    headings = np.conj(at.linear(along_axes)) * view.axis_on_screen(found.grid)
    chosen = chosen & np.isfinite(headings) & (at.linear(waves.height) >= _STEPS[0])
    for point, heading, period in zip(points[chosen], headings[chosen], at.linear(waves.period)[chosen], strict=True):
        along, text = np.exp(1j * np.angle(heading)), f"{period:.0f} s" if np.isfinite(period) else ""
        beside = 1j * along * np.copysign(1, along.real)
        aside = beside * (11 + 8 * abs(beside.real))
        size = max(_ARROW, text_width(text, 10)) + abs(aside.real), _ARROW + abs(aside.imag) / 2
        if drawing.claim(point + aside / 2, *size, 1):
            _paint_arrow(drawing.painter, point, along, drawing.theme)
            drawing.postponed.append(partial(drawing.text, point + aside, text, drawing.theme.ink, 10))


def _paint_arrow(painter: QPainter, at: complex, along: complex, theme: Theme) -> None:
    """Hollow, so that it shows on any colour and is not taken for a barb."""
    paint.shape(painter, at + along * _OUTLINE, theme.paper, paint.pen(theme.ink))


def _has_marks(scene: Scene) -> bool:
    return at_sea_level(scene) and part_on_show(scene) is not None


LAYERS = (
    *(
        Layer(
            name, PART_TITLES[part], "fill", partial(_draw_heights, part), at_sea_level, False, "Shading",
            partial(_legend, part), current_sea, shades_inland=lambda _: False,
        )
        for part, name in SEA_LAYERS.items()
    ),
    Layer("sea-marks", "", "weather", _draw_marks, _has_marks, depends=current_sea, keys=_keys),
)  # fmt: skip
