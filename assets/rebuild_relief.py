"""Rebuild relief.npz and hills.npz from ETOPO5 and the bundled land mask.

    apt-get download ferret-datasets
    dpkg -x ferret-datasets*.deb unpacked
    python -m isotach.assets.rebuild_relief unpacked/usr/share/ferret-vis/data/etopo5.cdf

Each layer of relief.npz has cells of 10 minutes, from the South Pole and the date line. hills.npz has ETOPO5's own
nodes, in bands of latitude. core/geo/relief.py says what they hold.
"""

import argparse
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from isotach.assets import ASSETS

ROWS, COLUMNS = 1080, 2160
CELL_KM = 18.53
METRES_PER_STEP = 25
MEAN_OVER_KM = 40.0
CREST_FADES_KM = 60.0
COAST_WITHIN_KM = 120.0
HILL_BANDS = 24
Layer = NDArray[np.float64]


def cells_across(km: float) -> Layer:
    """In each row."""
    lat = np.radians(-90 + 180 * (np.arange(ROWS) + 0.5) / ROWS)
    return np.asarray(np.minimum(km / (CELL_KM * np.cos(lat)), COLUMNS / 8))


def land_share() -> Layer:
    with np.load(ASSETS / "land.npz") as stored:
        mask = np.unpackbits(stored["bits"], axis=1)
    fine = len(mask) // ROWS
    return np.asarray(mask.reshape(ROWS, fine, COLUMNS, fine).mean(axis=(1, 3)))


def land_nodes(etopo5: Path) -> Layer:
    """From the date line, with the sea at zero. ETOPO5 has a node every 5 minutes, from Greenwich."""
    with netCDF4.Dataset(etopo5) as source:
        return np.asarray(np.roll(np.maximum(np.asarray(source["ROSE"][:], float), 0), COLUMNS, axis=1))


def save_hills(nodes: Layer) -> None:
    """As the root of the height, which keeps low hills and packs well."""
    bands = np.split(np.round(np.sqrt(nodes[:-1])).astype(np.uint8), HILL_BANDS)
    arrays: dict[str, Any] = {f"band{index}": band for index, band in enumerate(bands)}
    np.savez_compressed(ASSETS / "hills.npz", **arrays)


def heights(nodes: Layer) -> tuple[Layer, Layer]:
    """The mean and the greatest in each cell."""
    middles = (slice(1, None, 2),) * 2
    return ndimage.uniform_filter(nodes, 3, mode="wrap")[middles], ndimage.maximum_filter(nodes, 3)[middles]


def smoothed(height: Layer) -> Layer:
    widths = cells_across(MEAN_OVER_KM)
    rows = [ndimage.gaussian_filter1d(row, width, mode="wrap") for row, width in zip(height, widths, strict=True)]
    return np.asarray(ndimage.gaussian_filter1d(np.array(rows), MEAN_OVER_KM / CELL_KM, axis=0))


def crest(highest: Layer) -> Layer:
    """The greatest of the heights around, each faded by a Gaussian of its distance."""
    widths, along = cells_across(CREST_FADES_KM)[:, None], highest
    for shift in range(-60, 61):
        along = np.maximum(along, np.roll(highest, shift, axis=1) * np.exp(-((shift / widths) ** 2)))
    result = along
    for shift in range(-9, 10):
        moved = along[np.clip(np.arange(ROWS) + shift, 0, ROWS - 1)]
        result = np.maximum(result, moved * np.exp(-((shift * CELL_KM / CREST_FADES_KM) ** 2)))
    return result


def within_reach(marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    widths = 2 * np.ceil(cells_across(COAST_WITHIN_KM)).astype(int) + 1
    rows = [ndimage.maximum_filter1d(row, width, mode="wrap") for row, width in zip(marked, widths, strict=True)]
    return np.asarray(ndimage.maximum_filter1d(np.array(rows), 2 * int(COAST_WITHIN_KM / CELL_KM) + 1, axis=0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("etopo5", type=Path)
    land, nodes = land_share(), land_nodes(parser.parse_args().etopo5)
    save_hills(nodes)
    mean, highest = (np.where(land > 0, each, 0) for each in heights(nodes))

    def in_steps(metres: Layer) -> NDArray[np.uint8]:
        return np.asarray(np.clip(np.round(metres / METRES_PER_STEP), 0, 255), np.uint8)

    np.savez_compressed(
        ASSETS / "relief.npz",
        land=np.round(100 * land).astype(np.uint8),
        height=in_steps(smoothed(mean)),
        crest=in_steps(crest(highest)),
        coastal=within_reach(land > 0) & within_reach(land < 1),
    )


if __name__ == "__main__":
    main()
