"""Whatever is done in whatever order, nothing raises, and undo leads back to the start."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTableWidget,
    QWidget,
)

from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.ui import dialogs
from isotach.ui.tools import TOOLS
from support import files, pictures
from support.driver import CONTROL, LEFT

TYPED = ("0", "1", "-5", "12,5", "55", "1004", "9999", "", "x", "50N 30W", "45N 10W", "60N 20W", "2020-02-01 06:00")
KEYS = [*(tool.key for tool in TOOLS.values() if tool.key), "1", "2", "W", "0", "+", "-"]
WALK_AMONG_PICTURES = 50
SPECIAL = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Delete, Qt.Key.Key_Return, Qt.Key.Key_Escape)


class Walker:
    def __init__(self, user, dice, droppable):
        self.user, self.dice, self.droppable = user, dice, droppable

    def point(self):
        canvas = self.user.canvas
        return complex(self.dice.triangular(0, canvas.width()), self.dice.triangular(0, canvas.height()))

    def on_map(self):
        user, dice = self.user, self.dice
        dice.choice(
            [
                lambda: user.click(self.point()),
                lambda: user.drag(*(self.point() for _ in range(dice.choice((2, 2, 4)))), steps=1),
                lambda: user.hover(self.point()),
                lambda: user.wheel(self.point(), dice.choice((-2, 2))),
            ]
        )()

    def by_key(self):
        roll = self.dice.random()
        if roll < 0.1:
            self.user.key(self.dice.choice((Qt.Key.Key_Z, Qt.Key.Key_Y)), CONTROL)
        else:
            self.user.key(self.dice.choice(KEYS).lower() if roll < 0.65 else self.dice.choice(SPECIAL))

    def in_panels(self):
        user, dice = self.user, self.dice
        kinds = QAbstractButton | QComboBox | QDoubleSpinBox | QLineEdit | QPlainTextEdit | QTabBar | QTableWidget
        controls = [
            widget
            for dock in (*user.window.docks, user.window.question, user.window.timeline)
            for widget in dock.findChildren(QWidget)
            if isinstance(widget, kinds) and widget.isVisible() and widget.isEnabled()
        ]
        widget = dice.choice(controls)
        if isinstance(widget, QTabBar):
            QTest.mouseClick(widget, LEFT, pos=widget.tabRect(dice.randrange(widget.count())).center())
        elif isinstance(widget, QComboBox):
            QTest.keyClick(widget, dice.choice((Qt.Key.Key_Down, Qt.Key.Key_Up)))
        elif isinstance(widget, QTableWidget):
            if widget.rowCount():
                user.cell(widget, dice.randrange(widget.rowCount()), dice.randrange(widget.columnCount()))
        elif isinstance(widget, QAbstractButton):
            if not (hasattr(widget, "menu") and widget.menu()):
                user.press(widget)
        elif "resolution" not in widget.objectName() + widget.parent().objectName():  # a fine one only takes long
            user.type(widget, dice.choice(TYPED))
        user.settle()

    def step(self):
        drop = lambda: self.user.drop(self.dice.choice(self.droppable))  # noqa: E731
        self.dice.choices([self.on_map, self.by_key, self.in_panels, drop], [35, 27, 36, 2])[0]()


def answer_at_random(monkeypatch, dice, tmp_path):
    monkeypatch.setattr(dialogs, "ask", lambda _parent, _text, answers: answers[-1])
    monkeypatch.setattr(dialogs, "ask_files", lambda *_: [])
    monkeypatch.setattr(dialogs, "ask_text", lambda *_, **__: dice.choice(TYPED))
    monkeypatch.setattr(dialogs, "ask_save", lambda *question: tmp_path / f"out{dice.choice(list(question[-1]))}")
    monkeypatch.setattr(QDialog, "exec", lambda _: 0)


def undo_all(user):
    while user.session.history.undo_label is not None:
        user.session.history.undo()
    user.session.update()
    user.settle()


@pytest.mark.parametrize("seed", range(4))
def test_a_random_walk(launch, monkeypatch, machine, tmp_path, seed, pytestconfig):
    answer_at_random(monkeypatch, dice := random.Random(seed), tmp_path)
    chart, hill = files.chart_file(tmp_path / "chart.nc"), files.hill_file(tmp_path / "hill.tif", 40)
    pictures.ruled(tmp_path / "fax.png")
    user = launch(size=(1000, 640))
    user.session.show_layers({"particles": False})
    rows = (f"S{at},{45.175 + 0.003 * (at % 3)},{8.95 + 0.004 * at},{40 * at},{at},{1000 + at}\n" for at in range(8))
    heading = "name,lat,lon,direction,speed_ms,mslp\n"
    reports = files.write(tmp_path / "reports.csv", "".join([heading, *rows]).encode())
    start, walker = user.case.work, Walker(user, dice, [chart, hill, EXAMPLE_AREAS, tmp_path / "fax.png", reports])
    user.drop(walker.droppable[seed % 4])
    if seed % 2:
        user.drop(reports)
    for _ in range(500 if pytestconfig.getoption("thorough") else 180):
        walker.step()
    assert user.case.work != start
    undo_all(user)
    assert (user.case.work, user.scene.chart.method.name) == (start, "forecast")
    assert user.window.close()


def test_a_random_walk_among_read_pictures(launch, monkeypatch, machine, tmp_path):
    answer_at_random(monkeypatch, dice := random.Random(0), tmp_path)
    faxes = machine.fax("a.png", doubtful=3), machine.fax("b.png", centre=(55, 20)), machine.fax("c.png", time=None)
    user = launch(*faxes, size=(1000, 640))
    user.session.show_layers({"particles": False})
    walker, strip = Walker(user, dice, faxes), user.window.question

    def on_an_isobar():
        user.key(dice.choice("qqi"))
        if user.case.sketch and user.case.sketch.isobars:
            user.click(dice.choice(dice.choice(user.case.sketch.isobars).points))

    def in_the_strip():
        if buttons := [each for each in strip.findChildren(QAbstractButton) if each.isVisible()]:
            user.press(dice.choice(buttons))

    for _ in range(WALK_AMONG_PICTURES):
        dice.choices([walker.step, on_an_isobar, in_the_strip], [3, 1, 2])[0]()
        assert not any(each.pending for each in user.case.sketches)
    assert machine.calls["survey"] > 2
    undo_all(user)
    assert user.case.sketches == ()
    assert user.window.close()


def test_a_tick_box_reaches_the_case(launch):
    user = launch()
    user.tab("Data")
    user.press("wind.tendency")
    assert user.case.wind.tendency is False
