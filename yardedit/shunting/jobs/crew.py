"""The things that jobs are made of."""

from collections.abc import Mapping
from typing import Any

from yardedit.model import Couple, Move, Step, Uncouple, Vehicle, Yard
from yardedit.model.options import OPTIONS, Lead
from yardedit.routing.search.query import Poll
from yardedit.shunting.coupling import units_in
from yardedit.shunting.neighbours import Contact, contacts
from yardedit.shunting.requests import going_up_to, move_from_request
from yardedit.shunting.shunter import Shunter, setting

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
        self.router.route(cancelled=cancelled, vehicle=mover.id, finish_span=yard.course(mover.track), **self.options)

    @property
    def steps(self) -> list[Step]:
        return [outcome.step for outcome in self.done]

    @property
    def cost(self) -> float:
        """Of all steps so far, in the router's terms: time counts as metres at full speed."""
        by_time = self.options.get("objective") == "time"
        return sum(
            (done.seconds * setting(self.yard, done.step, "speed") / 3.6 if by_time else done.distance)
            + done.reversals * done.step.reversal_penalty
            for done in self.done
            if isinstance(done.step, Move)
        )

    def move(self, mover: Vehicle, /, **request: Any) -> Vehicle:
        step = move_from_request({**self.options, "vehicle": mover.id, **request}, self.yard)
        return self.do(step, explain=self.explains).after[0]

    def go_up_to(self, mover: Vehicle, target: Vehicle, end: Lead) -> Vehicle:
        """A route stops at a clearance mark; where the target stands beyond it, a second move closes up."""
        clearance = bool(self.options.get("clearance"))
        for _ in range(2):
            if self._contact(mover, target, end) is None:
                mover = self.move(mover, **going_up_to(self.yard, mover, target, end, clearance=clearance))
        return mover

    def _contact(self, mover: Vehicle, target: Vehicle, end: Lead) -> Contact | None:
        found = contacts(self.yard, mover)
        return next((each for each in found if each.other.id == target.id and each.near == end), None)

    def pick_up(self, mover: Vehicle, target: Vehicle, end: Lead) -> tuple[Vehicle, Lead]:
        """Gives the train, and its end that the mover is at."""
        mover = self.go_up_to(mover, target, end)
        contact = self._contact(mover, target, end)
        train = self.do(Couple(mover.id, target.id)).after[0]
        return train, "tail" if contact and contact.own == "head" else "head"

    def detach(self, train: Vehicle, units: int, end: Lead) -> tuple[Vehicle, Vehicle]:
        """Uncouple so many units from one end of the train. Gives those, and the rest."""
        front, rear = self.do(Uncouple(train.id, units if end == "head" else units_in(train) - units)).after
        return (front, rear) if end == "head" else (rear, front)
