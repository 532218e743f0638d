"""The Common Alerting Protocol, version 1.2."""

import hashlib
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import groupby
from xml.etree import ElementTree

from isotach.core.marine.alerts import succession
from isotach.core.marine.log import Log
from isotach.core.marine.messages import Message, messages
from isotach.core.marine.warning import MarineWarning
from isotach.core.times import as_utc

_LONGEST_NAMES = 120  # letters: a headline should stay under 160
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _stamp(time: datetime) -> str:
    """CAP writes UTC as -00:00, and in no other way."""
    return f"{as_utc(time):%Y-%m-%dT%H:%M:%S}-00:00"


def _add(parent: ElementTree.Element, **children: str | datetime | None) -> None:
    for tag, value in children.items():
        if value:
            text = _stamp(value) if isinstance(value, datetime) else value
            ElementTree.SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)


def _sender(office: str) -> str:
    return re.sub(r"[\s,<&]+", "-", office).strip("-") or "Isotach"


def cap_alert(
    warnings: Sequence[MarineWarning], sent: datetime, office: str, note: str = "", log: Log | None = None
) -> str:
    """One alert, for warnings that were drafted or issued together, with an `info` for each cause and category.

    It repeats the warnings in `log` that would otherwise end with the alerts that it replaces.
    """
    log = log or Log()
    if warnings and warnings[0].message:  # later alerts refer to it as it was logged, whenever it is written
        warnings = log.issued_with(warnings[0]) or warnings
        sent, office = warnings[0].issued, warnings[0].policy.office
    said = "".join([*(each.full_text for each in warnings), note])
    digest = hashlib.sha256(said.encode(errors="replace")).hexdigest()[:8]
    chain = succession(warnings, log.warnings)
    earlier, repeats = chain.replaces, [each for each in log.warnings if each.reference in chain.repeats]
    cancels = bool(warnings) and not chain.repeats and all(each.action == "cancels" for each in warnings)
    alert = ElementTree.Element("alert", xmlns="urn:oasis:names:tc:emergency:cap:1.2")
    _add(
        alert,
        identifier=(warnings[0].message if warnings else "") or f"draft-{sent:%Y%m%dT%H%M}Z-{digest}",
        sender=_sender(office),
        sent=sent,
        status=warnings[0].status if warnings else "Draft",
        msgType="Cancel" if cancels else "Update" if earlier else "Alert",
        scope="Public",
        note=note,
        references=" ".join(
            dict.fromkeys(f"{_sender(each.office)},{each.message},{_stamp(each.sent)}" for each in earlier)
        ),
    )
    for message in messages([*warnings, *repeats]):
        for _, alike in groupby(message.warnings, lambda each: (each.event, each.category.severity)):
            _add_info(ElementTree.SubElement(alert, "info"), Message(tuple(alike)))
    ElementTree.indent(alert)
    # As character references, other letters survive any pipe or console.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(alert, "us-ascii").decode()}\n'


def _add_info(info: ElementTree.Element, message: Message) -> None:
    """Its `onset` is the earliest. Where there are several areas, each one's own is a `parameter`."""
    warning, onsets = message.worst, {each.area.name: each.onset for each in message.warnings if each.onset}
    onset = min(onsets.values(), default=None)
    over, ahead = warning.action == "cancels", (onset or warning.issued) - warning.issued
    urgency = "Immediate" if ahead <= timedelta(0) else "Expected" if ahead <= timedelta(hours=1) else "Future"
    names = ", ".join(message.names)
    _add(
        info,
        language="en",
        category="Met",
        event=warning.event,
        responseType="AllClear" if over else None,
        urgency="Past" if over else urgency,
        severity=warning.category.severity,
        certainty="Unlikely" if over else "Likely",
        effective=warning.issued,
        onset=onset,
        expires=warning.expires,
        senderName=warning.policy.office,
        headline=f"{warning.event}{' cancelled' if over else warning.category.beyond} for "
        + (names if len(names) <= _LONGEST_NAMES or len(message.names) == 1 else f"{len(message.names)} sea areas"),
        description=message.full_text,
    )
    for name, time in onsets.items() if len(message.warnings) > 1 else ():
        _add(ElementTree.SubElement(info, "parameter"), valueName=f"onset in {name}", value=time)
    for each in message.warnings:
        area = ElementTree.SubElement(info, "area")
        _add(area, areaDesc=each.area.name or "Unnamed")
        for piece in each.area.pieces:
            _add(area, polygon=" ".join(f"{lat:.4f},{lon:.4f}" for lon, lat in piece.exterior.coords))
