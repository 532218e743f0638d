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
from isotach.ui.canvas.page import draw_page, margins_of
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

_DRAWING = 0.85  # of the work; the rest is encoding


def _frame(view: View, scene: Scene, theme: Theme, margins: tuple[int, int]) -> Image.Image:
    image = QImage(view.width, view.height, QImage.Format.Format_RGB32)
    image.fill(QColor(theme.paper))
    with QPainter(image) as painter:
        draw_page(painter, view, scene, theme, margins)
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    return Image.frombytes(
        "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
    )


def export_animation(
    path: Path, film: Film, scene: Scene, workspace: Workspace, view: View, theme: Theme,
    progress: Progress = no_progress,
) -> None:  # fmt: skip
    """`scene` at each of the film's times, all through one view. The caption is always on, for its valid time."""
    case = replace(scene.case, look=scene.case.look.showing({"caption": True}))
    scenes = scenes_at(case, workspace, film.times(scene), part_of(progress, 0, _DRAWING))
    margins = margins_of(view, replace(scene, case=case), theme)
    write_animation(
        path, (_frame(view, each, theme, margins) for each in scenes), film.fps, part_of(progress, _DRAWING, 1)
    )
