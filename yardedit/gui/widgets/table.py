"""A table that is sorted and typed into, and the text that spreadsheets exchange."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QAbstractItemModel, QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView, QWidget

_EDITING_KEYS = (Qt.Key.Key_F2, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Table(QTableView):
    def __init__(self, model: QAbstractItemModel) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setModel(model)
        self.setSortingEnabled(True)
        self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)

    def commit_editor(self) -> None:
        if self.state() == QAbstractItemView.State.EditingState:
            self.commitData(self.indexWidget(self.currentIndex()))

    @contextmanager
    def keeping_open(self, editor: QWidget) -> Iterator[None]:
        """A question takes the focus, upon which the delegate would commit the editor again and delete it."""
        editor.removeEventFilter(self.itemDelegate())
        try:
            yield
        finally:
            # The window is not active again yet, so closing the editor would not hand the keyboard back.
            if self.window().focusWidget() is editor and not editor.hasFocus():
                self.setFocus()
            editor.installEventFilter(self.itemDelegate())

    def event(self, event: QEvent) -> bool:
        # A letter begins a cell's text; as a key of the window it would choose a tool.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._edits(event):
            event.accept()
            return True
        return super().event(event)

    def _edits(self, event: QKeyEvent) -> bool:
        held = event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
        if held or not self.selectionModel().hasSelection():
            return False
        return event.key() in _EDITING_KEYS or (event.text().isprintable() and bool(event.text()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _EDITING_KEYS:
            super().keyPressEvent(event)
        elif self.state() != QAbstractItemView.State.EditingState:
            self.edit(self.currentIndex(), QAbstractItemView.EditTrigger.EditKeyPressed, event)


def cells_as_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def cells_of_text(text: str) -> list[list[str]]:
    r"""An empty line is one empty cell, as a spreadsheet copies it.

    >>> cells_of_text('a\t"b\nc"\r\n\r\n')
    [['a', 'b\nc'], ['']]
    """
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        # A quotation mark that quotes nothing is part of the text.
        rows = [line.split("\t") for line in text.splitlines()]
    return [[cell.strip() for cell in row] or [""] for row in rows]
