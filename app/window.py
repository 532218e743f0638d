"""Starting the window."""

import argparse
import sys
from pathlib import Path

from isotach.app.loading import for_good
from isotach.app.qt_check import check_window_can_open


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="charts, terrain, reports, areas or a case")


def run(arguments: argparse.Namespace) -> int:
    from isotach.core.errors import IsotachError, MissingFileError

    for path in arguments.files:
        if not path.exists():
            if str(path).isalpha():
                raise IsotachError(f"'{path}' is neither a file nor a command; see isotach --help.")
            raise MissingFileError(path)
    check_window_can_open()

    with for_good():
        import isotach.ui  # noqa: F401 (first, as it makes the other imports quicker)

        # isort: split
        from PySide6.QtWidgets import QApplication

        from isotach.app.log import record_fault
        from isotach.core.case.demo import demo_case
        from isotach.core.preferences import load_preferences
        from isotach.ui.guide import run_guide
        from isotach.ui.window import MainWindow

    application = QApplication(["isotach"])
    application.setApplicationName("Isotach")
    application.setDesktopFileName("isotach")
    window = MainWindow()
    sys.excepthook = lambda _kind, error, _traceback: window.report_fault(record_fault(error))
    window.show()
    window.documents.start(arguments.files)
    if not (arguments.files or load_preferences().guide_seen) and window.session.case.work == demo_case().work:
        run_guide(window)
    return application.exec()
