import math

import pytest

from tests.formats.osm.mapping import Map, ends, finding, lon_lat, star, turns_at
from yardedit.model import FileError, YardError

SWITCH = {"railway": "switch"}
DIAMOND = {"railway": "railway_crossing"}
SINGLE_SLIP = SWITCH | {"railway:switch": "single_slip"}
DOUBLE_SLIP = SWITCH | {"railway:switch": "double_slip"}
LINE = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (300, 0)}


def lengths(yard):
    return pytest.approx(sorted(track.length for track in yard.tracks.values()), abs=0.02)


def test_ways_join_into_one_track_whichever_way_they_are_drawn():
    yard = Map(LINE, {5: [2, 3], 6: [2, 1], 7: [4, 3]}).open().yard
    (track,) = yard.tracks.values()
    assert (track.id, track.begin, track.end, len(track.bends), len(track.geo)) == ("w5", "n1", "n4", 2, 4)
    assert lengths(yard) == [300]


def test_a_switch_in_mid_way_splits_the_way():
    yard = Map(LINE | {5: (200, 10)}, {1: [1, 2, 3, 4], 2: [2, 5]}).open().yard
    assert turns_at(yard, "n2") == {"w1 w1_2", "w1 w2"}


@pytest.mark.parametrize("turned", [0, 87, 177, 183, 270])
@pytest.mark.parametrize(
    ("tags", "bearings", "kind", "turns"),
    [
        (SWITCH, (180, 0, 6), "switch", {"w1 w2", "w1 w3"}),
        ({}, (0, 180, -45), "switch", {"w1 w2", "w2 w3"}),
        (SWITCH | {"railway:switch": "wye"}, (180, 50, -50), "switch", {"w1 w2", "w1 w3"}),
        (SWITCH | {"railway:switch": "three_way"}, (-6, 0, 180, 6), "three_way", {"w1 w3", "w2 w3", "w3 w4"}),
        (DIAMOND, (0, 1, 180, 181), "crossing", {"w1 w3", "w2 w4"}),
        (DIAMOND, (0, 2, 182, 184), "crossing", {"w1 w3", "w2 w4"}),
        (DIAMOND, (0, 90, 180, 270), "crossing", {"w1 w3", "w2 w4"}),
        (DIAMOND, (0, 6, 180), "other", {"w1 w3"}),
        (DIAMOND, (0, 110), "other", set()),
        (DOUBLE_SLIP, (0, 6, 180, 186), "double_slip", {"w1 w3", "w2 w4", "w1 w4", "w2 w3"}),
        (SINGLE_SLIP, (0, 6, 182, 190), "single_slip", {"w1 w3", "w2 w4", "w2 w3"}),
        (SWITCH, (0, 6), "other", set()),
        ({}, (0, 6), "other", set()),
        (SWITCH, (0, 6, 12), "other", set()),
        ({"railway": "turntable"}, (0, 20, 40, 180, 60), "turntable", {"w1 w4"}),
    ],
)
def test_tags_decide_the_kind_and_geometry_the_legs(tags, bearings, kind, turns, turned):
    yard = star(tags, *bearings, turned=turned).open().yard
    assert (yard.kind("n9"), turns_at(yard, "n9")) == (kind, turns)


@pytest.mark.parametrize(
    ("tags", "kind", "words"),
    [(SINGLE_SLIP, "single_slip", "single slips"), ({}, "crossing", "untagged"), (SWITCH, "double_slip", "double")],
)
def test_a_guess_is_flagged_with_its_place(tags, kind, words):
    opened = star(tags, 0, 6, 180, 186).open()
    assert (opened.yard.kind("n9"), finding(opened, "guessed", words).places) == (kind, ["n9"])


def test_a_single_slip_turns_where_a_way_is_drawn_through_it():
    nodes = {1: (100, 0), 2: (100, 10), 3: (-100, -3), 4: (-100, -16), 9: (0, 0, SINGLE_SLIP)}
    yard = Map(nodes, {1: [1, 9, 4], 2: [2, 9], 3: [3, 9]}).open().yard
    assert turns_at(yard, "n9") == {"w1 w3", "w1_2 w2", "w1 w1_2"}


def test_one_way_through_both_legs_of_a_clipped_switch_does_not_connect_them():
    opened = Map({1: (100, 0), 2: (0, 0, SWITCH), 3: (100, 8)}, {1: [1, 2, 3]}).open()
    assert (len(ends(opened.yard)), finding(opened, "warning", "one side").places) == (4, ["n2"])


def test_ways_that_cross_without_a_shared_node_do_not_connect():
    yard = (
        Map({1: (0, 0), 2: (100, 0), 3: (0, -5), 4: (100, 5)}, {1: [1, 2], 2: ([3, 4], {"bridge": "yes"})}).open().yard
    )
    assert (len(ends(yard)), yard.tracks["w1"].layer, yard.tracks["w2"].layer) == (4, 0, 1)


def test_a_buffer_stop_stops_trains_in_mid_way():
    yard = Map(LINE | {2: (100, 0, {"railway": "buffer_stop"})}, {1: [1, 2, 3, 4]}).open().yard
    assert (yard.kind("n2"), yard.kind("n1"), len(ends(yard))) == ("buffer_stop", "open_end", 4)
    assert lengths(yard) == [100, 200]


@pytest.mark.parametrize("scrap", [(0.09, 0), (0, 0.09), (-0.09, 0), (0, 0)])
def test_a_9_cm_way_may_point_anywhere(scrap):
    nodes = {1: (-100, 0), 2: (0, 0), 3: scrap, 4: (100, 0), 5: (-100, 9), 6: (100, -9)}
    plain = {1: [1, 2], 2: [2, 3], 3: [3, 4]}
    assert list(Map(nodes, plain).open().yard.tracks) == ["w1"]
    yard = Map(nodes, plain | {4: [5, 2], 5: [3, 6]}).open().yard
    assert (turns_at(yard, "n2"), turns_at(yard, "n3")) == ({"w1 w2", "w2 w4"}, {"w2 w3", "w2 w5"})


@pytest.mark.parametrize("second", [[1, 2, 3, 4], [4, 3, 2, 1], [3, 2]])
def test_a_way_mapped_twice_is_read_once_with_the_tags_of_both(second):
    opened = Map(LINE, {1: [1, 2, 3, 4], 2: (second, {"maxspeed": "40"})}).open()
    assert lengths(opened.yard) == [300]
    assert opened.yard.tracks["w1"].speed_limit == 40
    twice = finding(opened, "warning", "lie on another")
    assert (twice.count, twice.places) == (1, ["w1"])


@pytest.mark.parametrize("nodes", [[1, 2, 2, 3, 4, 4], [1, 2, 3, 4, 3], [1, 2, 3, 4, 3, 2, 1]])
def test_a_way_that_repeats_itself(nodes):
    assert lengths(Map(LINE, {1: nodes, 2: [1], 3: []}).open().yard) == [300]


RING = {
    index + 1: (100 * math.cos(index * math.tau / 12), 100 * math.sin(index * math.tau / 12)) for index in range(12)
}


@pytest.mark.parametrize("ways", [{1: [*RING, 1]}, {1: [3, 4, 5, 6], 2: [3, 2, 1, 12, 11, 10, 9, 8, 7, 6]}])
def test_a_closed_ring_is_one_track(ways):
    yard = Map(RING, ways).open().yard
    assert ([yard.kind(node) for node in yard.nodes], ends(yard)) == (["joint"], set())
    assert lengths(yard) == [621.17]


def test_a_balloon_loop_has_both_ends_at_its_switch():
    nodes = {1: (-100, 0), 2: (0, 0), 3: (100, 10), 4: (200, 80), 5: (260, 0), 6: (200, -80), 7: (100, -10)}
    yard = Map(nodes, {1: [1, 2, 3, 4, 5, 6, 7, 2]}).open().yard
    assert (yard.kind("n2"), yard.tracks["w1_2"].begin, yard.tracks["w1_2"].end) == ("switch", "n2", "n2")


def test_missing_nodes_leave_a_gap():
    opened = Map(LINE, {1: [77, 1, 2, 88, 3, 4, 99], 2: [55, 66]}).open()
    assert lengths(opened.yard) == [100, 100]
    assert finding(opened, "warning", "lacks").count == 2


def box(west, south, east, north):
    return (*lon_lat(west, south), *lon_lat(east, north))


def test_a_bounding_box_cuts_at_its_edge_and_keeps_a_switch_whole():
    nodes = LINE | {5: (200, 10), 6: (0, 500), 7: (100, 500), 8: (0, 30), 9: (300, 30)}
    opened = Map(nodes, {1: [1, 2, 3, 4], 2: [2, 5], 3: [6, 7], 4: [8, 9], 5: [9, 8]}).open(bbox=box(80, -50, 130, 50))
    assert opened.yard.kind("n2") == "switch"
    assert lengths(opened.yard) == [20, 30, 30.15, 50]
    assert finding(opened, "left out", "bounding box").count == 1


def test_a_way_that_leaves_the_box_and_returns_is_two_tracks():
    yard = (
        Map({1: (0, 0), 2: (200, 0), 3: (200, 20), 4: (0, 20)}, {1: [1, 2, 3, 4]}).open(bbox=box(-9, -9, 100, 99)).yard
    )
    assert lengths(yard) == [100, 100]


@pytest.mark.parametrize("bbox", [(7, 51, 8), (8, 51, 7, 52), (7, 51, 8, 99), (7, "x", 8, 52), (math.nan, 1, 2, 3)])
def test_a_bad_bounding_box(bbox):
    with pytest.raises(YardError, match="west, south, east, north"):
        Map(LINE, {1: [1, 2]}).open(bbox=bbox)


def test_a_bounding_box_with_nothing_in_it():
    with pytest.raises(FileError, match="no track lies in the bounding box"):
        Map(LINE, {1: [1, 2]}).open(bbox=(50, 6, 52, 8))
