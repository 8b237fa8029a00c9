"""What all tools share: a key, a hint, a live preview, and one undo step at the end."""

from functools import partial
from typing import ClassVar

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.input import InputHandler
from yardedit.gui.state.document import Document, Edit
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.previews import MANY_TRACKS, Preview, Previewer, preview_of
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.typed_numbers import clarified, parse_number
from yardedit.model import Change, Yard
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import SQUARE, pen

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Tool(QObject, InputHandler):
    proposed = Signal(object)
    """The change to preview, or None."""

    name: ClassVar[str]
    """Also the name of its icon."""
    shortcut: ClassVar[str]
    """A tool with none has no button either: a command starts it."""
    button: ClassVar[bool] = True
    """False for one that is seldom needed, and is only in the menu."""
    purpose: ClassVar[str]
    grid: ClassVar[bool] = True
    panel: ClassVar[str] = "Inspector"

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(canvas)
        self.document, self.canvas, self.messages = document, canvas, messages
        self.typed = ""
        """The number being typed during a gesture."""
        self.proposal = Preview()
        self._previewer = Previewer(self)
        self._previewer.ready.connect(self._show)
        canvas.overlays.append(self._paint_outline)

    @property
    def refusal(self) -> str:
        """Why the previewed edit cannot be made."""
        return self.proposal.refusal

    @property
    def yard(self) -> Yard:
        return self.document.yard

    @property
    def busy(self) -> bool:
        """Whether a gesture is under way."""
        return False

    def options(self) -> list[QWidget]:
        """For the bar above the canvas."""
        return []

    def hint(self) -> str:
        return self.purpose

    def activate(self) -> None:
        self.refresh()

    def deactivate(self) -> None:
        self.cancel()

    def cancel(self) -> None:
        """Drop the gesture in hand."""
        self.typed = ""
        self.propose(None)

    def refresh(self) -> None:
        self.messages.hinted.emit(sentence(self.refusal) if self.refusal else self.hint())
        self.canvas.update()

    def propose(self, edit: Edit | None, *, aside: bool = False) -> None:
        """Preview an edit. With `aside` it is worked out in another thread, and so must alter nothing itself."""
        lens = self.canvas.view.lens
        if edit and aside:
            self._previewer.ask(partial(preview_of, self.document.snapshot, edit, self.describe, lens))
            self.refresh()
        else:
            self._previewer.cancel()
            self._show(preview_of(self.yard, edit, self.describe, lens) if edit else Preview())

    @property
    def is_large(self) -> bool:
        return len(self.yard.tracks) > MANY_TRACKS

    def describe(self, before: Yard, after: Yard, change: Change) -> str:
        """The words of the preview."""
        return ""

    def _show(self, preview: Preview) -> None:
        self.proposal = preview
        self.proposed.emit(preview.change)
        self.refresh()

    def _paint_outline(self, painter: QPainter, picture: Picture) -> None:
        if self.proposal.outline:
            picture.paint_segments(painter, self.proposal.outline, pen(picture.scene.theme.accent, 1.5, SQUARE))

    def commit(self, what: str, edit: Edit) -> Change | None:
        self.clarify_typed()
        change = self.document.edit(what, edit)
        self.cancel()
        return change

    # Typing a number

    @property
    def takes_number(self) -> bool:
        return False

    def typed_number(self) -> float | None:
        return parse_number(self.typed) if self.typed else None

    def clarify_typed(self) -> None:
        self.typed = clarified(self.canvas, self.typed)

    def wants(self, event: QKeyEvent) -> bool:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            return False
        if event.key() in (*ENTER, Qt.Key.Key_Backspace):
            return self.busy or bool(self.typed)
        return self.takes_number and event.text() in list("0123456789.,")

    def key(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.confirm()
            return
        if event.key() != Qt.Key.Key_Backspace:
            self.typed = (self.typed + event.text())[:9]
        elif self.typed:
            self.typed = self.typed[:-1]
        else:
            self.step_back()
        if self.canvas.pointer:
            self.move(self.canvas.pointer)
        self.refresh()

    def confirm(self) -> None:
        """Enter was pressed."""

    def step_back(self) -> None:
        """Backspace was pressed with no number to shorten."""
