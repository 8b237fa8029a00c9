"""Where the mover can go: one search for every finish at once."""

from yardedit.routing.search.finder import Finder
from yardedit.routing.search.full_search import FullSearch, Label
from yardedit.routing.search.network import end_of
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import distance_of


def reach_tracks(finder: Finder, query: Query) -> dict[int, float]:
    """The distance of the cheapest route to each track that has one."""
    cheapest: dict[int, Label] = {}
    for port, arrival in _arrivals(query).items():
        cheapest.setdefault(port & ~1, arrival)
    request = query.request
    found: dict[int, float | None]
    if request.entry is None and request.arrive is None and not (request.clearance and isinstance(request.stop, float)):
        # A walk that ran through its own finish could have stopped there, so none of these does.
        found = {begin: arrival.distance for begin, arrival in cheapest.items()}
    else:
        found = {begin: _checked(finder, query, arrival, either_end=True) for begin, arrival in cheapest.items()}
    for begin in _special(query):
        found[begin] = _distance(finder, query.but(finish=begin))
    return {begin: distance for begin, distance in found.items() if distance is not None}


def _arrivals(query: Query) -> dict[int, Label]:
    """The cheapest by each port on any gauge, cheapest first."""
    found = (arrival for each in query.by_gauge or [query] for arrival in FullSearch(each).arrivals.values())
    arrivals: dict[int, Label] = {}
    for arrival in sorted(found, key=lambda label: label.cost):
        arrivals.setdefault(arrival.port, arrival)
    return arrivals


def _special(query: Query) -> set[int]:
    """The finishes that a search for all cannot judge: those that the mover sets off along, or may go up to."""
    ports = {
        port for departure in query.departures.values() for port in departure.ports[len(departure.body.ports) - 1 :]
    }
    if query.request.overhang and query.request.clearance:
        ports.update(query.obstacles)
    return {port & ~1 for port in ports if query.network.track[port].role == "destination"}


def reach_ports(finder: Finder, query: Query) -> dict[int, float]:
    """The distance of the cheapest route that enters by each port."""
    found = {port: _checked(finder, query, arrival) for port, arrival in _arrivals(query).items()}
    for begin in _special(query):
        found |= {port: _distance(finder, query.but(finish=begin, entry=end_of(port))) for port in (begin, begin + 1)}
    return {port: distance for port, distance in found.items() if distance is not None}


def _checked(finder: Finder, query: Query, arrival: Label, *, either_end: bool = False) -> float | None:
    """One search cannot keep each finish from being run through (rule 5); where it was, ask again for that one."""
    if query.request.reuse_tracks or not _runs_through_finish(arrival):
        return arrival.distance
    entry = query.request.entry if either_end else end_of(arrival.port)
    return _distance(finder, query.but(finish=arrival.port & ~1, entry=entry))


def _distance(finder: Finder, query: Query) -> float | None:
    walk = finder.find(query).walk
    return distance_of(walk, query) if walk else None


def _runs_through_finish(arrival: Label) -> bool:
    """Room may span a finish too, where the mover overhangs it."""
    label, finish = arrival.before, arrival.port | 1
    while label and label.before:
        if any(port | 1 == finish for port in (label.room[:-1] if label.room else (label.port,))):
            return True
        label = label.before
    return False
