"""The commands that take the shunting sheet out of the window: to the printer, or as PDF or CSV."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from yardedit import shunting
from yardedit.atomic import write_atomically
from yardedit.formats.csv_text import csv_bytes
from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.commands.page_dialog import PAPER_NAMES, PageDialog, print_pages, usual_paper
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.region import local_csv
from yardedit.gui.widgets.forms import Choice
from yardedit.pictures.pages.export import pdf_of
from yardedit.pictures.pages.page import Page
from yardedit.pictures.pages.paper import PAPERS, Paper
from yardedit.pictures.pages.sheet_pdf import sheet_pages


class SheetCommands:
    def __init__(
        self,
        window: QWidget,
        editor: PlanEditor,
        planning: PlanState,
        exporter: Exporter,
        preferences: Preferences,
        canvas: Canvas,
    ) -> None:
        self._window, self._editor, self._planning = window, editor, planning
        self._exporter, self._preferences, self._canvas = exporter, preferences, canvas

    def declare(self, menu: Menu) -> None:
        add = partial(menu.add, when=lambda: self._editor.has_plan)
        menu.separate()
        add("Print the Shunting Sheet…", self.print)
        add("Shunting Sheet as PDF…", lambda: self.export(".pdf"))
        add("Compact Switch List as PDF…", lambda: self.export(".pdf", compact=True))
        add("Shunting Sheet as CSV…", lambda: self.export(".csv"))

    def print(self) -> None:
        paper = Choice(PAPER_NAMES, usual_paper(self._preferences))
        form = Choice({False: "With pictures", True: "Compact switch list"}, self._preferences.flag("compact", False))
        choices = {"Form": form, "Paper": paper}
        dialog = PageDialog(
            self._window, "Print", "Shunting Sheet", choices, lambda: self._pages(PAPERS[paper.value], form.value)
        )
        if pages := dialog.ask():
            self._preferences.set("paper", paper.value)
            self._preferences.set("compact", form.value)
            print_pages(self._window, pages, partial(self._pages, compact=form.value))

    def export(self, suffix: str, *, compact: bool = False) -> None:
        def write(path: Path) -> None:
            if suffix == ".pdf":
                write_atomically(path, pdf_of(self._pages(PAPERS[usual_paper(self._preferences)], compact)))
            else:
                rows = shunting.sheet_of(self._planning.replay_now()).csv_rows()
                write_atomically(path, csv_bytes(rows, local_csv()))

        self._exporter.write(f"{suffix[1:].upper()} shunting sheet", suffix, write)

    def _pages(self, paper: Paper, compact: bool) -> Sequence[Page]:
        replayed, labelled = self._planning.replay_now(), self._canvas.scene.labelled
        return sheet_pages(replayed, self._exporter.title, paper, compact=compact, labelled=labelled)
