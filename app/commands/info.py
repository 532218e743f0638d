"""isotach info"""

import argparse
from pathlib import Path

from isotach.app.commands import common
from isotach.core.case.describe import describe


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="one file, or several of one kind to merge")
    common.add_reading_options(parser)
    parser.add_argument("--json", action="store_true")


def run(arguments: argparse.Namespace) -> None:
    facts = describe(arguments.files, vars(arguments))
    if not arguments.json and len(times := facts.get("times", ())) > 4:
        facts["times"] = f"{len(times)}, from {times[0]} to {times[-1]}"
    common.print_result(facts, arguments.json)
