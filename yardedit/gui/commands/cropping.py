"""The commands that keep a part of the yard."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject

from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.document import Document, Edit
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.crop import CropTool
from yardedit.model import Point, edits


class CropCommands(QObject):
    def __init__(
        self, document: Document, tool: CropTool, navigator: Navigator, focus: Focus, messages: Messages
    ) -> None:
        super().__init__(tool)
        self._document, self._tool, self._navigator = document, tool, navigator
        self._focus, self._messages = focus, messages

    def declare(self, menu: Menu) -> None:
        document = self._document
        menu.separate()
        menu.add("Crop to a Box", partial(self._focus.tool_wanted.emit, "Crop"), when=lambda: document.yard.tracks)
        menu.add("Crop to the Selection", self.to_selection, when=lambda: document.selection)
        self._tool.boxed.connect(self.to_box)

    def to_selection(self) -> None:
        self._crop(lambda yard: edits.crop(yard, self._document.selected_ids()))

    def to_box(self, corners: Sequence[Point]) -> None:
        self._crop(lambda yard: edits.crop_to_box(yard, corners))

    def _crop(self, edit: Edit) -> None:
        document, before = self._document, self._document.snapshot
        if change := document.edit("Crop", edit):
            document.select(())
            self._navigator.fit()
            self._focus.tool_wanted.emit("Select")
            self._messages.said.emit(f"Cropped away {edits.crop_losses(before, document.yard)}. Undo brings it back.")
        elif change is not None:
            self._messages.said.emit("That is the whole yard, so nothing was cropped.")
