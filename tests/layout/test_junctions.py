import pytest

from tests.sketch import do, kind_at, lengths, node_at, sketch, track_at, trunk_at
from yardedit.layout.junctions import (
    cycle_crossing,
    flyovers,
    kinds_possible,
    possible_turns,
    set_kind,
    toggle_end,
    toggle_turn,
    variants,
)
from yardedit.model import EditError, Point
from yardedit.model.edits import alter

MAIN = "0,0 400,0"
CROSSING = Point(100, 0)


def all_flyovers(yard):
    return {point for key in yard.tracks for point in flyovers(yard, key)}


@pytest.mark.parametrize("across", ["50,-50 150,50", "100,-50 100,50"])
def test_a_crossing_goes_through_every_stage_and_comes_back(across):
    yard = sketch(MAIN, across)
    diamond, seen, slips = lengths(yard), [], set()
    for _ in range(3):
        do(yard, cycle_crossing, Point(102, 1))
        seen.append(kind_at(yard, *CROSSING))
        slips.add(yard.nodes[node_at(yard, *CROSSING)].turns)
    assert (seen, len(slips)) == (["single_slip", "single_slip", "double_slip"], 3)
    do(yard, cycle_crossing, CROSSING)
    assert len(yard.tracks) == 2
    assert {track.length == 400: flyovers(yard, key) for key, track in yard.tracks.items()} == {
        True: [],
        False: [pytest.approx(CROSSING)],
    }
    do(yard, cycle_crossing, Point(102, 1))
    assert (kind_at(yard, *CROSSING), lengths(yard), all_flyovers(yard)) == ("crossing", diamond, set())
    assert [port.track for port in yard.onward((yard.ports("n1")[0])._replace(end="end"))] == [
        track_at(yard, 300, 0).id
    ]
    assert not any(track.layer for track in yard.tracks.values())


@pytest.mark.parametrize("lines", [(MAIN, "50,-50 150,50"), ("0,0 200,0 200,50 100,50 100,-50",)])
@pytest.mark.parametrize("named", [True, False])
def test_a_flyover_over_itself_or_between_tracks_that_cannot_merge(lines, named):
    yard = sketch(*lines)
    for key in list(yard.tracks) if named else ():
        do(yard, alter, [key], name=f"Track {key}")
    before = sorted((track.name, round(track.length, 6)) for track in yard.tracks.values())
    for _ in range(4):
        do(yard, cycle_crossing, CROSSING)
    assert list(all_flyovers(yard)) == [pytest.approx(CROSSING)]
    do(yard, cycle_crossing, CROSSING)
    assert kind_at(yard, *CROSSING) == "crossing"
    assert sorted((track.name, round(track.length, 6)) for track in yard.tracks.values()) == before


def test_there_is_no_crossing_at_a_switch():
    with pytest.raises(EditError, match="no crossing there"):
        cycle_crossing(sketch(MAIN, "100,0 150,50"), CROSSING)


@pytest.mark.parametrize("lines", [["0,0 100,0"], [MAIN, "100,0 150,50"], [MAIN, "50,-50 150,50"]])
def test_every_possible_kind_can_be_set(lines):
    yard = sketch(*lines)
    node = node_at(yard, *CROSSING)
    for kind in kinds_possible(yard, node):
        for variant in range(len(variants(yard, node, kind))):
            do(yard, set_kind, node, kind, variant)
            assert yard.kind(node) == kind
    with pytest.raises(EditError, match="cannot be a joint"):
        set_kind(yard, node, "joint")


def test_the_trunk_can_be_chosen_and_the_likeliest_comes_first():
    yard = sketch(MAIN, "100,0 150,50")
    node, trunks = node_at(yard, *CROSSING), []
    for variant in range(3):
        do(yard, set_kind, node, "switch", variant)
        trunks.append(trunk_at(yard, *CROSSING))
    assert trunks == [track_at(yard, *spot).id for spot in ((50, 0), (300, 0), (120, 20))]


def test_a_turn_that_is_switched_off_stays_on_offer():
    yard = sketch(MAIN, "100,0 150,50")
    node = node_at(yard, *CROSSING)
    offered = possible_turns(yard, node)
    assert set(offered) == yard.nodes[node].turns
    do(yard, toggle_turn, node, offered[0])
    assert (yard.kind(node), possible_turns(yard, node)) == ("other", offered)
    do(yard, toggle_turn, node, offered[0])
    assert yard.kind(node) == "switch"
    with pytest.raises(EditError, match="not the end of a track"):
        toggle_end(yard, node)
