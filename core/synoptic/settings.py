"""What the user may set for the wind over a chart."""

from dataclasses import dataclass

from isotach.core.limits import Checked, within

DEFAULT_METHOD = "best"


@dataclass(frozen=True)
class WindSettings(Checked):
    """Where `air_sea` or `density` is None, it comes from the file if it can, else it is 0 K or 1.25 kg/m3."""

    smoothing: float = within(0, 500, 50.0, "km")
    air_sea: float | None = within(-40, 40, None, "K")
    density: float | None = within(0.5, 1.8, None, "kg/m³")
    tendency: bool = True
