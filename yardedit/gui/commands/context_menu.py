"""The menu of a right click on the canvas."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import target_at
from yardedit.gui.state.document import Document
from yardedit.model import Vehicle

Offer = Callable[[QMenu, Vehicle], None]
"""Adds what can be done with a vehicle."""


class ContextMenu(QObject):
    def __init__(
        self, canvas: Canvas, document: Document, actions: Mapping[str, QAction], offers: Sequence[Offer]
    ) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._actions, self._offers = canvas, document, actions, offers
        canvas.menu_wanted.connect(self._pop_up)

    def _pop_up(self, pointer: Pointer) -> None:
        canvas, document, menu = self._canvas, self._document, QMenu(self._canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        target = target_at(canvas.picture(), pointer)
        titles: Sequence[str] = ("Paste", "Select All", "Fit")
        if target:
            if target.item.id not in {*document.selection, *document.selected_pieces()}:
                document.select([target.item.id])
            titles = ("Rename", "Cut", "Copy", "Duplicate", "Delete")
            if isinstance(target.item, Vehicle):
                for offer in self._offers:
                    offer(menu, target.item)
                menu.addSeparator()
                titles = ("Turn Vehicle's Head", "Rename", "Delete")
            elif target.item.id in document.yard.tracks:
                titles = ("Make Road", "Lock or Unlock", *titles)
        menu.addActions([self._actions[title] for title in titles])
        menu.popup(canvas.mapToGlobal(QPoint(*map(round, canvas.view.pixel(pointer.at)))))
