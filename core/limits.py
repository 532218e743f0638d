"""Ranges of settings, stated once: the case file, the command line and the window's controls all use them."""

import math
from dataclasses import field, fields
from typing import Any

from isotach.core.errors import IsotachError


def within(low: float, high: float, default: Any, unit: str = "") -> Any:
    """A dataclass field that `Checked` holds to a range. None passes."""
    return field(default=default, metadata={"range": (low, high), "unit": unit})


def limits_of(owner: Any, name: str) -> tuple[float, float, str]:
    metadata = next(each.metadata for each in fields(owner) if each.name == name)
    return (*metadata["range"], metadata["unit"])


def check(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not (math.isfinite(value) and low <= value <= high):
        label = name.replace("_", " ")
        raise IsotachError(f"The {label} must be from {low:g} to {f'{high:g} {unit}'.strip()}, not {value:g}.")


class Checked:
    """A base for dataclasses with `within` fields."""

    def __post_init__(self) -> None:
        for each in fields(self):  # type: ignore[arg-type]
            if "range" in each.metadata and (value := getattr(self, each.name)) is not None:
                check(each.name, value, *each.metadata["range"], each.metadata["unit"])  # type: ignore[call-arg]
