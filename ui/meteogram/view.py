"""The meteogram on the screen: pointing reads it, dragging moves the time, and the wheel spreads the days."""

from datetime import datetime

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QHideEvent,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from isotach.core.data.meteogram import Meteogram
from isotach.core.times import nearest_index, to_seconds
from isotach.ui.meteogram.feed import Feed
from isotach.ui.meteogram.marks import Pens
from isotach.ui.meteogram.saving import save_meteogram
from isotach.ui.meteogram.sheet import COLUMN, EDGE, Sheet
from isotach.ui.session import Session
from isotach.ui.theme import colour
from isotach.ui.widgets.form import flat_button

_PATIENCE_MS = 300  # after which curves that are being replaced fade
_FEWEST_STEPS = 2


class MeteogramView(QWidget):
    explanation_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(mouseTracking=True)
        self.setAccessibleName("Meteogram")
        self._session, self.feed = session, Feed(session, self)
        self._span: tuple[float, float] | None = None
        self._time: datetime | None = None
        self._mouse_x: float | None = None
        self._drawn: tuple[object, Sheet, QImage | None] | None = None
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self.update)
        self._seen: Meteogram | None = None
        self._waited = False
        self._add_buttons()
        session.changed.connect(self._follow)
        self.feed.changed.connect(self._refresh)

    def _add_buttons(self) -> None:
        self._explain = flat_button("The reasons for the wind at the probe: its sources, every method and the forces")
        self._save = flat_button("As a picture (PNG, PDF, SVG) or a table (CSV)")
        self._again = flat_button("Work out what is missing")
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for each, text in ((self._explain, "Explain"), (self._save, "Save…"), (self._again, "Try again")):
            each.setText(text)
            each.setAutoRaise(False)
            each.setFixedHeight(20)
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(each)
        row.addStretch(1)
        column.setContentsMargins(EDGE, 0, 0, 3)
        column.addStretch(1)
        column.addLayout(row)
        self._explain.clicked.connect(self.explanation_wanted)
        self._save.clicked.connect(self._ask_and_save)
        self._again.clicked.connect(self.feed.retry)

    def _ask_and_save(self) -> None:
        if sheet := self.sheet:
            save_meteogram(self, self._session, sheet, self.index)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.feed.rest()
            self._drawn = self._seen = None

    def _follow(self) -> None:
        if self.isVisible():
            self.feed.follow()

    def _refresh(self) -> None:
        feed, gram = self.feed, self.feed.meteogram
        if not feed.is_behind or gram is not self._seen:
            self._patience.stop()
            self._waited = False
        if feed.is_behind and not self._waited:
            self._patience.start()
            self._waited = True
        self._seen = gram
        self._keep_time_in_view(gram)
        self._explain.setVisible(gram is not None)
        self._save.setVisible(gram is not None)
        self._save.setEnabled(not feed.is_behind)
        self._again.setVisible(feed.was_interrupted)
        self.update()

    def _keep_time_in_view(self, gram: Meteogram | None) -> None:
        before, self._time = self._time, self._session.scene.time
        if self._span and gram and self._time:
            now, (first, last) = to_seconds(self._time), self._span
            stays = before == self._time or first <= now <= last
            self._set_span(gram, first if stays else now - (last - first) / 2, last - first)

    def _set_span(self, gram: Meteogram, first: float, length: float) -> None:
        start, end = gram.seconds[[0, -1]]
        first = float(np.clip(first, start, max(end - length, start)))
        self._span = (first, first + length) if length < end - start else None

    @property
    def sheet(self) -> Sheet | None:
        if (gram := self.feed.meteogram) is None:
            return None
        no_sea = self.feed.problem("sea") or "Working out the sea…"
        key = gram, self._session.theme, self.width(), self.height(), self._span, no_sea
        if self._drawn is None or self._drawn[0] != key:
            self._drawn = key, Sheet(*key), None
        return self._drawn[1]

    @property
    def index(self) -> int:
        """Of the time that is read out: the one under the mouse, or else the one on show."""
        sheet = self.sheet
        assert sheet is not None
        if self._mouse_x is not None and not sheet.absence:
            return sheet.index_at(self._mouse_x)
        return nearest_index(sheet.gram.times, self._session.scene.time)

    def _picture(self, sheet: Sheet) -> QImage:
        assert self._drawn is not None
        key, _, image = self._drawn
        if image is None or image.devicePixelRatio() != self.devicePixelRatioF():
            image = QImage(self.size() * self.devicePixelRatioF(), QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(self.devicePixelRatioF())
            with QPainter(image) as painter:
                sheet.draw(painter)
            self._drawn = key, sheet, image
        return image

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, sheet, shown = self._session.theme, self.sheet, self._session.scene.time
        with QPainter(self) as painter:
            pens, middle = Pens(painter, theme), complex(self.width(), self.height()) / 2
            if sheet is None:
                painter.fillRect(self.rect(), QColor(theme.paper))
                pens.text(middle, self.feed.absence, pens.quiet, 13, anchor=0.5, room=self.width() - 2 * EDGE)
                return
            painter.drawImage(0, 0, self._picture(sheet))
            index = self.index
            time = sheet.gram.times[index]
            if shown:
                sheet.draw_cursor(painter, shown, theme.accent, 1.6)
            if time != shown:
                sheet.draw_cursor(painter, time, theme.ink)
            sheet.draw_readout(painter, index, theme.accent if time == shown else theme.ink, self._save.y() - 2)
            sheet.draw_note(painter, [*filter(None, [self.feed.problem("members")]), *sheet.doubts(index)])
            if self.feed.is_behind and not self._patience.isActive():
                painter.fillRect(self.rect(), colour(theme.paper, 0.7))
                pens.text(middle, "Working…", size=13, anchor=0.5, halo=True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, sheet = event.position().x(), self.sheet
        dragging = bool(event.buttons() & Qt.MouseButton.LeftButton) and self._mouse_x is not None
        self._mouse_x = x if dragging or x > COLUMN else None
        if sheet and not sheet.absence and self._mouse_x is not None:
            self._mouse_x = float(np.clip(x, sheet.axis.left, sheet.axis.right))
            if dragging and (times := self._session.scene.times):
                self._session.edit("look.time", times[nearest_index(times, sheet.gram.times[self.index])])
        self.setToolTip(
            "\n".join(sheet.doubts(self.index)) if sheet and event.position().y() > sheet.plot.bottom() else ""
        )
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._mouse_x = event.position().x() if event.position().x() > COLUMN else None
        self.mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._mouse_x = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if (sheet := self.sheet) is None or sheet.absence:
            return
        axis, seconds = sheet.axis, sheet.gram.seconds
        about, length = axis.seconds(event.position().x()), axis.last - axis.first
        wanted = max(length / 1.4 ** (event.angleDelta().y() / 120), _FEWEST_STEPS * float(np.median(np.diff(seconds))))
        self._set_span(sheet.gram, about - (about - axis.first) * wanted / length, wanted)
        self.update()
