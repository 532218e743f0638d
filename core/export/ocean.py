"""Open-ocean warnings, ready for any of the formats."""

from collections.abc import Sequence
from dataclasses import replace

from isotach.core.data.extents import QUADRANTS, Extent, area_of
from isotach.core.export.warnings import COLUMNS, Dispatch, from_log
from isotach.core.marine.ocean.briefing import OceanBriefing
from isotach.core.marine.ocean.stages import SEAS, Stage, Zone
from isotach.core.marine.ocean.words import LEVEL_NAMES
from isotach.core.marine.warning import MarineWarning
from isotach.core.times import iso_time

REST = "Rest of the chart"


def _zone_facts(stage: Stage, zone: Zone) -> dict[str, object]:
    about, is_wind = zone.extent.quadrants, zone.level != SEAS
    return {
        "kind": LEVEL_NAMES[zone.level],
        "from": iso_time(stage.start),
        "to": iso_time(stage.end),
        "wind_kt": zone.top if is_wind else None,
        "wave_height_m": round(stage.sea.height, 1) if stage.sea else None,
        "centre": about and {"lat": about.lat, "lon": about.lon},
        "radii_nm": about and dict(zip(QUADRANTS, about.radii, strict=True)),
        "bounds": [
            {"south": each.south, "north": each.north, "west": each.west, "east": 180 - (180 - each.east) % 360}
            for each in zone.extent.bounds
        ],
    }


def from_ocean(briefing: OceanBriefing, warnings: Sequence[MarineWarning] | None = None) -> Dispatch:
    """`warnings` stand in for the drafts, where some have been issued. The last row is for the sea outside them."""
    warnings = briefing.drafts if warnings is None else warnings
    empty = Dispatch((), (), briefing.issued, briefing.policy, log=briefing.log)
    dispatch = from_log(warnings, briefing.log) if warnings else empty
    zones = {
        each.draft.area.name: [
            _zone_facts(stage, zone) for stage in each.told.system.stages for zone in stage.zones if zone.extent
        ]
        for each in briefing.entries
        if each.draft and each.told
    }
    rest = dict.fromkeys(COLUMNS) | {
        "area": REST,
        "category": None if briefing.is_whole else "no data",
        "text": briefing.bulletin,
        "cautions": list(briefing.notices),
        "doubt": briefing.feared and briefing.feared.name,
    }
    rows = [*dispatch.rows, (area_of(REST, [Extent(bounds=(briefing.limits,))]), rest)]
    rows = [(area, dict.fromkeys(COLUMNS) | facts | {"zones": zones.get(area.name, [])}) for area, facts in rows]
    note = " ".join([*briefing.cautions, *briefing.notices])
    return replace(dispatch, rows=rows, issued=briefing.issued, bulletins=[briefing.going_bulletin], note=note)


def together(first: Dispatch, second: Dispatch) -> Dispatch:
    return replace(
        first,
        warnings=[*first.warnings, *second.warnings],
        rows=[*first.rows, *second.rows],
        bulletins=[*first.bulletins, *second.bulletins],
        note=" ".join(dict.fromkeys(filter(None, (first.note, second.note)))),
    )
