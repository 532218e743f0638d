"""The user's preferences. A bad value resets itself and no other."""

import json
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, get_type_hints

from isotach.core.codec import decode, encode
from isotach.core.errors import IsotachError
from isotach.core.files import write_text
from isotach.core.home import home_folder


@dataclass(frozen=True)
class Arrangement:
    """The window's panels as they were left in one job."""

    job: Literal["chart", "warnings", "terrain"] = "chart"
    docks: str = ""
    tab: str = ""


@dataclass(frozen=True)
class Preferences:
    theme: Literal["system", "light", "dark"] = "system"
    speed_unit: Literal["kt", "m/s", "km/h", "mph"] = "kt"
    distance_unit: Literal["km", "NM"] = "km"
    recent: tuple[str, ...] = ()
    last_case: str = ""
    geometry: str = ""
    docks: str = ""  # of the one arrangement that the first release had
    guide_seen: bool = False
    read_pictures: bool = True
    arrangements: tuple[Arrangement, ...] = ()
    watched_folder: str = ""


def _path() -> Path:
    return home_folder() / "preferences.json"


def load_preferences() -> Preferences:
    preferences = Preferences()
    try:
        stored = json.loads(_path().read_bytes())
    except (OSError, ValueError, RecursionError):
        return preferences
    for name, kind in get_type_hints(Preferences).items():
        with suppress(IsotachError, KeyError, TypeError):
            preferences = replace(preferences, **{name: decode(kind, stored[name], home_folder())})
    return preferences


def save_preferences(preferences: Preferences) -> None:
    """A read-only home must not stop the work, so failure is silent."""
    with suppress(OSError, IsotachError):
        home_folder().mkdir(parents=True, exist_ok=True)
        write_text(_path(), json.dumps(encode(preferences, home_folder()), indent=1))
