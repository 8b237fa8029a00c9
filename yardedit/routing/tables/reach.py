"""Where the mover can go: one search for every finish at once."""

from yardedit.routing.search.finder import Finder
from yardedit.routing.search.full_search import FullSearch, Label
from yardedit.routing.search.network import end_of
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import distance_of


def reach_tracks(finder: Finder, query: Query) -> dict[int, float]:
    """The distance of the cheapest route to each track that has one."""
    cheapest: dict[int, Label] = {}
    for port, arrival in FullSearch(query).arrivals.items():
        cheapest.setdefault(port & ~1, arrival)
    if query.request.entry is None and query.request.arrive is None:
        # A walk that ran through its own finish could have stopped there, so none of these does.
        return {begin: arrival.distance for begin, arrival in cheapest.items()}
    found = {begin: _checked(finder, query, arrival, either_end=True) for begin, arrival in cheapest.items()}
    return {begin: distance for begin, distance in found.items() if distance is not None}


def reach_ports(finder: Finder, query: Query) -> dict[int, float]:
    """The distance of the cheapest route that enters by each port."""
    found = {port: _checked(finder, query, arrival) for port, arrival in FullSearch(query).arrivals.items()}
    return {port: distance for port, distance in found.items() if distance is not None}


def _checked(finder: Finder, query: Query, arrival: Label, *, either_end: bool = False) -> float | None:
    """One search cannot keep each finish from being run through (rule 5); where it was, ask again for that one."""
    if query.request.reuse_tracks or not _runs_through_finish(arrival):
        return arrival.distance
    single = query.but(finish=arrival.port & ~1, entry=query.request.entry if either_end else end_of(arrival.port))
    walk = finder.find(single).walk
    return distance_of(walk, single) if walk else None


def _runs_through_finish(arrival: Label) -> bool:
    """Room never spans the finish, which is as long as the mover at least."""
    label = arrival.before
    while label and label.before:
        if label.port | 1 == arrival.port | 1 and not label.room:
            return True
        label = label.before
    return False
