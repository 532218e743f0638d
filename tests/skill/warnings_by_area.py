"""Hits and false alarms of `best` by area, against the file's own wind: python tests/skill/warnings_by_area.py"""

import os
from pathlib import Path

import numpy as np

from isotach.core.marine.board import make_board
from isotach.core.readers.areas import read_areas
from isotach.core.readers.charts import read_chart
from isotach.core.synoptic.weather import Weather

DATA = Path(os.environ["ISOTACH_TEST_DATA"])
FILES = ("gfs_natlantic_20230312_6h.grb", "era5_natlantic_northsea_20200201_sst.nc")


def counts(name, areas):
    """Hits, misses and false alarms for each area, with one case for each time."""
    weather = Weather(read_chart(DATA / "pressure-and-wind" / name))
    ours, truth = (
        np.array(
            [[cell.known and cell.force >= 8 for cell in row] for row in make_board(weather, method, areas, 10).rows]
        )
        for method in ("best", "model")
    )
    return np.stack([ours & truth, ~ours & truth, ours & ~truth]).sum(axis=2).T


if __name__ == "__main__":
    areas = read_areas(DATA / "areas/uk_shipping_forecast_areas.geojson")
    table = np.hstack([counts(name, areas) for name in FILES])
    for name, row in [*zip((area.name for area in areas), table, strict=True), ("**All**", table.sum(axis=0))]:
        if row.any():
            print(f"| {name} | {' / '.join(map(str, row[:3]))} | {' / '.join(map(str, row[3:]))} |")
