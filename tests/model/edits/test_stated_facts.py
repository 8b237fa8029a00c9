import pytest

from tests.sketch import do, node_at, points, sketch, track_at
from yardedit.layout import arranging, clipboard, junctions
from yardedit.layout.drawing import lay_track
from yardedit.model import Change, EditError, Milepost, Point, Port, edits
from yardedit.model.switches import hand_of


def switch():
    """Facing east, with its branch drawn to the right."""
    yard = sketch("0,0 400,0", "100,0 120,20 300,20")
    return yard, node_at(yard, 100, 0)


def mileages(yard):
    return sorted([tuple(post) for post in track.mileage] for track in yard.tracks.values())


def test_mileage_keeps_its_place_through_split_reversal_and_merge():
    yard = sketch("0,0 400,0")
    posts = tuple(Milepost(*post) for post in ((0, 1000), (300, 1300), (300, 5000), (400, 4900)))
    do(yard, edits.alter, ["t1"], mileage=posts, code="K1", one_way="end", gauges=(1435, 1000))
    first = yard.snapshot()
    do(yard, edits.split_track, "t1", 100)
    assert mileages(yard) == [[(0, 1000), (100, 1100)], [(0, 1100), (200, 1300), (200, 5000), (300, 4900)]]
    do(yard, edits.reverse_track, "t2")
    assert (yard.tracks["t2"].mileage, yard.tracks["t2"].one_way) == (((0, 1100), (100, 1000)), "begin")
    do(yard, edits.merge_tracks, ["t1", "t2"])
    assert yard == first
    do(yard, edits.split_track, "t1", 300)
    assert mileages(yard) == [[(0, 1000), (300, 1300)], [(0, 5000), (100, 4900)]]
    do(yard, edits.merge_tracks, ["t1", "t2"])
    assert yard == first
    do(yard, edits.set_length, "t1", 500)
    assert mileages(yard) == [[(0, 1000), (300, 1300), (300, 5000), (500, 4900)]]


@pytest.mark.parametrize("far", [1400, 600])
def test_a_track_that_is_drawn_longer_counts_on_and_keeps_its_rules(far):
    yard = sketch("0,0 400,0")
    do(yard, edits.set_mileage, "t1", "begin", 1000)
    do(yard, edits.set_mileage, "t1", "end", far)
    do(yard, edits.alter, ["t1"], one_way="begin", gauges=[760])
    do(yard, lay_track, points("400,0 500,0"))
    do(yard, lay_track, points("0,0 -100,0"))
    step = (far - 1000) / 4
    assert mileages(yard) == [[(0, 1000 - step), (600, far + step)]]
    assert (yard.tracks["t1"].one_way, yard.tracks["t1"].gauges) == ("begin", (760,))


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ({"one_way": "end"}, {}, "only t1 is one-way"),
        ({"one_way": "end"}, {"one_way": "begin"}, "opposite directions"),
        ({"gauges": (1435,)}, {}, "gauges differ"),
    ],
)
def test_a_merge_that_would_change_routes_is_refused_and_no_joint_heals_there(first, second, words):
    yard = sketch("0,0 400,0", "300,0 320,20 400,20")
    do(yard, edits.alter, ["t1"], **first)
    do(yard, edits.alter, ["t2"], **second)
    do(yard, edits.delete, ["t3"])
    assert yard.tracks.keys() == {"t1", "t2"}
    with pytest.raises(EditError, match=words):
        edits.merge_tracks(yard, ["t1", "t2"])


def test_a_one_way_turn_follows_its_tracks_and_goes_with_its_turn():
    yard, node = switch()
    trunk, _, branch, _ = hand_of(yard, node)
    do(yard, edits.set_one_way_turn, node, trunk, branch)
    do(yard, edits.reverse_track, branch.track)
    assert yard.nodes[node].barred == {(Port(branch.track, "end"), trunk)}
    yard.apply(undo := edits.delete(yard, [branch.track]))
    assert len(yard.tracks) == 1
    yard.apply(undo.inverse())
    do(yard, edits.delete, [track_at(yard, 300, 0).id])
    with pytest.raises(EditError, match="one way only"):
        edits.merge_tracks(yard, [node])


def test_what_a_switch_states_counts_before_the_drawing_and_is_mirrored_with_it():
    yard, node = switch()
    trunk, straight, curved, side = hand_of(yard, node)
    assert (straight.track, side) == (track_at(yard, 300, 0).id, "right")
    do(yard, edits.alter, [node], side="right", branch_speed=40)
    do(yard, edits.alter, [node], through=curved)
    assert hand_of(yard, node) == (trunk, curved, straight, "left")
    do(yard, arranging.mirror, yard.tracks, "vertical")
    assert yard.nodes[node].side == "right"
    do(yard, arranging.rotate, yard.tracks, 180)
    assert yard.nodes[node].side == "right"
    do(yard, junctions.set_kind, node, "switch", 1)
    assert (yard.nodes[node].through, yard.nodes[node].side) == (None, None)


def test_a_copy_keeps_the_facts_but_not_a_code_or_mileage_that_the_original_has():
    yard, node = switch()
    trunk, _, branch, _ = hand_of(yard, node)
    do(yard, edits.alter, [node], through=branch, code="W1")
    do(yard, edits.set_one_way_turn, node, trunk, branch)
    do(yard, edits.set_mileage, branch.track, "begin", 500)
    fragment = clipboard.extract(yard, yard.tracks)
    do(yard, clipboard.paste, fragment, Point(0, 100))
    copy, siding = yard.nodes[node_at(yard, 100, 100)], track_at(yard, 200, 120)
    assert (copy.through.track, copy.code, len(copy.barred), siding.mileage) == (siding.id, "", 1, ())
    elsewhere = sketch()
    do(elsewhere, clipboard.paste, fragment, Point(0, 0))
    assert elsewhere.nodes[node_at(elsewhere, 100, 0)].code == "W1"
    assert track_at(elsewhere, 200, 20).mileage
    assert clipboard.extract(yard, [trunk.track]).nodes[node].through is None


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"gauges": (0,)}, "more than 0"),
        ({"gauges": (1.435,)}, "whole millimetres"),
        ({"one_way": "up"}, "one-way direction"),
        ({"mileage": (Milepost(0, 5), Milepost(7, 12))}, "from its begin to its end"),
        ({"table_length": -1}, "more than 0"),
        ({"branch_speed": 0}, "more than 0"),
        ({"through": Port("t2", "end")}, "one of the branches"),
        ({"barred": frozenset({(Port("t1", "begin"), Port("t3", "begin"))})}, "no such turn"),
        ({"code": "\x00"}, "control character"),
    ],
)
def test_facts_that_cannot_be_are_refused(values, words):
    yard, node = switch()
    with pytest.raises(EditError, match=words):
        edits.alter(yard, ["t1", node], **values)


def test_tracks_drawn_to_a_turntable_become_its_legs():
    yard = sketch("-100,0 0,0")
    table = node_at(yard, 0, 0)
    do(yard, edits.make_turntable, table, 22)
    for line in ("0,0 100,0", "100,20 0,0", "0,0 70,70", "-70,-70 0,0"):
        do(yard, lay_track, points(line))
    pairs = lambda: sorted((one.track, other.track) for one, other in yard.nodes[table].turns)  # noqa: E731
    assert (yard.kind(table), len(yard.tracks), pairs()) == ("turntable", 5, [("t1", "t2"), ("t4", "t5")])
    do(yard, edits.set_opposite, table, Port("t1", "end"), Port("t3", "end"))
    assert pairs() == [("t1", "t3"), ("t4", "t5")]
    do(yard, edits.delete, ["t2", "t4", "t5"])
    assert (yard.kind(table), pairs()) == ("turntable", [("t1", "t3")])
    do(yard, edits.delete, [table])
    assert (yard.kind(table), len(yard.tracks)) == ("joint", 2)


def test_a_vehicle_stands_across_a_turntable_only_between_opposite_legs():
    yard, node = switch()
    trunk, straight, branch, _ = hand_of(yard, node)
    do(yard, edits.place_vehicle, trunk.track, 50, 40)
    (old,) = yard.vehicles.values()

    def lay_towards(leg):
        body = [yard.whole(Port(trunk.track, "begin"))._replace(start=80), yard.whole(leg)._replace(stop=20)]
        yard.apply(Change((yard.vehicles[old.id],), (old.laid_on(body),)))

    lay_towards(branch)
    with pytest.raises(EditError, match="move it first"):
        edits.make_turntable(yard, node)
    lay_towards(straight)
    do(yard, junctions.set_kind, node, "turntable")
    with pytest.raises(EditError, match="could not stand"):
        lay_towards(branch)
