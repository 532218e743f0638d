"""The Common Alerting Protocol, version 1.2."""

import hashlib
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from xml.etree import ElementTree

from isotach.core.marine.warning import MarineWarning

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _add(parent: ElementTree.Element, **children: str | datetime | None) -> None:
    for tag, value in children.items():
        if value:  # the schema refuses "Z" for UTC
            text = value.isoformat(timespec="seconds") if isinstance(value, datetime) else value
            ElementTree.SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)


def _sender(office: str) -> str:
    return re.sub(r"[\s,<&]+", "-", office).strip("-") or "Isotach"


def cap_alert(warnings: Sequence[MarineWarning], sent: datetime, office: str, note: str = "") -> str:
    """One alert, with an `info` for each of warnings that were drafted or issued together."""
    digest = hashlib.sha256("".join(each.full_text for each in warnings).encode(errors="replace")).hexdigest()[:8]
    earlier = [each.follows for each in warnings if each.follows]
    cancels = bool(warnings) and all(each.action == "cancels" for each in warnings)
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
            dict.fromkeys(
                f"{_sender(each.office)},{each.message},{each.sent.isoformat('T', 'seconds')}" for each in earlier
            )
        ),
    )
    for warning in warnings:
        _add_info(ElementTree.SubElement(alert, "info"), warning)
    ElementTree.indent(alert)
    # As character references, other letters survive any pipe or console.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(alert, "us-ascii").decode()}\n'


def _add_info(info: ElementTree.Element, warning: MarineWarning) -> None:
    over, ahead = warning.action == "cancels", (warning.onset or warning.issued) - warning.issued
    urgency = "Immediate" if ahead <= timedelta(0) else "Expected" if ahead <= timedelta(hours=1) else "Future"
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
        onset=warning.onset,
        expires=warning.expires,
        senderName=warning.policy.office,
        headline=f"{warning.event}{' cancelled' * over} for {warning.area.name}",
        description=warning.full_text,
    )
    area = ElementTree.SubElement(info, "area")
    _add(area, areaDesc=warning.area.name or "Unnamed")
    for piece in warning.area.pieces:
        _add(area, polygon=" ".join(f"{lat:.4f},{lon:.4f}" for lon, lat in piece.exterior.coords))
