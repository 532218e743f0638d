"""Where a map looks until the forecaster moves it: at what matters to the job, and as little as can be off the data."""

from dataclasses import replace

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.ocean import OCEAN_LAYER
from isotach.core.case.scene import Scene
from isotach.core.data.areas import Area, corners
from isotach.core.geo import earth
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.geo.projection import Projection, projection_for
from isotach.core.memo import Memo
from isotach.core.terrain.domain import Domain
from isotach.ui.map.view import SCALE_RANGE, View

_ROOM = 1.06
_LEAST_AT_DESK, _LEAST_OF_CHART = 400e3, 2500e3  # metres across: to read a chart is to see the weather that is coming
_INSHORE = 10e3
_SLIDES = np.array([0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1, 1])  # of the spare room, the least first
_SAMPLES = np.linspace(-0.5, 0.5, 9)
_projections: Memo[Projection] = Memo(8)


def framing_of(scene: Scene) -> object:
    """All that `view_of` depends on, but for the size."""
    look = scene.case.look
    subject = None if scene.camera or scene.on_terrain else (look.subject, look.at_desk, _areas(scene))
    return scene.frame, scene.pictures, scene.on_terrain, scene.camera, look.projection, subject


def view_of(scene: Scene, width: int, height: int) -> View:
    """Where the case's camera points; else at the job's subject; else at the whole of the data."""
    grid, kind = scene.frame, None if scene.on_terrain else scene.case.look.projection
    if grid is None:
        return View(Projection(), 2e6j, 4e7 / max(width, 1), width, height)
    projection = _projections.get((grid, kind), lambda: projection_for(grid, "local" if scene.on_terrain else kind))
    if scene.pictures and not scene.on_terrain:
        projection = scene.pictures.projection
    if camera := scene.camera:
        turned = _upright_at(camera.meridian, projection, scene)
        if np.isfinite(centre := complex(turned.to_map(camera.lat, camera.lon))):
            return View(turned, centre, camera.scale, width, height)
    whole = _whole(grid, View(projection, 0j, 1.0, width, height))
    if scene.on_terrain and scene.terrain:
        return _on_land(whole, scene.terrain.domain)
    return (scene.is_on_earth and _on_subject(whole, scene, grid)) or whole


def _upright_at(meridian: float | None, projection: Projection, scene: Scene) -> Projection:
    """A picture stays as it was printed, or its lettering would lean."""
    is_free = meridian is not None and projection.kind != "local" and not scene.pictures
    return replace(projection, lon=meridian or 0.0) if is_free else projection


def view_around(view: View, lat: Array, lon: Array, room: float = 1.25) -> View:
    """The same map, moved and scaled to hold these places."""
    points = view.projection.to_map(lat, lon)
    if not np.isfinite(points).any():
        return view
    low, high = _span(points)
    scale = room * max((high - low).real / max(view.width, 1), (high - low).imag / max(view.height, 1))
    return replace(view, centre=(low + high) / 2, scale=float(np.clip(scale, *SCALE_RANGE)))


def _span(points: Array) -> tuple[complex, complex]:
    low, high = (complex(each(points.real), each(points.imag)) for each in (np.nanmin, np.nanmax))
    return low, high


def _whole(grid: Grid, view: View) -> View:
    x, y = np.meshgrid(*(np.linspace(axis[0], axis[-1], 41) for axis in (grid.x, grid.y)))
    lat, lon = grid.to_lat_lon(x, y)
    is_world = view.projection.kind == "mercator" and np.ptp(lat) > 90
    south, north = (-72, 76) if is_world else view.projection.latitude_range
    return view_around(view, np.clip(lat, south, north), lon, 1.04)


def _on_land(whole: View, domain: Domain) -> View:
    """A tile that is mostly open sea is framed on its land and its inshore waters."""
    rows, columns = np.nonzero(~domain.water)
    if len(rows) == 0:
        return whole
    grid, reach = domain.grid, max(round(_INSHORE / domain.step), max(domain.grid.shape) // 10)
    y, x = (
        axis[np.clip([land.min() - reach, land.max() + reach], 0, len(axis) - 1)]
        for axis, land in ((grid.y, rows), (grid.x, columns))
    )
    view = view_around(whole, *grid.to_lat_lon(*np.meshgrid(x, y)), _ROOM)
    return view if view.scale < 0.8 * whole.scale else whole


def _areas(scene: Scene) -> tuple[Area, ...]:
    """Open-ocean warnings are for the whole chart."""
    return () if scene.case.look.shows(OCEAN_LAYER, False) else scene.case.desk.areas


def _on_subject(whole: View, scene: Scene, grid: Grid) -> View | None:
    """None where there is no subject on the chart, or the whole of the data shows it as well."""
    look, areas = scene.case.look, _areas(scene)
    if look.subject and not (look.at_desk and areas):
        (lat, lon), least, meridian = np.array(look.subject).T, 0.0, None
    elif areas:
        (lat, lon), least = corners(areas), _LEAST_AT_DESK if look.at_desk else _LEAST_OF_CHART
        middle = earth.from_normal(earth.to_normal(lat, lon).mean(axis=0))[1]
        meridian = None if look.subject else round(float(middle))
    else:
        return None
    if not grid.locate(lat, lon).inside.any():
        return None
    view = view_around(replace(whole, projection=_upright_at(meridian, whole.projection, scene)), lat, lon, _ROOM)
    view = replace(view, scale=max(view.scale, least / max(min(view.width, view.height), 1)))
    return _slid_onto_data(view, view.projection.to_map(lat, lon), scene, grid) if view.scale < whole.scale else None


def _slid_onto_data(view: View, subject: Array, scene: Scene, grid: Grid) -> View:
    """As far as it helps, and no further than keeps the subject in view."""
    low, high = _span(subject)
    size = complex(view.width, view.height) * view.scale
    spare = (size / _ROOM - (high - low)) / 2
    centres = (view.centre + np.add.outer(_SLIDES * spare.real, 1j * _SLIDES * spare.imag)).ravel()
    samples = np.add.outer(_SAMPLES * size.real, 1j * _SAMPLES * size.imag).ravel()
    places = view.projection.from_map(np.add.outer(centres, samples))
    with np.errstate(invalid="ignore"):
        if scene.chart and scene.chart.grid == grid:
            known = np.isfinite(grid.locate(*places).linear(scene.chart.wind.vector))
        else:
            known = grid.locate(*places).inside
        known = known | is_land(*places)  # it is drawn all the same
    return replace(view, centre=complex(centres[np.argmax(known.sum(axis=1))]))
