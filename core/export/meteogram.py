"""A meteogram as a table: a row for each time, and then one for each report."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.flags import Flag, flag_names
from isotach.core.data.meteogram import Measured, Meteogram
from isotach.core.data.sea import SeaFlag, sea_flag_names
from isotach.core.export.tables import SPREADSHEET_ENCODING, Cell, csv_text
from isotach.core.files import write_text
from isotach.core.times import from_seconds, iso_time
from isotach.core.units import HPA, beaufort_forces, wind_direction

Columns = dict[str, list[Cell]]
_PART_NAMES = {"total": "wave", "wind_sea": "wind_sea", "swell": "swell"}


def _numbers(decimals: int, **columns: Array) -> Columns:
    """A column of gaps is left out."""
    return {
        name: [round(value, decimals or None) if np.isfinite(value) else None for value in values.tolist()]
        for name, values in columns.items()
        if np.isfinite(values).any()
    }


def _worked_out(gram: Meteogram) -> Columns:
    count, direction = len(gram.times), wind_direction(gram.vector).round(1) % 360
    columns: Columns = {"time": list(map(iso_time, gram.times)), "source": [gram.source] * count}
    columns |= _numbers(4, lat=np.full(count, gram.place.lat), lon=np.full(count, gram.place.lon))
    columns |= _numbers(3, speed_ms=gram.speed) | _numbers(1, direction_deg=direction)
    columns |= _numbers(0, beaufort=beaufort_forces(gram.speed))
    columns |= _numbers(2, likely_low_ms=gram.low, likely_high_ms=gram.high, gust_ms=gram.gust)
    if gram.beside:
        columns |= _numbers(2, **{"incoming_ms" if gram.on_terrain else "file_speed_ms": gram.beside[1]})
    if members := gram.members:
        columns |= _numbers(2, members_least_ms=members.least, members_most_ms=members.most)
        columns |= _numbers(3, gale_chance=members.gale_chance)
    columns |= _numbers(1, height_m=gram.pressure) if gram.level else _numbers(2, pressure_hpa=gram.pressure / HPA)
    columns["flags"] = [" ".join(flag_names(Flag(int(each)))) for each in gram.flags]
    if gram.sea:
        for part, waves in gram.sea.parts.items():
            name = _PART_NAMES[part]
            columns |= _numbers(2, **{f"{name}_height_m": waves.height})
            columns |= _numbers(1, **{f"{name}_period_s": waves.period, f"{name}_direction_deg": waves.direction})
        columns["sea_flags"] = [" ".join(sea_flag_names(SeaFlag(int(each)))) for each in gram.sea.flags]
    return columns


def _reported(station: Measured) -> Columns:
    times: list[Cell] = [iso_time(from_seconds(each)) for each in station.seconds]
    columns: Columns = {"time": times, "source": [station.name] * len(times)}
    columns |= _numbers(2, speed_ms=station.speed, direction_deg=station.direction, gust_ms=station.gust)
    columns |= _numbers(2, pressure_hpa=station.pressure / HPA, wave_height_m=station.waves)
    return columns | _numbers(1, distance_km=station.distance / 1000, anemometer_m=station.height)


def write_meteogram(path: Path, gram: Meteogram) -> None:
    parts = [_worked_out(gram), *map(_reported, gram.stations)]
    header = list(dict.fromkeys(name for part in parts for name in part))

    def rows() -> Iterator[list[Cell]]:
        for part in parts:
            for row in range(len(part["time"])):
                yield [part[name][row] if name in part else None for name in header]

    write_text(path, csv_text(header, rows()), SPREADSHEET_ENCODING)
