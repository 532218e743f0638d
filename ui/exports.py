"""The File menu's exports."""

from PySide6.QtWidgets import QWidget

from isotach.core.errors import IsotachError
from isotach.ui import dialogs
from isotach.ui.map.canvas import MapCanvas
from isotach.ui.session import Session


def save_map(canvas: MapCanvas) -> None:
    from isotach.ui.map.export import export_map

    session = canvas.session
    if path := dialogs.ask_save(
        canvas, "Export the map", "map", {".png": "PNG picture", ".pdf": "PDF", ".svg": "SVG drawing"}
    ):
        try:
            export_map(path, session.scene, session.theme, (canvas.width(), canvas.height()))
        except IsotachError as error:
            session.report(error)
        else:
            session.said.emit(f"Wrote {path}")


def save_wind(parent: QWidget, session: Session) -> None:
    from isotach.core.export.chart_wind import write_chart_wind

    if chart := session.scene.chart:
        dialogs.export(
            parent, session, "Export the wind at all times", "wind", {".nc": "CF NetCDF"},
            lambda path, progress: write_chart_wind(path, chart.weather, chart.method.name, progress),
        )  # fmt: skip
