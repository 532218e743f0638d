"""A wind at the points of a view's lattice. One that knows more than its nodes show is asked at each point."""

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.places import Places
from isotach.core.data.wind import WindField, Winds
from isotach.core.memo import Memo
from isotach.ui.map.view import COARSE, FINE, MEDIUM, View

_places: Memo[Places] = Memo(2)
_winds: Memo[Winds] = Memo(2)
_cell_sizes: Memo[float] = Memo(2)


def places_of(view: View, pitch: int) -> Places:
    """They outlive the time on show, and so does all that has been worked out about them."""
    return _places.get((view, pitch), lambda: Places(*view.lattice(pitch)))


def _local(view: View, wind: WindField, pitch: int) -> Winds:
    with np.errstate(invalid="ignore"):  # points off the earth are NaN
        return _winds.get((view, wind, pitch), lambda: wind.at_places(places_of(view, pitch)))


def _is_asked(view: View, wind: WindField) -> bool:
    """Nodes that lie closer on the screen than the lattice's points show more than asking would, and cost less."""

    def cell_size() -> float:
        middle = view.place(view.middle)
        return wind.grid.spacing * abs(complex(view.east(*middle))) if middle else np.inf

    return wind.local is not None and _cell_sizes.get((view, wind.grid), cell_size) > MEDIUM


def speed_on(view: View, wind: WindField, pitch: int = FINE) -> Array:
    """The fine lattice has too many points to ask at each, so every other one is asked."""
    if _is_asked(view, wind) and pitch != FINE:
        return _local(view, wind, pitch).speed
    from_nodes = view.on(wind.grid, pitch).linear(wind.speed)
    if not _is_asked(view, wind):
        return from_nodes
    rows, columns = from_nodes.shape
    speed = _doubled(_doubled(_local(view, wind, MEDIUM).speed.T).T)[:rows, :columns]
    return np.where(np.isnan(speed), from_nodes, speed)  # the nodes carry it right to the chart's edge


def _doubled(values: Array) -> Array:
    """With a row half way between each two."""
    result = np.repeat(values, 2, axis=0)
    result[1:-1:2] = (values[:-1] + values[1:]) / 2
    return result


def flags_on(view: View, wind: WindField) -> Array:
    """On the coarse lattice."""
    if _is_asked(view, wind):
        return _local(view, wind, COARSE).flags
    return view.on(wind.grid, COARSE).nearest(wind.flags).astype(np.uint32)


def vectors_on(view: View, wind: WindField) -> Array:
    """On the coarse lattice, as they lie on the screen."""
    if _is_asked(view, wind):
        along_axes = _local(view, wind, COARSE).vector * np.conj(places_of(view, COARSE).turn_on(wind.grid))
    else:
        along_axes = view.on(wind.grid, COARSE).linear(wind.along_axes)
    return np.asarray(np.conj(along_axes) * view.axis_on_screen(wind.grid))
