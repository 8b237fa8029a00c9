import math
from dataclasses import replace

import pytest

from tests.formats.osm.mapping import Map
from tests.yards import yard_of
from yardedit.layout.clearance import mark_clearances
from yardedit.model import EditError, Node, Point, Track, Yard


def switch(branch, more_nodes=None, more_ways=None, straight=600):
    """The trunk w1, the straight leg w2 and the branch w3, which runs through the given points."""
    bends = dict(enumerate(branch, 10))
    nodes = {1: (-100, 0), 2: (0, 0), 3: (straight, 0)} | bends | (more_nodes or {})
    return Map(nodes, {1: [1, 2], 2: [2, 3], 3: [2, *bends]} | (more_ways or {})).open().yard


def marks(yard):
    return pytest.approx([yard.tracks[key].begin_clearance for key in ("w2", "w3")], abs=0.15)


def test_a_one_in_nine_switch_is_clear_after_36_metres():
    yard = switch([(90, 10)])
    assert marks(yard) == [4 / math.sin(math.atan(1 / 9))] * 2
    assert (yard.tracks["w1"].end_clearance, yard.tracks["w3"].end_clearance) == (0, 0)


def test_a_curved_branch():
    assert marks(switch([(20, 1), (40, 3), (60, 7)])) == [45.2, 45.1]


def test_a_loop_that_returns_to_a_track_with_no_bends():
    yard = switch([(45, 5), (555, 5)], {4: (700, 0)}, {3: [2, 10, 11, 3], 4: [3, 4]})
    assert (yard.tracks["w2"].begin_clearance, yard.tracks["w2"].end_clearance) == pytest.approx((36.2, 36.2), abs=0.15)
    assert yard.tracks["w2"].usable_length == pytest.approx(527.6, abs=0.3)


def test_a_clearance_may_be_longer_than_a_short_track():
    yard = switch([(18, 2)], {5: (90, 10), 6: (90, 30)}, {4: [10, 5], 5: [10, 6]})
    assert yard.tracks["w3"].length < 19
    assert marks(yard) == [36.2, 36.2]


def test_a_stub_that_ends_too_near_is_foul_all_along():
    assert marks(switch([(18, 2)])) == [21.6, 18.1]


def test_tracks_mapped_too_close_are_clear_where_they_run_parallel():
    assert marks(switch([(36, 3.6), (600, 3.6)])) == [32.6, 32.6]


@pytest.mark.parametrize("degrees", [10, 45, 90])
def test_every_leg_of_a_diamond_has_a_mark(degrees):
    x, y = 100 * math.cos(math.radians(degrees)), 100 * math.sin(math.radians(degrees))
    nodes = {1: (100, 0), 2: (x, y), 3: (-100, 0), 4: (-x, -y), 9: (0, 0, {"railway": "railway_crossing"})}
    yard = Map(nodes, {key: [9, key] for key in (1, 2, 3, 4)}).open().yard
    assert [track.begin_clearance for track in yard.tracks.values()] == pytest.approx([400 / y] * 4, abs=0.1)


def test_the_edit_measures_on_earth_and_not_on_the_drawing():
    mapped = switch([(90, 10)])

    def redrawn(element):
        if isinstance(element, Track):
            return replace(element, begin_clearance=1.0)
        return replace(element, at=Point(element.at.x, element.at.y * 9)) if isinstance(element, Node) else element

    yard = Yard(map(redrawn, mapped.elements()))
    yard.apply(mark_clearances(yard))
    assert yard.tracks == mapped.tracks
    assert not mark_clearances(yard)


def test_the_edit_keeps_a_typed_clearance_beside_an_unmapped_track():
    typed = {"w2": {"begin_clearance": 50.0}, "w3": {"geo": ()}}
    elements = switch([(90, 10)]).elements()
    yard = Yard(replace(item, **typed.get(item.id, {})) if isinstance(item, Track) else item for item in elements)
    assert not mark_clearances(yard)


def test_the_edit_needs_a_mapped_yard():
    with pytest.raises(EditError, match="place on earth"):
        mark_clearances(yard_of({"a": ("p", "q", 100)}))
