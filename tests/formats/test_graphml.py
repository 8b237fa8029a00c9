import json

import networkx as nx

from tests.yards import yard_of
from yardedit.formats import Report, graphml
from yardedit.model import Draft, Properties, Yard


def test_networkx_reads_back_parallel_tracks_loops_and_turns():
    tracks = {"a": ("p", "q", 100), "b": ("q", "r", 50.5), "c": ("q", "r", 60), "loop": ("r", "r", 300)}
    yard = Draft(yard_of(tracks, "a> b<, a> c<", Properties(credit="© <b>&")))
    yard.alter(yard.tracks["b"], name="<Süd>", speed_limit=40, locked=True)
    data = graphml.write(yard, Report())
    graph = nx.parse_graphml(data.decode())
    assert {key: facts["length"] for *_, key, facts in graph.edges(keys=True, data=True)} == {
        key: length for key, (*_, length) in tracks.items()
    }
    edge = graph["q"]["r"]["b"]
    assert (edge["name"], edge["speed_limit"], edge["locked"], edge["begin"]) == ("<Süd>", 40, True, "q")
    assert "speed_limit" not in graph["q"]["r"]["c"]
    assert graph.nodes["q"]["kind"] == "switch"
    assert json.loads(graph.nodes["q"]["turns"]) == [[["a", "end"], ["b", "begin"]], [["a", "end"], ["c", "begin"]]]
    assert graph.graph["credit"] == "© <b>&"
    assert data.count(b'attr.name="length"') == 1


def test_an_empty_yard():
    assert len(nx.parse_graphml(graphml.write(Yard(), Report()).decode())) == 0
