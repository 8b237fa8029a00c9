"""Chooses the search that answers a query: the quick one where its walk turns out to obey everything, else the full."""

from math import inf
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.routing.search.bounds import Bound, Bounds
from yardedit.routing.search.full_search import FullSearch, walk_to
from yardedit.routing.search.links import Links
from yardedit.routing.search.move_graph import Moves
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query
from yardedit.routing.search.quick_search import QuickSearch
from yardedit.routing.search.walk import Outcome, Walk, cost_of, least_cost_of, meets_itself, obeys_limits, run_in_of

_NONE: Final = Outcome(None)
_MOST_EXACT_COST: Final = 1e6
"""Dearer reversals would make the quick search round its sums, and break ties by chance."""


class Finder:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._moves: dict[Links, Moves] = {}
        self._bounds = Bounds(len(network.track))

    def find(self, query: Query) -> Outcome:
        query.poll()
        if query.by_gauge:
            return self._on_any_gauge(query)
        if not query.departures:
            return self._search(query, inf) if query.exits else _NONE
        at_once = _running_on(query)
        most = cost_of(at_once, query) if at_once else inf
        return _cheaper(Outcome(at_once), self._search(query, most), query) if most > 0 else Outcome(at_once)

    def _on_any_gauge(self, query: Query) -> Outcome:
        best, exact = _NONE, True
        for narrowed in query.by_gauge:
            walk, proven, _ = self.find(narrowed)
            exact &= proven
            if walk:
                best = _cheaper(best, Outcome(walk._replace(run_in=run_in_of(walk, narrowed))), query)
        return Outcome(best.walk, exact)

    def _moves_of(self, links: Links) -> Moves:
        if links not in self._moves:
            self._moves[links] = Moves(links)
        return self._moves[links]

    def _search(self, query: Query, most: float) -> Outcome:
        """It may miss walks that cost more than `most`."""
        request, onto_road = query.request, query.onto_road
        if not query.goals and not (onto_road and query.ways):
            return _NONE
        if request.seesaw:
            return _fully(query, None, most)  # the bounds know nothing of its short cuts
        quick, known = QuickSearch(self._moves_of(query.links), query), _NONE
        if query.reversal_cost < _MOST_EXACT_COST and not onto_road:
            bound = self._bound(query, quick, query.reversal_cost)
            if bound.least == inf:
                return _NONE
            outcome = quick.run(bound, min(most, inf if query.reversal_cost else request.most_metres) + 1.0)
            if (walk := outcome.walk) is None:
                return outcome
            if obeys_limits(walk, query) and not meets_itself(walk, query):
                # No walk is quicker than this one would be at full speed.
                if query.timing is None or (cost := cost_of(walk, query)) <= least_cost_of(walk, query) + TOLERANCE:
                    return outcome
                known, most = Outcome(walk), min(most, cost)
        bound = self._bound(query, quick, query.reversal_cost if request.most_metres == inf else 0.0, times=2.0)
        if bound.least == inf:
            return _NONE
        # Cut at a radius that the request decides, so that the walk does not depend on what happened to be cached.
        return _cheaper(known, _fully(query, bound._replace(radius=2.0 * bound.least), most), query)

    def _bound(self, query: Query, quick: QuickSearch, penalty: float, times: float = 1.0) -> Bound:
        request = query.request
        assert request.finish is not None
        if request.span:
            ports = tuple(port for way in query.ways for port in (way.ports if query.onto_road else way.ports[:1]))
        else:
            ports = tuple(query.goals) if request.entry else (request.finish, request.finish + 1)
        return self._bounds.towards(
            self._moves[query.links],
            ports,
            request.length,
            penalty if request.most_reversals else inf,
            quick.first_steps,
            times,
        )


def _running_on(query: Query) -> Walk | None:
    """The cheapest walk that finishes on a track that the mover sets off along. It takes no search."""
    walks = []
    for way in query.ways:
        for port, departure in query.departures.items():
            if found := query.stopping.running_on(way, departure, query.request.confined):
                index, run_in = found
                walk = Walk(port, [[]], [], departure.ports[index], run_in, len(departure.ports) - index)
                if obeys_limits(walk, query) and (
                    least_cost_of(walk, query) < TOLERANCE or not meets_itself(walk, query)
                ):
                    walks.append(walk)
    # Where it need not move at all, it is the head that has arrived.
    return min(
        walks, key=lambda walk: (round(cost_of(walk, query), 6), not query.head_leads_from(walk.exit)), default=None
    )


def _cheaper(known: Outcome, searched: Outcome, query: Query) -> Outcome:
    if known.walk and (not searched.walk or cost_of(known.walk, query) <= cost_of(searched.walk, query) + TOLERANCE):
        return Outcome(known.walk, searched.exact)
    return searched


def _fully(query: Query, bound: Bound | None, most: float) -> Outcome:
    search = FullSearch(query, bound, most)
    return Outcome(next(map(walk_to, search.arrivals.values()), None), search.exact)
