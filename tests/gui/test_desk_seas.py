import re
import threading

from PySide6.QtCore import QDeadlineTimer
from PySide6.QtTest import QTest

from isotach.core.case import workspace
from isotach.core.marine.bundled_sets import fitting_set
from isotach.ui.desk.board import LEAD
from support import files
from support.driver import LEFT


def test_an_empty_desk_offers_areas_and_its_board_does_not_wait_for_the_sea(launch, tmp_path, monkeypatch):
    released, raise_sea = threading.Event(), workspace.sea_from_wind
    monkeypatch.setattr(workspace, "sea_from_wind", lambda *given: released.wait(60) and raise_sea(*given))
    user = launch(files.chart_file(tmp_path / "chart.nc", lat=files.LAT[7:16], lon=files.LON[34:], wind=(19.0, 0.0)))
    user.key("W")
    board, deadline = user.window.desk.board, QDeadlineTimer(60_000)
    QTest.mouseClick(user.find("offered-areas"), LEFT)
    while not (board.rowCount() or deadline.hasExpired()):
        QTest.qWait(20)
    before = user.find("draft").toPlainText()
    released.set()
    user.settle()
    assert user.case.desk.areas == fitting_set(user.scene.chart.grid).areas
    assert ("force" in before, "up to" in before, user.window.desk.offer.isVisible()) == (True, False, False)
    assert re.fullmatch(re.escape(before) + r" Sea [a-z ]+, up to [\d.]+ m.*", user.find("draft").toPlainText())
    user.choose("View", "Every time")
    user.choose("board-quantity", "Sea, m")
    assert re.fullmatch(r"\d+\.\d\?? [NESW]+ \d+ s", board.item(board.currentRow(), len(LEAD)).text())


def test_the_areas_menu_lists_the_bundled_sets(launch, tmp_path):
    user = launch(files.chart_file(tmp_path / "chart.nc", lat=files.LAT[7:16], lon=files.LON[34:], wind=(19.0, 0.0)))
    user.key("W")
    menu = user.window.desk.areas_menu
    menu.popup(user.window.pos())
    (wanted,) = (each for each in menu.actions() if each.text() == "New Zealand high seas forecast areas")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(wanted).center())
    user.settle()
    assert [area.name for area in user.case.desk.areas] == ["Islands", "Subtropic", "Forties", "Pacific"]
