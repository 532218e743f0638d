"""CSV that a spreadsheet opens as it was meant."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

Cell = str | float | None
SPREADSHEET_ENCODING = "utf-8-sig"  # Excel takes a file without the mark for a local code page


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: Cell) -> Cell:
    if isinstance(value, str):
        value = value.replace("\r", " ")
        # A spreadsheet would run this as a formula. A plain number is harmless.
        is_number = value.lstrip("+-").replace(".", "", 1).isdigit()
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) and not is_number else value
    return value if value is not None and math.isfinite(value) else ""
