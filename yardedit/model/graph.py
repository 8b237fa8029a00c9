"""The yard as a networkx graph."""

import networkx as nx

from yardedit.model.elements import Node, Track
from yardedit.model.stated import stated_facts
from yardedit.model.yard import Yard


def to_networkx(yard: Yard) -> "nx.MultiGraph[str]":
    graph: nx.MultiGraph[str] = nx.MultiGraph(name=yard.properties.name, credit=yard.properties.credit)
    for item in yard.elements():
        if isinstance(item, Node):
            turns = [[list(one), list(other)] for one, other in sorted(item.turns)]
            graph.add_node(item.id, kind=yard.kind(item.id), name=item.name, x=item.at.x, y=item.at.y, turns=turns)
            graph.nodes[item.id].update(stated_facts(item))
        elif isinstance(item, Track):
            facts = ("begin", "end", "name", "length", "role", "locked", "speed_limit")
            graph.add_edge(item.begin, item.end, item.id, **{fact: getattr(item, fact) for fact in facts})
            graph.edges[item.begin, item.end, item.id].update(stated_facts(item))
    return graph
