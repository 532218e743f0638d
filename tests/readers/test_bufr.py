"""BUFR: each value by its descriptor's unit, height and time."""

import eccodes
import pytest

from isotach.core.readers.reports import read_reports
from isotach.core.times import from_seconds
from isotach.core.units import KNOT
from support import files

NAN = float("nan")
HEAD = [301011, 301012, 301021]
HEIGHT, OVER_WATER = "heightOfSensorAboveLocalGroundOrDeckOfMarinePlatform", "heightOfSensorAboveWaterSurface"
PRESSURE, GUST = "pressureReducedToMeanSeaLevel", "maximumWindGustSpeed"


def clock(rank, hour):
    parts = {"year": 2020, "month": 2, "day": 1, "hour": hour, "minute": 0}
    return {f"#{rank}#{name}": value for name, value in parts.items()}


@pytest.fixture
def opened(tmp_path):
    def read(descriptors, values, category=0, subsets=1):
        """A list gives a key's values in turn; in a compressed message, a tuple gives one for each subset."""
        handle = eccodes.codes_bufr_new_from_samples("BUFR4")
        header = {"masterTablesVersionNumber": 30, "dataCategory": category, "numberOfSubsets": subsets}
        for key, value in (header | {"compressedData": int(subsets > 1)}).items():
            eccodes.codes_set(handle, key, value)
        eccodes.codes_set_array(handle, "unexpandedDescriptors", descriptors)
        for key, value in (clock(1, 6) | {"#1#latitude": 56.0, "#1#longitude": 3.0} | values).items():
            ranked = {f"#{rank}#{key}": each for rank, each in enumerate(value, 1)} if isinstance(value, list) else {}
            for name, each in (ranked or {key: value}).items():
                if each is not None:
                    (eccodes.codes_set_array if isinstance(each, tuple) else eccodes.codes_set)(handle, name, each)
        eccodes.codes_set(handle, "pack", 1)
        path = files.write(tmp_path / "reports.bufr", eccodes.codes_get_message(handle))
        eccodes.codes_release(handle)
        return read_reports(path)

    return read


def first(reports, *names):
    return pytest.approx([getattr(reports, name)[0] for name in names], nan_ok=True)


@pytest.mark.parametrize(
    ("given", "speed"),
    [([36, None, 10], 10), ([36, None, None], 10), ([None, 36, None], 36 * KNOT), ([None, None, 36], 36)],
)
def test_a_metar_s_wind_is_in_the_unit_of_its_descriptor(opened, given, speed):
    values = {"windSpeed": given, GUST: [each and 2 * each for each in given], "windDirection": [270]}
    reports = opened(
        [307045], values | {"icaoLocationIndicator": "EHSA", "altimeterSettingQnh": 99800, "temperature": -3}
    )
    assert first(reports, "speed", "gust", "direction", "pressure", "air_temperature") == [
        speed,
        2 * speed,
        270,
        99800,
        270.15,
    ]
    assert (reports.name[0], "QNH" in reports.notes[0]) == ("EHSA", True)


def test_a_trend_is_not_the_observed_wind(opened):
    values = {PRESSURE: 99800, "windSpeed": [None, 30], "windDirection": [None, 90]}
    assert first(opened([*HEAD, 10051, 11001, 11002, 8016, 11001, 11002], values), "speed", "direction") == [NAN, NAN]


def test_a_drifter_reports_at_its_nominal_time_and_not_that_of_its_last_fix(opened):
    descriptors = [8021, *HEAD, 8021, 301011, 301012, 10051]
    reports = opened(
        descriptors, {"timeSignificance": [26, 25], PRESSURE: 98000} | clock(1, 0) | clock(2, 6), category=1
    )
    assert (from_seconds(reports.time[0]).hour, first(reports, "lat", "pressure"), len(reports)) == (6, [56, 98000], 1)
    descriptors = [301011, 301012, 8021, 301011, 301012, 8021, 301021, 10051]
    reports = opened(descriptors, {"timeSignificance": [26], PRESSURE: 98000} | clock(2, 0), category=1)
    assert from_seconds(reports.time[0]).hour == 6


def test_a_series_in_one_subset_keeps_its_times(opened):
    values = {"windSpeed": [5, 20], "windDirection": [90, 180]} | clock(2, 7)
    reports = opened([*HEAD, 11001, 11002, 301011, 301012, 11001, 11002], values)
    assert ([from_seconds(time).hour for time in reports.time], list(reports.speed)) == ([6, 7], [5, 20])
    assert list(reports.lat) == pytest.approx([56, 56])


@pytest.mark.parametrize(
    ("descriptors", "values", "expected"),
    [
        ([7032, 12101, 11011, 11012], {HEIGHT: 2, "windSpeedAt10M": 14, "windDirectionAt10M": 270}, [14, 270, 10]),
        ([7032, 11013, 11014], {HEIGHT: 2, "windSpeedAt5M": 14, "windDirectionAt5M": 270}, [14, 270, 5]),
        ([7032, 12101, 7032, 11001, 11002], {HEIGHT: [2], "windSpeed": 14, "windDirection": 270}, [14, 270, NAN]),
        (
            [7032, 11001, 11002] * 2,
            {HEIGHT: [80, 12], "windSpeed": [20, 14], "windDirection": [280, 270]},
            [14, 270, 12],
        ),
        ([11001, 11002] * 2, {"windSpeed": [None, 14], "windDirection": [90, 270]}, [14, 270, NAN]),
        ([11002, 11001] * 2, {"windSpeed": [14, 9], "windDirection": [None, 90]}, [14, NAN, NAN]),
        ([11003, 11004], {"u": 0.0, "v": 14.0}, [14, 180, NAN]),
        (
            [8023, 11002, 8023, 11001, 11002],
            {"firstOrderStatistics": [2], "windSpeed": [30, 14], "windDirection": 270},
            [14, 270, NAN],
        ),
        (
            [8021, 4024, 11002, 8021, 4025, 11002],
            {"timeSignificance": [2, 2], "timePeriod": [-24, -10], "windSpeed": [6, 14]},
            [14, NAN, NAN],
        ),
        (
            [4015, 4015, 102003, 11001, 11002],
            {"timeIncrement": [-30, 10], "windSpeed": [6, 9, 14], "windDirection": [90, 180, 270]},
            [14, 270, NAN],
        ),
    ],
)
def test_the_present_mean_wind_and_its_own_height(opened, descriptors, values, expected):
    assert first(opened([*HEAD, *descriptors], values), "speed", "direction", "height") == expected


@pytest.mark.parametrize(("over_water", "height"), [(25, 25), (None, NAN)])
def test_a_height_above_a_ship_s_deck_is_not_above_the_sea(opened, over_water, height):
    values = {"shipOrMobileLandStationIdentifier": "DGEN", HEIGHT: 4, OVER_WATER: [over_water], "windSpeed": 14}
    assert first(opened([1011, *HEAD, 7032, 7033, 11002], values, category=1), "height") == [height]


def test_only_gusts_of_the_past_hour_count(opened):
    descriptors = [*HEAD, 11002, 4025, 11041, 4024, 11041, 4024, 11041, 4024, 4024, 11041]
    values = {"windSpeed": 10, "timePeriod": [-10, -1, -6, -12, 0], GUST: [14, 16, 30, 40]}
    assert first(opened(descriptors, values), "gust") == [16]


def test_the_wave_height_is_that_of_the_whole_sea(opened):
    values = {"windSpeed": 10, "heightOfWindWaves": 2, "significantWaveHeight": 3.5}
    assert first(opened([*HEAD, 11002, 22022, 22070], values), "wave_height") == [3.5]


def test_temperatures_are_of_the_screen_and_the_surface(opened):
    descriptors = [*HEAD, 10051, 7032, 12101, 7032, 12101, 7062, 22043, 7062, 22043]
    values = {PRESSURE: 99800, HEIGHT: [0.05, 2], "airTemperature": [295, 285], "depthBelowWaterSurface": [100, 1]}
    reports = opened(descriptors, values | {"oceanographicWaterTemperature": [278, 288]})
    assert first(reports, "air_temperature", "sea_temperature") == [285, 288]


def test_compressed_reports_each_have_their_own_unit_and_height(opened):
    missing = eccodes.CODES_MISSING_DOUBLE
    values = {HEIGHT: (10.0, 30.0), "windSpeed": [(36.0, missing), (missing, 20.0)]}
    reports = opened([*HEAD, 7032, 11083, 11084], values, subsets=2)
    assert (list(reports.speed), list(reports.height)) == (pytest.approx([10, 20 * KNOT]), [10, 30])
