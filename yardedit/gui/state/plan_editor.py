"""Turns the route in hand into a step of the plan, and changes and deletes steps."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Signal

from yardedit import shunting
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import Question, RouteState
from yardedit.model import Move, Step, Track, Vehicle
from yardedit.model.text import counted


class PlanEditor(QObject):
    said = Signal(str)
    fetch_wanted = Signal()
    """For the wagons of the route in hand."""

    def __init__(self, document: Document, planning: PlanState, routing: RouteState, focus: Focus) -> None:
        super().__init__(document)
        self._document, self._planning, self._routing, self._focus = document, planning, routing, focus

    @property
    def has_plan(self) -> bool:
        return bool(self._document.yard.plan.steps)

    @property
    def changing(self) -> int | None:
        """The index of the step that `carry_out` would replace."""
        return self._planning.changing

    def mover(self) -> Vehicle | None:
        """The vehicle that is chosen for routing, or else the one selected."""
        start, selection = self._routing.start, self._document.selection
        key = start if isinstance(start, str) else next(iter(selection)) if len(selection) == 1 else ""
        return self._planning.yard.vehicles.get(key) if self._planning.ready else None

    def add(self, what: str, steps: Sequence[Step]) -> None:
        """The steps go in at the point of the plan that is shown."""
        planning, index = self._planning, self._planning.cursor
        at_end = index == len(self._document.yard.plan.steps)
        planning.chosen, planning.changing = None if at_end else index + len(steps), None
        self._document.edit(what, lambda yard: shunting.insert_steps(yard, index, steps))
        self._routing.choose_finish(None, exit=None, lead=None)
        number = f"step {index + 1}" if len(steps) == 1 else f"steps {index + 1} to {index + len(steps)}"
        self.said.emit(f"Added to the plan as {number}.")

    def add_job(self, what: str, steps: Sequence[Step]) -> None:
        self.add(what, steps)
        self._routing.clear()
        self._document.select(())
        self.said.emit(f"{what}: {counted(len(steps), 'step')} added to the plan. K plays it.")
        self._focus.panel_wanted.emit("Plan")

    def ask(self, hint: str, about: type[Vehicle] | type[Track], answered: Callable[[str], None]) -> None:
        """Have the user point at what a step needs."""
        self._focus.tool_wanted.emit("Route")
        self._routing.ask(Question(f"{hint} Esc cancels.", about, answered))

    # Moves

    def can_carry_out(self) -> bool:
        answer = self._routing.answer
        ready = isinstance(self._routing.start, str) and not self._routing.searching
        return ready and answer is not None and answer.route.found and answer.request is not None

    def carry_out(self) -> None:
        answer, index = self._routing.answer, self._planning.changing
        if not (self.can_carry_out() and answer and answer.request):
            return
        move = shunting.move_from_request(answer.request)
        if index is None:
            wagons = self._routing.mover
            self.add("Carry Out Move", [move])
            if wagons and shunting.is_unpowered(wagons):
                self.said.emit(f"Added to the plan, though {wagons.label} has no locomotive.")
        else:
            self._routing.clear()
            self._document.edit("Change Step", lambda yard: shunting.replace_step(yard, index, move))
            self._planning.go_to(None)
            self._focus.panel_wanted.emit("Plan")

    def visit(self, number: int) -> None:
        """Drop the route in hand, and look at the yard after so many steps."""
        self._routing.clear()
        self._planning.go_to(number)

    def change_step(self, index: int) -> None:
        if isinstance(step := self._document.yard.plan.steps[index], Move):
            self._focus.tool_wanted.emit("Route")
            self._planning.go_to(index, changing=index)
            self._routing.ask_for(shunting.request_from_move(step))

    def delete_step(self, index: int) -> None:
        self._document.edit("Delete Step", lambda yard: shunting.delete_step(yard, index))

    def clear_plan(self) -> None:
        self._document.edit("Clear Plan", shunting.clear_plan)

    def start_afresh(self) -> None:
        """Make what is shown the starting positions, and drop the steps that led there."""
        planning = self._planning
        if planning.ready:
            count, planning.chosen = planning.cursor, None
            self._document.edit("Start Afresh", lambda yard: shunting.make_start(yard, count, planning.replayed))
