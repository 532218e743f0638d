"""The map as a PNG, PDF or SVG file."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from isotach.core.case.scene import Scene
from isotach.core.errors import FileError
from isotach.core.files import replacing
from isotach.ui.canvas.page import draw_page, page_of_size, shrink_to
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
    theme = replace(theme, is_printed=path.suffix.lower() != ".png")
    view = page_of_size(scene, theme, size)

    def draw(painter: QPainter) -> None:
        shrink_to(painter, view, size)
        draw_page(painter, view, scene, theme)

    export_drawing(path, size, draw)


def export_drawing(path: Path, size: tuple[int, int], draw: Callable[[QPainter], None], ratio: int = 1) -> None:
    """A PNG has `ratio` pixels to each of the drawing's."""
    if (suffix := path.suffix.lower()) not in SUFFIXES:
        raise FileError(path, f"its name must end in one of {', '.join(SUFFIXES)}")

    def write(buffer: QBuffer) -> None:
        box = QSize(*size)
        device = _image(box, ratio) if suffix == ".png" else (_page if suffix == ".pdf" else _svg)(buffer, box)
        with QPainter(device) as painter:
            draw(painter)
        if isinstance(device, QImage):
            device.setText("Software", "Isotach")  # by which a watched folder knows that it is no new fax
            QImageWriter(buffer, b"PNG").write(device)

    write_through_buffer(path, write)


def _image(size: QSize, ratio: int) -> QImage:
    image = QImage(size * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    return image


def _page(buffer: QBuffer, size: QSize) -> QPdfWriter:
    page = QPdfWriter(buffer)
    page.setResolution(96)
    page.setPageSize(QPageSize(QSizeF(size) * 0.75, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    page.setPageMargins(QMarginsF())
    page.setCreator("Isotach")
    return page


def _svg(buffer: QBuffer, size: QSize) -> QSvgGenerator:
    picture = QSvgGenerator()
    picture.setOutputDevice(buffer)
    picture.setSize(size)
    picture.setViewBox(QRect(0, 0, size.width(), size.height()))
    picture.setTitle("Isotach")
    return picture
