"""All the cores of a chart at one time, fitted or placed, and where they are in doubt."""

from collections.abc import Sequence

import numpy as np

from isotach.core.arrays import Array, spokes
from isotach.core.data.flags import Flag, flag_where
from isotach.core.geo import earth
from isotach.core.geo.land import is_land
from isotach.core.synoptic.cyclones import Placed
from isotach.core.synoptic.lows import Low
from isotach.core.synoptic.vortex import Core, towards, within

_DOUBTED_WITHIN, _DOUBTED_CELLS = 200e3, 1.5
_SAME_LOW = 150e3  # beyond a placed cyclone's inner reach
_SMOOTHED_AWAY = 2.0  # a core is lost if its radius is less than this many times the smoothing


class Cores:
    """A placed cyclone takes over from the chart's own low. `detail` is the least that the chart shows, in metres."""

    def __init__(self, lows: Sequence[Low], placed: Sequence[Placed], detail: float) -> None:
        def stands(low: Low) -> bool:
            return not any(
                each.core.strength == 1
                and abs(towards(low.lat, low.lon, *each.core.centre)) < each.core.inner + _SAME_LOW
                for each in placed
            )

        self.reach = max(_DOUBTED_WITHIN, _DOUBTED_CELLS * detail)
        self._doubted = [(low.lat, low.lon) for low in lows if not low.resolved and stands(low)]
        self.fitted: list[Core] = [low.core for low in lows if low.core and stands(low)]
        self.all = self.fitted + [each.core for each in placed]

    @property
    def doubted_at_sea(self) -> list[tuple[float, float]]:
        """One place for each low."""
        places: list[tuple[float, float]] = []
        for place in self._doubted:
            is_new = all(abs(towards(*place, *other)) > self.reach for other in places)
            if is_new and not is_land(*earth.travel(*place, self.reach * np.outer((0, 0.5, 1), spokes(12)))).all():
                places.append(place)
        return places

    def flags(self, lat: Array, lon: Array, smoothing: float = 0.0) -> Array:
        """`UNRESOLVED_CORE` round each core that the chart cannot show, or that `smoothing` in metres removes."""
        lost = [
            each.centre for each in self.all if each.strength > 0.5 and each.vortex.radius < _SMOOTHED_AWAY * smoothing
        ]
        doubted = np.zeros(lat.shape, bool)
        for centre in self._doubted + lost:
            doubted.flat[within(lat, lon, centre, self.reach)[0]] = True
        return flag_where(doubted, Flag.UNRESOLVED_CORE)
