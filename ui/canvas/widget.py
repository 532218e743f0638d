"""The map as a widget: painting, animation and the mouse."""

import time

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QHideEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from isotach.ui.canvas.particles import Particles
from isotach.ui.canvas.renderer import Renderer
from isotach.ui.layers import visible_layers
from isotach.ui.layers.sheet import changed_part
from isotach.ui.map import paint
from isotach.ui.map.drawing import Drawing
from isotach.ui.map.framing import framing_of, view_of
from isotach.ui.map.view import View
from isotach.ui.session import Session
from isotach.ui.tools import TOOLS
from isotach.ui.tools.base import GRAB_RADIUS, Drag, Grip, Tool

_SETTLE_MS = 110
_STEERING_HOLD_MS, _TIME_HOLD_MS = 40, 150
_OPENING_MS = 1500  # for so long, a new window stays blank while its first file is read
_FRAME_MS = 30
_CLICK = 3  # pixels that a click may wander


def _place(event: QMouseEvent | QWheelEvent) -> complex:
    return complex(event.position().x(), event.position().y())


class MapCanvas(QWidget):
    hovered = Signal(object)  # (lat, lon), or None
    hinted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.tool = session, TOOLS["pan"]
        self.particles = Particles()
        self.renderer = Renderer()
        self._view_for: tuple[object, View] | None = None
        self._drawn: tuple[View, QImage] | None = None
        self._painted = session.scene
        self._drag: Drag | None = None
        self._pan_from: complex | None = None
        self._pressed_at: complex | None = None
        self._mouse: complex | None = None
        self._told: tuple[float, float] | None = None
        self._last_frame, self._frame_cost = time.monotonic(), 0.0
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self.update)
        self._animation = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._animation.timeout.connect(self.animate)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 240)
        self.setAccessibleName("Map")
        self._held = QTimer(self, singleShot=True)
        self._held.timeout.connect(self.update)
        self._opening = QTimer(self, singleShot=True, interval=_OPENING_MS)
        self._opening.timeout.connect(self.update)
        self._opening.start()
        session.changed.connect(self._refresh)

    @property
    def view(self) -> View:
        """The same object for as long as nothing moves, since it carries the lattices."""
        scene = self.session.scene
        key = framing_of(scene), self.width(), self.height()
        if self._view_for is None or self._view_for[0] != key:
            self._view_for = key, view_of(scene, self.width(), self.height())
        return self._view_for[1]

    @property
    def animating(self) -> bool:
        return self._animation.isActive()

    def set_tool(self, tool: Tool) -> None:
        self.tool = tool
        self._hover()
        self.update()

    def look_at(self, view: View) -> None:
        if self.session.scene.frame is not None and (camera := view.camera):
            self._settling.start()
            self.session.edit(self.session.scene.camera_path, camera)

    def zoom(self, factor: float, about: complex | None = None) -> None:
        self.look_at(self.view.zoomed(factor, self.view.middle if about is None else about))

    def _refresh(self) -> None:
        wanted = self.isVisible() and any(layer.stage == "particles" for layer in visible_layers(self.session.scene))
        if wanted != self.animating:
            self._animation.start() if wanted else self._animation.stop()
        self._tell_place()
        if not self._awaits_a_wind:
            self._held.stop()
            self.update((self._drag and changed_part(self._painted, self.session.scene, self.view)) or self.rect())
        elif not self._held.isActive():
            self._held.start(_STEERING_HOLD_MS if self.session.scene.on_terrain else _TIME_HOLD_MS)

    @property
    def _awaits_a_wind(self) -> bool:
        """A steered wind or another time is nearly here, and drawing the old one again would delay it."""
        scene, painted = self.session.scene, self._painted
        if scene.on_terrain:
            return self.session.lanes["terrain"].busy
        is_stepping = scene.chart is painted.chart and scene.case.look.time != painted.case.look.time
        return is_stepping and self.session.lanes["chart"].busy

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._animation.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._settling.start()
        self._tell_place()

    def animate(self) -> None:
        now = time.monotonic()
        if not self._settling.isActive() and not self.window().isMinimized():
            self.particles.follow(self.session.scene, self.view)
            self.particles.advance(min(now - self._last_frame, 0.1), self.session.theme.dark)
            self.repaint()
            # A slow or dense screen gets fewer frames, so that the mouse always has a third of the time.
            self._frame_cost += 0.1 * (min(time.monotonic() - now, 0.1) - self._frame_cost)
            if abs((interval := max(_FRAME_MS, round(1500 * self._frame_cost))) - self._animation.interval()) > 4:
                self._animation.setInterval(interval)
        self._last_frame = now

    def paintEvent(self, event: QPaintEvent) -> None:
        view, scene, theme, ratio = self.view, self.session.scene, self.session.theme, self.devicePixelRatioF()
        with QPainter(self) as painter:
            if self._opening.isActive() and self.session.busy and not (self._drawn or scene.shown or scene.pictures):
                painter.fillRect(self.rect(), QColor(theme.sea))  # a map of the world would only flash by
                return
            if self._can_be_moved and self._drawn:
                self._paint_moved(painter, *self._drawn)
            else:
                self._drawn = None  # so that the renderer may draw over the old picture
                self._drawn = view, self.renderer.under(view, scene, theme, ratio)
                painter.drawImage(0, 0, self._drawn[1])
                if self.animating and self.particles.view == view:
                    painter.drawImage(0, 0, self.particles.image)
            if not (self.animating and scene is self._painted):
                self.renderer.draw_over(painter, view, scene, theme)
            elif (over := self.renderer.over(view, scene, theme, ratio)) is not None:
                painter.drawImage(0, 0, over)
            self._painted = scene
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.tool.draw:
                self.tool.draw(self.session, Drawing(painter, view, scene, theme))
            if self._drag and self._drag.sketch:
                self._drag.sketch(Drawing(painter, view, scene, theme))

    @property
    def _can_be_moved(self) -> bool:
        """Whether the last picture will do while the view moves. An old wind must not stand under a new time."""
        is_current = self.session.scene.shown is self._painted.shown
        return bool(
            self._settling.isActive()
            and is_current
            and self._drawn
            and self._drawn[0].projection == self.view.projection
        )

    def _paint_moved(self, painter: QPainter, old: View, picture: QImage) -> None:
        """While the view moves, the last picture is slid and stretched. It is redrawn when the view rests."""
        first, last = (complex(self.view.from_plane(old.to_plane(corner))) for corner in (0j, 2 * old.middle))
        painter.fillRect(
            self.rect(), QColor(self.session.theme.paper if self.session.scene.on_terrain else self.session.theme.sea)
        )
        if old.scale == self.view.scale:
            painter.drawImage(QPointF(round(first.real), round(first.imag)), picture)
        else:
            painter.drawImage(QRectF(paint.point(first), paint.point(last)), picture)

    def grip_at(self, at: complex) -> Grip | None:
        tools = [tool for tool in TOOLS.values() if tool is self.tool or not tool.own_grips_only]
        grips = [
            grip
            for tool in sorted(tools, key=lambda tool: tool is not self.tool)
            for grip in tool.grips(self.session, self.view)
        ]
        near = [grip for grip in grips if grip.covers is None and abs(grip.at - at) <= GRAB_RADIUS]
        if near:
            return min(near, key=lambda grip: round(abs(grip.at - at)))
        bodies = grips if self.tool.name == "pan" else self.tool.grips(self.session, self.view)
        return next((grip for grip in bodies if grip.covers and grip.covers(at)), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._drag or self._pan_from is not None:
            return
        at = self._pressed_at = self._mouse = _place(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self.session.begin("")
            grip, usable = self.grip_at(at), self.tool.applies(self.session.scene)
            self._drag = grip.start(at) if grip else self.tool.press(self.session, self.view, at) if usable else None
            if self._drag:
                self.session.history.relabel(self._drag.label)
                return
            self.session.end()
        self._pan_from = at
        self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self._mouse = _place(event)
        if self._pressed_at is not None and abs(at - self._pressed_at) > _CLICK:
            self._pressed_at = None
        if self._drag and not self.session.history.in_gesture:  # undo, or another case, has taken its ground away
            self._drag = None
        if self._drag:
            if self._pressed_at is None:
                self._drag.move(at)
                if self._drag and (self._drag.sketch or self.tool.draw):
                    self.update()
        elif self._pan_from is not None:
            self.look_at(self.view.panned(at - self._pan_from))
            self._pan_from = at
        else:
            self._hover()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            return
        drag, self._drag, self._pan_from = self._drag, None, None
        try:
            if drag and self.session.history.in_gesture:
                drag.finish(_place(event))
        finally:
            if drag:
                self.session.end()
        self._pressed_at = None
        self._hover()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self._drag:
            self.zoom(1.25 ** (event.angleDelta().y() / 120), _place(event))

    def leaveEvent(self, event: QEvent) -> None:
        self._mouse = None
        self._hover()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._drag:
            self._drag = None
            self.session.abandon()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._mouse is not None and not self._drag:
            if (grip := self.grip_at(self._mouse)) and grip.remove:
                grip.remove()
                self._hover()
        else:
            super().keyPressEvent(event)

    def _hover(self) -> None:
        grip = None if self._mouse is None else self.grip_at(self._mouse)
        idle = Qt.CursorShape.OpenHandCursor if self.tool.name == "pan" else Qt.CursorShape.CrossCursor
        self.setCursor(Qt.CursorShape.SizeAllCursor if grip else idle)
        self.hinted.emit(grip.hint if grip else self.tool.hint)
        self._tell_place()

    def _tell_place(self) -> None:
        """The place under the mouse changes when the map moves, too."""
        mouse = self._mouse if self.session.scene.is_on_earth and not self._drag else None
        if (place := None if mouse is None else self.view.place(mouse)) or self._told:
            self.hovered.emit(place)
        self._told = place
