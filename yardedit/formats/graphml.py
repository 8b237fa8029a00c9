"""GraphML, for networkx, Gephi, yEd and igraph: the graph of `Yard.to_networkx()`, with roads and bodies."""

import io
import json
from typing import Any

import networkx as nx

from yardedit.formats import losses
from yardedit.formats.railml.carrying.contents import report_carried
from yardedit.formats.railml.output import in_order
from yardedit.formats.report import Report
from yardedit.model import Yard


def write(yard: Yard, report: Report) -> bytes:
    losses.of_graphml(yard, report)
    report_carried(yard, report)
    graph = yard.to_networkx()
    for *_, track_id, facts in graph.edges(keys=True, data=True):
        if road := yard.road_of(track_id):
            facts.update(road=road.id, road_name=road.name)
    if yard.roads:
        graph.graph["roads"] = _json(
            {r.id: {"name": r.name, "tracks": r.tracks} for r in in_order(yard.roads.values())}
        )
    if yard.vehicles:
        graph.graph["bodies"] = _json({vehicle.id: vehicle.body for vehicle in in_order(yard.vehicles.values())})
    for facts in (*graph.nodes.values(), *graph.edges.values()):
        plain = {key: _plain(value) for key, value in facts.items() if value is not None}
        facts.clear()
        facts.update(plain)
    written = io.BytesIO()
    nx.write_graphml(graph, written)
    return written.getvalue()


def _plain(value: Any) -> Any:
    """GraphML has no lists, so turns are JSON text; and an attribute has one type, so every number is a double."""
    if isinstance(value, list | tuple):
        return _json(value)
    return float(value) if type(value) is int else value


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
