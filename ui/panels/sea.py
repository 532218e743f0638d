"""The sea in the Probe and Wind tabs."""

from collections.abc import Hashable
from functools import partial

import numpy as np

from isotach.core.case.scene import Scene
from isotach.core.case.workspace import Workspace
from isotach.core.data.sea import PART_TITLES, SeaFlag, SeaState, Waves, explain_sea
from isotach.core.units import format_direction
from isotach.core.waves.given import has_own_waves
from isotach.core.waves.settings import USUAL_DURATION
from isotach.ui.layers.base import at_sea_level
from isotach.ui.panels.base import Panel
from isotach.ui.widgets.form import Form
from isotach.ui.widgets.labels import Notes, label
from isotach.ui.widgets.table import Table

_DURATIONS = (3.0, 6.0, 9.0, 12.0, 18.0, 24.0, 36.0, 48.0)


def _is_single(scene: Scene) -> bool:
    return scene.chart is not None and len(scene.chart.chart.times) == 1


def _durations(scene: Scene) -> dict[float | None, str]:
    unset = "How long?" if _is_single(scene) else f"{USUAL_DURATION:g} h, assumed"
    hours = sorted({*_DURATIONS, scene.case.sea.duration or USUAL_DURATION})
    return {None: unset, **{each: f"{each:g} h" for each in hours}}


def _add_duration(form: Form) -> None:
    box = form.choice("Wind has blown", "sea.duration", _durations)
    box.setToolTip("For how long the wind of the first chart had blown. The sea starts from that.")


def add_sea_settings(form: Form) -> None:
    form.add(None, label("Sea", bold=True))
    _add_duration(form)
    form.switch(
        "Use the file's own waves",
        "sea.own_waves",
        lambda scene: bool(scene.chart and has_own_waves(scene.chart.chart)),
    )
    notes = label(wrap=True, scale=0.92)
    form.add(None, notes, lambda scene: bool(scene.sea and scene.sea.sea.notes))
    form.on_refresh(lambda scene: notes.setText(" ".join(scene.sea.sea.notes) if scene.sea else ""))


def _cells(waves: Waves) -> list[str]:
    height, period, direction = (float(each[0]) for each in (waves.height, waves.period, waves.direction))
    return [
        f"{height:.1f} m",
        f"{period:.0f} s" if np.isfinite(period) else "",
        format_direction(direction) if np.isfinite(direction) else "",
    ]


def _has_lone_sea(scene: Scene) -> bool:
    return at_sea_level(scene) and _is_single(scene)


class SeaProbe:
    """The sea at the probe, on a chart of one time. Where there are more, the meteogram has it."""

    def __init__(self, panel: Panel, form: Form) -> None:
        self._panel = panel
        self._asked: Hashable = None
        self._turn = object()  # a new one for each asking, since a question may come back after the table was emptied
        form = form.group(_has_lone_sea)
        self.table, self.doubts = Table("sea", ("Sea", "Height", "Period", "From")), Notes(caution=True)
        _add_duration(form)
        form.add(None, self.table)
        form.add(None, self.doubts)

    def refresh(self, scene: Scene) -> None:
        from isotach.core.case.meteogram import sea_at

        session, case = self._panel.session, scene.case
        if not (_has_lone_sea(scene) and scene.chart and case.probe):
            return
        if (key := (Workspace.sea.key(case), scene.chart.weather, case.probe)) != self._asked:
            self._tell([], [])  # nothing, rather than the sea of another place or of a wind that has since changed
        if session.is_current("chart") and not session.history.in_gesture:
            if key != self._asked:
                self._asked, self._turn = key, object()
            job = partial(sea_at, session.workspace, case, case.probe, scene.chart.chart.times)
            self._panel.derive("sea at the probe", self._turn, job, self._show, lambda why: self._tell([], [why]))
        elif key != self._asked:
            self._asked = None
            session.lane("sea at the probe").cancel()

    def _show(self, state: SeaState) -> None:
        titles = PART_TITLES | {"total": "Total, file's height" if state.from_file[0] else "Total"}
        rows = [[titles[part], *_cells(waves)] for part, waves in state.parts.items() if waves.height[0] >= 0]
        self._tell(rows, explain_sea(SeaFlag(int(state.flags[0]))))

    def _tell(self, rows: list[list[str]], doubts: list[str]) -> None:
        self.table.show_rows(rows)
        self.table.setVisible(bool(rows))
        self.doubts.tell(doubts, self._panel.session.theme)
