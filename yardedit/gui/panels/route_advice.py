"""What the route panel points out beside its answer, each with the one click that mends it."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from yardedit.gui.state.document import Document
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.route import RouteState
from yardedit.gui.widgets.forms import button, column, label, literal
from yardedit.model import edits
from yardedit.model.edits.clearances import is_unmarked, lacks_marks
from yardedit.model.text import metres
from yardedit.shunting import is_unpowered, locomotives_for


class _Advice(QWidget):
    def __init__(self, role: str, mend: Callable[[], object]) -> None:
        super().__init__()
        self.words, self.button = label(role=role), button("", mend)
        self.setLayout(column(self.words, self.button))
        self.hide()

    def _say(self, words: str = "", offer: str = "") -> None:
        self.words.setText(words)
        self.words.setVisible(bool(words))
        self.button.setText(literal(offer))
        self.button.setVisible(bool(offer))
        self.setVisible(bool(words or offer))


class LocomotiveAdvice(_Advice):
    def __init__(self, routing: RouteState, editor: PlanEditor) -> None:
        super().__init__("alert", editor.fetch_wanted.emit)
        self._routing, self._editor = routing, editor

    def follow(self) -> None:
        answer, wagons = self._routing.answer, self._routing.mover
        if not (answer and wagons and isinstance(self._routing.start, str) and is_unpowered(wagons)):
            self._say()
        elif not (engines := locomotives_for(answer.yard, wagons)):
            self._say(f"{wagons.label} has no locomotive, and the yard has none to fetch it. Press V to place one.")
        else:
            engine = engines[0].label if len(engines) == 1 and len(engines[0].label) <= 20 else "a Locomotive"
            offer = f"Fetch with {engine}" if self._editor.changing is None else ""
            self._say(f"{wagons.label} has no locomotive.", offer)


class OpenEndsAdvice(_Advice):
    def __init__(self, routing: RouteState) -> None:
        super().__init__("muted", routing.lengthen_short_ends)
        self._routing = routing

    def follow(self) -> None:
        ends = self._routing.short_ends
        one = f"Lengthen the Open End by {metres(sum(ends.values()))}"
        self._say(offer=f"Lengthen the {len(ends)} Open Ends" if len(ends) > 1 else one if ends else "")


class ClearanceAdvice(_Advice):
    def __init__(self, document: Document, routing: RouteState) -> None:
        super().__init__("muted", lambda: document.edit("Add Clearance Marks", edits.add_default_clearances))
        self._document, self._routing = document, routing

    def follow(self, *, tick_shows: bool) -> None:
        """It keeps quiet until there is a mover, or the option is in view."""
        routing, yard = self._routing, self._document.yard
        default = yard.properties.default_clearance
        offer = f"Add Marks at {metres(default)}" if default else ""
        if not (routing.options.get("clearance") and (tick_shows or routing.mover)):
            self._say()
        elif lacks_marks(yard):
            self._say("This yard has no clearance marks to respect, so a train may stop right at a switch.", offer)
        elif self._passes_unmarked():
            self._say("Some switches on this route have no clearance marks to respect.", offer)
        else:
            self._say()

    def _passes_unmarked(self) -> bool:
        answer = self._routing.answer
        return answer is not None and any(is_unmarked(answer.yard, node) for node, _ in answer.route.marks)
