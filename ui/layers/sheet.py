"""Bijvoet's transparent sheet, at the map's local scale."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRect, QRectF

from isotach.core.arrays import Array
from isotach.core.case.scene import PARTS, Scene
from isotach.core.data.sheet import Sheet
from isotach.core.memo import lazy
from isotach.core.synoptic.sheet import Measurement
from isotach.core.units import SPEED_UNITS, format_direction
from isotach.ui.layers.base import Layer
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.lettering import text_width
from isotach.ui.map.view import View
from isotach.ui.theme import colour

_ISOTACHS = (2, 3, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 150)
_ALONG_AN_ISOTACH = np.linspace(0.07, 1, 60) ** 2
_MARGIN = 26
_TAG_REACH = 240 + 60j  # pixels either way from the site, within which its arrow and its reading lie


@dataclass(frozen=True)
class Layout:
    """The sheet on the screen. Sheet points are x + i y in metres from the site."""

    site: complex
    x_axis: complex  # pixels per metre
    y_axis: complex
    spacing: float
    reach: float  # unsigned, and no further than the sheet's edge
    side: int  # -1 where the diagram is laid off upwind
    width: float
    height: float

    @property
    def pixel(self) -> float:
        """In metres."""
        return 1 / abs(self.x_axis)

    def to_screen(self, point: Array | complex) -> Array:
        return np.asarray(self.site + point.real * self.x_axis + point.imag * self.y_axis)

    def from_screen(self, at: complex) -> complex:
        return complex(((at - self.site) / self.x_axis).real, ((at - self.site) / self.y_axis).real)

    def diagram(self, reach: Array | float, spacing: Array | float) -> Array:
        """The screen point for a delta 2 and a delta 1."""
        return self.to_screen(self.side * np.asarray(reach) + 1j * (np.asarray(spacing) - self.spacing))

    @lazy
    def outline(self) -> Array:
        margin = _MARGIN * self.pixel
        left, right, bottom, top = -margin, self.width + margin, -0.7 * margin, self.height + 0.4 * margin
        return self.diagram(np.array([left, right, right, left]), np.array([bottom, bottom, top, top]))

    @lazy
    def handles(self) -> dict[str, complex]:
        return {
            "site": self.site,
            "spacing": complex(self.diagram(0, 0)),
            "reach": complex(self.diagram(self.reach, self.spacing)),
            "bearing": complex(self.diagram(0, self.height + 24 * self.pixel)),
        }


@lru_cache(2)
def layout(found: Measurement, view: View) -> Layout | None:
    """None where the sheet has nothing to lie across."""
    site, east = complex(view.to_screen(found.lat, found.lon)), complex(view.east(found.lat, found.lon))
    x_axis, y_axis = (complex(np.conj(found.on_ground(axis))) * east for axis in (1, 1j))
    if not np.isfinite([site, x_axis, found.spacing]).all() or not x_axis:
        return None
    pixel = 1 / abs(x_axis)
    width = float(np.clip(1.15 * abs(found.reach) if math.isfinite(found.reach) else 0, 250 * pixel, 460 * pixel))
    height = max(found.spacing + 45 * pixel, 130 * pixel)
    return Layout(
        site, x_axis, y_axis, found.spacing, min(abs(found.reach), width), -1 if found.upwind else 1, width, height
    )


def _draw_isotachs(drawing: Drawing, found: Measurement, sheet: Layout) -> None:
    theme, unit = drawing.theme, SPEED_UNITS[drawing.theme.speed_unit]
    speeds, straights, last = [], [], math.inf
    for speed, straight in zip(
        _ISOTACHS, found.diagram.spacing_for(np.multiply(_ISOTACHS, unit)).tolist(), strict=True
    ):
        if 5 * sheet.pixel < straight < min(sheet.height, last - 10 * sheet.pixel):
            speeds.append(speed)
            straights.append(last := straight)
    reach, levels = sheet.width * _ALONG_AN_ISOTACH, unit * np.array(speeds)[:, None]
    cyclonic, anticyclonic = (found.diagram.isotach(levels, sense * reach) for sense in (1, -1))
    for sense, spacings, dashes in ((1, cyclonic, ()), (-1, anticyclonic, (4, 3))):
        style = paint.pen(colour(theme.accent, 0.95 if sense * found.reach > 0 else 0.45), 1, dashes)
        for line, on_sheet in zip(sheet.diagram(reach, spacings), spacings <= sheet.height, strict=True):
            paint.polyline(drawing.painter, line[on_sheet], style)

    written = list[QRectF]()
    for speed, end in zip(speeds, cyclonic[:, -1].tolist(), strict=True):
        at, width = complex(sheet.diagram(sheet.width + 12 * sheet.pixel, end)), text_width(f"{speed}", 10) + 4
        box = QRectF(at.real - width / 2, at.imag - 5, width, 10)
        if math.isfinite(end) and not any(map(box.intersects, written)):
            written.append(box)
            drawing.text(at, f"{speed}", theme.accent, 10, halo=False)
    ticks = sheet.diagram(sheet.pixel * np.array([[0], [-4], [-14]]), np.array(straights))
    paint.segments(drawing.painter, ticks[0], ticks[1], paint.pen(theme.ink))
    taken = [complex(sheet.to_screen(sheet.side * found.diagram.tendency_point))]
    for speed, at in zip(speeds, ticks[2].tolist(), strict=True):
        if all(abs(at - other) > 19 for other in taken):
            taken.append(at)
            drawing.text(at, f"{speed}", theme.ink, 10, halo=False)


def _along(drawing: Drawing, sheet: Layout, reach: float, spacing: float, text: str) -> None:
    angle = (math.degrees(np.angle(sheet.x_axis)) + 90) % 180 - 90
    drawing.text(complex(sheet.diagram(reach, spacing)), text, drawing.theme.ink, 10, angle=angle, halo=False)


def _draw_construction(drawing: Drawing, found: Measurement, sheet: Layout) -> None:
    painter, theme, pixel = drawing.painter, drawing.theme, sheet.pixel
    paint.polyline(
        painter, sheet.diagram(np.array([0, 0, sheet.width]), np.array([sheet.height, 0, 0])), paint.pen(theme.ink, 1.3)
    )
    paint.polyline(
        painter,
        sheet.diagram(np.array([0, 0, sheet.reach]), sheet.spacing * np.array([0, 1, 1])),
        paint.pen(theme.low, 2),
    )
    reach = theme.distance(abs(found.reach)) if math.isfinite(found.reach) else "∞"
    _along(
        drawing,
        sheet,
        sheet.width / 2,
        -9 * pixel,
        f"δ₁ = {theme.distance(found.spacing)},  δ₂ = {reach},  isotachs in {theme.speed_unit}",
    )
    for crossing in found.crossings:
        if 0 <= crossing.real * sheet.side <= sheet.width and crossing.imag < sheet.height - sheet.spacing:
            paint.dot(painter, complex(sheet.to_screen(crossing)), 2.2, theme.low)
    for name, sign in (("1", 1), ("2", -1)):
        at = complex(sheet.to_screen(sign * found.diagram.tendency_point))
        paint.shape(painter, at + 3.5 * np.array([1, 1j, -1, -1j]), theme.ink)
        if (away := at - sheet.site) and abs(away) > 9:
            drawing.text(at + 9 * away / abs(away), name, theme.ink, 9)
    if found.wind.known:  # P: where the isotach through it is the wind
        level = float(found.diagram.spacing_for(max(found.reading.straight + found.reading.tendency, 0.01)))
        line = sheet.diagram(sheet.reach, np.array([sheet.spacing, min(level, sheet.height)]))
        paint.polyline(painter, line, paint.pen(theme.low, 1, (2, 2)))
        paint.dot(painter, complex(line[1]), 8, None, paint.pen(theme.low, 1.6))
        drawing.text(complex(line[1]) + 15 * sheet.y_axis * pixel, "P", theme.low, 11, bold=True)


def draw(drawing: Drawing) -> None:
    found, placed, theme = drawing.scene.measurement, drawing.scene.case.sheet or Sheet(), drawing.theme
    assert found is not None
    sheet = layout(found, drawing.view)
    if sheet is None:
        at = complex(drawing.view.to_screen(found.lat, found.lon))
        if drawing.view.holds(at):
            drawing.handle(at, True)
            drawing.tag(at + 12, "No reading here", theme.caution)
        return
    paint.shape(drawing.painter, sheet.outline, colour(theme.paper, 0.68), paint.pen(colour(theme.accent, 0.8)))
    _draw_isotachs(drawing, found, sheet)
    _draw_construction(drawing, found, sheet)
    if drawing.interactive:
        stem = sheet.diagram(0, np.array([sheet.height, sheet.height + 24 * sheet.pixel]))
        paint.polyline(drawing.painter, stem, paint.pen(theme.accent))
    for name, at in sheet.handles.items():
        drawing.handle(at, name == "site" or getattr(placed, name) is not None)
    if (wind := found.wind).known and drawing.view.holds(sheet.site):
        heading = complex(sheet.to_screen(np.exp(1j * np.radians(found.reading.inflow)) * sheet.pixel)) - sheet.site
        paint.arrow(drawing.painter, sheet.site + 6 * heading, sheet.site + 52 * heading, theme.ink, 2.4)
        behind = -sheet.side * sheet.x_axis * sheet.pixel
        text = (
            f"{format_direction(wind.direction)}  {theme.speed(wind.speed)}  F{wind.beaufort}{'  ⚠' * bool(wind.flags)}"
        )
        drawing.tag(sheet.site + 44 * behind, text, theme.ink, anchor=float(np.clip(0.5 - behind.real, 0, 1)))


def changed_part(old: Scene, new: Scene, view: View) -> QRect | None:
    """All that needs painting again, where the scenes differ only in a sheet that both show."""
    if old.case.sheet == new.case.sheet or any(getattr(old, part) is not getattr(new, part) for part in PARTS):
        return None
    if replace(new.case, sheet=old.case.sheet) != old.case or not (old.measurement and new.measurement):
        return None
    before, after = (_reach(each, view) for each in (old.measurement, new.measurement))
    return before.united(after).toAlignedRect() if before and after else None


def _reach(found: Measurement, view: View) -> QRectF | None:
    if (sheet := layout(found, view)) is None:
        return None
    tendency_points = sheet.to_screen(found.diagram.tendency_point * np.array([1, -1]))
    crossings = sheet.to_screen(np.array(found.crossings, complex).imag * 1j)
    tag = sheet.site + np.array([_TAG_REACH, -_TAG_REACH])
    points = np.concatenate([sheet.outline, [*sheet.handles.values()], tendency_points, crossings, tag])
    box = paint.polygon(points).boundingRect().adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
    return box.intersected(QRectF(0, 0, view.width, view.height))


LAYERS = (
    Layer("sheet", "Overlay sheet", "top", draw, lambda scene: scene.case.sheet is not None and scene.takes_overlay),
)
