"""The forecast in the window: reports, barometers, the brush, cyclones, rival forecasts and other quantities."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from isotach.core.case.model import Case
from isotach.core.case.store import save_case
from isotach.core.data.flags import Flag
from isotach.core.units import KNOT
from isotach.ui.layers import visible_layers
from support import files
from support.desk import desk_tab
from support.driver import CONTROL
from support.fields import low
from support.ocean import slack_low_sketch

SHIPS = """name,lat,lon,time,height_m,speed_ms,direction_deg,pressure_hpa
Alpha,50,-25,2020-02-01T00:00Z,10,22,270,{:.1f}
Bravo,60,-35,2020-02-01T00:00Z,10,60,270,
"""


def rows(table):
    return [
        [table.item(row, column).text() for column in range(table.columnCount())] for row in range(table.rowCount())
    ]


def colour_at(user, place):
    at = user.spot(place)
    return user.picture().pixelColor(round(at.real), round(at.imag)).name()


def bare(user):
    user.session.show_layers(dict.fromkeys(("barbs", "particles", "isobars", "graticule"), False))


def filling(*texts):
    def work(dialog):
        for line, text in zip(dialog.findChildren(QLineEdit), texts, strict=True):
            QTest.keyClicks(line, text)
        QTest.keyClick(line, Qt.Key.Key_Return)

    return work


def test_reports_pull_the_wind_and_their_barometers_correct_the_chart(launch, tmp_path):
    user = launch(files.chart_file(tmp_path / "chart.nc"))
    user.drop(files.write(tmp_path / "ships.csv", SHIPS.format(low(50.0, -25.0) / 100 - 4).encode()))
    assert user.scene.wind.at(50, -25).speed == pytest.approx(20, rel=0.01)
    tab = user.tab("Wind")
    assert tab.pulled.text() == "One report pulls the wind at this time."
    assert "Bravo (117 kt at 010000 UTC)" in tab.cautions.text()
    assert tab.barometers.text() == "The chart is out at 1 of 1 barometers, by up to 4.0 hPa."
    user.press("to_barometers")
    assert tab.barometers.text() == "The chart is within 1 hPa of the barometers."
    assert user.scene.wind.at(47, -25).speed > 11  # the gradient to the south has tightened
    user.key(Qt.Key.Key_P)
    user.click((50, -25))
    user.press("Explain")
    titles = [title for title, _ in rows(user.window.panels["Probe"].sources)]
    assert titles == ["The file's own wind", "Pressure corrections", "Ships and buoys"]


def test_the_brush_and_a_correction_move_the_forecast_while_the_button_is_down(launch, tmp_path):
    user, seen = launch(files.chart_file(tmp_path / "chart.nc")), []
    user.choose("method", "Best estimate")
    user.key(Qt.Key.Key_D)
    user.type("look.pen.brush.change", "16")
    user.drag((50, -35), (50, -25), meanwhile=lambda: seen.append(user.scene.wind.at(50, -26).speed))
    assert (seen[0], seen[-1]) == pytest.approx((10, 10 + 16 * KNOT), rel=0.01)
    assert (len(user.case.strokes), user.case.method) == (1, "forecast")
    user.key(Qt.Key.Key_Z, CONTROL)
    assert (user.case.strokes, user.case.method) == ((), "best")
    user.choose("method", "Forecast")
    user.key(Qt.Key.Key_E)
    centre, seen = user.spot((55, -25)), []
    user.drag(centre, centre + 90j, meanwhile=lambda: seen.append(user.scene.wind.at(51.5, -25).speed))
    assert 10.3 < seen[0] < seen[1] < seen[2]


def test_a_cyclone_is_placed_retyped_and_removed(launch, answers, tmp_path):
    tropics = {"lat": files.LAT - 30, "lon": files.LON - 20, "centre": (25, -45), "hours": (0,)}
    user = launch(files.chart_file(tmp_path / "chart.nc", **tropics))
    user.key(Qt.Key.Key_C)
    answers += [filling("950", "", ""), filling("", "40", "")]  # it asks again until it has enough
    user.click((25, -45))
    (cyclone,) = user.case.wind.cyclones
    assert (cyclone.lat, cyclone.lon, cyclone.pressure, cyclone.radius) == pytest.approx((25, -45, 950, 40), abs=0.1)
    wind = user.scene.wind.at(cyclone.lat - 0.36, cyclone.lon)
    assert wind.beaufort == 12 and Flag.UNRESOLVED_CORE not in wind.flags
    table = user.cell("cyclones", 0, 1, twice=True)
    user.type(table.findChild(QLineEdit), "975")
    assert user.scene.wind.at(cyclone.lat - 0.36, cyclone.lon).speed < wind.speed - 5
    user.hover((cyclone.lat, cyclone.lon))
    user.key(Qt.Key.Key_Delete)
    assert user.case.wind.cyclones == ()


def test_the_ocean_desk_offers_a_hidden_core_its_wind_and_shows_the_guessed_radius(launch, answers, tmp_path):
    save_case(Case(sketches=(slack_low_sketch((18, -140)),)), tmp_path / "low.isotach")
    user = launch(tmp_path / "low.isotach")
    user.key(Qt.Key.Key_W)
    desk_tab(user, "Ocean")
    desk = user.window.desk
    assert desk.offer.heading.text() == "A low may hide a gale"
    assert "hidden_cores" in [each.name for each in visible_layers(user.scene)]
    user.press("Give a low its own wind…")
    answers += [filling("960", "", "90")]
    user.click((18, -140))
    assert "hidden_cores" not in [each.name for each in visible_layers(user.scene)]
    assert user.find("cyclones").item(0, 2).text() == "about 26"
    user.window.prefer("distance_unit", "NM")
    user.settle()
    assert user.find("cyclones").item(0, 2).text() == "about 14"


def test_an_ensemble_gives_chances_a_difference_and_a_choice_of_lead(launch, tmp_path):
    variables = files.chart_variables()
    for name in ("msl", "u10", "v10"):
        dims, values, meta = variables[name]
        variables[name] = (("number", *dims), np.stack([values] * 4), meta)
    variables["u10"][1][1:, :, :, :25] = np.reshape([15, 20, 30], (3, 1, 1, 1))
    user = launch(files.netcdf(tmp_path / "ensemble.nc", {"number": (("number",), np.arange(4), {}), **variables}))
    bare(user)
    user.choose("Shading", "Chance of gale")
    assert user.scene.comparison.chances.gale[10, [10, 40]].tolist() == [0.5, 0]
    gale = colour_at(user, (47, -38))
    user.choose("Shading", "Chance of storm")
    assert len({gale, colour_at(user, (47, -38)), colour_at(user, (47, -18))}) == 3
    user.choose("Shading", "Less another")
    user.choose("look.compared", "member 3")
    assert user.scene.comparison.difference[10, 10] == -20
    user.choose("chart.options.member", "member 2")
    assert (user.scene.wind.at(47, -38).speed, user.scene.comparison.difference[10, 10]) == (20, -10)
    user.key(Qt.Key.Key_P)
    user.click((47, -38))
    user.press("Explain")
    assert user.window.panels["Probe"].values.text() == "Of 4 forecasts, 50% have a gale and 25% a storm."


def test_a_chart_of_wind_and_waves_draws_and_traces_and_says_what_needs_isobars(launch, tmp_path):
    variables = files.chart_variables()
    dims, pressure, _ = variables.pop("msl")
    variables["swh"] = (dims, np.where(files.LON < -25, 7.0, 0.2) + 0 * pressure, {"units": "m"})
    user = launch(files.netcdf(tmp_path / "sailor.nc", variables))
    assert (user.scene.chart.method.name, user.scene.wind.at(50, -25).speed) == ("forecast", 10)
    for key in (Qt.Key.Key_O, Qt.Key.Key_E, Qt.Key.Key_C):
        user.window.banner.hide()
        user.key(key)
        assert user.canvas.tool.name == "pan" and user.window.banner.isVisible()
    user.key(Qt.Key.Key_T)
    user.click((50, -40))
    assert user.scene.bundles[0].paths[0].lon[-1] > -38
    bare(user)
    user.choose("Shading", "Wave height")
    assert colour_at(user, (46, -38)) != colour_at(user, (46, -18))
    user.key(Qt.Key.Key_P)
    user.click((46, -38))
    assert user.window.meteogram.view.feed.meteogram.sea.total.height[0] == pytest.approx(7.0)


def test_a_download_that_replaces_the_open_chart_is_told_and_cannot_be_undone(launch, tmp_path):
    user = launch(files.chart_file(tmp_path / "chart.nc"))
    user.choose("method", "own wind")
    files.chart_file(tmp_path / "chart.nc", wind=(21.0, 0.0))
    user.key(Qt.Key.Key_Right)
    user.key(Qt.Key.Key_Z, CONTROL)
    assert user.scene.wind.at(50, -25).speed == 21 and user.window.banner.isVisible()
    assert user.case.cautions == ("chart.nc has changed since it was opened.",)
