"""Small widgets that panels, tools and dialogs share. Every label shows plain text, as it may hold users' names."""

import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from yardedit.gui.widgets.typed_numbers import clarified, parse_number
from yardedit.model.errors import EditError
from yardedit.model.text import in_reading_order, number


class _Label(QLabel):
    def setText(self, text: str) -> None:
        super().setText(in_reading_order(text))


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    widget = _Label(in_reading_order(text), textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    if wrap:
        # A long name must not widen the panel.
        widget.setMinimumWidth(1)
    return widget


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it so."""
    return f"<p style='white-space:pre-wrap'>{html.escape(in_reading_order(text))}</p>"


def literal(text: str) -> str:
    """For menus and buttons, where an ampersand marks a key and a tab a shortcut."""
    return in_reading_order(" ".join(text.split())).replace("&", "&&")


def button(text: str, clicked: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.clicked.connect(lambda: clicked())
    return widget


class _WrappingCheck(QCheckBox):
    """Breaks its words into lines, where a plain one would widen the panel."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._words = text.split()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        metrics = self.fontMetrics()
        room, lines = self.width() - 2 * metrics.height(), self._words[:1]
        for word in self._words[1:]:
            if metrics.horizontalAdvance(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        self.setText("\n".join(lines))


def check(text: str, state: bool, toggled: Callable[[bool], object], *, wrap: bool = False) -> QCheckBox:
    box = (_WrappingCheck if wrap else QCheckBox)(literal(text))
    box.setChecked(state)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.clicked.connect(lambda: toggled(box.checkState() == Qt.CheckState.Checked))
    return box


def show_state(box: QCheckBox, state: bool | None) -> None:
    """None shows that the selected things differ."""
    box.setTristate(state is None)
    ticked = Qt.CheckState.Checked if state else Qt.CheckState.Unchecked
    box.setCheckState(Qt.CheckState.PartiallyChecked if state is None else ticked)


def _fill(layout: QHBoxLayout | QVBoxLayout, parts: Iterable[QWidget | QLayout | None]) -> None:
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def row(*parts: QWidget | QLayout | None) -> QHBoxLayout:
    """None is a stretch."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    _fill(layout, parts)
    return layout


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(8)
    _fill(layout, parts)
    return layout


def form(rows: Mapping[str, QWidget | QLayout] | None = None) -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for caption, field in (rows or {}).items():
        layout.addRow(caption, field)
    return layout


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    # It cannot be scrolled sideways, so what it holds must give way.
    widget.setMinimumWidth(1)
    area.setWidget(widget)
    return area


def listing(*headers: str) -> QTreeWidget:
    tree = QTreeWidget()
    tree.setRootIsDecorated(False)
    tree.setUniformRowHeights(True)
    tree.setAlternatingRowColors(True)
    tree.setHeaderLabels(headers)
    tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    return tree


def add_row(tree: QTreeWidget, *cells: str) -> None:
    QTreeWidgetItem(tree, list(map(in_reading_order, cells))).setToolTip(len(cells) - 1, tooltip(cells[-1]))


class ShortList(QTreeWidget):
    """A list inside a form: as high as its rows, up to a dozen, and never wider than the form."""

    def __init__(self, headers: Sequence[str], clicked: Callable[[int], None] | None = None) -> None:
        super().__init__()
        self.setObjectName("short")
        self.setRootIsDecorated(False)
        self._rows: Sequence[Sequence[str]] = ()
        self.setHeaderLabels(headers)
        self.setAlternatingRowColors(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if clicked:
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
            self.clicked.connect(lambda index: clicked(index.row()))

    def show_rows(self, rows: Sequence[Sequence[str]], icons: Sequence[QIcon] = ()) -> None:
        if rows != self._rows or icons:
            self._rows = rows
            self.clear()
            items = [QTreeWidgetItem(list(cells)) for cells in rows]
            for item, icon in zip(items, icons, strict=False):
                item.setIcon(0, icon)
            self.addTopLevelItems(items)
            self.ensurePolished()
            self.setFixedHeight(self.sizeHintForRow(0) * min(len(rows), 12) + 2 * self.fontMetrics().height())


class Choice(QComboBox):
    chosen = Signal(object)

    def __init__(self, choices: Mapping[Any, str], value: Any = None) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPlaceholderText("various")
        self.offer(choices, value)
        self.activated.connect(lambda index: self.chosen.emit(self._values[index]))

    def offer(self, choices: Mapping[Any, str], value: Any) -> None:
        self._values = list(choices)
        texts = list(map(in_reading_order, choices.values()))
        if [self.itemText(index) for index in range(self.count())] != texts:
            self.clear()
            self.addItems(texts)
            # The box may be too narrow for its words, but its list need not be.
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 600))
        self.set_value(value)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def set_value(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not change what happens to pass under the pointer.
        event.ignore()


class TextField(QLineEdit):
    """Reports what the user typed, once, on Enter or on leaving."""

    typed = Signal(str)

    def __init__(self, text: str = "", placeholder: str = "") -> None:
        super().__init__(text, placeholderText=placeholder)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(64)
        self.editingFinished.connect(self.commit)

    def show_text(self, text: str) -> None:
        """Unless the user is typing."""
        if not self.isModified() and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.typed.emit(self.text())


class NumberField(TextField):
    """With a placeholder it may be left empty, which is the value None."""

    entered = Signal(object)
    refused = Signal(str)

    def __init__(
        self, value: float | None, unit: str = "", placeholder: str = "", *, whole: bool = False, positive: bool = False
    ) -> None:
        super().__init__("", placeholder)
        self._unit, self._whole, self._blank = unit, whole, placeholder
        self._positive = positive
        self.set_value(value)
        self.typed.connect(self._read)

    def set_value(self, value: float | None, *, various: bool = False) -> None:
        self.value = value
        self.setPlaceholderText("various" if various else self._blank)
        self.show_text("" if value is None else f"{number(value, 3)} {self._unit}".strip())

    def _read(self, text: str) -> None:
        text = clarified(self, text, self._unit)
        try:
            value = None if self._blank and not text.strip() else parse_number(text, self._unit)
            if self._whole and value is not None and not value.is_integer():
                raise EditError(f'"{text}" is not a whole number')
            if self._positive and value == 0:
                raise EditError("it must be more than 0")
        except EditError as error:
            self.set_value(self.value)
            self.refused.emit(str(error))
            return
        self.set_value(int(value) if self._whole and value is not None else value)
        self.entered.emit(self.value)
