"""The Data tab: what is open, how it was understood, and the settings of the chart."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from isotach.core.case.comparison import DIFFERENCE_LAYER, compared_version
from isotach.core.case.model import Case
from isotach.core.case.scene import Scene
from isotach.core.data.chart import Provenance, Version
from isotach.core.geo.projection import KIND_NAMES, Kind
from isotach.core.synoptic.bijvoet import STANDARD_DENSITY
from isotach.core.synoptic.settings import WindSettings
from isotach.core.times import UNDATED, to_seconds
from isotach.ui.layers import shown_of_group
from isotach.ui.layers.base import on_chart
from isotach.ui.panels.base import Panel
from isotach.ui.widgets.form import Form
from isotach.ui.widgets.labels import Notes, label


def _provenance(scene: Scene) -> Provenance:
    return scene.chart.chart.provenance if scene.chart else Provenance()


def _newest_first(version: Version) -> tuple[str, float, int]:
    return version.model, -to_seconds(version.run or UNDATED), version.member or 0


def _named(versions: list[Version]) -> dict[Version, str]:
    """By what tells them apart, since the tab is narrow."""
    models, runs = ({getattr(each, name) for each in versions} for name in ("model", "run"))
    return {
        each: str(Version(each.model * (len(models) > 1), each.run if len(runs) > 1 else None, each.member))
        for each in versions
    }


def files_and_notes(scene: Scene) -> tuple[tuple[Path, ...], tuple[str, ...]]:
    """Those of what the map shows. A note says what a reader assumed or left out."""
    if scene.on_terrain and scene.terrain and (dem := scene.terrain.domain.dem):
        files, notes = dem.files, (*dem.notes, *scene.terrain.domain.notes)
    else:
        files, notes = _provenance(scene).files, _provenance(scene).notes
    if scene.reports is not None:
        files, notes = (*files, *scene.reports.files), (*notes, *scene.reports.notes)
    return files, notes


class DataPanel(Panel):
    title = "Data"
    focus = ("chart", "terrain")

    def build(self, form: Form) -> None:
        self._files, self._notes = label(wrap=True, bold=True), Notes(caution=True)
        form.add(None, self._files)
        form.add(None, self._notes)
        chart = form.group(on_chart)
        self._build_file_choices(chart)
        self._summary = label(wrap=True)
        chart.add("Method", self._summary)
        chart.number("Isobars", "interval", Case, tip="The interval between the isobars, for the map and the overlay")
        chart.number("Smoothing", "wind.smoothing", WindSettings, 0, 10, tip="The pressure is smoothed on this scale")
        chart.number("Air − sea", "wind.air_sea", WindSettings, 1, 0.5, found=lambda _: 0.0, auto="file")
        chart.number("Density", "wind.density", WindSettings, 2, 0.01, found=lambda _: STANDARD_DENSITY, auto="file")
        chart.switch("Use pressure tendency", "wind.tendency")
        kinds = dict[Kind | None, str]([(None, "Automatic"), *KIND_NAMES.items()])
        chart.choice("Projection", "look.projection", kinds, chosen=self._project)

    def _build_file_choices(self, form: Form) -> None:
        def fields(scene: Scene) -> dict[tuple[str | None, float | None], str]:
            source, offered = _provenance(scene), dict[tuple[str | None, float | None], str]()
            if source.has_wind and not source.variables:
                offered[None, None] = "Surface wind"
            offered |= {(name, None): f"Sea level ({name})" for name in source.variables}
            return offered | {(None, level): f"{level:g} hPa height" for level in source.levels}

        def versions(scene: Scene) -> dict[Version, str]:
            chart = scene.chart.chart if scene.chart else None
            return _named(sorted((chart.version, *chart.others), key=_newest_first) if chart else [])

        def rivals(scene: Scene) -> dict[Version, str]:
            return {
                key: name for key, name in versions(scene).items() if scene.chart and key != scene.chart.chart.version
            }

        form.choice(
            "Field", "chart.options", fields, when=lambda scene: len(fields(scene)) > 1,
            current=lambda scene: (_provenance(scene).chosen.variable, _provenance(scene).chosen.level),
            chosen=lambda pair: self._reread(variable=pair[0], level=pair[1]),
        )  # fmt: skip
        form.choice(
            "Lead", "chart.options.member", versions, when=lambda scene: len(versions(scene)) > 1,
            current=lambda scene: scene.chart and scene.chart.chart.version,
            chosen=lambda lead: self._reread(member=lead.member, chart_model=lead.model or None, run=lead.run),
        ).setToolTip("The member, run or model that the map and the desk go by")  # fmt: skip
        form.choice(
            "Less", "look.compared", rivals,
            when=lambda scene: shown_of_group(scene, "Shading") == DIFFERENCE_LAYER,
            current=lambda scene: scene.chart and compared_version(scene.chart.chart, scene.case),
        )  # fmt: skip

    def _reread(self, **options: Any) -> None:
        """The choice is kept only once it has been read, so that a bad one leaves the chart as it was."""
        session = self.session
        if source := session.case.chart:
            wanted = replace(source, options=replace(source.options, **options))
            session.run(
                "Reading the chart",
                lambda progress: session.workspace.chart(wanted, progress),
                lambda _: (
                    session.edit("chart", wanted, "Choose another field") if session.case.chart == source else None
                ),
            )

    def _project(self, kind: Kind | None) -> None:
        self.session.edit("look", replace(self.session.case.look.unframed, projection=kind))

    def refresh(self, scene: Scene) -> None:
        files, notes = files_and_notes(scene)
        names = [path.name.replace("_", "_\u200b") for path in files]  # lets a long name wrap
        self._files.setText("\n".join(names if len(names) < 7 else [*names[:5], f"and {len(names) - 5} more files"]))
        self._notes.tell((note.replace("_", "_\u200b") for note in (*scene.case.cautions, *notes)), self.session.theme)
        self._summary.setText(f"{scene.chart.method.title}. {scene.chart.method.summary}" if scene.chart else "")
