"""What a layer says of itself in the margin under the map."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter


@dataclass(frozen=True)
class Legend:
    """A row of colours. `ticks` label the edges between the cells, in `unit`, and `marks` the cells themselves."""

    title: str
    unit: str
    inks: Sequence[str | tuple[str, ...]]  # several share a cell
    ticks: Sequence[str]
    marks: Sequence[str] = ()
    strong_edge: int | None = None


@dataclass(frozen=True)
class Key:
    """A symbol and its meaning. `sample` draws it in a box at least `width` pixels wide."""

    title: str
    sample: Callable[[QPainter, QRectF], None] = field(compare=False)
    width: int = 30


def numbers(values: Iterable[float]) -> list[str]:
    return [f"{value:g}".replace("-", "−") for value in values]
