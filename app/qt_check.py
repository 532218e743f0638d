"""Qt aborts the process when a display or a system library is missing. These checks say so first, with the remedy."""

import os
import sys

from isotach.core.errors import IsotachError

DEBIAN_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
DEBIAN_X11_PACKAGES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_NO_WINDOW = "Run it on a desktop or through `ssh -X`, or use a command such as `isotach render`, which needs none."


def check_window_can_open() -> None:
    if sys.platform != "linux":
        return
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    on_x11 = platform.startswith("xcb") or not (platform or os.environ.get("WAYLAND_DISPLAY"))
    if on_x11 and not os.environ.get("DISPLAY"):
        raise IsotachError(f"There is no display to open the window on. {_NO_WINDOW}")
    check_libraries(DEBIAN_PACKAGES | DEBIAN_X11_PACKAGES if on_x11 else DEBIAN_PACKAGES)
    if on_x11 and not _display_answers():
        raise IsotachError(f"The display {os.environ['DISPLAY']} does not answer. {_NO_WINDOW}")


def check_libraries(packages: dict[str, str]) -> None:
    missing = [library for library in packages if not _loads(library)] if sys.platform == "linux" else []
    if missing:
        raise IsotachError(
            f"Qt needs system libraries that are missing: {', '.join(missing)}. On Debian or Ubuntu: "
            f"sudo apt install {' '.join(packages[library] for library in missing)}"
        )


def _loads(library: str) -> bool:
    import ctypes

    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _display_answers() -> bool:
    import ctypes

    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open: an X server resets itself when its last client leaves, and would turn Qt away meanwhile.
    return not xcb.xcb_connection_has_error(connection)


def start_without_display() -> None:
    """For commands that draw to a file."""
    check_libraries(DEBIAN_PACKAGES)
    from PySide6.QtWidgets import QApplication

    if QApplication.instance() is None:
        QApplication(["isotach", "-platform", "offscreen"] if sys.platform == "linux" else ["isotach"])
