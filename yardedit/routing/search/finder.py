"""Chooses the search that answers a query: the simplest whose walk turns out to obey everything."""

from math import inf
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.routing.search.bounds import Bound, Bounds, Costs, FirstStep
from yardedit.routing.search.delays import Delays
from yardedit.routing.search.full_search import FullSearch, walk_to
from yardedit.routing.search.label_search import LabelSearch
from yardedit.routing.search.links import Links, Ports
from yardedit.routing.search.move_graph import Moves
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query
from yardedit.routing.search.quick_search import QuickSearch
from yardedit.routing.search.walk import Outcome, Walk, cost_of, least_cost_of, meets_itself, obeys_limits, run_in_of

_NONE: Final = Outcome(None)
_MOST_EXACT_COST: Final = 1e6
"""Dearer reversals would make the quick search round its sums, and break ties by chance."""
_MOST_SPEEDS: Final = 8
_REACH: Final = 2.0
"""A settled bound reaches this many times as far from the finish as the start lies."""


class Finder:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._moves: dict[Links, Moves] = {}
        self._delays: dict[float, Delays] = {}
        self._checks_left = len(network.track)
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
        moves, known = self._moves_of(query.links), _NONE
        if query.reversal_cost < _MOST_EXACT_COST:
            outcome = self._candidate(
                moves, query, min(most, inf if query.reversal_cost or query.timing else request.most_metres) + 1.0
            )
            if (walk := outcome.walk) is None:
                return outcome
            if obeys_limits(walk, query) and not self._meets_itself(walk, query):
                if not (query.timing and request.acceleration):
                    return outcome
                known, most = Outcome(walk), min(most, cost_of(walk, query))
        stop = query.timing.least_stop if query.timing and request.acceleration and query.runs_on else 0.0
        costs = _costs(moves, query, query.reversal_cost + stop if request.most_metres == inf else 0.0)
        bound = self._settled_bound(query, costs, QuickSearch(moves, query).first_steps)
        return _NONE if bound.least == inf else _cheaper(known, _fully(query, bound, most), query)

    def _meets_itself(self, walk: Walk, query: Query) -> bool:
        """Finding the shortest loop costs about as much as a check for each port, so it waits for that many."""
        if self._checks_left:
            self._checks_left = max(0, self._checks_left - 1)
        elif query.request.length <= self.network.shortest_loop:
            return False
        return meets_itself(walk, query)

    def _candidate(self, moves: Moves, query: Query, most: float) -> Outcome:
        """The cheapest walk but for rule 6, `max_distance` and acceleration."""
        request = query.request
        if request.most_reversals == 1:
            return self._by_labels(moves, query, most, counting=True)
        goals = _goals_for_arrive(query) if request.arrive else query.goals
        if goals is None or query.timing or query.onto_road:
            outcome = self._by_labels(moves, query, most, counting=False)
        else:
            outcome = self._quickly(moves, query, goals, most) if goals else _NONE
        # A generous limit seldom binds, and counting up to it would repeat the search in every layer.
        if outcome.walk and len(outcome.walk.rooms) > request.most_reversals:
            return self._by_labels(moves, query, most, counting=True)
        return outcome

    def _quickly(self, moves: Moves, query: Query, goals: dict[int, float], most: float) -> Outcome:
        """Its walk is the same under any bound, so it can make do with a table that is at hand."""
        search = QuickSearch(moves, query)
        own = _costs(moves, query, query.reversal_cost), tuple(goals) if query.request.arrive else _finish_ports(query)
        costs, finish = lent = self._bounds.at_hand(own)
        bound = self._bounds.towards(finish, costs, search.first_steps)
        outcome = _NONE if bound.least == inf else search.run(bound, goals, most)
        if lent is not own:
            self._bounds.charge(own, search.steps)
        return outcome

    def _by_labels(self, moves: Moves, query: Query, most: float, *, counting: bool) -> Outcome:
        delays = self._delays_at(query.timing.speed) if query.timing else None
        search = LabelSearch(moves, query, delays, counting=counting)
        bound = straight = self._settled_bound(
            query, _costs(moves, query, query.reversal_cost, delays), search.first_steps
        )
        if bound.least == inf:
            return _NONE
        if counting:
            straight = self._bounds.towards(_finish_ports(query), _costs(moves, query, inf, delays), [], inf)
        return search.run(bound, straight, most)

    def _delays_at(self, speed: float) -> Delays:
        if speed not in self._delays and len(self._delays) >= _MOST_SPEEDS:
            self._delays = {}
        return self._delays.get(speed) or self._delays.setdefault(speed, Delays(self.network, speed))

    def _settled_bound(self, query: Query, costs: Costs, first: list[FirstStep]) -> Bound:
        """Cut at a radius that the request decides, so that the walk does not depend on what happened to be cached."""
        table, _, least = self._bounds.towards(_finish_ports(query), costs, first, _REACH)
        return Bound(table, _REACH * max(least, 0.0), least)


def _costs(moves: Moves, query: Query, penalty: float, delays: Delays | None = None) -> Costs:
    request = query.request
    return Costs.shared(
        moves, request.length, penalty if request.most_reversals else inf, delays, tail=bool(delays) and query.runs_on
    )


def _finish_ports(query: Query) -> Ports:
    request = query.request
    assert request.finish is not None
    if request.span:
        return tuple(port for way in query.ways for port in (way.ports if query.onto_road else way.ports[:1]))
    return tuple(query.goals) if request.entry else (request.finish, request.finish + 1)


def _goals_for_arrive(query: Query) -> dict[int, float] | None:
    """Where nothing can turn the mover, the end that arrives decides the entry. None where something can."""
    heading = query.network.heading
    exit_port = next(iter(query.departures or query.exits))
    if heading[exit_port] is None:
        return None
    wanted = heading[exit_port ^ 1] == (query.head_leads_from(exit_port) == (query.request.arrive == "head"))
    return {port: run_in for port, run_in in query.goals.items() if heading[port] == wanted}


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
