"""Which one-way track, change of gauge or turntable is to blame for there being no route."""

from itertools import pairwise

from yardedit.model.labels import label_of
from yardedit.model.naming import briefly, called
from yardedit.model.text import metres
from yardedit.routing.reasons.obstacles import listing
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import Walk, grounds_of


def _turns_of(query: Query, walk: Walk) -> list[tuple[int, int]]:
    return [(before ^ 1, port) for ground in grounds_of(walk, query) for before, port in pairwise(ground.ports)]


def one_way(query: Query, walk: Walk) -> Diagnosis:
    """What this walk runs against."""
    network, restrictions = query.network, query.network.restrictions
    ports = [port for ground in grounds_of(walk, query) for port in ground.ports if port in restrictions.wrong_way]
    turns = list(dict.fromkeys(turn for turn in _turns_of(query, walk) if turn in restrictions.barred))
    names = list(dict.fromkeys(map(network.place_label, ports)))
    if len(names) > 4:
        names[3:] = [f"{len(names) - 3} more tracks"]
    clauses = [f"{listing(names)} {'are' if len(names) > 1 else 'is'} one-way"] if names else []
    for leaving, entry in turns[:3]:
        one, other = (briefly(network.yard, network.track[port].id) for port in (leaving, entry))
        node = network.nodes[network.node[entry]]
        clauses.append(f"{called(network.yard, node.id)} is one-way, from {other} to {one}")
    blamed = (*ports, *(port for turn in turns for port in turn))
    return Diagnosis(", and ".join(clauses), tuple(network.track[port].id for port in blamed))


def gauge_change(query: Query, walk: Walk) -> Diagnosis:
    """The first track of this walk that shares no gauge with those before it."""
    network = query.network
    earlier: list[int] = []
    for port in (port for ground in grounds_of(walk, query) for port in ground.ports if network.track[port].gauges):
        if not network.restrictions.gauges_of([*earlier, port]):
            unlike = (other for other in earlier if not network.restrictions.gauges_of([other, port]))
            blamed = [*unlike][-1:] or list({network.track[other].gauges: other for other in earlier}.values())
            tracks = [network.track[each] for each in (*blamed, port)]
            facts = [
                f"{called(network.yard, track.id)} is {' or '.join(map(str, track.gauges))} mm" for track in tracks
            ]
            return Diagnosis(f"the gauge changes: {listing(facts)}", tuple(track.id for track in tracks))
        earlier.append(port)
    return Diagnosis("the gauge changes on the way")


def short_table(query: Query, walk: Walk, longer: Query) -> Diagnosis | None:
    """A turntable that this walk turns on, and that is too short for the longer mover."""
    network, swings = query.network, query.network.restrictions.swings
    for leaving, entry in _turns_of(query, walk) if swings else ():
        if (leaving, entry) in swings and entry not in longer.links.onward[leaving]:
            table, tracks = network.nodes[network.node[entry]], (network.track[leaving].id, network.track[entry].id)
            words = f"the turntable {label_of(network.yard, table)}".rstrip()
            return Diagnosis(f"{words} is only {metres(swings[leaving, entry], 3)} long", tracks)
    return None
