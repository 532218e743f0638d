"""Sea areas from GeoJSON, KML, KMZ and shapefiles."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
from pyproj import CRS, Transformer

from isotach.core.analysis.sketch import Points
from isotach.core.errors import FileError, IsotachError
from isotach.core.marine.areas import Area
from isotach.core.readers.source import Source, open_sources
from isotach.core.readers.text import read_text

MOST_AREAS = 1000
_DETAIL = 0.004  # degrees; a surveyed coastline would only weigh the case down
_NAME_KEYS = ("name", "name_en", "area", "area_name", "areaname", "zone", "title", "label", "navn", "nom", "naam", "id")
Shape = tuple[str, list[Any], CRS | None]
"""A name, polygons as GeoJSON nests them, and their coordinate system if it is not degrees."""


def holds_areas(head: bytes) -> bool:
    text = head.replace(b"\0", b"")
    return bool(
        re.search(rb"<(\w+:)?kml\b", text) or re.match(rb'(?s)\W*\{.*"(features|geometry|coordinates)"\s*:', text)
    )


def read_areas(path: Path) -> tuple[Area, ...]:
    """Polygons under one name make one area."""
    sources, found = open_sources(path), dict[str, list[tuple[Points, ...]]]()
    for source in sources:
        with source.reading():
            for index, (name, polygons, crs) in enumerate(_shapes(source, sources), 1):
                if polygons:
                    rings = [tuple(_ring(source, ring, crs) for ring in polygon) for polygon in polygons]
                    found.setdefault(" ".join(re.sub(r"[\x00-\x1f]", " ", name).split()) or f"Area {index}", []).extend(
                        rings
                    )
    if not 0 < len(found) <= MOST_AREAS:
        raise FileError(path, f"it has more than {MOST_AREAS} areas" if found else "it holds no polygons")
    try:
        return tuple(Area(name, tuple(polygons)) for name, polygons in found.items())
    except IsotachError as error:
        raise FileError(path, f"one of its areas is impossible. {error}") from None


def _shapes(source: Source, all_sources: list[Source]) -> Iterator[Shape]:
    if source.format == "shapefile" and source.path.suffix.lower() != ".shx":
        yield from _shapefile(source, all_sources)
    elif source.format == "text":
        with source.path.open("rb") as file:
            if not holds_areas(head := file.read(4096)):
                return
        declared = re.match(rb'<\?xml[^>]*encoding=["\']([\w-]+)', head)
        text, guessed = read_text(source, declared[1].decode() if declared else None)
        if guessed and re.search(r"[^\x00-\x7f]{3}", text):
            raise source.refuse("its names are in an unknown code page; save it as UTF-8")
        text = text.strip()
        yield from _kml(source, text) if text.startswith("<") else _geojson(json.loads(text))


def _ring(source: Source, corners: list[Any], crs: CRS | None) -> Points:
    lon, lat = np.array([corner[:2] for corner in corners], float).reshape(-1, 2).T
    if crs is not None and crs.is_projected:
        lon, lat = Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform(lon, lat)
    if not ((np.abs(lat) <= 90) & (np.abs(lon) <= 540)).all():
        raise source.refuse("its coordinates are not longitudes and latitudes, and it does not say what they are")
    if len(lat) > 200:
        kept = shapely.get_coordinates(shapely.linestrings(lon, lat).simplify(_DETAIL))
        lon, lat = kept.T if len(kept) > 3 else (lon, lat)
    return tuple(zip(lat.round(5).tolist(), lon.round(5).tolist(), strict=True))


def _name(properties: Mapping[str, Any]) -> str:
    values = {key.lower(): value for key, value in properties.items() if value not in (None, "")}
    texts = (value for value in values.values() if isinstance(value, str))
    return str(next((values[key] for key in _NAME_KEYS if key in values), next(texts, "")))


def _polygons(geometry: Mapping[str, Any] | None) -> list[Any]:
    kind = geometry and geometry.get("type")
    if geometry and kind == "GeometryCollection":
        return [polygon for part in geometry["geometries"] for polygon in _polygons(part)]
    if geometry and kind in ("Polygon", "MultiPolygon"):
        return [
            each for each in (geometry["coordinates"] if kind == "MultiPolygon" else [geometry["coordinates"]]) if each
        ]
    return []


def _geojson(document: Mapping[str, Any]) -> Iterator[Shape]:
    named = (document.get("crs") or {}).get("properties", {}).get("name")
    for feature in document.get("features", [document]):
        name = _name(feature.get("properties") or {}) or str(feature.get("id", ""))
        yield name, _polygons(feature.get("geometry", feature)), CRS(named) if named else None


def _kml(source: Source, text: str) -> Iterator[Shape]:
    if "<!ENTITY" in text:
        raise source.refuse("it defines XML entities, which a KML file has no need of")
    for mark in ElementTree.fromstring(re.sub(r"^<\?xml.*?\?>", "", text)).iterfind(".//{*}Placemark"):
        fields = {each.get("name", ""): "".join(each.itertext()).strip() for each in mark.iterfind(".//{*}SimpleData")}
        polygons = [
            [
                [corner.split(",") for corner in re.sub(r"\s*,\s*", ",", ring.text or "").split()]
                for side in ("outer", "inner")
                for ring in polygon.iterfind(f"{{*}}{side}BoundaryIs//{{*}}coordinates")
            ]
            for polygon in mark.iterfind(".//{*}Polygon")
        ]
        yield mark.findtext("{*}name") or _name(fields), polygons, None


def _shapefile(source: Source, all_sources: list[Source]) -> Iterator[Shape]:
    import shapefile

    packed = source.path != source.origin
    beside = [each.path for each in all_sources] if packed else source.path.parent.iterdir()
    parts = {path.suffix.lower(): path for path in beside if path.stem == source.path.stem}
    if ".dbf" not in parts:
        raise source.refuse("its .dbf file, which holds the names, is missing")
    crs = CRS(parts[".prj"].read_text(errors="replace")) if ".prj" in parts else None
    encoding = parts[".cpg"].read_text(errors="replace").strip() if ".cpg" in parts else "utf-8"
    with ExitStack() as stack:
        shapes, table = (stack.enter_context(path.open("rb")) for path in (source.path, parts[".dbf"]))
        for each in shapefile.Reader(shp=shapes, dbf=table, encoding="latin-1").iterShapeRecords():
            name = _name(each.record.as_dict() if each.record else {}).encode("latin-1")
            polygons = _polygons(each.shape.__geo_interface__) if each.shape and each.shape.points else []
            try:
                yield name.decode(f"cp{encoding}" if encoding.isdigit() else encoding), polygons, crs
            except (UnicodeDecodeError, LookupError):
                yield name.decode("cp1252", errors="replace"), polygons, crs
