"""Bijvoet's eq. 1: the geostrophic wind, slowed and turned by friction."""

from isotach.core.synoptic.methods.base import Method, with_friction

METHOD = Method(
    "simple",
    "Simple friction",
    "Over sea: friction and stability only (Bijvoet's eq. 1).",
    lambda state: with_friction(state, state.geostrophic),
    sea_only=True,
)
