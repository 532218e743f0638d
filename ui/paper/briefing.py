"""The printed briefing, for the next shift: the charts that matter, the warnings, the board and the forecast."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path

from isotach.core.case.scene import Scene
from isotach.core.marine.briefing import Briefing
from isotach.core.marine.desk import RULE_TITLES
from isotach.core.marine.doubts import deciding_doubts
from isotach.core.marine.messages import messages
from isotach.core.marine.warning import MarineWarning, status_mark
from isotach.core.synoptic.methods import METHODS
from isotach.core.synoptic.pins import Pin
from isotach.core.times import day_and_time, format_time
from isotach.core.units import format_direction, format_position
from isotach.ui.paper.charts import Plate, plates
from isotach.ui.paper.pages import WIDTH, write_pages
from isotach.ui.theme import LIGHT, Theme
from isotach.ui.widgets.cells import (
    cell_colours,
    cell_text,
    chance_texts,
    column_title,
    doubts_among,
    highest_sea_text,
    key_to,
    strongest,
    verdict_text,
)

_MOST_COLUMNS = 17
_GUTTER = 6


def _plain(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def _table(head: Sequence[str], rows: Iterable[str]) -> str:
    heading = "".join(f"<th>{_plain(each)}</th>" for each in head)
    style = 'border="0.5" cellspacing="0" cellpadding="2" width="100%" style="border-collapse:collapse;font-size:small"'
    return f"<table {style}><thead><tr>{heading}</tr></thead>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _board(briefing: Briefing, theme: Theme) -> str:
    board, rows = briefing.board, []
    first = board.times.index(briefing.period[0]) if briefing.period else 0
    times = range(first, min(first + max(len(briefing.period), _MOST_COLUMNS), len(board.times)))
    columns = [times[at : at + step] for step in [-(-len(times) // _MOST_COLUMNS)] for at in range(0, len(times), step)]
    chances = ["Chance\nof gale", "Chance\nof storm"] * any(each.chance for each in briefing.outlooks)
    seas = ["Highest\nsea"] * any(each.highest_sea for each in briefing.outlooks)
    texts = [column_title(briefing, each) for each in columns]
    head = ["Area", "Warning", *chances, *seas, *texts]
    for at, (outlook, cells) in enumerate(zip(briefing.outlooks, board.rows, strict=True)):
        lead = [outlook.area.name, verdict_text(outlook), *chance_texts(outlook.chance)[: len(chances)]]
        lead += [highest_sea_text(outlook)] * len(seas)
        row, doubts = "".join(f"<td>{_plain(each)}</td>" for each in lead), deciding_doubts(briefing, at)
        texts.append(verdict_text(outlook))
        for column in columns:
            cell = strongest(together := cells[column.start : column.stop], briefing.policy)
            paper, ink = (each.name() for each in cell_colours(cell, theme))
            texts.append(cell_text(cell, doubts_among(together, doubts)))
            row += f'<td align="center" bgcolor="{paper}" style="color:{ink}">{texts[-1]}</td>'
        rows.append(row)
    marks = key_to(texts)
    notes = " ".join([*[f"{marks}."] * bool(marks), *board.sea_notes])
    key = f'<span style="font-size:small;font-weight:normal">{_plain(notes)}</span>'
    return f"<h3>Beaufort force<br>{key}</h3>{_table(head, rows)}"


def _measurements(pins: Sequence[Pin], theme: Theme) -> str:
    def row(pin: Pin) -> str:
        found = pin.measurement
        wind = f"{format_direction(found.wind.direction)} {theme.speed(found.wind.speed)}" if found.wind.known else ""
        cells = pin.name, day_and_time(pin.time) if pin.time else "", format_position(found.lat, found.lon), wind
        return "".join(f"<td>{_plain(each)}</td>" for each in cells)

    return "<h3>Overlay readings</h3>" + _table(("Name", "Time", "Place", "Wind"), map(row, pins)) if pins else ""


def _basis(scene: Scene, briefing: Briefing) -> str:
    policy, board = briefing.policy, briefing.board
    return (
        f"For {policy.hours:g} hours, under {RULE_TITLES[policy.rules]} rules. Wind: {METHODS[board.method].title}, "
        f"reached over {policy.share:g}% of an area. Gust factor {policy.gust_factor:g}, where the file has no gusts. "
        f"From {', '.join(board.sources) or 'an analysis'}"
        f"{', corrected by the forecaster' * bool(scene.case.corrections or scene.case.strokes)}."
    )


def _charts(shown: Sequence[Plate], scale: float) -> str:
    """A wide one has a row to itself."""

    def cell(at: int) -> str:
        plate = shown[at]
        width = round((WIDTH if plate.is_wide else WIDTH / 2 - _GUTTER) * min(scale, 1)) - _GUTTER
        height = round(width * plate.image.height() / plate.image.width())
        return f'<td><b>{_plain(plate.title)}</b><br><img src="{at}" width="{width}" height="{height}"></td>'

    wide, narrow = ([at for at, each in enumerate(shown) if each.is_wide == kind] for kind in (True, False))
    rows = [*([at] for at in wide), *[narrow] * bool(narrow)]
    return "".join(f'<table align="center" cellpadding="2"><tr>{"".join(map(cell, row))}</tr></table>' for row in rows)


def _paragraph(names: str, words: str) -> str:
    return f'<p style="margin:0 0 3px 0"><b>{_plain(names)}</b> {_plain(words)}</p>'


def _paragraphs(text: str) -> str:
    """One for each line, so that a page may end between them. The names that open a line are bold."""

    def split(line: str) -> tuple[str, str]:
        names, colon, words = f"{line} ".partition(": ")
        return (f"{names}:", words) if colon and "." not in names else ("", line)

    return "".join(_paragraph(*split(line)) for line in text.splitlines() if line.strip())


def _forecast(text: str) -> str:
    """A block's first line is its title, unless it is a sentence. That of an area is run in with its words."""

    def block(lines: list[str]) -> str:
        title, *rest = lines
        if title.endswith("."):
            return _paragraphs("\n".join(lines))
        if rest and "synopsis" not in title.lower():
            return _paragraph(title, "\n".join(rest))
        return f"<h4>{_plain(title)}</h4>" + _paragraphs("\n".join(rest))

    return "".join(block(each.strip().splitlines()) for each in text.split("\n\n") if each.strip())


def _warnings(warnings: Sequence[MarineWarning]) -> str:
    said = [
        f"<h4>{_plain(' · '.join(each.heading.splitlines()))}</h4>{_paragraphs(each.body)}"
        for each in messages(warnings)
    ]
    return f"<h3>Warnings</h3>{''.join(said)}" if said else ""


def _overrules(scene: Scene) -> str:
    lines = [
        f"{each.area}, {day_and_time(each.time)}: {each.note or 'no note'}{' (outdated)' * each.outdated}"
        for each in scene.case.desk.overrules
    ]
    return "<h3>Overruled</h3>" + _paragraphs("\n".join(lines)) if lines else ""


def _standing(warnings: Sequence[MarineWarning]) -> str:
    """What the next shift asks first."""
    counts = Counter("cancelled" if each.action == "cancels" else each.category.name for each in warnings)
    drafts = sum(each.number is None for each in warnings)
    issued = (
        "None is issued yet." if drafts == len(warnings) else f"{drafts} not yet issued." if drafts else "All issued."
    )
    return f"Warnings: {', '.join(f'{count} {name}' for name, count in counts.items())}. {issued}" if warnings else ""


def _html(
    scene: Scene,
    briefing: Briefing,
    warnings: Sequence[MarineWarning],
    theme: Theme,
    shown: Sequence[Plate],
    scale: float,
) -> str:
    cautions = [*briefing.summary, *briefing.cautions]
    return "".join(
        [
            f"<h2>{_plain(_title(briefing))}</h2><p>{_plain(_basis(scene, briefing))}</p>",
            f"<p><b>{_plain(_standing(warnings))}</b></p>" * bool(warnings),
            f'<p style="color:{theme.caution}"><b>{_plain(" ".join(cautions))}</b></p>' * bool(cautions),
            _charts(shown, scale),
            _warnings(warnings),
            _board(briefing, theme) if briefing.outlooks else "",
            _overrules(scene),
            _measurements(scene.case.pins, theme),
            f"<h3>{_plain(status_mark(briefing.going_bulletin.status))}Forecast</h3>{_forecast(briefing.full_bulletin)}",
        ]
    )


def _title(briefing: Briefing) -> str:
    return f"{briefing.policy.office}: marine briefing, {format_time(briefing.issued)}"


def write_briefing(
    path: Path, scene: Scene, briefing: Briefing, warnings: Sequence[MarineWarning], theme: Theme
) -> None:
    theme = replace(LIGHT, speed_unit=theme.speed_unit, distance_unit=theme.distance_unit)
    shown = plates(scene, briefing, warnings, theme)
    html = partial(_html, scene, briefing, warnings, theme, shown)
    write_pages(path, html, [each.image for each in shown], _title(briefing))
