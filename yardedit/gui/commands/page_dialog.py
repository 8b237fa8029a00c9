"""The dialog before an export or a print: the pages as they will be, and the choices that shape them."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication, QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from yardedit.gui.state.preferences import Preferences
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import Choice, column, form, holding, row
from yardedit.gui.widgets.page_preview import PagePreview
from yardedit.model import YardError
from yardedit.pictures.pages.export import layout_of, paint_pages
from yardedit.pictures.pages.page import Page
from yardedit.pictures.pages.paper import PAPERS, Paper

PAPER_NAMES = {name: name.capitalize() for name in PAPERS}
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


def usual_paper(preferences: Preferences) -> str:
    """The last one chosen, and at first the region's."""
    name = preferences.text("paper")
    return name if name in PAPERS else "letter" if QLocale().territory() in _LETTER_COUNTRIES else "A4"


class PageDialog(QDialog):
    def __init__(
        self, parent: QWidget, verb: str, what: str, choices: Mapping[str, Choice], pages: Callable[[], Sequence[Page]]
    ) -> None:
        """`pages` lays them out as the choices stand."""
        super().__init__(parent.window())
        self.setWindowTitle(f"{verb} {what}")
        self.choices, self._lay_out, self.preview = choices, pages, PagePreview()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        go = self.buttons.addButton(f"{verb}…", QDialogButtonBox.ButtonRole.AcceptRole)
        go.setProperty("role", "primary")
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        for choice in choices.values():
            choice.setMinimumContentsLength(15)
            choice.chosen.connect(self._refresh)
        parts = row(self.preview, holding(column(form(choices), None)))
        parts.setSpacing(14)
        parts.setStretchFactor(self.preview, 1)
        self.setLayout(column(parts, self.buttons, margin=14))
        go.setDefault(True)
        self.resize(parent.window().size() * 0.85)
        self._refresh()

    def _refresh(self, *_: Any) -> None:
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            self.preview.show_pages(self._lay_out())
        finally:
            QGuiApplication.restoreOverrideCursor()

    def ask(self) -> Sequence[Page]:
        """The pages, or none if it is cancelled. The choices can be read until the event loop runs again."""
        accepted = self.exec()
        self.deleteLater()
        return self.preview.pages if accepted else ()


def ask_for_printer(parent: QWidget, printer: QPrinter, pages: int) -> bool:
    # Only Linux's dialog opens without a printer. The others would close at once, and say nothing.
    if sys.platform != "linux" and printer.outputFormat() != QPrinter.OutputFormat.NativeFormat:
        dialogs.tell(parent, "There is no printer.", "Add one in your system's settings, or export a PDF instead.")
        return False
    dialog = QPrintDialog(printer, parent.window())
    dialog.setMinMax(1, pages)
    accepted = dialog.exec()
    dialog.deleteLater()
    return bool(accepted)


def print_pages(parent: QWidget, pages: Sequence[Page], on_other_paper: Callable[[Paper], Sequence[Page]]) -> None:
    """If the printer is given another paper, the pages are laid out again for it, and never shrunk."""
    printer, wanted = QPrinter(QPrinter.PrinterMode.HighResolution), layout_of(pages[0])
    printer.setDocName(pages[0].title)
    printer.setPageSize(wanted.pageSize())
    printer.setPageOrientation(wanted.orientation())
    if not ask_for_printer(parent, printer, len(pages)):
        return
    printer.setFullPage(True)
    size = printer.pageLayout().fullRect(QPageLayout.Unit.Point)
    if max(abs(size.width() - pages[0].points[0]), abs(size.height() - pages[0].points[1])) > 2:
        try:
            pages = on_other_paper(Paper(size.width(), size.height()))
        except YardError as error:
            dialogs.tell(parent, "Nothing was printed.", dialogs.sentence(str(error)))
            return
    ranges = printer.pageRanges()
    chosen = [page for number, page in enumerate(pages, 1) if ranges.isEmpty() or ranges.contains(number)]
    if not chosen:
        dialogs.tell(parent, "Nothing was printed.", f"The last page is page {len(pages)}.")
    elif not paint_pages(chosen, printer):
        dialogs.tell(parent, "The printer did not take the page.")
