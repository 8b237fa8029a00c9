"""The things that jobs are made of."""

from collections.abc import Mapping
from typing import Any

from yardedit.model import Couple, End, Move, Step, Uncouple, Vehicle, Yard
from yardedit.model.options import OPTIONS
from yardedit.routing.search.query import Poll
from yardedit.shunting.coupling import side_of, touching, units_in
from yardedit.shunting.requests import approach, move_from_request
from yardedit.shunting.shunter import Shunter

Options = Mapping[str, Any] | None

_FOR_EVERY_MOVE = {key for key, option in OPTIONS.items() if option.general}


class Crew(Shunter):
    """A shunter that puts the job's options into every move. Each method gives the mover as it then stands."""

    def __init__(self, yard: Yard, mover: Vehicle, options: Options, cancelled: Poll) -> None:
        super().__init__(yard, cancelled)
        self.options = {key: value for key, value in (options or {}).items() if key in _FOR_EVERY_MOVE}
        self.explains = True
        """Turned off while trying things whose failure nobody will read about."""
        # Options that make no sense are the caller's error, not a reason why the job cannot be done.
        self.router.route(cancelled=cancelled, vehicle=mover.id, finish=mover.track, **self.options)

    @property
    def steps(self) -> list[Step]:
        return [outcome.step for outcome in self.done]

    @property
    def cost(self) -> float:
        """Of all steps so far, in the router's terms: time counts as metres at full speed."""
        return sum(
            (done.seconds * done.step.speed / 3.6 if done.step.objective == "time" else done.distance)
            + done.reversals * done.step.reversal_penalty
            for done in self.done
            if isinstance(done.step, Move)
        )

    def move(self, mover: Vehicle, /, **request: Any) -> Vehicle:
        step = move_from_request({**self.options, "vehicle": mover.id, **request}, self.yard)
        return self.do(step, explain=self.explains).after[0]

    def go_up_to(self, mover: Vehicle, target: Vehicle, side: End) -> Vehicle:
        """A route stops at a clearance mark; where the target stands beyond it, a second move closes up."""
        if mover not in touching(self.yard, target.id) or side_of(target, mover) != side:
            mover = self.move(mover, **approach(self.yard, mover.id, target.id, side))
        if mover not in touching(self.yard, target.id):
            mover = self.move(mover, **approach(self.yard, mover.id, target.id, side))
        return mover

    def couple(self, mover: Vehicle, other: Vehicle) -> Vehicle:
        return self.do(Couple(mover.id, other.id)).after[0]

    def pick_up(self, mover: Vehicle, target: Vehicle, side: End) -> Vehicle:
        return self.couple(self.go_up_to(mover, target, side), target)

    def detach(self, train: Vehicle, units: int, at_head: bool) -> tuple[Vehicle, Vehicle]:
        """Uncouple so many units from one end of the train. Gives those, and the rest."""
        front, rear = self.do(Uncouple(train.id, units if at_head else units_in(train) - units)).after
        return (front, rear) if at_head else (rear, front)
