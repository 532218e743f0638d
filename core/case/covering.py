"""Bringing land cover into a case, and telling it from terrain."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from isotach.core.arrays import Array
from isotach.core.case.facts import Facts, bounds
from isotach.core.case.model import Case
from isotach.core.case.workspace import Workspace
from isotach.core.data.dem import Dem
from isotach.core.data.options.cover import COVER_KINDS, HEIGHTS, CoverOptions, CoverSource
from isotach.core.data.options.terrain import DemOptions
from isotach.core.errors import ChoiceNeeded, FileError, Progress, no_progress
from isotach.core.geo import earth
from isotach.core.limits import overridden
from isotach.core.readers.dem import read_dem

Paths = tuple[Path, ...]
_SAME_GROUND = 0.25  # of the smaller of two files; adjacent tiles share only an edge


def named_covers(answers: Mapping[str, Any]) -> Paths:
    """The files that the user has said are land cover."""
    return tuple(path.absolute() for path in answers.get("cover") or ())


def told_apart(case: Case, rasters: Paths, workspace: Workspace, answers: Mapping[str, Any]) -> tuple[Paths, Paths]:
    """Terrain, and cover. One that lies over other terrain, with values that a cover could have, is asked about."""
    kind = answers.get("cover_kind")
    if kind == HEIGHTS or (len(rasters) < 2 and case.terrain is None):
        return rasters, ()
    doubtful = {path: kinds for path in rasters if (kinds := _could_be(path))}
    others = tuple(path for path in rasters if path not in doubtful)
    if not doubtful or not (others or case.terrain):
        return rasters, ()
    try:
        ground = workspace.dem(case.terrain) if case.terrain and not others else _terrain(others, answers)
        covers = tuple(path for path in doubtful if _overlap(_terrain((path,), answers).rims, ground.rims))
    except FileError:  # whatever opens them as terrain will say what is wrong
        return rasters, ()
    if covers and kind is None:
        choices = {each: COVER_KINDS[each] for each in doubtful[covers[0]]} | {HEIGHTS: "heights of the ground"}
        raise ChoiceNeeded(covers[0], "it lies over the terrain, and may be its land cover", "cover_kind", choices)
    return tuple(path for path in rasters if path not in covers), covers


def _terrain(paths: Paths, answers: Mapping[str, Any]) -> Dem:
    return read_dem(paths, overridden(DemOptions(), answers))


def _could_be(path: Path) -> list[str]:
    from isotach.core.readers.cover.tiles import possible_kinds  # it loads GDAL

    with suppress(FileError):
        return possible_kinds(path)
    return []


def _overlap(first: Sequence[Array], second: Sequence[Array], share: float = _SAME_GROUND) -> bool:
    middle = first[0][1, 0]

    def corners(rims: Sequence[Array]) -> Array:
        lat, lon = np.concatenate(rims, axis=1)
        lon = np.unwrap(lon, period=360)
        lon += earth.wrap_longitude(lon.mean(), middle) - lon.mean()
        return np.array([[lat.min(), lon.min()], [lat.max(), lon.max()]])

    one, other = corners(first), corners(second)
    common = np.maximum(np.minimum(one[1], other[1]) - np.maximum(one[0], other[0]), 0).prod()
    return bool(common > share * min(np.ptp(one, axis=0).prod(), np.ptp(other, axis=0).prod()))


def with_cover(
    case: Case,
    files: Paths,
    workspace: Workspace,
    answers: Mapping[str, Any],
    merge: bool = False,
    progress: Progress = no_progress,
) -> Case:
    """Its kind is kept in the case, so that it is read alike whatever the file is later called."""
    if case.terrain is None:
        raise FileError(files[0], "it is land cover, and needs terrain to lie on; open that first")
    old = case.cover if merge and case.cover else CoverSource()
    source = CoverSource(tuple(dict.fromkeys(old.files + files)), overridden(old.options, answers))
    cover = workspace.cover(source)
    if not _overlap(cover.rims, workspace.dem(case.terrain).rims, 0):
        raise cover.refuse("it lies outside the terrain")
    opened = replace(case, cover=replace(source, options=replace(source.options, cover_kind=cover.kind)))
    workspace.domain(opened, progress)
    return replace(opened, look=replace(case.look, focus="terrain"))


def cover_notes(case: Case, workspace: Workspace) -> list[str]:
    """How it was read, and how it fits the ground."""
    assert case.cover is not None
    name = case.cover.files[0].name
    return [*workspace.cover(case.cover).notes, *(each for each in workspace.domain(case).notes if name in each)]


def without_stray_cover(case: Case, dem: Dem, workspace: Workspace) -> Case:
    """New terrain keeps the cover only if that lies on it."""
    with suppress(FileError):
        if case.cover and _overlap(workspace.cover(case.cover).rims, dem.rims, 0):
            return case
    return replace(case, cover=None)


def describe_cover(files: Sequence[Path], answers: Mapping[str, Any]) -> Facts:
    from isotach.core.readers.cover.tiles import read_cover  # it loads GDAL

    cover = read_cover(files, overridden(CoverOptions(), answers))
    return {"legend": COVER_KINDS[cover.kind], **bounds(*np.concatenate(cover.rims, axis=1)), "notes": [*cover.notes]}
