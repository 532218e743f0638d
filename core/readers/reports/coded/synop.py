"""SYNOP (FM 12), SHIP (FM 13) and SYNOP MOBIL (FM 14), by the WMO Manual on Codes (WMO-No. 306, volume I.1).

The code has no check figure. What shows garble is a group's form, its place, and its agreement with other groups.
"""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from isotach.core.geo.earth import DRY_AIR_CONSTANT, GRAVITY, MEAN_AIR_TEMPERATURE
from isotach.core.readers.reports.coded.report import DAY, FADE, HOUR, Clock, Report, clock_in
from isotach.core.readers.reports.gazetteer import Site
from isotach.core.units import HPA, KNOT, ZERO_CELSIUS

UNITS = {"0": 1.0, "1": 1.0, "3": KNOT, "4": KNOT}  # by the indicator iw
GROUP = r"[\d/]{5}"
_INDICATORS = r"[0-46-8/][1-7/][\d/]{3}"  # iR ix h VV; an iR of 6 to 8 is Russian practice
_WIND = r"[\d/](?:[0-2]\d|3[0-6]|99|//)(?:\d\d|//)"  # N dd ff
LAND_START = rf"\d{{5}}\s+{_INDICATORS}\s+{_WIND}\s+(?:00\d{{3}}\s+)?1[01/][\d/]{{3}}"
SHIP_START = rf"\S+\s+{DAY}{HOUR}[0134/]\s+99(?:[0-8]\d\d|900)\s+[1357](?:0\d{{3}}|1[0-7]\d\d|1800)"

_QUADRANTS = {"1": (1, 1), "3": (-1, 1), "5": (-1, -1), "7": (1, -1)}  # the signs of latitude and longitude
_LATER_GROUP = re.compile(r"[12][01][\d/]{3}|[34]0[\d/]{3}")  # temperatures and pressures that would pass for a wind
_BROKEN_MARKER = re.compile(r".?(33|55).?|3.3|5.5|EEE|TTT")
_DEW_POINT_SLACK = 1.0  # K
_PRESSURE_SLACK, _REDUCTION_SLACK = 15 * HPA, 0.2
_ON_TIME, _MOST_DELAY = 10, 90  # minutes


def land_report(groups: Sequence[str], clock: Clock | None, unit: float | None, site: Site | None) -> Report | None:
    """From the station's number on. None where groups are missing or out of place, so that none can be trusted."""
    report = Report(groups[0], "SYNOP", clock)
    return _with_body(report, groups[1:], unit, site.elevation if site else math.nan)


def ship_report(groups: Sequence[str], unit: float | None, on_land: bool = False) -> Report | None:
    """`groups` begin as `SHIP_START` says. `unit` stands in where the report does not give its own."""
    sign, when, lat, lon = groups[:4]
    north, east = _QUADRANTS[lon[0]]
    name = sign if re.fullmatch(r"[A-Z\d]{3,9}", sign) else "SHIP"
    site = Site(north * int(lat[2:]) / 10, east * int(lon[1:]) / 10)
    report = Report(name, "SYNOP MOBIL" if on_land else "SHIP", clock_in(when[:4]), site)
    return _with_body(report, groups[6 if on_land else 4 :], UNITS.get(when[4], unit), math.nan)


def _is_group(word: str) -> bool:
    return bool(re.fullmatch(GROUP, word))


def _with_body(report: Report, groups: Sequence[str], unit: float | None, elevation: float) -> Report | None:
    if len(groups) < 2 or (_is_group(groups[0]) and not re.fullmatch(_INDICATORS, groups[0])):
        return None
    indicators, wind, *rest = groups
    speed, rest = _speed(wind, rest)
    in_place = bool(rest) and rest[0].startswith("1")  # the temperature follows the wind
    if not in_place and _LATER_GROUP.fullmatch(wind):
        return None
    report.garbled += not _is_group(indicators)
    sections = _sections(rest)
    first, whole = _in_order(report, sections["1"])
    followed = in_place or (_is_group(indicators) and bool(first or not sections["1"]))
    if followed and not _may_be_00fff(indicators, wind):
        _add_wind(report, wind, speed, unit)
    else:
        report.distrust()
    _add_temperature(report, first.get("1", ""), first.get("2", ""))
    _add_pressure(report, first.get("4", ""), first.get("3", ""), elevation)
    if whole:
        _add_sea_temperature(report, sections.get("222", []))
        _add_waves(report, sections.get("222", []))
        _add_gust(report, sections.get("333", []), unit)
        _set_exact_time(report, first.get("9", ""))
    return report


def _may_be_00fff(indicators: str, wind: str) -> bool:
    """With a group lost, 00104 would turn 104 knots into 4 under a clear sky, which the group before must bear out."""
    return bool(re.fullmatch(r"00[12]\d\d", wind)) and not re.fullmatch(r"[\d/]{2}[9/](?!99)[\d/]{2}", indicators)


def _speed(group: str, rest: list[str]) -> tuple[int | None, list[str]]:
    """The last two figures, or the group 00fff that follows them from 99 on; and the groups after that."""
    if group.endswith("99"):
        return (int(rest[0]), rest[1:]) if rest and re.fullmatch(r"00(099|[12]\d\d)", rest[0]) else (None, rest)
    return int(group[-2:]) if re.fullmatch(r"...\d\d", group) else None, rest


def _sections(groups: Sequence[str]) -> dict[str, list[str]]:
    """The groups after the wind, by the marker of their section."""
    current = "1"
    sections: dict[str, list[str]] = {current: []}
    for group in groups:
        if group in ("333", "444", "555", "ICE", "ICING") or (current == "1" and re.fullmatch(r"222[\d/]{2}", group)):
            current = group[:3] if group[:3] not in sections else "repeated"
            sections[current] = []
        else:
            sections[current].append(group)
    return sections


def _in_order(report: Report, groups: Sequence[str]) -> tuple[dict[str, str], bool]:
    """Section 1 by each group's first figure, which must rise; and whether it could be followed to its end."""
    found: dict[str, str] = {}
    last, noise = "0", 0
    for group in groups:
        if not _is_group(group):
            report.distrust()
            noise += len(group)
            if noise >= FADE or _BROKEN_MARKER.fullmatch(group):
                return found, False
        elif group[0] > last:
            last, noise, found[group[0]] = group[0], 0, group
        elif group[0] != "/":
            report.distrust()
            if not noise or group[0] == last:  # either of the two may be the wrong one
                found.pop(last, None)
            return found, False
    return found, True


def _add_wind(report: Report, group: str, speed: int | None, unit: float | None) -> None:
    tens = group[1:3]
    if not re.fullmatch(_WIND, group) or (speed is None and group[3:] != "//") or (tens == "00" and (speed or 0) > 2):
        report.distrust()
    elif speed is not None and unit is None:
        report.unitless = True
    elif speed is not None and unit is not None:
        report.values["speed"] = speed * unit
        if tens not in ("99", "//") and (tens != "00" or speed == 0):
            report.values["direction"] = 10.0 * int(tens)


def _celsius(group: str) -> float:
    """From a sign figure, which is odd below zero, and tenths of a degree."""
    return int(group[2:].replace("/", "0")) / (-10 if int(group[1]) % 2 else 10)


def _add_temperature(report: Report, air: str, dew_point: str) -> None:
    if re.fullmatch(r"1[01]\d\d.", air):
        if re.fullmatch(r"2[01]\d\d.", dew_point) and _celsius(dew_point) > _celsius(air) + _DEW_POINT_SLACK:
            report.distrust()
        else:
            report.values["air_temperature"] = ZERO_CELSIUS + _celsius(air)
    elif air and not air.endswith("///"):
        report.distrust()


def _pascals(group: str) -> float:
    """From tenths of a hectopascal without the thousand."""
    tenths = int(group[1:].replace("/", "0"))
    return (tenths + 10_000 * (group[1] == "0")) * HPA / 10


def _add_pressure(report: Report, at_sea_level: str, at_station: str, elevation: float) -> None:
    """High stations send the height of a pressure level in the same group: it begins 41, 42, 45, 47 or 48."""
    if re.fullmatch(r"4[09]\d\d.", at_sea_level):
        report.values["pressure"] = pressure = _pascals(at_sea_level)
        if re.fullmatch(r"3[05-9]\d\d.", at_station):
            reduction = -pressure * math.expm1(-GRAVITY * elevation / (DRY_AIR_CONSTANT * MEAN_AIR_TEMPERATURE))
            if abs(pressure - reduction - _pascals(at_station)) > _PRESSURE_SLACK + _REDUCTION_SLACK * abs(reduction):
                report.distrust("pressure")
    elif at_sea_level and not re.fullmatch(r"4[12578/]...|4.///", at_sea_level):
        report.distrust()


def _add_sea_temperature(report: Report, groups: Sequence[str]) -> None:
    if groups and re.fullmatch(r"0[0-7]\d\d[\d/]", groups[0]):
        report.values["sea_temperature"] = ZERO_CELSIUS + _celsius(groups[0])
    elif groups and not _is_group(groups[0]):
        report.distrust()


def _add_waves(report: Report, groups: Sequence[str]) -> None:
    """As an instrument measured them: 1PPHH in half metres, or 70HHH in tenths. The eye's are of sea or swell alone."""
    if all(map(_is_group, groups)) and all(one[0] < other[0] for one, other in pairwise(groups)):
        for group in groups:
            if found := re.fullmatch(r"1[\d/]{2}(\d\d)|70(\d{3})", group):
                report.values["wave_height"] = int(found[1]) / 2 if found[1] else int(found[2]) / 10


def _add_gust(report: Report, groups: list[str], unit: float | None) -> None:
    """910ff is of the last ten minutes. 911ff is of the time that 907tt gives, else since the last synoptic hour."""
    recent = report.clock is not None and report.clock.hour % 3 != 0
    gusts = []
    for at, group in enumerate(groups):
        if not _is_group(group):
            report.distrust()
            break  # it may have been the period, or the start of the national section, whose groups mean other things
        if group == "80000":  # regional groups follow
            break
        if re.fullmatch(r"90[47]..", group):
            recent = bool(re.fullmatch(r"90[47](0\d|10)", group))  # tenths of an hour
        elif group.startswith("910") or (group.startswith("911") and recent):
            gusts.append(_speed(group, groups[at + 1 : at + 2])[0])
    if unit and (known := [gust for gust in gusts if gust is not None]):
        report.add_gust(max(known) * unit)


def _set_exact_time(report: Report, group: str) -> None:
    """9GGgg gives the hour and minute of a report that was not made on the hour."""
    if report.clock and re.fullmatch(rf"9{HOUR}[0-5]\d", group):
        exact = Clock(report.clock.day, int(group[1:3]), int(group[3:]))
        if _ON_TIME < exact.minutes_from(report.clock) <= _MOST_DELAY:
            report.clock = exact
