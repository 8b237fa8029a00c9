import random

import pytest

from tests.formats.osm.mapping import Map, fault, finding, star, turns_at
from yardedit import Router
from yardedit.formats import osm

SWITCH = {"railway": "switch"}


@pytest.mark.parametrize(
    ("name", "start", "finish"), [("cross-right-angle", "w1", "w2_2"), ("cross-one-leg-disused", "w1_2", "w2")]
)
def test_no_route_leads_round_the_corner(name, start, finish):
    router = Router(osm.read_xml(fault(name)).yard)
    assert not router.route(start=start, finish=finish, length=20).found
    assert router.route(start="w1", finish="w1_2", length=20).found


@pytest.mark.parametrize(
    "tags", [{}, {"railway": "railway_crossing"}, SWITCH, SWITCH | {"railway:switch": "double_slip"}], ids=str
)
def test_a_jittered_steep_crossing_is_a_diamond(tags):
    chance = random.Random(1)
    for _ in range(100):
        angle = chance.uniform(65, 115)
        bearings = [bearing + chance.uniform(-5, 5) for bearing in (0, angle, 180, 180 + angle)]
        yard = star(tags, *bearings, turned=chance.uniform(0, 360)).open().yard
        assert turns_at(yard, "n9") == {"w1 w3", "w2 w4"}, bearings


@pytest.mark.parametrize("angle", [55, 84, 88, 90, 93, 120])
def test_a_steep_third_leg_is_what_is_left_of_a_crossing(angle):
    opened = star({}, 0, 180, angle).open()
    assert (turns_at(opened.yard, "n9"), finding(opened, "guessed", "leg gone").places) == ({"w1 w2"}, ["n9"])


@pytest.mark.parametrize("angle", [8, 40])
@pytest.mark.parametrize("gone", [{"railway": "abandoned"}, {"railway": "tram"}, {"disused:railway": "rail"}], ids=str)
def test_a_leg_that_is_not_read_still_tells_a_shallow_crossing_from_a_switch(angle, gone):
    for tags, turns in (({}, {"w1 w2"}), (SWITCH, {"w1 w2", "w2 w3"})):
        drawn = star(tags, 0, 180, angle, 180 + angle)
        drawn.ways[4] = ([9, 4], gone)
        assert turns_at(drawn.open().yard, "n9") == turns


def test_a_way_that_was_cut_short_at_a_crossing_does_not_make_it_a_switch():
    nodes = {1: (-100, 0), 2: (100, 0), 3: (100, 30), 9: (0, 0)}
    assert turns_at(Map(nodes, {1: [1, 9, 2], 2: [3, 9, 77]}).open().yard, "n9") == {"w1 w1_2"}


def test_two_legs_gone_leave_no_corner():
    gone = {"railway": "disused"}
    assert not star({}, 0, 92, 180, 272, ways={3: gone, 4: gone}).open().yard.nodes["n9"].turns


def test_three_lines_through_one_node():
    assert turns_at(star({}, 0, 60, 120, 180, 240, 300).open().yard, "n9") == {"w1 w4", "w2 w5", "w3 w6"}
