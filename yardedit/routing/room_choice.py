"""Between equal rooms for a reversal, a headshunt or a siding is taken rather than the main line.

A search takes the first room that it finds. The choice changes no distance, so it is made afterwards. Where it tells
in the seconds or in where the mover ends, it goes by nothing that splitting, merging or reversing tracks changes.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from math import inf
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import Walk, cost_of, grounds_of, is_free_room, meets_itself, run_in_of

Room = tuple[int, ...]
Rank = Callable[[Room, Query], tuple[float, ...]]

_MOST_STEPS: Final = 200
"""Tracks to look at for one reversal, so that a maze of short ways cannot take long."""
_MOST_REMEMBERED: Final = 4096


def with_best_rooms(walk: Walk, query: Query, rank: Rank | None = None) -> Walk:
    """The lowest in `rank` are the best, by default those that are least in the way of other trains."""
    if query.request.seesaw:
        return walk
    for index, room in enumerate(walk.rooms):
        # The tracks that the mover is on already leave no choice.
        fixed = max(1, 0 if index else walk.dropped)
        if rank is None and not query.runs_on and index == len(walk.rooms) - 1 and _ends_in_room(walk, query):
            others = _to_end_in(walk, fixed, query)
        elif len(room) <= fixed:
            continue
        else:
            others = _better(room, fixed, query, rank) if rank else _less_in_the_way(room, fixed, query)
        for other in others:
            if is_free_room(other, query):
                rival = walk._replace(rooms=[*walk.rooms[:index], other, *walk.rooms[index + 1 :]])
                if _is_as_good(rival, walk, index, query):
                    walk = rival
                    break
    return walk


def _less_in_the_way(room: Room, fixed: int, query: Query) -> list[Room]:
    key, known = (room, fixed, query.request.length, _hindered_speed(query)), query.links.better_rooms
    if (rooms := known.get(key)) is None:
        if len(known) >= _MOST_REMEMBERED:
            known.clear()
        rooms = known[key] = _better(room, fixed, query, _nuisance)
    return rooms


def _better(room: Room, fixed: int, query: Query, rank: Rank) -> list[Room]:
    """On the empty yard, the best first."""
    if not any(own := rank(room, query)):
        return []
    ranked = sorted((rank(each, query), each) for each in _rooms_from(room[:fixed], query) if each != room)
    return [each for place, each in ranked if place < own]


def _ends_in_room(walk: Walk, query: Query) -> bool:
    run = sum(query.network.metres[port] for port in walk.runs[-1]) + run_in_of(walk, query)
    return run < query.request.length - TOLERANCE


def _to_end_in(walk: Walk, fixed: int, query: Query) -> list[Room]:
    """The rooms that go before the last one of the walk, in an order that leaves no two equal."""
    network, both_ways, room = query.network, query.links.both_ways, walk.rooms[-1]
    beginnings = [room[:fixed]]
    if len(walk.rooms) > 1 or not walk.dropped:
        leaving, entry = walk.runs[-2][-1] ^ 1 if walk.runs[-2] else walk.exit, (*walk.runs[-1], walk.entry)[0]
        onward = query.links.onward
        beginnings = [(port,) for port in onward[leaving] if entry in onward[port] and port not in query.no_reversing]

    def place(each: Room) -> tuple[object, ...]:
        forks = [each[0], *(port for before, port in pairwise(each) if len(both_ways[before ^ 1]) > 1)]
        return _nuisance(each, query), [_whereto(port, network) for port in forks]

    rooms = sorted(
        {room, *(each for some in beginnings for each in _rooms_from(some, query))},
        key=lambda each: (place(each), each),
    )
    return rooms[: rooms.index(room)]


def _whereto(port: int, network: Network) -> tuple[str, float, float, float]:
    """The next node that is no joint, and the metres to it. Only the drawing tells the legs of a balloon loop apart."""
    x, y = network.yard.heading(network.port(port))
    first, metres = port, network.metres[port]
    while len(legs := network.ports_at[network.node[port ^ 1]]) == 2 and (after := sum(legs) - (port ^ 1)) != first:
        port, metres = after, metres + network.metres[after]
    return network.node[port ^ 1], round(metres, 4), round(x, 4), round(y, 4)


def _hindered_speed(query: Query) -> float:
    """The mover's speed in m/s if limits can slow it and the search has not minded them, and else 0."""
    speed = query.request.speed
    return speed / 3.6 if speed > query.network.lowest_limit and not query.timing else 0.0


def _nuisance(room: Room, query: Query) -> tuple[float, bool, float]:
    """The metres that it takes up of main lines, whether it stops on what may be a running line, and the time lost."""
    network, rest, on_main, lost = query.network, query.request.length, 0.0, 0.0
    speed = lowest = _hindered_speed(query)
    for before, port in pairwise((-1, *room)):
        metres = min(rest, network.metres[port])
        if network.track[port].usage == "mainTrack":
            on_main += metres
        if speed:
            lowest = min(lowest, network.limit[port], network.turn_limit.get((before ^ 1, port), inf))
            lost += metres / lowest - metres / speed
        rest -= metres
    return round(on_main, 6), not _is_siding(room[-1], network), round(lost, 6)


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
    if todo[0][1] >= needed:
        yield todo.pop()[0]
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
    room, own = rival.rooms[index], walk.rooms[index]
    if query.onto_road and not any(walk.runs[index + 1 :]) and (way := query.way_of(walk.entry)):
        run_in = query.stopping.joining(way, way.ports.index(walk.entry), room)
        if run_in is None or abs(run_in - run_in_of(walk, query)) > TOLERANCE:
            return False  # A room along the road counts towards being on it.
    if query.by_gauge:
        ports = (port for ground in grounds_of(rival, query) for port in ground.ports)
        if not query.network.restrictions.gauges_of(ports):
            return False
    if (
        query.timing
        and (room[0] != own[0] or query.timing.slows_in(room))
        and cost_of(rival, query) > cost_of(walk, query) + TOLERANCE
    ):
        return False
    return not meets_itself(rival, query)
