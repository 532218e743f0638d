"""GRIB editions 1 and 2."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import BinaryIO

import numpy as np

from isotach.core.arrays import Array
from isotach.core.readers.cf.units import Conversion
from isotach.core.readers.charts.centres import MEAN, model_name
from isotach.core.readers.charts.grib_fields import Meaning, Meanings, is_mean_of_members, why_not_weather
from isotach.core.readers.charts.grib_grids import message_layout
from isotach.core.readers.charts.record import Inventory, Period, Record
from isotach.core.readers.layout import Layout, UnusableGrid
from isotach.core.readers.source import Source
from isotach.core.readers.wmo.codes import CodesError, Message, decoded
from isotach.core.readers.wmo.messages import FieldBytes, Frame, frames, grib_fields, read_at

_MISSING = 1e30  # ecCodes' default of 9999 is a possible height
_SECONDS = {0: 60, 1: 3600, 2: 86400, 10: 10800, 11: 21600, 12: 43200, 13: 1, 14: 900, 15: 1800, 254: 1}  # by stepUnits
_UNSTATED_RANK = 100
_NEGATIVELY_PERTURBED = 2  # in code table 4.6


def read(source: Source) -> Inventory:
    scan = _Scan(source)
    with source.reading(), source.path.open("rb") as file:
        for frame in frames(file, source.stamp[0], b"GRIB"):
            scan.add(file, frame)
    return scan.finish()


class _Scan:
    def __init__(self, source: Source) -> None:
        self._source, self._found = source, Inventory()
        self._layouts: dict[str, Layout] = {}
        self._meanings = Meanings()
        self._negative: set[Record] = set()
        self._damaged = 0
        self._cut_off = False

    def add(self, file: BinaryIO, frame: Frame) -> None:
        if not frame.whole:
            self._cut_off = frame.offset + max(frame.length, 17) > self._source.stamp[0]
            self._damaged += 1
            return
        self._cut_off = False
        if frame.edition == 1 and not read_at(file, frame.offset + 15, 1)[0] & 0x80:
            self._found.skipped.append("its GRIB messages have no grid section, so the place of its values is unknown")
            return
        try:
            for field, parameter in grib_fields(file, frame):
                if self._meanings.may_be_wanted(parameter, field.surface):
                    with decoded(field.read(file)) as message:
                        if meaning := self._meanings.of(message, parameter):
                            self._add_field(message, field, meaning)
        except (CodesError, ValueError):
            self._damaged += 1

    def finish(self) -> Inventory:
        name, found, inside = self._source.name, self._found, self._damaged - self._cut_off
        if self._cut_off:
            found.notes.append(f"{name} is cut off in the middle of a message: all that came after it is missing.")
            found.skipped.append("it is cut off before the end of its first pressure field")
        if inside:
            found.notes.append(f"{name} has {inside} damaged message{'s' * (inside > 1)}, left out.")
            found.skipped.append("its GRIB messages are damaged")
        found.records = _numbered_apart(found.records, self._negative)
        return found

    def _add_field(self, message: Message, field: FieldBytes, meaning: Meaning) -> None:
        row, name, step = meaning.row, meaning.name, meaning.step_type
        if reason := why_not_weather(message, meaning):
            subject = "its sea-level pressure" if row.name == "msl" else "it"
            self._found.leave_out(self._source, row.name, name, f"{subject} is {reason}")
            return
        try:
            layout = self._layout(message)
        except UnusableGrid as unusable:
            self._found.leave_out(self._source, "msl" if row.name == "gh" else row.name, name, str(unusable))
            return
        time, run = _time(message, "validity"), _time(message, "data")
        period = _period(message, time) if step != "instant" else None
        if row.peak and time == run and (period or name.startswith("10fg")):
            return  # the greatest value of no time at all, which is written as zeros
        record = Record(
            self._source,
            row.name,
            name,
            time,
            layout.grid,
            partial(_load, self._source, field, layout, meaning.to_si),
            description=meaning.description,
            rank=2 * meaning.rank + (row.peak and not period),
            member=_member(message),
            level=float(message.whole("level")) if row.name == "gh" else None,
            run=run,
            along_axes=bool(message.whole("uvRelativeToGrid", 0) or _component_flag(message)),
            model=_model(message),
            part="amount" if step == "accum" else meaning.form.part,
            period=period,
        )
        if meaning.height_unstated:
            doubt = f"{self._source.name} gives its wind at the surface, which is taken as {row.height:g} m."
            record = replace(record, rank=record.rank + _UNSTATED_RANK, doubt=doubt)
        if record.member and message.whole("typeOfEnsembleForecast", 0) == _NEGATIVELY_PERTURBED:
            self._negative.add(record)
        self._found.records.append(record)

    def _layout(self, message: Message) -> Layout:
        key, notes = message.text("md5GridSection"), self._found.notes
        if key not in self._layouts:
            self._layouts[key] = message_layout(message, lambda text: notes.append(f"{self._source.name}: {text}"))
        return self._layouts[key]


def _numbered_apart(records: list[Record], negative: set[Record]) -> list[Record]:
    """Some ensembles give one number to a perturbation and to its opposite. The opposites then come after the rest."""
    taken = {record.member for record in records if record.member and record not in negative}
    if taken.isdisjoint(record.member for record in negative):
        return records
    return [replace(each, member=(each.member or 0) + max(taken)) if each in negative else each for each in records]


def _component_flag(message: Message) -> int:
    return message.whole("resolutionAndComponentFlags", 0) & 0x08


def _model(message: Message) -> str:
    process = message.whole("generatingProcessIdentifier", 0)
    return model_name(message.text("centre"), process, message.text("marsClass")) + MEAN * is_mean_of_members(message)


def _member(message: Message) -> int | None:
    """ECMWF's local section gives a number to what is no member too."""
    if not message.has("number") or is_mean_of_members(message):
        return None
    number = message.whole("number")
    by_template = message.has("typeOfEnsembleForecast") or message.whole("productDefinitionTemplateNumber", 0) in (
        1,
        11,
    )
    return number if number or by_template or message.whole("totalNumber", 0) else None


def _time(message: Message, prefix: str) -> datetime:
    day, clock = message.whole(f"{prefix}Date"), message.whole(f"{prefix}Time")
    return datetime(day // 10000, day // 100 % 100, day % 100, clock // 100, clock % 100, tzinfo=UTC)


def _period(message: Message, end: datetime) -> Period | None:
    steps, seconds = message.whole("endStep") - message.whole("startStep"), _SECONDS.get(message.whole("stepUnits"))
    return (end - timedelta(seconds=steps * seconds), end) if seconds else None


def _load(source: Source, field: FieldBytes, layout: Layout, to_si: Conversion) -> Array:
    with source.reading(), source.path.open("rb") as file, decoded(field.read(file)) as message:
        message.put("missingValue", _MISSING)
        values = np.asarray(message.array("values"), float)
        values[np.abs(values) > _MISSING / 2] = np.nan
        return layout.arrange(to_si(values))
