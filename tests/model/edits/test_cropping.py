import random
from collections import Counter

import pytest

import yardedit
from yardedit.formats import from_bytes, to_bytes
from yardedit.model import (
    Box,
    Couple,
    EditError,
    Marker,
    Move,
    Node,
    Note,
    Plan,
    Point,
    Port,
    Road,
    Stretch,
    Track,
    Uncouple,
    Unit,
    Vehicle,
    Yard,
    edits,
    turn,
)
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay


def fork(*more):
    """A lead of 400 m, and from its end a main and a side track of 400 m."""
    turns = frozenset(turn(Port("lead", "end"), Port(key, "begin")) for key in ("main", "side"))
    ends = {"west": Point(0, 0), "east": Point(800, 0), "south": Point(800, 40)}
    return Yard(
        [
            *(Node(key, at, buffer_stop=True) for key, at in ends.items()),
            Node("s", Point(400, 0), turns),
            Track("lead", "west", "s", 400, name="Lead"),
            Track("main", "s", "east", 400),
            Track("side", "s", "south", 400),
            *more,
        ]
    )


def cropped(yard, edit, part):
    change, after = edit(yard, part), yard.snapshot()
    after.apply(change)
    undone = after.snapshot()
    undone.apply(change.inverse())
    assert undone == yard
    return after


def lengths(yard):
    return {key: track.length for key, track in yard.tracks.items()}


def kinds(yard):
    return Counter(map(yard.kind, yard.nodes))


def test_a_box_cuts_lines_at_its_edge_and_they_keep_their_ids_and_names():
    yard = cropped(fork(), edits.crop_to_box, Box(350, -50, 500, 50))
    assert lengths(yard) == {"lead": 50, "main": 100, "side": 100}
    assert (kinds(yard), yard.tracks["lead"].name, dict(yard.roads)) == ({"switch": 1, "open_end": 3}, "Lead", {})


def test_a_track_that_leaves_the_part_and_comes_back_is_two():
    parts = [Stretch("main", 10, 30), Stretch("main", 100, 200), Stretch("main", 390, 400)]
    yard = cropped(fork(), edits.crop_to_stretches, parts)
    assert (sorted(lengths(yard).values()), lengths(yard)["main"]) == ([10, 20, 100], 100)
    assert kinds(yard) == {"open_end": 5, "buffer_stop": 1}


@pytest.mark.parametrize(
    ("kept", "metres", "nodes"),
    [
        (["side"], [400], {"open_end": 1, "buffer_stop": 1}),
        (["lead", "main"], [800], {"buffer_stop": 2}),
        (["main", "side"], [20, 400, 400], {"switch": 1, "open_end": 1, "buffer_stop": 2}),
    ],
)
def test_a_selection_keeps_its_tracks_and_the_trunk_that_joins_them(kept, metres, nodes):
    yard = cropped(fork(), edits.crop, kept)
    assert (sorted(lengths(yard).values()), kinds(yard)) == (metres, nodes)


def test_what_stands_and_lies_there_stays_in_its_place_and_what_goes_is_said():
    whole = fork(
        Vehicle("astride", "lead", 280, 40, roster=(Unit("1", "wagon", 40, goal="Lead"),)),
        Vehicle("outside", "lead", 10, 20, name="Shunter"),
        Marker("in", "lead", 350),
        Marker("out", "lead", 50),
        Note("near", Point(450, -20), "Coal"),
        Note("far", Point(0, -20), "Ash"),
        Road("r", "Through", (Port("lead", "begin"), Port("main", "begin"))),
    )
    yard = cropped(whole, edits.crop_to_box, Box(300, -50, 500, 50))
    assert (lengths(yard)["lead"], yard.vehicles["astride"].position, yard.markers["in"].position) == (120, 0, 70)
    assert (yard.roads["r"], list(yard.notes)) == (whole.roads["r"], ["near"])
    assert edits.crop_losses(whole, yard) == "880 m of track, 1 vehicle (Shunter), 1 marker and 1 note"


def test_the_plan_loses_the_steps_that_need_what_is_gone():
    stays = Move("loco", "main")
    steps = [Move("far", "lead"), stays, Move("loco", "side"), Couple("loco", "rake"), Uncouple("loco", 1)]
    vehicles = Vehicle("loco", "lead", 300, 20), Vehicle("rake", "lead", 200, 20), Vehicle("far", "side", 300, 20)
    whole = fork(*vehicles, Plan((*steps, Move("rake", "main"))))
    yard = cropped(whole, edits.crop, ["lead", "main"])
    assert [step.vehicle for step in yard.plan.steps] == ["loco"]
    assert replay(yard).distance == replay(fork(*vehicles, Plan((stays,)))).distance == 100
    assert edits.crop_losses(whole, yard).endswith("and 5 steps of the plan")


def test_an_empty_part_is_refused():
    with pytest.raises(EditError, match="no track lies"):
        edits.crop_to_box(fork(), Box(0, 100, 800, 200))
    with pytest.raises(EditError, match="select the tracks"):
        edits.crop(fork(), ["s"])


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.railml")), ids=lambda path: path.stem)
def test_any_part_of_a_sample_is_a_yard_with_no_new_buffer_stop(path):
    whole, chance = yardedit.load(path), random.Random(1)
    keys = sorted(whole.tracks)
    for _ in range(6):
        spots = [whole.locate(key, chance.uniform(0, whole.tracks[key].length))[0] for key in chance.sample(keys, 2)]
        for edit, part in (
            (edits.crop_to_box, Box.around(spots, 15)),
            (edits.crop, chance.sample(keys, len(keys) // 2)),
        ):
            yard = cropped(whole, edit, part)
            assert all(whole.kind(key) == "buffer_stop" for key in yard.nodes if yard.kind(key) == "buffer_stop")
            assert all(each.length == whole.vehicles[key].length for key, each in yard.vehicles.items())
    assert from_bytes(to_bytes(yard)).yard == yard
