"""The commands that work out a job of several steps, off the window's thread, and add it to the plan."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from yardedit import shunting
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.end_names import in_users_words
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.route_finish import Request
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.state.worker import IsCancelled
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import literal
from yardedit.model import Step, Track, Vehicle, Yard, YardError
from yardedit.model.phrases import phrase_of
from yardedit.pictures.vehicles import kinds_in

_WHERE_TO = "Click the track to bring them to."
_Job = Callable[[Yard, Request, IsCancelled], list[Step]]


def _has_engine(vehicle: Vehicle) -> bool:
    return "locomotive" in kinds_in(vehicle)


class JobCommands:
    def __init__(
        self, window: QWidget, editor: PlanEditor, planning: PlanState, routing: RouteState, tasks: Tasks
    ) -> None:
        self._window, self._editor, self._tasks = window, editor, tasks
        self._planning, self._routing = planning, routing
        editor.fetch_wanted.connect(self.send_for)

    def declare(self, menu: Menu) -> None:
        menu.add("Run Round…", self.ask_run_round, when=self._editor.mover)
        menu.add("Fetch…", self.ask_fetch, when=self._editor.mover)
        menu.add("Turn on a Wye or Loop", self.turn, when=self._editor.mover)

    def offer(self, menu: QMenu, vehicle: Vehicle) -> None:
        """Add to the menu of a right click on a vehicle."""
        if not self._planning.ready:
            return
        if engine := self._engine_for(vehicle):
            menu.addAction(literal(f"Run Round with {engine.label}"), partial(self._run_round, engine.id, vehicle.id))
            menu.addAction(literal(f"Fetch with {engine.label} to…"), partial(self._ask_where, engine.id, vehicle.id))
        elif len(vehicle.parts) > 1:
            menu.addAction("Run Round", partial(self._run_round, vehicle.id, None))
        if vehicle.kind != "wagons":
            menu.addAction("Turn on a Wye or Loop", partial(self._turn, vehicle.id))

    def _engine_for(self, wagons: Vehicle) -> Vehicle | None:
        """The chosen mover, or else the yard's only locomotive."""
        vehicles, start = self._planning.yard.vehicles, self._routing.start
        chosen = vehicles.get(start) if isinstance(start, str) else None
        engines = [chosen] if chosen else [each for each in vehicles.values() if _has_engine(each)]
        return engines[0] if len(engines) == 1 and engines[0] != wagons and not _has_engine(wagons) else None

    def ask_run_round(self) -> None:
        if (engine := self._editor.mover()) and len(engine.parts) > 1:
            self._run_round(engine.id, None)
        elif engine:
            self._editor.ask(
                f"Click the wagons that {engine.label} should run round.", Vehicle, partial(self._run_round, engine.id)
            )

    def send_for(self) -> None:
        """Have a locomotive do what the route in hand asks of wagons alone."""
        wagons, options = self._editor.mover(), self._routing.options
        if wagons and self._routing.finish:
            # A stop in metres, and the end that arrives first, were meant for the wagons without a locomotive.
            arrival = {"entry": options.get("entry"), "stop": "far" if options.get("stop") == "far" else None}
            self._send_for(wagons.id, options["finish"], {key: value for key, value in arrival.items() if value})

    def _send_for(self, wagons: str, finish: str, arrival: Request) -> None:
        self._do("Fetch", lambda yard, habits, poll: shunting.send_for(yard, wagons, finish, habits | arrival, poll))

    def ask_fetch(self) -> None:
        engine = self._editor.mover()
        if engine and shunting.is_unpowered(engine):
            if self._routing.finish:
                self.send_for()
            else:
                self._editor.ask(_WHERE_TO, Track, partial(self._send_for, engine.id, arrival={}))
        elif engine:
            self._editor.ask(
                f"Click the wagons that {engine.label} should fetch.", Vehicle, partial(self._ask_where, engine.id)
            )

    def _ask_where(self, engine: str, wagons: str) -> None:
        def fetch(finish: str) -> None:
            self._do("Fetch", lambda yard, *how: shunting.fetch(yard, engine, wagons, finish, *how))

        self._editor.ask(_WHERE_TO, Track, fetch)

    def _run_round(self, engine: str, wagons: str | None) -> None:
        self._do("Run Round", lambda yard, *how: shunting.run_round(yard, engine, wagons, *how))

    def turn(self) -> None:
        if vehicle := self._editor.mover():
            self._turn(vehicle.id)

    def _turn(self, vehicle: str) -> None:
        self._do("Turn", lambda yard, *how: shunting.turn(yard, vehicle, *how))

    def _do(self, what: str, job: _Job) -> None:
        yard, habits = self._planning.yard, self._routing.habits

        def arrived(steps: list[Step]) -> None:
            if yard is self._planning.yard and self._planning.ready:
                self._editor.add_job(what, steps)
            else:
                self._tasks.refused.emit("the yard changed meanwhile, so the job was not added")

        def failed(error: YardError) -> None:
            reason = dialogs.sentence(in_users_words(yard, phrase_of(error)))
            dialogs.tell(self._window, f"“{what}” cannot be done.", reason)

        self._tasks.run_if_idle(
            f"Working out the job “{what}”",
            lambda progress, cancelled: job(yard, habits, cancelled),
            arrived,
            failed,
        )
