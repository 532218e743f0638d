import numpy as np
import pytest
from PySide6.QtCore import Qt

from isotach.core.geo import earth
from isotach.core.preferences import Preferences, save_preferences
from isotach.core.units import beaufort
from isotach.ui.layers.picture import on_screen
from support import pictures
from support.driver import CONTROL, typing


@pytest.fixture(autouse=True)
def by_hand(home):
    save_preferences(Preferences(read_pictures=False))


def click_pixel(user, pixel):
    user.click(on_screen(user.scene.picture, user.canvas.view, pixel))


def place_the_fax(user, answers):
    user.press("Turn")
    for tie in pictures.FAX_TIES:
        answers.append(typing(f"{tie.lat}N {-tie.lon}W"))
        click_pixel(user, complex(tie.x + 3, tie.y - 3))


@pytest.mark.thorough
def test_from_a_radiofax_to_its_gales(launch, answers, data):
    user = launch(data / pictures.FAX)
    assert (user.canvas.tool.name, user.scene.time.isoformat()) == ("georef", "2021-12-20T06:00:00+00:00")
    place_the_fax(user, answers)
    assert user.window.panels["Draw"].fit.text().startswith("Mercator")
    user.press("Crop")
    left, top, right, bottom = pictures.FAX_CROP
    user.drag(*(on_screen(user.scene.picture, user.canvas.view, at) for at in (left + top * 1j, right + bottom * 1j)))
    assert user.scene.picture.picture.layout.crop == pytest.approx(pictures.FAX_CROP, abs=4)
    user.key(Qt.Key.Key_I)
    for pressure, pixel in pictures.FAX_ISOBARS:
        user.type("look.pen.pressure", str(pressure))
        click_pixel(user, pixel)
    assert user.case.look.pen.pressure == pictures.FAX_ISOBARS[-1][0] + 4
    user.key(Qt.Key.Key_M)
    for pressure, pixel in pictures.FAX_LOWS:
        answers.append(typing(str(pressure)))
        click_pixel(user, pixel)
    for pixel in pictures.FAX_GALES:  # a box stands beside its gale, which may be up to a day ahead
        place = user.scene.picture.placement.to_ground(pixel)
        around = earth.travel(*place, np.outer([0, 1e5, 2e5], np.exp(1j * np.arange(6))))
        assert beaufort(np.nanmax(np.abs(user.scene.wind.sample(*around)))) >= 6
    assert user.scene.wind.at(27, -35).beaufort <= 5


def test_a_click_beside_an_isobar_finds_it_when_zoomed_out(launch, answers, data):
    user = launch(data / pictures.FAX)
    place_the_fax(user, answers)
    user.key(Qt.Key.Key_I)
    click_pixel(user, dict(pictures.FAX_ISOBARS)[1016] + 13)
    assert len(user.case.sketch.isobars) == 1


@pytest.mark.thorough
def test_a_template_gives_a_wind_in_three_clicks(launch, answers, data):
    user = launch(data / pictures.FAX)
    place_the_fax(user, answers)
    answers.append(typing("Boston"))
    user.press("Template…")
    user.drop(data / "charts/opc_ne_atlantic_20220121_00z.gif")
    assert "Boston" in user.window.banner.text
    user.drop(data / pictures.FAX)
    user.actions = 0
    user.press("Use that template")
    answers.append("To the SW")
    click_pixel(user, dict(pictures.FAX_ISOBARS)[1020])
    found = user.scene.measurement
    assert (user.actions, 90 < found.wind.direction < 135, 80e3 < found.spacing < 250e3) == (2, True, True)
    user.press("Low pressure is on the other side")
    assert (user.scene.measurement.wind.direction - found.wind.direction) % 360 == pytest.approx(180)


def test_drawing_on_the_bare_map(launch, answers):
    user = launch()
    user.key(Qt.Key.Key_N, CONTROL)
    user.wheel((50, -30), 8)
    user.key(Qt.Key.Key_I)
    for lat in (52, 50, 48):
        user.drag((lat, -40), (lat, -20), steps=8)
    assert [isobar.pressure for isobar in user.case.sketch.isobars] == [1000, 1004, 1008]
    assert user.scene.wind.at(50, -30).direction == pytest.approx(255, abs=20)
    user.drag((50, -35), (53, -30), (50, -25), steps=6)
    assert "cross" in user.scene.conflicts[0].text
    user.hover((48, -30))
    user.key(Qt.Key.Key_Delete)
    user.key(Qt.Key.Key_M)
    answers += [typing("12"), typing("990")]
    user.click((56, -30))
    assert (len(user.case.sketch.isobars), user.case.sketch.marks[0].pressure) == (2, 990)


def test_correcting_a_gridded_chart_and_drawing_a_front(launch):
    user = launch()
    user.key(Qt.Key.Key_E)
    low, before, seen = user.scene.chart.centres[0], user.picture(), []
    at = user.spot((low.lat, low.lon))
    user.drag(at, at + 48j, meanwhile=lambda: seen.append(user.scene.chart.centres[0].value))
    assert np.subtract(seen, low.value) == pytest.approx([-200, -400, -600], abs=30)
    user.choose("look.pen.front", "Warm")
    user.drag(at + 30, at + 200)
    assert [front.kind for front in user.scene.fronts.values()] == ["warm"]
    user.key(Qt.Key.Key_Right)
    assert not user.scene.fronts
    user.key(Qt.Key.Key_Left)
    for _ in range(2):
        user.key(Qt.Key.Key_Z, CONTROL)
    assert user.picture() == before
