"""The first minute: the whole chain on the demo, a step to a click. The window can be used all the while."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from isotach.core.case.demo import demo_case
from isotach.core.case.model import with_value
from isotach.core.data.sheet import Sheet
from isotach.core.geo.places import Place
from isotach.core.trajectories.release import Release
from isotach.ui.documents import remember
from isotach.ui.frame import Frame
from isotach.ui.tools.overlay import laid

_IN_THE_GALE = Place(39.0, -72.6)
_PATH_HOURS = 6
_OVER_TENNESSEE = datetime(1996, 1, 8, 6, tzinfo=UTC)


def _put(window: Frame, path: str, value: object) -> None:
    """What the guide lays out is not the user's work, so nobody is asked to save it."""
    window.session.amend(partial(with_value, path=path, value=value))


def _lay_overlay(window: Frame) -> None:
    _put(window, "sheet", laid(window.session.scene, Sheet(lat=_IN_THE_GALE.lat, lon=_IN_THE_GALE.lon)))
    window.take_tool("overlay")


def _place_probe(window: Frame) -> None:
    _put(window, "sheet", None)
    _put(window, "probe", _IN_THE_GALE)
    if time := window.session.scene.time:
        _put(window, "releases", (Release(_IN_THE_GALE.lat, _IN_THE_GALE.lon, time, -_PATH_HOURS),))
    window.take_tool("probe")
    window.tasks_dock.hide()
    QApplication.sendPostedEvents(window, QEvent.Type.LayoutRequest)  # so that the map has its width back
    window.jobs.show_meteogram()


def _go_to_desk(window: Frame) -> None:
    _put(window, "probe", None)
    _put(window, "releases", ())
    window.take_tool("pan")
    window.turn_to("warnings")


def _go_to_terrain(window: Frame) -> None:
    _put(window, "inflow_from", "chart")
    window.session.edit("look.time", _OVER_TENNESSEE)
    window.turn_to("terrain")


def _return(window: Frame) -> None:
    if window.documents.unsaved:
        window.turn_to("chart")
    else:
        window.documents.new(demo_case())


_STEPS: tuple[tuple[str, Callable[[Frame], None]], ...] = (
    (
        "The storm of January 1996. Colours are Beaufort force, and a line rims the gale. ← and → step through time.",
        lambda _: None,
    ),
    ("Bijvoet's overlay reads the wind from the isobars, and gives its reasons. Drag it.", _lay_overlay),
    (
        "The probe gives the wind and the sea that it raises, through time. The line is where its air came from.",
        _place_probe,
    ),
    ("The desk drafts the warnings and the forecast, with what needs a decision on top. Click a cell.", _go_to_desk),
    (
        "The same storm, as it crossed the ridges of Tennessee. Step through time, or steer it by the compass.",
        _go_to_terrain,
    ),
    ("Now drop your own GRIB file, radiofax, reports or terrain on the window. F1 opens the manual.", _return),
)


def run_guide(window: Frame, step: int = 0) -> None:
    remember(guide_seen=True)
    if step == 0 and window.session.case.work != demo_case().work:
        if not window.documents.settle():
            return
        window.documents.new(demo_case(), settled=True)
    if step == 0:
        window.turn_to("chart")
    text, prepare = _STEPS[step]
    prepare(window)
    action = "Next" * (step + 1 < len(_STEPS))
    window.guide.tell(f"{step + 1} of {len(_STEPS)}. {text}", action, partial(run_guide, window, step + 1))
