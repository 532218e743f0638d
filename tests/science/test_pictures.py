import json
import shutil
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image
from pyproj import Proj

from isotach.core.analysis.corrections import Correction, corrected
from isotach.core.analysis.field import Analyst
from isotach.core.analysis.sketch import Isobar, Mark, Sketch, conflicts, spliced
from isotach.core.case.model import Case
from isotach.core.case.opening import with_files
from isotach.core.case.store import save_case
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.data.chart import Chart
from isotach.core.data.picture import Layout, Picture, Tie
from isotach.core.errors import ChoiceNeeded, FileError, IsotachError
from isotach.core.files import make_folder
from isotach.core.geo import earth
from isotach.core.geo.land import is_open_sea
from isotach.core.geo.places import as_points
from isotach.core.home import home_folder
from isotach.core.pictures.georeference import georeference
from isotach.core.pictures.ink import Ink
from isotach.core.pictures.templates import matching_template
from isotach.core.readers.charts import read_chart
from isotach.core.readers.pictures import read_image
from isotach.core.readers.pictures.ties import read_ties
from isotach.core.readers.reports import read_reports
from isotach.core.synoptic.centres import find_centres
from isotach.core.synoptic.weather import Weather
from support import fields, pictures

PROJECTIONS = {
    "mercator": "+proj=merc +lon_0=175 +R=6371000",
    "polar-stereographic": "+proj=stere +lat_0={pole} +lon_0=-170 +R=6371000",
    "lambert": "+proj=lcc +lat_1={first} +lat_2={second} +lon_0=180 +R=6371000",
    "latitude-longitude": "+proj=eqc +lon_0=180 +R=6371000",
}
SIZE = 1600 + 1600j
NOON = datetime(2020, 2, 1, 12, tzinfo=UTC)


def drawn_in(kind, hemisphere, places):
    """Across the date line, and turned by 100 degrees."""
    project = Proj(PROJECTIONS[kind].format(pole=90 * hemisphere, first=25 * hemisphere, second=45 * hemisphere))
    middle = complex(*project(180, 45 * hemisphere))
    ties = []
    for lat, lon in places:
        pixel = (complex(*project(lon, lat * hemisphere)) - middle).conjugate() / 6000 * np.exp(1.745j) + SIZE / 2
        ties.append(Tie(round(pixel.real), round(pixel.imag), lat * hemisphere, lon))
    return ties


SPREAD = [(30, 150), (60, 150), (30, -150), (60, -150), (50, 180), (20, 170)]


@pytest.mark.parametrize("kind", PROJECTIONS)
def test_each_projection_is_recognised(kind, hemisphere):
    fit = georeference(drawn_in(kind, hemisphere, SPREAD), SIZE)
    (other,) = drawn_in(kind, hemisphere, [(40, -160)])
    assert (fit.placement.kind, fit.cautions) == (kind, [])
    assert abs(fit.placement.to_pixel(other.lat, other.lon) - complex(other.x, other.y)) < 1.5


def test_a_mistyped_point_is_named_and_left_out(hemisphere):
    ties = drawn_in("polar-stereographic", hemisphere, SPREAD)
    ties[2] = replace(ties[2], lon=150)
    fit = georeference(ties, SIZE)
    assert (fit.suspect, fit.rms_pixels < 1) == (2, True)


def test_points_on_one_parallel_cannot_tell_projections_apart():
    assert georeference(drawn_in("mercator", 1, [(40, 160), (40, 180), (40, -160)]), SIZE).rivals
    with pytest.raises(IsotachError, match="three"):
        georeference(drawn_in("mercator", 1, SPREAD[:2]), SIZE)


def test_four_clicks_place_the_real_fax_within_two_pixels(data):
    ink = Workspace().picture(Picture(data / pictures.FAX)).ink
    snapped = [ink.crossing(complex(tie.x + 4, tie.y - 3)) for tie in pictures.FAX_TIES]
    fit = georeference(
        [replace(t, x=at.real, y=at.imag) for t, at in zip(pictures.FAX_TIES, snapped, strict=True)], ink.size
    )
    misses = [abs(fit.placement.to_pixel(tie.lat, tie.lon) - complex(tie.x, tie.y)) for tie in pictures.FAX_GRATICULE]
    assert (fit.placement.kind, max(misses) < 2) == ("mercator", True)


@pytest.mark.parametrize(
    ("name", "kind", "crossings"),
    [
        (
            "dwd_natlantic_europe_20150807_00z.png",
            "polar-stereographic",
            [(337, 2308, 30, -30), (3846, 2281, 40, 30), (2185, 1048, 60, -10), (3190, 478, 70, 30),
             (121, 925, 40, -50), (4097, 2971, 30, 30), (1257, 269, 60, -50), (2791, 1790, 50, 10)],
        ),
        (
            "opc_colour_ne_atlantic_20151230_00z.png",
            "mercator",
            [(100, 661, 20, -40), (299, 551, 30, -20), (299, 287, 50, -20), (498, 112, 60, 0),
             (100, 112, 60, -40), (498, 551, 30, 0), (200, 428, 40, -30)],
        ),
    ],
)  # fmt: skip
def test_four_crossings_foretell_the_others_on_the_colour_charts(data, name, kind, crossings):
    ink = Workspace().picture(Picture(data / "charts" / name)).ink
    snapped = [(ink.crossing(complex(x + 3, y - 2), 6), lat, lon) for x, y, lat, lon in crossings]
    placement = georeference([Tie(at.real, at.imag, lat, lon) for at, lat, lon in snapped[:4]], ink.size).placement
    assert placement.kind == kind
    assert max(abs(placement.to_pixel(lat, lon) - complex(x, y)) for x, y, lat, lon in crossings[4:]) < 2


def test_the_commands_work_on_a_drawn_case(run, tmp_path, qapp):
    later = replace(rings(1, 3400.0), time=NOON + timedelta(hours=6))
    save_case(Case(sketches=(rings(1), later)), case := tmp_path / "drawn.isotach")
    assert json.loads(run("probe", case, "--at=51.5,-25", "--json")[1])["beaufort"] >= 6
    assert run("profile", case, "--at=51.5,-25")[0] == 0
    for hour in (12, 18):
        assert run("render", case, f"--time=2020-02-01T{hour}:00", "--out", tmp_path / f"{hour}.png")[0] == 0
    assert (tmp_path / "12.png").read_bytes() != (tmp_path / "18.png").read_bytes()


def test_the_georef_command(run, tmp_path):
    Image.new("L", (1600, 1600), 255).save(tmp_path / "fax.png")
    *ties, other = drawn_in("lambert", -1, [*SPREAD, (40, -160)])
    (tmp_path / "ties.csv").write_text("x,y,lat,lon\n" + "".join(f"{t.x},{t.y},{-t.lat}S,{t.lon}\n" for t in ties))
    words = "georef", tmp_path / "fax.png", "--points", tmp_path / "ties.csv", "--json", "--locate"
    result = json.loads(run(*words, f"{other.x},{other.y}")[1])
    assert (result["projection"], [result["lat"], result["lon"]]) == ("lambert", pytest.approx([-40, -160], abs=0.1))
    assert "off the picture" in run(*words, "5000,5")[2]


def test_bad_pictures_are_refused(tmp_path):
    Image.new("1", (9000, 9000)).save(tmp_path / "huge.png")
    Image.effect_noise((300, 300), 50).save(tmp_path / "cut.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "cut.png").read_bytes()[:9000])
    for name, cause in (("huge.png", "million pixels"), ("cut.png", "damaged")):
        with pytest.raises(FileError, match=f"{name}.*{cause}"):
            with_files(Case(), [tmp_path / name], Workspace())


@pytest.mark.parametrize("suffix", ["pdf", "tif"])
def test_the_page_is_asked_for(tmp_path, suffix):
    first, second = (Image.new("RGB", (300, 200), shade) for shade in ("white", "black"))
    first.save(path := tmp_path / f"charts.{suffix}", save_all=True, append_images=[second])
    with pytest.raises(ChoiceNeeded, match="2 pages"):
        with_files(Case(), [path], Workspace())
    assert read_image(path, 2).mean() < 5


def rings(hemisphere, depth=3000.0):
    """The isobars of the tests' analytic low."""
    isobars, edge = [], float(fields.low(0, 100))
    for fall in np.arange(400, depth, 400):
        radii = np.linspace(1e3, 25e5, 2500)
        profile = edge - fields.low(*earth.travel(55, -25, radii), depth=depth)
        ring = np.interp(-fall, -profile, radii) * np.exp(2j * np.pi * np.linspace(0, 1, 80))
        isobars.append(Isobar(as_points(*earth.travel(55 * hemisphere, -25, ring)), (edge - fall) / 100))
    return Sketch(NOON, None, tuple(isobars), (Mark(55 * hemisphere, -25, (edge - depth) / 100),))


def test_drawn_isobars_give_the_winds_of_the_field(hemisphere):
    drawn, exact = Weather(Analyst().chart([rings(hemisphere)], None)), Weather(fields.low_chart(hemisphere))
    for lat, lon in ((51.5, -25), (58, -19), (55, -36)):
        found, wanted = (each.winds("overlay")[0].at(lat * hemisphere, lon).vector for each in (drawn, exact))
        assert found == pytest.approx(wanted, rel=0.08)
    assert not drawn.winds("overlay")[0].at(30 * hemisphere, -25).known


def test_two_charts_give_a_tendency_and_a_blank_one_borrows_no_wind():
    later = replace(rings(1, 3400.0), time=NOON + timedelta(hours=6))
    case, workspace = Case(sketches=(rings(1), later, Sketch(NOON + timedelta(hours=12)))), Workspace()
    scene = workspace.chart_scene_if_any(at_time(case, later.time))
    assert scene.grid.locate(55, -25).linear(scene.state.tendency) == pytest.approx(-400 / 21600, rel=0.15)
    assert workspace.chart_scene_if_any(at_time(case, NOON + timedelta(hours=12))) is None


def test_conflicts_are_pointed_out():
    isobars = rings(1).isobars
    assert conflicts(isobars, 4) == []
    assert "side by side" in conflicts((*isobars[:3], replace(isobars[3], pressure=1020), *isobars[4:]), 4)[0].text
    assert "cross" in conflicts((isobars[1], Isobar(((40, -25), (56, -25)), 1001)), 4)[0].text


def test_a_stroke_mends_the_middle_or_an_end_of_a_line():
    line = np.arange(0, 101, 5) + 0j
    assert spliced(line, np.array([60, 50 + 9j, 40]), 3)[[0, 9, -1]].tolist() == [0, 50 + 9j, 100]
    assert spliced(line, np.array([60, 70 + 9j, 80 + 30j]), 3)[[0, -1]].tolist() == [0, 80 + 30j]


@pytest.mark.parametrize(
    ("name", "box"),
    [("gfs_natlantic_20230312_6h.grb", (-52, 33, -8, 62)), ("era5_natlantic_northsea_20200201_sst.nc", None)],
)
@pytest.mark.thorough
def test_round_trip_through_a_fax(data, tmp_path, name, box):
    """A click on each isobar, and another wherever a stretch of it is still bare."""
    chart = read_chart(data / "pressure-and-wind" / name)
    box = box or (chart.grid.x[0] + 1, chart.grid.y[0] + 1, chart.grid.x[-1] - 1, chart.grid.y[-1] - 1)
    fax = pictures.DrawnChart(tmp_path / "fax.png", chart, box)
    layout = Layout(fax.ties([(40, -30), (60, -30), (50, -10), (60, 0)]))
    picture = Workspace().picture(Picture(tmp_path / "fax.png", None, layout))
    isobars, clicks = [], 0
    for level, line in fax.isobars:
        bare = line[3:-3]
        for _ in range(4):
            if len(bare) < 12:
                break
            clicks += 1
            if traced := picture.trace(*fax.place(bare[len(bare) // 4]), 3):
                isobars.append(Isobar(as_points(*traced), level))
                bare = bare[pictures.off_line(bare, fax.pixel(*traced)) > 6]
    truth = Weather(Chart(chart.grid, chart.times[:1], {"msl": lambda _: fax.truth}))
    marks = [Mark(each.lat, each.lon, each.value / 100) for each in find_centres(truth.state(0))]
    marks = [each for each in marks if picture.holds(complex(fax.pixel(each.lat, each.lon)))]
    found = Weather(Analyst().chart([Sketch(NOON, None, tuple(isobars), tuple(marks))], None))
    lat, lon = fax.place(picture.mesh(40)[2:-2, 2:-2].ravel())
    lat, lon = (each[is_open_sea(lat, lon)] for each in (lat, lon))
    pressure = [each.chart.grid.locate(lat, lon).linear(each.chart.field("msl", 0)) for each in (found, truth)]
    winds = [each.winds("overlay")[0].sample(lat, lon) for each in (found, truth)]
    errors = [float(np.sqrt(np.nanmean(np.abs(np.subtract(*pair)) ** 2))) for pair in (pressure, winds)]
    print(f"{name}: {len(fax.isobars)} isobars, {clicks} clicks, {errors[0] / 100:.2f} hPa, {errors[1]:.2f} m/s")
    assert np.isfinite(winds[0]).mean() > 0.9
    assert (errors[0] < 50, errors[1] < 2, clicks < 2 * len(fax.isobars)) == (True, True, True)


@pytest.mark.thorough
def test_reports_alone_give_an_analysis_that_spots_a_bad_one(data):
    reports = read_reports(data / "observations/synop_europe_20181120_12z.bufr")
    reports = reports.take(np.flatnonzero(np.isfinite(reports.pressure)))
    held, used = (
        reports.take(np.arange(0, len(reports), 10)),
        reports.take(np.flatnonzero(np.arange(len(reports)) % 10)),
    )
    bad = int(np.argmin(np.abs(used.lat - 51) + np.abs(used.lon - 10)))
    used.pressure[bad] += 1000
    chart = Analyst().chart([], used)
    misses = np.abs(chart.grid.locate(held.lat, held.lon).linear(chart.field("msl", 0)) - held.pressure)
    print(f"median miss at stations left out: {np.nanmedian(misses) / 100:.2f} hPa")
    assert np.nanmedian(misses) < 50
    assert used.name[bad] in chart.provenance.outliers(0).name
    assert len(chart.provenance.outliers(0)) < 40
    on_the_edge_of_a_storm = {"22271", "22165"}  # they agree with each other, and report near gales
    assert not on_the_edge_of_a_storm & set(Analyst().chart([], reports).provenance.outliers(0).name)


def test_corrections_change_the_system_and_leave_the_source(hemisphere):
    chart = fields.low_chart(hemisphere)
    before, at = chart.field("msl", 0).copy(), Correction("deepen", chart.times[0], 55 * hemisphere, -25)

    def low(correction):
        return find_centres(Weather(corrected(chart, [correction])).state(0))[0]

    assert low(replace(at, change=-6)).value == pytest.approx(before.min() - 600, abs=5)
    moved = low(replace(at, kind="move", north=222e3))
    assert (moved.lat, moved.value) == (
        pytest.approx(55 * hemisphere + 2, abs=0.1),
        pytest.approx(before.min(), abs=20),
    )
    assert low(replace(at, kind="smooth")).value > before.min() + 100
    assert np.array_equal(chart.field("msl", 0), before)


def test_the_paper_overlay_is_true_to_scale(run, tmp_path, qapp):
    from isotach.core.synoptic.bijvoet import Diagram
    from isotach.core.units import KNOT
    from isotach.ui.paper.sheet import ORIGIN

    assert run("sheet", "--scale=1e7", "--lat=55", "--air-sea", "-2", "0", "--out", tmp_path / "sheet.pdf")[0] == 0
    pages = pypdfium2.PdfDocument(tmp_path / "sheet.pdf")
    ink = np.asarray(pages[1].render(scale=254 / 72).to_pil().convert("L")) < 128  # ten dots to the millimetre
    assert np.ptp(np.flatnonzero(ink[1900, :1370])) == pytest.approx(1000, abs=4)
    height = float(Diagram(55, 400, 0, 1.25).spacing_for(20 * KNOT)) / 1000
    ticks = np.flatnonzero(ink[:, round(ORIGIN.real * 10) - 10])
    assert (len(pages), np.abs(ticks - (ORIGIN.imag * 10 - height)).min() < 2) == (2, True)
    assert "equator" in run("sheet", "--scale=1e7", "--lat=3", "--out", tmp_path / "sheet.pdf")[2]


def test_a_table_of_points_as_a_spreadsheet_saves_it(tmp_path):
    (path := tmp_path / "ties.csv").write_text('x,y,lat,lon\n"1,199",262.5,60,-40\n')
    assert read_ties(path, SIZE) == (Tie(1199, 262.5, 60, -40),)
    path.write_text("x,y,lat,lon\n#DIV/0!,262,60,-40\n5,5,50,-30\n")
    with pytest.raises(FileError, match="line 2"):
        read_ties(path, SIZE)


def test_a_template_of_format_1_is_still_offered(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "samples/template-1.json", make_folder(home_folder() / "templates"))
    pictures.ruled(tmp_path / "fax.png")
    found = matching_template(Ink(read_image(tmp_path / "fax.png")))
    ties = Tie(50, 50, 60, -40), Tie(350, 50, 60, -10), Tie(50, 250, 40, -40)
    assert (found.name, found.interval, found.layout) == ("Rings", 5, Layout(ties, 90, (10, 10, 390, 290), "mercator"))
