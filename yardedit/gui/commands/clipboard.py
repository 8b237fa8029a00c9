"""The commands that cut, copy, paste, duplicate and delete."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication

from yardedit import formats
from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.menu_bar import Menu, StandardKey, select_first
from yardedit.gui.commands.wagon_lists import WagonListCommands
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.layout import clipboard
from yardedit.layout.levelling import whole_frame
from yardedit.layout.snapping import on_grid
from yardedit.model import GRID, Point, Yard, YardError, edits
from yardedit.model.text import counted

_YARD_MIME = "application/x-yardedit-railml"


class ClipboardCommands:
    def __init__(
        self, document: Document, planning: PlanState, canvas: Canvas, messages: Messages, wagons: WagonListCommands
    ) -> None:
        self._wagons = wagons
        self._document, self._planning, self._canvas, self._messages = document, planning, canvas, messages

    def declare(self, menu: Menu) -> None:
        def chosen(title: str, act: Callable[[], object], *keys: str | StandardKey) -> None:
            menu.add(title, act, *keys, when=lambda: self._document.selection, why_not=select_first(title.lower()))

        wagons = self._wagons
        menu.separate()
        chosen("Cut", self._either(self.cut, wagons.cut), StandardKey.Cut)
        chosen("Copy", self._either(self.copy, wagons.copy), StandardKey.Copy)
        menu.add("Paste", self._either(self.paste, wagons.paste), StandardKey.Paste)
        chosen("Duplicate", self.duplicate, "Ctrl+D")
        chosen("Delete", self._either(self.delete, wagons.table.delete), "Del", "Backspace")

    def _either(self, on_canvas: Callable[[], object], in_table: Callable[[], object]) -> Callable[[], object]:
        return lambda: in_table() if self._wagons.table.has_keyboard else on_canvas()

    def delete(self) -> None:
        if all(map(self._planning.may_edit_vehicle, self._document.selection)):
            before = self._document.snapshot
            self._document.edit("Delete", lambda yard: edits.delete(yard, self._document.selected_pieces()))
            if lost := _goals_lost(before, self._document.yard):
                self._messages.said.emit(f"That was the goal of {counted(lost, 'wagon')}. Undo brings it back.")

    def _fragment(self) -> Yard | None:
        try:
            fragment = clipboard.extract(self._document.yard, self._document.selected_pieces())
        except YardError as error:
            self._messages.refused.emit(str(error))
            return None
        return fragment

    def copy(self) -> bool:
        if (fragment := self._fragment()) is None:
            return False
        data = QMimeData()
        data.setData(_YARD_MIME, QByteArray(formats.to_bytes(fragment)))
        QGuiApplication.clipboard().setMimeData(data)
        return True

    def cut(self) -> None:
        if self.copy():
            self.delete()

    def paste(self) -> None:
        if self._wagons.holds_list():
            self._wagons.paste()
            return
        data = QGuiApplication.clipboard().mimeData()
        try:
            if data is None or not data.hasFormat(_YARD_MIME):
                raise YardError("the clipboard holds no tracks")
            fragment = formats.from_bytes(bytes(data.data(_YARD_MIME).data())).yard
        except YardError as error:
            self._messages.refused.emit(str(error))
            return
        canvas, lens = self._canvas, self._canvas.view.lens
        box = whole_frame(fragment, lens)
        aim = canvas.pointer.at if canvas.pointer else canvas.view.area().centre
        offset = lens.drawn(on_grid(lens.seen(aim).plus(box.centre, -1))) if box else Point(GRID, GRID)
        self._document.edit_and_select("Paste", lambda yard: clipboard.paste(yard, fragment, offset))

    def duplicate(self) -> None:
        if (fragment := self._fragment()) is not None:
            lens = self._canvas.view.lens
            offset = lens.drawn(
                on_grid(Point(0, (box.height if (box := whole_frame(fragment, lens)) else 0) + 4 * GRID))
            )
            self._document.edit_and_select("Duplicate", lambda yard: clipboard.paste(yard, fragment, offset))


def _goals_lost(before: Yard, after: Yard) -> int:
    """Among the units that are still there."""
    kept = ((before.vehicles[key], each) for key, each in after.vehicles.items() if key in before.vehicles)
    return sum(
        bool(old.goal and not new.goal) for was, now in kept for old, new in zip(was.units, now.units, strict=False)
    )
