"""Warnings and the bulletin in each text format."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from isotach.core.data.areas import Area
from isotach.core.export.cap import cap_alert
from isotach.core.export.geojson import feature_collection
from isotach.core.export.navtex import navtex_message
from isotach.core.export.tables import csv_text
from isotach.core.marine.briefing import Briefing
from isotach.core.marine.bulletins import Bulletin
from isotach.core.marine.conditions import SEA_STATES, sea_state
from isotach.core.marine.desk import Policy
from isotach.core.marine.log import Log, read_log
from isotach.core.marine.messages import messages, opening_of
from isotach.core.marine.outlook import Outlook
from isotach.core.marine.serials import FORECAST, WARNING, forecast_serial, serial_of
from isotach.core.marine.warning import MarineWarning, with_notices
from isotach.core.times import iso_time
from isotach.core.units import whole_knots

COLUMNS = (
    "area", "beaufort", "category", "onset", "peak", "end", "wind_kt", "gust_kt", "status", "number", "text",
    "cautions", "doubt", "gale_chance", "storm_chance", "wave_height_m", "sea_state", "wave_period_s",
    "wave_direction_deg", "sea_may_be_higher", "cause",
)  # fmt: skip


@dataclass(frozen=True)
class Dispatch:
    """What goes out together. `rows` has the facts for each area."""

    warnings: Sequence[MarineWarning]
    rows: Sequence[tuple[Area, dict[str, Any]]]
    issued: datetime
    policy: Policy
    bulletins: Sequence[Bulletin] = ()
    note: str = ""
    log: Log = Log()


def _times(**times: datetime | None) -> dict[str, str | None]:
    return {name: iso_time(time) if time else None for name, time in times.items()}


def _sea(height: float | None) -> dict[str, float | str | None]:
    if height is None:
        return {"wave_height_m": None, "sea_state": None}
    return {"wave_height_m": round(height, 1), "sea_state": SEA_STATES[sea_state(height)]}


def _highest_sea(outlook: Outlook) -> dict[str, float | str | None]:
    if (sea := outlook.highest_sea) is None:
        return _sea(None) | dict.fromkeys(("wave_period_s", "wave_direction_deg", "sea_may_be_higher"))
    period, direction = sea.total.period, sea.total.direction
    return _sea(sea.total.height) | {
        "wave_period_s": None if math.isnan(period) else round(period, 1),
        "wave_direction_deg": None if math.isnan(direction) else round(direction) % 360,
        "sea_may_be_higher": sea.may_be_higher or not all(cell.sea and cell.sea.known for cell in outlook.cells),
    }


def _outlook_row(outlook: Outlook, draft: MarineWarning | None, notices: Sequence[str]) -> dict[str, Any]:
    peak, chance = outlook.peak, outlook.chance
    return {
        "area": outlook.area.name,
        "beaufort": peak.force if peak else None,
        "category": outlook.verdict,
        **_times(onset=outlook.onset, peak=peak.time if peak else None, end=outlook.end),
        "wind_kt": int(whole_knots(peak.wind)) if peak else None,
        "gust_kt": int(whole_knots(peak.gust)) if peak else None,
        "status": draft.status if draft else None,
        "number": draft.number if draft else None,
        "text": draft.body if draft else with_notices(outlook.words, outlook.notices, " "),
        "cautions": [*outlook.cautions, *notices],
        "doubt": outlook.feared.name if outlook.feared else None,
        "gale_chance": round(chance.gale, 3) if chance else None,
        "storm_chance": round(chance.storm, 3) if chance else None,
        **_highest_sea(outlook),
        "cause": (opening_of(draft) or None) if draft else None,
    }


def from_briefing(briefing: Briefing, warnings: Sequence[MarineWarning] | None = None) -> Dispatch:
    """`warnings` stand in for the drafts, where some have been issued."""
    warnings = briefing.drafts if warnings is None else warnings
    by_area = {each.area.name: each for each in warnings}
    rows = [
        (each.area, _outlook_row(each, by_area.get(each.area.name), briefing.notices)) for each in briefing.outlooks
    ]
    note = " ".join([*briefing.cautions, *briefing.area_notices])
    return Dispatch(warnings, rows, briefing.issued, briefing.policy, [briefing.going_bulletin], note, briefing.log)


def from_log(warnings: Sequence[MarineWarning], log: Log | None = None) -> Dispatch:
    """For warnings that were issued together."""

    def row(warning: MarineWarning) -> dict[str, Any]:
        over = warning.action == "cancels"
        return {
            "area": warning.area.name,
            "beaufort": None if over else warning.category.force,
            "category": None if over else warning.category.name,
            **_times(onset=warning.onset, peak=warning.peak, end=warning.end),
            "wind_kt": max((each.wind_kt for each in warning.evidence), default=None),
            "gust_kt": max((each.gust_kt for each in warning.evidence), default=None),
            "status": warning.status,
            "number": warning.number,
            "text": warning.body,
            "cautions": [*warning.notices, *(line for line in warning.cautions if line not in warning.notices)],
            **_sea(max((each.sea_m for each in warning.evidence if each.sea_m is not None), default=None)),
            "cause": opening_of(warning) or None,
        }

    rows = [(each.area, row(each)) for each in warnings]
    return Dispatch(warnings, rows, warnings[0].issued, warnings[0].policy, log=log or read_log())


def as_issued(issued: MarineWarning | Bulletin, log: Log) -> Dispatch:
    """With all that went out together with it."""
    bulletin = issued if isinstance(issued, Bulletin) else log.bulletin_with(issued)
    warnings = log.issued_with(issued) if issued.message or isinstance(issued, MarineWarning) else []
    dispatch = from_log(warnings, log) if warnings else Dispatch((), (), issued.issued, issued.policy, log=log)
    return replace(dispatch, bulletins=[bulletin] if bulletin else [])


def _text(dispatch: Dispatch) -> str:
    texts = [each.full_text for each in messages(dispatch.warnings)] + [each.full_text for each in dispatch.bulletins]
    return "\n\n".join(texts) + "\n"


def _navtex(dispatch: Dispatch) -> str:
    policy, log = dispatch.policy, dispatch.log
    sent = [
        navtex_message(each.full_text, WARNING, serial_of(each, policy.station, log.warnings), policy)
        for each in messages(dispatch.warnings)
    ]
    for each in dispatch.bulletins:
        serial = each.serial if each.policy.station == policy.station else None
        serial = serial or forecast_serial(each.full_text, policy.station, each.issued, each.status == "Draft")
        sent.append(navtex_message(each.full_text, FORECAST, serial, policy))
    return "\n".join(sent)


def _geojson(dispatch: Dispatch) -> str:
    return feature_collection(
        {"type": "Feature", "properties": facts, "geometry": area.geometry} for area, facts in dispatch.rows
    )


def _csv(dispatch: Dispatch) -> str:
    flat = (facts | {"cautions": " ".join(facts["cautions"])} for _, facts in dispatch.rows)
    return csv_text(COLUMNS, ([facts.get(name) for name in COLUMNS] for facts in flat))


def _cap(dispatch: Dispatch) -> str:
    return cap_alert(dispatch.warnings, dispatch.issued, dispatch.policy.office, dispatch.note, dispatch.log)


@dataclass(frozen=True)
class Format:
    title: str
    suffix: str
    write: Callable[[Dispatch], str]


FORMATS = {
    "text": Format("Plain text", ".txt", _text),
    "navtex": Format("NAVTEX", ".nvt", _navtex),
    "cap": Format("CAP 1.2", ".xml", _cap),
    "geojson": Format("GeoJSON", ".geojson", _geojson),
    "csv": Format("CSV", ".csv", _csv),
    "json": Format("JSON", ".json", lambda each: json.dumps([facts for _, facts in each.rows], indent=2) + "\n"),
}
