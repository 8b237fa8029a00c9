"""The Yard menu. Background pictures have a module of their own."""

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.menu_bar import Menu, select_first
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState
from yardedit.gui.tools.clicks import junction_click
from yardedit.gui.tools.toolbox import Toolbox
from yardedit.gui.tools.vehicle import VehicleTool
from yardedit.layout.clearance import mark_clearances
from yardedit.model import Change, Draft, Node, Track, Vehicle, Yard, edits, opposite
from yardedit.model.edits.clearances import is_unmarked
from yardedit.model.text import counted, metres


class TrackCommands:
    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        self._document, self._canvas, self._messages = document, canvas, messages

    def declare(self, menu: Menu) -> None:
        menu.add("Change Crossing or End, or Split", self.change_junction, "C")
        menu.add(
            "Merge Tracks",
            self.merge,
            "Ctrl+J",
            when=lambda: self._document.selection,
            why_not=select_first("merge", "two tracks, or the joint between them,"),
        )
        menu.add(
            "Lock or Unlock", self.toggle_lock, "Ctrl+L", when=self._tracks, why_not=select_first("lock", "the tracks")
        )

    def _tracks(self) -> list[Track]:
        known = self._document.yard.tracks
        return [known[key] for key in self._document.selected_pieces() if key in known]

    def merge(self) -> None:
        self._document.edit("Merge Tracks", lambda yard: edits.merge_tracks(yard, self._document.selected_pieces()))

    def change_junction(self) -> None:
        """Do what the junction tool would: under the pointer, or else at the selected node or track."""
        yard, pointer = self._document.yard, self._canvas.pointer
        click = junction_click(yard, pointer.at, pointer.radius, pointer.lens) if pointer else None
        for item in self._document.selected_items()[:1] if click is None else ():
            if isinstance(item, Node | Track):
                at = item.at if isinstance(item, Node) else yard.locate(item.id, item.length / 2)[0]
                click = junction_click(yard, at, 1e-3)
        if click:
            self._document.edit(click.what, click.edit)
        else:
            self._messages.refused.emit("Point at a crossing, an end, a joint or a track first")

    def toggle_lock(self) -> None:
        tracks = self._tracks()
        locked = not all(track.locked for track in tracks)
        self._document.edit(
            "Lock" if locked else "Unlock", lambda yard: edits.alter(yard, (t.id for t in tracks), locked=locked)
        )


class HeadCommand:
    def __init__(self, document: Document, planning: PlanState, routing: RouteState, toolbox: Toolbox) -> None:
        self._document, self._planning, self._routing, self._toolbox = document, planning, routing, toolbox

    def declare(self, menu: Menu) -> None:
        menu.add("Turn Vehicle's Head", self.flip, "H")

    def flip(self) -> None:
        """The selected vehicles, else the one about to be placed, else the route's mover."""
        tool, routing = self._toolbox.active, self._routing
        if self._flip_selected():
            return
        if isinstance(tool, VehicleTool):
            tool.flip_next()
        elif routing.mover and not isinstance(routing.start, str):
            routing.set_mover(routing.length, opposite(routing.head))
        else:
            self._document.refused.emit("Select a vehicle first")

    def _flip_selected(self) -> bool:
        """False if no vehicle is selected."""
        ids = [item.id for item in self._document.selected_items() if isinstance(item, Vehicle)]

        def flip(yard: Yard) -> Change:
            draft = Draft(yard)
            for key in ids:
                draft.apply(edits.flip_vehicle(yard, key))
            return draft.change()

        if all(map(self._planning.may_edit_vehicle, ids)):
            self._document.edit("Turn Vehicle", flip)
        return bool(ids)


class WholeYardCommands:
    def __init__(self, document: Document, messages: Messages) -> None:
        self._document, self._messages = document, messages

    def declare(self, menu: Menu) -> None:
        menu.add("Add Default Clearance Marks", self.add_default_marks)
        menu.add("Mark Clearances from the Map", self.mark_clearances)

    def add_default_marks(self) -> None:
        yard = self._document.yard
        count, default = sum(is_unmarked(yard, key) for key in yard.nodes), metres(yard.properties.default_clearance)
        if not count:
            self._messages.said.emit("Every switch and crossing has clearance marks already.")
        elif self._document.edit("Add Clearance Marks", edits.add_default_clearances):
            marked = counted(count, "switch or crossing", "switches and crossings")
            self._messages.said.emit(f"Marked {marked} at {default}, the default clearance in the yard's inspector.")

    def mark_clearances(self) -> None:
        if self._document.edit("Mark Clearances", mark_clearances) == Change():
            self._messages.said.emit("The clearance marks are already where the map puts them.")
