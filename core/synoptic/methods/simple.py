"""Bijvoet's eq. 1: the geostrophic wind, slowed and turned by friction."""

import numpy as np

from isotach.core.synoptic.bijvoet import friction
from isotach.core.synoptic.methods.base import Method, sea_wind
from isotach.core.synoptic.state import State
from isotach.core.wind.field import WindField


def compute(state: State) -> WindField:
    return sea_wind(state, state.force * (friction(state.air_sea).k(state.f) * (1 / np.abs(state.f))))


METHOD = Method(
    "simple", "Simple friction", "Over sea: friction and stability only (Bijvoet's eq. 1).", compute, sea_only=True
)
