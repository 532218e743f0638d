"""Where and when air is released."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np

from isotach.core.arrays import Array
from isotach.core.geo import earth
from isotach.core.limits import Checked, within
from isotach.core.times import UNDATED
from isotach.core.trajectories.tracing import MOST_HOURS


@dataclass(frozen=True)
class Release(Checked):
    """One seed; a cluster on a ring round it; or a line of them.

    `east` and `north` reach the ring or the line's end.
    """

    lat: float = within(-90, 90, 0.0, "°")
    lon: float = within(-360, 360, 0.0, "°")
    time: datetime = UNDATED
    hours: float = within(-MOST_HOURS, MOST_HOURS, 24.0, "hours")
    over: Literal["chart", "terrain"] = "chart"
    shape: Literal["point", "cluster", "line"] = "point"
    east: float = within(-2e7, 2e7, 0.0, "m")
    north: float = within(-2e7, 2e7, 0.0, "m")
    count: int = within(2, 200, 9)
    hold: bool = False

    def seeds(self) -> tuple[Array, Array]:
        reach = complex(self.east, self.north)
        offsets = {
            "point": np.zeros(1, complex),
            "cluster": np.append(0, reach * np.exp(2j * np.pi * np.arange(self.count - 1) / (self.count - 1))),
            "line": reach * np.linspace(0, 1, self.count),
        }
        return earth.travel(self.lat, self.lon, offsets[self.shape])
