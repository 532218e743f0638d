"""The menus and the toolbar."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from isotach.core.case.demo import DEMO_TERRAINS, demo_case
from isotach.core.case.model import Job
from isotach.core.preferences import load_preferences
from isotach.core.units import DISTANCE_UNITS, SPEED_UNITS
from isotach.ui import exports
from isotach.ui.documents import remember
from isotach.ui.frame import Frame
from isotach.ui.guide import run_guide
from isotach.ui.help import HelpWindow
from isotach.ui.icons import icon
from isotach.ui.map_menus import MAP_MENUS
from isotach.ui.panels.overlay import pin_reading
from isotach.ui.tools import TOOLS
from isotach.ui.widgets.dock import Dock

_JOBS: dict[Job, tuple[str, str, str]] = {
    "chart": ("Chart", "1", "Read the chart"),
    "warnings": ("Warnings", "W", "Draft and issue warnings and the forecast"),
    "terrain": ("Terrain", "2", "Carry the wind over terrain"),
}


def _button_for(bar: QToolBar, action: QAction) -> QToolButton:
    bar.addAction(action)
    button = bar.widgetForAction(action)
    assert isinstance(button, QToolButton)
    return button


class Actions:
    """Each action is kept under a name, which is also that of its icon if it has one."""

    def __init__(self, window: Frame) -> None:
        self._window = window
        self.named: dict[str, QAction] = {}
        self._file_menu(window.menuBar().addMenu("&File"))
        self._edit_menu(window.menuBar().addMenu("&Edit"))
        self._view_menu(window.menuBar().addMenu("&View"))
        self._tools_menu(window.menuBar().addMenu("&Tools"))
        self._help_menu(window.menuBar().addMenu("&Help"))
        self._toolbar()

    def add(self, menu: QMenu, name: str, text: str, act: Callable[[], object], *keys: str) -> QAction:
        action = self.named[name] = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: act())
        return action

    def _file_menu(self, menu: QMenu) -> None:
        window, documents = self._window, self._window.documents
        self.add(menu, "new", "&New case", documents.new, "Ctrl+N")
        self.add(menu, "open", "&Open…", documents.ask_and_open, "Ctrl+O")
        self.add(menu, "add", "A&dd to what is open…", partial(documents.ask_and_open, True), "Ctrl+Shift+O")
        self.add(menu, "table", "Open a &table, choosing its columns…", documents.ask_and_map_columns)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        self.add(menu, "watch", "Watch a &folder…", window.inbox.choose_folder)
        self.add(menu, "unwatch", "Stop watching it", window.inbox.stop)
        menu.aboutToShow.connect(lambda: self.named["unwatch"].setVisible(window.inbox.folder is not None))
        demo = menu.addMenu("De&mo")
        self.add(demo, "demo", "The storm of January 1996", lambda: documents.new(demo_case()))
        for name, path in DEMO_TERRAINS.items():
            self.add(demo, name, f"Terrain: {name}", partial(documents.open, [path]))
        menu.addSeparator()
        self.add(menu, "save", "&Save case", documents.save, "Ctrl+S")
        self.add(menu, "save-as", "Save case &as…", partial(documents.save, True), "Ctrl+Shift+S")
        self.add(menu, "pack", "Pac&k the case with its files…", partial(exports.save_pack, window, window.session))
        menu.addSeparator()
        self.add(menu, "export-map", "&Export the map…", partial(exports.save_map, window.canvas), "Ctrl+E")
        self.add(menu, "export-animation", "Export an an&imation…", partial(exports.save_animation, window.canvas))
        self.add(menu, "export-wind", "Export the chart's &wind…", partial(exports.save_wind, window, window.session))
        self.add(
            menu, "paper-sheet", "&Print the overlay for a paper chart…", partial(exports.save_sheet, window.canvas)
        )
        menu.addSeparator()
        self.add(menu, "quit", "&Quit", window.close, "Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for entry in load_preferences().recent:
            paths = [Path(name) for name in entry.split("\n")]
            text = paths[0].name.replace("&", "&&") + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")
            menu.addAction(text).triggered.connect(lambda _=False, paths=paths: self._window.documents.open(paths))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        session = self._window.session
        self.add(menu, "undo", "Undo", session.undo, "Ctrl+Z")
        self.add(menu, "redo", "Redo", session.redo, "Ctrl+Shift+Z", "Ctrl+Y")
        menu.addSeparator()
        pin = self.add(menu, "pin", "&Pin the overlay's reading", partial(pin_reading, session), "Return", "Enter")
        pin.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)  # elsewhere, Enter ends the typing of a value
        self._window.canvas.addAction(pin)

    def _view_menu(self, menu: QMenu) -> None:
        window, session = self._window, self._window.session
        for job, (title, key, purpose) in _JOBS.items():
            action = self.add(menu, job, title, partial(window.turn_to, job), key)
            action.setCheckable(True)
            action.setToolTip(f"{purpose} ({key})")
        menu.addSeparator()
        self.menus = {name: kind(title, session, window) for name, (title, kind) in MAP_MENUS.items()}
        for each in self.menus.values():
            each.tab_wanted.connect(window.show_tab)
            menu.addMenu(each)
        menu.addSeparator()
        self.add(menu, "zoom-in", "Zoom &in", partial(window.canvas.zoom, 1.5), "+", "=")
        self.add(menu, "zoom-out", "Zoom &out", partial(window.canvas.zoom, 1 / 1.5), "-")
        self.add(menu, "fit", "&Fit the data", lambda: session.edit(session.scene.camera_path, None), "Home", "0")
        menu.addSeparator()
        self.add(menu, "earlier", "Earlier", partial(window.timeline.step, -1), "Left")
        self.add(menu, "later", "Later", partial(window.timeline.step, 1), "Right")
        self.add(menu, "playing", "Play or pause", window.timeline.play.click, "Space")
        menu.addSeparator()
        preferences = load_preferences()
        for title, name, values in (
            ("&Theme", "theme", ("system", "light", "dark")),
            ("&Speeds in", "speed_unit", SPEED_UNITS),
            ("&Distances in", "distance_unit", DISTANCE_UNITS),
        ):
            choices, group = menu.addMenu(title), QActionGroup(menu)
            for value in values:
                text = value.title() if name == "theme" else value
                action = self.add(choices, f"{name}:{value}", text, partial(window.prefer, name, value))
                action.setCheckable(True)
                action.setChecked(getattr(preferences, name) == value)
                group.addAction(action)
        menu.addSeparator()
        self._docks = dict(zip(("tasks", "desk", "meteogram"), window.docks, strict=True))
        for (name, dock), key in zip(self._docks.items(), ("F2", "F3", "F4"), strict=True):
            toggle = self.add(menu, name, f"{dock.windowTitle()} panel", partial(self._toggle, dock), key)
            toggle.setCheckable(True)
            toggle.setToolTip(f"{toggle.text()} ({key})")
        self.add(menu, "rearrange", "&Reset this job's panels", window.arranger.reset)

    def _toggle(self, dock: Dock) -> None:
        """One that lies behind another comes to the front first."""
        self._window.arranger.show(dock) if dock.visibleRegion().isEmpty() else dock.hide()
        self.refresh()

    def _tools_menu(self, menu: QMenu) -> None:
        for name, tool in TOOLS.items():
            action = self.add(menu, name, tool.title, partial(self._window.take_tool, name), tool.key)
            action.setCheckable(True)
            action.setToolTip(f"{tool.title} ({tool.key}): {tool.hint}")
        menu.addSeparator()
        reads = self.add(menu, "read-pictures", "&Read pictures by themselves", lambda: None)
        reads.setCheckable(True)
        reads.setChecked(load_preferences().read_pictures)
        reads.toggled.connect(lambda wanted: remember(read_pictures=wanted))
        self.add(menu, "verify", "&Verify against a reference wind", partial(self._window.show_tab, "Verify"))

    @cached_property
    def help(self) -> HelpWindow:
        return HelpWindow(self._window)

    def _help_menu(self, menu: QMenu) -> None:
        self.add(menu, "manual", "&Manual", lambda: self.help.show_page(), "F1")
        self.add(menu, "shortcuts", "&Shortcuts", lambda: self.help.show_shortcuts(self.named.values()))
        self.add(menu, "guide", "A short &guide on the demo", partial(run_guide, self._window))
        self.add(menu, "credits", "&Credits", lambda: self.help.show_page("../assets/CREDITS.md"))

    def _toolbar(self) -> None:
        bar = self._window.addToolBar("Tools")
        bar.setObjectName("tools")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(20, 20))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.buttons: dict[str, QToolButton] = {}
        self._add_buttons(bar, ("open", "save", "undo", "redo"), with_text=False)
        bar.addSeparator()
        self._add_buttons(bar, _JOBS)
        bar.addSeparator()
        self._add_buttons(bar, (name for name, tool in TOOLS.items() if tool.in_toolbar))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        for name, menu in self.menus.items():
            button = _button_for(bar, menu.menuAction())
            button.setObjectName(name)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            button.setStyleSheet("QToolButton::menu-indicator { image: none; }")  # it is as small as a comma
            menu.menuAction().setIconText(f"{menu.title()} ▾")
        self._add_buttons(bar, ("meteogram", "tasks"), with_text=False)

    def _add_buttons(self, bar: QToolBar, names: Iterable[str], with_text: bool = True) -> None:
        for name in names:
            self.buttons[name] = _button_for(bar, self.named[name])
            if not with_text:
                self.buttons[name].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def set_ink(self, ink: str) -> None:
        for name in self.buttons:
            self.named[name].setIcon(icon(name, ink))

    def refresh(self) -> None:
        window, named = self._window, self.named
        scene, history = window.session.scene, window.session.history
        for name, what in (("undo", history.undo_label), ("redo", history.redo_label)):
            named[name].setEnabled(what is not None)
            named[name].setText(f"{name.title()}{': ' + what.replace('&', '&&') if what else ''}")
        for job in _JOBS:
            named[job].setChecked(job == scene.case.job)
        for name, tool in TOOLS.items():
            named[name].setVisible(tool.applies(scene))
            named[name].setChecked(tool is window.canvas.tool)
        for name, dock in self._docks.items():
            named[name].setChecked(not dock.isHidden())
        for menu in self.menus.values():
            menu.menuAction().setVisible(menu.applies(scene))
        named["pin"].setEnabled(scene.measurement is not None)
        named["export-animation"].setEnabled(len(scene.times) > 1)
        named["export-wind"].setEnabled(scene.chart is not None)
