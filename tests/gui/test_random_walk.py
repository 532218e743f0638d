"""Whatever is done in whatever order, nothing raises, and undo leads back to the start."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTableWidget,
    QToolButton,
    QWidget,
)

from isotach.core.geo.places import Place
from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.ui import dialogs
from isotach.ui.map_menus import MAP_MENUS
from isotach.ui.tools import TOOLS
from isotach.ui.widgets.form import Form
from support import files, pictures
from support.driver import CONTROL, LEFT, pixel, wait_until
from support.feed import Feed, let_arrive, send_at_random

TYPED = ("0", "1", "-5", "12,5", "55", "1004", "9999", "", "x", "50N 30W", "45N 10W", "60N 20W", "2020-02-01 06:00")
KEYS = [*(tool.key for tool in TOOLS.values() if tool.key), "1", "2", "W", "0", "+", "-"]
WALK_AMONG_PICTURES = 50
SPECIAL = [getattr(Qt.Key, f"Key_{name}") for name in ("Left", "Right", "Delete", "Return", "Escape", "F2", "F3", "F4")]
SIZE = (1280, 720)


class Walker:
    def __init__(self, user, dice, droppable, feed):
        self.user, self.dice, self.droppable, self.feed = user, dice, droppable, feed
        user.window.inbox.watch(feed.folder)

    def point(self, widget=None):
        widget = widget or self.user.canvas
        return complex(self.dice.triangular(0, widget.width()), self.dice.triangular(0, widget.height()))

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
            for holder in (*user.window.docks, user.window.centralWidget())
            if not holder.visibleRegion().isEmpty()
            for widget in holder.findChildren(QWidget)
            if isinstance(widget, kinds) and widget.isVisible() and widget.isEnabled()
            if widget is not user.window.timeline.play  # the film would never let the window rest
        ]
        if not controls:
            return user.key(Qt.Key.Key_F2)
        widget = dice.choice(controls)
        if isinstance(widget, QTabBar):
            QTest.mouseClick(widget, LEFT, pos=widget.tabRect(dice.randrange(widget.count())).center())
        elif isinstance(widget, QComboBox):
            QTest.keyClick(widget, dice.choice((Qt.Key.Key_Down, Qt.Key.Key_Up)))
        elif isinstance(widget, QTableWidget):
            if widget.rowCount():
                user.cell(widget, dice.randrange(widget.rowCount()), dice.randrange(widget.columnCount()))
        elif isinstance(widget, QAbstractButton):
            user.pick(widget, self.any_entry) if hasattr(widget, "menu") and widget.menu() else user.press(widget)
        elif "resolution" not in widget.objectName() + widget.parent().objectName():  # a fine one only takes long
            user.type(widget, dice.choice(TYPED))
        return user.settle()

    def any_entry(self, offered):
        """Not a set of sea areas, whose board only takes long."""
        return self.dice.choice([each for each in offered if each[1].isEnabled() and " areas" not in each[1].text()])

    def in_menus(self):
        buttons = [self.user.window.findChild(QToolButton, name) for name in MAP_MENUS]
        self.user.pick(self.dice.choice([each for each in buttons if each.isVisible()]), self.any_entry)

    def on_meteogram(self):
        if not self.user.window.meteogram.isVisible():
            self.user.key(Qt.Key.Key_P)
            return self.user.click(self.point())
        view = self.user.window.meteogram.view
        QTest.mouseMove(view, pixel(self.point(view)))
        return self.user.drag(self.point(view), self.point(view), widget=view, steps=1)

    def by_feed(self):
        send_at_random(self.feed, self.dice)
        let_arrive(self.user, self.dice.choice((3, 30)))

    def seldom(self):
        name = self.dice.choice(["theme:dark", "theme:light", "rearrange", "export-map", "export-animation"])
        self.user.window.commands.named[name].trigger()
        self.user.settle()

    def drop(self):
        self.user.drop(self.dice.choice(self.droppable))

    def step(self):
        acts = self.on_map, self.by_key, self.in_panels, self.in_menus, self.on_meteogram, self.by_feed, self.seldom
        self.dice.choices([*acts, self.drop], [29, 24, 34, 4, 3, 2, 2, 2])[0]()
        self.check()

    def check(self):
        user, window = self.user, self.user.window
        wait_until(lambda: not (window.inbox.busy or user.session.busy), "the window never came to rest")
        assert (window.arranger.job, window.size().toTuple()) == (user.case.job, SIZE)
        if window.meteogram.isVisible() and (shown := window.meteogram.view.feed.meteogram):
            assert (shown.place, shown.on_terrain) == (user.case.probe, user.scene.on_terrain)


def shortest_animation(dialog):
    """Any other dialog is cancelled."""
    if stride := dialog.findChild(QAbstractSpinBox, "Steps to a frame"):
        stride.setValue(stride.maximum())
    return int(stride is not None)


def answer_at_random(monkeypatch, dice, tmp_path):
    monkeypatch.setattr(dialogs, "ask", lambda _parent, _text, answers: answers[-1])
    monkeypatch.setattr(dialogs, "ask_files", lambda *_: [])
    monkeypatch.setattr(dialogs, "ask_text", lambda *_, **__: dice.choice(TYPED))
    monkeypatch.setattr(dialogs, "ask_save", lambda *question: tmp_path / f"out{dice.choice(list(question[-1]))}")
    monkeypatch.setattr(QDialog, "exec", shortest_animation)


def undo_all(user):
    while user.session.history.undo_label is not None:
        user.session.history.undo()
    user.session.update()
    user.settle()


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.thorough) for seed in (2, 3))])
def test_a_random_walk(launch, monkeypatch, machine, tmp_path, seed, pytestconfig):
    answer_at_random(monkeypatch, dice := random.Random(seed), tmp_path)
    chart, hill = files.chart_file(tmp_path / "chart.nc"), files.hill_file(tmp_path / "hill.tif", 40)
    pictures.ruled(tmp_path / "fax.png")
    user = launch(size=SIZE)
    rows = (f"S{at},{45.175 + 0.003 * (at % 3)},{8.95 + 0.004 * at},{40 * at},{at},{1000 + at}\n" for at in range(8))
    heading = "name,lat,lon,direction,speed_ms,mslp\n"
    reports = files.write(tmp_path / "reports.csv", "".join([heading, *rows]).encode())
    droppable = [chart, hill, EXAMPLE_AREAS, tmp_path / "fax.png", reports]
    start, walker = user.case.work, Walker(user, dice, droppable, Feed(tmp_path / "feed"))
    user.drop(walker.droppable[seed % 4])
    if seed % 2:
        user.drop(reports)
    for _ in range(500 if pytestconfig.getoption("thorough") else 120):
        walker.step()
    assert user.case.work != start
    undo_all(user)
    assert (user.case.work, user.scene.chart.method.name) == (start, "forecast")
    assert user.window.close()


def test_a_random_walk_among_read_pictures(launch, monkeypatch, machine, tmp_path):
    answer_at_random(monkeypatch, dice := random.Random(0), tmp_path)
    faxes = machine.fax("a.png", doubtful=3), machine.fax("b.png", centre=(55, 20)), machine.fax("c.png", time=None)
    user = launch(*faxes, size=SIZE)
    walker, strip = Walker(user, dice, faxes, Feed(tmp_path / "feed")), user.window.question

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


def test_a_number_whose_subject_has_gone_changes_nothing(launch):
    user = launch()
    form = Form(user.session)
    box, before = form.number("Latitude", "probe.lat", Place), user.case
    box.setValue(12)
    assert user.case == before
