"""Choosing the part of the terrain to model."""

import numpy as np

from isotach.core.errors import IsotachError
from isotach.core.terrain.domain import domain_grid
from isotach.core.terrain.settings import Box, Extent
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.view import View
from isotach.ui.session import Session
from isotach.ui.theme import colour
from isotach.ui.tools.base import GRAB_RADIUS, Drag, Tool


def press(session: Session, view: View, start: complex) -> Drag | None:
    terrain = session.scene.terrain
    if terrain is None or terrain.domain.dem is None:
        return None
    dem, grid, ends = terrain.domain.dem, terrain.grid, np.array([start, start])

    def corners() -> tuple[np.ndarray, np.ndarray]:
        """Anticlockwise from the south-west, square to the terrain's grid."""
        x, y = (np.sort(part) for part in grid.to_xy(*view.to_ground(ends)))
        return grid.to_lat_lon(x[[0, 1, 1, 0]], y[[0, 0, 1, 1]])

    def move(at: complex) -> None:
        ends[1] = at

    def sketch(drawing: Drawing) -> None:
        ink = drawing.theme.accent
        paint.shape(drawing.painter, view.to_screen(*corners()), colour(ink, 0.15), paint.pen(ink, 2, (6, 4)))

    def finish(at: complex) -> None:
        if abs(at - start) > GRAB_RADIUS:
            lat, lon = corners()
            try:
                extent = Extent(Box(*map(float, (lat[0], lon[0], lat[2], lon[2]))), session.case.extent.resolution)
                domain_grid(dem, extent)
            except IsotachError as error:
                session.report(error)
            else:
                session.edit("extent", extent)

    return Drag("Choose a box", move, finish, sketch)


TOOL = Tool(
    "box",
    "Box",
    "B",
    "Drag out the part of the terrain to model.",
    press,
    applies=lambda scene: scene.on_terrain,
    tab="Terrain",
)
