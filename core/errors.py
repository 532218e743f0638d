"""Errors whose text is meant for the user."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path

Progress = Callable[[float], None]
"""Called with the share of a job that is done. It may raise `Cancelled`."""


def no_progress(_share: float) -> None:
    """The `Progress` of a caller that is not watching."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that fills `start` to `end` of a larger job."""
    return lambda share: progress(start + share * (end - start))


class Cancelled(Exception):
    """The job's result is no longer wanted."""


class IsotachError(Exception):
    """A request that cannot be met. The text is one sentence that says why."""


class Interrupted(IsotachError):
    """Work that stopped for a passing reason, and is worth trying again."""


class FileError(IsotachError):
    """A file that cannot be used. The text names the file and the cause."""

    def __init__(self, path: str | PathLike[str], cause: str) -> None:
        self.path, self.cause = Path(path), cause.rstrip(".")
        super().__init__(f"{self.path.name or self.path}: {self.cause}{'' if self.cause.endswith('?') else '.'}")


class MissingFileError(FileError):
    """A file that is not where it was said to be."""

    def __init__(self, path: str | PathLike[str]) -> None:
        super().__init__(path, f"there is no such file in {Path(path).absolute().parent}")


class ChangedFileError(FileError, Interrupted):
    def __init__(self, path: str | PathLike[str]) -> None:
        super().__init__(path, "it has changed since it was opened")


class ChoiceNeeded(FileError):
    """The file leaves something open that must not be guessed.

    `option` names the reading option that settles it, and `choices` maps its likely values to their descriptions.
    """

    def __init__(self, path: str | PathLike[str], cause: str, option: str, choices: Mapping[str, str]) -> None:
        super().__init__(path, cause)
        self.option, self.choices = option, dict(choices)
