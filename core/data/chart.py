"""A chart through time, whatever it came from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from isotach.core.arrays import Array
from isotach.core.data.flags import Flag, flag_where
from isotach.core.data.options.chart import ChartOptions
from isotach.core.data.quantities import QUANTITIES, Quantity
from isotach.core.data.reports import Reports
from isotach.core.data.wind import fields_to_keep
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.geo.sampling import Positions
from isotach.core.memo import Memo, lazy
from isotach.core.times import is_dated
from isotach.core.units import wind_direction, wind_vector

if TYPE_CHECKING:
    import xarray

COARSE_SPACING = 330e3
"""Beyond this, in metres, a grid cannot resolve the gradient of a gale."""
WELL_SUPPORTED = 0.5
"""With less `support` than this, an analysis is too far from its data to judge a wind by."""
MARKS = {"machine_read": Flag.MACHINE_READ, "charts_disagree": Flag.CHARTS_DISAGREE}
"""The quantities that raise a flag where they are above zero. As fields, they travel with a chart into a file."""
_LEAST_WEIGHT = 0.2  # of the nodes with a value, among those around a point


@dataclass(frozen=True)
class Marked:
    """The places on a picture or a sketch of the centres with a `known` pressure, and of the lows that lack one."""

    known: tuple[tuple[float, float], ...] = ()
    open_lows: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Provenance:
    """How the files were understood, and what else they offer."""

    files: tuple[Path, ...] = ()
    format: str = ""
    sources: Mapping[str, str] = field(default_factory=dict)  # quantity: the file's name for it
    chosen: ChartOptions = field(default_factory=ChartOptions)
    variables: Mapping[str, str] = field(default_factory=dict)
    members: tuple[int, ...] = ()
    levels: tuple[float, ...] = ()
    has_wind: bool = False  # at 10 m, though the chart may be of a level aloft
    notes: tuple[str, ...] = ()
    outliers: Callable[[int], Reports | None] = lambda _: None  # the reports that an analysis left out, by time
    disputes: Callable[[int], tuple["Dispute", ...]] = lambda _: ()  # by time
    marked: Callable[[int], Marked] = lambda _: Marked()  # by time
    interpolated: Mapping[datetime, tuple[datetime, datetime]] = field(default_factory=dict)  # a time: those around it


@dataclass(frozen=True, eq=False)
class Dispute:
    """Two charts that were joined into one disagree where they overlap. `parts` are each alone, under a title."""

    text: str
    parts: Mapping[str, "Chart"]


@dataclass(frozen=True)
class Version:
    """One account of the weather, among those that the open files give. What a file does not say is left empty."""

    model: str = ""
    run: datetime | None = None
    member: int | None = None

    def __str__(self) -> str:
        run = f"{self.run:%d/%H}Z run" if self.run and is_dated(self.run) else ""
        member = "" if self.member is None else f"member {self.member}"
        return ", ".join(filter(None, (self.model, run, member))) or "the chart"

    @property
    def options(self) -> ChartOptions:
        """Those that make it the lead."""
        return ChartOptions(member=self.member, chart_model=self.model or None, run=self.run)


Loader = Callable[[int], Array]


def sampled(values: Array, row: Quantity, at: Positions) -> Array:
    """A direction goes the short way round, and what only the sea has reaches to the coast."""
    known = np.isfinite(values)
    if row.kind == "direction":
        heading = at.linear(np.where(known, wind_vector(1.0, np.nan_to_num(values)), 0))
        return np.where(np.abs(heading) > _LEAST_WEIGHT / 2, wind_direction(np.nan_to_num(heading)), np.nan)
    if known.all() or not row.sea_only:
        return at.linear(values)
    weight = at.linear(known.astype("f4"))
    mean = at.linear(np.nan_to_num(values)) / np.maximum(weight, _LEAST_WEIGHT)
    return np.where(weight >= _LEAST_WEIGHT, mean, np.nan)


class Chart:
    """Fields on one grid at ascending times, each read when first asked for. `QUANTITIES` says what they can be.

    The main field is `msl` or, on a height chart, `gh`. A chart of wind alone has none, and gives gaps for it.
    `others` opens each further model, run or member, which has its own grid and times.
    `spacings` are those of the file's own grid at each time, in metres, where that is coarser than `grid`.
    """

    def __init__(
        self,
        grid: Grid,
        times: Sequence[datetime],
        loaders: Mapping[str, Loader],
        level: float | None = None,
        provenance: Provenance | None = None,
        version: Version = Version(),
        others: Mapping[Version, Callable[[], "Chart"]] | None = None,
        spacings: Sequence[float] | None = None,
    ) -> None:
        self.grid, self.times, self.level, self.version = grid, tuple(times), level, version
        self.provenance = provenance or Provenance()
        self.quantities = tuple(loaders)
        self._loaders, self._openers, self._spacings = dict(loaders), dict(others or {}), spacings
        self._fields: Memo[Array] = Memo(3 * fields_to_keep(grid))
        self._others: Memo[Chart] = Memo(len(self._openers))

    @property
    def main_quantity(self) -> str:
        return "msl" if self.level is None else "gh"

    @property
    def has_isobars(self) -> bool:
        return self.main_quantity in self.quantities

    @property
    def is_analysis(self) -> bool:
        """Whether it was drawn from isobars or reports, and so knows nothing of what lies between them."""
        return "support" in self.quantities

    @property
    def has_wind(self) -> bool:
        return "u10" in self.quantities

    @property
    def run(self) -> datetime | None:
        """When the model started."""
        return self.version.run

    @property
    def others(self) -> tuple[Version, ...]:
        return tuple(self._openers)

    @property
    def members(self) -> tuple[int, ...]:
        """Those of this model and run, its own among them."""
        same = (
            each for each in (self.version, *self.others) if (each.model, each.run) == (self.version.model, self.run)
        )
        return tuple(sorted(each.member for each in same if each.member is not None))

    def other(self, version: Version) -> "Chart":
        return self._others.get(version, self._openers[version])

    def spacing_at(self, index: int) -> float:
        """In metres: how fine a detail the file holds at that time."""
        return max(self.grid.spacing, self._spacings[index] if self._spacings else 0.0)

    def field(self, quantity: str, index: int) -> Array:
        def load() -> Array:
            absent = quantity == self.main_quantity and not self.has_isobars
            values = np.array(np.full(self.grid.shape, np.nan) if absent else self._loaders[quantity](index), "f4")
            values.flags.writeable = False
            return values

        return self._fields.get((quantity, index), load)

    def is_interpolated(self, index: int) -> bool:
        """Whether no source is for that time, and its fields were made from those before and after."""
        return self.times[index] in self.provenance.interpolated

    def is_machine_read(self, index: int) -> bool:
        """Whether any of it comes from a picture that a machine read, and that the forecaster has not accepted."""
        return "machine_read" in self.quantities and bool((self.field("machine_read", index) > 0).any())

    def flags(self, index: int) -> Array:
        """The `Flag` bits that any wind from this chart has at that time. They broadcast to the grid."""
        flags = flag_where(self.is_interpolated(index), Flag.INTERPOLATED)
        if "support" in self.quantities:
            flags = flags | flag_where(self.field("support", index) < WELL_SUPPORTED, Flag.FAR_FROM_DATA)
        for name in MARKS.keys() & self.quantities:
            flags = flags | flag_where(self.field(name, index) > 0, MARKS[name])
        return flags

    def sample(self, quantity: str, index: int, at: Positions) -> Array:
        """Between the nodes."""
        return sampled(self.field(quantity, index), QUANTITIES[quantity], at)

    @lazy
    def land(self) -> Array:
        """True at the nodes on land: by the file's own mask where it has one."""
        coast = is_land(*self.grid.lat_lon)
        if "lsm" not in self.quantities:
            return coast
        own = self.field("lsm", 0)
        return np.where(np.isnan(own), coast, own > 0.5)

    def _like(self, grid: Grid, loaders: Mapping[str, Loader]) -> "Chart":
        others = {version: partial(self.other, version) for version in self.others}
        return Chart(grid, self.times, loaders, self.level, self.provenance, self.version, others, self._spacings)

    def with_pressure(self, loader: Loader) -> "Chart":
        """The same chart under another main field. It shares the rest, and what is known of the land."""
        loaders = {name: partial(self.field, name) for name in self.quantities}
        changed = self._like(self.grid, {**loaders, self.main_quantity: loader})
        vars(changed).update(land=self.land)
        return changed

    def part(self, rows: slice, columns: Array) -> "Chart":
        """Some rows and a run of columns, which on a periodic grid may pass its ends."""
        width = self.grid.shape[1]
        grid = Grid(self.grid.x[columns % width] + 360 * (columns // width), self.grid.y[rows], self.grid.crs)

        def loader(quantity: str) -> Loader:
            return lambda index: self.field(quantity, index)[rows, columns % width]

        return self._like(grid, {name: loader(name) for name in self.quantities})

    @lazy
    def dataset(self) -> "xarray.Dataset":
        """The same fields as a lazily read dataset with CF names."""
        from isotach.core.data.dataset import as_dataset  # xarray takes a second to import

        return as_dataset(self.grid, self.times, {name: partial(self.field, name) for name in self.quantities})
