"""The open-ocean warnings on paper: the summary, the texts, and a chart of the zones at each time that they tell of."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

from isotach.core.case.model import Case
from isotach.core.case.ocean import OCEAN_LAYER, ocean_survey
from isotach.core.case.scene import Scene, build_scene
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.marine.ocean.briefing import OceanBriefing
from isotach.core.marine.warning import MarineWarning
from isotach.core.times import format_time
from isotach.ui.canvas.page import page_image, page_view
from isotach.ui.paper.pages import WIDTH, write_pages
from isotach.ui.theme import Theme

_MAP = (1000, 660)


def ocean_scenes(case: Case, workspace: Workspace) -> list[Scene]:
    """Of the whole chart, with the zones."""
    case = replace(case, look=replace(case.look.showing({OCEAN_LAYER: True}).unframed, focus="chart"))
    return [build_scene(at_time(case, time), workspace) for time in ocean_survey.run(workspace, case).marks]


def _section(text: str) -> str:
    """Its first line is its heading."""
    first, *rest = escape(text).splitlines()
    return f"<h4>{first}</h4>{''.join(f'<p>{line}</p>' for line in rest)}"


def write_ocean_briefing(
    path: Path, scenes: Sequence[Scene], briefing: OceanBriefing, warnings: Sequence[MarineWarning], theme: Theme
) -> None:
    theme = theme.for_paper()
    images = [page_image(page_view(scene, theme, *_MAP), scene, theme, 2) for scene in scenes]
    title = f"{briefing.policy.office}: open-ocean warnings, {format_time(briefing.issued)}"
    cautions = "".join(f'<p style="color:{theme.caution}"><b>{escape(line)}</b></p>' for line in briefing.cautions)

    def html(scale: float) -> str:
        charts = "".join(f'<p><img src="{at}" width="{WIDTH * min(scale, 1):.0f}"></p>' for at in range(len(images)))
        texts = "".join(_section(each.full_text) for each in warnings)
        return f"<h2>{escape(title)}</h2>{cautions}{_section(briefing.going_bulletin.full_text)}{charts}{texts}"

    write_pages(path, html, images, title)
