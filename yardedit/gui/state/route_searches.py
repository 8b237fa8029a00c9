"""The searches behind the route panel. All of this runs in the worker's thread."""

from dataclasses import dataclass
from typing import Any

from yardedit.gui.state.worker import IsCancelled
from yardedit.model import End, Yard, opposite
from yardedit.model.text import number
from yardedit.routing import Diagnosis, Route, Router
from yardedit.shunting import find_route

Request = dict[str, Any]

_MOST_ROUTES = 4


@dataclass(frozen=True)
class Answer:
    yard: Yard
    """The snapshot that it was found on."""
    route: Route
    request: Request | None
    """A request whose cheapest route is this one, as a plan needs; None if there is no such request."""
    diagnosis: Diagnosis | None = None


def entry_of(route: Route) -> End:
    head = (route.destination or route.origin).head
    return opposite(head) if route.arrives == "head" else head


class RouteSearches:
    """Keeps the router of the latest snapshot, so that hovering does not build it again and again."""

    def __init__(self) -> None:
        self._built: tuple[Yard, Router] | None = None

    def _router(self, yard: Yard) -> Router:
        if self._built is None or self._built[0] is not yard:
            self._built = yard, Router(yard)
        return self._built[1]

    def route(self, yard: Yard, request: Request, cancelled: IsCancelled) -> Answer:
        route = find_route(yard, self._router(yard), request, cancelled)
        return Answer(yard, route, request, None if route.found else route.diagnose(cancelled))

    def alternatives(self, yard: Yard, request: Request, cancelled: IsCancelled) -> list[Answer]:
        """The routes after the cheapest."""
        others = self._router(yard).alternatives(_MOST_ROUTES, cancelled=cancelled, **request)[1:]
        return [Answer(yard, route, self._request_for(yard, request, route, cancelled)) for route in others]

    def _request_for(self, yard: Yard, request: Request, route: Route, cancelled: IsCancelled) -> Request | None:
        """Fix the ends, then close the tracks that a cheaper route takes until this one is left."""
        exit_end = route.origin.head if route.leads[0] == "head" else opposite(route.origin.head)
        narrowed: Request = request | {
            "exit": exit_end,
            "entry": entry_of(route),
            "arrive": route.arrives,
            "locked": [],
        }
        own = {stretch.track for leg in route.legs for stretch in leg}
        while (cheapest := self._router(yard).route(cancelled=cancelled, **narrowed)).legs != route.legs:
            stray = next((part.track for leg in cheapest.legs for part in leg if part.track not in own), None)
            if stray is None:
                return None
            narrowed["locked"].append(stray)
        return narrowed

    def reach(self, yard: Yard, request: Request, cancelled: IsCancelled) -> dict[str, float]:
        return self._router(yard).reach(cancelled=cancelled, **request)

    def vectors(self, yard: Yard, request: Request, cancelled: IsCancelled) -> dict[str, tuple[float, str]]:
        """For each node, the paper's D, and its M in words."""
        vectors = self._router(yard).vectors(cancelled=cancelled, **request)
        return {
            node: (
                vectors.D[node],
                ", ".join(f"{number(m.distance, 1)} by {yard.tracks[m.track].label}" for m in marks),
            )
            for node, marks in vectors.M.items()
        }
