"""The sea in the window."""

import numpy as np
from PySide6.QtCore import Qt

from support import files

LAT, LON = np.arange(46, 58.1, 2.0), np.arange(-34, -15.9, 2.0)


def cells(table, row):
    return [table.item(row, column).text() for column in range(table.columnCount())]


def test_a_single_chart_asks_how_long_its_wind_has_blown_and_then_shows_its_sea(launch, tmp_path):
    user = launch(files.chart_file(tmp_path / "chart.nc", lat=LAT, lon=LON, hours=(0,), wind=(13.0, 0.0)))
    assert user.scene.sea is None
    user.choose("Shading", "Wave height")
    unknown = user.picture()
    user.key(Qt.Key.Key_P)
    user.click((51, -25))
    probe = user.window.panels["Probe"].sea
    assert probe.table.rowCount() == 0 and "for how long its wind has blown" in probe.doubts.text()
    user.choose("sea.duration", "48 h")
    assert cells(probe.table, 0)[:3] == ["Total", "4.1 m", "9 s"] and "first time" in probe.doubts.text()
    assert abs(int(cells(probe.table, 0)[3][:3]) - 270) < 3
    total = user.picture()
    user.choose("Shading", "Swell")
    assert unknown != total != user.picture()
    user.key(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert user.scene.sea.sea.needs_duration and probe.table.rowCount() == 0


def test_the_sea_at_the_probe_follows_the_time_and_the_brush(launch, tmp_path):
    user = launch(files.chart_file(tmp_path / "chart.nc", lat=LAT, lon=LON, wind=(18.0, 0.0)))
    user.key(Qt.Key.Key_P)
    user.click((51, -25))
    view = user.window.meteogram.view

    def height():
        return next(row.value for row in view.sheet.rows(view.index) if row.key == "total").split()[1]

    heights, sea = [height()], view.feed.meteogram.sea
    user.key(Qt.Key.Key_Right)
    heights.append(height())
    assert view.feed.meteogram.sea is sea
    user.key(Qt.Key.Key_D)
    user.drag((51, -28), (51, -24))
    heights.append(height())
    assert heights == sorted(set(heights))
