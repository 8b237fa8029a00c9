import math

import pytest

from tests.formats.osm.mapping import Map, fault, finding, overpass, turns_at
from yardedit import Router
from yardedit.formats import osm

TABLE = {"railway": "turntable"}
ANGLES = {1: 180, 2: 0, 3: 40, 4: 70}


def at(metres, degrees):
    return metres * math.cos(math.radians(degrees)), metres * math.sin(math.radians(degrees))


def depot(nodes, ways, gap=11):
    """Four legs, from nodes 11 to 14 that lie `gap` from the middle, out to 100 m. Nodes 21 to 23 are on the edge."""
    outer = {key: at(100, angle) for key, angle in ANGLES.items()}
    inner = {10 + key: at(gap, angle) for key, angle in ANGLES.items()}
    edge = {21: at(11, 120), 22: at(11, 230), 23: at(11, 300)}
    return Map(outer | inner | edge | nodes, {key: [10 + key, key] for key in ANGLES} | ways)


PIT = [12, 13, 14, 21, 11, 22, 23, 12]
FORMS = {
    "pit": depot({}, {50: (PIT, TABLE)}),
    "pit that the legs miss": depot({}, {50: ([21, 22, 23, 21], TABLE)}, gap=12),
    "pit and track across": depot({}, {50: (PIT, TABLE), 5: ([11, 12], {"bridge": "yes"})}),
    "pit and point": depot({9: (0, 0, TABLE)}, {50: (PIT, TABLE), 5: [11, 9, 12]}),
    "bridge": depot({}, {50: ([11, 12], TABLE)}),
    "point off the track": depot({9: (0, 0, TABLE)}, {}),
    "point with a diameter": depot({9: (0, 0, TABLE | {"diameter": "22 m"})}, {key: [9, key] for key in ANGLES}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_of_mapping_one_gives_the_same_table(form, tmp_path):
    yard = FORMS[form].open().yard
    (table,) = (node for node in yard.nodes.values() if yard.kind(node.id) == "turntable")
    assert (table.table_length, turns_at(yard, table.id)) == (22, {"w1 w2"})
    measures = {key: (track.length, track.usable_length) for key, track in yard.tracks.items()}
    assert measures == {f"w{key}": pytest.approx((100, 89), abs=0.05) for key in ANGLES}
    assert osm.read_pbf(FORMS[form].pbf(tmp_path)).yard == yard
    assert osm.read_overpass_json(overpass(FORMS[form].elements())).yard == yard


def test_legs_that_meet_inside_a_pit():
    yard = osm.read_xml(fault("turntable-area")).yard
    assert (yard.nodes["n2"].table_length, len(yard.ports("n2"))) == (pytest.approx(22, abs=0.11), 4)
    assert not Router(yard).route(start="w1", finish="w10", length=70).found
    assert Router(yard).route(start="w1", finish="w12", length=15).found


def test_a_table_in_plain_track_and_of_no_size():
    opened = Map({1: (-50, 0), 2: (50, 0), 9: (0, 0, TABLE)}, {1: [1, 9, 2]}).open()
    assert (opened.yard.nodes["n9"].table_length, turns_at(opened.yard, "n9")) == (20, {"w1 w1_2"})
    assert finding(opened, "guessed", "no stated size").places == ["n9"]


@pytest.mark.parametrize(
    ("ways", "words"),
    [
        ({50: (PIT, TABLE | {"disused": "yes"})}, "out of use"),
        ({50: (PIT, TABLE), 5: ([11, 12], {"railway": "disused"})}, "out of use"),
        ({50: ([12, 13, 14, 9, 21, 11, 22, 12], TABLE)}, "outline"),
    ],
)
def test_what_turns_no_train_joins_no_tracks(ways, words):
    opened = depot({9: (0, 1)}, ways).open()
    assert not any(node.turns or node.table_length for node in opened.yard.nodes.values())
    assert finding(opened, "left out", words).count == 1


def test_a_line_that_passes_by_is_left_alone():
    yard = (
        depot({31: (-50, -12), 32: (0, -12), 33: (50, -12)}, {50: (PIT, TABLE), 6: [31, 32], 7: [32, 33]}).open().yard
    )
    assert (yard.tracks["w6"].begin, yard.tracks["w6"].end) == ("n31", "n33")
