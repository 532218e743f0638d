"""From the head of the desk to its Issue button."""

import threading
from dataclasses import replace
from datetime import timedelta
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from isotach.core.case import workspace
from isotach.core.marine.desk import Overrule
from isotach.core.marine.log import issue, read_log
from isotach.ui import dialogs
from isotach.ui.desk.board import LEAD
from isotach.ui.desk.columns import fitted_columns
from isotach.ui.tools import TOOLS
from support import files, marine
from support.desk import desk_tab, export, news_of
from support.driver import CONTROL, LEFT, wait_until

AREAS = marine.box("West", 50, -30, 53, -27), marine.box("<b>East</b>", 50, -26, 53, -23)


def chart(path, wind, hours=(0, 6, 12, 18, 24, 30)):
    return files.chart_file(path, hours=hours, wind=(wind, 0.0), lat=files.LAT[8:17], lon=files.LON[14:30])


@pytest.fixture
def at_desk(launch, tmp_path):
    def start(wind, **options):
        user = launch(chart(tmp_path / "first.nc", wind, **options))
        user.key(Qt.Key.Key_W)
        user.session.edit("desk.areas", AREAS)
        user.settle()
        return user

    return start


def rows(user):
    board = user.find("board")
    return [(board.verticalHeaderItem(row).text(), board.item(row, 1).text()) for row in range(board.rowCount())]


def click_link(user, count):
    """That link of the desk's head, which is found as a user finds it: by the hand that the mouse turns into."""
    news, seen = user.find("news"), {}
    news.linkHovered.connect(lambda link: seen.setdefault(link, at))
    for at in (QPoint(x, y) for y in range(7, news.height(), 14) for x in range(0, news.width(), 12)):
        QTest.mouseMove(news, at)
    QTest.mouseClick(news, LEFT, pos=seen[str(count)])
    user.settle()


@given(st.integers(1, 130), st.integers(0, 129), st.integers(0, 130), st.integers(2, 20))
def test_the_period_and_all_after_it_fit_in_the_room(count, first, length, room):
    period = range(count)[first : first + length]
    columns = fitted_columns(count, period, room)
    shown = [at for column in columns for at in column]
    assert len(columns) <= room and shown == list(range(shown[0], count)) and set(period) <= set(shown)
    assert all(set(each) <= set(period) or not set(each) & set(period) for each in columns)
    assert len(period) >= room or all(range(at, at + 1) in columns for at in period)


def test_a_shift_of_three_charts(at_desk, answers, tmp_path):
    user = at_desk(19.0)
    assert news_of(user) == "Nothing has been issued yet. New: West, <b>East</b>."
    click_link(user, 1)
    assert user.case.look.area == "<b>East</b>"
    answers.append("Warnings only")
    user.press("Issue")
    assert (len(read_log().warnings), read_log().bulletins) == (2, ())
    assert news_of(user) == "Since the issue of 010000 UTC: no change. 2 in force, unchanged."

    user.drop(chart(tmp_path / "second.nc", 26.0, (6, 12, 18, 24, 30)))
    assert news_of(user) == "Since the issue of 010000 UTC, 6 h before: Upgraded: West, <b>East</b>."
    answers += ["Issue", tmp_path / "issued.txt"]
    user.press("Issue")
    assert (user.find("Issue").isEnabled(), rows(user)[0]) == (False, ("West", "in force"))
    log = desk_tab(user, "Log")
    assert [log.table.item(row, 0).text() for row in range(3)] == ["Marine forecast", "<b>East</b>", "West"]
    user.press("Save as it was issued…")
    export(user, "Copy as plain text")
    saved = (tmp_path / "issued.txt").read_text()
    assert saved == QApplication.clipboard().text() and "DRAFT" not in saved
    assert "Storm warning, numbers 3, 4, upgrades" in saved and read_log().bulletins[0].full_text in saved

    user.drop(chart(tmp_path / "third.nc", 6.0, (12, 18, 24, 30, 36)))
    assert news_of(user) == "Since the issue of 010600 UTC, 6 h before: To cancel: West, <b>East</b>."
    user.session.edit("desk.areas", AREAS[:1])
    user.settle()
    assert news_of(user).endswith("To cancel: West. In force for other areas: <b>East</b>.")


def test_rows_stay_put_under_an_overrule_and_an_hourly_period_fits(at_desk):
    user = at_desk(6.0, hours=range(27))
    desk, board = user.window.desk, user.find("board")
    assert board.horizontalScrollBar().maximum() == 0 and desk.minimumSizeHint().width() <= 560
    assert all(board.column_of(time) >= len(LEAD) for time in desk.model.briefing.period)
    user.cell("board", 1, len(LEAD) + 1)
    desk_tab(user, "Evidence")
    user.type("overrule.wind", "36")
    assert (rows(user), board.item(1, len(LEAD) + 1).text()) == ([("West", ""), ("<b>East</b>", "issue")], "8*")
    assert "Force 8: 36 kt" in board.tip(1, len(LEAD) + 1)[1]
    QApplication.sendEvent(desk, QEvent(QEvent.Type.Leave))
    assert (rows(user)[0], board.currentRow()) == (("<b>East</b>", "issue"), 0)
    QTest.mouseMove(user.window.windowHandle(), board.mapTo(user.window, board.rect().center()))
    user.session.edit("desk", replace(user.case.desk, overrules=(), actual=True))
    assert rows(user)[0] == ("<b>East</b>", "")
    user.hover(200 + 200j)
    assert rows(user)[0] == ("West", "")
    user.key(Qt.Key.Key_Z, CONTROL)
    on_top = rows(user)[0]
    user.choose("View", "Decisions on top")
    assert (on_top, rows(user)[0]) == (("<b>East</b>", "issue"), ("West", ""))
    assert desk.tabs.mapTo(desk, QPoint()).y() > board.mapTo(desk, QPoint()).y()
    user.window.desk_dock.setFloating(True)
    user.window.desk_dock.resize(1300, 700)
    wait_until(lambda: desk.tabs.mapTo(desk, QPoint()).x() >= board.width(), "the tabs stay under the board", 5)
    user.settle()
    assert board.viewport().geometry().right() > board.width() - 25


def test_one_press_waits_for_the_seas_and_the_forecast_stays_issued_as_the_clock_runs(at_desk, answers, monkeypatch):
    clock = SimpleNamespace(time=marine.at(1), now=lambda _: clock.time)
    monkeypatch.setattr("isotach.ui.desk.model.datetime", clock)
    user, released, raise_sea = at_desk(6.0), threading.Event(), workspace.sea_from_wind
    monkeypatch.setattr(workspace, "sea_from_wind", lambda *given: released.wait(60) and raise_sea(*given))
    desk = user.window.desk
    user.session.edit("method", "model")
    wait_until(lambda: desk.model.pending == "the seas", "the board never came")
    QTest.mouseClick(user.find("Issue"), LEFT)
    waiting = desk.status.text()
    answers.append("Issue")
    released.set()
    wait_until(lambda: read_log().bulletins, "nothing was issued")
    assert (waiting, read_log().warnings) == ("Waiting for the seas, to issue…", ())
    assert "Slight" in read_log().bulletins[0].text
    for minutes, is_due in ((5, False), (40, True)):
        clock.time = marine.at(1) + timedelta(minutes=minutes)
        user.session.update()
        assert user.find("Issue").isEnabled() == is_due


def test_what_another_window_logs_just_after_an_issue_is_seen(at_desk, answers, monkeypatch):
    clock = SimpleNamespace(time=marine.at(1), now=lambda _: clock.time)
    monkeypatch.setattr("isotach.ui.desk.model.datetime", clock)
    user = at_desk(19.0)
    draft = user.window.desk.model.briefing.drafts[0]
    answers.append("Issue")
    user.press("Issue")
    clock.time += timedelta(minutes=10)
    issue([replace(draft, issued=clock.time, action="cancels")], "Exercise")
    user.session.update()
    assert "New: West" in news_of(user)


def test_nothing_is_issued_if_the_chart_changes_under_the_question(at_desk, monkeypatch, tmp_path):
    user, asked = at_desk(19.0), []
    user.window.desk.outside_cautions = lambda: ["A new run has arrived."]

    def answer(parent, text, choices):
        asked.append(text)
        user.drop(chart(tmp_path / "second.nc", 26.0))
        return choices[0]

    with monkeypatch.context() as patch:
        patch.setattr(dialogs, "ask", answer)
        user.press("Issue")
    assert "⚠ A new run has arrived.\n\nGale warning: West, <b>East</b>\nMarine forecast for 2 areas" in asked[0]
    assert (read_log().warnings, read_log().bulletins, "Nothing was issued" in user.window.banner.text) == (
        (),
        (),
        True,
    )


def test_one_chart_rules_no_gale_out_and_no_data_make_no_forecast(at_desk):
    user = at_desk(6.0, hours=(0,))
    board = user.find("board")
    assert (board.item(0, 0).text(), rows(user)[0], user.find("Issue").isEnabled()) == ("none yet", ("West", ""), True)
    user.session.edit("desk.issued", marine.at(48))
    user.settle()
    assert (board.item(0, 0).text(), rows(user)[0]) == ("no data", ("West", "check"))
    assert (user.find("Issue").isEnabled(), user.window.desk.status.text()) == (False, "No data to issue from")
    desk_tab(user, "Ocean")
    assert (user.window.desk.offer.isVisible(), user.find("Issue").isEnabled()) == (True, False)


def test_the_head_and_the_question_agree_and_keep_a_gale_in_doubt(at_desk, monkeypatch, tmp_path):
    user, asked = at_desk(19.0), []
    desk, board = user.window.desk, user.find("board")
    with monkeypatch.context() as patch:
        patch.setattr(dialogs, "ask", lambda _, text, choices: asked.append(text) or choices[0])
        user.press("Issue")
        calm = tuple(Overrule("West", time, wind=5.0) for time in user.scene.times)
        user.session.edit("desk", replace(user.case.desk, overrules=calm, issued=marine.at(1)))
        user.settle()
        assert "Kept in force: West. To renew: <b>East</b>." in news_of(user) and rows(user)[0] == ("West", "check")
        user.press("Issue")
    assert "Gale warning, renewed: <b>East</b>\n" in asked[1] and "since the wind is in doubt: West." in asked[1]
    assert [each.action for each in read_log().warnings] == ["new", "new", "continues"]

    def colour():
        return desk.grab().toImage().pixelColor(board.viewport().mapTo(desk, cell.topLeft() + QPoint(4, 4)))

    cell = board.visualItemRect(board.item(1, len(LEAD)))
    fresh, released = colour(), threading.Event()
    user.session.lanes["files"].submit("Opening", lambda _: released.wait(60), lambda _: user.session.update(), print)
    try:
        wait_until(lambda: desk.key.text().startswith("Out of date"), "the old board passes for the new", 5)
        assert colour().saturation() < fresh.saturation() / 2
    finally:
        released.set()
    user.settle()
    assert colour() == fresh

    user.session.edit("desk.areas", (marine.box("Far", -40, 80, -35, 85),))
    user.settle()
    assert (desk.offer.heading.text(), board.isVisible()) == ("Your areas are off this chart", False)
    user.session.edit("desk.areas", ())
    user.settle()
    assert news_of(user) == "2 warnings in force: West, <b>East</b>."
    user.press("Use the areas last issued for (2)")
    assert user.case.desk.areas == AREAS


def test_a_hidden_core_leads_to_the_cyclone_tool(at_desk, monkeypatch):
    monkeypatch.setattr("isotach.core.marine.outlook.has_unresolved_core", lambda *_: True)
    user = at_desk(19.0, hours=(0,))
    assert "May be worse: West" in news_of(user)
    user.press("Give a low its own wind…")
    assert user.canvas.tool is TOOLS["cyclone"]
