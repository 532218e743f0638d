"""Pictures that read themselves, by mouse and keys."""

from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from isotach.core.case.model import Case, ChartSource, Look
from isotach.core.case.store import save_case
from isotach.core.data.areas import Area
from isotach.core.data.reading import NotPressure
from isotach.core.errors import IsotachError
from isotach.ui.layers import caption, visible_layers
from isotach.ui.layers.picture import on_screen
from support import files
from support.driver import CONTROL, LEFT, typing
from support.fields import START
from support.machine import LEVELS, Fax


@pytest.fixture
def user(launch, tmp_path):
    save_case(Case(look=Look().showing({"particles": False})), tmp_path / "blank.isotach")
    user = launch(tmp_path / "blank.isotach")
    user.window.documents.path = None
    return user


def values(user):
    return [each.pressure for each in user.case.sketch.isobars]


def asked(user):
    return user.window.question.text


def cautions(user):
    return " ".join(caption.words(user.scene, user.session.theme)[2])


def test_a_drop_gives_a_wind_and_is_one_undo_step(user, machine):
    user.drop(machine.fax())
    assert (user.actions, user.scene.time, user.window.documents.unsaved) == (1, START, False)
    assert user.scene.wind.at(50, -25).direction == pytest.approx(255, abs=20)
    assert "Machine-read" in cautions(user)
    user.key(Qt.Key.Key_Z, CONTROL)
    assert (user.case.work, asked(user)) == (Case(), "")
    user.key(Qt.Key.Key_Y, CONTROL)
    assert (values(user), machine.calls) == (list(LEVELS), {"place": 1, "survey": 1})
    user.press("Accept")
    assert ("Machine-read" in cautions(user), asked(user), user.window.documents.unsaved) == (False, "", True)


def test_the_ink_is_strong_until_the_reading_is_accepted(user, machine, monkeypatch):
    opacities = []
    monkeypatch.setattr("isotach.ui.layers.picture._draw_film", lambda _, __, opacity: opacities.append(opacity))
    user.drop(machine.fax())
    user.picture()
    before = opacities[-1]
    user.press("Accept")
    user.picture()
    assert before > 0.6 and opacities[-1] < 0.3


def test_a_fax_that_replaces_a_chart_never_lies_over_its_wind(user, machine, tmp_path):
    user.drop(machine.fax())
    with_fax, old = user.case, ChartSource((files.chart_file(tmp_path / "old.nc"),))
    user.session.change(replace(with_fax, sketches=(), chart=old), "Open")
    user.settle()
    assert user.scene.chart.chart.has_wind
    user.session.change(replace(with_fax, method="geostrophic"), "Take")  # whose wind is not kept
    assert user.scene.wind is None
    user.settle()
    assert user.scene.chart.chart.is_machine_read(0)


def test_one_question_is_asked_in_view_and_its_answer_is_one_undo_step(user, machine, answers, tmp_path):
    user.drop(machine.fax(doubtful=3))
    place = user.scene.question.lat, user.scene.question.lon
    assert (asked(user), user.scene.wind.at(55, -22).known) == ("What is this isobar?", False)
    assert not user.window.question.geometry().intersects(user.canvas.geometry())
    user.press("Zoom to it")
    assert user.spot(place) == pytest.approx(user.canvas.view.middle, abs=2)
    user.type("isobar-value", "96")
    assert "must be from 860" in user.window.banner.text
    user.press("996")
    assert (values(user), user.scene.wind.at(55, -22).known, "100%" in asked(user)) == (list(LEVELS), True, True)
    user.drag(300 + 100j, 300 + 550j)
    user.key(Qt.Key.Key_Z, CONTROL)
    assert asked(user) == "What is this isobar?" and user.canvas.view.holds(user.spot(place), -20)
    user.press("Not an isobar")
    assert len(values(user)) == 6
    user.key(Qt.Key.Key_Z, CONTROL)
    user.press("Leave blank")
    assert (user.scene.question, user.scene.wind.at(55, -22).known) == (None, False)
    answers.append(tmp_path / "work.isotach")
    user.key(Qt.Key.Key_S, CONTROL)
    saved, calls = user.case.work, machine.calls.copy()
    user.drop(tmp_path / "work.isotach")
    assert (user.case.work, machine.calls) == (saved, calls)


def test_changing_a_value_offers_to_shift_the_rest(user, machine, answers):
    user.drop(machine.fax())
    user.press("Change a value")
    user.click(Fax().ring(1004)[3])
    user.type("isobar-value", "1012")
    assert "Shift the rest by +8 hPa?" in asked(user)
    user.press("Shift the rest")
    assert values(user) == [each + 8 for each in LEVELS]
    user.key(Qt.Key.Key_M)
    answers.append(typing("990"))
    user.click((55, -25))
    user.press("Read")
    assert (values(user), [each.pressure for each in user.case.sketch.marks]) == ([each + 8 for each in LEVELS], [990])


def test_the_picture_shows_while_it_is_read_and_cancel_leaves_it_to_the_hand(user, machine, qtbot):
    machine.go_on.clear()
    user.window.documents.open([machine.fax("a.png"), machine.fax("b.png")])
    qtbot.waitUntil(lambda: user.window.status.cancel.isVisible() and machine.calls["survey"] == 1, timeout=30_000)
    assert (user.scene.picture.picture.file.name, asked(user)) == ("a.png", "Reading a.png…")
    user.press(user.window.status.cancel)
    assert ("cancelled" in asked(user), machine.calls["place"], values(user)) == (True, 1, [])
    machine.go_on.set()
    user.press("Try again")
    assert values(user) == list(LEVELS)


def test_a_reading_that_arrives_during_a_drag_waits_for_its_end(user, machine, qtbot):
    machine.go_on.clear()
    user.window.documents.open([machine.fax()])
    qtbot.waitUntil(lambda: machine.calls["survey"] == 1 and user.scene.is_on_earth, timeout=30_000)
    user.window.take_tool("trace")
    QTest.mousePress(user.canvas, LEFT)
    machine.go_on.set()
    user.settle()
    assert values(user) == []
    QTest.mouseRelease(user.canvas, LEFT)
    user.settle()
    assert values(user) == list(LEVELS)


def test_a_picture_that_cannot_be_placed_says_why_and_is_read_once_placed_by_hand(user, machine, answers):
    user.drop(machine.fax(unplaced=IsotachError("No graticule was found.")))
    assert (asked(user), user.canvas.tool.name) == ("It could not be placed. No graticule was found.", "georef")
    for tie in Fax().ties[:5]:
        answers.append(typing(f"{tie.lat},{tie.lon}"))
        user.click(on_screen(user.scene.picture, user.canvas.view, complex(tie.x, tie.y)))
    assert values(user) == list(LEVELS)


def test_another_kind_of_chart_is_refused_and_a_fault_of_ours_ends_the_reading(user, machine, qtbot):
    user.drop(machine.fax(unread=NotPressure("It is a chart of 500 hPa.")))
    assert (asked(user), user.scene.wind) == ("It was not read. It is a chart of 500 hPa.", None)
    with qtbot.captureExceptions() as faults:
        user.drop(machine.fax("odd.png", unread=ValueError()))
    assert (len(faults), asked(user), machine.calls["survey"]) == (1, "It was not read.", 2)


def test_halves_and_forecasts_make_one_time_line(user, machine):
    west, east = machine.fax("west.png", centre=(45, 160)), machine.fax("east.png", centre=(45, -160), time=None)
    user.drop(machine.fax("later.png", centre=(45, 170), time=START + timedelta(hours=24)), west, east)
    user.key(Qt.Key.Key_Left)
    while "When is this chart valid" not in asked(user):
        user.press("Accept" if "Read by machine" in asked(user) else "Show the next")
    user.press("010000 UTC")
    assert (user.scene.times[0], user.scene.times[-1] - START) == (START, timedelta(hours=24))
    assert len(user.scene.pictures.shown) == 2
    user.key(Qt.Key.Key_I)
    for centre in ((45, 160), (45, -160)):
        assert user.scene.wind.at(41, centre[1]).known and user.canvas.view.holds(user.spot(centre))
        user.hover(Fax(centre).ring(996)[45])
        user.key(Qt.Key.Key_Delete)
    assert [len(each.isobars) for each in user.case.sketches] == [6, 6, 7]


def test_nothing_is_issued_from_a_picture_without_a_time(user, machine, answers):
    user.drop(machine.fax(time=None, steepness=2))
    user.key(Qt.Key.Key_W)
    user.session.edit("desk.areas", (Area("Sole", ((Fax().circle(600e3),),)),))
    user.settle()
    user.press("Issue")
    assert "give the valid time of fax.png" in user.window.banner.text
    user.type("valid-time", "2020-02-01 06:00")
    assert user.scene.time == START + timedelta(hours=6)


def test_a_picture_over_a_gridded_chart_shows_their_difference(user, machine, tmp_path):
    user.drop(files.chart_file(tmp_path / "gfs.nc"))
    user.drop(machine.fax(time=START + timedelta(hours=6)))
    user.press("Compare the two")
    assert "picture-less-chart" in [layer.name for layer in visible_layers(user.scene)]
    user.hover((55, -33))
    assert "picture −5." in user.window.status.readout.text()
    user.tab("Draw")
    user.type("sketch-time", "2020-02-01 03:00")
    assert "The gridded chart has no such time" in cautions(user)
    user.key(Qt.Key.Key_Left)
    assert (user.scene.chart.time, user.scene.picture, "Machine-read" in cautions(user)) == (START, None, False)
