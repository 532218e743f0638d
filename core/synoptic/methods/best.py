"""The best 10 m wind that the pressure can give.

Pressure is smooth and the coast is not. So `slab` gives the wind of the open sea and that of the land at every node,
and the two are weighed at the place itself, by the land that lies upwind of it. Smoothing would remove the core of a
tight low, so there the wind is that of a vortex, which is known between the nodes too.
"""

from collections.abc import Callable, Sequence

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.flags import Flag, flag_where
from isotach.core.data.places import Places
from isotach.core.data.wind import WindField, Winds
from isotach.core.geo.refining import refinement_of
from isotach.core.synoptic.conditions import conditions, mirrored
from isotach.core.synoptic.constants import fitted_constants
from isotach.core.synoptic.cyclones import no_weaker
from isotach.core.synoptic.ground import Ground, ground_under, survey, unknown_to_the_coast
from isotach.core.synoptic.methods.base import Method
from isotach.core.synoptic.slab import solve_slab
from isotach.core.synoptic.spread import likely_range, mixed, spread_terms
from isotach.core.synoptic.state import State
from isotach.core.synoptic.vortex import Core

_FITTED_UP_TO = 28.0
_CORE_ON_LAND = 0.65 * np.exp(1j * np.radians(15))  # slower, and further inward
_UNSEEN_SHARE = 0.5  # how much stronger the wind may well be in a core that the chart cannot show
_WEAKLY_TIED = 15.0  # degrees of latitude


class _Estimate:
    """It holds no more than the wind at a place needs, since many times of it are kept."""

    def __init__(self, state: State) -> None:
        given, self._fit = conditions(state), fitted_constants()
        slab, self._fine = solve_slab(given, self._fit), refinement_of(state.grid)
        grid = self._fine.grid
        to_axes = np.conj(grid.turn).astype(np.complex64)  # so that they can be interpolated where north swings round
        self._sea, self._land = (mirrored(wind, grid.lat) * to_axes for wind in (slab.sea, slab.land))
        self._placed = state.placed
        if state.placed:
            own = solve_slab(conditions(state.without_cyclones()), self._fit)
            self._unplaced = [mirrored(wind, grid.lat) * to_axes for wind in (own.sea, own.land)]
        self._unsteadiness = slab.unsteadiness
        self._cores, self._guessed = state.cores, np.isnan(given.air_sea)
        self._spacing, self._lead, self._all_land = given.spacing, state.lead, state.all_land
        masked = unknown_to_the_coast(state.chart) if state.all_land is None else None
        self._masked = None if masked is None else self._fine.linear(masked)

    def at_nodes(self, ground: Ground) -> Winds:
        def read(values: Array) -> Array:
            return self._fine.at_coarse_nodes(values).ravel()

        return self._winds(ground, read, read(self._fine.grid.turn))

    def at_places(self, places: Places) -> Winds:
        at = places.on(self._fine.grid)
        with np.errstate(invalid="ignore"):  # gaps travel as NaN
            winds = self._winds(
                places.fact(survey), lambda values: at.linear(values).ravel(), places.turn_on(self._fine.grid).ravel()
            )
        return _shaped(winds, places.lat.shape)

    def _winds(self, ground: Ground, read: Callable[[Array], Array], turn: Array) -> Winds:
        ground = ground if self._all_land is None else ground.all_of(self._all_land)
        vector, shelter = self._sheltered(ground, read, turn.astype(np.complex64))
        speed, lat = np.abs(vector), np.abs(ground.lat)
        guessed = read(self._guessed.astype("f4")) if self._guessed.ndim else self._guessed
        terms = spread_terms(
            speed, lat, read(self._unsteadiness), guessed, shelter, ground.mountains, self._spacing, self._lead
        )
        flags = (
            flag_where(speed > _FITTED_UP_TO, Flag.ABOVE_CALIBRATION)
            | flag_where(lat < _WEAKLY_TIED, Flag.TROPICAL)
            | flag_where(ground.steep_coast, Flag.STEEP_COAST)
        )
        low, high = likely_range(speed, terms, self._fit)
        doubts = self._cores.flags(ground.lat, ground.lon)
        return Winds(vector, speed, flags | doubts, (low, np.where(doubts, high + _UNSEEN_SHARE * speed, high)))

    def _sheltered(self, ground: Ground, read: Callable[[Array], Array], turn: Array) -> tuple[Array, Array]:
        """The wind, and how far it has gone from that of the sea to that of the land."""
        wind, land = read(self._sea) * turn, read(self._land) * turn
        _add_cores(self._cores.all, wind, land, ground)
        if self._placed:
            sea_before, land_before = (read(each) * turn for each in self._unplaced)
            _add_cores(self._cores.fitted, sea_before, land_before, ground)
            wind = no_weaker(wind, sea_before, self._placed, ground.lat, ground.lon)
            land = no_weaker(land, land_before, self._placed, ground.lat, ground.lon)
        shelter = ground.shelter(wind, self._fit)
        if self._masked is not None:
            shelter = np.clip(shelter + np.nan_to_num(read(self._masked)), 0, 1)
        felt = np.flatnonzero(shelter)
        wind[felt] = mixed(wind[felt], land[felt], shelter[felt])
        return wind, shelter


def _add_cores(cores: Sequence[Core], sea: Array, land: Array, ground: Ground) -> None:
    for core in cores:
        near, way, share = core.reach(ground.lat, ground.lon)
        if len(near):
            wind = core.wind(ground.lat[near], ground.lon[near], way)
            on_land = wind * (_CORE_ON_LAND if core.vortex.lat >= 0 else np.conj(_CORE_ON_LAND))
            sea[near], land[near] = mixed(sea[near], wind, share), mixed(land[near], on_land, share)


def _shaped(winds: Winds, shape: tuple[int, ...]) -> Winds:
    likely = winds.likely and (winds.likely[0].reshape(shape), winds.likely[1].reshape(shape))
    return Winds(winds.vector.reshape(shape), winds.speed.reshape(shape), winds.flags.reshape(shape), likely)


def compute(state: State) -> WindField:
    estimate = _Estimate(state)
    nodes = _shaped(estimate.at_nodes(ground_under(state.grid)), state.grid.shape)
    return WindField(state.grid, nodes.vector, nodes.flags, nodes.likely, local=estimate.at_places)


METHOD = Method(
    "best",
    "Best estimate",
    "At 10 m over sea and land, with a likely range: drag, curvature, lag, stability and the land upwind.",
    compute,
)
