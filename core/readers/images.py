"""Chart pictures: PNG, GIF, JPEG, TIFF and PDF."""

import re
import threading
import warnings
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from isotach.core.arrays import Array
from isotach.core.errors import ChoiceNeeded, FileError
from isotach.core.readers.source import Source, open_sources

MOST_PIXELS = 50_000_000
_PDF_SIDE = 3000
_PDFIUM_LOCK = threading.Lock()


def read_image(path: Path, page: int | None = None) -> Array:
    """[row, column, RGB] bytes, as stored. Pages count from 1; a PDF page is drawn 3000 pixels long."""
    source = next((each for each in open_sources(path) if each.format in ("picture", "tiff", "pdf")), None)
    if source is None:
        raise FileError(path, "it is no picture (PNG, GIF, JPEG, TIFF or PDF)")
    with source.reading():
        pixels = _pdf(source, page) if source.format == "pdf" else _raster(source, page)
    if min(pixels.shape[:2]) < 50:
        raise source.refuse(f"at {pixels.shape[1]} x {pixels.shape[0]} pixels it is too small to be a chart")
    return pixels


def _page_index(source: Source, page: int | None, count: int) -> int:
    if page is None and count > 1:
        raise ChoiceNeeded(
            source.origin,
            f"it has {count} pages",
            "page",
            {str(each): str(each) for each in range(1, min(count, 200) + 1)},
        )
    if not 1 <= (page or 1) <= count or page == 0:
        raise source.refuse(f"it has no page {page}; it has {count}")
    return (page or 1) - 1


def _raster(source: Source, page: int | None) -> Array:
    from PIL import Image

    too_large = f"it has more than {MOST_PIXELS // 10**6} million pixels, the limit for a picture"
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(source.path, formats=("PNG", "GIF", "JPEG", "TIFF")) as image,
        ):
            image.seek(_page_index(source, page, getattr(image, "n_frames", 1) if source.format == "tiff" else 1))
            if image.width * image.height > MOST_PIXELS:
                raise source.refuse(too_large)
            if image.mode.startswith(("I", "F")):  # Pillow would clip deep greys, not scale them
                deep = np.asarray(image, np.float32)
                return np.repeat(
                    (255 * (deep - deep.min()) / max(np.ptp(deep), 1e-9)).astype(np.uint8)[..., None], 3, 2
                )
            if image.has_transparency_data:
                return np.asarray(
                    Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
                )
            return np.asarray(image.convert("RGB"))
    except Image.DecompressionBombError:
        raise source.refuse(too_large) from None


def _pdf(source: Source, page: int | None) -> Array:
    import pypdfium2

    with _PDFIUM_LOCK:
        document = pypdfium2.PdfDocument(source.path)
        try:
            sheet = document[_page_index(source, page, len(document))]
            return np.array(sheet.render(scale=_PDF_SIDE / max(sheet.get_size())).to_pil().convert("RGB"))
        finally:
            document.close()


def time_in_name(path: Path) -> datetime | None:
    """As in "chart_20211220_06z.gif"."""
    found = re.search(r"(?<!\d)((?:19|20)\d\d)-?([01]\d)-?([0-3]\d)[_T -]?([0-2]\d)(?:00)?(?!\d)", path.stem)
    try:
        return datetime(*map(int, found.groups()), tzinfo=UTC) if found else None  # type: ignore[misc, arg-type]
    except ValueError:
        return None
