"""The map as a PNG, PDF or SVG file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from isotach.core.case.scene import Scene
from isotach.core.errors import FileError
from isotach.core.files import replacing
from isotach.ui.canvas.renderer import blank_image, draw_map
from isotach.ui.map.framing import view_of
from isotach.ui.map.view import View
from isotach.ui.theme import Theme

SUFFIXES = (".png", ".pdf", ".svg")


def write_through_buffer(path: Path, write: Callable[[QBuffer], object]) -> None:
    """Qt's writers do not report a full disk, so they write to memory."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    with replacing(path) as scratch:
        scratch.write_bytes(buffer.data().data())


def export_map(path: Path, scene: Scene, theme: Theme, size: tuple[int, int]) -> None:
    suffix, view = path.suffix.lower(), view_of(scene, *size)
    if suffix not in SUFFIXES:
        raise FileError(path, f"its name must end in one of {', '.join(SUFFIXES)}")

    def write(buffer: QBuffer) -> None:
        device = (
            blank_image(view, 1)
            if suffix == ".png"
            else _page(buffer, view)
            if suffix == ".pdf"
            else _svg(buffer, view)
        )
        with QPainter(device) as painter:
            draw_map(painter, view, scene, theme)
        if isinstance(device, QImage):
            QImageWriter(buffer, b"PNG").write(device)

    write_through_buffer(path, write)


def _page(buffer: QBuffer, view: View) -> QPdfWriter:
    page = QPdfWriter(buffer)
    page.setResolution(96)
    page.setPageSize(
        QPageSize(
            QSizeF(view.width, view.height) * 0.75, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch
        )
    )
    page.setPageMargins(QMarginsF())
    page.setCreator("Isotach")
    return page


def _svg(buffer: QBuffer, view: View) -> QSvgGenerator:
    picture = QSvgGenerator()
    picture.setOutputDevice(buffer)
    picture.setSize(QSize(view.width, view.height))
    picture.setViewBox(QRect(0, 0, view.width, view.height))
    picture.setTitle("Isotach map")
    return picture
