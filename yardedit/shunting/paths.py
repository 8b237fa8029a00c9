"""The ground that a mover covers on each leg of a route, and the switches that it passes there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yardedit.model import TOLERANCE, Part, Port, Stretch, Turn, Vehicle, Yard, turn
from yardedit.model.body import Path, backwards
from yardedit.model.elements import far_end
from yardedit.routing import Route
from yardedit.shunting.coupling import parts_of


class SwitchPass(NamedTuple):
    node: str
    turn: Turn
    at: float
    """Metres along the leg's path."""


class LegPath(NamedTuple):
    path: Path
    """From the mover's trailing end as it sets off, to its leading end as it stops."""
    under: list[SwitchPass]
    """The switches that it stands on as it sets off."""
    ahead: list[SwitchPass]


def leg_paths(yard: Yard, route: Route) -> Iterator[LegPath]:
    for stretches, entries in route.grounds:
        path, front = Path(stretches), route.origin.length - TOLERANCE
        passes = list(_passes(yard, entries, path))
        yield LegPath(path, [each for each in passes if each.at < front], [each for each in passes if each.at >= front])


def _passes(yard: Yard, entries: Sequence[Port], path: Path) -> Iterator[SwitchPass]:
    """The nodes on the path that have something to set, unlike a joint or a diamond."""
    for before, entry, at in zip(entries, entries[1:], path.reached[1:], strict=False):
        has_choice = len(yard.onward(entry)) > 1 or len(yard.onward(far_end(before))) > 1
        node = yard.node_at(entry)
        is_slip = not has_choice and yard.kind(node.id) == "single_slip"
        if has_choice or is_slip:
            yield SwitchPass(node.id, turn(far_end(before), entry), at)


def split_body(vehicle: Vehicle, body: Sequence[Stretch] | None = None) -> list[tuple[Part, list[Stretch]]]:
    """Each part, from the train's head, with what it covers from its own tail to its own head.

    `body` is the train's, from tail to head, as in a `Moment`; by default it is where the vehicle stands.
    """
    path, front, found = Path(body or vehicle.body), vehicle.length, []
    for part in parts_of(vehicle):
        covered = path.between(front - part.length, front)
        found.append((part, backwards(covered) if part.reversed else covered))
        front -= part.length
    return found
