import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QDialog

from isotach.ui import dialogs
from support.driver import Driver


@pytest.fixture
def answers(monkeypatch):
    """What the user will say to the next dialogs, in order. Any other dialog fails the test.

    Our own dialogs are really shown, and take a function that works them. The system's take their result.
    """
    queue = []

    def next_answer(*question):
        assert queue, f"unexpected dialog: {question}"
        return queue.pop(0)

    def run(dialog):
        dialog.show()
        next_answer(dialog)(dialog)
        return dialog.result()

    for name in ("ask", "ask_files", "ask_folder", "ask_save"):
        monkeypatch.setattr(dialogs, name, next_answer)
    monkeypatch.setattr(QDialog, "exec", run)
    yield queue
    assert not queue, "a dialog that was expected never came"


@pytest.fixture
def launch(qtbot, answers):
    drivers = []

    def start(*paths, **options):
        drivers.append(Driver(paths, **options))
        return drivers[-1]

    yield start
    for driver in drivers:
        if driver.window.isVisible():
            answers[:0] = ["Discard it"] * driver.window.documents.unsaved
            assert driver.window.close()
        assert not driver.canvas.animating
        driver.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("isotach")]
