"""The log of unexpected errors."""

import logging
from logging.handlers import RotatingFileHandler

from isotach.core.home import home_folder


def record_fault(error: BaseException) -> str:
    """Write the traceback to the log, and return a plain sentence for the user."""
    summary = f"Something went wrong inside Isotach ({type(error).__name__}: {error})."
    path = home_folder() / "isotach.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=2**20, backupCount=1, encoding="utf-8")
    except OSError:
        return summary
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    details = (type(error), error, error.__traceback__)
    handler.emit(logging.LogRecord("isotach", logging.ERROR, "", 0, "Unexpected error", None, details))
    handler.close()
    return f"{summary} The details are in {path}."
