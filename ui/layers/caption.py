"""What the map shows and for when, and its cautions. `canvas.margins` sets them above it."""

import numpy as np

from isotach.core.case.picture_notes import time_doubts
from isotach.core.case.results import ChartScene
from isotach.core.case.scene import Scene
from isotach.core.data.chart import COARSE_SPACING
from isotach.core.times import day_and_time, format_time, is_dated
from isotach.core.units import format_direction
from isotach.ui.layers.base import Layer
from isotach.ui.layers.relief import contour_interval
from isotach.ui.theme import Theme

CAPTION_LAYER = "caption"


def _version(chart: ChartScene) -> str:
    version = str(chart.chart.version)
    return f"{version[:1].upper()}{version[1:60]}"


def source(scene: Scene) -> str:
    """The model and its run, or else the file. Empty where `words` has it already."""
    case, chart = scene.case, scene.chart
    if scene.on_terrain:
        files = case.terrain.files if case.terrain else ()
    elif chart is None:
        return ""
    elif chart.chart.version.model:
        return "" if chart.chart.others else _version(chart)
    else:
        pictures = tuple(each.picture.file for each in scene.pictures.shown) if scene.pictures else ()
        files = chart.chart.provenance.files or pictures or tuple(each.file for each in case.reports)
    return f"{files[0].name[:60]}{f' and {len(files) - 1} more' * (len(files) > 1)}" if files else ""


def _provenance(scene: Scene, chart: ChartScene) -> list[str]:
    """Whose forecast this is, where there are several, and what has been done to it."""
    case = scene.case
    hands = ["the forecaster"] * bool(scene.corrections or scene.strokes or case.wind.cyclones)
    hands += ["barometers"] * (case.to_barometers and scene.readings is not None)
    if chart.method.takes_evidence and (pull := chart.weather.pull(chart.index)):
        hands += ["ships and buoys"] * bool(len(pull.used))
    lines = [_version(chart)] * bool(chart.chart.others)
    if around := chart.chart.provenance.interpolated.get(chart.time):
        lines.append(f"The systems are moved between the charts of {' and '.join(map(day_and_time, around))}")
    return lines + [f"Corrected by {', '.join(hands)}"] * bool(hands)


def _comparison(scene: Scene) -> list[str]:
    if (found := scene.picture_less_chart) is None:
        return []
    if np.isnan(found.rms):
        return ["The picture and the gridded chart have no ground in common"]
    return [f"The picture differs from the gridded chart by {found.rms:.1f} hPa RMS"]


def _of_pictures(scene: Scene) -> list[str]:
    """The Draw tab has the rest of what the machine said."""
    sketches, chart = scene.case.sketches_on_view.values(), scene.chart
    is_marked = any(each.machine_read for each in sketches) or (chart and chart.chart.is_machine_read(chart.index))
    cautions = ["Machine-read, and not yet accepted."] * bool(is_marked)
    cautions += [line for each in sketches if each.machine_read for line in (*each.cautions, *time_doubts(each))][:2]
    cautions += scene.picture.fit.cautions if scene.picture and scene.picture.fit else []
    return list(dict.fromkeys(cautions))


def words(scene: Scene, theme: Theme) -> tuple[str, list[str], list[str]]:
    """The heading, the lines under it, and the cautions."""
    if scene.on_terrain and (terrain := scene.terrain):
        settings = terrain.settings
        wind = f"{format_direction(settings.direction)} {theme.speed(settings.speed)}" if settings.speed else "calm"
        given = f"{'Geostrophic' if terrain.model.at_night else 'Incoming'} {wind}"
        given += ", set by hand" * (scene.case.inflow_from == "compass")
        lines = [f"{given} · {terrain.domain.step:.0f} m cells · contours every {contour_interval(terrain.domain):g} m"]
        choice = f" ({terrain.result.choice})" if terrain.result and terrain.result.choice else ""
        model = f"{terrain.model.title}{choice}: wind at {settings.height:g} m"
        heading, *lines = [format_time(terrain.time), model, *lines] if terrain.time else [model, *lines]
        return heading, lines, [terrain.problem] if terrain.problem else list(terrain.cautions)
    if chart := scene.chart:
        interval, level = scene.case.interval, chart.chart.level
        field = f"{level:g} hPa height every {interval:g} dam" if level else f"Isobars every {interval:g} hPa"
        field = field if chart.chart.has_isobars else "No pressure in the file"
        lines = [f"{field} · Wind: {chart.method.title}"] + ["For the open sea only"] * chart.method.sea_only
        cautions = ["The grid is too coarse for gradients."] * (
            chart.chart.spacing_at(chart.index) > COARSE_SPACING and chart.method.from_pressure
        )
        cautions += ["None of the station reports is for this time."] * (
            scene.reports_now is not None and not len(scene.reports_now)
        )
        cautions += ["There is no wind at this time."] * bool(np.isnan(chart.wind.speed[::3, ::3]).all())
        lines += _provenance(scene, chart)
        cautions += scene.case.cautions[:1]
        cautions += [conflict.text for conflict in scene.conflicts[:1]]
        cautions += [each.text for each in chart.chart.provenance.disputes(chart.index)[:1]]
        heading = format_time(chart.time) + ", interpolated" * chart.chart.is_interpolated(chart.index)
        return heading, lines + _comparison(scene), _of_pictures(scene) + cautions
    if scene.picture and scene.time:
        cautions = _of_pictures(scene) if scene.picture.fit else ["The picture is not placed yet."]
        if scene.gridded_times and scene.time not in scene.gridded_times and is_dated(scene.time):
            cautions.append("The gridded chart has no such time, so the two are not compared.")
        return format_time(scene.time), [scene.picture.picture.file.name[:60]], cautions
    if scene.reports is not None:
        return format_time(scene.time) if scene.time else "Station reports", ["Station reports, in hPa and °C"], []
    return "No chart is open", ["Drop a file here, or choose File > Open."], []


LAYERS = (Layer(CAPTION_LAYER, "Caption, legend and scale", "margins", lambda _: None),)
