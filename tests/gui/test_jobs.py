"""Each job's arrangement of the window, and what its map is framed on."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt

from isotach.core.case.demo import demo_case
from isotach.core.case.model import Case, ChartSource, Look
from isotach.core.case.scene import build_scene
from isotach.core.case.workspace import Workspace
from isotach.core.data.areas import corners
from isotach.core.export.areas import areas_geojson
from isotach.core.geo.places import Place
from isotach.core.marine.desk import Desk
from isotach.core.preferences import load_preferences
from isotach.core.synoptic.methods import EVERYDAY_METHODS, METHODS
from isotach.ui.guide import run_guide
from isotach.ui.layers import LAYERS
from isotach.ui.layers.caption import words
from isotach.ui.map.framing import view_of
from isotach.ui.map_menus import EVERYDAY_LAYERS
from isotach.ui.widgets import dock
from support import files, marine
from support.driver import CONTROL

SMALL = marine.box("Small", 52, -26, 56, -20)


def on_show(user):
    return [each.windowTitle() for each in user.window.docks if not each.visibleRegion().isEmpty()]


def share_of_window(user):
    return user.canvas.width() * user.canvas.height() / (user.window.width() * user.window.height())


def share_of_map(view, areas):
    """Of the map's width or height, whichever they fill more."""
    points = view.to_screen(*corners(areas))
    assert view.holds(points).all()
    return max(np.ptp(points.real) / view.width, np.ptp(points.imag) / view.height)


def share_without_data(scene, view):
    return np.isnan(view.on(scene.grid).linear(scene.wind.speed)).mean()


@pytest.fixture
def chart(tmp_path):
    return files.chart_file(tmp_path / "chart.nc")


@pytest.fixture
def areas(tmp_path):
    return files.write(tmp_path / "areas.geojson", areas_geojson([SMALL]).encode())


def test_each_job_shows_only_its_own_panels_and_keeps_them_as_they_were_left(launch, chart, areas, tmp_path):
    user = launch(chart)
    assert (on_show(user), share_of_window(user) > 0.75) == ([], True)
    user.key(Qt.Key.Key_T)
    assert (on_show(user), user.window.tabs.currentWidget().title) == (["Tools"], "Paths")

    user.drop(areas)
    assert (user.case.job, on_show(user), share_of_window(user) > 0.38) == ("warnings", ["Warnings"], True)
    assert share_of_map(user.canvas.view, [SMALL]) > 0.9
    edge = complex(user.window.desk_dock.x() - 3, 300)
    width = user.window.desk_dock.width()
    user.drag(edge, edge - 80, widget=user.window)
    assert user.window.desk_dock.width() == width + 80

    user.drop(files.hill_file(tmp_path / "hill.tif", 40))
    assert (on_show(user), user.window.tabs.currentWidget().title) == (["Tools"], "Terrain")
    user.press("close:Tools")
    assert user.window.size().toTuple() == (1366, 768)

    for again in (False, True):
        if again:
            assert user.window.close()
            user = launch()
        assert (user.case.job, on_show(user)) == ("terrain", [])
        user.press("Chart")
        assert (on_show(user), user.window.tabs.currentWidget().title) == (["Tools"], "Paths")
        user.press("Warnings")
        assert (on_show(user), user.window.desk_dock.width()) == (["Warnings"], width + 80)
        user.press("Terrain")
    user.window.commands.named["rearrange"].trigger()
    user.settle()
    assert on_show(user) == ["Tools"]


def test_each_job_keeps_its_own_view_and_new_areas_are_framed_afresh(launch, chart, areas, tmp_path):
    user = launch(chart)
    user.wheel((60, -40), 4)
    reading = user.canvas.view
    user.drop(areas)
    user.wheel((54, -23), -3)
    warning = user.canvas.view
    user.key(Qt.Key.Key_1)
    assert user.canvas.view == reading
    user.key(Qt.Key.Key_W)
    assert user.canvas.view == warning
    others = [marine.box("North", 62, -12, 66, -4), marine.box("South", 58, -12, 62, -4)]
    user.drop(files.write(tmp_path / "others.geojson", areas_geojson(others).encode()))
    assert share_of_map(user.canvas.view, others) > 0.9

    user.key(Qt.Key.Key_A)
    user.key(Qt.Key.Key_Home)
    still, seen = user.canvas.view, []
    user.drag((58, -12), (59, -10), meanwhile=lambda: seen.append(user.canvas.view.scale))
    assert (user.case.desk.areas != tuple(others), set(seen)) == (True, {still.scale})


def test_at_the_desk_a_tool_borrows_the_desks_place_and_not_the_maps(launch, chart, areas):
    user = launch(chart, areas)
    size = user.canvas.size()
    user.key(Qt.Key.Key_D)
    assert (on_show(user), user.canvas.size()) == (["Tools"], size)
    user.key(Qt.Key.Key_V)
    assert (on_show(user), user.canvas.size(), user.window.tasks_dock.isHidden()) == (["Warnings"], size, True)


def test_a_panel_goes_to_the_second_screen_and_is_fetched_back_when_that_is_gone(launch, monkeypatch, chart, areas):
    user, second = launch(chart, areas), QRect(5000, 0, 1280, 720)
    monkeypatch.setattr(dock, "other_screen", lambda _: SimpleNamespace(availableGeometry=lambda: second))
    user.press("detach:Warnings")
    assert (user.window.desk_dock.geometry(), user.canvas.width()) == (second, 1366)
    assert user.window.close()

    user = launch()
    desk = user.window.desk_dock
    assert (desk.isFloating(), desk.isVisible()) == (True, True)
    assert desk.screen().geometry().intersects(desk.geometry())
    user.press("detach:Warnings")
    assert (desk.isFloating(), user.canvas.width() < 900) == (False, True)


def test_the_meteogram_has_the_whole_width_while_there_is_a_probe(launch, chart):
    user = launch(chart)
    before = user.canvas.view
    user.key(Qt.Key.Key_P)
    assert user.canvas.view == before
    user.click((42, -25))
    view = user.canvas.view
    assert (on_show(user), user.window.meteogram_dock.width(), view.scale) == (["Meteogram"], 1366, before.scale)
    assert view.holds(user.spot((42, -25)), -40)
    user.press("detach:Meteogram")
    assert user.window.screen().availableGeometry().contains(user.window.meteogram_dock.geometry())
    user.press("detach:Meteogram")
    user.key(Qt.Key.Key_V)
    assert on_show(user) == ["Meteogram"]
    user.key(Qt.Key.Key_Z, CONTROL)
    assert on_show(user) == []


@pytest.mark.parametrize("docks", ["", "AAAA/w==", "not base 64 ü"])
def test_a_damaged_arrangement_gives_way_to_the_first_one(launch, home, chart, areas, docks):
    home.mkdir()
    arrangements = [{"job": "warnings", "docks": docks, "tab": "Gone"}]
    (home / "preferences.json").write_text(json.dumps({"theme": "dark", "arrangements": arrangements}))
    user = launch(chart, areas)
    assert (on_show(user), user.session.theme.dark) == (["Warnings"], True)


def test_the_everyday_entries_come_first_and_the_rest_are_one_step_away(launch, chart):
    assert set(EVERYDAY_METHODS) < set(METHODS)
    assert set(EVERYDAY_LAYERS) < {layer.name for layer in LAYERS}
    user = launch(chart)

    def first(name):
        return [each.text() for each in user.window.commands.menus[name].actions() if each.isCheckable()]

    user.choose("method", "Geostrophic")
    assert (user.scene.chart.method.name, len(first("method"))) == ("geostrophic", 4)
    user.choose("method", "Best estimate")
    assert "Geostrophic" in first("method")  # it was in use as the menu opened
    user.choose("layers", "Isallobars")
    assert (user.case.look.shows("isallobars", False), len(first("layers")) <= 7) == (True, True)


def test_what_a_reader_assumed_is_shown_until_it_is_dismissed(launch, tmp_path):
    variables = files.chart_variables()
    del variables["v10"]
    user = launch(files.netcdf(tmp_path / "bare.nc", variables))
    (note,) = user.scene.chart.chart.provenance.notes
    assert user.window.notes.text == note
    user.press("The data…")
    user.key(Qt.Key.Key_Right)
    assert (user.window.notes.text, user.window.tabs.currentWidget().title) == ("", "Data")
    user.drop(files.netcdf(tmp_path / "later.nc", variables))
    assert user.window.notes.text
    user.drop(files.chart_file(tmp_path / "clear.nc"))
    assert not user.window.notes.text


def test_the_guide_shows_the_whole_chain_and_leaves_nothing_to_save(launch):
    user = launch()
    run_guide(user.window)
    place = user.find("Next").mapTo(user.window, QPoint()).x()
    user.press("Next")
    assert user.find("Next").mapTo(user.window, QPoint()).x() == place
    assert (user.scene.measurement.wind.beaufort >= 8, on_show(user)) == (True, ["Tools"])
    user.press("Next")
    assert (len(user.scene.bundles[0].paths), on_show(user)) == (1, ["Meteogram"])
    assert share_without_data(user.scene, user.canvas.view) < 0.002
    user.press("Next")
    assert (user.find("board").rowCount(), on_show(user)) == (8, ["Warnings"])
    assert user.window.desk.model.warnings
    assert share_without_data(user.scene, user.canvas.view) < 0.05
    user.press("Next")
    assert (user.scene.on_terrain, user.case.inflow_from, user.scene.terrain.cautions) == (True, "chart", ())
    user.press("Next")
    assert (user.window.guide.text[:6], user.case, on_show(user)) == ("6 of 6", demo_case(), [])
    assert (load_preferences().guide_seen, user.window.documents.unsaved) == (True, False)


def test_nothing_of_the_demo_is_left_on_the_forecasters_own_chart(launch, chart):
    user = launch()
    run_guide(user.window)
    user.key(Qt.Key.Key_W)
    user.key(Qt.Key.Key_2)
    user.session.edit("probe", Place(36.6, -84.2))
    assert user.case.desk.areas and user.case.terrain
    user.drop(chart)
    assert (user.case.terrain, user.case.probe) == (None, None)
    assert (user.window.guide.text, user.case.look.subject, user.case.desk.areas) == ("", (), ())


@pytest.mark.parametrize("size", [(1366, 600), (1000, 600), (1600, 830), (1920, 900), (2560, 1260)])
def test_the_demo_opens_on_its_storm_with_no_ragged_edge(size):
    scene = build_scene(demo_case(), Workspace())
    view, low = view_of(scene, *size), min(scene.chart.centres, key=lambda each: each.value)
    assert view.holds(view.to_screen(low.lat, low.lon), -60)
    assert share_without_data(scene, view) < 0.002


def test_the_demos_times_are_those_that_fit_the_buoys():
    times = build_scene(demo_case(), Workspace()).times
    assert [f"{each:%d %H}" for each in times[-4:]] == ["10 06", "11 00", "11 06", "11 12"]


@pytest.mark.parametrize("lon", [-25, 178])
def test_areas_are_framed_in_both_hemispheres_and_across_the_date_line(tmp_path, hemisphere, lon):
    lat, lons = np.sort(hemisphere * np.arange(20, 75.1, 2.5)), np.arange(lon - 80, lon + 20.1, 2.5)
    source = ChartSource((files.chart_file(tmp_path / "chart.nc", lat=lat, lon=lons, centre=(hemisphere * 50, lon)),))
    south, north = sorted((hemisphere * 46, hemisphere * 54))
    near, far = marine.box("Near", south, lon - 6, north, lon + 6), marine.box("Far", -5, lon + 90, 5, lon + 99)

    def view(*areas, at_desk=True):
        case = Case(source, desk=Desk(areas), look=Look(at_desk=at_desk))
        return view_of(build_scene(case, Workspace()), 740, 600)

    assert share_of_map(view(near), [near]) > 0.9
    assert view(near).scale < view(near, at_desk=False).scale < view().scale
    assert view(far) == view()
    assert np.angle(view(near).east(hemisphere * 50, lon)) == pytest.approx(0, abs=0.02)  # north is up


def test_a_tile_that_is_mostly_sea_is_framed_on_its_coast_with_no_idle_time_line(launch, chart, tmp_path):
    heights = np.tile(np.where(np.arange(100) < 20, 200, -50).astype("f4")[:, None], (1, 100))
    user = launch(chart, files.geotiff(tmp_path / "tile.tif", heights, "EPSG:4326", (3.0, 43.0), (0.01, 0.01)))
    view = user.canvas.view
    held = view.holds(view.to_screen(np.array([42.99, 42.99, 42.72, 42.05]), np.array([3.02, 3.98, 3.5, 3.5])))
    assert (held.tolist(), user.window.timeline.isVisible()) == ([True, True, True, False], False)
    user.choose("flow.model", "Automatic")
    assert user.window.timeline.isVisible()


def test_terrain_takes_the_wind_of_a_chart_that_covers_it_and_else_says_that_it_is_set_by_hand(launch, chart, tmp_path):
    user = launch(chart)
    for lon, inflow in ((-8.0, "chart"), (20.0, "compass")):
        user.drop(
            files.geotiff(tmp_path / f"{lon}.tif", np.full((30, 30), 90, "f4"), "EPSG:4326", (lon, 53), (0.01, 0.01))
        )
        caption = " ".join(words(user.scene, user.session.theme)[1])
        assert (user.case.inflow_from, "set by hand" in caption) == (inflow, inflow == "compass")
        assert user.scene.wind is not None
