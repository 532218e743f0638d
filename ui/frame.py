"""The window without its menus. It lays the parts out and joins them; the work is theirs."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from isotach.core.case.demo import is_demo
from isotach.core.case.model import Job
from isotach.core.limits import overridden
from isotach.core.preferences import Preferences, load_preferences
from isotach.ui.arrangement import TASKS_WIDTH, Arranger
from isotach.ui.canvas.map_sheet import MapSheet
from isotach.ui.canvas.widget import MapCanvas
from isotach.ui.desk.dock import WarningDesk
from isotach.ui.documents import Documents, remember
from isotach.ui.icons import icon
from isotach.ui.inbox import Inbox
from isotach.ui.jobs import Jobs
from isotach.ui.panels.base import Panel
from isotach.ui.panels.data import DataPanel, files_and_notes
from isotach.ui.panels.draw import DrawPanel
from isotach.ui.panels.meteogram import MeteogramPanel
from isotach.ui.panels.notes import NotesStrip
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
from isotach.ui.widgets.dock import Dock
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
    DataPanel,
    VerifyPanel,
)
_FRAME = QSize(4, 36)  # room for the title bar, or the status bar falls off a small screen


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
        self.inbox = Inbox(self.session, self.documents)
        self.guide, self.notes = Banner(is_caution=False), NotesStrip(self.session, partial(self.show_tab, "Data"))
        self.tabs = QTabWidget(documentMode=True)
        self.panels = {kind.title: kind(self.session) for kind in _TASKS}
        self.question = QuestionStrip(self.session)
        self._pictures = PictureGuide(self.session, self.canvas, self.banner)
        self.desk = WarningDesk(self.session)
        self.meteogram = MeteogramPanel(self.session)
        self._cautions: tuple[str, ...] = ()
        self._lay_out()
        self.jobs = Jobs(self.canvas, self.documents, self.arranger, self.tabs, self.panels)
        self._connect()
        self._preferences = load_preferences()

    def _lay_out(self) -> None:
        middle = QWidget()
        self.column = QVBoxLayout(middle)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.sheet = MapSheet(self.canvas)
        for widget in (self.guide, self.inbox, self.banner, self.notes, self.sheet, self.question, self.timeline):
            self.column.addWidget(widget, widget is self.sheet)
        self.setCentralWidget(middle)
        self.setStatusBar(self.status)
        narrow(self.tabs)
        for title, panel in self.panels.items():
            self.tabs.addTab(panel, title)
        self.tabs.setMinimumWidth(TASKS_WIDTH)
        self.tasks_dock, self.desk_dock = Dock("Tools", self.tabs), Dock("Warnings", self.desk)
        self.meteogram_dock = Dock("Meteogram", self.meteogram, is_low=True)
        self.docks = self.tasks_dock, self.desk_dock, self.meteogram_dock
        self.arranger = Arranger(self, *self.docks, self.tabs)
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
        self.documents.opened.connect(self._pictures.note_replaced)
        self.desk.outside_cautions = lambda: self.inbox.cautions
        self.meteogram.tab_wanted.connect(self.show_tab)
        self.inbox.changed.connect(lambda: self.status.show_watch(self.inbox.status, self.inbox.folder))
        for dock in self.docks:
            dock.visibilityChanged.connect(self.changed)
            self.inked.connect(dock.set_ink)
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
        """Once the toolbar is there, since the arrangements hold its place too."""
        preferences = self._preferences
        if not self.restoreGeometry(QByteArray.fromBase64(preferences.geometry.encode())):
            self.resize((self.screen().availableSize() - _FRAME).boundedTo(QSize(1600, 1000)))
        self.arranger.recall(preferences.arrangements)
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
        for banner in (self.guide, self.banner, self.notes):
            banner.set_theme(theme)
        self.inked.emit(theme.ink)
        self.session.set_theme(
            replace(theme, speed_unit=preferences.speed_unit, distance_unit=preferences.distance_unit)
        )

    def take_tool(self, name: str) -> None:
        tool = TOOLS[name]
        if tool.needs_isobars and self.session.scene.lacks_isobars:
            self.banner.tell(f"{tool.title} needs isobars, and this chart has wind but no pressure.")
            tool = TOOLS["pan"]
        self.canvas.set_tool(tool)
        self.canvas.setFocus()
        self.jobs.prepare_for(tool)
        self.changed.emit()

    def turn_to(self, job: Job) -> None:
        self.jobs.turn_to(job)
        self.changed.emit()

    def show_tab(self, title: str) -> None:
        self.jobs.show_tab(title)

    def _refresh(self) -> None:
        scene = self.session.scene
        if scene.case.cautions != self._cautions:
            self._cautions = scene.case.cautions
            if self._cautions:
                self.banner.tell(" ".join(self._cautions))
        if not is_demo(scene.case):
            self.guide.hide()
        unfit = not self.canvas.tool.applies(scene) or (self.canvas.tool.needs_isobars and scene.lacks_isobars)
        if unfit and not self.session.lanes["pictures"].busy:
            self.canvas.set_tool(TOOLS["pan"])
        if not self.session.history.in_gesture:  # no menu can be reached meanwhile
            self.changed.emit()

    def _retitle(self) -> None:
        path, files = self.documents.path, files_and_notes(self.session.scene)[0]
        name = path.stem if path else files[0].name if files else "Untitled"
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
        self.inbox.close_down()
        self.session.close()
        remember(geometry=self.saveGeometry().toBase64().toStdString(), arrangements=self.arranger.arrangements)
