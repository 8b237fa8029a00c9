"""The Wagons table's cells: selecting, typing, deleting, copying and pasting."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QSignalBlocker, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from yardedit.gui.panels.wagons.model import WagonsModel
from yardedit.gui.panels.wagons.rows import UnitRow
from yardedit.gui.panels.wagons.typing_in import Entry, entered
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.widgets.table import Table
from yardedit.gui.widgets.typed_numbers import all_clarified
from yardedit.model import Change, Yard, edits
from yardedit.model.text import counted
from yardedit.shunting import keeping_cuts


class WagonsTable(Table):
    chosen = Signal()
    """The selected cells are others."""

    def __init__(self, document: Document, planning: PlanState, messages: Messages) -> None:
        super().__init__(model := WagonsModel())
        model.setParent(self)
        self._document, self._planning, self._messages, self.wagons = document, planning, messages, model
        self.setAccessibleName("Wagons")
        self.setObjectName("wagons")
        self._kept: tuple[set[str], list[int]] = set(), []
        self.verticalHeader().setHighlightSections(False)
        self.selectionModel().selectionChanged.connect(self.chosen)
        model.modelAboutToBeReset.connect(self._keep_selection)
        model.modelReset.connect(self._fit_columns)
        model.dataChanged.connect(lambda: self._fit_columns(narrowing=False))
        model.modelReset.connect(self._restore_selection)

    @property
    def has_keyboard(self) -> bool:
        return self.isVisible() and self.window().focusWidget() is self

    def _fit_columns(self, *, narrowing: bool = True) -> None:
        metrics = self.fontMetrics()
        for index, column in enumerate(self.wagons.columns):
            longest = max(map(column.text, self.wagons.rows), key=len, default="")
            width = max(metrics.horizontalAdvance(column.title) + 40, metrics.horizontalAdvance(longest) + 24, 72)
            self.setColumnWidth(index, max(min(width, 260), 0 if narrowing else self.columnWidth(index)))

    # The selection. It is read by ranges, as asking for its cells is slow in a long table.

    def _selected(self) -> tuple[list[int], list[int]]:
        """The rows and the columns that have a selected cell."""
        selection = self.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        rows = {row for each in ranges for row in range(each.top(), each.bottom() + 1)}
        return sorted(rows), sorted({column for each in ranges for column in range(each.left(), each.right() + 1)})

    def selected_rows(self) -> list[UnitRow]:
        return [self.wagons.rows[index] for index in self._selected()[0]]

    @property
    def first_selected_column(self) -> int:
        return self._selected()[1][0]

    @property
    def all_selected(self) -> bool:
        return tuple(map(len, self._selected())) == (len(self.wagons.rows), len(self.wagons.columns))

    def select_rows(self, indexes: Sequence[int], columns: Sequence[int] = ()) -> None:
        model, selection = self.wagons, QItemSelection()
        left, right = (columns[0], columns[-1]) if columns else (0, len(model.columns) - 1)
        chosen = set(indexes)
        firsts, lasts = ([index for index in sorted(chosen) if index + step not in chosen] for step in (-1, 1))
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(model.index(first, left), model.index(last, right))
        if indexes:
            self.selectionModel().setCurrentIndex(
                model.index(indexes[0], left), QItemSelectionModel.SelectionFlag.NoUpdate
            )
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _keep_selection(self) -> None:
        self._kept = {row.unit.number for row in self.selected_rows()}, self._selected()[1]

    def _restore_selection(self) -> None:
        """The same wagons stay selected when their rows move, and the view stays where it is."""
        numbers, columns = self._kept
        rows = [at for at, row in enumerate(self.wagons.rows) if row.unit.number in numbers]
        with QSignalBlocker(self):
            self.setAutoScroll(False)
            self.select_rows(rows, [column for column in columns if column < len(self.wagons.columns)])
            self.setAutoScroll(True)

    def selected_cells(self) -> list[list[str]]:
        rows, columns = self._selected()
        return [[self.wagons.columns[column].text(self.wagons.rows[row]) for column in columns] for row in rows]

    # Edits

    def commitData(self, editor: QWidget) -> None:
        """What is typed goes into that column of all the selected rows, but a number into its own cell only."""
        if not isinstance(editor, QLineEdit) or not editor.isModified():
            return
        editor.setModified(False)
        cell: QModelIndex = self.indexAt(editor.geometry().center())
        column, rows = self.wagons.columns[cell.column()], self._selected()[0]
        rows = rows if cell.row() in rows and column.field != "wagon" else [cell.row()]
        with self.keeping_open(editor):
            self.enter("Edit Wagons", (Entry(self.wagons.rows[row], column, editor.text().strip()) for row in rows))

    def enter(self, what: str, entries: Iterable[Entry]) -> None:
        new = [entry for entry in entries if entry.is_new]
        texts = iter(all_clarified(self, [entry.text for entry in new if entry.column.numeric], "m"))
        new = [entry._replace(text=next(texts)) if entry.column.numeric else entry for entry in new]
        moving = {entry.row.key[0] for entry in new if entry.column.field == "track"}
        if all(map(self._planning.may_edit_vehicle, moving)):
            self._document.edit(what, lambda yard: entered(yard, new))

    def _only_blankable_cells(self) -> bool:
        return all(self.wagons.columns[column].may_be_blank for column in self._selected()[1])

    def widen_for_cutting(self) -> None:
        """Select all that `delete` would take."""
        if not self._only_blankable_cells():
            self.select_rows(self._selected()[0])

    def delete(self) -> None:
        """Empties cells of goals, orders and remarks. Any other cell takes its whole row along."""
        rows = self.selected_rows()
        if self._only_blankable_cells():
            cells = (
                (self.wagons.rows[cell.row()], self.wagons.columns[cell.column()]) for cell in self.selectedIndexes()
            )
            self.enter("Clear Cells", (Entry(row, column, "") for row, column in cells))
        elif self._recount("Delete Wagons", lambda yard: edits.remove_units(yard, (row.key for row in rows))):
            self._messages.said.emit(f"Deleted {rows[0].unit.number if len(rows) == 1 else counted(len(rows), 'row')}.")

    def _recount(self, title: str, edit: Callable[[Yard], Change]) -> bool:
        return bool(self._document.edit(title, lambda yard: keeping_cuts(yard, edit)))

    def add_wagon(self) -> None:
        """Behind the current one, ready for its number to be typed."""
        vehicle, index = self.wagons.rows[self.currentIndex().row()].key
        if self._recount("Add Wagon", lambda yard: edits.add_unit(yard, vehicle, index + 1, kind="wagon")):
            row = [row.key for row in self.wagons.rows].index((vehicle, index + 1))
            self.setCurrentIndex(cell := self.wagons.index(row, 1))
            self.edit(cell)

    def paste_cells(self, block: Sequence[Sequence[str]]) -> None:
        """From the selection's first cell on. A selection that is a multiple of the block is filled with it."""
        rows, columns = self._selected()
        height, width = len(block), max(map(len, block))
        if len(rows) % height:
            rows = list(range(rows[0], rows[0] + height))
        if len(columns) % width or len(columns) == len(self.wagons.columns):
            columns = list(range(columns[0], columns[0] + width))
        if rows[-1] >= len(self.wagons.rows) or columns[-1] >= len(self.wagons.columns):
            size = f"{counted(height, 'row')} and {counted(width, 'column')}"
            self._messages.refused.emit(f"the pasted cells, {size}, do not fit the table from the selected cell on")
            return
        padded = [[*cells, *[""] * (width - len(cells))] for cells in block]
        self.enter(
            "Paste Cells",
            (
                Entry(self.wagons.rows[row], self.wagons.columns[column], padded[down % height][across % width])
                for down, row in enumerate(rows)
                for across, column in enumerate(columns)
            ),
        )
