"""The menus that choose the wind method, the shading and the layers. The everyday ones come first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from isotach.core.case.comparison import DIFFERENCE_LAYER
from isotach.core.case.pictures import PICTURE_LESS_CHART
from isotach.core.case.scene import SEA_LAYERS, TRACED_LAYER, Scene
from isotach.core.synoptic.methods import EVERYDAY_METHODS, METHODS
from isotach.ui.layers import LAYERS, shown_of_group
from isotach.ui.session import Session

EVERYDAY_LAYERS = (
    "speed", "quantity-gust", SEA_LAYERS["total"], "gale-chance", PICTURE_LESS_CHART, "speed-up", "sunshine",
    "isobars", "picture", TRACED_LAYER, "areas", "stations", "particles", "contours",
)  # fmt: skip


@dataclass(frozen=True)
class _Entry:
    title: str
    is_on: bool
    act: Callable[[], None]
    is_everyday: bool = True
    tip: str = ""


class _MapMenu(QMenu):
    """It is filled as it opens, so it costs nothing while the case changes."""

    tab_wanted = Signal(str)

    def __init__(self, title: str, session: Session, parent: QWidget) -> None:
        super().__init__(title, parent)
        self._session = session
        self.aboutToShow.connect(self._refill)

    def applies(self, scene: Scene) -> bool:
        return True

    def fill(self, scene: Scene) -> None:
        raise NotImplementedError

    def _refill(self) -> None:
        self.clear()
        for child in (*self.findChildren(QMenu), *self.findChildren(QActionGroup)):
            child.deleteLater()
        self.fill(self._session.scene)

    def _offer(self, entries: Iterable[_Entry], more: str, one_of: bool) -> None:
        """A rare entry that the user has switched on is shown among the first, or it would be hard to find again."""
        group, rest = QActionGroup(self), QMenu(more, self)
        group.setExclusive(one_of)
        for entry in entries:
            menu = self if entry.is_everyday or (one_of and entry.is_on) else rest
            menu.setToolTipsVisible(bool(entry.tip))
            action = group.addAction(menu.addAction(entry.title))
            action.setCheckable(True)
            action.setChecked(entry.is_on)
            action.setToolTip(entry.tip)
            action.triggered.connect(lambda _=False, act=entry.act: act())
        if not rest.isEmpty():
            self.addMenu(rest)

    def _offer_group(self, scene: Scene, group: str, none: str, more: str = "") -> None:
        shown = shown_of_group(scene, group)
        entries = [
            _Entry(
                each.title, each.name == shown, partial(self._show, group, each.name), not more or _everyday(each.name)
            )
            for each in sorted(LAYERS, key=lambda each: not each.on_by_default)
            if each.group == group and each.applies(scene)
        ]
        self._offer([*entries, _Entry(none, shown is None, partial(self._show, group, None))], more, one_of=True)

    def _show(self, group: str, name: str | None) -> None:
        # The default stays on beneath the choice, for when the map turns to where the choice does not apply.
        members = [layer for layer in LAYERS if layer.group == group]
        self._session.show_layers(
            {each.name: each.name == name or (each.on_by_default and name is not None) for each in members}
        )
        if name == DIFFERENCE_LAYER:
            self.tab_wanted.emit("Data")


def _everyday(layer: str) -> bool:
    return layer in EVERYDAY_LAYERS


class MethodMenu(_MapMenu):
    def applies(self, scene: Scene) -> bool:
        return scene.chart is not None and not scene.on_terrain

    def fill(self, scene: Scene) -> None:
        if (chart := scene.chart) is None:
            return
        usable = [method for method in METHODS.values() if not method.why_not(chart.chart)]
        entries = [
            _Entry(
                each.title,
                each is chart.method,
                partial(self._session.edit, "method", each.name, "Change the method"),
                each.name in EVERYDAY_METHODS or len(usable) <= len(EVERYDAY_METHODS),
                each.summary,
            )
            for each in usable
        ]
        self._offer(entries, "More methods", one_of=True)
        self.addSeparator()
        self.addAction("The data and their settings…").triggered.connect(lambda: self.tab_wanted.emit("Data"))


class ShadingMenu(_MapMenu):
    def applies(self, scene: Scene) -> bool:
        return scene.wind is not None

    def fill(self, scene: Scene) -> None:
        self._offer_group(scene, "Shading", "No shading", "More shadings")


class LayersMenu(_MapMenu):
    def fill(self, scene: Scene) -> None:
        if scene.wind is not None:
            self._offer_group(scene, "Wind as", "No barbs or arrows")
            self.addSeparator()
        entries = []
        for layer in LAYERS:
            if layer.title and not layer.group and layer.applies(scene):
                shown = scene.case.look.shows(layer.name, layer.on_by_default)
                switch = partial(self._session.show_layers, {layer.name: not shown})
                is_first = _everyday(layer.name) or shown != layer.on_by_default
                entries.append(_Entry(layer.title, shown, switch, is_first))
        self._offer(entries, "More layers", one_of=False)


MAP_MENUS = {"method": ("Method", MethodMenu), "Shading": ("Shading", ShadingMenu), "layers": ("Layers", LayersMenu)}
