import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit

from isotach.core.case.store import load_case
from isotach.core.terrain.models import MODELS
from isotach.ui.worker import Lane
from support import files
from support.driver import CONTROL


def pin_a_reading(user, place=(50, -25)):
    user.key(Qt.Key.Key_O)
    user.click(place)
    user.key(Qt.Key.Key_Return)


@pytest.fixture
def user(launch, tmp_path):
    started = launch(files.chart_file(tmp_path / "low.nc"))
    pin_a_reading(started)
    return started


@pytest.mark.parametrize(
    "content", [b"", b"<h1>404</h1>", b"GRIB\0\0\0\2" + bytes(99), b'{"format": "isotach-case"'], ids=range(4)
)
def test_a_bad_file_leaves_the_case_as_it_was(user, tmp_path, content):
    case, scene = user.case, user.scene.chart
    user.drop(files.hill_file(tmp_path / "good.tif"), files.write(tmp_path / "R&D.grb", content))
    assert user.window.banner.text.startswith("R&D.grb: ")
    assert (user.case, user.scene.chart) == (case, scene)


def test_a_moved_source_is_asked_for_and_nothing_is_lost_meanwhile(user, launch, answers, tmp_path):
    answers.append(tmp_path / "work.isotach")
    user.key(Qt.Key.Key_S, CONTROL)
    user.window.close()
    (tmp_path / "low.nc").rename(tmp_path / "moved.nc")

    again = launch(tmp_path / "work.isotach")
    assert "low.nc is no longer in" in again.window.banner.text
    assert again.find("pins").item(0, 3).text().endswith("kt")
    again.key(Qt.Key.Key_S, CONTROL)
    assert load_case(tmp_path / "work.isotach") == user.case
    answers.append([tmp_path / "moved.nc"])
    again.press("Find it…")
    assert again.scene.measurement.wind == user.scene.measurement.wind


def test_work_is_recovered_after_a_crash(launch, tmp_path, home):
    chart = files.chart_file(tmp_path / "low.nc")
    script = """
import os, sys
from pathlib import Path
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from support.driver import Driver
application = QApplication([])
user = Driver([Path(sys.argv[1])])
user.key(Qt.Key.Key_O), user.click((50, -25)), user.key(Qt.Key.Key_Return)
QTest.qWait(2600)
os._exit(9)
"""
    assert (
        subprocess.run([sys.executable, "-c", script, chart], cwd=Path(__file__).parents[1], check=False).returncode
        == 9
    )
    user = launch()
    assert "recovered" in user.window.banner.text
    assert (len(user.case.pins), user.window.documents.unsaved) == (1, True)
    assert len(list((home / "autosave").glob("*.isotach"))) == 1
    assert launch().case.pins == ()  # the first window is alive, so its autosave is not an orphan


def test_quitting_asks_about_unsaved_work(user, answers, tmp_path):
    answers.append(None)
    assert not user.window.close()
    answers.extend(["Save", tmp_path / "gone" / "work.isotach"])
    assert not user.window.close()
    assert "cannot be written" in user.window.banner.text
    answers.extend(["Save", tmp_path / "work.isotach"])
    assert user.window.close()
    assert len(load_case(tmp_path / "work.isotach").pins) == 1


def test_two_windows_on_one_case_do_not_overwrite_each_other_unasked(user, launch, answers, tmp_path):
    answers.append(tmp_path / "work.isotach")
    user.key(Qt.Key.Key_S, CONTROL)
    other = launch(tmp_path / "work.isotach")
    pin_a_reading(other, (60, -35))
    other.key(Qt.Key.Key_S, CONTROL)
    answers.extend(["Save under another name", tmp_path / "mine.isotach"])
    user.key(Qt.Key.Key_S, CONTROL)
    assert [len(load_case(tmp_path / name).pins) for name in ("work.isotach", "mine.isotach")] == [2, 1]


def test_it_asks_for_a_coordinate_system_and_for_an_unmarked_variable(launch, answers, tmp_path):
    def type_crs(dialog):
        QTest.keyClicks(dialog.findChild(QLineEdit), "EPSG:32632\r")

    def pick_first(dialog):
        QTest.keyClick(dialog.findChild(QComboBox), Qt.Key.Key_Down)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    variables = files.chart_variables()
    variables["field1"] = (*variables.pop("msl")[:2], {})
    answers.extend([type_crs, pick_first])
    user = launch(
        files.hill_file(tmp_path / "bare.asc", crs=None, driver="AAIGrid"), files.netcdf(tmp_path / "odd.nc", variables)
    )
    assert (user.case.terrain.options.crs, user.case.chart.options.variable) == ("EPSG:32632", "field1")


def test_a_wind_file_joins_the_open_chart(launch, tmp_path):
    user = launch(files.write(tmp_path / "p.grb", files.grib_message()))
    user.drop(
        files.write(
            tmp_path / "w.grb", *(files.grib_message(lambda lat, _: lat / 10, name=name) for name in ("10u", "10v"))
        )
    )
    user.choose("method", "own wind")
    assert user.scene.wind.at(50, -25).vector == pytest.approx(5 + 5j, rel=1e-4)


@pytest.mark.parametrize("ending", ["cancel", "quit"])
def test_a_slow_solve_shows_progress_and_can_be_left(launch, answers, tmp_path, monkeypatch, qtbot, ending):
    def endless(_domain, _settings, progress):
        while not threading.Event().wait(0.01):
            progress(0.4)

    user = launch(files.hill_file(tmp_path / "hill.tif", 40))
    monkeypatch.setitem(MODELS, "potential", replace(MODELS["potential"], solve=endless))
    user.session.edit("flow.model", "potential")
    qtbot.waitUntil(user.window.status.cancel.isVisible)
    if ending == "cancel":
        user.press("Cancel")
        assert (user.window.banner.text, user.scene.wind) == ("The work was cancelled.", None)
    else:
        answers.append("Discard it")
        assert user.window.close()


def test_the_newest_request_wins(qtbot):
    lane, shown, gate = Lane(None), [], threading.Event()
    for number, family in enumerate("aab"):
        lane.submit("", lambda _, number=number: gate.wait() and number, shown.append, shown.append, family)
    gate.set()
    qtbot.waitUntil(lambda: not lane.busy)
    lane.close()
    assert shown == [2]
