"""Working the warning desk by mouse."""

from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from support.driver import LEFT


def desk_tab(user, title):
    desk = user.window.desk
    QTest.mouseClick(desk.tabs.tabBar(), LEFT, pos=desk.tabs.tabBar().tabRect(list(desk.panels).index(title)).center())
    user.settle()
    return desk.panels[title]


def export(user, title):
    user.choose("Export", title)


def news_of(user):
    """The head of the desk, as it reads."""
    page = QTextDocument()
    page.setHtml(user.find("news").text())
    return " ".join(page.toPlainText().split())
