"""Pictures that place themselves. tests/skill/place_pictures.py tries many more."""

import csv
import json
import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage

from isotach.core.data.picture import Band, Layout, Picture, Tie
from isotach.core.errors import Cancelled, IsotachError
from isotach.core.files import make_folder
from isotach.core.home import home_folder
from isotach.core.pictures.georeference import georeference
from isotach.core.pictures.ink import Ink
from isotach.core.pictures.picture import PlacedPicture
from isotach.core.pictures.placing import place
from isotach.core.pictures.placing.pose import Pose, mesh
from isotach.core.pictures.placing.series import SERIES, series_of
from isotach.core.pictures.templates import Template, matching_template, save_template
from isotach.core.readers.pictures import read_image
from support import pictures
from support.maps import Map, drawn

SIZE = 700, 540


@cache
def europe():
    return drawn("+proj=stere +lat_0=90 +lon_0=-20", 52, -5, 5500, SIZE)


@cache
def japan():
    return drawn("+proj=merc +lon_0=140 +lat_ts=35", 35, 135, 5500, SIZE)


def placed(chart):
    """With no known layout to help."""
    return place(Ink(chart.pixels), catalogue=())


@pytest.mark.parametrize(
    ("cone", "crs"),
    [
        (0, "merc"),
        (1, "stere +lat_0=90"),
        (-1, "stere +lat_0=-90"),
        (0.5, "lcc +lat_1=30 +lat_2=30"),
        (-0.5, "lcc +lat_1=-30 +lat_2=-30"),
    ],
)
def test_a_pose_is_the_projection_that_proj_draws(cone, crs):
    lat, lon = np.array([20, 35, 50, 65, 40]) * (-1 if cone < 0 else 1), np.array([150, 170, -170, -150, 179])
    x, y = pyproj.Proj(f"+proj={crs} +lon_0=175 +R=6371000")(lon, lat)
    pixels = (x - 1j * y) / 1e4
    pose = Pose(cone, 175).through(lat[:3], lon[:3], pixels[:3])
    assert pose.pixel(lat, lon) == pytest.approx(pixels, abs=1e-6)
    assert pose.about(-160).pixel(lat, lon) == pytest.approx(pixels, abs=1e-6)
    assert np.array(pose.ground(pixels)) == pytest.approx(np.array([lat, lon % 360]))
    assert (pose.area > 0, abs(pose.east)) == (True, pytest.approx(abs(pose.north)))


@pytest.mark.parametrize(
    ("kind", "crs", "where", "style"),
    [
        ("lambert", "lcc +lat_1=-10 +lat_2=-40 +lon_0=160", (-32, 160), {"tinted": True}),
        ("polar-stereographic", "stere +lat_0=-90 +lon_0=-60", (-48, -62), {"step": 15, "detail": 0.5}),
        ("mercator", "merc +lon_0=180 +lat_ts=55", (55, -175), {"step": 5, "dash": (4, 6)}),
        ("latitude-longitude", "eqc +lon_0=100", (5, 105), {"dash": (1, 6)}),
    ],
)
def test_an_unknown_layout_is_found(kind, crs, where, style):
    chart = drawn(f"+proj={crs} +R=6371000", *where, 5500, SIZE, **style)
    placing = placed(chart)
    layout, step = placing.layout, style.get("step", 10)
    assert (layout.projection, layout.graticule, layout.mending, placing.cautions) == (kind, (step, step), (), ())
    assert chart.misses(layout).max() < 15


def test_the_ties_of_a_squeezed_lambert_chart_give_its_cone():
    pose = Pose(-0.588, -65, east=900, north=-1100j + 40).moved(600 - 900j)
    pixels = mesh(100 + 100j, 1100 + 900j, 3)
    ties = [Tie(at.real, at.imag, *map(float, pose.ground(at))) for at in pixels]
    fit = georeference(ties, 1200 + 1000j, "lambert")
    assert (fit.placement.projection.lat, fit.rms_pixels < 0.05) == (pytest.approx(-36, abs=0.1), True)


def test_a_received_chart_is_mended_and_cropped():
    chart = europe().turned(1).resized(0.9, 1.25).framed(25, 60, 25, 30).slid(180, 4, [(400, -70)]).noisy(0.06)
    placing = placed(chart)
    assert chart.misses(placing.layout).max() < 20
    assert placing.layout.turn == 90
    assert placing.layout.mending[1].row == pytest.approx(400, abs=2)
    assert "torn at row" in placing.cautions[0]
    assert placing.layout.crop[1::2] == pytest.approx((60, 935), abs=20)


def test_a_tear_of_a_whole_step_of_longitude_is_mended():
    """The graticule alone shows nothing amiss."""
    step = round(SIZE[0] / 5500 * 1112 * np.cos(np.radians(35)))
    chart = japan().slid(tears=[(330, step)])
    assert chart.misses(placed(chart).layout).max() < 15


def test_a_tear_in_the_margin_is_left_alone():
    pixels = japan().framed(0, 90, 0, 0).pixels.copy()
    pixels[:80] = europe().slid(tears=[(60, 77)]).pixels[:80]
    assert place(Ink(pixels), catalogue=()).layout.mending == ()


def test_a_row_of_boxes_is_no_tear(data):
    assert place(Ink(read_image(data / "charts/opc_npacific_20080206_18z.png"))).layout.mending == ()


def test_a_parallel_under_a_legend_is_no_tear(data):
    layout = place(Ink(read_image(data / "charts/opc_colour_ne_atlantic_20151230_00z.png"))).layout
    assert layout.series == "opc-atlantic-east-colour"


def test_a_cropped_and_tilted_scan_is_placed():
    chart = europe().tilted(7).framed(-150, -60, -60, -60)
    assert chart.misses(placed(chart).layout).max() < 15


def test_a_known_layout_needs_no_graticule():
    knmi = next(each for each in SERIES if each.name == "knmi")
    project = pyproj.Proj(crs := "+proj=stere +lat_0=90 +lon_0=0 +R=6371000")
    low, high = (complex(*project(lon, lat)) for lat, lon in (knmi.lower_left, knmi.upper_right))
    lon, lat = project((low + high).real / 2, (low + high).imag / 2, inverse=True)
    chart = drawn(crs, lat, lon, (high - low).real / 1000, (780, 502), step=None).turned(2)
    layout = place(Ink(chart.pixels), catalogue=[knmi]).layout
    assert (layout.turn, layout.graticule, layout.series) == (180, None, None)  # KNMI's box is not on it
    assert chart.misses(layout).max() < 15


def clouds():
    return ndimage.gaussian_filter(np.random.default_rng(0).normal(128, 900, (300, 400, 3)), (5, 5, 0)).clip(0, 255)


@pytest.mark.parametrize(
    ("pixels", "reason"),
    [
        (lambda: np.full((50, 50, 3), 255), "hardly any lines"),
        (lambda: np.zeros((60, 3000, 3)), "hardly any lines"),
        (lambda: np.random.default_rng(0).integers(0, 256, (300, 400, 3)), "no coast"),
        (clouds, "no coast"),
        (lambda: europe().pixels[:, ::-1], "no coast"),
        (lambda: japan().slid(tears=[(300, 40)]).turned(1).pixels, "some parts only"),
    ],
    ids=["blank", "black", "noise", "photograph", "mirrored", "torn upright"],
)
def test_what_cannot_be_placed_is_refused(pixels, reason):
    with pytest.raises(IsotachError, match=reason):
        place(Ink(pixels().astype("u1")))


def test_it_reports_progress_and_can_be_cancelled():
    shares = []

    def watch(share):
        shares.append(share)
        if len(shares) == 12:
            raise Cancelled

    with pytest.raises(Cancelled):
        place(Ink(europe().pixels), watch)
    assert shares == sorted(shares)
    assert 0 < shares[-1] < 1


@given(st.lists(st.builds(Band, st.integers(0, 30), st.floats(-90, 90), st.floats(-1, 1)), max_size=3))
def test_mending_moves_each_pixel_where_it_says_and_only_once(bands):
    stored = Ink(np.arange(20 * 12 * 3).reshape(20, 12, 3))
    picture = Picture(Path("fax.png"), layout=Layout(mending=tuple(bands)))
    ink = PlacedPicture(picture, PlacedPicture(picture, stored).ink).ink
    assert ink.stored is stored
    for pixel in mesh(0j, 11 + 19j, 5).round():
        moved = ink.from_stored(complex(pixel))
        assert ink.pixels[int(moved.imag), int(moved.real), 0] == stored.pixels[int(pixel.imag), int(pixel.real), 0]


def test_georef_needs_no_points_and_locates_pixels_as_stored(run, tmp_path):
    chart = europe().framed(20, 40, 20, 0).slid(250)
    Image.fromarray(chart.pixels).save(path := tmp_path / "fax.png")
    at = chart.at[-1]
    result = json.loads(run("georef", path, "--json", "--locate", f"{at.real},{at.imag}")[1])
    assert at.real < 250  # in the part that is wrapped
    assert (result["projection"], result["layout"], 0 < result["rms_km"] < 10) == ("polar-stereographic", None, True)
    assert (result["lat"], result["lon"]) == pytest.approx((chart.lat[-1], chart.lon[-1]), abs=0.15)
    assert "outside the map" in run("georef", path, "--locate", "300,5")[2]
    Image.new("L", (99, 99), 255).save(path)
    status, _, error = run("georef", path)
    assert (status != 0, "fax.png" in error, "hardly any lines; give --points" in error) == (True, True, True)


@pytest.mark.thorough
def test_a_template_is_proven_only_by_its_coast():
    layout = placed(japan()).layout
    save_template(Template("Japan", *SIZE, replace(layout, mending=(Band(0, 50),))))
    elsewhere = Ink(drawn("+proj=merc +lon_0=10 +lat_ts=35", 35, 5, 5500, SIZE).pixels)  # with the same graticule
    assert matching_template(Ink(japan().pixels), proven=True).layout == layout
    assert (matching_template(elsewhere).name, matching_template(elsewhere, proven=True)) == ("Japan", None)


def test_a_template_of_format_2_is_offered(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "samples/template-2.json", make_folder(home_folder() / "templates"))
    pictures.ruled(tmp_path / "fax.png")
    layout = matching_template(Ink(read_image(tmp_path / "fax.png"))).layout
    assert (series_of(layout).interval, layout.graticule) == (4, (10, 10))


@pytest.mark.parametrize(
    ("name", "series", "title"),
    [
        ("opc_ne_atlantic_20220907_00z.gif", "opc-atlantic-east", 1417 + 670j),
        ("dwd_rx_natlantic_europe_20230824_12z.png", "dwd-analysis", 28 + 1274j),
        ("opc_colour_npacific_20251007_12z_fc96.gif", "opc-pacific-forecast", 858 + 3j),  # faint lines between bold
        ("northwood_rx_natlantic_20230825_12z.png", "northwood", 1 + 16j),
    ],
)
def test_real_faxes_place_themselves(data, name, series, title):
    path = data / "charts" / name
    rows = list(csv.reader((path.parent / "labels" / f"{path.stem}.graticule.csv").read_text().splitlines()))
    x, y, lat, lon = np.array(rows[1:], float).T
    chart = Map(read_image(path), x + 1j * y, lat, lon)
    layout = place(ink := Ink(chart.pixels)).layout
    misses = chart.misses(layout)
    assert (layout.series, np.median(misses) < 10, misses.max() < 30) == (series, True, True)
    known, placement = series_of(layout), PlacedPicture(Picture(path, layout=layout), ink).placement
    assert abs(known.outline(placement, known.title)[0] - title) < 5
