"""The Edit menu. The clipboard has a module of its own."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction

from yardedit.gui.commands.menu_bar import Menu, StandardKey, select_first
from yardedit.gui.panels.wagons.table import WagonsTable
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.playback import Playback
from yardedit.gui.state.route import RouteState
from yardedit.gui.tools.toolbox import Toolbox
from yardedit.gui.widgets.forms import literal
from yardedit.layout import arranging
from yardedit.model import GRID, Change, Marker, Point, Vehicle, Yard


def declare_undo(document: Document, menu: Menu) -> None:
    history = document.history
    for title, act, keys, possible, named in (
        ("Undo", history.undo, [StandardKey.Undo], history.canUndoChanged, history.undoTextChanged),
        ("Redo", history.redo, [StandardKey.Redo, "Ctrl+Y"], history.canRedoChanged, history.redoTextChanged),
    ):
        action = menu.add(title, act, *keys, why_not=f"There is nothing to {title.lower()}")
        action.setEnabled(False)
        possible.connect(action.setEnabled)
        named.connect(partial(_retitle, action, title))


def _retitle(action: QAction, title: str, what: str) -> None:
    action.setText(literal(f"{title} {what}"))


def declare_selecting(document: Document, wagons: WagonsTable, focus: Focus, menu: Menu) -> None:
    def select_all() -> None:
        yard = document.yard
        document.select([*yard.tracks, *yard.nodes, *yard.vehicles, *yard.markers, *yard.notes])

    menu.separate()
    menu.add("Select All", lambda: wagons.selectAll() if wagons.has_keyboard else select_all(), StandardKey.SelectAll)
    menu.add("Find…", focus.finding_wanted.emit, StandardKey.Find)
    menu.add("Rename", focus.typing_wanted.emit, "F2", when=lambda: document.selection, why_not=select_first("rename"))


def declare_cancel(toolbox: Toolbox, playback: Playback, document: Document, routing: RouteState, menu: Menu) -> None:
    def back_out() -> None:
        """By one step: the gesture, the playback, the selection, the finish, the start."""
        if toolbox.back_out():
            return
        if playback.active:
            playback.stop()
        elif document.selection:
            document.select(())
        else:
            routing.step_back()

    menu.add("Cancel", back_out, "Esc")


def _drawn_first(verb: str) -> str:
    return select_first(verb, "the tracks, nodes or notes")


class ArrangingCommands:
    def __init__(self, document: Document) -> None:
        self._document = document

    def declare(self, menu: Menu) -> None:
        mirror, rotate = (
            partial(menu.add, when=self._any_drawn, why_not=_drawn_first(v)) for v in ("mirror", "rotate")
        )
        menu.separate()
        mirror("Mirror Left to Right", lambda: self.mirror(vertically=False), "Ctrl+M")
        mirror("Mirror Top to Bottom", lambda: self.mirror(vertically=True), "Ctrl+Shift+M")
        rotate("Rotate Right", lambda: self.rotate(90), "Ctrl+R")
        rotate("Rotate Left", lambda: self.rotate(-90), "Ctrl+Shift+R")
        nudge = partial(menu.submenu("Nudge").add, when=self._any_drawn, why_not=_drawn_first("nudge"), on_canvas=True)
        for way, step in {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}.items():
            nudge(f"Nudge {way}", partial(self.nudge, *step), way)

    def _any_drawn(self) -> bool:
        """Vehicles and markers have no place of their own in the drawing."""
        return any(not isinstance(item, Vehicle | Marker) for item in self._document.selected_items())

    def nudge(self, right: int, down: int) -> None:
        step = self._document.yard.properties.lens.drawn(Point(right * GRID, down * GRID))
        self._document.edit("Move", lambda yard: arranging.move(yard, self._document.selected_pieces(), step))

    def mirror(self, *, vertically: bool) -> None:
        self._turn("Mirror", lambda yard, ids: arranging.mirror(yard, ids, "vertical" if vertically else "horizontal"))

    def rotate(self, degrees: float) -> None:
        self._turn("Rotate", lambda yard, ids: arranging.rotate(yard, ids, degrees))

    def _turn(self, what: str, edit: Callable[[Yard, list[str]], Change]) -> None:
        if self._document.edit(what, lambda yard: edit(yard, self._document.selected_pieces())) == Change():
            self._document.refused.emit("That leaves the selection just as it is")
