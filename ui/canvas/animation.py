"""The map through time, as an animation. It paints on images alone, so a worker may do it."""

from dataclasses import replace
from pathlib import Path

from PIL import Image
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.case.film import Film, scenes_at
from isotach.core.case.scene import Scene
from isotach.core.case.workspace import Workspace
from isotach.core.errors import Progress, no_progress, part_of
from isotach.core.export.animation import write_animation
from isotach.ui.canvas.page import draw_page, margins_of, shrink_to
from isotach.ui.layers.caption import CAPTION_LAYER
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

_READ, _DRAWN = 0.2, 0.85  # of the work; the rest is encoding


def _frame(view: View, scene: Scene, theme: Theme, margins: tuple[int, int], size: tuple[int, int]) -> Image.Image:
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(QColor(theme.paper))
    with QPainter(image) as painter:
        shrink_to(painter, view, size)
        draw_page(painter, view, scene, theme, margins)
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    return Image.frombytes(
        "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
    )


def export_animation(
    path: Path, film: Film, scene: Scene, workspace: Workspace, view: View, theme: Theme,
    progress: Progress = no_progress, size: tuple[int, int] | None = None,
) -> None:  # fmt: skip
    """`scene` at each of the film's times, on a page of the view's size, shrunk to `size`. The caption is always on.

    The times are gone through twice: the margins must be known first, or a longer caption would jolt the map.
    """
    case, times = replace(scene.case, look=scene.case.look.showing({CAPTION_LAYER: True})), film.times(scene)
    needed = [margins_of(view, each, theme) for each in scenes_at(case, workspace, times, part_of(progress, 0, _READ))]
    margins = max(top for top, _ in needed), max(bottom for _, bottom in needed)
    scenes = scenes_at(case, workspace, times, part_of(progress, _READ, _DRAWN))
    frames = (_frame(view, each, theme, margins, size or (view.width, view.height)) for each in scenes)
    write_animation(path, frames, film.fps, part_of(progress, _DRAWN, 1), (*theme.beaufort, theme.low, theme.high))
