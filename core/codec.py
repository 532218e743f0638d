"""Frozen dataclasses to and from JSON values. Reading builds only the types that the annotations name."""

import math
import os
import types
from collections.abc import Callable, Iterable
from dataclasses import fields, is_dataclass, replace
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from isotach.assets import ASSETS
from isotach.core.errors import IsotachError
from isotach.core.times import as_utc

T = TypeVar("T")


class Malformed(IsotachError):
    """The text says where in the document, and what is wrong there."""


def encode(value: Any, folder: Path) -> Any:
    """`folder` is where the document will lie: paths are stored both in full and from there."""
    if is_dataclass(value):
        return {each.name: encode(getattr(value, each.name), folder) for each in fields(value)}
    if isinstance(value, tuple):
        return [encode(item, folder) for item in value]
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, Path):
        return _encode_path(value.absolute(), folder.absolute())
    return value.item() if hasattr(value, "item") else value


def _encode_path(path: Path, folder: Path) -> dict[str, str]:
    if path.is_relative_to(ASSETS):
        return {"bundled": path.relative_to(ASSETS).as_posix()}
    if path.anchor != folder.anchor:
        return {"path": str(path)}
    return {"path": str(path), "relative": Path(os.path.relpath(path, folder)).as_posix()}


def _decode_path(stored: Any, folder: Path, where: str) -> Path:
    if not isinstance(stored, dict) or not all(isinstance(text, str) and "\0" not in text for text in stored.values()):
        raise Malformed(f"{where} is no path")
    if "bundled" in stored:
        return ASSETS / "demo" / Path(stored["bundled"]).name
    if "path" not in stored:
        raise Malformed(f"{where} is no path")
    beside = Path(os.path.normpath(folder.absolute() / str(stored.get("relative", stored["path"]))))
    return beside if os.path.exists(beside) else Path(stored["path"])  # noqa: PTH110 (it never raises)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def decode(kind: Any, stored: Any, folder: Path, where: str = "") -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, types.UnionType):
        if stored is None and type(None) in arguments:
            return None
        return decode(next(each for each in arguments if each is not type(None)), stored, folder, where)
    if origin is Literal and stored in arguments:
        return stored
    if origin is tuple and isinstance(stored, list):
        kinds = arguments[:1] * len(stored) if arguments[-1] is ... else arguments
        if len(kinds) == len(stored):
            return tuple(
                decode(*pair, folder, f"{where}[{at}]") for at, pair in enumerate(zip(kinds, stored, strict=True))
            )
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(stored, dict):
        return _decode_dataclass(kind, stored, folder, where)
    if kind is Path:
        return _decode_path(stored, folder, where)
    try:
        if kind is datetime and isinstance(stored, str):
            time = as_utc(datetime.fromisoformat(stored))
            if 1600 < time.year < 3000:
                return time
        if kind is float and type(stored) in (int, float) and math.isfinite(stored):
            return float(stored)
    except (ValueError, OverflowError):
        pass
    if kind in (int, str, bool) and type(stored) is kind:
        return stored
    raise Malformed(f"{where or 'the document'} cannot be {str(stored)[:40]!r}")


def _decode_dataclass(kind: type, stored: dict[str, Any], folder: Path, where: str) -> Any:
    hints = _hints(kind)
    if unknown := stored.keys() - hints.keys():  # dropping it would lose work at the next save
        raise Malformed(f"{f'{where}.{min(unknown)}'.lstrip('.')} is not known to this version")
    values = {name: decode(hints[name], item, folder, f"{where}.{name}".lstrip(".")) for name, item in stored.items()}
    try:
        return kind(**values)
    except (IsotachError, TypeError) as error:
        raise Malformed(f"in {where or 'the document'}: {str(error).rstrip('.')}") from error


def map_paths(document: T, change: Callable[[Path], Path]) -> T:
    """A copy with every path in it changed."""
    value: Any = document
    if isinstance(value, Path):
        value = change(value)
    elif isinstance(value, tuple):
        value = tuple(map_paths(item, change) for item in value)
    elif is_dataclass(value) and not isinstance(value, type):
        value = replace(value, **{each.name: map_paths(getattr(value, each.name), change) for each in fields(value)})
    return cast(T, value)


def paths_in(document: Any) -> list[Path]:
    """Each once, in the order in which `map_paths` meets them."""
    found: dict[Path, None] = {}

    def search(items: Iterable[Any]) -> None:
        for item in items:
            if isinstance(item, tuple):
                search(item)
            elif isinstance(item, Path):
                found[item] = None
            elif names := _field_names(type(item)):  # type: ignore[arg-type]
                search([getattr(item, name) for name in names])

    search([document])
    return list(found)


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(each.name for each in fields(kind)) if is_dataclass(kind) else ()
