"""The Wagons panel: keeps its table, the plan's step and the canvas together."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_tag
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.panels.wagons.rows import unit_rows
from yardedit.gui.panels.wagons.table import WagonsTable
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.widgets.forms import button, column, holding, label, row
from yardedit.model import Yard
from yardedit.model.text import counted, metres
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import FLAT, pen, stroke
from yardedit.pictures.vehicles import spine

_EMPTY = (
    "No wagons yet. Import a wagon list, drop one on the window, or copy its cells in a spreadsheet and paste them "
    "here.\nIt needs the columns track, wagon and length, and may have kind, position, goal, order and any others."
)


class WagonsPanel(QWidget):
    import_wanted = Signal()

    def __init__(
        self, document: Document, planning: PlanState, canvas: Canvas, navigator: Navigator, messages: Messages
    ) -> None:
        super().__init__()
        self._document, self._planning, self._canvas, self._navigator = document, planning, canvas, navigator
        self.table = WagonsTable(document, planning, messages)
        self._shown: tuple[Yard, Yard] | None = None
        self._step: int | None = None
        self._syncing, self._marking = False, False
        self.advice, self.summary = label(_EMPTY, "muted"), label(role="muted")
        self.advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.table.viewport().setLayout(column(self.advice, margin=12))
        self.export_menu = QMenu(self)
        self.export = button("Export", lambda: None)
        self.export.setMenu(self.export_menu)
        side = holding(column(self.summary, None, button("Import…", self.import_wanted.emit), self.export, margin=8))
        side.setFixedWidth(9 * self.fontMetrics().height())
        self.setLayout(row(self.table, side))
        self.setFocusProxy(self.table)
        self.table.chosen.connect(self._show_chosen)
        self.table.clicked.connect(self._show_chosen)
        planning.changed.connect(self.follow)
        document.selected.connect(self._follow_selection)
        document.replaced.connect(self._forget)
        canvas.overlays.append(self._paint_chosen)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()
        self._follow_selection()

    def hideEvent(self, event: QHideEvent) -> None:
        self._canvas.update()

    def _forget(self) -> None:
        self._step = None

    @property
    def yard_shown(self) -> Yard:
        return self._planning.yard if self._planning.cursor else self._document.snapshot

    def follow(self) -> None:
        yards, step = (self._document.snapshot, self.yard_shown), self._planning.cursor
        if not self.isVisible() or (self._shown and self._shown[0] is yards[0] and self._shown[1] is yards[1]):
            return
        rows = unit_rows(*yards)
        self.table.wagons.show_rows(rows, afresh=step != self._step)
        self._shown, self._step = yards, step
        wagons = sum(row.unit.kind == "wagon" for row in rows)
        facts = [counted(wagons, "wagon"), counted(len(rows) - wagons, "locomotive")]
        facts = [words for words in facts if not words.startswith("0 ")]
        facts.append(f"{metres(sum(row.unit.length for row in rows), 0)} in all")
        self.summary.setText("\n".join([f"After step {step}:"] * bool(step) + facts) if rows else "")
        self.advice.setVisible(not rows)
        self.export.setEnabled(bool(rows))

    def go_to(self, vehicle_id: str, number: str) -> None:
        """Select one unit of a vehicle that is shown, and find it on the canvas."""
        rows = enumerate(self.table.wagons.rows)
        self.table.select_rows([at for at, row in rows if (row.spot.vehicle, row.unit.number) == (vehicle_id, number)])
        self._show_chosen()

    def _follow_selection(self) -> None:
        """Vehicles that are selected on the canvas are selected here."""
        if self.isVisible() and not self._syncing:
            chosen, self._syncing, self._marking = self._document.selection, True, False
            self.table.select_rows([at for at, row in enumerate(self.table.wagons.rows) if row.spot.vehicle in chosen])
            self._syncing = False

    def _show_chosen(self) -> None:
        if self._syncing or not (rows := self.table.selected_rows()):
            return
        self._syncing = self._marking = True
        self._document.select(row.spot.vehicle for row in rows)
        self._syncing = False
        yard = self._document.yard
        points = [
            point for row in rows for part in row.spot.body if part.track in yard.tracks for point in yard.trace(part)
        ]
        self._navigator.zoom_to(points)
        self._canvas.update()

    def _paint_chosen(self, painter: QPainter, picture: Picture) -> None:
        """The selection's outline goes round whole vehicles, so the units themselves are marked."""
        if not (self._marking and self.isVisible()):
            return
        scene = picture.scene
        rows = [
            row
            for row in self.table.selected_rows()
            if row.spot.vehicle in scene.vehicles and all(part.track in scene.yard.tracks for part in row.spot.body)
        ]
        mark = pen(scene.theme.accent, picture.bar_height + 14, FLAT, 0.45)
        chosen = Counter(row.spot.vehicle for row in rows)
        in_part = {key for key, count in chosen.items() if count < len(scene.vehicles[key].units)}
        for each in (each for each in rows if each.spot.vehicle in in_part):
            stroke(painter, spine(scene.yard, picture.view, each.spot.body), mark)
        if len(rows) == 1:
            track, start, stop = rows[0].spot.body[0]
            paint_tag(painter, picture, scene.yard.locate(track, (start + stop) / 2)[0], rows[0].unit.number)
