"""The charts of the printed briefing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from PySide6.QtGui import QImage

from isotach.core.case.ocean import OCEAN_LAYER
from isotach.core.case.scene import Scene
from isotach.core.case.workspace import at_time
from isotach.core.marine.briefing import Briefing
from isotach.core.marine.moments import key_moments
from isotach.core.marine.warning import MarineWarning
from isotach.ui.canvas.page import page_image, page_view
from isotach.ui.theme import Theme

_WIDE, _NARROW = (860, 540), (500, 540)  # pixels of the map, which is shrunk to the page
_SHARPNESS = 2
_LEAST_SPAN = 1800e3  # m: small areas must not crowd out the systems


@dataclass(frozen=True)
class Plate:
    title: str
    image: QImage
    is_wide: bool


def plates(scene: Scene, briefing: Briefing, warnings: Sequence[MarineWarning], theme: Theme) -> list[Plate]:
    """All show the same sea. Of an odd number, the first is wide."""
    moments, made = key_moments(briefing, warnings), list[Plate]()
    areas = briefing.board.areas or tuple(each.area for each in warnings)
    desk = replace(scene.case.desk, areas=areas, issued=briefing.issued, overrules=())  # the board has the overrules
    look = replace(scene.case.look.unframed.showing({OCEAN_LAYER: False}), at_desk=True)
    case, board = replace(scene.case, desk=desk, look=look), replace(briefing.board, winds_alone=None)
    scene = replace(scene, case=case, terrain=None, board=board)
    for time, reasons in moments.items():
        is_wide = not made and len(moments) % 2 == 1
        view = page_view(scene, theme, *(_WIDE if is_wide else _NARROW))
        view = replace(view, scale=max(view.scale, _LEAST_SPAN / view.height)) if areas else view
        made.append(Plate(". ".join(reasons), page_image(view, _at(scene, time), theme, _SHARPNESS), is_wide))
    return made


def _at(scene: Scene, time: datetime) -> Scene:
    """Without the results that hold only for the time on show."""
    chart = scene.chart
    if chart is None or time == chart.time or time not in chart.chart.times:
        return scene
    weather, index = chart.weather, chart.chart.times.index(time)
    then = replace(chart, index=index, state=weather.state(index), wind=weather.winds(chart.method.name)[index])
    return replace(scene, case=at_time(scene.case, time), chart=then, pictures=None, readings=None, comparison=None)
