import csv
import json

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from isotach.core.geo.projection import KIND_NAMES
from isotach.core.terrain.models import MODELS
from isotach.core.units import KNOT, format_position
from isotach.ui.canvas.page import page_image
from isotach.ui.layers import LAYERS
from isotach.ui.layers.sheet import layout
from isotach.ui.layers.vectors import barb_parts, screen_wind
from isotach.ui.map.drawing import Drawing
from support import files, marine
from support.driver import CONTROL, LEFT, pixel


@pytest.fixture
def user(launch, tmp_path):
    return launch(files.chart_file(tmp_path / "low.nc", hours=(0, 6, 12, 18, 24)))


def test_the_demo_opens_on_the_storm_with_terrain_one_click_away(launch):
    user = launch()
    assert user.window.timeline.time.text() == "Tue 9 Jan 1996 00:00 UTC"
    assert (
        min(
            centre.value
            for centre in user.scene.chart.centres
            if user.canvas.view.holds(user.spot((centre.lat, centre.lon)))
        )
        < 98500
    )
    user.press(user.window.commands.buttons["terrain"])
    assert user.scene.on_terrain
    assert user.scene.wind.speed.max() > 10
    assert not user.window.documents.unsaved


def test_the_sheets_handles_set_the_worked_case_by_hand(launch, tmp_path, hemisphere):
    user = launch(
        files.chart_file(tmp_path / "low.nc", lat=files.LAT * hemisphere, centre=(60 * hemisphere, -25), hours=(0,))
    )
    user.key(Qt.Key.Key_O)
    user.click((55 * hemisphere, -25))
    user.type("interval", "5")
    user.type("sheet.air_sea", "-2,0")
    sheet = lambda: layout(user.scene.measurement, user.canvas.view)  # noqa: E731
    user.drag(sheet().handles["bearing"], sheet().site + 150)
    assert user.case.sheet.bearing == pytest.approx(90, abs=1)
    user.drag(sheet().handles["spacing"], complex(sheet().to_screen(-200e3j)))
    user.drag(sheet().handles["reach"], complex(sheet().to_screen(500e3)))
    user.press("Lengths and rules")
    user.choose("sheet.curvature", "Cyclonic")
    assert user.scene.measurement.reading.speed == pytest.approx(11.1, rel=0.02)
    assert user.window.panels["Overlay"].waterfall.bars[0][1] == pytest.approx(16.7, rel=0.02)
    user.press("Find again")
    assert (user.case.sheet.spacing, user.case.sheet.air_sea) == (None, -2)


def test_a_drag_is_one_undo_step_and_escape_takes_it_back(user):
    user.key(Qt.Key.Key_O)
    user.click((50, -25))
    laid = user.case.sheet
    user.drag((50, -25), (48, -30), (47, -35))
    assert user.case.sheet != laid
    user.key(Qt.Key.Key_Z, CONTROL)
    assert user.case.sheet == laid
    user.drag((50, -25), (48, -30), meanwhile=lambda: QTest.keyClick(user.canvas, Qt.Key.Key_Escape))
    assert user.case.sheet == laid


def test_pins_are_named_moved_exported_and_deleted(user, answers, tmp_path):
    user.key(Qt.Key.Key_O)
    for place in ((50, -25), (60, -35)):
        user.click(place)
        user.press("Pin reading")
    user.press("Lift")
    table = user.cell("pins", 0, 0, twice=True)
    user.type(table.findChild(QLineEdit), "<b>Sole</b>")
    before = user.case.pins[0].measurement.wind.direction
    user.drag((50, -25), (55, -15))
    assert before - user.case.pins[0].measurement.wind.direction == pytest.approx(90, abs=15)
    answers.append(tmp_path / "pins.csv")
    user.press("Export CSV…")
    rows = list(csv.DictReader((tmp_path / "pins.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["name"], round(float(row["lat"]))) for row in rows] == [("<b>Sole</b>", 55), ("Reading 2", 60)]
    QTest.keyClick(user.cell("pins", 1, 2), Qt.Key.Key_Delete)
    user.hover((55, -15))
    user.key(Qt.Key.Key_Delete)
    assert user.case.pins == ()


def test_trajectories_are_dragged_reversed_exported_and_ignore_the_time_line(user, answers, tmp_path):
    user.key(Qt.Key.Key_Right)
    user.key(Qt.Key.Key_T)
    user.click((50, -25))
    user.drag((50, -25), (49, -28))
    path = user.scene.bundles[0].paths[0]
    assert (path.lat[0], path.lon[0], path.seconds[-1]) == pytest.approx((49, -28, 18 * 3600), rel=2e-3)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Left):
        user.key(key)
    assert np.array_equal(user.scene.bundles[0].paths[0].lon, path.lon)
    user.choose("direction", "Backward")
    user.choose("look.release.shape", "A line")
    user.drag((60, -30), (60, -20))
    answers.append(tmp_path / "paths.geojson")
    user.press("Export GeoJSON…")
    features = json.loads((tmp_path / "paths.geojson").read_text())["features"]
    assert [feature["properties"]["hours"] for feature in features] == [18] + [-12] * 9


def test_panning_zooming_and_the_readout(user):
    spot = user.spot((50, -25))
    user.wheel(spot, 3)
    assert user.spot((50, -25)) == pytest.approx(spot, abs=1.5)
    user.drag(spot, spot + 100 - 50j)
    assert user.spot((50, -25)) == pytest.approx(spot + 100 - 50j, abs=2)
    user.hover((55, -25))
    assert "985.0 hPa" in user.window.status.readout.text()
    assert user.session.history.undo_label == "Open low.nc"


@pytest.mark.parametrize("key", [Qt.Key.Key_Plus, Qt.Key.Key_2, Qt.Key.Key_W], ids=["zoom", "terrain", "warnings"])
def test_the_readout_follows_a_map_that_moves_under_a_resting_mouse(launch, key):
    user, spot = launch(), 200 + 150j
    user.hover(spot)
    before = user.canvas.view.place(spot)
    user.key(key)
    after = user.canvas.view.place(spot)
    assert after != pytest.approx(before, abs=0.1)
    assert user.window.status.readout.text().startswith(format_position(*after, 4 if user.scene.on_terrain else 2))


def test_a_low_keeps_its_mark_where_an_areas_name_would_go(user):
    user.session.edit("desk.areas", (marine.box("Under the low", 53, -28, 57, -22),))
    user.settle()

    def picture(shown):
        user.session.show_layers({"centres": shown, "particles": False})
        return user.canvas.renderer.under(user.canvas.view, user.scene, user.session.theme, 1)

    assert picture(True) != picture(False)


def test_the_time_line_plays_and_takes_clicks(user, qtbot):
    slider = user.window.timeline.slider
    QTest.mouseClick(slider, LEFT, pos=pixel(complex(slider.width() - 3, 8)))
    user.settle()
    assert user.scene.chart.index == 4
    user.key(Qt.Key.Key_Space)
    qtbot.waitUntil(lambda: user.scene.chart.index == 1, timeout=20_000)


def test_barbs_count_knots_and_feather_towards_low_pressure(hemisphere):
    starts, ends, pennants, calm = barb_parts(
        np.array([0j, 99j]), np.array([75 * KNOT + 0j, 1 * KNOT]), np.array([50, 50]) * hemisphere
    )
    strokes = ends - starts
    assert strokes[0].real < 0  # the shaft of a westerly points west
    assert np.abs(strokes[1:]) == pytest.approx([10, 10, 5], rel=0.01)
    assert (np.sign(strokes[1:].imag) == -hemisphere).all()  # up the screen in the north
    assert (len(pennants), list(calm)) == (1, [99j])


@pytest.mark.parametrize("kind", KIND_NAMES)
def test_a_westerly_is_drawn_along_the_parallels_in_every_projection(user, kind):
    user.choose("method", "own wind")
    user.session.edit("look.projection", kind)
    view = user.canvas.view
    points, vectors, _, _ = screen_wind(Drawing(None, view, user.scene, user.session.theme), 4)
    lat, lon = view.to_ground(points)
    next_lat, next_lon = view.to_ground(points + vectors / 10)
    assert len(points) > 40
    assert (next_lon > lon).all()
    assert np.abs(next_lat - lat).max() < 0.01 * (next_lon - lon).min()


def test_the_shading_has_the_legends_colour_and_particles_go_downwind(user, qtbot):
    user.choose("method", "own wind")
    user.session.show_layers({"isobars": False, "barbs": False, "graticule": False})
    drawn, wanted = user.picture().pixelColor(pixel(user.spot((47, -33)))), QColor(user.session.theme.beaufort[5])
    assert drawn.getRgb()[:3] == pytest.approx(wanted.getRgb()[:3], abs=8)
    assert not user.canvas.animating
    user.session.show_layers({"particles": True})
    particles = user.canvas.particles
    qtbot.waitUntil(lambda: particles.view == user.canvas.view)
    user.canvas.animate()
    before = particles.points.copy()
    particles.advance(0.1, False)
    assert np.median((particles.points - before).real) == pytest.approx(4.3, rel=0.1)
    user.choose("layers", "Moving particles")
    assert not user.canvas.animating


def test_every_layer_changes_the_picture(launch):
    user = launch(synchronous=True)

    def picture(layer, shown):
        user.session.show_layers(
            {each.name: False for each in LAYERS if each.group == layer.group and layer.group} | {layer.name: shown}
        )
        return page_image(user.canvas.view, user.scene, user.session.theme, 1)

    tried = set()
    for model in (None, *MODELS):
        if model:
            user.key(Qt.Key.Key_2)
            user.session.edit("flow.model", model)
        for layer in LAYERS:
            if layer.title and layer.applies(user.scene) and layer.name not in tried | {"particles", "doubts"}:
                assert picture(layer, False) != picture(layer, True), layer.name
                tried.add(layer.name)
    assert tried >= {"isobars", "arrows", "hillshade", "divergence", "potential", "pools"}


def test_a_box_a_resolution_and_a_typed_wind(launch, tmp_path):
    user = launch(files.hill_file(tmp_path / "hill.tif"))
    user.choose("flow.model", "mass2d")
    user.key(Qt.Key.Key_B)
    user.drag((45.135, 8.97), (45.171, 9.03))
    user.press("Ground and height")
    user.type("extent.resolution", "50")
    assert user.scene.grid.shape == pytest.approx((80, 94), abs=1)
    user.type("flow.speed", "20")
    user.type("flow.direction", "45")
    assert user.scene.wind.at(45.137, 8.973).direction == pytest.approx(45, abs=2)
    assert user.case.flow.speed == pytest.approx(20 * KNOT)
    user.type("extent.resolution", "1")
    assert "over the limit" in user.window.banner.text
    assert user.case.extent.resolution == user.find("extent.resolution").value() == 50
