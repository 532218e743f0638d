"""The window without its menus. It lays the parts out and joins them; the work is theirs."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from isotach.core.case.opening import DEMO_CHART, DEMO_TERRAINS
from isotach.core.data.areas import corners
from isotach.core.limits import overridden
from isotach.core.preferences import Preferences, load_preferences
from isotach.ui.canvas.widget import MapCanvas
from isotach.ui.desk.dock import WarningDesk
from isotach.ui.documents import Documents, remember
from isotach.ui.icons import icon
from isotach.ui.map.framing import view_around
from isotach.ui.panels.base import Panel
from isotach.ui.panels.draw import DrawPanel
from isotach.ui.panels.layers import LayersPanel
from isotach.ui.panels.overlay import OverlayPanel
from isotach.ui.panels.paths import PathsPanel
from isotach.ui.panels.picture_guide import PictureGuide
from isotach.ui.panels.probe import ProbePanel
from isotach.ui.panels.profile import ProfilePanel
from isotach.ui.panels.question import QuestionStrip
from isotach.ui.panels.section import SectionPanel
from isotach.ui.panels.stations import StationsPanel
from isotach.ui.panels.status import StatusBar
from isotach.ui.panels.terrain import TerrainPanel
from isotach.ui.panels.timeline import Timeline
from isotach.ui.panels.verify import VerifyPanel
from isotach.ui.panels.wind import WindPanel
from isotach.ui.session import Session
from isotach.ui.theme import DARK, LIGHT, widget_palette
from isotach.ui.tools import TOOLS
from isotach.ui.tools.reader import Reader
from isotach.ui.widgets.banner import Banner
from isotach.ui.widgets.tabs import narrow

_TASKS: tuple[type[Panel], ...] = (
    OverlayPanel,
    WindPanel,
    DrawPanel,
    TerrainPanel,
    StationsPanel,
    SectionPanel,
    ProbePanel,
    ProfilePanel,
    PathsPanel,
    VerifyPanel,
)
_FRAME = QSize(4, 36)  # room for the title bar, or the status bar falls off a small screen
_DOCK_WIDTHS = (215, 340)


class Frame(QMainWindow):
    changed = Signal()  # the tool in hand, the panels on show, or the scene
    inked = Signal(str)  # the colour of a new theme's icons

    def __init__(self, synchronous: bool = False) -> None:
        super().__init__()
        self.session = Session(self, synchronous)
        self.banner, self.canvas, self.timeline = Banner(), MapCanvas(self.session), Timeline(self.session)
        self._reader = Reader(self.session)
        self.status = StatusBar(self.session)
        self.documents = Documents(self, self.session, self.banner)
        self.layers, self.tabs = LayersPanel(self.session), QTabWidget(documentMode=True)
        self.panels = {kind.title: kind(self.session) for kind in _TASKS}
        self.question = QuestionStrip(self.session)
        self._pictures = PictureGuide(self.session, self.canvas, self.banner)
        self.desk = WarningDesk(self.session)
        self._had_areas = False
        self._was_on_terrain: bool | None = None
        self._sounding: object = None
        self._cautions: tuple[str, ...] = ()
        self._lay_out()
        self._connect()
        self._preferences = load_preferences()

    def _lay_out(self) -> None:
        middle = QWidget()
        self.column = QVBoxLayout(middle)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        for widget in (self.banner, self.canvas, self.question, self.timeline):
            self.column.addWidget(widget, widget is self.canvas)
        self.setCentralWidget(middle)
        self.setStatusBar(self.status)
        narrow(self.tabs)
        for title, panel in self.panels.items():
            self.tabs.addTab(panel, title)
        self.docks = [QDockWidget("Layers"), QDockWidget("Tasks")]
        sides = (Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea)
        for dock, content, side, width in zip(self.docks, (self.layers, self.tabs), sides, _DOCK_WIDTHS, strict=True):
            dock.setObjectName(dock.windowTitle())
            dock.setWidget(content)
            dock.setTitleBarWidget(QWidget())
            content.setMinimumWidth(width)
            self.addDockWidget(side, dock)
        self.resizeDocks(self.docks, list(_DOCK_WIDTHS), Qt.Orientation.Horizontal)
        self.desk_dock = QDockWidget("Warnings")
        self.desk_dock.setObjectName("Warnings")
        self.desk_dock.setWidget(self.desk)
        self.desk_dock.setTitleBarWidget(QWidget())
        self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.desk_dock)
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("isotach"))

    def _connect(self) -> None:
        self.canvas.hinted.connect(self.status.show_hint)
        self.canvas.hovered.connect(self.status.show_place)
        self.session.changed.connect(self._refresh)
        self.documents.changed.connect(self._retitle)
        self.question.tool_wanted.connect(self.take_tool)
        self.question.zoom_wanted.connect(self._pictures.zoom_to_question)
        self._pictures.tool_wanted.connect(self.take_tool)
        self._pictures.tab_wanted.connect(self.show_tab)
        self.documents.opened.connect(self._pictures.note_replaced)
        terrain = self.panels["Terrain"]
        assert isinstance(terrain, TerrainPanel)
        terrain.cover_wanted.connect(lambda paths: self.documents.open(paths, answers={"cover": paths}))
        askers: list[Panel | WarningDesk] = [*self.panels.values(), self.desk]
        for panel in askers:
            panel.tool_wanted.connect(self.take_tool)
            panel.files_wanted.connect(
                lambda paths: self.documents.open(paths) if paths else self.documents.ask_and_open()
            )

    def restore(self) -> None:
        """Once the toolbar is there, since its place is remembered too."""
        preferences = self._preferences
        if not self.restoreGeometry(QByteArray.fromBase64(preferences.geometry.encode())):
            self.resize((self.screen().availableSize() - _FRAME).boundedTo(QSize(1600, 1000)))
        self.restoreState(QByteArray.fromBase64(preferences.docks.encode()))
        self.desk_dock.hide()
        QApplication.setStyle("Fusion")
        self._apply(preferences)

    def prefer(self, name: str, value: str) -> None:
        remember(**{name: value})
        self._apply(overridden(self._preferences, {name: value}))

    def _apply(self, preferences: Preferences) -> None:
        self._preferences = preferences
        system_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        theme = DARK if preferences.theme == "dark" or (preferences.theme == "system" and system_dark) else LIGHT
        QApplication.setPalette(widget_palette(theme))
        for widget in self.findChildren(QWidget):
            if style := widget.styleSheet():  # it holds on to the palette that it was set under
                widget.setStyleSheet("")
                widget.setStyleSheet(style)
        self.banner.set_theme(theme)
        self.inked.emit(theme.ink)
        self.session.set_theme(
            replace(theme, speed_unit=preferences.speed_unit, distance_unit=preferences.distance_unit)
        )

    def show_tab(self, title: str) -> None:
        self.docks[1].show()
        self.tabs.setTabVisible(self.tabs.indexOf(self.panels[title]), True)
        self.tabs.setCurrentWidget(self.panels[title])

    def show_desk(self, shown: bool) -> None:
        self.desk_dock.setVisible(shown)
        if shown:
            self.resizeDocks([self.desk_dock], [max(290, 2 * self.height() // 5)], Qt.Orientation.Vertical)
        self.changed.emit()

    def take_tool(self, name: str) -> None:
        tool = TOOLS[name]
        if tool.needs_isobars and self.session.scene.lacks_isobars:
            self.banner.tell(f"{tool.title} needs isobars, and this chart has wind but no pressure.")
            tool = TOOLS["pan"]
        self.canvas.set_tool(tool)
        self.canvas.setFocus()
        if tool.tab:
            self.show_tab(tool.tab)
        self.changed.emit()

    def turn_to(self, focus: str) -> None:
        """Between the chart and the terrain. The demo's terrain is opened on the way."""
        case = self.session.case
        if focus == "terrain":
            self.show_tab("Terrain")
        if focus == "chart" or case.terrain:
            self.session.edit("look.focus", focus)
        elif case.chart and case.chart.files == (DEMO_CHART,):
            self.documents.open([next(iter(DEMO_TERRAINS.values()))])
        self.changed.emit()

    def _refresh(self) -> None:
        scene = self.session.scene
        if scene.on_terrain != self._was_on_terrain:
            self._was_on_terrain = scene.on_terrain
            self._offer_tabs("terrain" if scene.on_terrain else "chart")
        if scene.case.cautions != self._cautions:
            self._cautions = scene.case.cautions
            if self._cautions:
                self.banner.tell(" ".join(self._cautions))
        if scene.case.sounding != self._sounding:
            self._sounding = scene.case.sounding
            if self._sounding:
                self.show_tab("Profile")
        if bool(scene.case.desk.areas) != self._had_areas and not self.session.lanes["chart"].busy:
            self._had_areas = not self._had_areas
            self.show_desk(self._had_areas or self.desk_dock.isVisible())
            if self._had_areas and scene.camera is None and scene.chart and not scene.on_terrain:
                above_desk = replace(self.canvas.view, height=self.height() // 2 - 40)
                self.canvas.look_at(view_around(above_desk, *corners(scene.case.desk.areas), room=1.05))
        unfit = not self.canvas.tool.applies(scene) or (self.canvas.tool.needs_isobars and scene.lacks_isobars)
        if unfit and not self.session.lanes["pictures"].busy:
            self.canvas.set_tool(TOOLS["pan"])
        self.changed.emit()

    def _offer_tabs(self, focus: str) -> None:
        for index, panel in enumerate(self.panels.values()):
            self.tabs.setTabVisible(index, focus in panel.focus)
        self.tabs.setCurrentWidget(self.panels["Terrain" if focus == "terrain" else "Overlay"])

    def _retitle(self) -> None:
        name = self.documents.path.stem if self.documents.path else "Untitled"
        self.setWindowTitle(f"{name}{' (not saved)' * self.documents.unsaved} – Isotach")

    def report_fault(self, message: str) -> None:
        """After an unexpected error: say so plainly, and put the work where it can be recovered."""
        kept = self.documents.autosave()
        self.banner.tell(f"{message} {'Your work is safe.' if kept else 'Save your work now.'}")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]:
            event.acceptProposedAction()
            self.documents.open(paths, merge=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.close():
            event.ignore()
            return
        self.timeline.play.setChecked(False)
        self.session.close()
        remember(geometry=self.saveGeometry().toBase64().toStdString(), docks=self.saveState().toBase64().toStdString())
