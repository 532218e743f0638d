"""How many of the board's cells are marked as in doubt, for docs/warnings.md: python tests/skill/board_marks.py"""

import os
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

from isotach.core.case.demo import demo_case
from isotach.core.case.model import Case
from isotach.core.case.opening import with_files
from isotach.core.case.reading import with_pictures_read
from isotach.core.case.workspace import Workspace
from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.core.marine.briefing import make_briefing
from isotach.core.marine.bundled_sets import fitting_set
from isotach.core.marine.doubts import deciding_doubts, doubts_of
from isotach.core.readers.areas import read_areas
from isotach.core.units import GALE_FORCE

DATA = Path(os.environ["ISOTACH_TEST_DATA"])
GFS, FAX = DATA / "pressure-and-wind/gfs_natlantic_20230312_6h.grb", DATA / "charts/opc_ne_atlantic_20230104_12z.gif"


def counted(case, workspace):
    """Over the cells of the period, with an issue at each of the chart's times."""
    board, counts, slowest = workspace.wind_board_if_any(case), Counter(), 0.0
    for issued in board.times:
        briefing = make_briefing(board, replace(case.desk, issued=issued), issued)
        start = time.process_time()
        marked = [deciding_doubts(briefing, area) for area in range(len(board.areas))]
        slowest = max(slowest, time.process_time() - start)
        for row, doubts in zip(briefing.board.rows, marked, strict=True):
            for cell in (each for each in row if each.known and each.time in briefing.period):
                is_doubted = cell.time in doubts or bool(doubts_of(cell, briefing.policy))
                found = {"cells": 1, "in doubt": is_doubted, "marked": cell.time in doubts}
                for kind in ["all", *["gale"] * (cell.force >= GALE_FORCE)]:
                    counts.update({(kind, name): int(count) for name, count in found.items()})
    told = [
        f"{counts[kind, 'cells']} | "
        + " | ".join(f"{counts[kind, name] / max(counts[kind, 'cells'], 1):.0%}" for name in ("in doubt", "marked"))
        for kind in ("all", "gale")
    ]
    return " | ".join([*told, f"{1000 * slowest:.0f} ms"])


def main():
    workspace = Workspace()
    gfs, fax = (with_pictures_read(with_files(Case(), [path], workspace), workspace) for path in (GFS, FAX))
    cases = {"Demo": demo_case(), "GFS": gfs}
    cases |= {f"{name}, from the pressure": replace(case, method="best") for name, case in cases.items()}
    cases["Radiofax"] = fax
    print("| Chart | Cells | In doubt | Marked | Of force 8 or more | In doubt | Marked | Slowest |")
    for name, case in cases.items():
        areas = read_areas(EXAMPLE_AREAS) if "Demo" in name else fitting_set(workspace.weather(case).chart.grid).areas
        print(f"| {name} | {counted(replace(case, desk=replace(case.desk, areas=tuple(areas))), workspace)} |")


if __name__ == "__main__":
    main()
