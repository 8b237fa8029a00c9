"""Drawing track, by dragging or by clicking from bend to bend."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_tag
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.state.document import Document, Edit
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.forms import check
from yardedit.layout.drawing import lay_track
from yardedit.layout.snapping import pick
from yardedit.model import KIND_NAMES, Change, Node, Point, Role, Yard
from yardedit.model.geometry import drawn_length
from yardedit.model.naming import called, capitalised
from yardedit.model.text import metres
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import FLAT, colour, disc, pen, stroke


class StrokeTool(Tool):
    """A gesture from a first point to a last, which may be a drag or separate clicks."""

    cursor = Qt.CursorShape.CrossCursor
    what = ""

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(document, canvas, messages)
        self.points: list[Point] = []
        self.tip: Point | None = None
        self._pressed: Pointer | None = None

    @property
    def busy(self) -> bool:
        return bool(self.points)

    def aim(self, pointer: Pointer) -> Point:
        origin = self.points[-1] if self.points else None
        return pointer.snap(self.yard, origin=origin)

    def edit(self, points: list[Point]) -> Edit:
        raise NotImplementedError

    def caption(self) -> str:
        return self.proposal.words

    def is_dear(self) -> bool:
        return self.is_large

    def ends_at(self, point: Point) -> bool:
        return True

    def line(self) -> list[Point]:
        return self.points if self.tip is None or self.points[-1:] == [self.tip] else [*self.points, self.tip]

    def press(self, pointer: Pointer) -> None:
        self.move(pointer)
        if not self.points:
            self.points, self._pressed = self.line(), pointer
            self.refresh()

    def move(self, pointer: Pointer) -> None:
        self.tip = self.aim(pointer)
        line = self.line()
        self.propose(self.edit(list(line)) if len(line) > 1 else None, aside=self.is_dear())

    def release(self, pointer: Pointer) -> None:
        first, self._pressed = self._pressed, None
        if not self.points or (first and not pointer.dragged_from(first)):
            return
        self.tip = self.aim(pointer)
        if first or self.tip == self.points[-1] or self.ends_at(self.tip):
            self.confirm()
        else:
            self.points.append(self.tip)

    def confirm(self) -> None:
        if len(line := self.line()) > 1:
            self.commit(self.what, self.edit(line))
        else:
            self.cancel()

    def finish(self) -> bool:
        was_busy, self.tip = self.busy, None
        self.confirm()
        return was_busy

    def step_back(self) -> None:
        del self.points[-1:]

    def cancel(self) -> None:
        self.points, self._pressed = [], None
        super().cancel()

    def leave(self) -> None:
        if not self.points:
            self.tip = None
            self.refresh()

    def paint(self, painter: QPainter, picture: Picture) -> None:
        theme, line = picture.scene.theme, picture.view.pixels(self.line())
        if self.refusal:
            stroke(painter, line, pen(theme.alert, 2.0, FLAT, dashes=(3, 2)))
        for point in line:
            disc(painter, point, 4.0, colour(theme.paper), pen(theme.accent, 1.8))
        if self.tip and len(line) > 1 and (words := "not possible" if self.refusal else self.caption()):
            paint_tag(painter, picture, self.tip, words, bad=bool(self.refusal))


class DrawTool(StrokeTool):
    name, shortcut, what = "Draw", "D", "Draw Track"
    purpose = "Drag to lay a track, or click from bend to bend. Start or end on a track to make a switch."

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(document, canvas, messages)
        self._role: Role = "destination"

    def options(self) -> list[QWidget]:
        return [check("Connecting track (trains do not stand on it)", False, self._set_connecting)]

    def _set_connecting(self, connecting: bool) -> None:
        self._role = "connecting" if connecting else "destination"

    @property
    def takes_number(self) -> bool:
        return self.busy

    def hint(self) -> str:
        if not self.busy:
            return self.purpose
        return "Click for a bend; double-click or Enter ends. Type a number for the length. Shift frees the angle."

    def ends_at(self, point: Point) -> bool:
        return point == self.points[0] or pick(self.yard, point, 1e-6) is not None

    def edit(self, points: list[Point]) -> Edit:
        return lambda yard: lay_track(yard, points, length=self.typed_number(), role=self._role)

    def commit(self, what: str, edit: Edit) -> Change | None:
        yard, line = self.yard, self.line()
        ends = [hit.node for at in (line[0], line[-1]) if (hit := pick(yard, at, 1e-6)) and hit.node]
        free = {node: yard.tracks[yard.ports(node)[0].track] for node in ends if len(yard.ports(node)) == 1}
        change = super().commit(what, edit)
        for node, track in free.items() if change else ():
            if track.pinned and node in yard.nodes and yard.kind(node) == "joint":
                self.messages.said.emit(
                    f"{capitalised(called(self.yard, track.id))} keeps its {metres(track.length)}, "
                    "and the new piece is a track of its own. "
                    "To make them one, click the joint with the junction tool (J)."
                )
        return change

    def caption(self) -> str:
        length = f"{self.typed}▏m" if self.typed else metres(drawn_length(self.line()) * self.yard.properties.scale, 0)
        return " · ".join(filter(None, [length, self.proposal.words]))

    def describe(self, before: Yard, after: Yard, change: Change) -> str:
        nodes = (item.id for item in change.added if isinstance(item, Node))
        grown = (key for key in nodes if len(after.ports(key)) > max(2, len(before.ports(key))))
        return " · ".join(sorted({KIND_NAMES[after.kind(key)] for key in grown}))
