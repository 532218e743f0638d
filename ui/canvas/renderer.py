"""Stacking the layers, and redrawing no more of them than has changed."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from isotach.core.case.scene import Scene
from isotach.ui.layers import visible_layers
from isotach.ui.layers.base import Layer, Stage
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

STATIC_STAGES: tuple[Stage, ...] = ("ground", "fill", "lines", "weather")


def draw_stage(drawing: Drawing, layers: Sequence[Layer], stage: Stage) -> None:
    drawing.painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    with np.errstate(invalid="ignore"):  # points off the earth travel as NaN
        for layer in layers:
            if layer.stage == stage:
                layer.draw(drawing)
    while drawing.postponed:
        drawing.postponed.pop(0)()


def draw_map(painter: QPainter, view: View, scene: Scene, theme: Theme) -> None:
    """All in one pass, as for paper."""
    layers = visible_layers(scene)
    drawing = Drawing(painter, view, scene, theme, interactive=False)
    painter.setClipRect(QRectF(0, 0, view.width, view.height), Qt.ClipOperation.IntersectClip)
    for stage in (*STATIC_STAGES, "top"):
        draw_stage(drawing, layers, stage)


def blank_image(view: View, ratio: float) -> QImage:
    return paint.clear_image(view.width, view.height, ratio)


class _Kept:
    """A picture and the boxes of its labels, drawn again only when its key changes."""

    def __init__(self) -> None:
        self.image, self.labels = QImage(), list[QRectF]()
        self._key: Hashable = None
        self._size = (0, 0, 0.0)

    def renew(
        self, key: Hashable, view: View, ratio: float, draw: Callable[[QPainter], list[QRectF]],
        start: Callable[[], QImage] | None = None,
    ) -> None:  # fmt: skip
        """It is drawn over `start()`, or over nothing. The memory is used again, as new pages cost more than a copy."""
        if (key := (key, view, ratio)) == self._key:
            return
        if self._size != (view.width, view.height, ratio):
            self.image, self._size = blank_image(view, ratio), (view.width, view.height, ratio)
        elif not start:
            self.image.fill(0)
        self._key = None  # should the drawing fail
        if start:
            paint.pixels_of(self.image)[:] = paint.pixels_of(start())
        with QPainter(self.image) as painter:
            self.labels = draw(painter)
        self._key = key


class Renderer:
    """Keeps a picture of what lies under the particles, and one of what lies over them.

    What it hands out shares its memory with these until either is changed.
    """

    def __init__(self) -> None:
        self._stages: dict[Stage, _Kept] = {"ground": _Kept(), "lines": _Kept()}
        self._under, self._over = _Kept(), _Kept()

    def under(self, view: View, scene: Scene, theme: Theme, ratio: float) -> QImage:
        layers = visible_layers(scene)

        def key(*stages: Stage) -> Hashable:
            return theme, tuple((layer.name, layer.depends(scene)) for layer in layers if layer.stage in stages)

        def alone(stage: Stage) -> _Kept:
            def draw(painter: QPainter) -> list[QRectF]:
                drawing = Drawing(painter, view, scene, theme)
                draw_stage(drawing, layers, stage)
                return drawing.taken

            ground = scene.terrain.domain if scene.on_terrain and scene.terrain else None
            self._stages[stage].renew((key(stage), ground, scene.fades_over_land), view, ratio, draw)
            return self._stages[stage]

        def draw(painter: QPainter) -> list[QRectF]:
            lines = alone("lines")
            drawing = Drawing(painter, view, scene, theme, taken=list(lines.labels))
            draw_stage(drawing, layers, "fill")
            painter.drawImage(0, 0, lines.image)
            draw_stage(drawing, layers, "weather")
            return drawing.taken

        shown = key(*STATIC_STAGES), scene.shown, scene.case.interval
        self._under.renew(shown, view, ratio, draw, lambda: alone("ground").image)
        return QImage(self._under.image)

    def draw_over(self, painter: QPainter, view: View, scene: Scene, theme: Theme) -> None:
        """Straight onto the screen, which is the quicker for what will be shown only once."""
        painter.save()
        draw_stage(Drawing(painter, view, scene, theme, taken=list(self._under.labels)), visible_layers(scene), "top")
        painter.restore()

    def over(self, view: View, scene: Scene, theme: Theme, ratio: float) -> QImage | None:
        """None if there is nothing."""

        def draw(painter: QPainter) -> list[QRectF]:
            self.draw_over(painter, view, scene, theme)
            return []

        if not any(layer.stage == "top" for layer in visible_layers(scene)):
            return None
        self._over.renew((scene, theme, tuple(self._under.labels)), view, ratio, draw)
        return QImage(self._over.image)
