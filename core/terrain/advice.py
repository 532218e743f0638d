"""Which terrain model suits the ground and the weather."""

import math
from dataclasses import replace

import numpy as np

from isotach.core.errors import IsotachError
from isotach.core.profile.sounding import Sounding
from isotach.core.terrain.domain import Domain
from isotach.core.terrain.night import steep_ground
from isotach.core.terrain.settings import TerrainSettings

_LIGHT_WIND = 4.0
_MIXING_WIND = 10.0


def recommend(domain: Domain, settings: TerrainSettings) -> tuple[str, str]:
    """A model's name, and why."""
    relief = float(np.ptp(np.percentile(domain.heights[::2, ::2], [5, 99])))
    froude = settings.speed / (settings.buoyancy_frequency * max(relief, 1.0))
    if settings.air != "stable":
        light = " In a wind this light, choose stable air for a clear night." * (settings.speed < _LIGHT_WIND)
        return "hill", f"{settings.air} air flows over the hills, speeding up on top.{light}"
    if settings.speed < _LIGHT_WIND:
        if steep_ground(domain)[0].any():
            return (
                "drainage",
                "in light, stable air the cold layer drains, and this ground is too steep for potential flow.",
            )
        return "potential", "in light, stable air the cold layer drains, and this ground is gentle."
    if froude < 1 and settings.speed < _MIXING_WIND:
        return (
            "mass2d",
            f"stable air at this speed goes round {relief:.0f} m of relief and "
            f"not over it (Froude number {froude:.1f}).",
        )
    return "hill", f"this wind carries even stable air over {relief:.0f} m of relief."


def with_sounding(settings: TerrainSettings, sounding: Sounding) -> TerrainSettings:
    """With the sounding's inversion and stability. The layer is as deep as the inversion, else speed over stability."""
    (strength, depth), frequency = sounding.inversion, sounding.buoyancy_frequency
    if math.isnan(strength):
        raise IsotachError("The sounding has no temperatures near the ground, so it says nothing about stability.")
    return replace(
        settings,
        night=replace(settings.night, inversion=round(min(strength, 30.0), 1)),
        depth=max(depth, 20.0) if depth else None,
        buoyancy_frequency=round(float(np.clip(frequency, 0.001, 0.1)), 4),
        air="stable" if frequency > 0.014 else "unstable" if frequency == 0 else "neutral",
    )
