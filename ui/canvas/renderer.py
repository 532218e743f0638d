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


class Renderer:
    """Keeps a picture of what lies under the particles, and one of what lies over them."""

    def __init__(self) -> None:
        self._pictures: dict[str, tuple[Hashable, QImage, list[QRectF]]] = {}
        self._labels: list[QRectF] = []  # of what lies under, which the labels over it keep clear of

    def _picture(
        self, name: str, key: Hashable, view: View, ratio: float, draw: Callable[[QPainter], list[QRectF]],
        start: Callable[[], QImage] | None = None,
    ) -> tuple[QImage, list[QRectF]]:  # fmt: skip
        key = (key, view, ratio)
        if name not in self._pictures or self._pictures[name][0] != key:
            image = start() if start else blank_image(view, ratio)
            with QPainter(image) as painter:
                self._pictures[name] = key, image, draw(painter)
        return self._pictures[name][1:]

    def under(self, view: View, scene: Scene, theme: Theme, ratio: float) -> QImage:
        layers = visible_layers(scene)

        def key(*stages: Stage) -> Hashable:
            return theme, tuple((layer.name, layer.depends(scene)) for layer in layers if layer.stage in stages)

        def alone(stage: Stage) -> tuple[QImage, list[QRectF]]:
            def draw(painter: QPainter) -> list[QRectF]:
                drawing = Drawing(painter, view, scene, theme)
                draw_stage(drawing, layers, stage)
                return drawing.taken

            ground = scene.terrain.domain if scene.on_terrain and scene.terrain else None
            return self._picture(stage, (key(stage), ground, scene.fades_over_land), view, ratio, draw)

        def draw(painter: QPainter) -> list[QRectF]:
            lines, labels = alone("lines")
            drawing = Drawing(painter, view, scene, theme, taken=list(labels))
            draw_stage(drawing, layers, "fill")
            painter.drawImage(0, 0, lines)
            draw_stage(drawing, layers, "weather")
            self._labels = drawing.taken
            return []

        shown = key(*STATIC_STAGES), scene.shown, scene.case.interval
        return self._picture("under", shown, view, ratio, draw, lambda: alone("ground")[0].copy())[0]

    def draw_over(self, painter: QPainter, view: View, scene: Scene, theme: Theme) -> None:
        """Straight onto the screen, which is the quicker for what will be shown only once."""
        painter.save()
        draw_stage(Drawing(painter, view, scene, theme, taken=list(self._labels)), visible_layers(scene), "top")
        painter.restore()

    def over(self, view: View, scene: Scene, theme: Theme, ratio: float) -> QImage:
        def draw(painter: QPainter) -> list[QRectF]:
            self.draw_over(painter, view, scene, theme)
            return []

        return self._picture("over", (scene, theme, id(self._labels)), view, ratio, draw)[0]
