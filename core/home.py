"""Where Isotach keeps its own files: settings, autosaves, templates and logs."""

import os
import sys
from pathlib import Path


def home_folder() -> Path:
    """`ISOTACH_HOME`, or the system's usual place for a program's data. It may not exist yet."""
    if chosen := os.environ.get("ISOTACH_HOME"):
        return Path(chosen)
    places = {
        "win32": Path(os.environ.get("APPDATA") or Path.home()),
        "darwin": Path.home() / "Library" / "Application Support",
    }
    return (
        places.get(sys.platform, Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")) / "isotach"
    )
