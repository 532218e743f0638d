"""What is kept or worked out ahead to save time must never show."""

import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QWidget

from isotach.core.case.scene import build_scene
from isotach.core.case.workspace import Workspace
from isotach.core.data import wind
from isotach.core.geo.grid import Grid
from isotach.core.geo.projection import Projection
from isotach.core.geo.sampling import Spline
from isotach.core.synoptic.weather import Weather
from isotach.ui import ahead
from isotach.ui.canvas.renderer import Renderer
from isotach.ui.layers.sheet import layout
from isotach.ui.map import paint
from isotach.ui.map.view import MEDIUM, View
from support import files

HOURS = range(0, 48, 6)


@pytest.fixture
def user(launch, tmp_path):
    return launch(files.chart_file(tmp_path / "low.nc", hours=HOURS), size=(900, 600))


@pytest.fixture
def computed(monkeypatch):
    """The index of each wind that is worked out, with the thread that did it."""
    calls, compute = [], Weather._compute

    def counted(weather, method, index):
        calls.append((index, threading.current_thread()))
        return compute(weather, method, index)

    monkeypatch.setattr(Weather, "_compute", counted)
    return calls


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return paint.pixels_of(image).copy()


def on_screen(user):
    """What was last painted, without asking for another paint."""
    window, canvas = user.window, user.canvas
    corner = canvas.mapTo(window, canvas.rect().topLeft())
    return pixels(
        window.screen().grabWindow(window.winId(), corner.x(), corner.y(), *canvas.size().toTuple()).toImage()
    )


def afresh(user, scene=None, renderer=None):
    """From the case alone, by a new workspace and a new renderer, unless these are given."""
    scene, renderer = scene or build_scene(user.case, Workspace()), renderer or Renderer()
    view, theme = user.canvas.view, user.session.theme
    image = QImage(user.window.size(), QImage.Format.Format_RGB32)  # Qt rounds a line by where it leaves the window
    corner = user.canvas.mapTo(user.window, user.canvas.rect().topLeft())
    with QPainter(image) as painter:
        painter.translate(corner)
        painter.drawImage(0, 0, renderer.under(view, scene, theme, 1.0))
        renderer.draw_over(painter, view, scene, theme)
    return pixels(image.copy(user.canvas.rect().translated(corner)))


def test_the_map_is_the_same_as_a_fresh_one_after_each_kind_of_change(user, qtbot, tmp_path):
    session, times = user.session, user.scene.times
    session.show_layers({"particles": False})
    changes = {
        "a jump": lambda: session.edit("look.time", times[4]),
        "a time that is kept": lambda: session.edit("look.time", times[0]),
        "the method": lambda: session.edit("method", "gradient"),
        "the interval": lambda: session.edit("interval", 2.0),
        "undo": session.undo,
        "the overlay": lambda: (user.key(Qt.Key.Key_O), user.drag((50, -30), (52, -20), steps=2)),
        "a layer": lambda: session.show_layers({"graticule": False}),
        "the theme": lambda: user.window.prefer("theme", "dark"),
        "the unit": lambda: user.window.prefer("speed_unit", "m/s"),
        "lifting the overlay": lambda: session.edit("sheet", None),
        "a zoom": lambda: user.wheel((50, -25), 2),
        "a new download": lambda: (
            files.chart_file(tmp_path / "new.nc", hours=HOURS, centre=(48, -15)),
            (tmp_path / "new.nc").replace(tmp_path / "low.nc"),
            session.edit("look.time", times[4]),
        ),
    }
    before = on_screen(user)
    for name, change in changes.items():
        change()
        user.settle()
        qtbot.waitUntil(lambda: not user.canvas._settling.isActive())
        QApplication.processEvents()
        now = on_screen(user)
        assert np.array_equal(now, afresh(user)), name
        assert not np.array_equal(now, before), name
        before = now


def test_a_dragged_overlay_leaves_no_trail(user, qtbot):
    user.window.prefer("speed_unit", "km/h")
    user.key(Qt.Key.Key_O)
    user.click((45, -25))
    painted = []
    user.canvas.update = lambda *part: (painted.extend(part), QWidget.update(user.canvas, *part))

    def check():
        qtbot.waitUntil(lambda: not user.canvas._settling.isActive())  # a panel that opens resizes the map
        QApplication.processEvents()
        fresh = afresh(user, user.scene, user.canvas.renderer)
        assert np.abs(on_screen(user).astype(int) - fresh).max() < 16  # Qt rounds a line by where it is clipped

    user.drag((45, -25), (55, -10), (62, -30), (55, -25.5), 3 + 3j, meanwhile=check)
    user.drag(3 + 3j, (47, -20), steps=1)
    for name, shift in (("bearing", 150 + 90j), ("spacing", -70j), ("reach", 120)):
        handle = layout(user.scene.measurement, user.canvas.view).handles[name]
        user.drag(handle, handle + shift, meanwhile=check, steps=2)
    assert sum(part != user.canvas.rect() for part in painted) > 8


def test_a_new_time_is_drawn_even_while_the_view_moves(user):
    held = user.canvas.renderer.under(user.canvas.view, user.scene, user.session.theme, 1.0)
    as_it_was = pixels(held)
    user.canvas._settling.setInterval(60_000)
    user.wheel((50, -25), 1)
    assert not np.array_equal(on_screen(user), afresh(user))
    user.session.edit("look.time", user.scene.times[3])
    user.settle()
    assert np.array_equal(on_screen(user), afresh(user))
    assert np.array_equal(pixels(held), as_it_was)


def test_a_kept_time_is_shown_at_once_and_a_slower_one_cannot_overtake_it(user, monkeypatch):
    session, times, first = user.session, user.scene.times, user.scene.chart
    may_finish, compute = threading.Event(), Weather._compute
    monkeypatch.setattr(Weather, "_compute", lambda *given: may_finish.wait(10) and compute(*given))
    session.edit("look.time", times[5])
    assert (user.scene.chart, user.scene.time, session.is_current("chart")) == (first, times[0], False)
    session.edit("look.time", times[0])
    assert session.is_current("chart")
    may_finish.set()
    user.settle()
    assert user.scene.chart is first


def test_at_rest_the_nearest_times_are_worked_out_as_far_as_they_are_kept(
    launch, qtbot, computed, monkeypatch, tmp_path
):
    monkeypatch.setattr(wind, "fields_to_keep", lambda *_: 5)
    monkeypatch.setattr(ahead, "REST_MS", 20)
    user = launch(files.chart_file(tmp_path / "low.nc", hours=HOURS), size=(900, 600))
    qtbot.waitUntil(lambda: len({index for index, _ in computed}) >= 5)
    qtbot.wait(60)
    assert {index for index, _ in computed} == {0, 1, 2, 3, 4}
    assert threading.main_thread() not in {thread for _, thread in computed}
    assert not user.session._ahead._rest.isActive()
    computed.clear()
    user.session.edit("look.time", user.scene.times[2])
    user.settle()
    assert (user.scene.chart.index, computed) == (2, [])


def test_reading_ahead_is_no_work_to_wait_for_and_stops_at_a_change(launch, qtbot, monkeypatch, tmp_path):
    monkeypatch.setattr(ahead, "REST_MS", 20)
    monkeypatch.setattr(ahead, "PAUSE_MS", 60_000)
    begun, may_finish, compute = [], threading.Event(), Weather._compute

    def slow(weather, method, index):
        if index:
            begun.append(index)
            may_finish.wait(10)
        return compute(weather, method, index)

    monkeypatch.setattr(Weather, "_compute", slow)
    user = launch(files.chart_file(tmp_path / "low.nc", hours=HOURS), size=(900, 600))
    qtbot.waitUntil(lambda: bool(begun))
    assert not user.session.busy
    user.session.begin("A drag")
    user.session.edit("interval", 2.0)
    may_finish.set()
    qtbot.wait(100)
    assert begun == [1]
    user.session.end()
    qtbot.waitUntil(lambda: len(begun) == len(HOURS) - 1)


@pytest.mark.parametrize("lon", [np.arange(-40.0, 0, 2), np.arange(0.0, 360, 10)], ids=["box", "round the world"])
def test_a_field_is_the_same_on_a_view_s_lattice_as_at_any_other_places(lon):
    grid, view = Grid(lon, np.arange(30.0, 62, 2)), View(Projection("lambert", 45, -20), 1234 + 5678j, 2e4, 300, 240)
    values = np.random.default_rng(0).normal(size=grid.shape)
    values[5, 7] = np.nan
    spline, lattice = Spline(values, grid.periodic), view.on(grid, MEDIUM)
    places = grid.locate(*view.lattice(MEDIUM))
    assert 0.3 < np.isfinite(spline(places)).mean() < 1
    assert spline(lattice) == pytest.approx(spline(places), abs=1e-12, nan_ok=True)
    assert lattice.linear(values) == pytest.approx(places.linear(values), abs=1e-6, nan_ok=True)
