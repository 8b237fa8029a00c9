"""The figures come from an independent reader, which measures on a sphere and takes single slips for double ones."""

from collections import Counter
from functools import cache
from unittest.mock import patch

import networkx as nx
import pytest

from tests.formats.osm.mapping import ends, finding
from tests.shared import shared
from yardedit.formats import osm
from yardedit.formats.osm import building
from yardedit.model import ENDS, Port, opposite


@cache
def opened(name):
    """Without turntables, of which the reference knows nothing: it counts their legs as ends."""
    with patch.object(building, "join_turntables", return_value={}):
        return (osm.read_pbf if name.endswith(".pbf") else osm.read_xml)(shared(f"real/{name}").read_bytes())


def pairs_of_ends(yard):
    """How many pairs of ends a train can run between without reversing."""
    runs = nx.DiGraph()
    for track in yard.tracks:
        for end in ENDS:
            runs.add_node(Port(track, end))
            runs.add_edges_from((Port(track, end), port) for port in yard.onward(Port(track, opposite(end))))
    parts, dead_ends = nx.condensation(runs), ends(yard)
    reached = {}
    for part in reversed(list(nx.topological_sort(parts))):
        far_ends = {Port(track, opposite(end)) for track, end in parts.nodes[part]["members"]}
        reached[part] = (far_ends & dead_ends).union(*(reached[later] for later in parts[part]))
    return sum(one < other for one in dead_ends for other in reached[parts.graph["mapping"][one]])


@pytest.mark.parametrize(
    ("name", "metres", "end_count", "three_legs", "four_legs"),
    [
        ("helsinki.osm", 16_184, 36, 28, 41),
        ("erfurt.osm", 62_179, 52, 138, 3),
        ("gremberg.osm", 187_214, 131, 341, 45),
        ("cologne.osm.pbf", 1_540_789, 1_691, 2_771, 211),
    ],
)
def test_lengths_ends_and_junctions(name, metres, end_count, three_legs, four_legs):
    yard = opened(name).yard
    legs = Counter(len(yard.ports(node)) for node in yard.nodes)
    assert sum(track.length for track in yard.tracks.values()) == pytest.approx(metres, rel=0.004)
    assert (len(ends(yard)), legs[3], legs[4]) == (end_count, three_legs, four_legs)


@pytest.mark.parametrize(("name", "pairs"), [("helsinki.osm", 138), ("erfurt.osm", 200), ("cologne.osm.pbf", 107_386)])
def test_pairs_of_ends(name, pairs):
    assert pairs_of_ends(opened(name).yard) == pairs


def test_gremberg_has_the_reference_pairs_once_its_single_slips_are_double():
    data = shared("real/gremberg.osm").read_bytes().replace(b"single_slip", b"double_slip")
    assert pairs_of_ends(osm.read_xml(data).yard) == 232
    assert finding(opened("gremberg.osm"), "guessed", "single slips").count == 5


def test_cologne_has_a_turntable_a_disused_one_and_a_sector_table():
    cologne = osm.read_pbf(shared("real/cologne.osm.pbf").read_bytes())
    tables = {node.table_length: len(cologne.yard.ports(key)) for key, node in cologne.yard.nodes.items()}
    del tables[None]
    assert (tables, finding(cologne, "left out", "sector").count) == ({23.4: 23}, 1)
    assert finding(cologne, "left out", "turntables out of use").places == ["turntable_w59179434"]


def test_helsinki_has_its_slips_and_diamonds():
    yard = opened("helsinki.osm").yard
    kinds = Counter(map(yard.kind, yard.nodes))
    assert (kinds["double_slip"], kinds["crossing"]) == (34, 7)


def test_the_clipped_switch_of_gremberg_does_not_connect_its_legs():
    yard = opened("gremberg.osm").yard
    assert len(yard.ports("n660698755")) == 2
    assert not yard.nodes["n660698755"].turns
