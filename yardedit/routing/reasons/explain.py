"""Why there is no route: what is plainly wrong at either end, and the remedies that a search has shown to work."""

from collections.abc import Iterable, Iterator
from typing import Final

from yardedit.model import ENDS, TOLERANCE, End, opposite
from yardedit.model.naming import called
from yardedit.model.phrases import Length, joined, phrase
from yardedit.model.text import metres
from yardedit.routing.reasons.remedies import Remedy, finish_end, finish_of, mover_of, remedies_for, start_end, start_of
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.course import Course
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.query import Query
from yardedit.routing.search.standing import CLOSED

_MOST_REMEDIES: Final = 3


def explain(finder: Finder, query: Query) -> Diagnosis:
    remedies = remedies_for(query)
    findings = [*_at_start(query), *_at_finish(query)]
    cures = _each_alone(finder, query, remedies) or _together(finder, query, remedies)
    if not cures and not findings:
        cures = [_no_way(query)]
    findings += cures
    return Diagnosis(
        joined("; ", _unique(finding.reason for finding in findings)),
        _unique(track for finding in findings for track in finding.tracks),
        _unique(vehicle for finding in findings for vehicle in finding.vehicles),
    )


def _unique(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))


def _at_start(query: Query) -> Iterator[Diagnosis]:
    request, network, start = query.request, query.network, start_of(query)
    tracks = (network.track[request.start].id,)
    by_exit = request.exit and phrase("by its {}", start_end(query, request.exit))
    if locked := [port for port in query.body().ports if query.is_locked(port & ~1)]:
        yield Diagnosis(f"{network.place_label(locked[0])} is locked", (network.track[locked[0]].id,))
    elif not query.may_lead(True) and not query.may_lead(False):
        yield Diagnosis(
            phrase("{} cannot leave {} {} {} first", mover_of(query), start, by_exit or "", request.lead or ""), tracks
        )
    elif not request.confined:
        return  # it may get away without leaving by either end
    elif not query.exits:
        way = by_exit or (f"{request.lead} first" if request.lead else "by either end")
        yield Diagnosis(phrase("{} cannot leave {} {}", mover_of(query), start, way), tracks)
    elif not any(network.onward[port] for port in query.exits):
        first = next(iter(query.exits))
        end = request.head if query.head_leads_from(first) else opposite(request.head)
        where = phrase("the {}", start_end(query, end)) if len(query.exits) == 1 else "either end"
        yield Diagnosis(phrase("no track leads on from {} of {}", where, start), tracks)


def _at_finish(query: Query) -> Iterator[Diagnosis]:
    request, network, finish, both = query.request, query.network, finish_of(query), query.finish_ways()
    tracks = tuple(stretch.track for stretch in both[0].stretches)
    ways = {end: way for end, way in zip(ENDS, both, strict=True) if request.entry in (None, end)}
    led_to = {end: way for end, way in ways.items() if network.onward[way.ports[0]]}
    if all(query.is_locked(port & ~1) for port in both[0].ports):
        yield Diagnosis(f"{finish} is locked", tracks)
    elif query.onto_road or any(both[0].overlaps(each.body) for each in query.departures.values()):
        # There are other ways onto it than by its ends, so only its length is plainly wrong.
        if both[0].length < request.length - TOLERANCE and not request.overhang:
            yield Diagnosis(_lack_of_room(query, "begin", both[0]), tracks)
    elif not led_to:
        where = phrase("the {}", finish_end(query, request.entry)) if request.entry else "either end"
        yield Diagnosis(phrase("no track leads to {} of {}", where, finish), tracks)
    elif not any(network.onward[port] for port in query.goals):
        roomiest = max(led_to, key=lambda end: _spare(query, led_to[end]))
        yield Diagnosis(_lack_of_room(query, roomiest, led_to[roomiest]), tracks)


def _spare(query: Query, way: Course) -> float:
    least, _, most = query.stopping.range_on(way, 0)
    return most - least


def _lack_of_room(query: Query, end: End, way: Course) -> str:
    request, network, mover, finish = query.request, query.network, mover_of(query), finish_of(query)
    least, _, most = query.stopping.range_on(way, 0)
    needs = phrase("{} needs {}", mover, Length(request.length, "up"))
    if way.length < request.length - TOLERANCE and not request.overhang:
        return phrase("{} is {} long; {}", finish, Length(way.length, "down"), needs)
    if most == CLOSED:
        if query.is_locked(way.ports[0] & ~1):
            return phrase("{} is locked at its {}", finish, finish_end(query, end))
        node = network.nodes[network.node[way.ports[0]]]
        closes = "stands across" if node.id in query.standing.across else "fouls"
        return f"a vehicle {closes} {called(network.yard, node.id)}, the way into {finish}"
    side = "that end" if request.entry else phrase("its {}", finish_end(query, end))
    marked = least > request.length or most < query.stopping.free_from(way, 0)[0]
    marks = ", clear of the marks" if marked else ""
    if (free := most if request.overhang else most - least + request.length) <= TOLERANCE:
        return phrase("{} has no free room from {}{}", finish, side, marks)
    if most < least - TOLERANCE or isinstance(request.stop, str):
        return phrase("{} has {} free from {}{}; {}", finish, Length(free, "down"), side, marks, needs)
    between = phrase("from {} to {}", Length(least, "up"), Length(most, "down"))
    return phrase(
        "{} can stop {} into {} from {}{}, not at {}", mover, between, finish, side, marks, metres(request.stop, 3)
    )


def _each_alone(finder: Finder, query: Query, remedies: list[Remedy]) -> list[Diagnosis]:
    cures: list[Diagnosis] = []
    for remedy in remedies:
        if len(cures) < (1 if remedy.last_resort else _MOST_REMEDIES):
            walk = finder.find(remedy.relax(query)).walk
            if walk is not None:
                cures.append(remedy.narrow(finder, query, walk).diagnosis)
    return cures


def _together(finder: Finder, query: Query, remedies: list[Remedy]) -> list[Diagnosis]:
    """Grant every remedy, then take back each that is not needed, and narrow the rest in turn."""
    needed = remedies
    if finder.find(_granting(query, needed)).walk is None:
        return []
    for remedy in reversed(remedies):
        others = [other for other in needed if other is not remedy]
        if finder.find(_granting(query, others)).walk is not None:
            needed = others
    cures = []
    for index, remedy in enumerate(needed):
        without = _granting(query, needed[index + 1 :])
        walk = finder.find(remedy.relax(without)).walk
        if walk is not None:
            cure = remedy.narrow(finder, without, walk)
            cures.append(cure.diagnosis)
            query = cure.apply(query)
    if len(cures) > 1:
        cures[0] = cures[0]._replace(
            reason=phrase("no one change is enough, but these are together: {}", cures[0].reason)
        )
    return cures


def _granting(query: Query, remedies: list[Remedy]) -> Query:
    for remedy in remedies:
        query = remedy.relax(query)
    return query


def _no_way(query: Query) -> Diagnosis:
    assert query.request.finish is not None
    start, finish = query.network.track[query.request.start], query.network.track[query.request.finish]
    way = f"{'back ' if start is finish else ''}to {finish_of(query)}"
    reason = f"the layout has no way from {start_of(query)} {way}, even for the shortest train on the empty yard"
    return Diagnosis(reason, (start.id, finish.id))
