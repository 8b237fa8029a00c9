"""Why there is no route: what is plainly wrong at either end, and the remedies that a search has shown to work."""

from collections.abc import Iterable, Iterator
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.model.text import metres
from yardedit.routing.reasons.remedies import Remedy, mover_of, remedies_for
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.network import end_of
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
        "; ".join(_unique(finding.reason for finding in findings)),
        _unique(track for finding in findings for track in finding.tracks),
        _unique(vehicle for finding in findings for vehicle in finding.vehicles),
    )


def _unique(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))


def _at_start(query: Query) -> Iterator[Diagnosis]:
    request, track = query.request, query.network.track[query.request.start]
    if query.is_locked(request.start):
        yield Diagnosis(f"{track.label} is locked", (track.id,))
    elif not query.exits:
        way = f"by its {request.exit}" if request.exit else "by either end"
        yield Diagnosis(f"{mover_of(query)} cannot leave {track.label} {way}", (track.id,))
    elif not any(query.network.onward[port] for port in query.exits):
        where = f"the {end_of(next(iter(query.exits)))}" if len(query.exits) == 1 else "either end"
        yield Diagnosis(f"no track leads on from {where} of {track.label}", (track.id,))


def _at_finish(query: Query) -> Iterator[Diagnosis]:
    request, network, finish = query.request, query.network, query.request.finish
    assert finish is not None
    track = network.track[finish]
    ports = [port for port in (finish, finish + 1) if request.entry in (None, end_of(port))]
    if query.is_locked(finish):
        yield Diagnosis(f"{track.label} is locked", (track.id,))
    elif not any(network.onward[port] for port in ports):
        where = f"the {request.entry}" if request.entry else "either end"
        yield Diagnosis(f"no track leads to {where} of {track.label}", (track.id,))
    elif not any(network.onward[port] for port in query.goals):
        roomiest = max((port for port in ports if network.onward[port]), key=lambda port: _spare(query, port))
        yield Diagnosis(_lack_of_room(query, roomiest), (track.id,))


def _spare(query: Query, port: int) -> float:
    least, most = query.stopping_range(port)
    return most - least


def _lack_of_room(query: Query, port: int) -> str:
    request, network, mover = query.request, query.network, mover_of(query)
    track, (least, most) = network.track[port], query.stopping_range(port)
    needs = f"{mover} needs {_finely(request.length)}"
    if track.length < request.length - TOLERANCE:
        return f"{track.label} is {_finely(track.length)} long; {needs}"
    if most == CLOSED:
        return f"a vehicle fouls {network.nodes[network.node[port]].label}, the way into {track.label}"
    side = "that end" if request.entry else f"its {end_of(port)}"
    marks = ", clear of the marks" if least > request.length or most < query.vacancy.get(port, track.length) else ""
    if (free := most - least + request.length) <= TOLERANCE:
        return f"{track.label} has no free room from {side}{marks}"
    if most < least - TOLERANCE or isinstance(request.stop, str):
        return f"{track.label} has {_finely(free)} free from {side}{marks}; {needs}"
    return (
        f"{mover} can stop from {_finely(least)} to {_finely(most)} into {track.label} from {side}{marks}, "
        f"not at {_finely(request.stop)}"
    )


def _finely(value: float) -> str:
    """To the millimetre, so that a near miss does not read as a fit."""
    return metres(value, 3)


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
        cures[0] = cures[0]._replace(reason=f"no one change is enough, but these are together: {cures[0].reason}")
    return cures


def _granting(query: Query, remedies: list[Remedy]) -> Query:
    for remedy in remedies:
        query = remedy.relax(query)
    return query


def _no_way(query: Query) -> Diagnosis:
    assert query.request.finish is not None
    start, finish = query.network.track[query.request.start], query.network.track[query.request.finish]
    way = f"back to {start.label}" if start is finish else f"to {finish.label}"
    reason = f"the layout has no way from {start.label} {way}, even for the shortest train on the empty yard"
    return Diagnosis(reason, (start.id, finish.id))
