"""The Wagons table as Qt sees it."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from yardedit.gui.panels.wagons.rows import USUAL_COLUMNS, UnitRow, columns_of
from yardedit.model.text import natural_key

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_TEXT_ROLES = (_Role.DisplayRole.value, _Role.EditRole.value)
_ALIGNMENT = _Role.TextAlignmentRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


class WagonsModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[UnitRow] = []
        self.columns = list(USUAL_COLUMNS)
        self._order = 0, Qt.SortOrder.AscendingOrder

    def show_rows(self, rows: list[UnitRow], *, afresh: bool) -> None:
        """Rows keep their places through edits, so that the one being typed in does not run away."""
        by_key, columns = {row.key: row for row in rows}, columns_of(rows)
        if afresh or by_key.keys() != {row.key for row in self.rows} or not set(columns) <= set(self.columns):
            self.beginResetModel()
            self.columns = columns
            self.rows = self._sorted(rows)
            self.endResetModel()
        elif rows:
            self.rows = [by_key[row.key] for row in self.rows]
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(self.columns) - 1))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self.show_rows(self.rows, afresh=True)

    def _sorted(self, rows: list[UnitRow]) -> list[UnitRow]:
        """Blank cells come last. Equal goals go by their order, and all else that is equal as it stands."""
        index, order = self._order
        column = self.columns[index if index < len(self.columns) else 0]

        def key(row: UnitRow) -> Any:
            value = column.value(row)
            return natural_key(value) if isinstance(value, str) else value

        rows = sorted(rows, key=lambda row: (natural_key(row.track), row.spot.place, row.spot.position))
        if column.field == "goal":
            rows.sort(key=lambda row: (row.unit.order is None, row.unit.order or 0.0))
        filled = sorted(filter(column.text, rows), key=key, reverse=order == Qt.SortOrder.DescendingOrder)
        return filled + [row for row in rows if not column.text(row)]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if role in _TEXT_ROLES:
            return self.columns[section].title if across else section + 1
        if role == _ALIGNMENT:
            # Not to the right, where the arrow of the sorting is.
            return _LEFT if across and not self.columns[section].numeric else Qt.AlignmentFlag.AlignCenter
        return None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if role in _TEXT_ROLES:
            column, row = self.columns[index.column()], self.rows[index.row()]
            text, is_shown_place = column.text(row), role == _Role.DisplayRole and column.field in ("track", "goal")
            return row.unnamed.get(text, text) if is_shown_place else text
        return _RIGHT if role == _ALIGNMENT and self.columns[index.column()].numeric else None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        return _FIXED if self.columns[index.column()].field == "position" else _EDITABLE
