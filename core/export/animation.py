"""Frames to an animated GIF or WebP.

Pillow would hold every frame in memory, and a palette cannot be chosen until all have been seen. So they go to a
nameless file beside the result as they come, and are read back one at a time.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np
import scipy
from PIL import GifImagePlugin, Image, ImageColor, TiffImagePlugin

from isotach.core.arrays import Array
from isotach.core.errors import FileError, Progress, no_progress
from isotach.core.files import replacing

KINDS = {".gif": "GIF animation", ".webp": "WebP animation, in full colour"}
PAUSE_MS = 1500
"""The last frame stays this much longer, so that the start of the loop can be told."""
_EXACT_COLOURS, _UNCHANGED = 48, 255  # the commonest are kept as they are; the last index is the transparent one
_SIGNATURE = b"Software: Isotach"  # by which a watched folder knows that it is no new fax
_PALETTE_SAMPLES = 60_000


def _codes(frame: Image.Image) -> Array:
    """Each pixel as red + 256 green + 65,536 blue."""
    return np.asarray(np.frombuffer(frame.convert("RGB").tobytes("raw", "RGBX"), "<u4") & 0xFFFFFF)


def _channels(codes: Array) -> Array:
    return np.stack([codes & 0xFF, codes >> 8 & 0xFF, codes >> 16], axis=-1).astype(np.uint8)


class _Colours:
    """How much of the frames each colour covers."""

    def __init__(self) -> None:
        self._codes, self._counts = np.empty(0, np.uint32), np.empty(0)

    def add(self, frame: Image.Image) -> None:
        """The most that it covers of any one frame counts, so that a storm of one hour keeps its colours."""
        codes, counts = np.unique(_codes(frame)[::3], return_counts=True)
        self._codes, where = np.unique(np.r_[self._codes, codes], return_inverse=True)
        before, self._counts = self._counts, np.zeros(len(self._codes))
        np.maximum.at(self._counts, where, np.r_[before, counts])

    def palette(self, kept: Sequence[str]) -> Array:
        order = np.argsort(-self._counts, kind="stable")
        colours = _channels(self._codes[order])
        exact = np.array([*(ImageColor.getrgb(each)[:3] for each in kept), *colours[:_EXACT_COLOURS]], np.uint8)
        if len(colours) <= _EXACT_COLOURS:
            return exact
        shares = np.cumsum(self._counts[order][_EXACT_COLOURS:] ** 0.75)
        picks = _EXACT_COLOURS + np.searchsorted(shares, np.linspace(0, shares[-1], _PALETTE_SAMPLES))
        rest = Image.fromarray(colours[picks][None]).quantize(_UNCHANGED - len(exact), kmeans=60)
        return np.vstack([exact, np.reshape(rest.getpalette() or [], (-1, 3)).astype(np.uint8)])[:_UNCHANGED]


class _Film(TiffImagePlugin.TiffImageFile):
    """It tells how far it has been read."""

    def __init__(self, spool: IO[bytes], count: int, progress: Progress) -> None:
        self.count, self._progress = count, progress
        super().__init__(spool)

    def seek(self, frame: int) -> None:
        self._progress(frame / self.count)
        super().seek(frame)


def write_animation(
    path: Path, frames: Iterable[Image.Image], fps: float, progress: Progress = no_progress, kept: Sequence[str] = ()
) -> None:
    """`frames` are RGB, and of one size. `progress` is that of the encoding, which starts when the last has come.

    A GIF has the colours in `kept` exactly, however little they cover.
    """
    if (suffix := path.suffix.lower()) not in KINDS:
        raise FileError(path, f"its name must end in {' or '.join(KINDS)}")
    with replacing(path) as scratch, TemporaryFile(dir=scratch.parent) as spool, scratch.open("wb") as out:
        colours, count, pages = _Colours(), 0, TiffImagePlugin.AppendingTiffWriter(spool, new=True)
        for frame in frames:
            frame.save(pages, "TIFF", compression="packbits")
            pages.newFrame()
            colours.add(frame)
            count += 1
        spool.flush()
        spool.seek(0)
        film, delay = _Film(spool, count, progress), 10 * round(100 / fps)
        delays = [delay] * (count - 1) + [delay + PAUSE_MS]
        if suffix == ".gif":
            _write_gif(out, film, colours.palette(kept), delays)
        else:
            film.save(out, "WEBP", save_all=True, duration=delays, loop=0, lossless=True, quality=20, method=1)


def _write_gif(out: IO[bytes], film: Image.Image, palette: Array, delays: list[int]) -> None:
    """One palette and no dithering, so that what stands still does not flicker, and is stored once."""
    colours, tree = palette.tobytes().ljust(768, b"\0"), scipy.spatial.KDTree(palette)
    nearest = np.full(1 << 24, _UNCHANGED, np.uint8)  # filled as colours are met. Pillow's own search is not exact
    before: Array | None = None
    for index, delay in enumerate(delays):
        film.seek(index)
        codes = _codes(film)
        new = np.unique(codes[nearest[codes] == _UNCHANGED])
        nearest[new] = tree.query(_channels(new))[1]
        now = nearest[codes].reshape(film.height, film.width)
        frame = Image.fromarray(now if before is None else np.where(now == before, np.uint8(_UNCHANGED), now))
        frame.putpalette(colours)
        if before is None:
            out.writelines(
                GifImagePlugin.getheader(frame, info={"loop": 0, "optimize": False, "comment": _SIGNATURE})[0]
            )
        clear = {} if before is None else {"transparency": _UNCHANGED}
        out.writelines(GifImagePlugin.getdata(frame, (0, 0), duration=delay, disposal=1, **clear))
        before = now
    out.write(b";")
