"""Values are checked against the table's ranges. A pressure's unit goes by its size, which lies less often than a
file's attributes do."""

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.quantities import QUANTITIES
from isotach.core.geo.land import is_land
from isotach.core.readers.charts.record import Record
from isotach.core.units import HPA, ZERO_CELSIUS

_PASCALS_PER_UNIT = (1.0, HPA, 1000.0)
_LOWEST, _HIGHEST = QUANTITIES["msl"].plausible  # the records are 870 and 1085 hPa
_FILL_VALUES = (-9999.0, -999.0, -32767.0, -32768.0, 9999.0)
_ROUNDING = 1e-3  # of a range: packing may put a value this far past its end
_LEAST_KELVIN = 100
_LEAST_PERCENT = 10


def load_si(record: Record) -> Array:
    values, row = np.asarray(record.load(), float), QUANTITIES[record.quantity]
    low, high = row.plausible
    least, most = np.fmin.reduce(values, None), np.fmax.reduce(values, None)
    if fills := [fill for fill in _FILL_VALUES if least <= fill <= most and not low <= fill <= high]:
        values = np.where(np.isin(values, fills), np.nan, values)
    known = values.ravel() if (finite := np.isfinite(values)).all() else values[finite]
    if known.size == 0:
        return values
    typical = float(np.median(known[:: max(known.size // 10_000, 1)]))
    if row.name == "msl":
        return _pressure(record, values, known, typical)
    if row.unit == "K" and typical < _LEAST_KELVIN:
        values = values + ZERO_CELSIUS
    elif row.plausible == (0, 1) and _LEAST_PERCENT < known.max() < 101:
        values = values / 100
    elif row.kind == "direction":
        values = np.where(values < 0, values + 360, values)
    margin = _ROUNDING * (high - low)
    return np.where((values >= low - margin) & (values <= high + margin), np.clip(values, low, high), np.nan)


def _pressure(record: Record, values: Array, known: Array, typical: float) -> Array:
    name = f"'{record.variable}'"
    factor = next((factor for factor in _PASCALS_PER_UNIT if 500 * HPA < typical * factor < _HIGHEST), None)
    if factor is None:
        found = f"is {typical:g} everywhere" if np.ptp(known) == 0 else f"has values around {typical:.4g}"
        raise record.source.refuse(f"{name} {found}, which is no sea-level pressure")
    low, high = known.min() * factor, known.max() * factor
    if low < 300 * HPA or high > _HIGHEST:
        raise record.source.refuse(f"{name} runs from {low / HPA:.4g} to {high / HPA:.4g} hPa, which is impossible")
    if low < _LOWEST:
        raise record.source.refuse(
            f"{name} falls to {low / HPA:.0f} hPa, so it is surface pressure and not sea-level pressure"
        )
    return values * factor


def check_not_surface_pressure(record: Record, pressure: Array) -> None:
    """Over low hills, surface pressure stays in range but follows the ground from one point to the next."""
    if record.grid.spacing > 150e3:
        return
    stride = max(int(np.sqrt(pressure.size / 250_000)), 1)
    around = (pressure[:-2, 1:-1] + pressure[2:, 1:-1] + pressure[1:-1, :-2] + pressure[1:-1, 2:]) / 4
    jagged = np.abs(pressure[1:-1, 1:-1] - around)[::stride, ::stride]
    lat, lon = (part[1:-1:stride, 1:-1:stride] for part in record.grid.lat_lon)
    over_land = jagged[is_land(lat, lon) & np.isfinite(jagged)]
    if over_land.size > 50 and np.mean(over_land > 2.5 * HPA) > 0.15:
        raise record.source.refuse(
            f"'{record.variable}' rises and falls with the hills, so it is surface pressure and not sea-level pressure"
        )
