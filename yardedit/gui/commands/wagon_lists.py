"""Brings wagon lists in and out: by files, and by the clipboard while the Wagons table has the keyboard."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from yardedit.formats import wagon_lists
from yardedit.formats.report import Report
from yardedit.formats.wagon_lists import Row, WagonListError, delimited
from yardedit.formats.wagon_lists.cells import Cell
from yardedit.formats.wagon_lists.headings import find_columns
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.panels.wagons.panel import WagonsPanel
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.region import local_csv
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.dialogs import Role, sentence
from yardedit.gui.widgets.table import cells_as_text, cells_of_text
from yardedit.model import YardError
from yardedit.model.text import composed, counted, number
from yardedit.shunting import keeping_cuts

_READABLE = "Wagon lists (*.csv *.xlsx *.xlsm *.tsv *.txt)"
_MOST_CAUSES = 8


class WagonListCommands:
    def __init__(
        self,
        panel: WagonsPanel,
        document: Document,
        planning: PlanState,
        files: Files,
        exporter: Exporter,
        focus: Focus,
        messages: Messages,
    ) -> None:
        self._panel, self.table, self._document, self._planning = panel, panel.table, document, planning
        self._files, self._exporter, self._focus, self._messages = files, exporter, focus, messages
        panel.import_wanted.connect(self.choose_and_import)
        files.wagon_list_offered.connect(self.import_file)

    def declare_import(self, menu: Menu) -> None:
        menu.add("Import Wagon List…", self.choose_and_import, "Ctrl+I")
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(partial(self._pop_up, menu))

    def declare_export(self, menu: Menu) -> None:
        kinds = menu.submenu("Export Wagon List")
        for kind, suffix in (("Excel Workbook", ".xlsx"), ("CSV", ".csv")):
            export = partial(self._export, kind, suffix)
            self._panel.export_menu.addAction(
                kinds.add(f"As {kind}…", export, when=lambda: self._document.yard.vehicles)
            )

    def _pop_up(self, declared: Menu, at: QPoint) -> None:
        menu = QMenu(self.table)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([declared.bar.actions[title] for title in ("Cut", "Copy", "Paste", "Delete", "Select All")])
        if self.table.indexAt(at).isValid():
            menu.addSeparator()
            menu.addAction("Add a Wagon Behind", self.table.add_wagon)
        menu.popup(self.table.viewport().mapToGlobal(at))

    # Files

    def _export(self, kind: str, suffix: str) -> None:
        self._exporter.write(
            kind, suffix, partial(wagon_lists.write_wagon_list, self._panel.yard_shown, dialect=local_csv())
        )

    def choose_and_import(self) -> None:
        if path := dialogs.file_to_read(self._panel.window(), "Import a Wagon List", self._files.folder(), _READABLE):
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        self._place("Import Wagon List", path.name, partial(wagon_lists.read_wagon_list, path))

    def _place(self, what: str, source: str, read: Callable[[Report], Sequence[Row]], *, ask: bool = True) -> None:
        yard, window, report = self._document.yard, self._panel.window(), Report()
        try:
            if not yard.tracks:
                raise YardError("there are no tracks to stand wagons on: open or draw the yard first")
            if not (rows := read(report)):
                raise YardError("there are headings, but no wagons under them")
            answer = self._add_or_replace(rows) if ask and yard.vehicles else "Add"
            if answer == "Cancel":
                return
            change = keeping_cuts(yard, partial(wagon_lists.place_rows, rows=rows, replace=answer == "Replace"))
        except YardError as error:
            dialogs.tell(window, f"Nothing was placed from {source}.", *_causes(error))
            return
        if self._document.edit(what, lambda _: change) is None:
            return
        if yard.plan.steps:
            self._planning.go_to(0)
        self._focus.panel_wanted.emit("Wagons")
        self._messages.said.emit(f"Placed {_units(rows)} from {source}.")
        if notes := report.about("left out") + report.about("guessed"):
            dialogs.tell(window, f"Placed {_units(rows)}.", "\n".join(map(str, notes[:_MOST_CAUSES])), bad=False)

    def _add_or_replace(self, rows: Sequence[Row]) -> str:
        yard = self._document.yard
        known = {composed(unit.number) for vehicle in yard.vehicles.values() for unit in vehicle.units}
        again = sum(composed(row.wagon) in known for row in rows)
        words = [f"The list has {_units(rows)}" + (f", {again} of them already in the yard." if again else ".")]
        if yard.plan.steps:
            words.append("Replacing also deletes the plan, unless the list has the same vehicles.")
        answers = {"Add": Role.AcceptRole, "Replace": Role.DestructiveRole, "Cancel": Role.RejectRole}
        if again:
            # Adding could only fail, as a number is unique in the yard.
            answers = {"Replace": Role.AcceptRole, "Cancel": Role.RejectRole}
        question = "Replace the yard's vehicles?" if again else "Add to the yard's vehicles, or replace them?"
        return dialogs.ask(self._panel.window(), question, " ".join(words), answers)

    # The clipboard

    def copy(self) -> None:
        """The whole table is copied as it is exported, so that pasting it places the same trains."""
        if self.table.all_selected:
            whole = wagon_lists.table_of(self._panel.yard_shown)
            cells = [[c if isinstance(c, str) else "" if c is None else number(c, 9) for c in row] for row in whole]
        else:
            cells = self.table.selected_cells()
        if cells:
            QGuiApplication.clipboard().setText(cells_as_text(cells))

    def cut(self) -> None:
        self.table.widen_for_cutting()
        self.copy()
        self.table.delete()

    def holds_list(self) -> bool:
        """Whether the clipboard has text with the headings of a wagon list."""
        try:
            return any(not find_columns(sheet).missing for _, sheet in delimited.readings(_clipboard_text()))
        except WagonListError:
            return True
        except YardError:
            return False

    def paste(self) -> None:
        text = _clipboard_text()
        headings = [column.field or column.title for column in self.table.wagons.columns]
        if not (cells := cells_of_text(text)):
            self._messages.refused.emit("the clipboard holds no cells")
        elif self.holds_list() or _lacks_one_heading(cells[0]):
            self._place("Paste Wagon List", "the clipboard", partial(wagon_lists.rows_from_text, text, ()))
        elif self._are_new_rows(cells):
            self._place("Paste Wagons", "the clipboard", partial(wagon_lists.rows_from_text, text, headings), ask=False)
        elif self.table.selected_rows():
            self.table.paste_cells(cells)
        else:
            self._messages.refused.emit(
                "select the cell to paste at, or copy rows that begin with track, wagon, length"
            )

    def _are_new_rows(self, cells: Sequence[Sequence[str]]) -> bool:
        """Rows that begin with track, number and length, unless they are pasted at another column or over their own."""
        filled = [row for row in cells if any(row)]
        if not filled or any(len(row) < 3 for row in filled):
            return False
        if not self.table.selected_rows():
            return True
        known = {row.unit.number for row in self.table.wagons.rows}
        like_rows = all(row[1] and row[2][:1].isdigit() for row in filled)
        return like_rows and self.table.first_selected_column == 0 and known.isdisjoint(row[1] for row in filled)


def _clipboard_text() -> str:
    return QGuiApplication.clipboard().text()


def _lacks_one_heading(cells: Sequence[str]) -> bool:
    """Such a list is read all the same, for the reader to say which."""
    return not any(map(str.isdigit, "".join(cells))) and len(find_columns({1: list(map(Cell, cells))}).missing) == 1


def _units(rows: Sequence[Row]) -> str:
    wagons = sum(row.kind == "wagon" for row in rows)
    counts = {"wagon": wagons, "locomotive": len(rows) - wagons}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)


def _causes(error: YardError) -> tuple[str, str]:
    """The words of the dialog, and its details."""
    if not isinstance(error, WagonListError):
        return sentence(str(error)), ""
    lines = [f"Row {line}: {cause}" for line, cause in error.causes.items()]
    if len(lines) <= _MOST_CAUSES:
        return "\n".join(lines), ""
    return "\n".join([*lines[:_MOST_CAUSES], f"and {len(lines) - _MOST_CAUSES} more"]), "\n".join(lines)
