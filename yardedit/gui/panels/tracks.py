"""A table of all tracks that can be sorted and edited."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QWidget

from yardedit.formats.csv_text import Cell
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.widgets.table import Table
from yardedit.gui.widgets.typed_numbers import clarified, parse_number
from yardedit.model import Change, Track, Yard, edits
from yardedit.model.labels import label_of
from yardedit.model.text import composed, natural_key, number
from yardedit.shunting import usable_stretch

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag


class _Column(NamedTuple):
    title: str
    value: Callable[[Yard, Track], Any]
    """Text, a number, None for no number, or a truth for a tick box."""
    edit: Callable[[Yard, Track, Any], Change] | None = None

    @property
    def unit(self) -> str:
        return self.title.partition(", ")[2]


def _free(yard: Yard, track: Track) -> float:
    return max(gap.length for gap in yard.vacancies(track.id))


def _setting(key: str, read: Callable[[Any], Any]) -> Callable[[Yard, Track, Any], Change]:
    return lambda yard, track, value: edits.alter(yard, [track.id], **{key: read(value)})


def _name(yard: Yard, track: Track, text: str) -> Change:
    """A line that has no name yet is named whole."""
    if track.name or yard.road_of(track.id):
        return edits.alter(yard, [track.id], name=text.strip())
    return edits.name_line(yard, track.id, text.strip())


def _road(yard: Yard, track: Track, text: str) -> Change:
    """Another road's name puts the track into that road, and no name takes it out of its own."""
    if not (name := text.strip()):
        return edits.drop_from_road(yard, [track.id])
    if road := next((road for road in yard.roads.values() if composed(road.name) == composed(name)), None):
        return edits.add_to_road(yard, road.id, [track.id])
    return edits.make_road(yard, [port.track for port in edits.line_of(yard, track.id)], name)


_COLUMNS = (
    _Column("Name", label_of, _name),
    _Column("Id", lambda _, track: track.id),
    _Column("Road", lambda yard, track: road.label if (road := yard.road_of(track.id)) else "", _road),
    _Column("Length, m", lambda _, track: float(track.length), _setting("length", partial(parse_number, unit="m"))),
    _Column("Usable, m", lambda yard, track: usable_stretch(yard, track.id).length),
    _Column("Longest free, m", _free),
    _Column(
        "Limit, km/h",
        lambda _, track: track.speed_limit,
        _setting("speed_limit", lambda text: parse_number(text, "km/h") if text.strip() else None),
    ),
    _Column(
        "Connecting",
        lambda _, track: track.role == "connecting",
        _setting("role", lambda ticked: "connecting" if ticked else "destination"),
    ),
    _Column("Locked", lambda _, track: track.locked, _setting("locked", bool)),
    _Column("Vehicles", lambda yard, track: ", ".join(vehicle.label for vehicle in yard.vehicles_on(track.id))),
)


def track_rows(yard: Yard) -> list[list[Cell]]:
    """The table with its headings, for a file."""
    tracks = sorted(yard.tracks.values(), key=lambda track: (natural_key(track.label), track.id))
    values = ([column.value(yard, track) for column in _COLUMNS] for track in tracks)
    rows = [["yes" if value is True else "no" if value is False else value for value in row] for row in values]
    return [[column.title for column in _COLUMNS], *rows]


class TracksModel(QAbstractTableModel):
    def __init__(self, document: Document, planning: PlanState) -> None:
        super().__init__(document)
        self._document, self._planning, self._yard = document, planning, Yard()
        self.ids: list[str] = []
        self._order = 0, Qt.SortOrder.AscendingOrder

    def follow(self) -> None:
        """Rows keep their places through edits, so that the one being typed in does not run away."""
        self._yard = self._planning.yard
        if self._yard.tracks.keys() != set(self.ids):
            self.sort(*self._order)
        elif self.ids:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.ids) - 1, len(_COLUMNS) - 1))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def key(track: Track) -> Any:
            value = _COLUMNS[column].value(self._yard, track)
            return natural_key(value) if isinstance(value, str) else value or 0, natural_key(track.id)

        self.beginResetModel()
        self._order = column, order
        tracks = sorted(self._yard.tracks.values(), key=key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.ids = [track.id for track in tracks]
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.ids)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return (
            _COLUMNS[section].title if role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None
        )

    def _value(self, index: _Index) -> Any:
        return _COLUMNS[index.column()].value(self._yard, self._yard.tracks[self.ids[index.row()]])

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        value = self._value(index)
        if isinstance(value, bool):
            state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
            return state if role == _Role.CheckStateRole else None
        if role in (_Role.DisplayRole, _Role.EditRole):
            return value if isinstance(value, str) else "" if value is None else number(value, 1)
        if role == _Role.TextAlignmentRole and not isinstance(value, str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        if not index.isValid() or not _COLUMNS[index.column()].edit:
            return flags
        return flags | (_Flag.ItemIsUserCheckable if isinstance(self._value(index), bool) else _Flag.ItemIsEditable)

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        column, key = _COLUMNS[index.column()], self.ids[index.row()]
        if role == _Role.CheckStateRole:
            value = Qt.CheckState(value) == Qt.CheckState.Checked
        elif value == self.data(index):
            # Opening and closing a cell must not round the value that it shows.
            return False
        edit = column.edit
        return bool(edit and self._document.edit("Edit Track", lambda yard: edit(yard, yard.tracks[key], value)))


class TracksPanel(Table):
    def __init__(self, document: Document, planning: PlanState, navigator: Navigator) -> None:
        super().__init__(model := TracksModel(document, planning))
        self._navigator, self.tracks = navigator, model
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        for index, each in enumerate(_COLUMNS):
            self.setColumnWidth(
                index,
                max(
                    self.fontMetrics().horizontalAdvance(each.title) + 32, 110 if each.title in ("Name", "Road") else 64
                ),
            )
        self.selectionModel().selectionChanged.connect(self._select)
        planning.changed.connect(self._follow)

    def commitData(self, editor: QWidget) -> None:
        unit = _COLUMNS[self.indexAt(editor.geometry().center()).column()].unit
        if unit and isinstance(editor, QLineEdit) and editor.isModified():
            with self.keeping_open(editor):
                editor.setText(clarified(self, editor.text(), unit))
        super().commitData(editor)

    def showEvent(self, event: QShowEvent) -> None:
        self.tracks.follow()

    def _follow(self) -> None:
        if self.isVisible():
            self.tracks.follow()

    def _select(self) -> None:
        rows = [index.row() for index in self.selectionModel().selectedRows()]
        if rows:
            self._navigator.go_to(self.tracks.ids[row] for row in rows)
