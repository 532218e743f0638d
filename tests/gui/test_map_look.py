"""What the map shows, read from its pixels, on the screen and on paper."""

from dataclasses import replace
from datetime import timedelta
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from isotach.core.case.model import Camera, Case, ChartSource, Look, TerrainSource
from isotach.core.case.scene import build_scene
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.data.chart import Version
from isotach.core.geo.places import Place
from isotach.core.geo.relief import hill_height
from isotach.core.marine.bundled_sets import bundled_set
from isotach.core.units import KNOT
from isotach.ui.canvas.export import export_map
from isotach.ui.canvas.margins import caption_of, keys_of
from isotach.ui.canvas.page import margins_of, page_image, published_page
from isotach.ui.canvas.renderer import Renderer, blank_image, draw_map
from isotach.ui.layers import areas, centres, vectors
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.framing import view_of
from isotach.ui.map.lettering import text_width, wrapped
from isotach.ui.map.speed_scale import speed_scale
from isotach.ui.theme import DARK, LIGHT
from support import files, marine

pytestmark = pytest.mark.usefixtures("qapp")
BARE = dict.fromkeys(("barbs", "isobars", "graticule", "centres", "doubts"), False)
WALES, CORNWALL, CELTIC_SEA, BRISTOL_CHANNEL = (52.3, -3.6), (50.55, -4.5), (50.8, -7.0), (51.4, -3.9)
OVER_WALES = Camera(51.5, -5, 1200)


def westerly(folder, knots, layers=BARE, camera=OVER_WALES, east=12, **desk):
    lat, lon = np.arange(34.0, 66), np.arange(-22.0, east + 1)
    path = files.chart_file(folder / "wind.nc", lat=lat, lon=lon, centre=(55, -12), wind=(knots * KNOT, 0))
    case = Case(chart=ChartSource((path,)), method="model", look=Look(chart_camera=camera).showing(layers))
    return build_scene(replace(case, desk=replace(case.desk, **desk)), Workspace())


def rgb(ink):
    return np.array(QColor(ink).getRgb()[:3])


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return paint.pixels_of(image).reshape(image.height(), -1, 4)[..., :3].astype(int)


class Picture:
    def __init__(self, scene, theme=LIGHT, on_paper=False, size=(420, 320)):
        self.view = view_of(scene, *size)
        image = blank_image(self.view, 1) if on_paper else Renderer().under(self.view, scene, theme, 1)
        if on_paper:
            with QPainter(image) as painter:
                draw_map(painter, self.view, scene, theme)
        self.pixels = pixels(image)

    def about(self, place, reach=4):
        at = complex(self.view.to_screen(*place))
        rows, columns = (slice(round(part) - reach, round(part) + reach) for part in (at.imag, at.real))
        return self.pixels[rows, columns].reshape(-1, 3)

    def share(self, place, ink, within=3, reach=4):
        return np.mean(np.abs(self.about(place, reach) - rgb(ink)).max(axis=1) <= within)


def labels(layer_draw, scene, view):
    """The boxes that a layer takes, and the calls that would letter them."""
    drawing = Drawing(None, view, scene, LIGHT)
    layer_draw(drawing)
    return drawing.taken, drawing.postponed


@pytest.mark.parametrize(("theme", "on_paper"), [(LIGHT, False), (DARK, False), (LIGHT, True)])
@pytest.mark.parametrize(("knots", "force"), [(13, 4), (50, 10)])
def test_wales_and_cornwall_are_land_and_a_gale_over_them_still_shows(tmp_path, knots, force, theme, on_paper):
    picture, ink = Picture(westerly(tmp_path, knots), theme, on_paper), theme.beaufort[force]
    assert picture.share(CELTIC_SEA, ink) == picture.share(BRISTOL_CHANNEL, ink, reach=3) == 1
    for place in (WALES, CORNWALL):
        assert picture.share(place, theme.land, 30) > (0.35 if force == 10 else 0.9)
        assert (picture.share(place, ink, 25) > 0.2) == (force == 10)


def test_a_method_for_the_sea_shows_its_gale_on_the_ijsselmeer_and_not_far_inland(tmp_path):
    scene = westerly(tmp_path, 44, camera=Camera(52, 7, 1500))
    chart = replace(scene.chart, method=replace(scene.chart.method, sea_only=True))
    picture, ink = Picture(replace(scene, chart=chart)), LIGHT.beaufort[9]
    assert picture.share((52.75, 5.4), ink, 25) > 0.2 and picture.share((51, 9), ink, 25) == 0


def test_the_land_shows_through_a_shading_that_covers_it(tmp_path):
    picture, ink = Picture(westerly(tmp_path, 50, BARE | {"shade-land": True})), LIGHT.beaufort[10]
    ashore = picture.about(CORNWALL).mean(axis=0)
    assert picture.share(CELTIC_SEA, ink) == 1
    assert 20 < np.linalg.norm(ashore - rgb(LIGHT.land)) < np.linalg.norm(ashore - rgb(ink))


def test_hills_are_shaded_and_plains_are_not(tmp_path):
    picture = Picture(westerly(tmp_path, 13, camera=Camera(52.4, -2, 1200)))
    assert picture.about((52.7, -3.6), 16)[:, 0].std() > 3 * picture.about((52.5, 0.1), 16)[:, 0].std()
    lat, lon = np.array([(33, 88), (50, -30), (-75, 120), (-19, -67.5), (65, 179.99), (90, 0), (-90, 0)]).T
    assert hill_height(lat, lon)[:4] == pytest.approx([5000, 0, 3200, 3700], rel=0.2)


def test_in_grey_the_printed_land_is_told_from_a_sea_of_its_own_lightness(tmp_path):
    scene = westerly(tmp_path, 13)
    assert np.ptp(Picture(scene, on_paper=True).about(CORNWALL).mean(axis=1)) < 30  # a PNG has no stipple
    picture = Picture(scene, LIGHT.for_paper(), on_paper=True)
    land, sea = (picture.about(place).mean(axis=1) for place in (CORNWALL, CELTIC_SEA))
    assert np.ptp(land) > 30 and np.ptp(sea) == 0


@pytest.mark.parametrize("on_paper", [False, True])
def test_no_data_is_no_calm_and_begins_where_the_data_end(tmp_path, on_paper):
    picture = Picture(westerly(tmp_path, 0.1, east=-6), on_paper=on_paper)
    calm, per_pixel = LIGHT.beaufort[0], 1 / abs(complex(picture.view.east(50.6, -6))) / 70_700  # degrees
    assert picture.share((50.6, -6 - 3.5 * per_pixel), calm, reach=1) == 1
    assert picture.share((50.6, -6 + 2.5 * per_pixel), calm, 10, reach=1) == 0
    unknown_sea, unknown_land = picture.about((49.8, -4), 6), picture.about(WALES, 6)
    assert np.ptp(unknown_sea[:, 0]) > 12  # hatched
    assert np.subtract(*unknown_land.mean(axis=0)[[0, 2]]) > 10 > np.subtract(*unknown_sea.mean(axis=0)[[0, 2]])


def test_the_coast_does_not_pile_up_in_a_ragged_estuary(tmp_path):
    picture = Picture(westerly(tmp_path, 13, camera=Camera(57, -6, 9000)))
    assert 0 < np.mean(picture.about((57, -6), 12).mean(axis=1) < 150) < 0.12


def flat_terrain(folder, knots, layers):
    source = TerrainSource((files.hill_file(folder / "plain.tif", 24, 0.0),))
    case = Case(terrain=source, look=Look(focus="terrain").showing(layers))
    return build_scene(replace(case, flow=replace(case.flow, model="mass2d", speed=knots * KNOT)), Workspace())


@pytest.mark.parametrize(("knots", "force"), [(2, 1), (13.5, 4), (44, 9)])
def test_a_speed_has_the_same_colour_over_terrain_as_on_a_chart(tmp_path, knots, force):
    scene = flat_terrain(tmp_path, knots, BARE)
    is_own = (Picture(scene).pixels[140:180, 190:230] == rgb(LIGHT.beaufort[force])).all(axis=-1)
    assert 0.65 < is_own.mean() < 0.8  # the rest is the land's grain
    assert Picture(westerly(tmp_path, knots)).share(CELTIC_SEA, LIGHT.beaufort[force], 0) == 1
    assert keys_of(scene, LIGHT, view_of(scene, 700, 400)).legend == speed_scale(LIGHT, True).legend("kt")


@pytest.mark.parametrize(
    ("make", "knots", "barbed", "keys"),
    [
        (westerly, 2, False, ["Under 5 kt"]),
        (westerly, 8, True, ["Under 5 kt"]),
        (flat_terrain, 8, False, ["Land", "2 kt", "10 kt"]),
        (flat_terrain, 20, True, ["Land", "Under 5 kt"]),
    ],
)
def test_a_light_wind_has_arrows_that_point_downwind_and_a_key(tmp_path, monkeypatch, make, knots, barbed, keys):
    scene, barbs, strokes = make(tmp_path, knots, {}), [], []
    view = view_of(scene, 700, 400)
    monkeypatch.setattr(vectors, "paint_barbs", lambda _, points, *rest: barbs.extend(points))
    monkeypatch.setattr(paint, "segments", lambda _, tips, tails, pen: strokes.extend((tips - tails)[0]))
    vectors.draw_barbs(Drawing(None, view, scene, LIGHT))
    assert (len(barbs) > 40, len(strokes) > 40) == (barbed, not barbed)
    assert all(shaft.real > 10 and abs(shaft.imag) < shaft.real / 3 for shaft in strokes)
    assert [key.title for key in keys_of(scene, LIGHT, view).keys] == keys


@pytest.mark.parametrize("scale", [3000, 6500])
def test_the_areas_names_keep_apart_and_every_warned_area_has_its_badge(tmp_path, scale):
    scene = westerly(tmp_path, 44, {}, Camera(53, -5, scale), areas=bundled_set("uk-shipping").areas)
    view = view_of(scene, 700, 600)
    boxes, calls = labels(areas.draw_names, scene, view)
    in_view = sum(bool(view.holds(view.to_screen(*area.centre), -8)) for area in scene.case.desk.areas)
    assert sum(call.func is areas._badge for call in calls) >= in_view > 20
    places = {each.area.name: each for each in areas._on_view(Drawing(None, view, scene, LIGHT))}
    names = {" ".join(call.args[2]): np.array(call.args[1]) for call in calls if call.func is areas._write}
    assert len(names) > (12 if scale == 3000 else 3)
    for name, at in names.items():
        assert places[name].holds(at) or not any(each.holds(at) for each in places.values()), name
    led = {call.args[1]: call.args[2] for call in calls if call.func is areas._leader}
    pointed_at = np.array([led.get(call.args[1], call.args[1]) for call in calls if call.func is areas._badge])
    assert all(each.holds(pointed_at).any() for each in places.values() if each.spots)
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


@pytest.mark.parametrize(("knots", "warned"), [(30, {}), (44, {"Sea": 9})])
def test_an_area_is_marked_only_where_the_board_warns(tmp_path, knots, warned):
    scene = westerly(tmp_path, knots, areas=(marine.box("Sea", 50.2, -8, 51.2, -6),))
    assert areas.warned_forces(scene) == warned
    picture = Picture(scene)
    outline = picture.about((50.7, -8), 5)
    assert (np.mean(np.abs(outline - rgb(LIGHT.station)).max(axis=1) < 25) > 0.07) == bool(warned)


def test_a_badge_shows_only_in_the_warnings_period(tmp_path):
    path = files.chart_file(tmp_path / "gale.nc", hours=(0, 6, 12, 30, 36), wind=(44 * KNOT, 0))
    case, workspace = Case(chart=ChartSource((path,)), method="model"), Workspace()
    times = build_scene(case, workspace).times
    desk = replace(case.desk, areas=(marine.box("Sea", 50, -25, 52, -20),), issued=times[1] + timedelta(hours=1))
    scenes = [build_scene(at_time(replace(case, desk=desk), time), workspace) for time in times]
    assert [bool(areas.warned_forces(each)) for each in scenes] == [False, True, True, True, False]


def test_the_chosen_areas_outline_passes_behind_lettering(tmp_path):
    scene = westerly(tmp_path, 13, areas=(marine.box("Sea", 50.2, -8, 51.2, -6),))
    scene = replace(scene, case=replace(scene.case, look=replace(scene.case.look, area="Sea")))
    view = view_of(scene, 420, 320)
    image, edge = blank_image(view, 1), complex(view.to_screen(50.7, -8))
    with QPainter(image) as painter:
        areas.draw_chosen(Drawing(painter, view, scene, LIGHT, taken=[QRectF(edge.real - 9, edge.imag - 5, 18, 10)]))
    assert [image.pixelColor(round(edge.real), round(edge.imag) + down).alpha() for down in (0, 12)] == [0, 255]


@pytest.mark.parametrize("corner", [3 + 3j, 417 + 317j])
def test_a_low_at_the_maps_edge_keeps_its_mark(tmp_path, corner):
    scene = westerly(tmp_path, 13, {})
    view, low = view_of(scene, 420, 320), scene.chart.centres[0]
    boxes, _ = labels(centres.draw, scene, view.panned(corner - complex(view.to_screen(low.lat, low.lon))))
    assert len(boxes) == 1 and QRectF(-1, -1, 422, 322).contains(boxes[0])


def test_of_two_lows_too_close_to_mark_the_deeper_is_shown(tmp_path):
    scene = westerly(tmp_path, 13, {}, Camera(55, -12, 9000))
    low = scene.chart.centres[0]
    scene.chart.__dict__["centres"] = [replace(low, lon=low.lon + 2, value=low.value + 2000), low]
    _, (mark, _) = labels(centres.draw, scene, view_of(scene, 420, 320))
    assert mark.args[-1] == low.value / 100


def test_a_marked_low_keeps_its_letter_wherever_there_is_room_for_it(tmp_path):
    scene = westerly(tmp_path, 13, {}, Camera(55, -12, 9000))
    low = scene.chart.centres[0]
    for depth, marks in ((700, 2), (120, 1)):
        scene.chart.__dict__["centres"] = [low, replace(low, lon=low.lon + 8, value=low.value + 200, depth=depth)]
        assert len(labels(centres.draw, scene, view_of(scene, 420, 320))[0]) == marks


@pytest.mark.parametrize("size", [(736, 270), (330, 700)])
def test_an_exported_page_has_a_fair_shape_and_holds_the_view(tmp_path, size):
    scene = westerly(tmp_path, 13)
    view = view_of(scene, *size)
    page = published_page(view, scene, LIGHT)
    height = page.height - sum(margins_of(page, scene, LIGHT))
    inner = replace(page, height=height, scale=page.scale * page.height / height)
    assert 0.79 < inner.width / height < 1.61 and max(inner.width, height) == 1100
    assert inner.holds(inner.from_plane(view.to_plane(np.array([0, 2 * view.middle]))), 0.01).all()


def test_a_page_names_its_source_and_has_no_crosshair(tmp_path):
    scene = westerly(tmp_path, 13)

    def last(width, on_page=False):
        return caption_of(scene, LIGHT, width, on_page).runs[-1][0].text

    tight = round(caption_of(scene, LIGHT, 700).runs[-1][1]) + 10
    assert last(700) == last(tight, True) == "wind.nc" != last(tight)
    scene.chart.chart.version = Version("NCEP GFS", marine.START)
    assert last(700) == "NCEP GFS, 01/00Z run"
    view, probed = view_of(scene, 420, 320), replace(scene, case=replace(scene.case, probe=Place(*CELTIC_SEA)))
    assert page_image(view, probed, LIGHT, 1) == page_image(view, scene, LIGHT, 1)


def test_keys_are_stacked_sooner_than_take_a_second_row(tmp_path):
    scene = westerly(tmp_path, 44, {}, areas=(marine.box("Sea", 50.2, -8, 51.2, -6),))
    wide, narrow = (keys_of(scene, LIGHT, view_of(scene, width, 400)) for width in (900, 610))
    assert narrow.stacked and not wide.stacked and (narrow.height, narrow.keys) == (wide.height, wide.keys)


@pytest.mark.parametrize("width", [340, 700])
def test_the_margins_hold_every_caution_and_key_and_take_nothing_from_the_page(tmp_path, width):
    scene = westerly(tmp_path, 44, {})
    caution = "A caution that is far too long for one line of a narrow map. " * 3
    view, crowded = view_of(scene, width, 400), replace(scene, case=replace(scene.case, cautions=(caution,)))
    caption = caption_of(crowded, LIGHT, width)
    assert " ".join(run.text for run, *_ in caption.runs if run.is_caution) == f"⚠ {caution.strip()}"
    assert all(left + run.width <= width for run, left, _ in caption.runs)
    assert (margins_of(view, scene, LIGHT) == (24, 33)) == (width == 700)

    top, bottom = margins_of(view, crowded, LIGHT)
    page = pixels(page_image(view, crowded, LIGHT, 1))
    is_gale = np.abs(page - rgb(LIGHT.beaufort[9])).max(axis=-1) < 3
    assert not is_gale[:top].any() and is_gale[top].any() and is_gale[-bottom - 1].any()
    assert (page[-bottom + 2 :, -3:] == 255).all()


@pytest.mark.parametrize("size", [(100, 100), (240, 180)])
def test_a_thumbnail_has_a_map_and_the_whole_legend(tmp_path, size):
    chart = ChartSource((files.chart_file(tmp_path / "chart.nc", wind=(19.0, 0.0)),))
    export_map(tmp_path / "small.png", build_scene(Case(chart=chart, method="model"), Workspace()), LIGHT, size)
    image = QImage(str(tmp_path / "small.png"))
    inks = [image.pixelColor(x, y).name() for x, y in np.ndindex(size)]
    assert image.size().toTuple() == size
    assert inks.count(LIGHT.beaufort[8]) > 0.05 * len(inks) and LIGHT.beaufort[12] in inks


def test_text_is_wrapped_by_its_width_and_an_endless_word_is_cut():
    lines = wrapped(f"North Utsire and {'x' * 80}", 70, 10)
    assert lines[:2] == ["North Utsire", "and"] and lines[2].endswith("…")
    assert max(text_width(line, 10) for line in lines) <= 70


def test_the_margins_lie_off_the_map_and_do_not_move_it_under_a_drag(launch, tmp_path):
    user = launch(files.chart_file(tmp_path / "low.nc"), size=(900, 600), synchronous=True)
    sheet, sizes = user.window.sheet, set()
    user.key(Qt.Key.Key_E)
    sheet.setFixedWidth(480)
    user.settle()
    before = sheet.caption.height()
    user.drag((55, -25), (53, -18), meanwhile=lambda: sizes.add(user.canvas.geometry().getRect()))
    assert len(sizes) == 1 and sheet.caption.height() > before  # it now tells of the correction
    assert not any(strip.geometry().intersects(user.canvas.geometry()) for strip in (sheet.caption, sheet.keys))
    user.session.show_layers({"caption": False})
    user.settle()
    assert user.canvas.height() == sheet.height()
