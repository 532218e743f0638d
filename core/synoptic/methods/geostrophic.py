"""The balance of the pressure gradient and the Coriolis force."""

from isotach.core.synoptic.methods.base import Method, free_wind
from isotach.core.synoptic.state import State
from isotach.core.wind.field import WindField


def compute(state: State) -> WindField:
    return free_wind(state, state.geostrophic)


METHOD = Method(
    "geostrophic", "Geostrophic", "Above the friction layer, for straight isobars.", compute, at_surface=False
)
