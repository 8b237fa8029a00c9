"""Chooses the search that answers a query."""

from yardedit.routing.full_search import FullSearch, walk_to
from yardedit.routing.network import Network
from yardedit.routing.query import Query
from yardedit.routing.walk import Outcome


class Finder:
    def __init__(self, network: Network) -> None:
        self.network = network

    def find(self, query: Query) -> Outcome:
        query.poll()
        if not query.exits or not query.goals:
            return Outcome(None)
        search = FullSearch(query)
        return Outcome(next(map(walk_to, search.arrivals.values()), None), search.exact)
