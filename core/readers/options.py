"""The user's answers to what a file leaves open."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ChartOptions:
    """None takes the usual choice."""

    variable: str | None = None
    member: int | None = None
    level: float | None = None  # hPa: a height chart in place of sea-level pressure


@dataclass(frozen=True)
class DemOptions:
    """None takes what the file says."""

    crs: str | None = None
    height_unit: str | None = None  # "m" or "ft"
