"""Handing files to netCDF4: whatever the letters in their paths, and without its reaching any other file.

On Windows the library loses letters outside the machine's code page, and everywhere it reads some paths as
addresses. So it is given only paths that are plain, and the bytes themselves otherwise.
"""

import mmap
import os
import re
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import netCDF4

from isotach.assets import ASSETS
from isotach.core.memo import Memo
from isotach.core.readers.source import Source

NETCDF_LOCK = threading.RLock()
"""HDF5 is not thread-safe: hold this around every use of netCDF4."""

_SMALL = 2**20
_READ_AHEAD = 2**16  # the library reads a classic header in blocks, and fails on one that passes the end of memory
_checked: Memo[bool] = Memo(1024)


def is_plain(path: Path) -> bool:
    whole = path.absolute()
    return re.fullmatch(r"[\w .,+=~@()/-]*[^ ]", whole.as_posix().removeprefix(whole.drive), re.ASCII) is not None and (
        whole.drive.isascii()
    )


@contextmanager
def for_reading(source: Source) -> Iterator[netCDF4.Dataset]:
    """Hold `NETCDF_LOCK` around this."""
    if _checked.get((source.path.absolute(), source.stamp), lambda: _reaches_out(source.path)):
        raise source.refuse("it takes its data from another file, which Isotach does not follow")
    if is_plain(source.path):
        with netCDF4.Dataset(source.path.absolute()) as dataset:
            yield dataset
        return
    with _in_memory(source.path) as content, netCDF4.Dataset("unnamed", memory=content) as dataset:
        yield dataset


@contextmanager
def _in_memory(path: Path) -> Iterator[bytes | mmap.mmap]:
    with path.open("rb") as file:
        if os.fstat(file.fileno()).st_size < _SMALL:
            content = file.read()
            yield content + bytes(_READ_AHEAD * content.startswith(b"CDF"))
            return
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        try:
            yield mapped
        finally:
            with suppress(BufferError):  # a dataset that failed to open keeps its hold until it is collected
                mapped.close()


def _reaches_out(path: Path) -> bool:
    """HDF5 follows links to other files, and reads values that are stored in them. netCDF4 gives no sign of either."""
    with path.open("rb") as file:
        if file.read(3) == b"CDF" or path.resolve().parent == (ASSETS / "demo").resolve():
            return False
        import h5py  # slow to load, and neither the classic format nor our own demo needs it

        with h5py.File(file, "r") as root:
            names: list[bytes] = []
            root.id.links.visit(names.append)
            kinds = {name: root.id.links.get_info(name).type for name in names}
            if not set(kinds.values()) <= {h5py.h5l.TYPE_HARD, h5py.h5l.TYPE_SOFT}:
                return True
            items = (h5py.h5o.open(root.id, name) for name in names if kinds[name] == h5py.h5l.TYPE_HARD)
            storages = (item.get_create_plist() for item in items if isinstance(item, h5py.h5d.DatasetID))
            return any(each.get_external_count() or each.get_layout() == h5py.h5d.VIRTUAL for each in storages)


@contextmanager
def for_writing(path: Path) -> Iterator[netCDF4.Dataset]:
    """A new NetCDF-4 file. Hold `NETCDF_LOCK` around each use of it, but not around this."""
    with ExitStack() as stack:
        place: Path | None = path
        if not is_plain(path):
            place = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="isotach-"))) / "out.nc"
            place = place if is_plain(place) else None  # the temporary folder may bear the user's name
        with NETCDF_LOCK:
            dataset = netCDF4.Dataset(place.absolute(), "w") if place else netCDF4.Dataset("unnamed", "w", memory=1)
        try:
            yield dataset
        finally:
            with NETCDF_LOCK:
                content = dataset.close()
        if place is None:
            path.write_bytes(content)
        elif place != path:
            shutil.copyfile(place, path)
