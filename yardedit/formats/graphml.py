"""GraphML, for networkx, Gephi, yEd and igraph: the graph of `Yard.to_networkx()`."""

import io
import json
from typing import Any

import networkx as nx

from yardedit.formats.report import Report
from yardedit.model import Yard


def write(yard: Yard, report: Report) -> bytes:
    graph = yard.to_networkx()
    for facts in (*graph.nodes.values(), *graph.edges.values()):
        plain = {key: _plain(value) for key, value in facts.items() if value is not None}
        facts.clear()
        facts.update(plain)
    written = io.BytesIO()
    nx.write_graphml(graph, written)
    return written.getvalue()


def _plain(value: Any) -> Any:
    """GraphML has no lists, so turns are JSON text; and an attribute has one type, so every number is a double."""
    if isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    return float(value) if type(value) is int else value
