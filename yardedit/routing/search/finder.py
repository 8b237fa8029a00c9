"""Chooses the search that answers a query: the quick one where its walk turns out to obey everything, else the full."""

from functools import cached_property
from math import inf
from typing import Final

from yardedit.routing.search.bounds import Bound, Bounds
from yardedit.routing.search.full_search import FullSearch, walk_to
from yardedit.routing.search.move_graph import Moves
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query
from yardedit.routing.search.quick_search import QuickSearch
from yardedit.routing.search.walk import Outcome, meets_itself, obeys_limits

_NONE: Final = Outcome(None)
_MOST_EXACT_COST: Final = 1e6
"""Dearer reversals would make the quick search round its sums, and break ties by chance."""


class Finder:
    def __init__(self, network: Network) -> None:
        self.network = network

    @cached_property
    def _moves(self) -> Moves:
        return Moves(self.network)

    @cached_property
    def _bounds(self) -> Bounds:
        return Bounds(self._moves)

    def find(self, query: Query) -> Outcome:
        query.poll()
        if not query.exits or not query.goals:
            return _NONE
        request = query.request
        if request.seesaw:
            return _fully(query, None)  # the bounds know nothing of its short cuts
        quick = QuickSearch(self._moves, query)
        if query.paces is self.network.even_pace and query.reversal_cost < _MOST_EXACT_COST:
            bound = self._bound(query, quick, query.reversal_cost)
            if bound.least == inf:
                return _NONE
            outcome = quick.run(bound, inf if query.reversal_cost else request.most_metres + 1.0)
            walk = outcome.walk
            if walk is None or (obeys_limits(walk, query) and not meets_itself(walk, query)):
                return outcome
        bound = self._bound(query, quick, query.reversal_cost if request.most_metres == inf else 0.0, times=2.0)
        # Cut at a radius that the request decides, so that the walk does not depend on what happened to be cached.
        return _fully(query, bound._replace(radius=2.0 * bound.least)) if bound.least < inf else _NONE

    def _bound(self, query: Query, quick: QuickSearch, penalty: float, times: float = 1.0) -> Bound:
        request = query.request
        assert request.finish is not None
        ports = tuple(query.goals) if request.entry else (request.finish, request.finish + 1)
        return self._bounds.towards(
            ports, request.length, penalty if request.most_reversals else inf, quick.first_steps, times
        )


def _fully(query: Query, bound: Bound | None) -> Outcome:
    search = FullSearch(query, bound)
    return Outcome(next(map(walk_to, search.arrivals.values()), None), search.exact)
