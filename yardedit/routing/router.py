"""The router: build it once, keep it up to date, and ask it often."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Final

from yardedit.model import TOLERANCE, Change, EditError, End, RequestError, Stretch, Vehicle, Yard
from yardedit.model.naming import called
from yardedit.model.text import metres, natural_key
from yardedit.routing import values
from yardedit.routing.mover_reading import destination, read_body
from yardedit.routing.reasons.explain import explain
from yardedit.routing.request_reading import read_options, read_request
from yardedit.routing.route import Route
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Poll, Query
from yardedit.routing.search.standing import Standing
from yardedit.routing.search.walk import Outcome
from yardedit.routing.tables.alternatives import alternatives_to
from yardedit.routing.tables.matrix import (
    MATRIX_OPTIONS,
    Matrix,
    Progress,
    base_walks,
    distance_matrix,
    standing_places,
)
from yardedit.routing.tables.reach import reach_tracks
from yardedit.routing.tables.route_base import BASE_OPTIONS, RouteBase, fingerprint
from yardedit.routing.tables.vectors import Vectors, vectors_of

_PAIRS: Final = '[("e5", "e4")]'


class Router:
    """Routes on its own snapshot of a yard. The keywords of a request are listed in docs/routing.md.

    Every question takes `cancelled`, a function that is polled during the search; when it returns True the search
    raises `Cancelled`. A request that makes no sense raises `RequestError`.
    """

    def __init__(self, yard: Yard) -> None:
        if not isinstance(yard, Yard):
            raise RequestError(f"a router needs a yard, as `load` gives, not {values.shown(yard)}")
        self._yard = yard.snapshot()
        self._network = Network(self._yard)
        self._standing = Standing.of(self._yard, self._network)
        self._finder = Finder(self._network)
        self._explain = partial(explain, self._finder)
        self._base: RouteBase | None = None

    def __getstate__(self) -> tuple[Yard, RouteBase | None]:
        """What is compiled from the yard is quicker made again than sent."""
        return self._yard, self._base

    def __setstate__(self, state: tuple[Yard, RouteBase | None]) -> None:
        Router.__init__(self, state[0])
        self._base = state[1]

    @property
    def yard(self) -> Yard:
        """A copy of the yard as the router now sees it."""
        return self._yard.snapshot()

    # Questions

    def route(self, /, *, cancelled: Poll = None, **request: Any) -> Route:
        """The cheapest walk that obeys the rules."""
        query = self._query(request, cancelled)
        return Route(query, self._find(query), self._explain)

    def alternatives(self, k: int, /, *, cancelled: Poll = None, **request: Any) -> list[Route]:
        """Up to `k` really different routes, cheapest first; the first is what `route` gives. Empty if none exists."""
        wanted = values.count("the number of alternatives", k)
        query = self._query(request, cancelled)
        outcomes = alternatives_to(self._find(query), self._finder, query, wanted)
        return [Route(query, outcome, self._explain) for outcome in outcomes]

    def reach(self, /, *, cancelled: Poll = None, **request: Any) -> dict[str, float]:
        """For a request with no finish: the distance that `route` gives to each track that has a route, by id."""
        found = reach_tracks(self._finder, self._query(request, cancelled, finish=False))
        distances = {self._network.track[begin].id: distance for begin, distance in found.items()}
        return {track: distances[track] for track in sorted(distances, key=natural_key)}

    def vectors(self, /, *, cancelled: Poll = None, **request: Any) -> Vectors:
        """The paper's D and M when its search stops. With no finish, the search covers the whole yard."""
        return vectors_of(self._query(request, cancelled, finish=request.get("finish") is not None))

    def matrix(self, length: float, *, cancelled: Poll = None, progress: Progress = None, **options: Any) -> Matrix:
        """The paper's reduced distance matrix. As in the paper, the yard is empty unless `empty=False` is given."""
        request = read_options(length, options, MATRIX_OPTIONS, self._network)
        request = replace(request, empty=options.get("empty") is not False)
        return distance_matrix(self._finder, self._standing, request, cancelled, progress)

    def _find(self, query: Query) -> Outcome:
        if self._base is not None and (walk := self._base.lookup(query)):
            return Outcome(walk, from_base=True)
        return self._finder.find(query)

    def _query(self, given: dict[str, Any], cancelled: Poll, *, finish: bool = True) -> Query:
        if cancelled is not None and not callable(cancelled):
            raise RequestError(f"cancelled must be a function, not {values.shown(cancelled)}")
        standing = self._standing
        return Query(self._network, standing, read_request(given, self._network, standing, finish=finish), cancelled)

    # The route base

    def build_base(
        self,
        lengths: Iterable[float],
        pairs: Iterable[tuple[str, str]] | None = None,
        *,
        cancelled: Poll = None,
        progress: Progress = None,
        **options: Any,
    ) -> RouteBase:
        """Routes on the empty yard for movers of these lengths between these (start, finish) pairs, or all pairs."""
        network, requests = self._network, []
        wanted = None if pairs is None else self._track_pairs(pairs)
        for length in values.listed("lengths", lengths, "[20, 120]"):
            common = read_options(length, options, BASE_OPTIONS, network)
            places = dict.fromkeys(standing_places(network, common.length))
            every = [(start, finish) for finish in places for start in places] if wanted is None else wanted
            requests += [replace(common, start=start, finish=finish) for start, finish in every if start in places]
        return RouteBase(fingerprint(network), base_walks(self._finder, requests, cancelled, progress))

    def _track_pairs(self, pairs: Any) -> list[tuple[int, int]]:
        """Routes from and to roads are always searched, so those pairs are left out."""
        found = []
        for pair in values.listed("pairs", pairs, _PAIRS):
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise RequestError(f"pairs must be a list like {_PAIRS}, but it holds {values.shown(pair)}")
            start, finish = destination("start", pair[0], self._network), destination("finish", pair[1], self._network)
            if isinstance(start, int) and isinstance(finish, int):
                found.append((start, finish))
        return found

    def use_base(self, base: RouteBase | None) -> None:
        """Answer from the base wherever its route is still free. One made for another layout is refused."""
        if base is not None and not isinstance(base, RouteBase):
            raise RequestError(f"this needs a route base, as RouteBase.load gives, not {values.shown(base)}")
        if base is not None and base.layout != fingerprint(self._network):
            raise RequestError("the route base was made for another layout; make it again for this yard")
        self._base = base

    # Updates. One that cannot be raises a YardError and changes nothing.

    def place(self, vehicle: str, track: str, position: float, length: float, head: End = "end") -> None:
        """Put a new vehicle, with this id, on a track."""
        if not isinstance(vehicle, str):
            raise RequestError(f"a vehicle's id must be text, not {values.shown(vehicle)}")
        place = self._standing_place(track), values.position("position", position)
        self.swap(added=[Vehicle(vehicle, *place, values.amount("length", length), head)])

    def move(self, vehicle: str, track: str, position: float, head: End | None = None) -> None:
        """Put a vehicle somewhere else, without asking how it gets there. It keeps its `head` unless one is given."""
        old = values.vehicle("vehicle", vehicle, self._standing.vehicles)
        position = values.position("position", position)
        new = replace(old, track=self._standing_place(track), position=position, head=head or old.head, trail=())
        self.swap([old], [new])

    def lay(self, vehicle: str, body: Sequence[Stretch]) -> None:
        """Put a vehicle on these stretches, from its tail to its head, such as a route's `body`. A new id adds one."""
        course = read_body(body, self._network)
        if isinstance(vehicle, str) and not values.vehicles_called(vehicle, self._standing.vehicles):
            self.swap(added=[Vehicle(vehicle, "", 0.0, course.length).laid_on(course.stretches)])
            return
        old = values.vehicle("vehicle", vehicle, self._standing.vehicles)
        if abs(old.length - course.length) > TOLERANCE:
            raise EditError(f"{old.label} is {metres(old.length, 6)} long, and that body {metres(course.length, 6)}")
        self.swap([old], [old.laid_on(course.stretches)])

    def remove(self, vehicle: str) -> None:
        self.swap([values.vehicle("vehicle", vehicle, self._standing.vehicles)])

    def swap(self, removed: Iterable[Vehicle] = (), added: Iterable[Vehicle] = ()) -> None:
        """Take these vehicles away and put those in, whole and in one step."""
        old, new = (tuple(values.listed("vehicles", some, "[vehicle]")) for some in (removed, added))
        if others := [each for each in (*old, *new) if not isinstance(each, Vehicle)]:
            raise RequestError(f"only vehicles can be swapped, not {values.shown(others[0])}")
        self._yard.apply(Change(old, new))
        self._standing = self._standing.changed(self._network, old, new)

    def set_locked(self, track: str, locked: bool = True) -> None:
        """Of a road, all its tracks."""
        these = frozenset(values.tracks("track", track, self._network))
        old = tuple(self._yard.tracks[self._network.track[begin].id] for begin in sorted(these))
        self._yard.apply(Change(old, tuple(replace(each, locked=values.flag("locked", locked)) for each in old)))
        locks = self._standing.locked
        self._standing = replace(self._standing, locked=locks | these if locked else locks - these)

    def _standing_place(self, track: str) -> str:
        found = self._network.track[values.track("track", track, self._network)]
        if found.role == "connecting":
            raise EditError(f"nothing may stand on {called(self.yard, found.id)}, which is a connecting track")
        return found.id
