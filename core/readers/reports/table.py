"""Reports in text tables and spreadsheets: national services', loggers', and those that people type."""

import re

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.options.table import TableOptions
from isotach.core.data.reports import RANGES, Reports, joined, make_reports
from isotach.core.errors import FileError
from isotach.core.readers.source import Source
from isotach.core.readers.tables import units
from isotach.core.readers.tables.headings import parse_heading
from isotach.core.readers.tables.leftovers import looks_like_wind, tell_what_is_unused
from isotach.core.readers.tables.moments import pick_times, read_times
from isotach.core.readers.tables.pivot import pivoted
from isotach.core.readers.tables.positions import pick_positions, position_in, read_positions
from isotach.core.readers.tables.reading import Reading
from isotach.core.readers.tables.roles import ROLES
from isotach.core.readers.tables.table import Table, read_tables
from isotach.core.readers.tables.text import fold
from isotach.core.readers.tables.titles import fact_in
from isotach.core.readers.tables.typed import SPEED
from isotach.core.readers.tables.winds import pick_winds, read_winds
from isotach.core.units import FOOT, HPA

OFFERED_ROLES = (
    "name", "lat", "lon", "date", "time", "direction", "speed", "gust", "height", "pressure", "air_temperature",
    "sea_temperature", "wave_height",
)  # fmt: skip
WANTED = {"wind", "speed", "pressure", "u"}
"""Tags, of which the header of a table of reports has at least one."""

_FASTEST = 36.0  # m/s: hurricane force is not the usual wind of a table
_LOW_STATION = 12.0  # m: up to here a barometer reads within 1.5 hPa of the sea-level pressure
_USUAL_MAST = 50.0  # m
_LOWEST_USUAL, _LOW_USUAL = 940 * HPA, 980 * HPA  # of the median of pressures that are not said to be at sea level


def read(source: Source, options: TableOptions) -> Reports:
    tables = report_tables(source, options)
    return joined([reports_of(assign_roles(table, options), len(tables) > 1) for table in tables])


def report_tables(source: Source, options: TableOptions, first: int | None = None) -> list[Table]:
    return [pivoted(table) for table in read_tables(source, WANTED, options, first)]


def assign_roles(table: Table, options: TableOptions) -> Reading:
    """With the questions about columns kept, not raised."""
    reading = Reading(table, options)
    pick_positions(reading)
    pick_winds(reading)
    pick_times(reading)
    for role in (
        "system",
        "elevation",
        "height",
        "pressure",
        "sea_temperature",
        "air_temperature",
        "wave_height",
        "name",
    ):
        if reading.pick(role) and f"{role}_unit" in ROLES:
            reading.pick(f"{role}_unit")
    _check_pressure_level(reading)
    columns = reading.columns
    if not ({"speed", "u"} & columns.keys() or reading.questions):
        _ask_for_speed(reading)
    return reading


def _ask_for_speed(reading: Reading) -> None:
    rivals = [each for each in reading.table.columns if looks_like_wind(each) and "direction" not in each.tags]
    in_speed_units = any(each.tags.intersection(SPEED) and "max" not in each.tags for each in rivals)
    if "pressure" not in reading.columns:
        reading.doubt("speed", "none of its columns is marked as mean wind speed or sea-level pressure", rivals)
    elif ({"direction", "gust"} & reading.columns.keys() or in_speed_units) and "speed" not in reading.chosen:
        reading.doubt("speed", "it has columns of wind, but none is marked as the mean speed", rivals)


def _check_pressure_level(reading: Reading) -> None:
    """A plain "pressure" from a station on a hill may be the barometer's own reading."""
    column = reading.columns.get("pressure")
    if column is None or column.tags & {"sea-level", "altimeter"} or "pressure" in reading.chosen:
        return
    if any(word in ("not", "station") or "station-level" in tags for word, tags in column.statements[-1].words):
        reading.doubt("pressure", f"a title suggests that '{column.label}' is not reduced to sea level", [column])
        return
    if "elevation" in reading.columns:
        highest = np.nanmax([0, *reading.columns["elevation"].numbers])
    else:
        titles = reading.table.titles
        fact = titles.fact("elevation") or titles.fact("station", "height") or titles.fact("height", "sea-level")
        highest = float(found[0]) if fact and (found := re.match(r"\d+", fact[1])) else 0
    highest = max(highest, _doubtful_height(reading))
    if highest > _LOW_STATION:
        cause = f"it does not say whether '{column.label}' is reduced to sea level, from an elevation of {highest:g}"
        reading.doubt("pressure", cause, [column])


def _doubtful_height(reading: Reading) -> float:
    """The greatest under a plain "height", if it is so great that it may be the station's elevation; else 0."""
    column = reading.columns.get("height")
    if column is None or column.tags & {"sensor", "wind", "above-ground"} or "height" in reading.chosen:
        return 0.0
    highest = float(np.nanmax([0, *column.numbers]))
    return highest if highest > _USUAL_MAST else 0.0


def reports_of(reading: Reading, one_of_several: bool = False) -> Reports:
    table = reading.table
    if not any(sum(bool(re.search(r"\d", cell)) and len(cell) < 40 for cell in row) > 1 for _, row in table.rows[:50]):
        raise table.source.refuse("it is no table of reports: it needs a row of headings, and rows of numbers under it")
    reading.settle()
    found = _places(reading, table.sheet if one_of_several else table.source.origin.stem)
    if (times := read_times(reading)) is not None:
        found["time"] = times
    if winds := read_winds(reading, _FASTEST):
        found |= {"speed": winds.speed, "direction": winds.direction, "gust": winds.gust, "height": _heights(reading)}
    if "pressure" in reading.columns and (pressure := _pressures(reading)) is not None:
        found["pressure"] = pressure
    for role in ("air_temperature", "sea_temperature"):
        if role in reading.columns and (kelvin := units.temperatures(reading, role)) is not None:
            found[role] = kelvin
    if "wave_height" in reading.columns:
        found["wave_height"] = _wave_heights(reading)
    tell_what_is_unused(reading)
    if times is not None and 0 < (timeless := np.isnan(times)).sum() < len(times):
        # A report without a time counts at every time, which one from a series must not.
        reading.note(f"{timeless.sum():,} of {len(times):,} rows have no time, and are left out")
        found = {name: values[~timeless] for name, values in found.items()}
    return make_reports(table.source.origin, found, reading.understood, reading.notes)


def _places(reading: Reading, otherwise: str) -> dict[str, Array]:
    table, columns = reading.table, reading.columns
    if "system" in columns and "projcs" in map(fold, columns["system"].sample):
        raise table.source.refuse("its stations are in map coordinates (PROJCS); save them as GEOGCS")
    names = np.array(
        table.cells(columns["name"]) if "name" in columns else [titled_name(table)] * len(table.rows), object
    )
    if positions := read_positions(reading):
        return {"name": names, "lat": positions[0], "lon": positions[1]}
    listed = {  # KNMI and Open-Meteo list their stations above the table
        record[0][1].rstrip(":"): (place, fact_in(record, "name"))
        for record in table.titles.records
        if (place := position_in(reading, record))
    }
    if set(names) <= listed.keys():
        lat, lon = np.array([listed[name][0] for name in names]).T
        names = np.array([fact[1] if (fact := listed[name][1]) else name for name in names], object)
    else:
        place = position_in(reading, table.titles.facts) or reading.options.position
        if place is None or len(set(names) - {""}) > 1:
            cause = "it has no columns marked lat and lon to say where its reports are"
            if place is None:
                raise reading.ask(cause, "position", {"LAT,LON": ""})
            several = f"{cause}, and '{columns['name'].label}' names several stations"
            raise reading.ask(several, "column", {"lat=HEADING": "", "name=": "None"})
        if len({each[0] for each in listed.values()}) > 1:
            reading.note("the station has had several positions, and the last is used")
        lat, lon = np.full(len(names), place[0]), np.full(len(names), place[1])
    reading.understood["position"] = f"{lat[0]:g}, {lon[0]:g}" if np.ptp(lat) == 0 else "the list above the table"
    return {"name": np.where(names == "", otherwise, names), "lat": lat, "lon": lon}


def titled_name(table: Table) -> str:
    fact = table.titles.fact("station", "name") or table.titles.fact("name") or table.titles.fact("station")
    return fact[1] if fact and not fact[0].tags & {"m", "ft", "sea-level"} else ""


def _heights(reading: Reading) -> Array:
    """Of the anemometer: from its column, else from the speed's heading, else from the titles."""
    table, wind = reading.table, reading.columns.get("speed") or reading.columns["u"]
    height = next((each.level for each in wind.statements[:2] if each.level is not None), None)
    fact = table.titles.fact("height", "sensor", allowing=["above-ground"]) or table.titles.fact("height", "wind")
    if height is None and fact and (found := re.fullmatch(r"(\d+(?:\.\d+)?) ?(m|ft|)", fact[1])):
        height = float(found[1]) * (FOOT if found[2] == "ft" or "ft" in fact[0].tags else 1)
    if height is None and "height" not in reading.columns:
        titles = [parse_heading(text) for text in table.titles.texts if re.search(r"(?i)\bat \d", text)]
        levels = {each.level for each in titles if "wind" in each.tags and not each.tags & {"sea-level", "elevation"}}
        height = levels.pop() if len(levels) == 1 else None
    if height is not None or "height" not in reading.columns:
        reading.understood |= {} if height is None else {"height": f"{height:g} m"}
        return np.full(len(table.rows), np.nan if height is None else height)
    heights = units.lengths(reading, "height")
    if np.any(heights > RANGES["height"][1]):
        reading.note(f"'{reading.columns['height'].label}' is too high for an anemometer, and is left out")
        return heights * np.nan
    if _doubtful_height(reading):
        reading.note(f"'{reading.columns['height'].label}' is taken as the anemometer's height, not as an elevation")
    reading.tell("height")
    return heights


def _wave_heights(reading: Reading) -> Array:
    """A column of waves that cannot be read must not cost the wind."""
    try:
        heights = units.lengths(reading, "wave_height")
    except FileError as error:
        reading.note(f"its waves are left out ({error.cause})")
        return np.full(len(reading.table.rows), np.nan)
    reading.tell("wave_height")
    return np.where(np.isin(heights, (99, 99.9, 999)), np.nan, heights)


def _pressures(reading: Reading) -> Array | None:
    column = reading.columns["pressure"]
    is_stated = bool(column.tags & {"sea-level", "altimeter"}) or "pressure" in reading.chosen
    values = units.pressures(
        reading, "pressure", RANGES["pressure"][0] if is_stated else _LOWEST_USUAL, RANGES["pressure"][1]
    )
    if values is None:
        reading.note(f"'{column.label}' is not at sea level, and is left out")
        return None
    # 999.9 is a real pressure too: it stands for a missing one only where its row has others like it.
    marked = [sum(cell in ("99.9", "999.9", "99,9", "999,9") for cell in row) > 1 for _, row in reading.table.rows]
    nines = np.isclose(values, 999.9 * HPA, rtol=0, atol=1) & np.array(marked, bool)
    values = units.without_sentinels(reading, column, values / HPA, nines) * HPA if nines.any() else values
    if "altimeter" in column.tags:
        reading.note(f"'{column.label}' is the altimeter setting, which may be a few hPa from sea-level pressure")
    if not is_stated and np.isfinite(values).any() and np.nanmedian(values) < _LOW_USUAL:
        reading.note(f"'{column.label}' is taken as sea-level pressure, though it is low and is not said to be")
    return values
