"""What the desk's open-ocean list and tab share. The log and the clock are the desk's own."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from isotach.core.case.picture_notes import desk_cautions
from isotach.core.case.workspace import at_time
from isotach.core.export.ocean import from_ocean
from isotach.core.export.warnings import Dispatch
from isotach.core.marine.bulletins import Bulletin
from isotach.core.marine.desk import SystemEdit
from isotach.core.marine.ocean.briefing import Entry, OceanBriefing, brief_ocean
from isotach.core.marine.ocean.editing import Told
from isotach.core.marine.ocean.succession import is_system
from isotach.core.marine.warning import MarineWarning
from isotach.core.memo import Memo
from isotach.ui.desk.model import SMALL_MAP, DeskModel
from isotach.ui.desk.news import News
from isotach.ui.desk.offer import is_opening
from isotach.ui.map.framing import view_around, view_of

_CLOSEST = 4000.0  # metres to the pixel


class OceanModel:
    def __init__(self, desk: DeskModel) -> None:
        self.desk, self.session = desk, desk.session
        self._briefings: Memo[OceanBriefing] = Memo(1)

    @property
    def briefing(self) -> OceanBriefing | None:
        if (survey := self.session.scene.ocean) is None:
            return None
        given = survey, self.session.case.desk, self.desk.now, self.desk.log, desk_cautions(self.session.case)
        return self._briefings.get(given, lambda: brief_ocean(*given))

    @property
    def basis(self) -> Hashable:
        """All that the drafts follow from, but for the clock and the log."""
        return self.session.scene.ocean, self.session.case.desk, desk_cautions(self.session.case)

    @property
    def pending(self) -> str:
        """What the drafts still wait for."""
        if is_opening(self.session):
            return "the chart" * (self.briefing is not None)
        return "the gales" * (not self.session.is_current("ocean"))

    @property
    def is_ready(self) -> bool:
        """False while the systems are still those of an earlier chart or method."""
        return self.briefing is not None and not self.pending

    @property
    def entry(self) -> Entry | None:
        """The chosen one; at first, the worst."""
        entries = self._entries
        return next((each for each in entries if each.key == self.session.case.look.area), next(iter(entries), None))

    @property
    def warnings(self) -> list[MarineWarning]:
        return self.briefing.warnings if self.briefing else []

    def dispatch(self) -> Dispatch:
        assert self.briefing is not None
        return from_ocean(self.briefing, self.warnings)

    @property
    def bulletin(self) -> Bulletin | None:
        """None where the chart has nothing for the period."""
        survey = self.session.scene.ocean
        return self.briefing.going_bulletin if self.briefing and survey and survey.marks else None

    @property
    def cautions(self) -> list[str]:
        return [*self.briefing.notices, *self.briefing.cautions] if self.briefing else []

    def to_confirm(self, drafts: Sequence[MarineWarning]) -> list[str]:
        going = [each.told for each in self._entries if each.told and each.draft in drafts]
        return [*self.cautions, *(f"{told.title}: {' '.join(told.notices)}" for told in going if told.notices)]

    @property
    def _entries(self) -> Sequence[Entry]:
        return self.briefing.entries if self.briefing else ()

    @property
    def news(self) -> News | None:
        if (briefing := self.briefing) is None:
            return None
        last = briefing.log.last_issue(briefing.going_bulletin, briefing.status, is_system)
        return News(briefing.issued, last, briefing.changes, {})

    def go_to(self, name: str) -> None:
        """To the system that has this warning, at its strongest."""
        if entry := next((each for each in self._entries if each.draft and each.draft.area.name == name), None):
            self.session.edit("look.area", entry.key)
            if entry.told:
                self.session.change(at_time(self.session.case, entry.told.computed.strongest[0]), "")
            self.look_at_chosen()

    def look_at_chosen(self, zoom: bool = False) -> None:
        """Unless it is to zoom, the map moves only if the system is out of view."""
        session, entry = self.session, self.entry
        time = session.case.look.time or session.scene.time
        if entry and entry.told and (stage := entry.told.system.stage_at(time)) and stage.winds:
            lat, lon = np.concatenate([shape.outline for zone in stage.winds for shape in zone.extent.shapes], axis=1)
            view = view_of(session.scene, *SMALL_MAP)
            if zoom or not view.holds(view.to_screen(lat, lon)).any():
                around = view_around(view, lat, lon)
                session.edit(session.scene.camera_path, replace(around, scale=max(around.scale, _CLOSEST)).camera)

    def keep(self, told: Told, edit: SystemEdit | None, label: str) -> None:
        self.session.edit("desk", told.on_desk(self.session.case.desk, edit), label)

    def type(self, told: Told, text: str) -> None:
        """A run of typing in one text is one undo step."""
        history, label = self.session.history, f"Edit the text for {told.title}"
        desk = told.on_desk(self.session.case.desk, told.with_text(text))
        if history.undo_label == label:
            history.undo()
        self.session.edit("desk", desk, label)
