"""A terrain wind for other programs: CF NetCDF, GeoTIFF, KMZ and CSV. Directions are from true north in all."""

import zipfile
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from isotach.core.arrays import Array
from isotach.core.errors import FileError, IsotachError
from isotach.core.export.tables import csv_text
from isotach.core.files import replacing, write_text
from isotach.core.geo import earth
from isotach.core.terrain.exposure import is_given_at_sea
from isotach.core.terrain.scene import TerrainScene
from isotach.core.units import format_direction, wind_direction

Writer = Callable[[Path, TerrainScene], None]
_KML = "http://www.opengis.net/kml/2.2"
_KML_ARROWS = 5000
_KML_COLOURS = ("ffb06621", "ffcfa967", "ffbfffff", "ff628aef", "ff2b18b2")  # blue to red, as aabbggrr


def fields_of(scene: TerrainScene) -> dict[str, Array]:
    if scene.wind is None:
        raise IsotachError(scene.problem or "There is no terrain wind to write.")
    vector = scene.wind.vector
    return {
        "speed": scene.wind.speed,
        "direction": wind_direction(vector),
        "u": vector.real,
        "v": vector.imag,
        "elevation": scene.domain.heights,
        "flags": scene.wind.flags,
    }


def attributes_of(scene: TerrainScene) -> dict[str, str | float]:
    settings = scene.settings
    return {
        "model": scene.model.name,
        "height_m": settings.height,
        "incoming_speed_ms": settings.speed,
        "incoming_direction_deg": settings.direction,
        "incoming_over": "sea" if is_given_at_sea(scene.domain, settings) and not scene.model.at_night else "land",
        "comment": " ".join(scene.cautions),
    }


def _write_netcdf(path: Path, scene: TerrainScene) -> None:
    from isotach.core.export.netcdf import write_netcdf

    write_netcdf(
        path, scene.grid, [scene.time] if scene.time else None, lambda _: fields_of(scene), attributes_of(scene)
    )


def _write_geotiff(path: Path, scene: TerrainScene) -> None:
    import rasterio  # slow to load, and the window starts without it
    from rasterio.transform import Affine

    grid, fields, step = scene.grid, fields_of(scene), scene.domain.step
    transform = Affine(step, 0, grid.x[0] - step / 2, 0, -step, grid.y[-1] + step / 2)
    profile = {"crs": grid.crs, "transform": transform, "dtype": "float32", "nodata": np.nan, "compress": "deflate"}
    with rasterio.MemoryFile() as memory:  # GDAL reports a full disk only on its console
        with memory.open("GTiff", grid.shape[1], grid.shape[0], len(fields), **profile) as out:
            out.write(np.array([values[::-1] for values in fields.values()], np.float32))
            out.descriptions, out.units = tuple(fields), ("m/s", "degree", "m/s", "m/s", "m", "")
            out.update_tags(**attributes_of(scene))
        with replacing(path) as scratch:
            scratch.write_bytes(memory.read())


def _write_csv(path: Path, scene: TerrainScene) -> None:
    fields, (lat, lon) = fields_of(scene), scene.grid.lat_lon
    columns = [lat.round(6), lon.round(6), *(values.astype(float).round(2) for values in fields.values())]
    columns[-1] = fields["flags"]
    header = ("lat", "lon", "speed_ms", "direction_deg", "u_ms", "v_ms", "elevation_m", "flags")
    write_text(path, csv_text(header, zip(*(column.ravel().tolist() for column in columns), strict=True)))


def _write_kmz(path: Path, scene: TerrainScene) -> None:
    fields = fields_of(scene)
    stride = max(int(np.ceil(np.sqrt(fields["speed"].size / _KML_ARROWS))), 1)
    lat, lon, speed, direction, u, v = (
        values[stride // 2 :: stride, stride // 2 :: stride].ravel()
        for values in (*scene.grid.lat_lon, fields["speed"], fields["direction"], fields["u"], fields["v"])
    )
    top = max(float(speed.max()), 1e-6)
    shape = np.array([0, 1, 0.7 + 0.15j, 1, 0.7 - 0.15j])  # from the cell's centre, downwind
    lats, lons = earth.travel(
        lat[:, None], lon[:, None], (u + 1j * v)[:, None] / top * stride * scene.domain.step * shape
    )

    def add(parent: ElementTree.Element, tag: str, text: str | None = None) -> ElementTree.Element:
        element = ElementTree.SubElement(parent, tag)
        element.text = text
        return element

    root = ElementTree.Element("kml", xmlns=_KML)
    document = add(root, "Document")
    add(document, "name", f"{scene.model.name} wind at {scene.settings.height:g} m")
    add(document, "description", " ".join((f"Blue is calm and red is {top:.1f} m/s.", *scene.cautions)))
    for index, colour in enumerate(_KML_COLOURS):
        line = add(ElementTree.SubElement(document, "Style", id=f"s{index}"), "LineStyle")
        add(line, "color", colour)
        add(line, "width", "2")
    for row in range(len(speed)):
        mark = add(document, "Placemark")
        add(mark, "description", f"{speed[row]:.1f} m/s from {format_direction(direction[row])}")
        add(mark, "styleUrl", f"#s{min(int(speed[row] / top * len(_KML_COLOURS)), len(_KML_COLOURS) - 1)}")
        points = " ".join(f"{x:.6f},{y:.6f}" for x, y in zip(lons[row], lats[row], strict=True))
        add(add(mark, "LineString"), "coordinates", points)
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", ElementTree.tostring(root, "utf-8", xml_declaration=True))


WRITERS: dict[str, Writer] = {".nc": _write_netcdf, ".tif": _write_geotiff, ".kmz": _write_kmz, ".csv": _write_csv}


def writer_for(path: Path) -> Writer:
    suffix = path.suffix.lower().replace(".tiff", ".tif")
    if suffix not in WRITERS:
        raise FileError(path, f"its name must end in one of {', '.join(WRITERS)}")
    return WRITERS[suffix]
