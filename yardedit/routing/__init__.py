"""Finds the cheapest walk that a train can really make. Knows nothing of files or Qt."""

from yardedit.routing.base import RouteBase
from yardedit.routing.query import Poll
from yardedit.routing.route import Diagnosis, Passage, Placement, Route, Turnaround
from yardedit.routing.router import Router
from yardedit.routing.steps import describe
from yardedit.routing.tables import Matrix
from yardedit.routing.vectors import Mark, Vectors

__all__ = [
    "Diagnosis",
    "Mark",
    "Matrix",
    "Passage",
    "Placement",
    "Poll",
    "Route",
    "RouteBase",
    "Router",
    "Turnaround",
    "Vectors",
    "describe",
]
