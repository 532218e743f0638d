"""The File menu's exports."""

import math
import re
from functools import partial

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from isotach.core.case.film import Film, film_times
from isotach.core.case.packing import pack
from isotach.core.case.scene import Scene
from isotach.core.errors import IsotachError
from isotach.core.readers.tables.text import parse_number
from isotach.core.times import format_time
from isotach.ui import dialogs
from isotach.ui.canvas.page import draw_page, published_page, with_margins
from isotach.ui.canvas.widget import MapCanvas
from isotach.ui.paper.sheet import PaperSheet, write_sheet
from isotach.ui.session import Session
from isotach.ui.widgets.form import ChoiceBox, NumberBox
from isotach.ui.widgets.labels import label

_LONG_FILM, _USUAL_FRAMES = 48, 400
_LEAST_SHARPNESS = 2  # pixels of a PNG to each of the page's


def save_map(canvas: MapCanvas) -> None:
    from isotach.ui.canvas.export import export_drawing

    session = canvas.session
    if path := dialogs.ask_output(
        canvas, session, "Export the map", "map", {".png": "PNG picture", ".pdf": "PDF", ".svg": "SVG drawing"}
    ):
        theme = session.theme if path.suffix.lower() == ".png" else session.theme.for_paper()
        scene, ratio = session.scene, max(math.ceil(canvas.devicePixelRatioF()), _LEAST_SHARPNESS)
        page = published_page(canvas.view, scene, theme)
        try:
            export_drawing(
                path, (page.width, page.height), lambda painter: draw_page(painter, page, scene, theme), ratio
            )
        except IsotachError as error:
            session.report(error)
        else:
            session.said.emit(f"Wrote {path}")


def _ask_film(parent: QWidget, scene: Scene) -> Film | None:
    times, usual = film_times(scene), Film()
    first, last, every, pace = ChoiceBox(), ChoiceBox(), NumberBox(1, len(times) - 1, 0), NumberBox(0.2, 25, 1, 0.5)
    for box, time in ((first, times[0]), (last, times[-1])):
        box.offer({each: format_time(each) for each in times}, time)
    every.setValue(math.ceil(len(times) / _USUAL_FRAMES))
    pace.setValue(usual.fps if len(times) < _LONG_FILM else 3 * usual.fps)
    body, length = QWidget(), label(wrap=True)
    rows = QFormLayout(body)
    fields = {"From": first, "To": last, "Steps to a frame": every, "Frames a second": pace}
    for title, widget in fields.items():
        widget.setObjectName(title)
        rows.addRow(title, widget)
    rows.addRow(length)

    def chosen() -> Film:
        start, end = sorted((first.value, last.value))
        return Film(start, end, round(every.value()), pace.value())

    def tell_length() -> None:
        try:
            count = len(chosen().times(scene))
        except IsotachError as error:
            length.setText(str(error))
        else:
            length.setText(f"{count} frames, {count / pace.value():.0f} s, of the map as it is on show.")

    for changed in (first.activated, last.activated, every.valueChanged, pace.valueChanged):
        changed.connect(tell_length)
    tell_length()
    return chosen() if dialogs.run_dialog(parent, "Export an animation", body, accept="Save…") else None


def save_animation(canvas: MapCanvas) -> None:
    """On a worker of its own, so that no warning waits behind it."""
    from isotach.core.export.animation import KINDS
    from isotach.ui.canvas.animation import export_animation

    session = canvas.session
    scene, view, lane = (
        session.scene,
        with_margins(canvas.view, session.scene, session.theme),
        session.lane("animation"),
    )
    try:
        if lane.busy:
            raise IsotachError("An animation is still being written; wait for it, or cancel it in the status bar.")
        if (film := _ask_film(canvas, scene)) is None:
            return
        film.times(scene)
    except IsotachError as error:
        session.report(error)
        return
    if path := dialogs.ask_output(canvas, session, "Export an animation", "animation", KINDS):
        job = partial(export_animation, path, film, scene, session.workspace, view, session.theme)
        lane.submit(f"Writing {path.name}", job, lambda _: session.said.emit(f"Wrote {path}"), session.report)


def save_wind(parent: QWidget, session: Session) -> None:
    from isotach.core.export.chart_wind import write_chart_wind

    if chart := session.scene.chart:
        dialogs.export(
            parent, session, "Export the wind at all times", "wind", {".nc": "CF NetCDF"},
            lambda path, progress: write_chart_wind(path, chart.weather, chart.method.name, progress),
        )  # fmt: skip


def save_sheet(canvas: MapCanvas) -> None:
    session, place = canvas.session, canvas.view.place(canvas.view.middle)
    scale, interval = NumberBox(1, 100, 1, 1, "million"), NumberBox(0.5, 20, 1, 1, "hPa")
    lat, air_sea = NumberBox(20, 90, 0, 5, "°"), QLineEdit("-4 -2 0 2")
    for box, value in ((scale, 10), (lat, abs(place[0]) if place else 55), (interval, session.case.interval)):
        box.setValue(value)
    body = QWidget()
    rows = QFormLayout(body)
    titles = "The chart's scale is 1 to", "at a latitude of", "Isobars every", "A page for each air − sea, K"
    for title, widget in zip(titles, (scale, lat, interval, air_sea), strict=True):
        rows.addRow(title, widget)

    def write() -> None:
        differences = tuple(map(parse_number, re.split(r"[;\s]+|, ", air_sea.text().strip())))
        sheet = PaperSheet(scale.value() * 1e6, lat.value(), interval.value(), differences)
        if path := dialogs.ask_output(canvas, session, "Save the overlay", "overlay", {".pdf": "PDF"}):
            write_sheet(path, sheet)
            session.said.emit(f"Wrote {path}")

    if dialogs.run_dialog(canvas, "The overlay on paper", body):
        session.typed(write)


def save_pack(parent: QWidget, session: Session) -> None:
    dialogs.export(parent, session, "Pack the case", "shift", {".zip": "Packed case"}, partial(pack, session.case))
