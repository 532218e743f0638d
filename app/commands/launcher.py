"""isotach launcher"""

import argparse
import os
import re
import shlex
import sys
from pathlib import Path

from isotach.assets import ASSETS
from isotach.core.files import make_folder, write_text

_START = ("-m", "isotach.app")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--folder", type=Path, help="(default: the applications menu, or else the desktop)")


def _desktop_entry() -> str:
    python = re.sub(r'([\\"`$])', r"\\\1", sys.executable).replace("\\", "\\\\").replace("%", "%%")
    return (
        "[Desktop Entry]\nType=Application\nName=Isotach\nComment=Wind forecasting workstation\n"
        f'Exec="{python}" {" ".join(_START)} %F\nIcon={ASSETS / "icons" / "isotach.svg"}\n'
        "Terminal=false\nCategories=Science;Geoscience;\n"
    )


def run(arguments: argparse.Namespace) -> None:
    menu = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "applications"
    windowless = Path(sys.executable).with_name("pythonw.exe")
    folder, name, text = {
        "win32": (Path.home() / "Desktop", "Isotach.cmd", f'@start "" "{windowless}" {" ".join(_START)} %*\r\n'),
        "darwin": (
            Path.home() / "Desktop",
            "Isotach.command",
            f"#!/bin/sh\nexec {shlex.join([sys.executable, *_START])}\n",
        ),
    }.get(sys.platform, (menu, "isotach.desktop", _desktop_entry()))
    path = make_folder(arguments.folder or folder) / name
    write_text(path, text)
    path.chmod(0o755)
    print(path)
