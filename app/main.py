"""The `isotach` command. It imports nothing heavy until it knows what is wanted."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from types import ModuleType

from isotach.app.commands import COMMANDS
from isotach.app.loading import for_good
from isotach.core.errors import ChoiceNeeded, IsotachError

_DESCRIPTION = """An offline workstation for wind forecasters.

  isotach [FILE...]      open the window; with no file, your last work or the demo
  isotach COMMAND ...    work without a window; see isotach COMMAND --help"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, epilog: str | None = None) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, description=description, epilog=epilog, formatter_class=formatter, allow_abbrev=False)
        self._negative_number_matcher = re.compile(r"^-\.?\d")  # so that "--at -33.9,18.4" is a value, not an option


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"isotach {version('isotach')}")
        parser.exit()


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and starve the solvers' own
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a console that lacks a letter must not lose the result
    try:
        if words and words[0] in COMMANDS:
            parser = _Parser(f"isotach {words[0]}", COMMANDS[words[0]])
            command = _load(f"isotach.app.commands.{words.pop(0)}", own_process=argv is None)
        else:
            listing = "\n".join(f"  {name:<12}{summary}" for name, summary in COMMANDS.items())
            parser = _Parser("isotach", _DESCRIPTION, f"commands:\n{listing}")
            parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
            command = _load("isotach.app.window", own_process=argv is None)
        command.configure(parser)
        return command.run(parser.parse_intermixed_args(words)) or 0
    except ChoiceNeeded as error:
        choices = "|".join(error.choices) or ("EPSG:CODE" if error.option == "crs" else "VALUE")
        return _fail(f"{error} Say which with --{error.option.replace('_', '-')} {choices}.")
    except IsotachError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("There is not enough memory for this; try a smaller area or a coarser resolution.")
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        from isotach.app.log import record_fault

        return _fail(record_fault(error))


def _load(name: str, own_process: bool) -> ModuleType:
    with for_good() if own_process else nullcontext():
        return import_module(name)


def _fail(message: str) -> int:
    print(f"isotach: {message}", file=sys.stderr)
    return 1
