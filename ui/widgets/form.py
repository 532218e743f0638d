"""Controls that are tied to values in the case. They keep no state: each change goes to the case and comes back."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QLocale, QRect, QSignalBlocker, Qt
from PySide6.QtGui import QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from isotach.core.case.model import value_at
from isotach.core.case.scene import Scene
from isotach.core.limits import limits_of
from isotach.ui.session import Session

Test = Callable[[Scene], bool]
Unit = Callable[[], tuple[str, float]]


class NumberBox(QDoubleSpinBox):
    """It takes a decimal comma too, and leaves the wheel to the panel unless it has the focus."""

    def __init__(self, low: float, high: float, decimals: int = 1, step: float = 1.0, unit: str = "") -> None:
        super().__init__(decimals=decimals, singleStep=step)
        self.setKeyboardTracking(False)
        self.setLocale(QLocale.c())
        self.setRange(low, high)
        self.set_unit(unit)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(70)

    def set_unit(self, unit: str) -> None:
        if (suffix := unit if unit in ("", "°") else f" {unit}") != self.suffix():
            self.setSuffix(suffix)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate(text.replace(",", "."), position)

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()

    def show_value(self, value: float) -> None:
        if math.isfinite(value) and round(value, self.decimals()) != self.value():
            with QSignalBlocker(self):
                self.setValue(value)


class ChoiceBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def offer(self, choices: Mapping[Any, str], current: object) -> None:
        if list(choices) != self._values or list(choices.values()) != list(map(self.itemText, range(self.count()))):
            self._values = list(choices)
            self.clear()
            self.addItems(list(choices.values()))
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setCurrentIndex(self._values.index(current) if current in self._values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


def row_of(*widgets: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(5)
    for widget in widgets:
        layout.addWidget(widget, 0 if isinstance(widget, QCheckBox | QToolButton) else 1)
    return row


def button(text: str, act: Callable[[], object], tip: str = "") -> QPushButton:
    result = QPushButton(text, autoDefault=False)
    result.setToolTip(tip)
    result.setMinimumWidth(result.fontMetrics().horizontalAdvance(text) + 16)
    result.clicked.connect(lambda: act())
    return result


def flat_button(tip: str = "", checkable: bool = False, repeats: bool = False) -> QToolButton:
    result = QToolButton(autoRaise=True)
    result.setToolTip(tip)
    result.setCheckable(checkable)
    result.setAutoRepeat(repeats)
    return result


class _Rows(QFormLayout):
    def setGeometry(self, rect: QRect) -> None:
        """Qt keeps the row heights of the last width that it was asked about, and takes them for this one's."""
        self.heightForWidth(rect.width() + 1)
        super().setGeometry(rect)


class Form(QWidget):
    """Each control's object name is its path in the case."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._refreshers: list[Callable[[Scene], None]] = []
        self._visible: dict[QWidget, bool] = {}
        self._rows = _Rows(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setVerticalSpacing(4)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def refresh(self, scene: Scene) -> None:
        for refresher in self._refreshers:
            refresher(scene)

    def on_refresh(self, refresher: Callable[[Scene], None]) -> None:
        self._refreshers.append(refresher)

    def add(self, title: str | None, widget: QWidget, when: Test | None = None) -> None:
        self._rows.addRow(title, widget) if title else self._rows.addRow(widget)
        if when:
            self.on_refresh(lambda scene: self._set_visible(widget, bool(when(scene))))

    def _set_visible(self, widget: QWidget, visible: bool) -> None:
        # Qt calls a row that was only just added invisible, and then shows it; so the state is kept here.
        if self._visible.get(widget) != visible:
            self._visible[widget] = visible
            self._rows.setRowVisible(widget, visible)
            widget.setVisible(visible)

    def _set(self, path: str, title: str, value: object) -> None:
        owner = path.rpartition(".")[0]
        if owner and value_at(self.session.case, owner) is None:  # a box commits as it is hidden, its subject gone
            return
        self.session.edit(path, value, f"Change {title[:1].lower()}{title[1:]}" if title else "Change a setting")

    def number(
        self, title: str, path: str, owner: type, decimals: int = 1, step: float = 1.0, *,
        found: Callable[[Scene], float] | None = None, unit: Unit | None = None, when: Test | None = None,
        tip: str = "", auto: str = "auto", most: float = math.inf, chosen: Callable[[Any], None] | None = None,
    ) -> NumberBox:  # fmt: skip
        """With `found`, the value may be None: a tick says so, and the box then shows what was found."""
        low, high, own_unit = limits_of(owner, path.rpartition(".")[2])
        box, tick = NumberBox(low, high, decimals, step), QCheckBox(auto)
        box.setObjectName(path)
        box.setToolTip(tip)
        box.setWrapping(own_unit == "°")
        tick.setObjectName(f"{path}:auto")
        shown_in = unit or (lambda: (own_unit, 1.0))

        put = chosen or partial(self._set, path, title)

        def commit() -> None:
            put(min(max(box.value() * shown_in()[1], low), high))

        def refresh(scene: Scene) -> None:
            value, (name, size) = value_at(scene.case, path), shown_in()
            if box.suffix().strip() != name or box.property("size_of_unit") != size:
                with QSignalBlocker(box):
                    box.set_unit(name)
                    box.setRange(low / size, min(high, most) / size)
                    box.setProperty("size_of_unit", size)
            tick.setChecked(value is None)
            box.show_value((value if value is not None else found(scene) if found else math.nan) / size)

        box.valueChanged.connect(commit)
        tick.clicked.connect(lambda ticked: put(None) if ticked else commit())
        self.add(title, row_of(box, tick) if found else box, when)
        self.on_refresh(refresh)
        return box

    def choice(
        self, title: str, path: str, choices: Mapping[Any, str] | Callable[[Scene], Mapping[Any, str]], *,
        current: Callable[[Scene], object] | None = None, chosen: Callable[[Any], None] | None = None,
        when: Test | None = None,
    ) -> ChoiceBox:  # fmt: skip
        box = ChoiceBox()
        box.setObjectName(path)
        box.activated.connect(lambda: (chosen or partial(self._set, path, title))(box.value))
        value = current or (lambda scene: value_at(scene.case, path))
        self.on_refresh(lambda scene: box.offer(choices(scene) if callable(choices) else choices, value(scene)))
        self.add(title, box, when)
        return box

    def switch(self, title: str, path: str, when: Test | None = None, tip: str = "") -> QCheckBox:
        box = QCheckBox(title)
        box.setToolTip(tip)
        box.setObjectName(path)
        box.clicked.connect(lambda ticked: self._set(path, title, ticked))
        self.on_refresh(lambda scene: box.setChecked(bool(value_at(scene.case, path))))
        self.add(None, box, when)
        return box

    def folded(self, title: str, when: Test | None = None) -> "Form":
        """A section for what is rarely needed, shut until it is asked for."""
        inner, holder = Form(self.session), QWidget()
        opener = flat_button(checkable=True)
        opener.setText(title)
        opener.setArrowType(Qt.ArrowType.RightArrow)
        opener.setObjectName(title)
        opener.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        opener.setStyleSheet("QToolButton { border: none; }")

        def toggle(opened: bool) -> None:
            opener.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
            inner.refresh(self.session.scene)
            inner.setVisible(opened)

        opener.toggled.connect(toggle)
        layout = QVBoxLayout(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(opener)
        layout.addWidget(inner)
        inner.hide()
        self.add(None, holder, when)
        self.on_refresh(lambda scene: inner.refresh(scene) if opener.isChecked() else None)
        return inner

    def group(self, when: Test) -> "Form":
        """Rows that come and go together."""
        inner = Form(self.session)
        self.add(None, inner, when)
        self.on_refresh(lambda scene: inner.refresh(scene) if when(scene) else None)
        return inner
