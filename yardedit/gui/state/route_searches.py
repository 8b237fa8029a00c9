"""The searches behind the route panel. All of this runs in the worker's thread."""

from dataclasses import dataclass, replace
from operator import itemgetter

from yardedit.gui.state.route_finish import Request, Spot, course_of, entry_of, has_room, stops_at
from yardedit.gui.state.worker import IsCancelled
from yardedit.model import TOLERANCE, Vehicle, Yard
from yardedit.model.body import length_of
from yardedit.model.naming import briefly
from yardedit.model.text import number
from yardedit.routing import Diagnosis, Route, Router
from yardedit.shunting import find_route

_MOST_ROUTES = 4


@dataclass(frozen=True)
class Answer:
    yard: Yard
    """The snapshot that it was found on."""
    route: Route
    request: Request | None
    """A request whose cheapest route is this one, as a plan needs; None if there is no such request."""
    diagnosis: Diagnosis | None = None
    rivals: tuple[Request, ...] = ()
    """Requests that reach the same spot from the other side."""


class RouteSearches:
    """Keeps the router of the latest snapshot, so that hovering does not build it again and again.

    Two keys of a request mean more here: `stop` may be a `Spot`, and an `overhang` of None means "only if need be".
    """

    def __init__(self) -> None:
        self._built: tuple[Yard, Router] | None = None

    def _router(self, yard: Yard) -> Router:
        if self._built is None or self._built[0] is not yard:
            self._built = yard, Router(yard)
        return self._built[1]

    def route(self, yard: Yard, request: Request, cancelled: IsCancelled) -> Answer:
        plain = {key: value for key, value in request.items() if value is not None}
        if isinstance(stop := plain.get("stop"), float) and request.get("overhang", False) is None:
            # Asking to stop with part of the mover outside is asking for an overhang.
            plain |= {"overhang": True} if stop < _length_of(yard, plain) - TOLERANCE else {}
        answer = self._best(yard, plain, cancelled)
        if not answer.route.found and request.get("overhang", False) is None:
            # If this fails too, its reason is the one to give: the finish's length is not to blame.
            answer = self._best(yard, plain | {"overhang": True}, cancelled)
        return answer if answer.route.found else replace(answer, diagnosis=answer.route.diagnose(cancelled))

    def _best(self, yard: Yard, request: Request, cancelled: IsCancelled) -> Answer:
        def answered(asked: Request) -> Answer:
            return Answer(yard, find_route(yard, self._router(yard), asked, cancelled), asked)

        if not isinstance(spot := request.get("stop"), Spot):
            return answered(request)
        anywhere = answered(request | {"stop": "entry"})
        if not anywhere.route.found:
            return anywhere
        length, ranked = anywhere.route.origin.length, []
        for stops in stops_at(yard, request, spot, length):
            answers = [answered(request | stop) for stop in stops]
            # Standing off the spot's middle is worth it only where it saves a detour.
            ranked.append(min(((_cost(each, length * n), each) for n, each in enumerate(answers)), key=itemgetter(0)))
        best, *others = (each for _, each in sorted(ranked, key=itemgetter(0)))
        return replace(best, rivals=tuple(each.request for each in others if each.request and each.route.found))

    def alternatives(self, answer: Answer, cancelled: IsCancelled) -> list[Answer]:
        """The routes after the cheapest."""
        yard, found = answer.yard, []
        for request in filter(None, (answer.request, *answer.rivals)):
            routes = self._router(yard).alternatives(_MOST_ROUTES, cancelled=cancelled, **request)
            found += [Answer(yard, route, request) for route in routes[request is answer.request :]]
        others = sorted(found, key=_cost)[: _MOST_ROUTES - 1]
        return [replace(each, request=self._request_for(each, cancelled)) for each in others]

    def _request_for(self, answer: Answer, cancelled: IsCancelled) -> Request | None:
        """Fix the ends, then close the tracks that a cheaper route takes until this one is left."""
        yard, route, request = answer.yard, answer.route, answer.request or {}
        ends = {"lead": route.leads[0], "entry": entry_of(route, course_of(yard, request)), "arrive": route.arrives}
        narrowed: Request = request | ends | {"locked": list(request.get("locked", ()))}
        own = {stretch.track for leg in (route.origin_body, *route.legs) for stretch in leg}
        while (cheapest := self._router(yard).route(cancelled=cancelled, **narrowed)).legs != route.legs:
            stray = next((part.track for leg in cheapest.legs for part in leg if part.track not in own), None)
            if stray is None:
                return None
            narrowed["locked"].append(stray)
        return narrowed

    def reach(self, yard: Yard, request: Request, mover: Vehicle, cancelled: IsCancelled) -> dict[str, float]:
        """The metres to each track on which a click finds a route. On a road, the mover need not fit the one piece."""
        router, may_overhang = self._router(yard), request.get("overhang", False) is None
        fitting = router.reach(cancelled=cancelled, **request | {"overhang": False})
        # It is there already, however far it would be to leave and come back.
        own = dict.fromkeys((part.track for part in mover.body), 0.0)
        if not (may_overhang or yard.roads):
            return fitting | own
        touching = router.reach(cancelled=cancelled, **request | {"overhang": True})
        reach = touching | fitting if may_overhang else fitting
        touching |= own
        for road in yard.roads.values():
            keys = [port.track for port in road.tracks]
            if not may_overhang and not router.route(cancelled=cancelled, **request, finish=road.id).found:
                continue
            for index, key in enumerate(keys):
                beside = keys[max(index - 1, 0) : index + 2] if yard.tracks[key].role == "connecting" else [key]
                runs = [touching[each] for each in beside if each in touching]
                if runs and (may_overhang or has_room(yard, key, mover.length, request.get("vehicle"))):
                    reach[key] = min(runs)
        return reach | own

    def vectors(self, yard: Yard, request: Request, cancelled: IsCancelled) -> dict[str, tuple[float, str]]:
        """For each node, the paper's D, and its M in words."""
        vectors = self._router(yard).vectors(cancelled=cancelled, **request)
        return {
            node: (
                vectors.D[node],
                ", ".join(f"{number(m.distance, 1)} by {briefly(yard, m.track)}" for m in marks),
            )
            for node, marks in vectors.M.items()
        }


def _length_of(yard: Yard, request: Request) -> float:
    if "vehicle" in request:
        return yard.vehicles[request["vehicle"]].length
    return length_of(request["body"]) if "body" in request else float(request["length"])


def _cost(answer: Answer, more_metres: float = 0.0) -> float:
    """What the request makes least, had the route been so much longer."""
    route, request = answer.route, answer.request or {}
    if route.found and request.get("objective") == "time":
        return route.seconds * (1 + more_metres / (route.distance or 1.0))
    return route.distance + more_metres + route.reversals * float(request.get("reversal_penalty", 0.0))
