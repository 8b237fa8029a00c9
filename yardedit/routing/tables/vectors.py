"""The paper's vectors D and M: the marks that its search leaves at the nodes."""

from collections import defaultdict
from typing import NamedTuple

from yardedit.model import End
from yardedit.model.options import Lead
from yardedit.model.text import natural_key
from yardedit.routing.search.full_search import FullSearch
from yardedit.routing.search.network import end_of
from yardedit.routing.search.query import Query


class Mark(NamedTuple):
    """The metres run when this end of the mover reaches a node over this track."""

    distance: float
    track: str
    end: End
    lead: Lead


class Vectors(NamedTuple):
    """By node id, for the nodes that were reached."""

    D: dict[str, float]
    """The least of each node's marks."""
    M: dict[str, list[Mark]]
    """A mark for each track that the node was reached over; with `arrive`, one for the head and one for the tail."""


def vectors_of(query: Query) -> Vectors:
    """As in the paper, the search is not steered, and the marks beyond the finish are those it had when it stopped."""
    network, by_lead = query.network, query.request.arrive is not None
    best: dict[tuple[int, bool], Mark] = {}
    labels = (label for each in query.by_gauge or [query] for label in FullSearch(each).labels())
    for label in sorted(labels, key=lambda label: label.cost):
        mark = Mark(
            label.distance, network.track[label.port].id, end_of(label.port), "head" if label.head_leads else "tail"
        )
        best.setdefault((label.port, by_lead and label.head_leads), mark)
    marks = defaultdict(list)
    for (port, _), mark in best.items():
        marks[network.node[port]].append(mark)
    ordered = {
        node: sorted(marks[node], key=lambda mark: (natural_key(mark.track), mark.end, mark.lead))
        for node in sorted(marks, key=natural_key)
    }
    return Vectors({node: min(mark.distance for mark in found) for node, found in ordered.items()}, ordered)
