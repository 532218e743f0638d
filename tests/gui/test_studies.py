"""Reports, the probe, profiles, verification, stations and sections, worked by mouse."""

import json

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QTableWidget

from isotach.core.units import KNOT
from support import files


def test_the_column_dialog_shows_the_table_and_takes_a_unit(launch, answers, tmp_path):
    def choose_knots(dialog):
        assert dialog.findChild(QTableWidget).item(0, 3).text() == "25"
        assert dialog.findChild(QComboBox, "direction").currentText() == "Dir"
        QTest.keyClicks(dialog.findChild(QComboBox, "speed_unit"), "k")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    (tmp_path / "log.csv").write_text("Lat;Lon;Dir;Speed\n50;-25;W;25\n")
    user = launch(files.chart_file(tmp_path / "low.nc"))
    before = user.picture()
    answers.append(choose_knots)
    user.drop(tmp_path / "log.csv")
    assert user.scene.reports_now.wind == pytest.approx([25 * KNOT])
    assert user.picture() != before

    user.window.commands.named["verify"].trigger()
    user.settle()
    assert user.find("scores").item(0, 1).text() == "1"
    user.choose("Against", "own wind")
    assert int(user.find("scores").item(0, 1).text().replace(",", "")) > 2000


def test_the_probe_and_the_profile(launch, data, tmp_path):
    user = launch(data / "pressure-and-wind/gfs_natlantic_20230312_6h.grb")
    user.key(Qt.Key.Key_P)
    user.drag((45, -40), (50, -20))
    user.press("Explain")
    probe = user.window.panels["Probe"]
    assert (probe.table.rowCount(), probe.others.rowCount(), probe.table.item(0, 0).text()) == (4, 9, "Forecast")
    assert "Rossby" in probe.balance.text()
    assert len(user.window.meteogram.view.feed.meteogram.pressure) == 16
    user.press("The approach to balance")
    assert len(probe.hodograph.item.listDataItems()) == 3

    profile = user.tab("Profile")
    geostrophic = user.scene.chart.weather.winds("geostrophic")[0].at(user.case.probe.lat, user.case.probe.lon).vector
    assert profile.column.winds["treloar"][-1] == pytest.approx(geostrophic, rel=0.02)
    assert profile.directions.item.getAxis("bottom").tickStrings([-20, 0, 380], 1, 20) == ["340", "0", "20"]
    with pytest.raises(AssertionError, match="no visible control"):
        user.find("Use the fitted K")
    user.hover((50, -20))
    user.key(Qt.Key.Key_Delete)
    user.drop(data / "soundings/wyoming_BOI_20101209_12z.csv")
    assert "Inversion" in profile.findings.text()
    user.press("Use for terrain")
    user.press("Use the fitted K")
    assert (user.case.flow.air, user.case.profile.diffusivity) == (
        "stable",
        pytest.approx(profile.column.fit.diffusivity, abs=0.01),
    )


def test_night_drainage_from_terrain_and_stations(launch, data):
    user = launch(data / "terrain/missoula_valley.tif", data / "observations/missoula/missoula_valley_stations_4.csv")
    assert (user.case.inflow_from, len(user.scene.times)) == ("stations", 27)
    user.choose("flow.air", "clear night")
    assert "too steep" in user.window.panels["Terrain"].advice.text()
    user.press("advised")
    opened_at = user.scene.times.index(user.scene.time)
    assert np.abs(user.scene.terrain.sites.winds).max() > 0
    user.key(Qt.Key.Key_Right)
    terrain = user.scene.terrain
    assert user.window.panels["Terrain"].advice.text().startswith("A good choice")
    assert np.median(terrain.wind.speed) < 1.5  # the stations are all but calm
    assert (terrain.model.name, terrain.time) == ("drainage", user.scene.times[opened_at + 1])
    assert terrain.sites.on(terrain.grid).linear(terrain.wind.vector) == pytest.approx(terrain.sites.winds, abs=0.25)

    user.key(Qt.Key.Key_S)
    at, seen = user.spot((46.98, -114.08)), []
    user.drag(at, at + 48, meanwhile=lambda: seen.append(user.scene.wind.at(46.98, -114.08).speed))
    assert (np.diff(seen) > 0.5).all()
    assert user.scene.wind.at(46.98, -114.08).vector == pytest.approx(4, abs=0.5)
    stations = user.window.panels["Stations"]
    assert (stations.table.rowCount(), len(stations.divergence.item.listDataItems()[0].xData)) == (5, 27)
    user.press("Fit A and k_f")
    assert stations.fit.text().startswith("k_f = ")

    user.key(Qt.Key.Key_X)
    user.drag((46.85, -114.1), (47.0, -113.95))
    assert np.isfinite(user.window.panels["Section"].view.section.speed).all()


def test_profile_and_verify_commands(run, tmp_path, qapp):
    status, out, _ = run(
        "profile", "--speed=8.9", "--direction=0", "--lat=-37.8", "--model=treloar", "--heights=50,150", "--json"
    )
    assert [level["speed_ms"] for level in json.loads(out)["levels"]] == pytest.approx([5.60, 7.19], rel=0.002)
    status, out, _ = run(
        "verify", files.chart_file(tmp_path / "low.nc"), "--method=model", "--plot", tmp_path / "scatter.png", "--json"
    )
    assert (status, json.loads(out)["rmse_ms"], (tmp_path / "scatter.png").read_bytes()[:4]) == (0, 0, b"\x89PNG")
