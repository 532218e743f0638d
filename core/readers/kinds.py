"""What a file is for, told by its content."""

from pathlib import Path
from typing import Literal

from isotach.core.case.packing import is_packed
from isotach.core.case.store import SUFFIX, looks_like_case
from isotach.core.errors import FileError
from isotach.core.readers.areas import holds_areas
from isotach.core.readers.soundings import is_sounding
from isotach.core.readers.source import Source, open_sources

Kind = Literal["case", "chart", "terrain", "reports", "sounding", "picture", "areas"]


def kind_of(path: Path) -> Kind:
    if path.is_file() and is_packed(path):
        return "case"
    sources = open_sources(path)
    if any(source.path.suffix.lower() == ".kml" for source in sources):  # a KMZ may hold icons too
        return "areas"
    for source in sorted(sources, key=lambda source: source.format == "text"):  # not by an archive's read-me
        if kind := _kind(source):
            return kind
    raise FileError(path, "it is no kind of file that Isotach reads")


def _kind(source: Source) -> Kind | None:
    if source.format == "netcdf":
        return _netcdf_kind(source)
    if source.format == "text" or source.origin.suffix == SUFFIX:
        with source.reading(), source.path.open("rb") as file:
            head = file.read(4096)
        if looks_like_case(head) or source.origin.suffix == SUFFIX:
            return "case"
        if holds_areas(head):
            return "areas"
        return "sounding" if is_sounding(source) else "reports"
    if source.format == "tiff":
        from isotach.core.readers.tiles import is_picture

        return "picture" if is_picture(source) else "terrain"
    kinds: dict[str, Kind] = {
        "grib": "chart",
        "bufr": "reports",
        "picture": "picture",
        "pdf": "picture",
        "shapefile": "areas",
        "ascii-grid": "terrain",
        "hgt": "terrain",
    }
    return kinds.get(source.format)


def _netcdf_kind(source: Source) -> Kind:
    from isotach.core.readers.netcdf_file import opened
    from isotach.core.readers.netcdf_names import identify
    from isotach.core.readers.netcdf_stations import holds_stations
    from isotach.core.readers.tiles import relief_variable

    with opened(source) as dataset:
        if holds_stations(dataset):
            return "reports"
        relief = relief_variable(dataset)
        others = (variable for variable in dataset.variables.values() if variable is not relief)
        has_weather = any(identify(variable)[0] not in ("other", "lsm") for variable in others)
        return "terrain" if relief is not None and not has_weather else "chart"
