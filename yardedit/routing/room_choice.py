"""Between equal rooms for a reversal, a headshunt or a siding is taken rather than the main line.

A search takes the first room that it finds. The choice changes no distance, so it is made afterwards.
"""

from collections.abc import Callable, Iterator
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import Walk, cost_of, grounds_of, is_free_room, meets_itself

Room = tuple[int, ...]
Rank = Callable[[Room, Query], tuple[float, bool]]

_MOST_STEPS: Final = 200
"""Tracks to look at for one reversal, so that a maze of short ways cannot take long."""
_MOST_REMEMBERED: Final = 4096
_IDEAL: Final = (0.0, False)


def with_best_rooms(walk: Walk, query: Query, rank: Rank | None = None) -> Walk:
    """The lowest in `rank` are the best, by default those that are least in the way of other trains."""
    if query.request.seesaw:
        return walk
    for index, room in enumerate(walk.rooms):
        # The tracks that the mover is on already leave no choice.
        fixed = max(1, 0 if index else walk.dropped)
        if len(room) <= fixed:
            continue
        for other in _better(room, fixed, query, rank) if rank else _less_in_the_way(room, fixed, query):
            if is_free_room(other, query):
                rival = walk._replace(rooms=[*walk.rooms[:index], other, *walk.rooms[index + 1 :]])
                if _is_as_good(rival, walk, index, query):
                    walk = rival
                    break
    return walk


def _less_in_the_way(room: Room, fixed: int, query: Query) -> list[Room]:
    key, known = (room, fixed, query.request.length), query.links.better_rooms
    if (rooms := known.get(key)) is None:
        if len(known) >= _MOST_REMEMBERED:
            known.clear()
        rooms = known[key] = _better(room, fixed, query, _nuisance)
    return rooms


def _better(room: Room, fixed: int, query: Query, rank: Rank) -> list[Room]:
    """On the empty yard, the best first."""
    if (own := rank(room, query)) == _IDEAL:
        return []
    ranked = sorted((rank(each, query), each) for each in _rooms_from(room[:fixed], query))
    return [each for place, each in ranked if place < own]


def _nuisance(room: Room, query: Query) -> tuple[float, bool]:
    """The metres that the mover takes up of main lines, and whether it stops on what may be a running line."""
    network, rest, on_main = query.network, query.request.length, 0.0
    for port in room:
        if network.track[port].usage == "mainTrack":
            on_main += min(rest, network.metres[port])
        rest -= network.metres[port]
    return round(on_main, 6), not _is_siding(room[-1], network)


def _is_siding(port: int, network: Network) -> bool:
    """By its type, or else because it runs on, with no choice of ways, to a buffer stop."""
    if usage := network.track[port].usage:
        return usage == "sidingTrack"
    for _ in range(_MOST_STEPS):
        if len(onward := network.onward[port ^ 1]) != 1 or len(network.onward[onward[0]]) != 1:
            break
        port = onward[0]
    return not network.onward[port ^ 1] and network.nodes[network.node[port ^ 1]].buffer_stop


def _rooms_from(beginning: Room, query: Query) -> Iterator[Room]:
    """The rooms that go on beyond these ports."""
    metres, both_ways, needed = query.network.metres, query.links.both_ways, query.request.length - TOLERANCE
    todo = [(beginning, sum(metres[port] for port in beginning))]
    for _ in range(_MOST_STEPS):
        if not todo:
            return
        room, run = todo.pop()
        for port in both_ways[room[-1] ^ 1]:
            if run + metres[port] >= needed:
                yield (*room, port)
            else:
                todo.append(((*room, port), run + metres[port]))


def _is_as_good(rival: Walk, walk: Walk, index: int, query: Query) -> bool:
    if query.by_gauge or not query.runs_on:
        grounds = grounds_of(rival, query)
        if grounds[index + 1].run < query.request.length - TOLERANCE:
            return False  # The mover would end up elsewhere, as it does not get out of the room again.
        if query.by_gauge and not query.network.restrictions.gauges_of(port for each in grounds for port in each.ports):
            return False
    if (
        query.timing
        and query.timing.slows_in(rival.rooms[index])
        and cost_of(rival, query) > cost_of(walk, query) + TOLERANCE
    ):
        return False
    return not meets_itself(rival, query)
