"""A static route base (the paper's section VIII C): walks found beforehand on the empty yard.

Obstacles never make a walk cheaper, so the cheapest stored walk between the request's ends is the answer whenever it
is still free. It is stored for each pair of ends, and so serves wherever on its track the mover stands.
Under speed limits that is not so, and the walk stored is the quickest at full speed; it serves if it meets no limit.
"""

import json
import os
from collections.abc import Iterable
from hashlib import sha256
from math import inf
from pathlib import Path
from typing import Any, Final

from yardedit.atomic import write_atomically
from yardedit.model import TOLERANCE, FileError
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import Walk, cost_of, is_free, least_cost_of, meets_itself, obeys_limits

BASE_OPTIONS: Final = (
    "max_reversals",
    "reversal_penalty",
    "reuse_tracks",
    "objective",
    "speed",
    "reversal_time",
    "acceleration",
    "seesaw",
)
"""The request keys that a base can be made for."""

_FORMAT: Final = "yardedit route base"
_VERSION: Final = 1

Key = tuple[Any, ...]


def key_of(query: Query, exit_port: int, entry: int) -> Key:
    request = query.request
    speed = request.speed if request.objective == "time" and not query.timing else None
    most = request.most_reversals if request.most_reversals < inf else None
    return exit_port, entry, request.length, query.reversal_cost, speed, most, request.reuse_tracks, request.seesaw


def fingerprint(network: Network) -> str:
    """Of all that a walk on the empty yard depends on. Names, the drawing, vehicles and locks are not part of it."""
    limits = [float(track.speed_limit or 0) for track in network.track]
    rules = network.restrictions
    gauges = [track.gauges for track in network.track] if rules.gauges else []
    turns = [sorted(rules.barred), sorted(rules.swings.items()), sorted(network.turn_limit.items())]
    rare = [gauges, sorted(rules.wrong_way), *turns]
    # Left out where the yard has none of them, so that bases made without them stay good.
    return _digest([list(network.begin), network.metres, network.node, network.onward, limits, *rare * any(rare)])


def _digest(value: Any) -> str:
    return sha256(json.dumps(value).encode()).hexdigest()


class RouteBase:
    """Made by `Router.build_base` or `RouteBase.load`, and put to work by `Router.use_base`."""

    def __init__(self, layout: str, walks: Iterable[tuple[Key, Walk | None]]) -> None:
        self.layout = layout
        """Tells the layout that it was made for from any other."""
        self._walks = dict(walks)

    def __len__(self) -> int:
        """The number of walks."""
        return sum(walk is not None for walk in self._walks.values())

    def lookup(self, query: Query) -> Walk | None:
        """The answer to the query, where the base has it."""
        if query.request.stand or query.request.span or query.request.overhang:
            return None
        walks = []
        for exit_port in query.exits:
            for entry in query.goals:
                key = key_of(query, exit_port, entry)
                if key not in self._walks:
                    return None
                if walk := self._walks[key]:
                    walks.append(walk)
        if not walks:
            return None
        best = min(walks, key=lambda walk: least_cost_of(walk, query)) if len(walks) > 1 else walks[0]
        if query.timing and cost_of(best, query) > least_cost_of(best, query) + TOLERANCE:
            return None
        return best if is_free(best, query) and obeys_limits(best, query) and not meets_itself(best, query) else None

    def save(self, path: str | os.PathLike[str]) -> None:
        """As JSON. An older base stays whole if this fails, and a file of any other kind is never written over."""
        walks = [(key, walk and walk[:4]) for key, walk in self._walks.items()]
        head = {"format": _FORMAT, "version": _VERSION, "layout": self.layout, "checksum": _digest(walks)}
        try:
            _refuse_other_file(Path(path))
        except OSError as error:
            raise FileError(f"cannot write {path}: {error.strerror}") from None
        write_atomically(path, json.dumps({**head, "walks": walks}, separators=(",", ":")).encode())

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "RouteBase":
        try:
            content = json.loads(Path(path).read_bytes())
        except OSError as error:
            raise FileError(f"cannot read {path}: {error.strerror}") from None
        except (ValueError, RecursionError):
            raise FileError(f"{path} is not a route base, or it is cut off") from None
        if not isinstance(content, dict) or content.get("format") != _FORMAT:
            raise FileError(f"{path} is not a route base")
        if content.get("version") != _VERSION:
            raise FileError(f"{path} is a route base from another version of yardedit; make it again")
        if not isinstance(content.get("layout"), str) or content.get("checksum") != _digest(content.get("walks")):
            raise FileError(f"the route base {path} is damaged; make it again")
        return RouteBase(content["layout"], ((tuple(key), walk and _walk(*walk)) for key, walk in content["walks"]))


def _refuse_other_file(path: Path) -> None:
    if path.is_file():
        with path.open("rb") as file:
            if (beginning := file.read(100)) and _FORMAT.encode() not in beginning:
                raise FileError(f"{path} exists and is not a route base; choose another name")
    elif path.exists():
        raise FileError(f"cannot write {path}: it is not a plain file")


def _walk(exit_port: int, runs: list[list[int]], rooms: list[list[int]], entry: int) -> Walk:
    return Walk(exit_port, runs, [tuple(room) for room in rooms], entry)
