"""Declaring a result once, with what it depends on. Its key, its cache and the files to watch all follow from that."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Generic, Protocol, Self, TypeVar, overload

from isotach.core.case.model import Case, value_at
from isotach.core.codec import paths_in
from isotach.core.errors import Progress, no_progress
from isotach.core.memo import Memo
from isotach.core.readers.source import file_stamp

Subject = TypeVar("Subject")
Result = TypeVar("Result")
Taken = TypeVar("Taken", contravariant=True)
Given = TypeVar("Given", covariant=True)


@dataclass(frozen=True)
class Files:
    """An input that names files. The result is worked out anew if a download replaces one of them."""

    pick: Callable[[Any], Hashable] = lambda subject: subject


@dataclass(frozen=True)
class When:
    """Inputs that count only for some cases."""

    holds: Callable[[Case], object]
    inputs: tuple["Input", ...]


def when(holds: Callable[[Case], object], *inputs: "Input") -> When:
    return When(holds, inputs)


class Job(Protocol[Taken, Given]):
    def __call__(self, subject: Taken, /, progress: Progress = no_progress) -> Given: ...


class Derived(Generic[Subject, Result]):
    """A method of a workspace, whose latest results are kept under the values of its inputs."""

    def __init__(
        self,
        compute: Callable[[Any, Subject, Progress], Result],
        inputs: tuple["Input", ...],
        keep: int,
        worth_keeping: Callable[[Result], bool],
    ) -> None:
        self._compute, self._inputs, self._keep, self._worth_keeping = compute, inputs, keep, worth_keeping
        self.__doc__ = compute.__doc__

    def key(self, subject: Subject) -> Hashable:
        """Equal for two subjects that give the same result. It reads no file."""
        return tuple(value for value, _ in self.leaves(subject))

    def leaves(self, subject: Subject) -> Iterator[tuple[Hashable, bool]]:
        """The value of each input, and whether it names files."""
        return _leaves(self._inputs, subject)

    def run(self, workspace: object, subject: Subject, /, progress: Progress = no_progress) -> Result:
        if not self._keep:
            return self._compute(workspace, subject, progress)
        compute = partial(self._compute, workspace, subject, progress)
        return self._memo(workspace).get(self._stamped_key(subject), compute, self._worth_keeping)

    def is_kept(self, workspace: object, subject: Subject) -> bool:
        return self._stamped_key(subject) in self._memo(workspace)

    def _memo(self, workspace: object) -> Memo[Result]:
        memo: Memo[Result] = vars(workspace).setdefault(f"_{self._compute.__name__}", Memo(self._keep))
        return memo

    def _stamped_key(self, subject: Subject) -> Hashable:
        leaves = list(self.leaves(subject))
        stamps = tuple(_stamp(path) for value, names_files in leaves if names_files for path in paths_in(value))
        return tuple(value for value, _ in leaves), stamps

    @overload
    def __get__(self, workspace: None, owner: type) -> Self: ...
    @overload
    def __get__(self, workspace: object, owner: type) -> Job[Subject, Result]: ...
    def __get__(self, workspace: object, owner: type) -> "Self | Job[Subject, Result]":
        return self if workspace is None else partial(self.run, workspace)


Input = str | Files | When | Derived[Case, Any] | Callable[[Any], Hashable]
"""A dotted path into the subject, files, another result, or any function of the subject."""


def derived(
    *inputs: Input, keep: int = 2, worth_keeping: Callable[[Any], bool] = lambda _: True
) -> Callable[[Callable[[Any, Subject, Progress], Result]], Derived[Subject, Result]]:
    return lambda compute: Derived(compute, inputs, keep, worth_keeping)


def _leaves(inputs: tuple[Input, ...], subject: Any) -> Iterator[tuple[Hashable, bool]]:
    for each in inputs:
        if isinstance(each, Derived):
            yield from each.leaves(subject)
        elif isinstance(each, When):
            holds = bool(each.holds(subject))
            yield holds, False
            yield from _leaves(each.inputs if holds else (), subject)
        elif isinstance(each, Files):
            yield each.pick(subject), True
        else:
            yield value_at(subject, each) if isinstance(each, str) else each(subject), False


def _stamp(path: Path) -> Hashable:
    try:
        return file_stamp(path)
    except OSError:
        return None  # its reader will say what is wrong
