"""Having the machine place and read the pictures that are `pending`.

Each step is slow, and so is worked out from one sketch as it stood. It gives a `Finding`, which is quick, and holds for
that sketch whatever has been drawn on it meanwhile. The placer and the reader load when a picture is first met.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from isotach.core.analysis.sketch import Sketch
from isotach.core.case.derived import Files, derived
from isotach.core.case.model import Case
from isotach.core.case.picture_notes import as_cause, lacks_time
from isotach.core.case.settled import with_reading
from isotach.core.case.sketching import turned_to, with_sketch
from isotach.core.case.workspace import Workspace
from isotach.core.data.picture import Layout, Picture
from isotach.core.data.reading import MachineReading
from isotach.core.errors import FileError, IsotachError, Progress, no_progress
from isotach.core.times import is_dated

if TYPE_CHECKING:
    from isotach.core.pictures.reading.survey import Survey

Change = Callable[[Sketch], Sketch]


def task_of(sketch: Sketch) -> Hashable:
    """Equal for two sketches from which the machine would find the same."""
    kept = sketch.reading or MachineReading()
    return sketch.picture, kept.answers, kept.given_interval, kept.shift


@dataclass(frozen=True)
class Finding:
    task: Hashable
    change: Change

    def applied(self, case: Case) -> Case:
        """A case that no longer waits for it stays as it is."""
        waiting = (index for index, each in enumerate(case.sketches) if each.pending and task_of(each) == self.task)
        if (index := next(waiting, None)) is None:
            return case
        before = case.sketches[index]
        after, on_view = self.change(before), index in case.sketches_on_view
        if on_view and after.picture != before.picture:
            case = replace(case, sheet=None, look=case.look.unframed)
        if on_view and after.reading and (not before.reading or before.reading.interval != after.reading.interval):
            case = replace(case, interval=after.reading.interval)
        return with_sketch(case, after, index)


def refused(sketch: Sketch, text: str) -> Finding:
    return Finding(task_of(sketch), partial(replace, refusal=text, pending=False))


def next_pending(case: Case) -> Sketch | None:
    """Those on view come first."""
    in_turn = (case.sketch, *case.sketches_on_view.values(), *case.sketches)
    return next((each for each in in_turn if each and each.picture and each.pending), None)


def next_step(workspace: Workspace, sketch: Sketch, progress: Progress = no_progress) -> Finding:
    """It places a picture that has no place, which stays pending, and reads one that has."""
    assert sketch.picture is not None
    is_placed = workspace.picture(sketch.picture).fit is not None
    try:
        change = (_read if is_placed else _placed)(workspace, sketch, sketch.picture, progress)
    except FileError:
        raise
    except IsotachError as error:
        return refused(sketch, f"It {'was not read' if is_placed else 'could not be placed'}. {error}")
    return Finding(task_of(sketch), change)


def _placed(workspace: Workspace, _: Sketch, picture: Picture, progress: Progress) -> Change:
    """By a saved template whose coast fits, or else from the picture alone."""
    from isotach.core.pictures.placing import place
    from isotach.core.pictures.templates import matching_template

    def laid(layout: Layout, within: float | None, *cautions: str) -> Change:
        moved = replace(picture, layout=layout)
        if (problem := workspace.picture(moved).problem) is not None:
            raise IsotachError(problem)
        return partial(replace, picture=moved, placed_within=within, cautions=cautions, refusal="")

    ink = workspace.picture(picture).ink.stored
    if template := matching_template(ink, proven=True):
        return laid(template.layout, None, f"Placed by the template '{template.name}'.")
    placing = place(ink, progress)
    return laid(placing.layout, float(placing.rms), *placing.cautions)


@derived(Files(), keep=6)
def _survey(workspace: Workspace, picture: Picture, progress: Progress) -> "Survey":
    from isotach.core.pictures.reading.survey import survey

    return survey(workspace.picture(picture), progress)


def look_over(workspace: Workspace, sketch: Sketch, progress: Progress = no_progress) -> None:
    """Ahead of the forecaster's first answer about a picture that was read elsewhere, so that it is settled at once."""
    if sketch.picture and sketch.reading and sketch.reading.question:
        _survey.run(workspace, sketch.picture, progress)


def _read(workspace: Workspace, sketch: Sketch, picture: Picture, progress: Progress) -> Change:
    """With the forecaster's answers so far. Only the first reading of a placing is slow."""
    from isotach.core.pictures.reading.settling import settle

    kept, found = sketch.reading or MachineReading(), _survey.run(workspace, picture, progress)
    answers = [replace(each, pressure=each.pressure and each.pressure - kept.shift) for each in kept.answers]
    return partial(with_reading, reading=settle(found, answers, kept.given_interval), printed_time=found.time)


def with_pictures_read(case: Case, workspace: Workspace) -> Case:
    """All at once, for where there is no window. A picture that fails stays in the case, with its `refusal`."""
    if next_pending(case) is None:
        return case
    while sketch := next_pending(case):
        case = next_step(workspace, sketch).applied(case)
    with_field = [index for index, each in enumerate(case.sketches) if each.has_gradient]
    first = min(with_field, key=lambda index: not is_dated(case.sketches[index].time), default=None)
    return case if first is None else turned_to(case, first)


def check_read(case: Case, workspace: Workspace) -> None:
    """Raises where pictures were to give the pressure, and cannot without a question."""
    pictures = [(each, each.picture.file) for each in case.sketches if each.picture and (each.reading or each.refusal)]
    if case.chart or not pictures:
        return
    if workspace.drawn_chart(case) is None:
        sketch, file = pictures[0]
        raise FileError(file, as_cause(sketch.refusal) or "too few of its isobars were read for a pressure field")
    undated = [file for each, file in pictures if lacks_time(each) and each.machine_read and each.has_gradient]
    if undated[1:] and not is_dated(case.analysed_sketches[0].time):
        raise FileError(undated[0], "its valid time is not known, so the pictures cannot be put in order")
