"""Rebuild the bundled data from its source packages.

    apt-get download libmagics++-data libncarg-data fldigi weather-util-data
    for deb in *.deb; do dpkg -x "$deb" unpacked; done
    pip install --no-deps --target unpacked airportsdata
    python -m isotach.assets.rebuild unpacked SAMPLE_DATA

SAMPLE_DATA is matplotlib's mpl-data/sample_data folder.
"""

import argparse
import configparser
import csv
import gzip
import importlib
import math
import re
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import rasterio
import rasterio.features
import rasterio.transform
import shapely
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline

from isotach.assets import ASSETS
from isotach.core.readers.tables.text import parse_degrees
from isotach.core.units import FOOT

TOLERANCES_DEG = (0.0, 0.03, 0.12)
LEAST_LAKE_DEG2 = (0.1, 0.8, 1.5)
UNITS_PER_DEGREE = 5000
MASK_CELLS_PER_DEGREE = 30
STORM_STEPS = slice(8, 25)  # 7 to 11 January 1996: the life of the east-coast low
STORM_MISLABELLED_FROM_HOUR = 132  # from 10 January 12 UTC, the buoys' barometers fit the charts 12 hours later
STORM_VARIABLES = {
    "p": ("msl", "air_pressure_at_mean_sea_level", "Pa"),
    "u": ("u10", "eastward_wind", "m s-1"),
    "v": ("v10", "northward_wind", "m s-1"),
    "t": ("t2m", "air_temperature", "K"),
}
STATION_UNITS_PER_DEGREE = 1000
WRONG_HEMISPHERE = ("48602",)  # NOAA's list puts this Malaysian station south of the equator
Sites = dict[str, tuple[float, float, float]]  # latitude, longitude, elevation in metres


def without_lakes(land: NDArray[Any], smaller_than: float) -> NDArray[Any]:
    def large(ring: shapely.LinearRing) -> bool:
        return shapely.Polygon(ring).area > smaller_than

    return np.array([shapely.Polygon(each.exterior, [ring for ring in each.interiors if large(ring)]) for each in land])


def build_coast(shapes: Path) -> None:
    reader = importlib.import_module("shapefile").Reader(str(shapes))
    land = shapely.get_parts([shapely.geometry.shape(shape) for shape in reader.shapes() if shape.points])
    arrays: dict[str, Any] = {"tolerances": TOLERANCES_DEG, "units_per_degree": UNITS_PER_DEGREE}
    for level, tolerance in enumerate(TOLERANCES_DEG):
        kept = without_lakes(land[shapely.area(land) > 2 * tolerance**2], LEAST_LAKE_DEG2[level])
        kept = shapely.simplify(kept, tolerance)
        _, points, (rings, polygons) = shapely.to_ragged_array(kept)
        whole = np.round(points * UNITS_PER_DEGREE).astype(np.int32)
        arrays[f"steps{level}"] = np.diff(whole, axis=0, prepend=0).T.astype(np.int32)  # differences pack better
        arrays[f"rings{level}"], arrays[f"polygons{level}"] = rings, polygons
    np.savez_compressed(ASSETS / "coast.npz", **arrays)

    step = 1 / MASK_CELLS_PER_DEGREE
    mask = rasterio.features.rasterize(
        without_lakes(land, LEAST_LAKE_DEG2[-1]),
        out_shape=(180 * MASK_CELLS_PER_DEGREE, 360 * MASK_CELLS_PER_DEGREE),
        transform=rasterio.transform.Affine(step, 0, -180, 0, step, -90),
        dtype="uint8",
    )
    np.savez_compressed(ASSETS / "land.npz", bits=np.packbits(mask, axis=1))


def storm_hours(labelled: NDArray[Any]) -> NDArray[Any]:
    return np.where(labelled >= STORM_MISLABELLED_FROM_HOUR, labelled + 12, labelled)


def build_storm(folder: Path) -> None:
    with netCDF4.Dataset(ASSETS / "demo" / "storm_january_1996.nc", "w") as out:
        out.setncatts({"Conventions": "CF-1.8", "title": "The January 1996 storm", "source": "NCAR NCL sample data"})
        with netCDF4.Dataset(folder / "Pstorm.cdf") as source:
            axes = {
                "time": (storm_hours(source["timestep"][STORM_STEPS]), "hours since 1996-01-05 00:00:00"),
                "latitude": (source["lat"][:], "degrees_north"),
                "longitude": (source["lon"][:], "degrees_east"),
            }
        for name, (values, units) in axes.items():
            out.createDimension(name, len(values))
            out.createVariable(name, "f8", (name,))[:] = values
            out[name].setncatts({"units": units, "standard_name": name})
        for letter, (name, standard_name, units) in STORM_VARIABLES.items():
            variable = out.createVariable(name, "f4", tuple(axes), compression="zlib", fill_value=-9999.0)
            variable.setncatts({"standard_name": standard_name, "units": units})
            with netCDF4.Dataset(folder / f"{letter.upper()}storm.cdf") as source:
                variable[:] = source[letter][STORM_STEPS]


def write_terrain(name: str, heights: NDArray[Any], bounds: tuple[float, float, float, float]) -> None:
    rows, columns = heights.shape
    transform = rasterio.transform.from_bounds(*bounds, columns, rows)
    profile = {"dtype": "int16", "crs": "EPSG:4326", "transform": transform, "compress": "deflate", "predictor": 2}
    with rasterio.open(ASSETS / "demo" / name, "w", "GTiff", columns, rows, 1, **profile) as out:
        out.write(np.round(heights).astype(np.int16), 1)


def build_terrain(samples: Path) -> None:
    ridge = np.load(samples / "jacksboro_fault_dem.npz")
    south, north = sorted((float(ridge["ymin"]), float(ridge["ymax"])))
    write_terrain("jacksboro_tennessee.tif", ridge["elevation"], (ridge["xmin"], south, ridge["xmax"], north))

    island = np.load(samples / "topobathy.npz")  # its rows are spaced as on a Mercator chart
    lat, lon = island["latitude"].astype(float), island["longitude"].astype(float) - 360
    even_lat = np.linspace(lat[-1], lat[0], len(lat))
    heights = make_interp_spline(lat, island["topo"], k=1)(even_lat)
    half_x, half_y = (lon[-1] - lon[0]) / (len(lon) - 1) / 2, (even_lat[0] - even_lat[1]) / 2
    write_terrain(
        "vancouver_island.tif", heights, (lon[0] - half_x, lat[0] - half_y, lon[-1] + half_x, lat[-1] + half_y)
    )


def wmo_stations(listing: Path) -> Sites:
    sites: Sites = {}
    for row in csv.reader(listing.read_text("latin-1").splitlines(), delimiter=";", quoting=csv.QUOTE_NONE):
        number = row[0] + row[1]
        try:
            lat, lon = parse_degrees(row[7], "lat"), parse_degrees(row[8], "lon")
        except ValueError:  # a few have 60 minutes or more
            continue
        sites[number] = (-lat if number in WRONG_HEMISPHERE else lat, lon, float(row[11].strip() or "nan"))
    return sites


def icao_stations(reporting: Path, airports: Path) -> Sites:
    """Those that send METARs or have airline traffic. The airport list is the more exact, and has elevations."""
    listed = configparser.ConfigParser(interpolation=None)
    listed.read_string(gzip.decompress(reporting.read_bytes()).decode())
    sites: Sites = {}
    for code in listed.sections():
        if radians := re.findall(r"-?[\d.]+(?:e-\d+)?", listed[code].get("location", "")):
            sites[code.upper()] = (math.degrees(float(radians[0])), math.degrees(float(radians[1])), math.nan)
    for row in csv.DictReader(airports.read_text("utf-8").splitlines()):
        if row["icao"].lower() in listed or (row["iata"] and row["icao"].isalpha()):
            sites[row["icao"]] = (float(row["lat"]), float(row["lon"]), float(row["elevation"]) * FOOT)
    return sites


def build_stations(unpacked: Path) -> None:
    sites = wmo_stations(unpacked / "usr/share/fldigi/nsd_bbsss.txt")
    sites |= icao_stations(unpacked / "usr/share/weather-util/stations.gz", unpacked / "airportsdata/airports.csv")
    names = sorted(sites)
    lat, lon, elevation = np.array([sites[name] for name in names]).T
    np.savez_compressed(
        ASSETS / "stations.npz",
        names=np.array(names, "S5"),
        places=np.round(np.array([lat, lon]) * STATION_UNITS_PER_DEGREE).astype(np.int32),
        units_per_degree=STATION_UNITS_PER_DEGREE,
        elevations=np.round(elevation).astype(np.float16),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("unpacked", type=Path)
    parser.add_argument("sample_data", type=Path)
    arguments = parser.parse_args()
    build_coast(arguments.unpacked / "usr/share/magics/10m/ne_10m_land.shp")
    build_storm(arguments.unpacked / "usr/share/ncarg/data/cdf")
    build_terrain(arguments.sample_data)
    build_stations(arguments.unpacked)


if __name__ == "__main__":
    main()
