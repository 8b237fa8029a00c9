"""A railway yard editor, and a library that finds the shortest walk a train can really make. Imports no Qt.

>>> from yardedit.shipped import SAMPLES
>>> router = Router(load(SAMPLES / "demo.railml"))
>>> route = router.route(start="e5", finish="e4", length=120, exit="end", entry="end", empty=True)
>>> route.found, route.distance, route.reversals
(True, 314.0, 1)
"""

from yardedit import routing
from yardedit.formats import load, save
from yardedit.model import EditError, FileError, RequestError, Yard, YardError
from yardedit.routing import Route
from yardedit.shunting import after_plan

__all__ = [
    "EditError",
    "FileError",
    "RequestError",
    "Route",
    "Router",
    "Yard",
    "YardError",
    "after_plan",
    "load",
    "save",
]


class Router(routing.Router):
    """Build once, ask often. It sees the yard's vehicles where its plan leaves them, as the commands do."""

    def __init__(self, yard: Yard) -> None:
        super().__init__(after_plan(yard))
