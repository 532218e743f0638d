"""Tight lows, tropical cyclones, and cyclones that the forecaster places."""

from datetime import timedelta
from functools import partial

import numpy as np
import pytest

from isotach.core.analysis.field import Analyst
from isotach.core.analysis.sketch import Mark, Sketch
from isotach.core.arrays import spokes
from isotach.core.data.flags import Flag
from isotach.core.data.places import Places
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.readers.charts import read_chart
from isotach.core.synoptic.centres import find_centres
from isotach.core.synoptic.methods import METHODS
from isotach.core.synoptic.settings import Cyclone, WindSettings
from isotach.core.synoptic.weather import Weather
from isotach.core.units import KNOT
from support import fields

FROM_PRESSURE = [name for name, method in METHODS.items() if method.from_pressure]
MILE = 1852.0


def holland(centre, depth=60, radius=40, shape=1.5, east=0.0):
    """In hPa and km. It moves `east` degrees an hour."""

    def pressure(lat, lon, hour):
        away = np.maximum(fields.distance(lat, lon, centre[0], centre[1] + east * hour), 1)
        return 101000 - 100 * depth * (1 - np.exp(-((1000 * radius / away) ** shape)))

    return pressure


def gradient_peak(lat, depth=60, radius=40, shape=1.5):
    """Holland's (1980) wind profile."""
    r = np.linspace(1e3, 4e5, 2000)
    x, half = (1000 * radius / r) ** shape, r * abs(earth.coriolis(lat)) / 2
    return (np.sqrt(shape * 100 * depth / 1.15 * x * np.exp(-x) + half**2) - half).max()


def around(weather, centre, index=0, reach=200e3):
    """The wind on rings (rows) out to `reach`, from the east anticlockwise (columns)."""
    places = Places(*earth.travel(*centre, np.outer(np.linspace(0, reach, 81)[1:], spokes(12))))
    return weather.winds("best")[index].at_places(places)


def is_flagged(weather, place, method="best", index=0):
    return Flag.UNRESOLVED_CORE in weather.winds(method)[index].at(*place).flags


def flat(lat, step=2.5, hours=(0,)):
    return fields.chart(fields.box(lat, -140, step, (12.5, 15)), lambda *_: 101000.0, hours)


def placing(chart, *cyclones):
    return Weather(chart, WindSettings(cyclones=cyclones))


def later(hours):
    return fields.START + timedelta(hours=hours)


@pytest.mark.parametrize(
    ("lat", "offset", "size"),
    [
        (25, 0, (60, 40, 1.5)),
        (25, 0.125, (60, 40, 1.5)),
        (8, 0.06, (20, 60, 1.0)),
        (15, 0.1, (100, 25, 2.0)),
        (35, 0.03, (45, 100, 1.2)),
        (48, 0.11, (30, 150, 1.5)),
    ],
)
def test_the_peak_of_hollands_vortex_is_four_fifths_of_its_gradient_wind(hemisphere, lat, offset, size):
    centre = (hemisphere * (lat + offset), -140 + offset)
    weather = Weather(fields.chart(fields.box(hemisphere * lat, -140, 0.25, (7, 9)), holland(centre, *size)))
    wanted, winds = 0.8 * gradient_peak(lat, *size), around(weather, centre)
    assert (weather.winds("best")[0].speed.max(), winds.speed.max()) == pytest.approx((wanted, wanted), rel=0.08)
    ring = winds.speed[:, 0].argmax()
    assert 2.5 * (ring + 1) == pytest.approx(size[1], rel=0.2)
    assert hemisphere * np.degrees(np.angle(winds.vector[ring, 0])) == pytest.approx(110, abs=5)


@pytest.mark.parametrize(
    ("grid", "centre"),
    [
        (Grid(np.arange(0, 360, 0.5), np.arange(10, 35, 0.5)), (20.1, -0.1)),
        (Grid(*[np.arange(-8e5, 8e5, 2e4)] * 2, "+proj=stere +lat_0=-22 +lon_0=179 +R=6371229 +type=crs"), (-22, 180)),
        (Grid(np.arange(-150, -139.9, 0.1), np.arange(15, 25.01, 0.1)), (24.9, -140.1)),
    ],
    ids=["seam", "projected", "corner"],
)
def test_a_vortex_is_found_anywhere_on_any_grid(grid, centre):
    chart = fields.chart(grid, holland(centre, radius=60), lsm=lambda *_: 0.0)
    found = np.nanmax(around(Weather(chart), centre).speed)
    assert found == pytest.approx(0.8 * gradient_peak(centre[0], radius=60), rel=0.08)


@pytest.mark.parametrize("step", [0.5, 1, 2.5])
@pytest.mark.parametrize("offset", [0, 0.5])
def test_every_method_says_where_the_grid_cannot_show_the_core(hemisphere, step, offset):
    centre = (hemisphere * (25 + offset * step), -140 + offset * step)
    weather = Weather(fields.chart(fields.box(25 * hemisphere, -140, step, (10, 10)), holland(centre)))
    assert [name for name in FROM_PRESSURE if not is_flagged(weather, centre, name)] == []
    assert not is_flagged(weather, (centre[0], -132))


def test_a_core_that_the_grid_shows_is_flagged_only_where_smoothing_removes_it():
    weather = Weather(fields.chart(fields.box(25, -140, 0.1, (4, 4)), holland((25, -140))))
    assert (is_flagged(weather, (25, -140)), is_flagged(weather, (25, -140), "overlay")) == (False, True)


@pytest.mark.parametrize(("step", "radius"), [(0.25, 200e3), (1, 300e3), (2.5, 600e3)])
@pytest.mark.parametrize("method", ["best", "overlay"])
def test_an_ordinary_low_is_not_flagged(step, radius, method):
    flags = Weather(fields.low_chart(step=step, radius=radius)).winds(method)[0].flags
    assert not (flags & Flag.UNRESOLVED_CORE).any()


@pytest.mark.parametrize("marks", [(), (Mark(20, -140, 950),)])
def test_a_traced_hurricane_is_flagged(marks):
    ring = partial(fields.ring_isobar, (20, -140))
    sketch = Sketch(fields.START, None, (ring(120e3, 1000), ring(190e3, 1004), ring(400e3, 1008)), marks)
    assert is_flagged(Weather(Analyst().chart([sketch], None)), (20.3, -140))


@pytest.mark.parametrize("method", FROM_PRESSURE)
@pytest.mark.parametrize("lat", [8, -25])
def test_no_method_outruns_a_hurricane(method, lat):
    field = Weather(fields.chart(fields.box(lat, -140, 0.25, (6, 6)), holland((lat, -140)))).winds(method)[0]
    most = 90 if method == "geostrophic" else gradient_peak(lat)
    assert np.nanmax(field.speed) < 1.05 * most
    if method in ("thumb", "simple", "geostrophic"):
        assert field.flags.flat[np.nanargmax(field.speed)] & Flag.SPEED_LIMITED


def test_katrina(data):
    weather = Weather(read_chart(next(data.glob("pressure-*/wrfout*"))))
    for index in (0, 3):
        peaks = {name: np.nanmax(weather.winds(name)[index].speed) for name in (*FROM_PRESSURE, "model")}
        assert peaks["best"] == pytest.approx(peaks["model"], rel=0.15)
        assert max(peak for name, peak in peaks.items() if METHODS[name].at_surface) < 1.2 * peaks["model"]


def test_sandy_against_its_best_track(data):
    """70 kt over one minute, and 50 kt out to 150 miles in the eastern quadrants."""
    winds = around(Weather(read_chart(data / "measured/ecmwf_sandy_20121030_00z.nc")), (39.5, -74.5), reach=240 * MILE)
    assert winds.speed.max() / KNOT == pytest.approx(0.9 * 70, rel=0.15)
    for quadrant in (slice(0, 4), slice(9, 12)):
        assert 3 * np.flatnonzero(winds.speed[:, quadrant].max(axis=1) > 50 * KNOT)[-1] == pytest.approx(150, rel=0.25)


@pytest.mark.parametrize("step", [0.25, 2.5])
@pytest.mark.parametrize("size", [{"radius": 40}, {"wind": 45}, {"radius": 25, "wind": 60}, {"radius": 90, "wind": 20}])
def test_a_placed_cyclone_has_its_wind_and_pressure_between_the_nodes(hemisphere, step, size):
    centre = (21.1 * hemisphere, -138.9)
    weather = placing(flat(20 * hemisphere, step), Cyclone(fields.START, *centre, 950, **size))
    speeds = around(weather, centre).speed
    assert speeds.max() == pytest.approx(size.get("wind", 0.8 * gradient_peak(21, shape=1.4)), rel=0.04)
    if "radius" in size:
        assert 2.5 * (speeds[:, 0].argmax() + 1) == pytest.approx(size["radius"], rel=0.3)
    state = weather.state(0)
    (low,) = (each for each in find_centres(state) if each.is_low)
    assert (low.lat, low.lon, low.value) == pytest.approx((*centre, 95000))
    assert state.spline(state.grid.locate(np.array([centre[0], 10 * hemisphere]), -138.9)) == pytest.approx(
        [95e3, 101e3]
    )
    assert weather.winds("best")[0].at(10 * hemisphere, -152).speed < 0.1


def test_a_placed_cyclone_answers_the_doubt_and_takes_the_place_of_the_charts_own():
    chart = fields.chart(fields.box(25, -140, 1, (10, 10)), holland((25, -140)))
    weather = placing(chart, Cyclone(fields.START, 25.5, -139, 960, wind=38))
    assert not is_flagged(weather, (25, -140))
    assert np.nanmax(around(weather, (25.5, -139), reach=400e3).speed) == pytest.approx(38, rel=0.03)
    assert [(each.lat, each.lon) for each in find_centres(weather.state(0)) if each.is_low] == [
        pytest.approx((25.5, -139))
    ]


def test_fixes_make_a_track_whose_motion_strengthens_one_side(hemisphere):
    lat = 20 * hemisphere
    fixes = Cyclone(later(24), lat, -144, 940, 40), Cyclone(later(0), lat, -136, 960, 40)
    weather = placing(flat(lat, hours=(0, 12, 24)), *fixes)
    (low,) = (each for each in find_centres(weather.state(1)) if each.is_low)
    assert (low.lat, low.lon, low.value) == pytest.approx((lat, -140, 95000), abs=0.1)
    north, south = around(weather, (lat, -140), 1).speed[:, [3, 9]].max(axis=0)
    assert hemisphere * (north - south) == pytest.approx(9.7, rel=0.3)  # it moves west at 9.7 m/s


def test_two_cyclones_keep_their_own_tracks():
    fixes = [Cyclone(later(hours), 20, lon - hours / 6, 960, 40) for hours in (0, 12) for lon in (-133, -144)]
    lows = find_centres(placing(flat(20, hours=(6,)), *fixes).state(0))
    assert sorted(each.lon for each in lows if each.is_low) == pytest.approx([-145, -134], abs=0.05)


def test_one_fix_goes_with_the_charts_low_for_six_hours_and_is_gone_by_twelve():
    chart = fields.chart(fields.box(20, -140, 1, (10, 15)), holland((20, -140), 12, 150, east=-0.2), (0, 6, 9, 12))
    weather = placing(chart, Cyclone(fields.START, 20.3, -140, 950, wind=45))
    lows = [find_centres(weather.state(index))[0] for index in range(4)]
    assert (lows[1].lat, lows[1].lon, lows[1].value) == pytest.approx((20.3, -141.2, 95000), abs=0.15)
    assert 96000 < lows[2].value < 99000
    assert weather.winds("best")[3].speed.max() == pytest.approx(0.8 * gradient_peak(20, 12, 150), rel=0.2)


@pytest.mark.parametrize("seed", range(6))
def test_any_placed_cyclone_gives_a_sane_wind(seed):
    random = np.random.default_rng(seed)
    place = random.uniform(-16, 16), random.uniform(-158, -122)
    fix = Cyclone(
        fields.START, *place, random.uniform(860, 1015), random.choice([None, 5, 400]), random.choice([None, 10, 100])
    )
    weather = placing(flat(0), fix)
    field = weather.winds("best")[0]
    assert np.isfinite(field.vector).all() and field.speed.max() < 105
    assert (field.likely[0] <= field.speed).all() and (field.speed <= field.likely[1]).all()
    assert all(np.isfinite(each.value) for each in find_centres(weather.state(0)))
