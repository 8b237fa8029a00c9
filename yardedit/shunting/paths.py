"""The ground that a mover covers on each leg of a route, and the switches that it passes there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yardedit.model import End, Part, Port, Stretch, Turn, Vehicle, Yard, opposite, turn
from yardedit.model.body import Path, backwards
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
    if not route.found:
        return
    track, position, length, head = route.origin
    towards = head if route.leads[0] == "head" else opposite(head)
    body = [Stretch(track, position, position + length)]
    body = body if towards == "end" else backwards(body)
    entries = [Port(track, opposite(towards))]
    for index, leg in enumerate(route.legs):
        if index == 0:
            # The body and the leg's first stretch are one piece of the start track.
            body, leg = [Stretch(track, body[0].start, leg[0].stop)], leg[1:]
        for stretch in leg:
            entries.append(_entry(yard, entries[-1], stretch))
        path = Path([*body, *leg])
        passes = list(enumerate(_passes(yard, entries, path), 1))
        yield LegPath(
            path,
            [found for number, found in passes if found and number < len(body)],
            [found for number, found in passes if found and number >= len(body)],
        )
        if index < route.reversals:
            body = backwards(route.turnarounds[index].room)
            entries = [_far(port) for port in reversed(entries[-len(body) :])]


def _far(port: Port) -> Port:
    return Port(port.track, opposite(port.end))


def _entry(yard: Yard, before: Port, stretch: Stretch) -> Port:
    """The port by which a stretch is entered. One of no length does not show its direction, but the turns do."""
    end: End = "begin" if stretch.start < stretch.stop else "end"
    ports = [port for port in yard.onward(_far(before)) if port.track == stretch.track]
    return ports[0] if len(ports) == 1 else Port(stretch.track, end)


def _passes(yard: Yard, entries: Sequence[Port], path: Path) -> Iterator[SwitchPass | None]:
    """For each node on the path; None where there is nothing to set, as at a joint or a diamond."""
    for before, entry, at in zip(entries, entries[1:], path.reached[1:], strict=False):
        has_choice = len(yard.onward(entry)) > 1 or len(yard.onward(_far(before))) > 1
        node = yard.node_at(entry)
        is_slip = not has_choice and yard.kind(node.id) == "single_slip"
        yield SwitchPass(node.id, turn(_far(before), entry), at) if has_choice or is_slip else None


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
