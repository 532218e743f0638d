"""Scholtz and Brouckaert (1976): night flow over gentle ground as a potential flow. Equation numbers are theirs."""

import numpy as np
from scipy import ndimage

from isotach.core.arrays import Array
from isotach.core.errors import Progress, part_of
from isotach.core.geo.sampling import extend
from isotach.core.terrain import night
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.filters import low_pass
from isotach.core.terrain.layer import Faces, Layer
from isotach.core.terrain.models.base import Model, TerrainWind
from isotach.core.terrain.settings import TerrainSettings
from isotach.core.wind.field import WindField
from isotach.core.wind.flags import Flag, flag_where

LID_WAVELENGTH = 11e3
SLOPE_WAVELENGTH = 3e3
_DEPTH_RANGE = (10.0, 100.0)
_STEEPEST = 0.04  # their linear drag turns this slope into 7 m/s, more than drainage winds reach
_TOLERATED_SHARE = 0.1


def steep_ground(domain: Domain) -> tuple[Array, Array]:
    """Where the model fails, and the relief about the smoothed terrain."""
    relief = domain.heights - low_pass(domain.heights, domain.step, LID_WAVELENGTH)
    slope = np.hypot(*np.gradient(low_pass(domain.heights, domain.step, SLOPE_WAVELENGTH), domain.step))
    return (np.abs(relief) > night.LAYER_DEPTH) | (slope > _STEEPEST), relief


class _Solution:
    def __init__(self, domain: Domain, _: TerrainSettings, progress: Progress) -> None:
        self._domain = domain
        steep, relief = steep_ground(domain)
        layer = Layer(np.clip(night.LAYER_DEPTH - relief, *_DEPTH_RANGE), domain.step)
        outer = night.OuterFlow(domain, part_of(progress, 0, 0.2))
        sloping = extend(low_pass(domain.heights, domain.step, SLOPE_WAVELENGTH), 1, 1, False)
        # Each unit solution: the potential that gives its edge values, and the divergence that it keeps within.
        problems: list[tuple[Array, Array | float]] = [
            (outer.breeze, outer.subsidence(domain)),
            (outer.along_x, 0.0),
            (outer.along_y, 0.0),
            (sloping, Faces.gradient(sloping, domain.step).divergence(domain.step)),  # eq. 23
        ]
        potentials, winds = [], []
        for index, (edge, divergence) in enumerate(problems):
            guess = Faces.gradient(edge, domain.step)
            inner = layer.solve(
                guess, layer.depth * divergence, part_of(progress, 0.2 * index + 0.2, 0.2 * index + 0.4)
            )
            potentials.append(edge[1:-1, 1:-1] + inner)
            winds.append((guess + layer.correction(inner)).centred() * domain.turn)
        # On mountains eq. 24 gives hundreds of metres a second. Scaled as a whole, the pattern still conserves mass.
        self._held = min(_STEEPEST / max(float(np.percentile(np.abs(winds[3]), 98)), 1e-9), 1.0) if steep.any() else 1.0
        potentials[3], winds[3] = potentials[3] * self._held, winds[3] * self._held
        self._potentials, self.unit_winds = potentials, winds

        self._steep_share = float(steep.sum() / max((~domain.sea | steep).sum(), 1))
        self._relief = float(np.abs(relief).max())
        # Every cell feels every other, so much steep ground spoils the gentle ground too.
        spoilt = self._steep_share > _TOLERATED_SHARE or self._held < 1
        near = ndimage.maximum_filter(steep, 2 * round(1000 / domain.step) + 1) | spoilt
        self._flags = domain.flags | flag_where(near, Flag.TOO_STEEP)

    def wind(self, settings: TerrainSettings) -> TerrainWind:
        domain = self._domain
        weights = night.weights(domain, settings)
        vector = night.blend(weights, self.unit_winds) * night.height_factor(settings)
        cautions = night.cautions(settings)
        if self._steep_share > 0:
            cautions.append(
                f"The ground is too steep for this model in {max(self._steep_share, 0.01):.0%} of the land, with "
                f"relief of up to {self._relief:.0f} m against a layer of {night.LAYER_DEPTH:.0f} m."
            )
        if self._held < 1 and settings.night.slope:
            cautions.append(
                f"The slope flow is shown at {self._held:.0%} of what the model gives: read no speeds from it."
            )
        field = WindField(domain.grid, vector, self._flags | night.flags(settings))
        extras = {
            "potential": lambda: night.blend(weights, self._potentials),
            "pools": lambda: night.pools(domain, field),
        }
        return TerrainWind(field, extras, tuple(cautions))


MODEL = Model(
    "potential",
    "Night flow, gentle ground",
    "Slope flow, land breeze and the synoptic gradient in a 50 m layer (Scholtz and Brouckaert).",
    _Solution,
    lambda _: None,
    ("night",),
    at_night=True,
)
