"""The map with its margins, for a file or for paper."""

import math
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.case.scene import Scene
from isotach.ui.canvas.margins import caption_of, keys_of
from isotach.ui.canvas.renderer import blank_image, draw_map
from isotach.ui.map.framing import view_of
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

_LEAST_MAP = 40  # pixels
_LEAST_PAGE, _LONGEST_SIDE = (360, 270), 10_000
_PUBLISHED_SIDE, _WIDEST, _TALLEST = 1100, 1.6, 0.8  # of the map on an exported page: pixels, and width to height


def margins_of(view: View, scene: Scene, theme: Theme) -> tuple[int, int]:
    """The heights above and below the map."""
    return caption_of(scene, theme, view.width, True).height, keys_of(scene, theme, view).height


def page_view(scene: Scene, theme: Theme, width: int, height: int) -> View:
    """For a page of this size, so that the map between its margins is framed as the window would frame it."""
    whole = view_of(scene, width, height)
    if scene.camera:
        return whole
    inner = view_of(scene, width, max(height - sum(margins_of(whole, scene, theme)), _LEAST_MAP))
    return replace(inner, height=height, scale=inner.scale * inner.height / height)


def page_of_size(scene: Scene, theme: Theme, size: tuple[int, int]) -> View:
    """A thumbnail is a larger page, shrunk: at their own size its margins would leave no map, and cut the legend."""
    shrink = min(max(min(size[0] / _LEAST_PAGE[0], size[1] / _LEAST_PAGE[1]), max(size) / _LONGEST_SIDE), 1)
    return page_view(scene, theme, *(math.ceil(side / shrink) for side in size))


def shrink_to(painter: QPainter, page: View, size: tuple[int, int]) -> None:
    if page.width > size[0]:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.scale(size[0] / page.width, size[1] / page.height)


def with_margins(view: View, scene: Scene, theme: Theme) -> View:
    """The page whose map is this view, or a wider one if the legend would not fit."""
    view = replace(view, width=max(view.width, _LEAST_PAGE[0]))
    height = view.height + sum(margins_of(view, scene, theme))
    return replace(view, height=height, scale=view.scale * view.height / height)


def published_page(view: View, scene: Scene, theme: Theme) -> View:
    """It holds all of the view, at a size and in a shape that do not depend on how the window's panels lie."""
    shape, side = min(max(view.width / view.height, _TALLEST), _WIDEST), max(view.width, view.height, _PUBLISHED_SIDE)
    width, height = round(side * min(shape, 1)), round(side / max(shape, 1))
    scale = view.scale * max(view.width / width, view.height / height)
    return with_margins(replace(view, width=width, height=height, scale=scale), scene, theme)


def draw_page(painter: QPainter, view: View, scene: Scene, theme: Theme, least: tuple[int, int] = (0, 0)) -> None:
    """The page has the view's size. The map shrinks to fit between the margins, so it loses nothing to them.

    A series of pages keeps its map still by giving the `least` margins.
    """
    top, bottom = map(max, margins_of(view, scene, theme), least)
    height = max(view.height - top - bottom, _LEAST_MAP)
    inner = replace(view, height=height, scale=view.scale * view.height / height)
    painter.save()
    painter.translate(0, top)
    painter.save()
    draw_map(painter, inner, scene, theme)
    painter.restore()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    for left in (0, view.width - 1) if top else ():
        painter.fillRect(QRectF(left, 0, 1, height), QColor(theme.faint))
    if top:  # after the map, whose lines an SVG file does not clip
        painter.translate(0, -top)
        caption_of(scene, theme, view.width, True).draw(painter, top)
        painter.translate(0, top)
    if bottom:
        painter.translate(0, height)
        keys_of(scene, theme, inner).draw(painter, bottom)
    painter.restore()


def page_image(view: View, scene: Scene, theme: Theme, ratio: float) -> QImage:
    image = blank_image(view, ratio)
    with QPainter(image) as painter:
        draw_page(painter, view, scene, theme)
    return image
