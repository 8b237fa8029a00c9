"""The changes to a request, or to the yard, that may turn "no route" into a route."""

from collections.abc import Callable
from functools import partial
from math import ceil, inf
from typing import Any, Final, NamedTuple

from yardedit.model import End, opposite
from yardedit.model.labels import place_label_of
from yardedit.model.naming import called
from yardedit.model.phrases import EndOf, Key, Length, joined, phrase
from yardedit.model.text import counted
from yardedit.routing.reasons import obstacles, open_ends, restrictions
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.links import Waiver
from yardedit.routing.search.query import Query
from yardedit.routing.search.reversal_room import Rooms
from yardedit.routing.search.walk import Walk, distance_of, meets_itself

_STEPS_A_METRE: Final = 100
"""The longest train is found to the centimetre."""


class Cure(NamedTuple):
    diagnosis: Diagnosis
    apply: Callable[[Query], Query]
    """Makes just the change that the diagnosis names."""


class Remedy(NamedTuple):
    relax: Callable[[Query], Query]
    """Makes the change in its most generous form."""
    narrow: Callable[[Finder, Query, Walk], Cure]
    """Given the query before that change and the walk after it, finds how little of the change is needed."""
    last_resort: bool = False
    """It changes the rules, so it is named only where nothing else helps."""


def mover_of(query: Query) -> str:
    return query.request.vehicle.label if query.request.vehicle else "the train"


def start_of(query: Query) -> str:
    stand = query.request.stand
    return (stand and stand.name) or query.network.piece_label(query.request.start)


def finish_of(query: Query) -> str:
    request = query.request
    assert request.finish is not None
    if request.span:
        return request.span.name or query.network.place_label(request.finish)
    return query.network.piece_label(request.finish)


def start_end(query: Query, end: End) -> EndOf:
    stand = query.request.stand
    return EndOf(tuple(stand.stretches) if stand else (query.network.whole[query.request.start],), end)


def finish_end(query: Query, end: End) -> EndOf:
    return EndOf(tuple(query.finish_ways()[0].stretches), end)


def remedies_for(query: Query) -> list[Remedy]:
    """Those that apply, the nearest first."""
    request, start, finish = query.request, start_of(query), finish_of(query)
    remedies = []
    if request.most_reversals < inf:
        remedies.append(Remedy(_changing(max_reversals=None), _more_reversals))
    if request.most_metres < inf:
        remedies.append(Remedy(_changing(max_distance=None), _more_distance))
    remedies.append(Remedy(obstacles.without_any, _fewer_obstacles))
    if query.network.restrictions.wrong_way or query.network.restrictions.barred:
        remedies.append(_waiver("one_way", restrictions.one_way))
    if query.network.restrictions.gauges:
        remedies.append(_waiver("gauge", restrictions.gauge_change))
    if not request.overhang:
        remedies.append(_option("by letting it overhang", overhang=True))
    if request.length > 1 / _STEPS_A_METRE:
        remedies.append(Remedy(_changing(length=1 / _STEPS_A_METRE), _shorter_train))
    if request.entry:
        words = phrase("by entering {} at its {}", finish, finish_end(query, opposite(request.entry)))
        remedies.append(_option(words, entry=None))
    if request.exit:
        words = phrase("by leaving {} at its {}", start, start_end(query, opposite(request.exit)))
        remedies.append(_option(words, exit=None, position=query.position))
    if request.lead:
        remedies.append(_option(f"by setting off {'tail' if request.lead == 'head' else 'head'} first", lead=None))
    if request.arrive:
        remedies.append(_option(f"by arriving {'tail' if request.arrive == 'head' else 'head'} first", arrive=None))
    if request.stop != "entry":
        remedies.append(_option(f"by stopping just inside {finish}", stop="entry"))
    if request.clearance:
        remedies.append(_option("if clearance marks are ignored", clearance=False))
    if not request.reuse_tracks:
        words = phrase("if the start and the finish may be run through{}", Key("reuse_tracks"))
        remedies.append(_option(words, last_resort=True, reuse_tracks=True))
    if not request.seesaw and query.network.has_slips:
        words = phrase("by reversing twice on the spot at a slip{}", Key("seesaw"))
        remedies.append(_option(words, last_resort=True, seesaw=True))
    return remedies


def _changing(**changes: Any) -> Callable[[Query], Query]:
    return lambda query: query.but(**changes)


def _option(words: str, *, last_resort: bool = False, **changes: Any) -> Remedy:
    cure = Cure(Diagnosis(phrase("possible {}", words)), _changing(**changes))
    return Remedy(cure.apply, lambda *_: cure, last_resort)


def _waiver(rule: Waiver, blame: Callable[[Query, Walk], Diagnosis]) -> Remedy:
    def relax(query: Query) -> Query:
        return query.but(waived=query.request.waived | {rule})

    return Remedy(relax, lambda _, query, walk: Cure(blame(relax(query), walk), relax))


def _more_reversals(finder: Finder, query: Query, walk: Walk) -> Cure:
    allowed = int(query.request.most_reversals)
    fewer = range(allowed + 1, len(walk.rooms))
    least = next((most for most in fewer if finder.find(query.but(max_reversals=most)).walk), len(walk.rooms))
    more = "one more reversal" if least == allowed + 1 else counted(least - allowed, "more reversal")
    return Cure(Diagnosis(f"possible with {more}"), _changing(max_reversals=least))


def _more_distance(finder: Finder, query: Query, walk: Walk) -> Cure:
    by_distance = query.but(max_distance=None, reversal_penalty=0.0, objective="distance")
    least = ceil(distance_of(finder.find(by_distance).walk or walk, by_distance) * 1000 - 1e-4) / 1000
    limit = Length(query.request.most_metres, "down")
    reason = phrase("the shortest route is {}, over the limit of {}", Length(least, "up"), limit)
    return Cure(Diagnosis(reason), _changing(max_distance=least))


def _fewer_obstacles(finder: Finder, query: Query, walk: Walk) -> Cure:
    culprits = obstacles.in_the_way(finder, query, walk)
    return Cure(obstacles.blame(query, culprits), partial(obstacles.without, culprits))


def _shorter_train(finder: Finder, query: Query, walk: Walk) -> Cure:
    fits, fails = 1, ceil(query.request.length * _STEPS_A_METRE)
    while fails - fits > 1:
        middle = (fits + fails) // 2
        if found := finder.find(query.but(length=middle / _STEPS_A_METRE)).walk:
            fits, walk = middle, found
        else:
            fails = middle
    longest = fits / _STEPS_A_METRE
    reason = phrase("the longest train that can make this move is {}", Length(longest, "down", 0))
    if cut_off := open_ends.too_short(query):
        reason = joined("; as it is, ", (cut_off.reason, reason))
        return Cure(cut_off._replace(reason=reason), _changing(length=longest))
    longer = query.but(length=min(fails / _STEPS_A_METRE, query.request.length))
    words, tracks, vehicles = restrictions.short_table(query.but(length=longest), walk, longer) or _tight_spot(
        longer, walk
    )
    return Cure(Diagnosis(joined("; ", filter(None, (reason, words))), tracks, vehicles), _changing(length=longest))


def _tight_spot(longer: Query, walk: Walk) -> Diagnosis:
    """What keeps a slightly longer train from this walk."""
    network = longer.network
    if walk.entry not in longer.goals or walk.dropped:
        return Diagnosis("", (network.track[walk.entry].id,))
    for room in walk.rooms:
        if not Rooms(longer).beyond(room[0]):
            last, tracks = room[-1], tuple(network.track[port].id for port in room)
            if open_ends.is_open(network, last ^ 1) and last not in longer.obstacles:
                return Diagnosis(
                    f"{open_ends.what_ends(network, last)} ends on {network.place_label(last)}", tracks[-1:]
                )
            if not network.onward[last ^ 1] and last not in longer.obstacles:
                name = network.place_label(last)
                words = (
                    f"the headshunt {name}" if place_label_of(network.yard, tracks[-1]) else f"as a headshunt, {name}"
                )
                return Diagnosis(f"{words} is too short", tracks[-1:])
            node = called(network.yard, network.node[room[0]])
            return Diagnosis(
                f"there is too little room to reverse beyond {node}, on {network.place_label(last)}", tracks
            )
    if walk.exit in longer.exits and meets_itself(walk._replace(run_in=None), longer):
        return Diagnosis("a longer one would meet its own tail", _loop_in(longer, walk))
    return Diagnosis("")


def _loop_in(query: Query, walk: Walk) -> tuple[str, ...]:
    """The tracks of the shortest stretch of one leg that comes back to a node."""
    network, loops = query.network, []
    for behind, run, ahead in zip(((), *walk.rooms), walk.runs, (*walk.rooms, (walk.entry,)), strict=True):
        ports = [*(port ^ 1 for port in reversed(behind)), *run, *ahead]
        left_at: dict[str, int] = {}
        for index, port in enumerate(ports):
            left_at[network.node[port]] = index
            if network.node[port ^ 1] in left_at:
                loops.append(ports[left_at[network.node[port ^ 1]] : index + 1])
    shortest: list[int] = min(loops, key=lambda loop: sum(network.metres[port] for port in loop), default=[])
    return tuple(network.track[port].id for port in shortest)
