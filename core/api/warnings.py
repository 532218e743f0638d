"""Draft warnings and the forecast for sea areas."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from os import PathLike
from typing import Any

import numpy as np
import xarray

from isotach.core.api.sources import Source, Time, as_time, opened, parts_of
from isotach.core.arrays import Array
from isotach.core.case.inshore import terrain_notes
from isotach.core.case.picture_notes import desk_cautions
from isotach.core.errors import IsotachError
from isotach.core.export.warnings import from_briefing
from isotach.core.limits import overridden
from isotach.core.marine.briefing import Briefing, make_briefing
from isotach.core.marine.desk import RULE_TITLES, Policy
from isotach.core.marine.named_areas import set_named_by
from isotach.core.times import iso_time, parse_time
from isotach.core.waves.settings import SeaSettings

_TIMES = ("onset", "peak", "end")
_NUMBERS = {"beaufort": "1", "wind_kt": "knot", "gust_kt": "knot"}


def gale_warnings(
    source: Source, areas: str | PathLike[str], method: str = "forecast", *, issued: Time | None = None, **options: Any
) -> xarray.Dataset:
    """What the warning desk would draft. Nothing is issued, and the log of warnings in force is not read.

    Parameters
    ----------
    source, method
        As for `surface_wind`.
    areas : path or str
        Sea areas as GeoJSON, KML or a shapefile; or the name of a bundled set, such as "uk-shipping".
    issued : datetime or ISO text, optional
        In UTC. By default it is now, or the chart's start if the chart is not for now.
    **options
        Those of `surface_wind`, and the policy: `rules` ("international", "met-office" or "us"), `hours` (1 to 384,
        by default 24), `share` (the percentage of an area that raises a warning, by default 10) and `gust_factor`.
        Those of `sea_state` too. With `terrain_wind=True` and terrain in `source`, coastal areas take its wind.

    Returns
    -------
    xarray.Dataset
        On `area`: `category` (empty where no warning is due, and "no data" where that cannot be told), `beaufort`,
        `wind_kt` and `gust_kt` at their highest, the times of `onset`, `peak` and `end`, the `text`, and `cautions`.
        Read those: they name any source that shows a gale which the draft does not. The attribute `bulletin` has
        all areas in words.
    """
    briefing, notes = _brief(source, areas, method, issued, options)
    dispatch = from_briefing(briefing)
    rows = [facts for _, facts in dispatch.rows]
    variables: dict[str, tuple[Any, ...]] = {
        **{name: ("area", [row[name] or "" for row in rows]) for name in ("category", "text")},
        **{
            name: ("area", np.array([row[name] for row in rows], float), {"units": unit})
            for name, unit in _NUMBERS.items()
        },
        **{name: ("area", _moments([row[name] for row in rows])) for name in _TIMES},
        "cautions": ("area", ["\n".join(row["cautions"]) for row in rows]),
    }
    bulletin = briefing.going_bulletin.full_text
    attributes = {"method": briefing.board.method, "issued": iso_time(briefing.issued), "bulletin": bulletin}
    return xarray.Dataset(variables, {"area": [row["area"] for row in rows]}, attributes | {"notes": notes})


def marine_forecast(
    source: Source, areas: str | PathLike[str], method: str = "forecast", *, issued: Time | None = None, **options: Any
) -> str:
    """The forecast in words: areas warned, cautions, a synopsis, and then the areas.

    Parameters
    ----------
    source, areas, method, issued, **options
        As for `gale_warnings`, whose drafts it agrees with. `rules="us"` gives the US offshore form.

    Returns
    -------
    str
        The notes on how the files were read are not in it; `gale_warnings` has them.
    """
    return _brief(source, areas, method, issued, options)[0].forecast


def _brief(
    source: Source, areas: str | PathLike[str], method: str, issued: Time | None, options: Mapping[str, Any]
) -> tuple[Briefing, str]:
    """With the notes."""
    if options.get("rules", "us") not in RULE_TITLES:
        raise IsotachError(f"There are no rules '{options['rules']}'; there are {', '.join(RULE_TITLES)}.")
    named = set_named_by(areas)
    with opened([*parts_of(source), *([] if named else [areas])], method, options, Policy, SeaSettings) as found:
        desk = replace(found.case.desk, areas=named.areas) if named else found.case.desk
        desk = replace(desk, policy=overridden(desk.policy, options), issued=as_time(issued) if issued else desk.issued)
        case = replace(found.case, desk=desk, method=found.method(), sea=overridden(found.case.sea, options))
        briefing = make_briefing(found.workspace.board(case), desk, datetime.now(UTC), cautions=desk_cautions(case))
        inshore = terrain_notes(case, briefing.board)
        return briefing, "\n".join(filter(None, (found.notes, *briefing.cautions, *briefing.board.sea_notes, *inshore)))


def _moments(texts: list[str | None]) -> Array:
    return np.array([parse_time(text).replace(tzinfo=None) if text else None for text in texts], "datetime64[s]")
