"""Whether there is no route just because the layout stops short at open ends, as a map does at its edge."""

from dataclasses import replace
from math import ceil
from typing import Final
from weakref import WeakKeyDictionary

from yardedit.model import TOLERANCE, Draft, Node, Port, Track, turn
from yardedit.model.phrases import Part, Phrase, Shortfall, joined, phrase
from yardedit.routing.room_choice import Room, with_best_rooms
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query

_ENDLESS: Final = 1e5
_extended: Final[WeakKeyDictionary[Network, Finder]] = WeakKeyDictionary()


def is_open(network: Network, port: int) -> bool:
    return not network.onward[port] and network.yard.kind(network.node[port]) == "open_end"


def what_ends(network: Network, port: int) -> str:
    return "the map" if network.track[port].geo else "the layout"


def too_short(query: Query) -> Diagnosis | None:
    """The open ends that give a route if they are lengthened, and by how much."""
    network = query.network
    if not (ends := [port for port in range(len(network.track)) if is_open(network, port)]):
        return None
    if network not in _extended:
        _extended[network] = Finder(_going_on(network, ends))
    finder = _extended[network]
    wider = Query(finder.network, query.standing, query.request, query.cancelled)
    for entry in (port ^ 1 for port in ends):
        if entry not in query.obstacles and wider.vacancy.get(entry) == network.metres[entry]:
            del wider.vacancy[entry]  # Rule 5 does not keep the mover from the far end of a longer start or finish.
    if (walk := finder.find(wider).walk) is None:
        return None

    def lacking(room: Room) -> float:
        there = [network.metres[port] for port in room if port < len(network.track)]
        return query.request.length - sum(there) if len(there) < len(room) else 0.0

    short: dict[int, int] = {}
    for room in with_best_rooms(walk, wider, lambda room, _: (lacking(room), False)).rooms:
        if lacking(room) and len(room) > 1:
            short[room[-2] ^ 1] = max(short.get(room[-2] ^ 1, 0), ceil(lacking(room) - TOLERANCE))
    return _diagnosis(network, short) if short else None


def _going_on(network: Network, ends: list[int]) -> Network:
    """With a track beyond each of these ends. Their ids sort last, so that every port keeps its number."""
    draft, last = Draft(network.yard), max((network.track[-1].id, *network.nodes))
    for port in ends:
        node, key = network.nodes[network.node[port]], f"{last}+{port}"
        far = draft.put(Node(f"{key}+", node.at))
        draft.put(Track(key, node.id, far.id, _ENDLESS, "connecting"))
        draft.put(replace(node, turns=frozenset({turn(network.port(port), Port(key, "begin"))})))
    return Network(draft)


def _diagnosis(network: Network, short: dict[int, int]) -> Diagnosis:
    reason = phrase(
        "{} ends too soon for the train to reverse; possible if the open {} of {} {} lengthened by {}",
        what_ends(network, next(iter(short))),
        "ends" if len(short) > 1 else "end",
        _listing([network.place_label(port) for port in short]),
        "are" if len(short) > 1 else "is",
        _listing([Shortfall(network.node[port], metres) for port, metres in short.items()]),
    )
    return Diagnosis(reason, tuple(network.track[port].id for port in short))


def _listing(parts: list[Part]) -> Phrase:
    return joined(" and ", filter(None, (joined(", ", parts[:-1]), parts[-1])))
