import pytest

from tests.formats.osm.mapping import fault, finding, overpass, star, turns_at
from yardedit.formats import osm
from yardedit.formats.osm import pbf_source

SINGLE_SLIP = {"railway": "switch", "railway:switch": "single_slip"}
CROSS, FORK = (0, 6, 180, 186), (180, 0, 6)


def barred(yard):
    return {(one.track, other.track) for one, other in yard.nodes["n9"].barred}


def test_restrictions_say_on_which_side_a_slip_lies():
    opened = osm.read_xml(fault("slip-restriction"))
    assert (turns_at(opened.yard, "n2"), opened.report.about("guessed")) == ({"w1 w2", "w3 w4", "w1 w4"}, [])


@pytest.mark.parametrize(
    ("restriction", "curve"),
    [
        ((1, 9, 4, "no_left_turn"), "w2 w3"),
        ((3, 9, 2, "no_left_turn"), "w1 w4"),
        ((2, 9, 4, "only_straight_on"), "w1 w4"),
    ],
)
def test_one_is_enough_at_a_single_slip_in_every_format(restriction, curve, tmp_path, monkeypatch):
    drawn = star(SINGLE_SLIP, *CROSS, restrictions=[restriction])
    yard = drawn.open().yard
    assert (turns_at(yard, "n9"), barred(yard)) == ({"w1 w3", "w2 w4", curve}, set())
    monkeypatch.setattr(pbf_source, "_SMALL", 0)
    assert osm.read_pbf(drawn.pbf(tmp_path)).yard == osm.read_overpass_json(overpass(drawn.elements())).yard == yard


@pytest.mark.parametrize(
    ("restrictions", "turns", "one_way"),
    [
        ([(1, 9, 3, "no_left_turn")], {"w1 w2", "w1 w3"}, {("w1", "w3")}),
        ([(1, 9, 3, {"restriction:train": "only_left_turn"})], {"w1 w2", "w1 w3"}, {("w1", "w2")}),
        ([(1, 9, 3, "no_left_turn"), (3, 9, 1, "no_right_turn")], {"w1 w2"}, set()),
        ([(1, 9, 1, "no_u_turn"), (2, 9, 3, "no_u_turn")], {"w1 w2", "w1 w3"}, set()),
        ([(1, 9, 3, {"restriction": "no_left_turn", "except": "bus;train"})], {"w1 w2", "w1 w3"}, set()),
        ([(1, 9, 3, {"restriction:hgv": "no_left_turn"}), (1, 9, 77, "only_left_turn")], {"w1 w2", "w1 w3"}, set()),
    ],
)
def test_at_a_switch(restrictions, turns, one_way):
    yard = star({}, *FORK, restrictions=restrictions).open().yard
    assert (turns_at(yard, "n9"), barred(yard)) == (turns, one_way)


def test_on_plain_track_it_makes_a_joint():
    assert barred(star({}, 0, 180, restrictions=[(2, 9, 1, "no_straight_on")]).open().yard) == {("w2", "w1")}


def test_one_by_way_of_a_track_is_warned_of():
    data = fault("slip-restriction").replace(b'type="node" ref="2"', b'type="way" ref="1"')
    assert finding(osm.read_xml(data), "warning", "not obeyed").count == 2
