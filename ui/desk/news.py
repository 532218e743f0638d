"""The head of the desk: what has changed since the last issue. Each name leads to its area or system."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from html import escape
from textwrap import shorten

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QLabel, QMenu

from isotach.core.marine.decisions import Change, Step, by_step
from isotach.core.times import day_and_time, format_time
from isotach.ui.theme import Theme

_NAMES_IN_ALL = 12  # so that it keeps to a few lines
_LEAST_NAMED = 3
_LONGEST_NAME = 28
_RECENT = timedelta(days=3)
_GAP = " &nbsp; "


@dataclass(frozen=True)
class News:
    """`to_check` has the names under each heading. `elsewhere` have warnings in force, but no row to go to."""

    issued: datetime
    last_issue: datetime | None
    changes: Sequence[Change]
    to_check: dict[str, list[str]]
    elsewhere: Sequence[str] = ()


def _opening(news: News, has_log: bool) -> str:
    if news.last_issue is None:
        return "No earlier issue to compare with." if has_log else "Nothing has been issued yet."
    age = news.issued - news.last_issue
    hours, minutes = age / timedelta(hours=1), age // timedelta(minutes=1)
    if age > _RECENT:
        return f"Since the issue of {format_time(news.last_issue)}:"
    before = f"{hours:.0f} h" if hours >= 1.5 else f"{minutes} min"
    return f"Since the issue of {day_and_time(news.last_issue)}{f', {before} before' * bool(minutes)}:"


def _unbroken(text: str) -> str:
    return escape(text).replace(" ", "&nbsp;")


class NewsLabel(QLabel):
    def __init__(self, go_to: Callable[[str], None]) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._go_to = go_to
        self._links: list[Sequence[str]] = []
        self.setObjectName("news")
        self.setMinimumWidth(60)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.menu = QMenu(self)
        self.linkActivated.connect(lambda link: self._open(self._links[int(link)]))

    def tell_in_force(self, names: Sequence[str], theme: Theme) -> None:
        """For a desk with no board."""
        self.setVisible(bool(names))
        count = f"{len(names)} warning{'s' * (len(names) > 1)} in force"
        listed = escape(shorten(", ".join(names), 240, placeholder=" …"))
        self.setText(f'<b style="color:{theme.caution}">{count}:</b> {listed}.')

    def tell(self, news: News, drafted: Container[str], has_log: bool, theme: Theme) -> None:
        """`drafted` are those that Issue would send."""
        self.show()
        self._links, steps = [], by_step(news.changes)
        names = {step: [each.name for each in alike] for step, alike in steps.items()}
        same = names.pop(Step.UNCHANGED, [])
        renewed = [name for name in same if name in drafted]
        groups = [
            (step.news.capitalize(), each, theme.ink if step.is_due else theme.caution) for step, each in names.items()
        ]
        groups += [("To renew", renewed, theme.ink)] * bool(renewed)
        groups += [(title, each, theme.caution) for title, each in news.to_check.items() if each]
        most = max(_NAMES_IN_ALL // max(len(groups), 1), _LEAST_NAMED)
        parts = [f"<b>{_opening(news, has_log)}</b>"]
        if not any(step.is_due for step in steps):
            quiet = "no change." if steps else "no warning is drafted."
            parts.append(quiet if news.last_issue else quiet.capitalize())
        parts += [
            f'<b style="color:{ink}">{_unbroken(title)}:</b>&nbsp;{self._listed(each, most, theme)}.'
            for title, each, ink in groups
        ]
        if left := [name for name in same if name not in renewed]:
            parts.append(self._link(f"{len(left)} in force, unchanged", left, theme) + ".")
        if others := news.elsewhere:
            listed = escape(shorten(", ".join(others), 80, placeholder=" …"))
            parts.append(f'<b style="color:{theme.caution}">In force for other areas:</b> {listed}.')
        self.setText(_GAP.join(parts))

    def _listed(self, names: Sequence[str], most: int, theme: Theme) -> str:
        rest = names[most:] if len(names) > most + 1 else ()
        named = ", ".join(self._link(name, [name], theme) for name in names[: len(names) - len(rest)])
        return f"{named} and {self._link(f'{len(rest)} more', rest, theme)}" if rest else named

    def _link(self, text: str, names: Sequence[str], theme: Theme) -> str:
        self._links.append(names)
        text = _unbroken(text[:_LONGEST_NAME] + "…" * (len(text) > _LONGEST_NAME))
        return f'<a href="{len(self._links) - 1}" style="color:{theme.accent};text-decoration:none">{text}</a>'

    def _open(self, names: Sequence[str]) -> None:
        if len(names) == 1:
            self._go_to(names[0])
            return
        self.menu.clear()
        for name in names:
            self.menu.addAction(name.replace("&", "&&"), partial(self._go_to, name))
        self.menu.popup(QCursor.pos())
