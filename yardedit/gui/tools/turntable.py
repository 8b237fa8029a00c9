"""Places a turntable, and lays its legs."""

from yardedit.gui.canvas.input import Pointer
from yardedit.gui.tools.clicks import Click, ClickTool
from yardedit.layout.snapping import pick
from yardedit.layout.turntables import lay_leg, place_turntable
from yardedit.model import Node
from yardedit.model.labels import label_of


class TurntableTool(ClickTool):
    name, shortcut, button = "Turntable", "T", False
    purpose = "Click an end, a track or empty ground to put a turntable there."

    def click_at(self, pointer: Pointer) -> Click | None:
        hit, table = pointer.pick(self.yard), self._table_in_hand()
        at = hit.at if hit and (hit.node or pointer.shift) else pointer.on_grid(pointer.at)
        if hit and hit.node and self.yard.kind(hit.node) == "turntable":
            return None
        if table:
            name = label_of(self.yard, table) or "the turntable"
            hint = f"Click where the next leg of {name} ends. Esc finishes this turntable."
            return Click("Lay Leg", hint, at, lambda yard: lay_leg(yard, table.id, at))
        if hit and not hit.node:
            at = (pick(self.yard, at, 1e-6) or hit).at
        return Click("Place Turntable", self.purpose, at, lambda yard: place_turntable(yard, at))

    def _table_in_hand(self) -> Node | None:
        nodes = (item for item in self.document.selected_items() if isinstance(item, Node))
        return next((node for node in nodes if node.table_length is not None), None)

    def move(self, pointer: Pointer) -> None:
        self._click = self.click_at(pointer)
        self.propose(self._click.edit if self._click else None, aside=self.is_large)

    def press(self, pointer: Pointer) -> None:
        if click := self.click_at(pointer):
            self.commit(click.what, click.edit)
        hit = pick(self.yard, click.at if click else pointer.at, pointer.radius, lens=pointer.lens)
        if hit and hit.node and self.yard.kind(hit.node) == "turntable":
            self.document.select([hit.node])
        self.cancel()

    def hint(self) -> str:
        if not self._click and (table := self._table_in_hand()):
            name = label_of(self.yard, table) or "the turntable"
            return f"Click where each leg of {name} ends. Esc finishes this turntable."
        return super().hint()
