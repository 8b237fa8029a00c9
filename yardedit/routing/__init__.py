"""Finds the cheapest walk that a train can really make. Knows nothing of files or Qt."""

from yardedit.routing.description import describe, places_along
from yardedit.routing.route import Diagnosis, Ground, Overhang, Passage, Placement, Route, Turnaround
from yardedit.routing.router import Router
from yardedit.routing.search.query import Poll
from yardedit.routing.search.running import Profile
from yardedit.routing.tables.matrix import Matrix
from yardedit.routing.tables.route_base import RouteBase
from yardedit.routing.tables.vectors import Mark, Vectors

__all__ = [
    "Diagnosis",
    "Ground",
    "Mark",
    "Matrix",
    "Overhang",
    "Passage",
    "Placement",
    "Poll",
    "Profile",
    "Route",
    "RouteBase",
    "Router",
    "Turnaround",
    "Vectors",
    "describe",
    "places_along",
]
