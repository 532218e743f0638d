"""Working the window as a user does: with mouse and key events, and nothing else."""

import time
from itertools import pairwise

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QCursor, QDragEnterEvent, QDropEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QScrollArea, QToolButton, QWidget

from isotach.ui.window import MainWindow

LEFT, PLAIN, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier


def pixel(at):
    return QPoint(round(at.real), round(at.imag))


def typing(text):
    """An answer to a dialog that asks for a line of text."""

    def work(dialog):
        line = dialog.findChild(QLineEdit)
        QTest.keyClicks(line, text)
        QTest.keyClick(line, Qt.Key.Key_Return)

    return work


def wait_until(is_so, complaint, seconds=60):
    deadline = time.monotonic() + seconds
    QApplication.processEvents()
    while not is_so():
        assert time.monotonic() < deadline, complaint
        time.sleep(0.002)
        QApplication.processEvents()


def entries(menu):
    """(sub-menu's entry or None, entry) for all that an open menu offers."""
    own = [(None, each) for each in menu.actions() if each.text() and not each.menu()]
    return own + [(more, each) for more in menu.actions() if more.menu() for each in more.menu().actions()]


def click_entry(menu, wanted):
    """Click an open menu's entry: the first that holds a text, or the one that a function takes from them all."""
    offered = entries(menu)
    matching = [wanted(offered)] if callable(wanted) else [each for each in offered if wanted in each[1].text()]
    if not matching:
        return not menu.close()
    more, entry = matching[0]
    if more:
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(more).center())
        menu = more.menu()
        wait_until(menu.isVisible, "the sub-menu never opened")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
    return True


class Driver:
    def __init__(self, paths=(), size=(1366, 768), synchronous=False):
        self.window = MainWindow(synchronous)
        self.session, self.canvas = self.window.session, self.window.canvas
        self.actions = 0
        self.window.resize(*size)
        self.window.show()
        self.window.documents.start(list(paths))
        self.activate()
        self.settle()

    @property
    def case(self):
        return self.session.case

    @property
    def scene(self):
        return self.session.scene

    def activate(self):
        if self.window.isVisible() and QApplication.focusWindow() is not self.window.windowHandle():
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window)
            QApplication.processEvents()

    def settle(self):
        wait_until(lambda: not self.session.busy, "the workers never came to rest")
        QApplication.processEvents()

    def _done(self):
        self.actions += 1
        self.settle()

    def spot(self, where):
        """A (lat, lon) pair as a point on the map; a point passes through."""
        return complex(self.canvas.view.to_screen(*where)) if isinstance(where, tuple) else where

    def key(self, key, modifier=PLAIN):
        self.activate()
        self.canvas.setFocus()
        QTest.keyClick(self.canvas, key, modifier)
        self._done()

    def hover(self, where):
        QCursor.setPos(self.canvas.mapToGlobal(pixel(self.spot(where))))  # Qt asks for it when a panel opens
        for shift in (1, 0):
            QTest.mouseMove(self.window.windowHandle(), self.canvas.mapTo(self.window, pixel(self.spot(where) + shift)))
        self.settle()

    def click(self, where, button=LEFT):
        QTest.mouseClick(self.canvas, button, pos=pixel(self.spot(where)))
        self._done()

    def drag(self, *points, widget=None, meanwhile=lambda: None, steps=3):
        widget, points = widget or self.canvas, [self.spot(point) for point in points]
        QTest.mousePress(widget, LEFT, pos=pixel(points[0]))
        for start, end in pairwise(points):
            for step in range(1, steps + 1):
                QTest.mouseMove(widget, pixel(start + (end - start) * step / steps))
                self.settle()
                meanwhile()
        QTest.mouseRelease(widget, LEFT, pos=pixel(points[-1]))
        self._done()

    def wheel(self, where, notches):
        at = QPointF(pixel(self.spot(where)))
        event = QWheelEvent(
            at,
            at,
            QPoint(),
            QPoint(0, 120 * notches),
            Qt.MouseButton.NoButton,
            PLAIN,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(self.canvas, event)
        self._done()

    def drop(self, *paths):
        content = QMimeData()
        content.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        rest = Qt.DropAction.CopyAction, content, LEFT, PLAIN
        for kind in (QDragEnterEvent, QDropEvent):
            try:
                event = kind(QPointF(9, 9), *rest)
            except TypeError:  # an older Qt wants whole pixels
                event = kind(QPoint(9, 9), *rest)
            QApplication.sendEvent(self.window, event)
        self._done()

    def find(self, name):
        """The visible control with this object name or text, scrolled into view."""
        found = [
            widget
            for widget in self.window.findChildren(QWidget)
            if widget.isVisible()
            and (widget.objectName() == name or (isinstance(widget, QAbstractButton) and widget.text() == name))
        ]
        assert found, f"no visible control '{name}'"
        for area in self.window.findChildren(QScrollArea):
            if area.isAncestorOf(found[0]):
                area.ensureWidgetVisible(found[0])
        return found[0]

    def press(self, name):
        widget = self.find(name) if isinstance(name, str) else name
        QTest.mouseClick(widget, LEFT, pos=QPoint(9, widget.height() // 2))
        self._done()

    def tab(self, title):
        if self.window.tasks_dock.visibleRegion().isEmpty():
            self.press(self.window.commands.buttons["tasks"])
        bar = self.window.tabs.tabBar()
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(list(self.window.panels).index(title)).center())
        self._done()
        return self.window.panels[title]

    def type(self, name, text):
        widget = self.find(name) if isinstance(name, str) else name
        self.activate()
        widget.setFocus()
        QTest.keyClick(widget, Qt.Key.Key_A, CONTROL)
        QTest.keyClicks(widget, text)
        QTest.keyClick(widget, Qt.Key.Key_Return)
        self._done()

    def choose(self, name, text):
        box = self.find(name)
        if isinstance(box, QToolButton):
            return self.pick(box, text)
        wanted = box.findText(text, Qt.MatchFlag.MatchContains)
        assert wanted >= 0, f"'{name}' does not offer '{text}'"
        QTest.mouseClick(box, LEFT)
        box.view().setCurrentIndex(box.model().index(wanted, 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        QApplication.processEvents()
        return self._done()

    def pick(self, button, text):
        """In some versions of Qt the press returns only once the menu has shut, so the menu is worked from a timer."""
        found = []
        QTimer.singleShot(0, lambda: found.append(click_entry(QApplication.activePopupWidget(), text)))
        QTest.mouseClick(button, LEFT)
        QApplication.processEvents()
        assert found == [True], f"'{button.text()}' does not offer '{text}'"
        self._done()

    def cell(self, table, row, column, twice=False):
        table = self.find(table) if isinstance(table, str) else table
        table.scrollTo(table.model().index(row, column))
        at = table.visualRect(table.model().index(row, column)).center()
        QTest.mouseClick(table.viewport(), LEFT, pos=at)
        if twice:
            QTest.mouseDClick(table.viewport(), LEFT, pos=at)
        self._done()
        return table

    def picture(self):
        """The map at rest, without its particles."""
        return self.canvas.renderer.under(self.canvas.view, self.scene, self.session.theme, 1.0).copy()
