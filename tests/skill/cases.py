"""The real cases that the wind methods are fitted and scored on."""

import os
from pathlib import Path

from isotach.core.readers.charts import read_chart
from isotach.core.synoptic.weather import Weather

FITTED = {
    "ERA5 Iceland": "era5_iceland*",
    "ERA5 North Atlantic": "era5_natlantic*",
    "GEFS global": "gefs_global*",
    "GFS global 2.5°": "gfs_global*",
    "GFS North America": "gfs_namerica*",
    "GFS North Atlantic": "gfs_natlantic*",
    "GFS Pacific": "gfs_pacific*",
    "HIRLAM North Sea": "hirlam*",
    "ARPEGE Channel": "arpege*",
}
HURRICANE = {"WRF Katrina": "wrfout*"}
NEVER_FITTED = {"NAM": "lambert_nam*", "WAFS": "thinned*"}


def data_folder():
    return Path(os.environ["ISOTACH_TEST_DATA"])


def weather_of(pattern):
    return Weather(read_chart(sorted(data_folder().glob(f"pressure-*/{pattern}"))))
