"""isotach render"""

import argparse
import re
from dataclasses import replace
from pathlib import Path

from isotach.app.commands import common
from isotach.app.options.values import number, time
from isotach.app.options.wind import add_wind_options
from isotach.app.qt_check import start_without_display
from isotach.core.case.demo import demo_case
from isotach.core.case.film import Film
from isotach.core.case.model import Case
from isotach.core.case.workspace import Workspace
from isotach.core.errors import FileError, IsotachError
from isotach.core.geo.projection import KIND_NAMES
from isotach.core.times import nearest_index, parse_time

_STILL, _MOVING = (".png", ".pdf", ".svg"), (".gif", ".webp")


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{3,4})x(\d{3,4})", text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"'{text}' is not WIDTHxHEIGHT, each from 100 to 9999")
    return int(found[1]), int(found[2])


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_files(parser, "*")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="map.png", help="PNG, PDF or SVG; GIF or WebP for an animation"
    )
    add_wind_options(parser)
    parser.add_argument(
        "--size", type=_size, default=(1600, 1000), metavar="WxH", help="in pixels (default: 1600x1000)"
    )
    parser.add_argument("--projection", choices=list(KIND_NAMES))
    parser.add_argument("--interval", type=number, metavar="HPA", help="between the isobars (default: 4)")
    parser.add_argument("--show", action="append", default=[], metavar="LAYER", help="switch a layer on")
    parser.add_argument("--hide", action="append", default=[], metavar="LAYER", help="switch a layer off")
    parser.add_argument("--dark", action="store_true")
    film = parser.add_argument_group("an animation, which starts at --time")
    film.add_argument("--until", type=time, metavar="T", help="its last time (default: the last that there is)")
    film.add_argument("--every", type=int, metavar="N", help="take every Nth step of the time line (default: 1)")
    film.add_argument("--fps", type=number, metavar="N", help="frames a second (default: 2)")


def _film(arguments: argparse.Namespace) -> Film | None:
    """None for a still picture."""
    suffix = arguments.out.suffix.lower()
    if suffix in _MOVING:
        return common.overridden(
            Film(parse_time(arguments.time) if arguments.time else None, arguments.until), arguments
        )
    if suffix not in _STILL:
        raise FileError(arguments.out, f"its name must end in one of {', '.join((*_STILL, *_MOVING))}")
    if given := [name for name in ("until", "every", "fps") if getattr(arguments, name) is not None]:
        raise FileError(arguments.out, f"--{given[0]} is for an animation, whose name ends in {' or '.join(_MOVING)}")
    return None


def run(arguments: argparse.Namespace) -> None:
    workspace = Workspace()
    case = common.open_case(arguments, workspace, Case(method=None) if arguments.files else demo_case())
    film = _film(arguments)
    look = replace(case.look, projection=arguments.projection or case.look.projection)
    if arguments.time:
        look = replace(look, time=parse_time(arguments.time))
    if case.chart or workspace.chart_scene_if_any(case):
        weather = workspace.weather(case)
        weather.method(case.method)
        common.note(weather.chart.provenance.notes)
        if arguments.time and not film:
            look = replace(look, time=common.chosen_time(arguments.time, weather))
            if look.time not in weather.chart.times and look.focus == "chart":
                common.note([f"There is no chart for {arguments.time}; the nearest is drawn."])
                look = replace(look, time=weather.chart.times[nearest_index(weather.chart.times, look.time)])

    start_without_display()
    from isotach.core.case.scene import build_scene
    from isotach.ui.canvas.export import export_map
    from isotach.ui.canvas.page import page_of_size
    from isotach.ui.layers import LAYERS
    from isotach.ui.theme import DARK, LIGHT

    switches = dict.fromkeys(arguments.show, True) | dict.fromkeys(arguments.hide, False)
    names = [layer.name for layer in LAYERS if layer.title]
    if unknown := switches.keys() - set(names):
        raise IsotachError(f"There is no layer '{min(unknown)}'; the layers are {', '.join(names)}.")
    interval = case.interval if arguments.interval is None else arguments.interval
    scene = build_scene(replace(case, look=look.showing(switches), interval=interval), workspace)
    common.note((*scene.terrain.domain.notes, *scene.terrain.cautions) if scene.terrain else ())
    theme = DARK if arguments.dark else LIGHT
    if film:
        from isotach.ui.canvas.animation import export_animation

        page = page_of_size(scene, theme, arguments.size)
        export_animation(arguments.out, film, scene, workspace, page, theme, size=arguments.size)
    else:
        export_map(arguments.out, scene, theme, arguments.size)
