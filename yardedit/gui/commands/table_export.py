"""The commands that export the tracks and the distance matrix, as CSV for the user's own spreadsheet."""

from functools import partial

from PySide6.QtWidgets import QWidget

from yardedit.atomic import write_atomically
from yardedit.formats.csv_text import csv_bytes
from yardedit.formats.report import Progress
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.panels.tracks import track_rows
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.region import local_csv
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.state.worker import IsCancelled
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import NumberField, column, form, label
from yardedit.routing import Router


class TableExportCommands:
    def __init__(
        self, window: QWidget, planning: PlanState, routing: RouteState, tasks: Tasks, exporter: Exporter
    ) -> None:
        self._window, self._planning, self._routing = window, planning, routing
        self._tasks, self._exporter = tasks, exporter

    def declare(self, menu: Menu) -> None:
        add = partial(menu.submenu("Export Table").add, when=lambda: self._planning.yard.tracks)
        add("Tracks as CSV…", self.export_tracks)
        add("Distance Matrix as CSV…", self.export_matrix)

    def export_tracks(self) -> None:
        self._write("CSV table of tracks", csv_bytes(track_rows(self._planning.yard), local_csv(), decimals=3))

    def export_matrix(self) -> None:
        mover = self._routing.mover
        field, fault = NumberField(mover.length if mover else self._routing.length, "m"), label(role="alert")
        field.selectAll()
        field.refused.connect(fault.setText)
        field.entered.connect(lambda _: fault.clear())
        words = label("The shortest distances between all track ends, with the yard taken as empty.")
        if not dialogs.fill_in(self._window, "Distance Matrix", column(words, form({"Train length": field}), fault)):
            return
        if fault.text():
            self._tasks.refused.emit(fault.text())
            return
        yard, length, dialect = self._planning.yard, field.value or 0.0, local_csv()

        def work(progress: Progress, _: IsCancelled) -> bytes:
            matrix = Router(yard).matrix(length, progress=lambda done: progress(done, ""))
            return csv_bytes(matrix.csv_rows(), dialect)

        self._tasks.run_if_idle(
            "Working out the distances",
            work,
            partial(self._write, "CSV distance matrix"),
            lambda error: self._tasks.refused.emit(str(error)),
        )

    def _write(self, kind: str, data: bytes) -> None:
        self._exporter.write(kind, ".csv", lambda path: write_atomically(path, data))
