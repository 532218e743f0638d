"""The legends that weather services publish apart from their files, for layouts that are known by their headings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from isotach.core.readers.tables.calendar_columns import calendar_legend


@dataclass(frozen=True)
class Service:
    """It is known by any one of its `marks`, each a set of headings. `legend` says headings again in plain words.

    In both, headings are in lower case, with "_" for a space.
    """

    title: str
    marks: tuple[str, ...]
    legend: Mapping[str, str]


SERVICES = (
    Service(
        "NDBC",
        ("yy mm dd hh wspd", "yyyy mm dd hh wspd"),
        {
            "wspd": "wind speed m/s",
            "gst": "gust m/s",
            "bar pres": "sea-level pressure",
            "atmp": "air temperature C",
            "wtmp": "sea temperature C",
            "wvht": "wave height m",
            "yy yyyy": "year UTC",
        },
    ),
    Service(
        "Iowa Environmental Mesonet",
        ("station valid sknt", "station valid sped drct"),
        {"valid": "time UTC", "sped": "wind speed mph", "gust": "gust kt", "gust_mph": "gust mph", "alti": "QNH"},
    ),
    Service(
        "KNMI",
        ("stn yyyymmdd hh",),
        {
            "hh": "hour UTC",
            "dd": "wind direction degrees",
            "ff": "mean wind speed 0.1 m/s",
            "fh": "wind speed 0.1 m/s",
            "fx": "gust 0.1 m/s",
            "t": "air temperature 0.1 C",
            "p": "sea-level pressure 0.1 hPa",
            "u t10 t10n td n y m s": "other",
        },
    ),
    Service(
        "Météo-France",
        ("num_poste aaaammjjhh", "num_poste aaaammjjhhmn"),
        {
            "ff": "wind speed m/s",
            "dd": "wind direction degrees",
            "fxi": "gust m/s",
            "t": "air temperature C",
            "tmer": "sea temperature C",
            "alti": "elevation",
            "qff u ff2 dd2 n": "other",
        },
    ),
    Service(
        "Météo-France",
        ("numer_sta date pmer",),
        {
            "numer_sta": "station",
            "date": "date UTC",
            "ff": "wind speed m/s",
            "dd": "wind direction degrees",
            "raf10": "gust m/s",
            "t": "air temperature K",
            "pres": "station pressure",
            "u n": "other",
        },
    ),
    Service(
        "DWD",
        ("stations_id mess_datum",),
        {
            "f ff ff_10 fm": "wind speed m/s",
            "d dd dd_10": "wind direction degrees",
            "fk": "wind force",
            "fx fx_10 fx_911": "gust m/s",
            "p": "sea-level pressure",
            "p0 pp_10 pm": "station pressure",
            "tt_tu tt_10 tt tmk": "air temperature C",
        },
    ),
    Service(
        "Meteostat",
        ("wspd wpgt",),
        {"wspd": "wind speed km/h", "wpgt": "gust km/h", "pres": "sea-level pressure", "temp": "air temperature C"},
    ),
    Service(
        "Met Éireann",
        ("date ind wdsp",),
        {"date": "date UTC", "wdsp": "wind speed kt", "msl": "sea-level pressure", "temp": "air temperature C"},
    ),
    Service(
        "Met Office MIDAS",
        ("wind_speed_unit_id src_id",),
        {
            "ob_time ob_end_time": "time UTC",
            "src_id": "station",
            "wind_speed_unit_id": "wind speed unit",
            "q10mnt_mxgst_spd max_gust_speed": "gust kt",
            "air_temperature": "air temperature C",
        },
    ),
    Service(
        "AEMET",
        ("idema fint",),
        {
            "ubi": "name",
            "fint": "time UTC",
            "vv": "wind speed m/s",
            "dv": "wind direction degrees",
            "vmax": "gust m/s",
            "pres": "station pressure",
            "pres_nmar": "sea-level pressure",
            "ta": "air temperature C",
        },
    ),
    Service("AEMET", ("fecha_y_hora_oficial",), {"presión_(hpa)": "station pressure"}),
    Service(
        "Météo-France",
        ("validity_time insert_time ff",),
        {
            "geo_id_insee geo_id_wmo": "station id",
            "validity_time": "time UTC",
            "ff": "wind speed m/s",
            "dd": "wind direction degrees",
            "fxi fxi10 raf10": "gust m/s",
            "t": "air temperature K",
            "pres": "station pressure",
            "reference_time u n": "other",
        },
    ),
    Service(
        "MeteoSwiss",
        ("station_abbr reference_timestamp", "station/location date fu3010z0"),
        {
            "station_abbr": "station",
            "reference_timestamp date": "time UTC",
            "fkl010z0 fkl010h0": "wind speed m/s",
            "fu3010z0 fu3010h0": "wind speed km/h",
            "dkl010z0 dkl010h0": "wind direction degrees",
            "fkl010z1 fkl010h1": "gust m/s",
            "fu3010z1 fu3010h1": "gust km/h",
            "pp0qffs0 pp0qffh0": "sea-level pressure",
            "pp0qnhs0 pp0qnhh0": "QNH",
            "tre200s0 tre200h0": "air temperature C",
        },
    ),
    Service(
        "GeoSphere Austria",
        ("time station ff ffx", "time station ff tl", "time station ffam"),
        {
            "ff": "wind speed m/s",
            "ffam": "mean wind speed m/s",
            "dd": "wind direction degrees",
            "ffx": "gust m/s",
            "p": "station pressure",
            "pred": "sea-level pressure",
            "tl": "air temperature C",
        },
    ),
    Service(
        "DMI",
        ("stationid observed",),
        {
            "observed": "time UTC",
            "wind_speed": "mean wind speed m/s",
            "wind_dir": "mean wind direction degrees",
            "wind_speed_past1h": "wind speed m/s",
            "wind_dir_past1h": "wind direction degrees",
            "wind_max": "gust m/s",
            "pressure": "station pressure",
            "pressure_at_sea": "sea-level pressure",
            "temp_dry": "air temperature C",
        },
    ),
    Service(
        "Environment Canada",
        ("climate_identifier wind_direction",),
        {
            "x": "lon",
            "y": "lat",
            "local_date": "date local",
            "wind_speed": "wind speed km/h",
            "wind_direction": "wind direction tens",
            "temp": "air temperature C",
        },
    ),
    Service(
        "rp5",
        ("t po dd ff ff10",),
        {
            "ff": "wind speed m/s",
            "ff10": "gust m/s",
            "t": "air temperature C",
            "p": "sea-level pressure mmHg",
            "po": "station pressure",
            "pa u ff3 h n": "other",
        },
    ),
    Service(
        "ICOADS",
        ("yr mo dy hr lat lon d w",),
        {
            "yr": "year UTC",
            "w": "wind speed m/s",
            "d": "wind direction degrees",
            "at": "air temperature C",
            "sst": "sea temperature C",
            "wd wp wh": "wave",
        },
    ),
    Service(
        "NOAA GSOD",
        ("wdsp mxspd frshtt",),
        {"wdsp": "wind speed kt", "gust": "gust kt", "temp": "air temperature F", "max min": "other"},
    ),
    Service(
        "KNMI",
        ("stn yyyymmdd fg",),
        {"fg": "wind speed 0.1 m/s", "ddvec": "wind direction degrees", "fxx": "gust 0.1 m/s", "fhvec fxxh": "other"},
    ),
    Service("WeeWX", ("usunits barometer",), {"barometer": "sea-level pressure"}),
    Service("NOAA LCD", ("date hourlywindspeed",), {"date": "date local"}),
    Service("Aviation Weather Center", ("raw_text wind_dir_degrees",), {}),
    Service("TMY3", ("time_(hh:mm) wspd_source",), {"time_(hh:mm)": "time local", "pressure_(mbar)": "QFE"}),
    Service("KMA", ("지점 일시",), {"일시": "time KST", "풍향(16방위)": "wind direction degrees"}),
    Service("JMA", ("年月日時",), {"年月日時": "time JST"}),
)
ZERO_IS_VARIABLE = {"Aviation Weather Center"}
"""Those for which north is 360, and a wind from 0 has no direction."""
SUSPECT = {"NOAA LCD": re.compile(r"-?[\d.]+s")}
"""How a service marks a value that it does not trust."""
WMO_WIND_UNITS = {"0": "m/s", "1": "m/s", "3": "kt", "4": "kt"}
"""Code table 1855, which MIDAS keeps in a column."""


def service_of(header: Sequence[str]) -> Service | None:
    names = set(map(_name, header))
    return next((each for each in SERVICES if any(names.issuperset(mark.split()) for mark in each.marks)), None)


def _name(heading: str) -> str:
    return heading.lower().replace(" ", "_")


def service_legend(header: Sequence[str]) -> tuple[str, dict[int, str]]:
    """The service whose layout it is, if any, and the plain words for some of its columns."""
    names, service = map(_name, header), service_of(header)
    legend = {name: words for key, words in service.legend.items() for name in key.split()} if service else {}
    known = {at: legend[name] for at, name in enumerate(names) if name in legend}
    return service.title if service else "", calendar_legend(header) | known
