import pytest

from tests.sketch import do, node_at, points, sketch, track_at
from yardedit.layout import clipboard, junctions
from yardedit.layout.checks import check
from yardedit.layout.drawing import lay_track
from yardedit.model import EditError, Point, edits

CUTS = ("200,0 240,40 440,40", "500,-50 500,50")


@pytest.fixture
def yard():
    yard = sketch("0,0 750,0", *CUTS)
    do(yard, edits.name_line, track_at(yard, 300, 0).id, "Main")
    return yard


def at(yard, *xs):
    return [track_at(yard, x, 0).id for x in xs]


def roads(yard):
    """Each road's name, with the x of its begin and of its end."""
    courses = {road.name: yard.course(road.id) for road in yard.roads.values()}
    spots = {name: (run[0][:2], run[-1][::2]) for name, run in courses.items()}
    return {name: tuple(round(yard.locate(*spot)[0].x) for spot in pair) for name, pair in spots.items()}


def goals(yard):
    return [(unit.goal, unit.order) for unit in yard.vehicles["veh1"].units]


def send(yard, goal):
    do(yard, edits.place_vehicle, at(yard, 50)[0], 50, 30, kind="wagons", count=2)
    do(yard, edits.alter_units, {("veh1", index): {"goal": goal, "order": index + 1} for index in range(2)})


def test_a_line_is_a_road_whether_it_is_named_before_or_after_it_is_cut(yard):
    early = sketch("0,0 750,0")
    do(early, edits.name_line, "t1", "Main")
    assert (early.tracks["t1"].name, roads(early)) == ("Main", {})
    for line in CUTS:
        do(early, lay_track, points(line))
    assert early == yard
    assert roads(yard) == {"Main": (0, 750)}


def test_a_branch_is_a_line_of_its_own():
    yard = sketch("0,0 750,0", *CUTS)
    branch = track_at(yard, 300, 40).id
    assert edits.line_of(yard, branch) == ((branch, "begin"),)


def test_a_road_is_made_of_tracks_in_any_order_or_by_the_way_between_two():
    yard = sketch("0,0 750,0", *CUTS)
    assert edits.make_road(yard, at(yard, 600, 100, 300)) == edits.make_road(yard, at(yard, 600, 100), connect=True)
    with pytest.raises(EditError, match="no single run"):
        edits.make_road(yard, at(yard, 600, 100))
    with pytest.raises(EditError, match="no single run"):
        edits.make_road(yard, [*at(yard, 300), track_at(yard, 300, 40).id], connect=True)
    do(yard, edits.make_road, at(yard, 300, 100))
    assert roads(yard) == {"Road 1": (0, 500)}


def test_a_road_is_reversed_shortened_lengthened_renamed_and_dissolved(yard):
    send(yard, "Main")
    do(yard, edits.reverse_road, "r1")
    do(yard, edits.drop_from_road, at(yard, 600))
    assert (roads(yard), goals(yard)) == ({"Main": (500, 0)}, [("r1", 2), ("r1", 1)])
    do(yard, edits.add_to_road, "r1", at(yard, 600))
    do(yard, edits.alter, ["r1"], name="Up")
    assert roads(yard) == {"Up": (750, 0)}
    assert edits.alter(yard, ["r1"], name="") == do(yard, edits.delete, ["r1"])
    (longest,) = at(yard, 300)
    assert (roads(yard), goals(yard)) == ({}, [(longest, 1), (longest, 2)])


def test_a_road_that_is_cut_keeps_both_parts_and_can_be_joined_again(yard):
    deletion = do(yard, edits.delete, at(yard, 300))
    assert roads(yard) == {"Main": (500, 750), "Main (2)": (0, 200)}
    yard.apply(deletion.inverse())
    node_id = node_at(yard, 200, 0)
    (straight,) = [pair for pair in yard.nodes[node_id].turns if at(yard, 300)[0] in dict(pair)]
    do(yard, junctions.toggle_turn, node_id, straight)
    assert roads(yard) == {"Main": (200, 750), "Main (2)": (0, 200)}
    do(yard, junctions.toggle_turn, node_id, straight)
    do(yard, edits.make_road, list(yard.roads))
    assert roads(yard) == {"Main": (0, 750)}


def test_a_road_survives_extending_reversing_a_piece_and_a_flyover(yard):
    do(yard, lay_track, points("750,0 900,0"))
    do(yard, edits.reverse_track, at(yard, 300)[0])
    for _ in range(4):
        do(yard, junctions.cycle_crossing, Point(500, 0))
    assert (roads(yard), len(yard.roads["r1"].tracks)) == ({"Main": (0, 900)}, 2)


def test_goals_follow_a_named_track_into_its_road_and_back():
    yard = sketch("0,0 750,0")
    do(yard, edits.alter, ["t1"], name="Main")
    send(yard, "Main")
    before = yard.snapshot()
    do(yard, edits.split_track, "t1", 300)
    assert goals(yard) == [("r1", 1), ("r1", 2)]
    do(yard, edits.merge_tracks, ["t1", "t2"])
    assert yard == before
    do(yard, edits.reverse_track, "t1")
    assert goals(yard) == [("t1", 2), ("t1", 1)]


def test_a_goal_that_is_deleted_is_forgotten(yard):
    send(yard, siding := track_at(yard, 300, 40).id)
    do(yard, edits.delete, [siding])
    assert goals(yard) == [("", None)] * 2


def test_a_pasted_road_has_its_own_name_and_is_the_goal_of_its_own_wagons(yard):
    send(yard, "Main")
    do(yard, clipboard.paste, clipboard.extract(yard, ["r1"]), Point(0, 200))
    assert roads(yard) == {"Main": (0, 750), "Main (2)": (0, 750)}
    assert yard.vehicles["veh2"].units[0].goal == "r2"
    assert not [problem for problem in check(yard) if problem.code.startswith("duplicate")]
    do(yard, edits.alter, ["r2"], name="Main")
    assert [problem.items for problem in check(yard) if problem.code == "duplicate-name"] == [("r1", "r2")]


def test_a_road_is_numbered_as_one(yard):
    siding = track_at(yard, 300, 40).id
    do(yard, edits.renumber, [*at(yard, 100, 300), siding])
    assert (roads(yard), {track.name for track in yard.tracks.values()}) == ({"1": (0, 750)}, {"", "2"})
