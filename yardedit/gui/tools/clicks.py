"""Tools whose whole gesture is a click."""

from typing import Literal, NamedTuple, get_args

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.state.document import Document, Edit
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.forms import Choice
from yardedit.layout import junctions
from yardedit.layout.crossings import flyover_near
from yardedit.layout.snapping import pick, pick_track
from yardedit.model import End, Marker, MarkerKind, Note, Point, Yard
from yardedit.model.edits import add_note, merge_tracks, place_marker, split_track
from yardedit.model.lens import PLAIN, Lens
from yardedit.model.naming import called
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import colour, disc, pen


class Click(NamedTuple):
    what: str
    hint: str
    at: Point
    edit: Edit


def junction_click(yard: Yard, at: Point, radius: float, lens: Lens = PLAIN) -> Click | None:
    """What the junction tool does at a point: the next form of whatever is there."""
    hit = pick(yard, at, radius, lens=lens)
    if hit is None:
        return None
    if (node := hit.node) and yard.kind(node) == "turntable":
        return None
    four_legs = node and len(yard.ports(node)) == 4 and yard.kind(node) != "three_way"
    crossing = hit.at if four_legs else flyover_near(yard, at, radius, lens)
    if crossing:
        hint = "Click for the next of diamond, either single slip, double slip and flyover."
        return Click("Change Crossing", hint, crossing, lambda yard: junctions.cycle_crossing(yard, crossing))
    if node is None:
        spot = pick_track(yard, at, radius, lens=lens) or hit
        hint = f"Click to split {called(yard, spot.track)} here."
        return Click("Split Track", hint, spot.at, lambda yard: split_track(yard, spot.track, spot.position))
    if len(yard.ports(node)) == 1:
        hint = f"Click to make this {'an open end' if yard.nodes[node].buffer_stop else 'a buffer stop'}."
        return Click("Change End", hint, hit.at, lambda yard: junctions.toggle_end(yard, node))
    if yard.kind(node) == "joint":
        return Click("Merge Tracks", "Click to merge the two tracks.", hit.at, lambda yard: merge_tracks(yard, [node]))
    return None


class ClickTool(Tool):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(document, canvas, messages)
        self._click: Click | None = None

    def click_at(self, pointer: Pointer) -> Click | None:
        raise NotImplementedError

    def hint(self) -> str:
        return self._click.hint if self._click else self.purpose

    def move(self, pointer: Pointer) -> None:
        self._click = self.click_at(pointer)
        self.refresh()

    def press(self, pointer: Pointer) -> None:
        if (click := self.click_at(pointer)) and (change := self.commit(click.what, click.edit)):
            old = {item.id for item in change.removed if isinstance(item, Marker)}
            self.document.select({item.id for item in change.added if isinstance(item, Marker | Note)} - old)
        self.move(pointer)

    def cancel(self) -> None:
        self._click = None
        super().cancel()

    def leave(self) -> None:
        self.cancel()

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if self._click:
            accent = picture.scene.theme.accent
            disc(painter, picture.view.pixel(self._click.at), 14, colour(accent, 0.1), pen(accent, 1.5))


class JunctionTool(ClickTool):
    name, shortcut = "Junction", "J"
    purpose = "Click a crossing to change its kind, an end to open or close it, a track to split it, a joint to merge."

    def click_at(self, pointer: Pointer) -> Click | None:
        return junction_click(self.yard, pointer.at, pointer.radius, pointer.lens)


class MarkerTool(ClickTool):
    name, shortcut = "Marker", "M"
    purpose = "Click just beside a track to put it on that side. Markers do not affect routing."
    grid = False

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(document, canvas, messages)
        self.kind = Choice({kind: kind.capitalize() for kind in get_args(MarkerKind)}, "signal")
        self.kind.chosen.connect(lambda _: self.canvas.setFocus())

    def options(self) -> list[QWidget]:
        return [self.kind]

    def click_at(self, pointer: Pointer) -> Click | None:
        hit, kind = pointer.pick_track(self.yard, 1.5), self.kind.value
        if hit is None:
            return None
        on_right = self.yard.locate(hit.track, hit.position)[1].cross(hit.at.towards(pointer.at)) >= 0
        side: Literal["left", "right"] = "right" if on_right else "left"
        # A signal stands to the right of the movements that it governs.
        direction: End | None = None if kind == "platform" else "end" if on_right else "begin"
        return Click(
            "Place Marker",
            self.purpose,
            hit.at,
            lambda yard: place_marker(yard, hit.track, round(hit.position), kind, direction=direction, side=side),
        )

    def move(self, pointer: Pointer) -> None:
        click = self.click_at(pointer)
        self.propose(click.edit if click else None)


class NoteTool(ClickTool):
    name, shortcut = "Note", "N"
    purpose = "Click where the note should begin, then type it."
    cursor = Qt.CursorShape.IBeamCursor

    def __init__(self, document: Document, canvas: Canvas, messages: Messages, focus: Focus) -> None:
        super().__init__(document, canvas, messages)
        self.focus = focus

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self.focus.typing_wanted.emit()

    def click_at(self, pointer: Pointer) -> Click | None:
        at = pointer.on_grid(pointer.at)
        return Click("Add Note", self.purpose, at, lambda yard: add_note(yard, at, "Note"))
