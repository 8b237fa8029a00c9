"""Roads from the tracks that a source calls one track."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count, pairwise

from yardedit.model import ENDS, Change, Port, Road, Yard
from yardedit.model.elements import far_end


def add_roads(yard: Yard, wanted: Iterable[Road]) -> None:
    """Add a road for each run of several tracks. Those wanted share no track, but may be in disorder or broken."""
    roads: dict[str, Road] = {}
    for road in wanted:
        for run in [road.tracks] if _runs_on(yard, road.tracks) else runs_of(yard, road.tracks):
            if len(run) > 1:
                keys = chain([road.id], (f"{road.id}_{serial}" for serial in count(2)))
                key = next(key for key in keys if key not in roads and yard.get(key) is None)
                roads[key] = replace(road, id=key, tracks=run)
    yard.apply(Change(added=tuple(roads.values())))


def _runs_on(yard: Yard, ports: Sequence[Port]) -> bool:
    return all(port in yard.onward(far_end(before)) for before, port in pairwise(ports))


def runs_of(yard: Yard, ports: Sequence[Port]) -> Iterator[tuple[Port, ...]]:
    """The tracks, strung together by their turns. Each run goes the way of the first of its tracks among `ports`."""
    partners = _partners(yard, {port.track for port in ports})
    used: set[str] = set()

    def beyond(leaving: Port) -> Iterator[Port]:
        while (entry := partners.get(leaving)) and entry.track not in used:
            used.add(entry.track)
            yield entry
            leaving = far_end(entry)

    for port in ports:
        if port.track not in used:
            used.add(port.track)
            ahead, behind = list(beyond(far_end(port))), list(beyond(port))
            yield (*map(far_end, reversed(behind)), port, *ahead)


def _partners(yard: Yard, tracks: Collection[str]) -> dict[Port, Port]:
    """The end that each end runs on into. At a fork that is a destination before a crossover, then the straighter."""

    def detour(pair: tuple[Port, Port]) -> tuple[int, float]:
        one, other = map(yard.heading, pair)
        return sum(yard.tracks[port.track].role == "connecting" for port in pair), one.x * other.x + one.y * other.y

    partners: dict[Port, Port] = {}
    for node_id in {yard.tracks[key].node(end) for key in tracks for end in ENDS}:
        turns = sorted(pair for pair in yard.nodes[node_id].turns if all(port.track in tracks for port in pair))
        for one, other in sorted(turns, key=detour) if len(turns) > 1 else turns:
            if one not in partners and other not in partners:
                partners[one], partners[other] = other, one
    return partners
