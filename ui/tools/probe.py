"""Placing the probe."""

from collections.abc import Iterator
from functools import partial

from isotach.core.geo.places import Place
from isotach.ui.map.view import View
from isotach.ui.session import Session
from isotach.ui.tools.base import Drag, Grip, Tool, on_earth


def press(session: Session, view: View, at: complex) -> Drag:
    drag = Drag("Place the probe", on_earth(view, lambda lat, lon: session.edit("probe", Place(lat, lon))))
    drag.move(at)
    return drag


def grips(session: Session, view: View) -> Iterator[Grip]:
    if probe := session.case.probe:
        remove = partial(session.edit, "probe", None, "Lift the probe")
        yield Grip(
            complex(view.to_screen(probe.lat, probe.lon)),
            "Drag the probe. Delete lifts it.",
            partial(press, session, view),
            remove,
        )


TOOL = Tool(
    "probe",
    "Probe",
    "P",
    "Click to see the wind, waves and pressure at a point, through time.",
    press,
    grips,
    lambda scene: scene.shown is not None,
)
