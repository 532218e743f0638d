import shutil
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pypdfium2
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from isotach.core.case.model import Case, ChartSource
from isotach.core.case.store import save_case
from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.core.marine.desk import Desk, Overrule, Policy
from isotach.core.marine.log import read_log
from isotach.ui.desk.board import LEAD
from support import files, marine
from support.desk import desk_tab, export, news_of
from support.driver import CONTROL, typing


def test_from_a_grib_file_to_an_issued_warning_and_its_pdf(launch, answers, data, tmp_path):
    user = launch()
    user.drop(data / marine.GRIB)
    user.drop(data / marine.UK_AREAS)
    board = user.find("board")
    columns = [board.column_of(time) for time in user.window.desk.model.briefing.period]
    assert (board.rowCount(), columns) == (31, [*range(len(LEAD), len(LEAD) + 5)])
    assert board.horizontalScrollBar().maximum() == 0
    assert "expired" in user.window.desk.cautions.text()
    text = user.find("draft").toPlainText()
    assert user.find("draft").geometry().bottom() < user.find("Issue only this area").parent().geometry().top()
    answers += ["Issue", tmp_path / "briefing.pdf"]
    user.press("Issue only this area")
    export(user, "Briefing PDF…")
    assert user.actions + 2 <= 10
    (issued,) = read_log().warnings
    assert (issued.text, issued.status, issued.number, "gale" in text) == (text, "Exercise", 1, True)
    paper = printed(tmp_path / "briefing.pdf")
    assert all(word in paper for word in ("number 1", "General synopsis", "Fastnet", "expired"))
    assert desk_tab(user, "Log").table.item(0, 0).text() == issued.area.name


@pytest.mark.thorough
def test_the_board_keeps_the_drafts_area_in_view(launch, data):
    user = launch()
    user.drop(data / marine.GRIB, data / marine.UK_AREAS)
    board = user.find("board")
    for height in (1000, 768):
        user.window.resize(1366, height)
        QTest.qWait(50)
        assert board.viewport().rect().contains(board.visualItemRect(board.currentItem()))


def test_edits_and_overrules(launch):
    user = launch()
    user.drop(EXAMPLE_AREAS)
    desk = user.window.desk
    user.choose("View", "Every time")
    row = desk.board.row_of("Blake (example)")
    user.cell("board", row, len(LEAD) + 10)
    assert (user.scene.time, user.case.look.area) == (user.scene.times[10], "Blake (example)")
    assert user.canvas.view.holds(user.spot(desk.model.outlook.area.centre))

    desk_tab(user, "Evidence")
    user.type("overrule.wind", "50")
    user.type("overrule.note", "A ship")
    assert user.find("board").item(row, len(LEAD) + 10).text() == "10*"
    desk_tab(user, "Draft")
    QTest.keyClicks(user.find("draft"), "<b>Mine</b> ")
    mine = user.find("draft").toPlainText()
    desk_tab(user, "Evidence")
    user.type("overrule.wind", "58")
    draft = desk_tab(user, "Draft")
    assert (draft.editor.toPlainText(), "'10' is now '11'" in draft.cautions.text()) == (mine, True)
    export(user, "Copy as plain text")
    assert mine in QApplication.clipboard().text()
    for _ in range(2):
        user.key(Qt.Key.Key_Z, CONTROL)
    assert (user.case.desk.edits, len(user.case.desk.overrules)) == ((), 1)


def test_the_board_follows_a_correction_and_nothing_stale_is_issued(launch):
    user = launch()
    user.drop(EXAMPLE_AREAS)
    model, ready = user.window.desk.model, []
    before = user.scene.board.rows[1][user.scene.chart.index].wind
    user.key(Qt.Key.Key_E)
    low = user.scene.chart.centres[0]
    at = user.spot((low.lat, low.lon))
    user.drag(at, at + 90j, meanwhile=lambda: ready.append(model.is_ready or user.find("Export").isEnabled()))
    assert (ready, model.is_ready) == ([False] * 3, True)
    assert user.scene.board.rows[1][user.scene.chart.index].wind > before + 1


def test_drawing_an_area_and_measuring(launch, answers):
    user = launch()
    user.key(Qt.Key.Key_R)
    user.drag((35, -72), (37, -72))
    assert user.case.ruler.offset == pytest.approx(222e3j, rel=0.03)
    user.key(Qt.Key.Key_A)
    answers.append(typing("=Mine & <yours>"))
    user.drag((36, -70), (36, -66), (39, -66), (39, -70), (36, -70))
    (area,) = user.case.desk.areas
    user.key(Qt.Key.Key_W)
    assert (area.shape.area, user.find("board").verticalHeaderItem(0).text()) == (pytest.approx(12, rel=0.1), area.name)
    user.drag(area.polygons[0][0][2], (40, -65))
    assert user.case.desk.areas[0].shape.area > 14
    user.hover((37.5, -68))
    user.key(Qt.Key.Key_Delete)
    assert user.case.desk.areas == ()


def test_the_minute_may_turn_during_a_refresh(launch, monkeypatch):
    minutes = count()
    clock = SimpleNamespace(now=lambda zone: datetime(1996, 1, 8, tzinfo=zone) + timedelta(minutes=next(minutes)))
    monkeypatch.setattr("isotach.ui.desk.model.datetime", clock)
    user = launch()
    user.drop(EXAMPLE_AREAS)
    desk_tab(user, "Settings")
    user.press("Use the clock")
    model = user.window.desk.model
    assert (model.briefing.issued, model.briefing is model.briefing) == (model.now, True)


def printed(path):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)).split())


def test_a_hidden_gale_and_an_outdated_overrule_are_shown_and_printed(launch, answers, tmp_path):
    chart = ChartSource((files.chart_file(tmp_path / "gale.nc", hours=(0, 6), wind=(22.0, 0.0)),))
    overrules = tuple(Overrule("Sea", marine.at(hour), wind=5.0, outdated=not hour) for hour in (0, 6))
    desk = Desk((marine.box(),), Policy(hours=6), overrules=overrules)
    save_case(Case(chart=chart, desk=desk), tmp_path / "shift.isotach")
    user = launch(tmp_path / "shift.isotach")
    user.key(Qt.Key.Key_W)
    board = user.find("board")
    assert [board.item(0, column).text() for column in (0, len(LEAD), len(LEAD) + 1)] == ["none, gale?", "3*!", "3*"]
    assert "In doubt: Sea. Outdated overrule: Sea." in news_of(user)
    assert "which is overruled, gives severe gale force 9" in desk_tab(user, "Draft").cautions.text()
    answers.append(tmp_path / "briefing.pdf")
    export(user, "Briefing PDF…")
    assert all(words in printed(tmp_path / "briefing.pdf") for words in ("which is overruled", "is outdated"))

    assert "43 kt by the file's own wind" in desk_tab(user, "Evidence").facts.text()
    user.press("It still holds")
    assert (board.item(0, len(LEAD)).text(), "Outdated" in news_of(user)) == ("3*", False)
    user.key(Qt.Key.Key_Z, CONTROL)
    user.press("Remove it")
    assert board.item(0, 0).text() == "gale"


def test_one_message_is_corrected_issued_and_cancelled(launch, answers):
    user = launch()
    user.drop(EXAMPLE_AREAS)
    desk, editor = user.window.desk, user.find("draft")
    names = desk.model.message_of(desk.model.outlook.area.name).names
    assert desk.draft.company.text() == f"One message for {len(names)} areas:"
    QTest.keyClicks(editor, "Complex ")
    user.settle()
    user.press("Use this first line for all its areas")
    answers.append("Issue")
    user.press("Issue only this message")
    assert [each.area.name for each in read_log().warnings] == names
    export(user, "Copy as NAVTEX")
    assert QApplication.clipboard().text().count("COMPLEX") == 1

    calm = tuple(Overrule(names[0], time, wind=5.0) for time in user.scene.times)
    user.window.session.edit("desk", replace(user.case.desk, overrules=calm, edits=()))
    user.settle()
    answers.append("Issue")
    user.cell("board", desk.board.row_of(names[0]), 0)
    user.press("Cancel it all the same")
    export(user, "Copy as plain text")
    assert "EXERCISE: Cancellation of" in QApplication.clipboard().text()


@pytest.mark.thorough
def test_an_open_desk_takes_over_a_packed_log_and_notices_a_loss(launch, answers, home):
    user = launch()
    user.drop(EXAMPLE_AREAS)
    user.window.documents.new(settled=True)
    user.drop(Path(__file__).parents[1] / "samples/packed-2.zip")
    assert "adds warning numbers 1, 2" in user.window.banner.text
    shutil.rmtree(home / "warnings/00002")
    user.drop(EXAMPLE_AREAS)
    log = desk_tab(user, "Log")
    assert (log.table.rowCount(), "missing warning number 2" in log.cautions.text()) == (1, True)
    answers.append("Go on without them")
    user.press("Go on without them…")
    assert read_log().damaged == ()
