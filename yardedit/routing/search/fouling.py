"""What vehicles between a clearance mark and its node close."""

from collections.abc import Container
from math import inf

from yardedit.model import TOLERANCE
from yardedit.routing.search.network import Network, end_of
from yardedit.routing.search.standing import Vacancy


def closed_by_fouling(network: Network, obstacles: Vacancy, sought: Container[int] = ()) -> tuple[list[int], Vacancy]:
    """The ports that may not be entered, and what is left free towards them.

    Nothing passes a fouled node, and its other legs are closed from the node up to their own marks.
    Where only what stands in from the `sought` ports fouls a leg, the way into that leg stays open, to go up to it.
    """
    open_legs: dict[int, bool] = {}
    for port, free in obstacles.items():
        for leg, depth in network.fouling.get(port, {}).items():
            if free < depth - TOLERANCE:
                open_legs[leg] = open_legs.get(leg, True) and port in sought
    closed: list[int] = []
    left: Vacancy = {}
    for leg, is_open in open_legs.items():
        for port in network.ports_at[network.node[leg]]:
            if not (is_open and port == leg):
                closed.append(port)
            if not (is_open and port in network.onward[leg]):
                mark = 0.0 if port == leg else network.track[port].clearance(end_of(port))
                left[port ^ 1] = min(left.get(port ^ 1, inf), max(0.0, network.metres[port] - mark))
    return closed, left
