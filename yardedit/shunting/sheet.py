"""The shunting sheet as data. Names are plain text; whoever prints them must keep them so."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from yardedit.model import Couple, Move, Port, Step, Turn, Uncouple, Yard
from yardedit.model.labels import label_of, place_label_of
from yardedit.model.naming import briefly, called, place_called
from yardedit.routing import Route
from yardedit.shunting.coupling import parts_of
from yardedit.shunting.paths import leg_paths
from yardedit.shunting.places import main_place
from yardedit.shunting.replaying import Replay
from yardedit.shunting.shunter import Outcome
from yardedit.shunting.switch_list import left_and_kept
from yardedit.shunting.wording import finish_label, picked_up

Action = Literal["move", "couple", "uncouple"]
_ACTIONS: dict[type, Action] = {Move: "move", Couple: "couple", Uncouple: "uncouple"}


class Setting(NamedTuple):
    """A switch, and how to set it."""

    node: str
    turn: Turn
    text: str
    """Like "v13 to e19 (left)". Left and right are as drawn, seen from the trunk."""


@dataclass(frozen=True, slots=True)
class SheetRow:
    number: int
    """From 1."""
    action: Action
    text: str
    vehicles: tuple[str, ...] = ()
    """Their labels, each train from its head."""
    start: str = ""
    finish: str = ""
    switches: tuple[tuple[Setting, ...], ...] = ()
    """For each leg, in the order in which they are passed."""
    reversal_points: tuple[str, ...] = ()
    distance: float = 0.0
    seconds: float = 0.0
    route: Route | None = None
    problem: str = ""
    """Why the step does not work, or "not reached"."""
    units: tuple[str, ...] = ()
    """The numbers of the train's locomotives and wagons, from its head; before a cut and after a coupling."""
    picked_up: tuple[str, ...] = ()
    left: tuple[str, ...] = ()
    pause: float = 0.0
    """Those of its `seconds` in which it couples, uncouples or changes direction before a move."""


@dataclass(frozen=True, slots=True)
class Sheet:
    title: str
    credit: str
    rows: tuple[SheetRow, ...]
    distance: float
    reversals: int
    seconds: float

    def csv_rows(self) -> list[list[str | float | None]]:
        """A header, a row for each step, and the totals."""
        rows: list[list[str | float | None]] = [list(_COLUMNS)]
        for row in self.rows:
            switches = "; reverse; ".join("; ".join(setting.text for setting in leg) for leg in row.switches)
            places = [row.start, row.finish, switches, "; ".join(row.reversal_points)]
            figures = _figures(row.distance, len(row.reversal_points), row.seconds)
            figures = figures if row.route else [None, None, figures[-1] or None]
            lists = ["; ".join(numbers) for numbers in (row.units, row.picked_up, row.left)]
            vehicles = "; ".join(row.vehicles)
            rows.append([row.number, row.action, vehicles, *places, *figures, row.text, row.problem, *lists])
        totals = _figures(self.distance, self.reversals, self.seconds)
        return [*rows, ["total", *[None] * 6, *totals, self.credit, *[None] * 4]]


_COLUMNS = (
    *("step", "action", "vehicles", "from", "to", "switches", "reversal points"),
    *("metres", "reversals", "seconds", "description", "problem"),
    *("units", "picked up", "left"),
)


def _figures(distance: float, reversals: int, seconds: float) -> list[float | None]:
    return [round(distance, 2), reversals, round(seconds, 1)]


def action_of(step: Step) -> Action:
    return _ACTIONS[type(step)]


def sheet_of(replayed: Replay) -> Sheet:
    yard, failure = replayed.start, replayed.failure
    rows = [_row(yard, number, outcome) for number, outcome in enumerate(replayed.outcomes, 1)]
    for index in range(len(rows), len(replayed.steps)):
        problem = failure.reason if failure and failure.step == index else "not reached"
        rows.append(SheetRow(index + 1, action_of(replayed.steps[index]), replayed.texts[index], problem=problem))
    about = yard.properties
    return Sheet(about.name, about.credit, tuple(rows), replayed.distance, replayed.reversals, replayed.seconds)


def _row(yard: Yard, number: int, outcome: Outcome) -> SheetRow:
    step, route = outcome.step, outcome.route
    train = outcome.after[0] if isinstance(step, Couple) else outcome.before[0]
    taken = (picked_up(*outcome.before) or outcome.before[1]).units if isinstance(step, Couple) else ()
    left = left_and_kept(train, step.after)[0] if isinstance(step, Uncouple) else []
    start = called(yard, main_place(yard, train.body).id)
    return SheetRow(
        number,
        action_of(step),
        outcome.text,
        tuple(part.label for vehicle in outcome.after for part in parts_of(vehicle)),
        start,
        finish_label(yard, step) if isinstance(step, Move) else start,
        tuple(_settings(yard, route)) if route else (),
        tuple(_reversal_points(yard, route)) if route else (),
        outcome.distance,
        outcome.seconds,
        route,
        units=tuple(unit.number for unit in train.units),
        picked_up=tuple(unit.number for unit in taken),
        left=tuple(entry.number for entry in left),
        pause=outcome.pause,
    )


def _reversal_points(yard: Yard, route: Route) -> Iterator[str]:
    for node, room in route.turnarounds:
        yield f"clear of {called(yard, node)}, on {place_called(yard, room[-1].track)}"


def _settings(yard: Yard, route: Route) -> Iterator[tuple[Setting, ...]]:
    for leg in leg_paths(yard, route):
        yield tuple(Setting(node, pair, _setting_words(yard, node, pair)) for node, pair, _ in leg.ahead)


def _setting_words(yard: Yard, node: str, pair: Turn) -> str:
    return f"{called(yard, node)}{'' if label_of(yard, yard.nodes[node]) else ':'} {_lie(yard, node, pair)}"


def _lie(yard: Yard, node: str, pair: Turn) -> str:
    if yard.kind(node) not in ("switch", "three_way"):
        return "between " + " and ".join(_leg_label(yard, port) for port in pair)
    branch, trunk = sorted(pair, key=lambda port: len(yard.onward(port)))
    hand = _hand(yard, trunk, branch)
    if hand and not place_label_of(yard, branch.track):
        return hand
    return f"to {_leg_label(yard, branch)}" + (hand and f" ({hand})")


def _leg_label(yard: Yard, leg: Port) -> str:
    """Its road's name, unless another leg that could be set instead is in that road too."""
    rivals = {port for behind in yard.onward(leg) for port in yard.onward(behind)} - {leg}
    label = place_label_of(yard, leg.track)
    is_clear = label and all(place_label_of(yard, port.track) != label for port in rivals)
    return label if is_clear else briefly(yard, leg.track)


def _hand(yard: Yard, trunk: Port, branch: Port) -> str:
    """Empty where the drawing does not tell the branches apart."""
    back = yard.heading(trunk)
    bends = {}
    for port in yard.onward(trunk):
        heading = yard.heading(port)
        bends[port] = round(math.atan2(-back.cross(heading), -back.dot(heading)), 6)
    order = sorted(bends.values())
    if len(set(order)) < len(order):
        return ""
    return "left" if bends[branch] == order[0] else "right" if bends[branch] == order[-1] else "middle"
