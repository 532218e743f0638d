"""A chart as an xarray dataset."""

from typing import Any

import numpy as np
import xarray
from xarray.backends import BackendArray
from xarray.core import indexing

from isotach.core.arrays import Array
from isotach.core.export.netcdf import CF_ATTRIBUTES, coordinates
from isotach.core.synoptic.chart import Chart


class _Lazy(BackendArray):
    def __init__(self, chart: Chart, quantity: str) -> None:
        self._chart, self._quantity = chart, quantity
        self.shape, self.dtype = (len(chart.times), *chart.grid.shape), np.dtype(np.float32)

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.BASIC, self._read)

    def _read(self, key: tuple[Any, ...]) -> Array:
        steps = range(self.shape[0])[key[0]]
        if isinstance(steps, int):
            return np.array(self._chart.field(self._quantity, steps)[key[1:]])
        return np.array([self._chart.field(self._quantity, step)[key[1:]] for step in steps])


def as_dataset(chart: Chart) -> xarray.Dataset:
    dimensions, axes, mapping = coordinates(chart.grid)
    times = np.array([time.replace(tzinfo=None) for time in chart.times], "datetime64[s]")
    variables = {
        name: xarray.Variable(
            ("time", *dimensions),
            indexing.LazilyIndexedArray(_Lazy(chart, name)),
            CF_ATTRIBUTES[name] | {"grid_mapping": "crs"},
        )
        for name in chart.quantities
    }
    return xarray.Dataset(variables, {"time": times, "crs": ((), 0, mapping), **axes}, {"Conventions": "CF-1.8"})
