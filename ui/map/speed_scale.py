"""The one scale of colours for wind speed.

A chart and the board have one colour for each force. Over terrain, where a knot or two make the pattern, each force
below gale is split in three: the force's own colour, between a lighter and a darker tone of it.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from isotach.core.arrays import Array
from isotach.core.memo import lazy
from isotach.core.units import GALE_FORCE, SPEED_UNITS, beaufort_threshold
from isotach.ui.map.legend import Legend
from isotach.ui.theme import Theme, mixed

FORCE_EDGES = np.array([beaufort_threshold(force) for force in range(1, 13)])


@dataclass(frozen=True)
class SpeedScale:
    tones: tuple[tuple[str, ...], ...]  # of each force

    @property
    def inks(self) -> list[str]:
        return [ink for force in self.tones for ink in force]

    @lazy
    def edges(self) -> Array:
        """In m/s: one fewer than the inks."""
        spans = zip(FORCE_EDGES, FORCE_EDGES[1:], self.tones[1:], strict=False)
        parts = (np.linspace(low, high, len(tones), endpoint=False) for low, high, tones in spans)
        return np.concatenate([*parts, FORCE_EDGES[-1:]])

    def legend(self, unit: str) -> Legend:
        sizes = FORCE_EDGES / SPEED_UNITS[unit]
        ticks = [f"{size:.1f}" if unit == "m/s" and size < 10 else f"{size + 1e-6:.0f}" for size in sizes]
        return Legend("Force", unit, self.tones, ticks, [str(force) for force in range(13)], GALE_FORCE - 1)


@lru_cache(4)
def speed_scale(theme: Theme, fine: bool) -> SpeedScale:
    inks = theme.beaufort

    def tones(force: int) -> tuple[str, ...]:
        if not fine or not 0 < force < GALE_FORCE:
            return (inks[force],)
        own, below = inks[force], inks[force - 1]
        darker = mixed(own, inks[force + 1], 1 / 3) if force + 1 < GALE_FORCE else mixed(own, below, -1 / 3)
        return mixed(own, below, 1 / 3), own, darker

    return SpeedScale(tuple(map(tones, range(len(inks)))))
