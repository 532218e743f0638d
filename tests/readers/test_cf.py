"""NetCDF by the CF conventions: units, times, projections and heights; and how files reach the library."""

import tempfile
from datetime import UTC, datetime, timedelta

import h5py
import netCDF4
import numpy as np
import pytest
from pyproj import CRS, Transformer

from isotach.core.data.cf import grid_mapping
from isotach.core.data.options.chart import ChartOptions
from isotach.core.errors import FileError
from isotach.core.export.netcdf import write_netcdf
from isotach.core.geo.grid import Grid, project
from isotach.core.geo.projection import Projection
from isotach.core.readers.cf.units import convert
from isotach.core.readers.charts import read_chart
from isotach.core.readers.dem import read_dem
from isotach.core.readers.kinds import kind_of
from isotach.core.readers.reports import read_reports
from isotach.core.terrain.domain import make_domain
from isotach.core.times import to_seconds
from isotach.core.units import KNOT, wind_vector
from support.fields import START, low
from support.files import LAT, LON, chart_variables, netcdf, write

HOUR = timedelta(hours=1)
MAP = ("time", "latitude", "longitude")
CALM = np.zeros((2, len(LAT), len(LON)))


def notes(chart):
    return " ".join(chart.provenance.notes)


def chart_with(tmp_path, without=(), **variables):
    kept = {name: each for name, each in chart_variables().items() if name not in without}
    return read_chart(netcdf(tmp_path / "chart.nc", kept | variables))


def wind_of(chart):
    return complex(chart.field("u10", 0)[5, 5], chart.field("v10", 0)[5, 5])


@pytest.mark.parametrize(
    ("text", "unit", "one"),
    [
        *((text, "m s-1", 1) for text in ("m/s", "m s**-1", "ms-1", "M/S", "meter second-1", "m.s^-1")),
        *((text, "m s-1", KNOT) for text in ("kt", "Knots", "nautical_mile/hour")),
        ("0.1 m s-1", "m s-1", 0.1),
        ("cm/s", "m s-1", 0.01),
        ("mph", "m s-1", 0.44704),
        ("kilometer per hour", "m s-1", 1 / 3.6),
        ("Kilometres", "m", 1000),
        ("100 km", "m", 1e5),
        ("US_survey_foot", "m", 1200 / 3937),
        ("mb", "Pa", 100),
        ("inHg", "Pa", 3386.389),
        ("degrees Celsius", "K", 274.15),
        ("radians", "degree", 57.29578),
        ("%", "1", 0.01),
        *((text, "m s-1", None) for text in ("m", "s m-1", "Beaufort", "", "m s-2")),
        ("degree", "1", None),
        ("%", "degree", None),
    ],
)
def test_units(text, unit, one):
    found = convert(text, unit)
    assert (found and found(1.0)) == (one and pytest.approx(one, rel=1e-6))


@pytest.mark.parametrize(
    ("units", "first", "hour"),
    [
        *((f"hours since 2020-02-01{end}", 0, 12) for end in (" 12", "T12Z", "  12:00", " 12:0:0.0 0:00", " 12 UTC")),
        ("hours since 20200201T120000", 0, 12),
        ("Hour since 2020-2-1 00:00:00 -6:00", 0, 6),
        ("hours since 2020-02-01 -6", 0, 6),
        ("hours since 2020-02-01 12:00 -00:30", 0, 12.5),
        ("hours since 2020-02-01 12:00+0530", 0, 6.5),
        ("milliseconds since 1970-01-01", 1580536800e3, 6),
        ("nanoseconds since 2020-02-01", 3.6e12, 1),
        ("days since 1-1-1 00:00:0.0", 737457.25, 6),
        ("hours since 2020-02-01 12:00 CET", 0, None),
        ("months since 2020-02-01", 0, None),
    ],
)
def test_time_origins_are_read_whole_or_refused(tmp_path, units, first, hour):
    time = (("time",), np.array([first, first + max(1, first / 1e3)], float), {"units": units})
    if hour is None:
        with pytest.raises(FileError, match="not real dates"):
            chart_with(tmp_path, time=time)
    else:
        assert chart_with(tmp_path, time=time).times[0] == START + hour * HOUR


@pytest.mark.parametrize("has_axis", [True, False])
def test_the_time_coordinate_beats_a_date_beside_it(tmp_path, has_axis):
    beside = {
        "valid_date": (("time",), [20200201] * 2, {"units": "yyyymmdd"}),
        "valid_time": (("time",), [0, 600], {"units": "hhmm UTC"}),
        "base_date": (("time",), [20200131] * 2, {"units": "yyyymmdd"}),
        "base_time": (("time",), [1800] * 2, {"units": "hhmm UTC"}),
    }
    chart = chart_with(tmp_path, () if has_axis else ("time",), **beside)
    assert (chart.times, chart.run) == ((START, START + 6 * HOUR), START - 6 * HOUR)


def test_a_360_day_calendar_keeps_its_real_dates(tmp_path):
    variables = chart_variables(hours=(0, 1, 2, 3))
    variables["time"] = (("time",), [57.0, 58, 59, 60], {"units": "days since 2000-01-01", "calendar": "360_day"})
    chart = read_chart(netcdf(tmp_path / "chart", variables))
    assert chart.times == tuple(datetime(2000, *day, tzinfo=UTC) for day in ((2, 28), (2, 29), (3, 1)))
    assert chart.field("msl", 2) == pytest.approx(variables["msl"][1][3])
    assert "360_day" in notes(chart) and "left out" in notes(chart)


LAMBERT = "+proj=lcc +lat_1=52 +lat_2=52 +lat_0=56 +lon_0=-20 +x_0=400000 +y_0=-100000 +R=6371229"
TERMS = {
    "grid_mapping_name": "lambert_conformal_conic", "standard_parallel": 52.0, "latitude_of_projection_origin": 56.0,
    "longitude_of_central_meridian": -20.0, "false_easting": 400e3, "false_northing": -100e3, "earth_radius": 6371229.0,
}  # fmt: skip


def projected(tmp_path, true, mapping, units="m", metres=1.0, positions=False, **attributes):
    """The low, and a westerly given along the axes."""
    to_plane = Transformer.from_crs(CRS(true).geodetic_crs, true, always_xy=True)
    sign = -1 if "lat_0=-" in true else 1
    x, y = (middle + 4e4 * np.arange(-12, 13) for middle in to_plane.transform(-25, 55 * sign))
    lon, lat = to_plane.transform(*np.meshgrid(x, y), direction="INVERSE")
    east = np.array(to_plane.transform(lon + 1e-4, lat)) - np.meshgrid(x, y)
    plane, mapped = ("y", "x"), {"grid_mapping": "crs"} if mapping else {}
    variables = {"crs": ((), 0, mapping), "msl": (plane, low(abs(lat), lon), mapped)}
    variables |= {
        name: (plane, part, mapped) for name, part in zip(("u10", "v10"), 10 * east / np.hypot(*east), strict=True)
    }
    variables |= {name: ((name,), axis / metres, {"units": units}) for name, axis in (("x", x), ("y", y))}
    variables |= {"lat": (plane, lat, {}), "lon": (plane, lon, {})} if positions else {}
    chart = read_chart(netcdf(tmp_path / "chart.nc", variables, **attributes))
    at = chart.grid.locate(lat[3:-3, 3:-3], lon[3:-3, 3:-3])
    assert at.linear(chart.field("msl", 0)) == pytest.approx(variables["msl"][1][3:-3, 3:-3], abs=8)
    assert at.linear(chart.field("u10", 0) + 1j * chart.field("v10", 0)) == pytest.approx(10, rel=0.005)
    return chart


@pytest.mark.parametrize(
    ("true", "mapping", "options"),
    [
        (LAMBERT, TERMS, {}),
        (LAMBERT, {key: str(value) for key, value in TERMS.items()}, {"positions": True}),
        (LAMBERT, TERMS | {"false_easting": 400.0, "false_northing": -100.0}, {"units": "kilometers", "metres": 1e3}),
        (LAMBERT, TERMS, {"units": "km", "metres": 1e3, "positions": True}),
        (LAMBERT, {"proj4": LAMBERT}, {"units": "100 km", "metres": 1e5}),
        (LAMBERT, {"spatial_ref": CRS(LAMBERT).to_wkt("WKT1_GDAL")}, {"units": "ft", "metres": 0.3048}),
        (LAMBERT, {}, {"proj4_string": LAMBERT}),
        (LAMBERT, TERMS | {"standard_parallel": 30.0, "proj4": LAMBERT}, {"positions": True}),
        ("EPSG:32626", {"epsg_code": "EPSG:32626"}, {}),
        ("EPSG:32626", {"epsg": 32626}, {}),
        (
            "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=30 +ellps=WGS84",
            {"grid_mapping_name": "polar_stereographic", "standard_parallel": 71.0,
             "latitude_of_projection_origin": -90.0, "longitude_of_projection_origin": 30.0},
            {},
        ),
    ],
)  # fmt: skip
def test_every_way_to_give_a_projection(tmp_path, true, mapping, options):
    assert projected(tmp_path, true, mapping, **options).grid.shape == (25, 25)


@pytest.mark.parametrize("wrong", [{"longitude_of_central_meridian": 10.0}, {"false_easting": 0.0}])
def test_the_files_own_positions_beat_a_projection_that_misses_them(tmp_path, wrong):
    assert "from its own latitudes and longitudes" in notes(projected(tmp_path, LAMBERT, TERMS | wrong, positions=True))


def test_axes_in_no_unit_of_length_are_refused(tmp_path):
    with pytest.raises(FileError, match="'cells', is no length"):
        projected(tmp_path, LAMBERT, TERMS, units="cells")


@pytest.mark.parametrize(
    "crs",
    [
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6371229",
        "+proj=stere +lat_0=-90 +lat_ts=-60 +lon_0=10 +R=6371229",
        "+proj=lcc +lat_1=50 +lat_2=50 +lat_0=50 +lon_0=10 +R=6371229",
        "+proj=merc +lat_ts=20 +lon_0=10 +R=6371229",
        Projection("local", 50, 10).crs,
    ],
)
def test_a_written_grid_mapping_needs_no_wkt(crs):
    terms = {key: value for key, value in grid_mapping(crs).items() if key != "crs_wkt"}
    lat = -50 if "-90" in crs else 50
    assert ("latitude_of_projection_origin" in terms) != ("merc" in crs)
    assert terms.get("latitude_of_projection_origin", 90) == (np.copysign(90, lat) if "lat_ts" in crs else 50)
    written, true = (np.array(project(each, lat + 1, 12)) for each in (CRS.from_cf(terms).to_wkt(), crs))
    assert written == pytest.approx(true, rel=1e-4)


def pair(suffix, east, **meta):
    names = {f"u{suffix}": ("eastward_wind", east), f"v{suffix}": ("northward_wind", 0)}
    return {name: (MAP, CALM + value, {"standard_name": way} | meta) for name, (way, value) in names.items()}


def height(value, **meta):
    return (), float(value), {"standard_name": "height", "units": "m"} | meta


@pytest.mark.parametrize(
    "variables",
    [
        pair("", 20, long_name="10 minute mean wind", coordinates="h") | {"h": height(100)},
        pair("10", 20, coordinates="h") | {"h": height(100)},
        pair("", 20, coordinates="h") | {"h": height(10, units="ft")},
        pair("", 20, coordinates="h") | {"h": height(10, positive="down")},
        pair("", 20, coordinates="p") | {"p": ((), 850.0, {"units": "hPa"})},
        pair("100", 20),
        pair("", 20, long_name="Wind at 850 hPa"),
        pair("10", 20, cell_methods="time: maximum"),
        pair("10", 20, cell_methods="realization: standard_deviation"),
        pair("10", 20, coordinates="percentile") | {"percentile": ((), 90.0, {})},
        pair("10", 20, units="furlongs"),
    ],
)
def test_what_is_no_10_m_wind_is_left_out_and_told(tmp_path, variables):
    chart = chart_with(tmp_path, ("u10", "v10"), **variables)
    assert not chart.has_wind
    assert "is left out" in notes(chart)


def test_a_current_is_no_wind(tmp_path):
    variables = {name: each for name, each in chart_variables().items() if name not in ("msl", "u10", "v10")}
    variables |= {
        name: (MAP, CALM + 0.2, {"standard_name": f"{way}_sea_water_velocity", "coordinates": "h"})
        for name, way in ("ux", "vy")
    }
    currents = netcdf(tmp_path / "currents.nc", variables | {"h": height(10, standard_name="z")})
    pressure = netcdf(tmp_path / "p.nc", {name: each for name, each in chart_variables().items() if name[1:] != "10"})
    chart = read_chart([pressure, currents])
    assert not chart.has_wind and "currents.nc holds nothing that this chart can use" in notes(chart)


def test_of_several_winds_the_present_mean_at_10_m_is_taken(tmp_path):
    decoys = (
        pair("_a", 1, cell_methods="time: maximum", long_name="10 m wind")
        | pair("_b", 2, long_name="Wind at 100 m")
        | pair("_c", 3)
        | pair("_d", 4, long_name="10 m wind", cell_methods="time: mean")
        | pair("_e", 5, long_name="10 m wind spread")
        | {"u_f": (MAP, CALM, {"standard_name": "eastward_wind standard_error", "long_name": "10 m"})}
    )
    chart = chart_with(
        tmp_path, ("u10", "v10"), **decoys, **pair("_z", 20, coordinates="h"), h=height(0.01, units="km")
    )
    assert (wind_of(chart), chart.provenance.notes) == (20, ())


def test_a_wind_with_no_height_is_taken_with_a_note(tmp_path):
    chart = chart_with(tmp_path, ("u10", "v10"), **pair("", 20))
    assert wind_of(chart) == 20 and "does not state the height" in notes(chart)


def test_a_merged_datasets_2_m_does_not_hide_its_10_m_wind(tmp_path):
    assert wind_of(chart_with(tmp_path, **pair("10", 20, coordinates="h"), h=height(2))) == 20


@pytest.mark.parametrize(("name", "degrees"), [("wind_from_direction", 250), ("wind_to_direction", 70)])
def test_a_wind_as_speed_and_direction_among_heights(tmp_path, name, degrees):
    dims, levels = ("time", "level", *MAP[1:]), np.ones((2, 3, len(LAT), len(LON)))
    chart = chart_with(
        tmp_path,
        ("u10", "v10"),
        level=(("level",), [100.0, 10, 2], {"units": "m"}),
        s=(dims, levels * np.reshape([60, 40, 30], (3, 1, 1)), {"standard_name": "wind_speed", "units": "knots"}),
        d=(dims, levels * degrees, {"standard_name": name, "units": "degrees"}),
    )
    assert wind_of(chart) == pytest.approx(wind_vector(40 * KNOT, 250), rel=1e-6)


def test_gdals_bands_are_what_their_grib_attributes_say(tmp_path):
    axes = {name: chart_variables()[name] for name in MAP[1:]}
    pressure = low(LAT[:, None], LON[None, :])
    bands = [
        (hour, *each)
        for hour in (0, 6)
        for each in (
            ("PRMSL", "0-MSL", pressure),
            ("UGRD", "80-HTGL", 30),
            ("UGRD", "10-HTGL", 20),
            ("VGRD", "10-HTGL", 0),
        )
    ]
    variables = {
        f"Band{number}": (
            MAP[1:],
            CALM[0] + values,
            {
                "GRIB_ELEMENT": name,
                "GRIB_SHORT_NAME": level,
                "GRIB_VALID_TIME": f"{to_seconds(START + hour * HOUR):.0f} sec UTC",
            },
        )
        for number, (hour, name, level, values) in enumerate(bands, 1)
    }
    path = netcdf(tmp_path / "bands.nc", axes | variables)
    for options in (ChartOptions(), ChartOptions("Band1")):
        chart = read_chart(path, options)
        assert (kind_of(path), chart.times, wind_of(chart)) == ("chart", (START, START + 6 * HOUR), 20)
        assert chart.field("msl", 1) == pytest.approx(pressure)
    assert kind_of(netcdf(tmp_path / "bare.nc", axes | {"Band1": (MAP[1:], pressure, {})})) == "chart"
    assert kind_of(netcdf(tmp_path / "hills.nc", axes | {"Band1": (MAP[1:], pressure / 100, {})})) == "terrain"


def station(tmp_path, **variables):
    place = {"lat": ((), 56.0, {}), "lon": ((), 3.0, {})}
    launch = {"deployed": ((), 0.0, {"units": "days since 2001-01-01"})}
    time = {"time": (("time",), [0.0, 1.0], {"units": "hours since 2020-02-01 12"})}
    return read_reports(netcdf(tmp_path / "station.nc", launch | place | time | variables))


def measured(name, value, units="m s-1", dims=("time",), **meta):
    return dims, np.array([value, value], float), {"standard_name": name, "units": units} | meta


@pytest.mark.parametrize(
    ("meta", "beside", "metres"),
    [
        ({"coordinates": "h"}, {"h": height(100)}, 100),
        ({"coordinates": "h"}, {"h": height(100, units="ft")}, 30.48),
        ({}, {"h": height(100)}, 100),
        ({"sensor_height": 4.1}, {}, 4.1),
        ({"long_name": "Wind speed at 40 m, 10 min"}, {}, 40),
        ({"coordinates": "h"}, {"h": height(80, standard_name="surface_altitude")}, np.nan),
        ({}, {"h": height(80, long_name="Station height")}, np.nan),
    ],
)
def test_a_stations_wind_is_at_its_stated_height(tmp_path, meta, beside, metres):
    reports = station(tmp_path, s=measured("wind_speed", 20, **meta), **beside)
    assert [reports.speed[0], reports.height[0]] == pytest.approx([20, metres], nan_ok=True)
    assert reports.time[0] == to_seconds(START + 12 * HOUR)


def test_a_stations_present_mean_nearest_10_m_is_taken_in_its_own_units(tmp_path):
    reports = station(
        tmp_path,
        a=measured("wind_speed", 1, cell_methods="time: maximum"),
        b=measured("wind_speed", 2, cell_methods="time: standard_deviation"),
        c=measured("wind_speed", 3, long_name="Daily mean wind speed"),
        d=measured("wind_speed", 4, long_name="Wind speed at 80 m"),
        e=measured("wind_speed", 5, long_name="Relative wind speed"),
        s=measured("wind_speed", 2000, "cm s-1", long_name="Wind speed at 12 m"),
        far=measured("wind_from_direction", 90, "degree", long_name="At 80 m"),
        near=measured("wind_from_direction", np.pi, "radian", long_name="At 12 m"),
        g=measured("wind_speed_of_gust", 54, "knots", cell_methods="time: maximum"),
        p=measured("air_pressure_at_mean_sea_level", 99.5, "kPa"),
        t=measured("air_temperature", 50, "degF"),
    )
    found = [getattr(reports, name)[0] for name in ("speed", "direction", "gust", "pressure", "air_temperature")]
    assert found == pytest.approx([20, 180, 54 * KNOT, 99500, 283.15])


def test_a_mooring_with_levels_and_flags(tmp_path):
    levels, flags = ("time", "DEPTH"), {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}
    reports = station(
        tmp_path,
        lat=(("LATITUDE",), [56.0, 56.1], {}),
        lon=(("LONGITUDE",), [3.0, 3.0], {}),
        DEPH=(levels, [[-10.0, -4, 1]] * 2, {"standard_name": "depth", "units": "m", "positive": "down"}),
        WSPD=measured("wind_speed", [np.nan, 15, np.nan], dims=levels, ancillary_variables="WSPD_QC"),
        WSPD_QC=(levels, [[1, 1, 1], [1, 4, 1]], flags),
        TEMP=measured("sea_water_temperature", [np.nan, np.nan, 8], "degrees_C", levels),
        VHM0=measured("sea_surface_wave_significant_height", [np.nan, 250, np.nan], "cm", levels),
    )
    assert list(reports.wave_height) == pytest.approx([2.5, 2.5])
    assert np.array([reports.lat, reports.speed, reports.height, reports.sea_temperature]) == pytest.approx(
        np.array([[56, 56.1], [15, np.nan], [4, 4], [281.15] * 2]), nan_ok=True
    )
    assert "flagged as bad" in reports.notes[0]
    assert kind_of(tmp_path / "station.nc") == "reports"


def test_relief_in_kilometres_beside_its_error(tmp_path):
    axis, plane = np.arange(20) * 0.1, ("y", "x")
    variables = {
        "x": (("x",), 500 + axis, {"units": "kilometres"}),
        "y": (("y",), 5000 + axis, {"units": "kilometres"}),
    }
    variables["elevation_error"] = (plane, np.full((20, 20), 3.0), {})
    variables["elevation"] = (plane, np.full((20, 20), 300.0), {"grid_mapping": "crs"})
    dem = read_dem(netcdf(tmp_path / "a.nc", variables | {"crs": ((), 0, {"epsg_code": "EPSG:32632"})}))
    domain = make_domain(dem)
    assert (domain.heights.max(), *domain.grid.centre) == pytest.approx((300, 45.162, 9.012), rel=1e-4)


@pytest.fixture
def plain_paths_only(monkeypatch):
    """As on Windows, where the library loses other letters."""
    real = netCDF4.Dataset

    class Strict:
        def __new__(cls, path, *arguments, **options):
            assert str(path).isascii()
            return real(path, *arguments, **options)

    return lambda: monkeypatch.setattr(
        "isotach.core.readers.cf.access.netCDF4", type("library", (), {"Dataset": Strict})
    )


@pytest.mark.parametrize("format", ["NETCDF4", "NETCDF3_CLASSIC"])
@pytest.mark.parametrize("step", [10, 0.2], ids=["small", "large"])
def test_paths_with_any_letters_are_read(tmp_path, plain_paths_only, format, step):
    variables = chart_variables(np.arange(40, 70.1, step), np.arange(-50, 0.1, step))
    content = netcdf(tmp_path / "plain", variables, format=format).read_bytes()
    (folder := tmp_path / "Færøerne 風").mkdir()
    plain_paths_only()
    chart = read_chart(write(folder / "прогноз #1.nc", content))
    assert np.abs(chart.field("msl", 1) - variables["msl"][1][1]).max() < 0.01
    with pytest.raises(FileError, match="cut off"):
        read_chart(write(folder / "половина.nc", content[: len(content) // 10]))


@pytest.mark.parametrize("temporary", ["plain", "Jörg"])
def test_paths_with_any_letters_are_written(tmp_path, monkeypatch, plain_paths_only, temporary):
    for name in ("風", temporary):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / temporary))
    plain_paths_only()
    path, pressure = tmp_path / "風" / "ветер.nc", low(LAT[:, None], LON[None, :])
    write_netcdf(path, Grid(LON, LAT), [START, START + HOUR], lambda index: {"msl": pressure + index}, {})
    assert read_chart(path).field("msl", 1) == pytest.approx(pressure + 1, abs=0.01)
    assert [each for each in tmp_path.glob("*/*") if each.is_file()] == [path]


@pytest.mark.parametrize("means", ["link", "storage", "virtual", "projection"])
def test_no_file_brings_in_another(tmp_path, means):
    variables = chart_variables()
    other, pressure = netcdf(tmp_path / "other.nc", variables), variables["msl"][1]
    if means == "projection":
        with pytest.raises(FileError, match="another file"):
            projected(tmp_path, LAMBERT, {"proj4": f"{LAMBERT} +nadgrids={other}"})
        return
    with h5py.File(netcdf(tmp_path / "chart.nc", variables), "a") as file:
        if means == "link":
            file.create_group("inner")["slp"] = h5py.ExternalLink(str(other), "msl")
        elif means == "storage":
            file.create_dataset("slp", pressure.shape, "f8", external=[(str(other), 0, pressure.nbytes)])
        else:
            layout = h5py.VirtualLayout(pressure.shape, "f8")
            layout[:] = h5py.VirtualSource(str(other), "msl", pressure.shape)
            file.create_virtual_dataset("slp", layout)
    with pytest.raises(FileError, match="takes its data from another file"):
        read_chart(tmp_path / "chart.nc")
