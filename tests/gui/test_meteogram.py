"""The meteogram in the window."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

from isotach.core.case.meteogram import chart_meteogram, with_estimated_gusts
from isotach.core.data.meteogram import Measured
from isotach.core.geo.places import Place
from isotach.core.marine.desk import Policy
from isotach.core.synoptic.weather import Weather
from isotach.ui.meteogram import feed
from isotach.ui.meteogram.marks import Pens
from isotach.ui.meteogram.readout import station_title
from isotach.ui.meteogram.sheet import Sheet, paper_notes
from isotach.ui.theme import DARK, LIGHT
from support import files, marine
from support.driver import LEFT, PLAIN, pixel

LAT, LON = np.arange(46, 58.1, 2.0), np.arange(-24, 4.1, 2.0)
WINDS = np.array([10.0, 19.0, 26.0, 12.0])


@pytest.fixture
def chart(tmp_path):
    variables = files.chart_variables(LAT, LON, (0, 6, 12, 18))
    variables["u10"][1][:] = WINDS[:, None, None]
    return files.netcdf(tmp_path / "chart.nc", variables)


def probed(user, where=(51, -15)):
    user.key(Qt.Key.Key_P)
    user.click(where)
    return user.window.meteogram.view


def read_out(view):
    return {row.title: row.value for row in view.sheet.rows(view.index)}


def spot(view, index):
    return complex(view.sheet.axis.x(view.sheet.gram.seconds[index]), 100)


def test_pointing_reads_it_dragging_moves_the_time_and_it_is_saved(launch, chart, answers, tmp_path):
    user = launch(chart)
    view = probed(user)
    assert not user.window.tasks_dock.isVisible() and view.width() > 1300
    assert read_out(view)["Wind"] == "270° 19 kt F5"
    QTest.mouseMove(user.window.windowHandle(), view.mapTo(user.window, pixel(spot(view, 2) + 20)))
    assert (read_out(view)["Wind"], user.scene.time) == ("270° 51 kt F10", marine.START)
    seen = []
    user.drag(spot(view, 0), spot(view, 3), widget=view, meanwhile=lambda: seen.append(user.scene.time.hour))
    assert seen == [6, 12, 18] and not user.session.history.in_gesture
    user.window.prefer("speed_unit", "m/s")
    assert read_out(view)["Wind"] == "270° 12.0 m/s F6"

    at = QPointF(pixel(spot(view, 3)))
    QApplication.sendEvent(
        view,
        QWheelEvent(
            at, at, QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
        ),
    )
    assert view.sheet.span[0] > view.sheet.gram.seconds[0] and spot(view, 3).real == pytest.approx(at.x(), abs=1)

    for suffix, start in ((".png", b"\x89PNG"), (".pdf", b"%PDF"), (".svg", b"<?xml"), (".csv", b"\xef\xbb\xbftime")):
        answers.append(path := tmp_path / f"out{suffix}")
        user.press("Save…")
        assert path.read_bytes().startswith(start)
    assert "12.0 m/s" in (tmp_path / "out.svg").read_text() and "first time" in (tmp_path / "out.svg").read_text()
    assert Image.open(tmp_path / "out.png").width == 2800
    answers.append(tmp_path / "nowhere" / "out.png")
    user.press("Save…")
    assert user.window.banner.isVisible()


def test_it_follows_the_probe_and_never_mixes_two_places(launch, chart, monkeypatch):
    gate, sea_at = threading.Event(), feed.sea_at

    def slow_sea(workspace, case, place, times, progress):
        assert gate.wait(30)
        return sea_at(workspace, case, place, times, progress)

    monkeypatch.setattr(feed, "sea_at", slow_sea)
    user = launch(chart)
    user.key(Qt.Key.Key_P)
    user.key(Qt.Key.Key_F4)
    view, seen = user.window.meteogram.view, []
    view.feed.changed.connect(lambda: seen.append(view.feed.meteogram))
    for where in ((51, -15), (52, -1)):
        QTest.mouseClick(user.canvas, LEFT, pos=pixel(user.spot(where)))
        while view.feed.is_behind:
            QTest.qWait(2)
        assert view.feed.meteogram.place == user.case.probe and view.feed.meteogram.sea is None
    gate.set()
    user.settle()
    inland = [gram.sea for gram in seen if gram and gram.sea and gram.place == user.case.probe]
    assert inland and all(np.isnan(sea.total.height).all() for sea in inland)
    assert "Waves" not in read_out(view)

    user.click((51, -15))
    followed = []
    user.drag((51, -15), (54, -18), meanwhile=lambda: followed.append((view.feed.meteogram, user.case.probe)))
    assert [gram.place for gram, _ in followed] == [probe for _, probe in followed]
    assert len({gram.sea.total.height[-1] for gram, _ in followed}) == 3
    user.session.edit("probe", Place(20, 20))
    user.settle()
    assert view.sheet is None and "outside the chart" in view.feed.absence


def test_cancelled_work_says_so_and_can_be_tried_again_and_hidden_it_does_none(launch, chart):
    user = launch(chart)
    user.key(Qt.Key.Key_P)
    user.key(Qt.Key.Key_F4)
    view = user.window.meteogram.view
    QTest.mouseClick(user.canvas, LEFT, pos=pixel(user.spot((51, -15))))
    user.session.cancel()
    user.settle()
    assert view.sheet is None and "cancelled" in view.feed.absence
    user.press("Try again")
    assert "Waves" in read_out(view)
    user.key(Qt.Key.Key_V)
    user.press("close:Meteogram")
    user.session.edit("probe", Place(52, -16))
    assert not user.session.lane("meteogram wind").busy


def test_over_terrain_it_says_that_a_wind_is_steady_and_follows_the_sun(launch, tmp_path):
    user = launch(files.hill_file(tmp_path / "hill.tif", 40))
    user.choose("flow.model", "Sunny day")
    user.type("flow.time", "2024-06-21T12:00")
    view = probed(user, (45.185, 8.97))
    gram = view.sheet.gram
    assert gram.times == user.scene.times and gram.on_terrain
    assert gram.vector[view.index] == user.scene.wind.at(user.case.probe.lat, user.case.probe.lon).vector
    user.choose("flow.model", "(hill)")
    assert "steady" in view.sheet.absence
    user.press("Explain")
    assert user.window.panels["Probe"].answer.text().startswith(read_out(view)["Wind"].rpartition(" ")[0])


def drawn(gram, theme=LIGHT, **options):
    sheet, image = Sheet(gram, theme, 1366, 260, **options), QImage(1366, 260, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        sheet.draw(painter)
        sheet.draw_readout(painter, 0, theme.ink, 240)
    return sheet, image


@pytest.fixture(scope="module")
def gram():
    return chart_meteogram(Weather(marine.westerly([20, 36, 50, 41, 25])), "forecast", Place(51, -25))


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_each_force_has_the_map_s_colour_and_a_gap_has_none(qapp, gram, theme):
    sheet, image = drawn(replace(gram, vector=gram.vector * [1, 1, 1, np.nan, 1]), theme)
    y = round(sheet.boxes["forces"].center().y())
    found = [image.pixelColor(QPoint(round(x) - 12, y)) for x in sheet.axis.x(gram.seconds[1:4])]
    wanted = [QColor(each) for each in (theme.beaufort[8], theme.beaufort[10], theme.paper)]
    assert found[:2] == wanted[:2] and abs(found[2].lightness() - wanted[2].lightness()) < 12


def test_a_barb_s_feathers_lie_towards_the_pole(qapp, gram, hemisphere):
    """In a westerly, that is the side of low pressure."""
    sheet, image = drawn(replace(gram, place=Place(51 * hemisphere, -25)))
    x, y = round(float(sheet.axis.x(gram.seconds[2]))), round(sheet.boxes["directions"].center().y())
    inked = [sum(image.pixelColor(x + dx, y + dy).lightness() < 128 for dx in range(-14, 14)) for dy in (-4, 4)]
    assert [count > 0 for count in inked] == [hemisphere > 0, hemisphere < 0]


def test_a_station_s_reports_are_drawn_though_some_are_missing(qapp, gram):
    gaps, speeds = np.full(5, np.nan), np.array([5, np.nan, 5, 5, np.nan])
    buoy = Measured("Buoy", False, gram.seconds, np.full(5, 9e3), np.full(5, 4.0), speeds, gaps, gaps, gaps, gaps)
    sheet, image = drawn(replace(gram, stations=(buoy,)))
    rows = range(round(sheet.boxes["wind"].top()), round(sheet.boxes["wind"].bottom()))
    found = [
        any(image.pixelColor(round(x), y) == QColor(LIGHT.station) for y in rows) for x in sheet.axis.x(gram.seconds)
    ]
    assert found == [True, False, True, True, False]
    assert station_title(buoy, gram, replace(LIGHT, distance_unit="NM")) == "Buoy, 4.9 NM away, 4 m brought to 10 m"


def test_gusts_are_estimated_as_the_desk_does_only_where_the_file_has_none_and_at_sea(gram):
    given = replace(gram, gust=np.array([30, *[np.nan] * 4]), low=np.r_[1, [np.nan] * 4], high=np.r_[2, [np.nan] * 4])
    sheet = Sheet(with_estimated_gusts(given, Policy(gust_factor=1.5)), LIGHT, 1366, 260)
    first, second = ({row.title: row.value for row in sheet.rows(index)} for index in (0, 1))
    assert (first["Gusts, estimated"], second["Gusts, estimated"]) == ("–", "54 kt")
    assert "Likely" in first and "Likely" not in second and len(first) == len(second)
    assert with_estimated_gusts(replace(given, place=Place(48, 10)), Policy()).estimated_gust is None


def test_a_gap_is_explained_and_the_peak_s_label_is_off_its_curve(qapp, gram, monkeypatch):
    written, gap = {}, np.array([1, 1, 1, np.nan, 1])
    monkeypatch.setattr(Pens, "text", lambda _, at, text, *rest, **options: written.update({text: at}))
    _, image = drawn(replace(gram, vector=gram.vector * gap, pressure=np.full(5, 1e5)))
    x, y = round(written["50 kt"].real), round(written["50 kt"].imag)
    assert min(image.pixelColor(x + dx - 13, y + dy - 4).lightness() for dx, dy in np.ndindex(27, 9)) > 120
    assert "no wind known" in written and "no chart" not in written
    drawn(replace(gram, vector=gram.vector * gap, pressure=1e5 * gap))
    assert "no chart" in written


def test_on_paper_each_doubt_has_its_times(gram):
    doubted = replace(gram, cautions=((), ("Steep.",), ("Steep.",), (), ("Late.",)))
    assert paper_notes(doubted) == ("⚠ Steep. (010600 UTC to 011200 UTC)", "⚠ Late. (020000 UTC)")


def test_the_file_menu_exports_the_chosen_times_of_the_map_on_show(launch, chart, answers, tmp_path):
    def choose(dialog):
        for name, key in (("From", Qt.Key.Key_Down), ("To", Qt.Key.Key_Up)):
            QTest.keyClick(dialog.findChild(QComboBox, name), key)
        assert any(each.text().startswith("2 frames") for each in dialog.findChildren(QLabel))
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    user = launch(chart, size=(900, 560))
    user.wheel((52, -12), 3)
    answers += [choose, tmp_path / "loop.gif"]
    user.window.commands.named["export-animation"].trigger()
    user.settle()
    with Image.open(tmp_path / "loop.gif") as film:
        assert (film.n_frames, film.size) == (2, user.window.sheet.size().toTuple())
        first = np.asarray(film.convert("RGB"), int)
    user.key(Qt.Key.Key_Right)
    shown, top = user.picture().convertToFormat(QImage.Format.Format_RGBX8888), user.canvas.y()
    on_screen = np.reshape(shown.constBits(), (shown.height(), -1, 4))[..., :3]
    assert np.abs(first[top : top + shown.height()] - on_screen).mean() < 4
