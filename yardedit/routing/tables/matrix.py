"""Work over many pairs of track ends: the paper's distance matrix, and the walks of a route base."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Final, NamedTuple, TypeVar

from yardedit.model import TOLERANCE, Port, RequestError
from yardedit.model.text import natural_key
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.network import Network, end_of
from yardedit.routing.search.query import Poll, Query
from yardedit.routing.search.request import Request
from yardedit.routing.search.standing import NOTHING, Standing
from yardedit.routing.search.walk import Walk
from yardedit.routing.tables.reach import reach_ports
from yardedit.routing.tables.route_base import BASE_OPTIONS, Key, key_of

Progress = Callable[[float], None] | None
"""Told the fraction that is done."""

_T = TypeVar("_T")


MATRIX_OPTIONS: Final = (
    *BASE_OPTIONS,
    "head",
    "stop",
    "lead",
    "overhang",
    "arrive",
    "occupied",
    "locked",
    "empty",
    "max_distance",
    "clearance",
)


class Matrix(NamedTuple):
    """Ends with no route at all are left out, as in the paper's reduced matrix."""

    rows: list[Port]
    """The ends that the mover leaves by, standing flush with them."""
    columns: list[Port]
    """The ends that it enters by."""
    distances: list[list[float | None]]
    """None for no route, and from an end to itself."""

    def csv_rows(self) -> list[list[str | float | None]]:
        """With ends named like `e1:end` along the top and the side."""
        rows = zip(self.rows, self.distances, strict=True)
        return [["from/to", *map(":".join, self.columns)], *([":".join(port), *row] for port, row in rows)]


def standing_places(network: Network, length: float) -> list[int]:
    """The tracks that can hold the mover, in the order in which people would list them."""
    tracks = [track for track in network.track[::2] if track.role == "destination"]
    names = sorted((track.id for track in tracks if track.length >= length - TOLERANCE), key=natural_key)
    return [network.begin[name] for name in names]


def distance_matrix(
    finder: Finder, standing: Standing, options: Request, cancelled: Poll, progress: Progress
) -> Matrix:
    network = finder.network
    ends = [port for begin in standing_places(network, options.length) for port in (begin, begin + 1)]
    rows = {}
    for port in _reporting(ends, progress):
        begin = port & ~1
        free = options.left_free
        occupied = (
            ((begin, max(0.0, free[begin]), network.metres[begin] - max(0.0, free[begin + 1])),)
            if begin in free
            else ()
        )
        request = replace(options, start=begin, exit=end_of(port), occupied_at_start=occupied)
        try:
            query = Query(network, standing, request, cancelled)
        except RequestError:
            continue  # a vehicle stands where the mover would
        row = reach_ports(finder, query)
        row.pop(port, None)
        if row:
            rows[port] = row
    reached = {port for row in rows.values() for port in row}
    columns = [port for port in ends if port in reached]
    distances = [[row.get(port) for port in columns] for row in rows.values()]
    return Matrix([network.port(port) for port in rows], [network.port(port) for port in columns], distances)


def base_walks(
    finder: Finder, requests: Sequence[Request], cancelled: Poll, progress: Progress
) -> Iterator[tuple[Key, Walk | None]]:
    """For each pair of ends of each request: its cheapest walk on the empty yard, or None where there is none."""
    for request in _reporting(requests, progress):
        assert request.finish is not None
        for exit_port in (request.start, request.start + 1):
            for entry in (request.finish, request.finish + 1):
                ends = replace(request, exit=end_of(exit_port), entry=end_of(entry))
                query = Query(finder.network, NOTHING, ends, cancelled)
                if query.timing:
                    query = query.but(objective="distance", reversal_penalty=query.reversal_cost)
                if (outcome := finder.find(query)).exact:
                    # How far it runs in is for each request to say.
                    yield key_of(query, exit_port, entry), outcome.walk and outcome.walk._replace(run_in=None)


def _reporting(items: Sequence[_T], progress: Progress) -> Iterator[_T]:
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(done / len(items))
