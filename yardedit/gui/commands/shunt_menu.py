"""The commands of the Shunt menu: they turn routes, couplings and jobs into steps of the plan."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from yardedit import shunting
from yardedit.atomic import write_atomically
from yardedit.formats.csv_text import csv_text
from yardedit.gui.bench import Bench, Question
from yardedit.gui.commands.exporting import ExportCommands
from yardedit.gui.state.route_searches import Request
from yardedit.gui.state.worker import IsCancelled
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import literal
from yardedit.model import Couple, Move, Step, Track, Uncouple, Vehicle, Yard
from yardedit.model.text import counted
from yardedit.pictures.sheet_pdf import sheet_pdf

_Job = Callable[[Yard, Request, IsCancelled], list[Step]]


def _has_engine(vehicle: Vehicle) -> bool:
    return any(part.kind == "locomotive" for part in shunting.parts_of(vehicle))


class ShuntingCommands:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._document, self._planning, self._routing = (
            bench,
            bench.document,
            bench.planning,
            bench.routing,
        )

    def mover(self) -> Vehicle | None:
        """The vehicle that is chosen for routing, or else the one selected."""
        start, selection = self._routing.start, self._document.selection
        key = start if isinstance(start, str) else next(iter(selection)) if len(selection) == 1 else ""
        return self._planning.yard.vehicles.get(key) if self._planning.ready else None

    def _add(self, what: str, steps: Sequence[Step]) -> None:
        """The steps go in at the point of the plan that is shown."""
        planning, index = self._planning, self._planning.cursor
        at_end = index == len(self._document.yard.plan.steps)
        planning.chosen, planning.changing = None if at_end else index + len(steps), None
        self._document.edit(what, lambda yard: shunting.insert_steps(yard, index, steps))
        self._routing.choose_finish(None, exit=None)
        number = f"step {index + 1}" if len(steps) == 1 else f"steps {index + 1} to {index + len(steps)}"
        self._bench.said.emit(f"Added to the plan as {number}.")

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
            self._add("Carry Out Move", [move])
        else:
            self._routing.clear()
            self._document.edit("Change Step", lambda yard: shunting.replace_step(yard, index, move))
            self._planning.go_to(None)
            self._bench.panel_wanted.emit("Plan")

    def change_step(self, index: int) -> None:
        if isinstance(step := self._document.yard.plan.steps[index], Move):
            self._bench.tool_wanted.emit("Route")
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

    # Coupling

    def _couplings(self, menu: QMenu, vehicle: Vehicle) -> None:
        for other in shunting.touching(self._planning.yard, vehicle.id):
            step = Couple(vehicle.id, other.id)
            menu.addAction(literal(f"Couple to {other.label}"), partial(self._add, "Couple", [step]))

    def _splits(self, menu: QMenu, vehicle: Vehicle) -> None:
        for cut in shunting.cuts(vehicle):
            words = literal(cut.text[:1].upper() + cut.text[1:])
            menu.addAction(words, partial(self._add, "Uncouple", [Uncouple(vehicle.id, cut.after)]))

    def couple(self) -> None:
        self._choose(self._couplings, "{} touches no other vehicle: go up to one first")

    def choose_split(self) -> None:
        self._choose(self._splits, "{} is all of one piece")

    def _choose(self, fill: Callable[[QMenu, Vehicle], None], otherwise: str) -> None:
        """Do the only thing there is to do, or offer the choice at the vehicle."""
        if (vehicle := self.mover()) is None:
            return
        canvas, menu = self._bench.canvas, QMenu(self._bench.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill(menu, vehicle)
        if len(menu.actions()) > 1:
            x, y = canvas.view.pixel(self._planning.yard.locate(vehicle.track, vehicle.position)[0])
            inside = QPoint(int(min(max(x, 0), canvas.width())), int(min(max(y + 12, 0), canvas.height())))
            menu.popup(canvas.mapToGlobal(inside))
            return
        if menu.isEmpty():
            self._bench.refused.emit(otherwise.format(vehicle.label))
        else:
            menu.actions()[0].trigger()
        menu.deleteLater()

    # Jobs

    def offer_jobs(self, menu: QMenu, vehicle: Vehicle) -> None:
        """Fill the menu of a right click on a vehicle."""
        if not self._planning.ready:
            return
        if engine := self._engine_for(vehicle):
            menu.addAction(literal(f"Run Round with {engine.label}"), partial(self._run_round, engine.id, vehicle.id))
            menu.addAction(literal(f"Fetch with {engine.label} to…"), partial(self._ask_where, engine.id, vehicle.id))
        elif len(vehicle.parts) > 1:
            menu.addAction("Run Round", partial(self._run_round, vehicle.id, None))
        if vehicle.kind != "wagons":
            menu.addAction("Turn on a Wye or Loop", partial(self._turn, vehicle.id))
        self._couplings(menu, vehicle)
        if shunting.cuts(vehicle):
            self._splits(menu.addMenu("Uncouple"), vehicle)
        menu.addSeparator()

    def _engine_for(self, wagons: Vehicle) -> Vehicle | None:
        """The chosen mover, or else the yard's only locomotive."""
        vehicles, start = self._planning.yard.vehicles, self._routing.start
        chosen = vehicles.get(start) if isinstance(start, str) else None
        engines = [chosen] if chosen else [each for each in vehicles.values() if _has_engine(each)]
        return engines[0] if len(engines) == 1 and engines[0] != wagons and not _has_engine(wagons) else None

    def _ask(self, hint: str, about: type[Vehicle] | type[Track], answered: Callable[[str], None]) -> None:
        self._bench.tool_wanted.emit("Route")
        self._bench.question = Question(f"{hint} Esc cancels.", about, answered)
        self._bench.hinted.emit(self._bench.question.hint)

    def ask_run_round(self) -> None:
        if (engine := self.mover()) and len(engine.parts) > 1:
            self._run_round(engine.id, None)
        elif engine:
            self._ask(
                f"Click the wagons that {engine.label} should run round.", Vehicle, partial(self._run_round, engine.id)
            )

    def ask_fetch(self) -> None:
        if engine := self.mover():
            self._ask(
                f"Click the wagons that {engine.label} should fetch.", Vehicle, partial(self._ask_where, engine.id)
            )

    def _ask_where(self, engine: str, wagons: str) -> None:
        def fetch(finish: str) -> None:
            self._do("Fetch", lambda yard, *how: shunting.fetch(yard, engine, wagons, finish, *how))

        self._ask("Click the track to bring them to.", Track, fetch)

    def _run_round(self, engine: str, wagons: str | None) -> None:
        self._do("Run Round", lambda yard, *how: shunting.run_round(yard, engine, wagons, *how))

    def turn(self) -> None:
        if vehicle := self.mover():
            self._turn(vehicle.id)

    def _turn(self, vehicle: str) -> None:
        self._do("Turn", lambda yard, *how: shunting.turn(yard, vehicle, *how))

    def _do(self, what: str, job: _Job) -> None:
        bench, yard, habits = self._bench, self._planning.yard, self._routing.habits

        def arrived(steps: list[Step]) -> None:
            if yard is not self._planning.yard or not self._planning.ready:
                bench.refused.emit("the yard changed meanwhile, so the job was not added")
                return
            self._add(what, steps)
            self._routing.clear()
            self._document.select(())
            bench.said.emit(f"{what}: {counted(len(steps), 'step')} added to the plan. K plays it.")
            bench.panel_wanted.emit("Plan")

        bench.run_task(
            f"Working out the job “{what}”",
            lambda progress, cancelled: job(yard, habits, cancelled),
            arrived,
            lambda error: dialogs.tell(bench.window, f"“{what}” cannot be done.", dialogs.sentence(str(error))),
        )

    # The sheet

    def export_sheet(self, suffix: str) -> None:
        export, yard = ExportCommands(self._bench), self._document.snapshot

        def write(path: Path) -> None:
            replayed = self._planning.replayed if self._planning.ready else None
            replayed = replayed or shunting.replay(yard)
            if suffix == ".pdf":
                write_atomically(path, sheet_pdf(replayed, export.title))
            else:
                write_atomically(path, csv_text(shunting.sheet_of(replayed).csv_rows()).encode("utf-8-sig"))

        export.write(f"{suffix[1:].upper()} shunting sheet", suffix, write)
