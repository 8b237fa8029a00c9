"""Vehicles across tracks, in every edit."""

import pytest

from tests.sketch import do, node_at, points, sketch, track_at
from yardedit.layout import arranging, clipboard, junctions
from yardedit.layout.drawing import lay_track
from yardedit.layout.schematic import schematic
from yardedit.layout.snapping import pick_track
from yardedit.model import EditError, Point, edits


@pytest.fixture
def yard():
    """A 750 m main line with a facing switch at 200 and a trailing one at 500."""
    return sketch("0,0 750,0", "200,0 240,40 440,40", "500,0 460,-40 100,-40")


def spot(yard, x, y=0):
    hit = pick_track(yard, Point(x, y), 0.1)
    return hit.track, hit.position


def ends(yard, vehicle="veh1"):
    """Where its tail and its head are drawn."""
    body = yard.vehicles.get(vehicle, vehicle).body
    spots = ((body[0].track, body[0].start), (body[-1].track, body[-1].stop))
    return [tuple(round(value) for value in yard.locate(*each)[0]) for each in spots]


@pytest.mark.parametrize(("click", "tail"), [(20, 0), (360, 60), (740, 150)])
def test_one_click_on_any_piece_of_the_main_line_places_a_600_m_train(yard, click, tail):
    do(yard, edits.place_vehicle, *spot(yard, click), 600)
    assert ends(yard) == [(tail, 0), (tail + 600, 0)]


def test_a_long_train_keeps_to_its_road_and_turns_off_where_the_straight_way_is_taken(yard):
    siding = track_at(yard, 300, 40).id
    change = do(yard, edits.make_road, [track_at(yard, 100, 0).id, siding])
    assert edits.place_vehicle(yard, *spot(yard, 100), 400).added[0].track == siding
    yard.apply(change.inverse())
    do(yard, edits.place_vehicle, *spot(yard, 300), 20)
    assert edits.place_vehicle(yard, *spot(yard, 100), 400).added[0].track == siding
    with pytest.raises(EditError, match=r"only 456\.\d+ m free"):
        edits.place_vehicle(yard, *spot(yard, 100), 600)


def test_a_train_is_never_laid_across_another_at_a_diamond():
    yard = sketch("0,0 400,0", "200,-100 200,100")
    do(yard, edits.place_vehicle, *spot(yard, 190), 300)
    with pytest.raises(EditError, match="only 100 m free"):
        edits.place_vehicle(yard, *spot(yard, 200, 50), 150)


def test_resizing_flipping_and_moving(yard):
    do(yard, edits.place_vehicle, *spot(yard, 400), 100)
    do(yard, edits.resize_vehicle, "veh1", 400)
    assert ends(yard) == [(50, 0), (450, 0)]
    do(yard, edits.resize_vehicle, "veh1", 600)
    do(yard, edits.flip_vehicle, "veh1")
    assert ends(yard) == [(600, 0), (0, 0)]
    do(yard, edits.move_vehicle, "veh1", *spot(yard, 700))
    do(yard, edits.alter, ["veh1"], length=100, head="end")
    assert ends(yard) == [(650, 0), (750, 0)]


def test_drawing_across_it_reversing_and_redrawing_move_nothing(yard):
    do(yard, edits.place_vehicle, *spot(yard, 360), 600)
    do(yard, lay_track, points("600,-50 600,50"))
    for key in list(yard.tracks):
        do(yard, edits.reverse_track, key)
        assert ends(yard) == [(60, 0), (660, 0)]
    body = yard.vehicles["veh1"].body
    do(yard, arranging.rotate, list(yard.tracks))
    do(yard, schematic)
    assert yard.vehicles["veh1"].body == body


def test_it_slides_when_a_track_under_it_changes_length(yard):
    do(yard, edits.place_vehicle, *spot(yard, 360), 600)
    do(yard, edits.set_length, track_at(yard, 300, 0).id, 250)
    assert [part.length for part in yard.vehicles["veh1"].body] == pytest.approx([140, 250, 210])
    do(yard, arranging.move, [node_at(yard, 750, 0)], Point(-90, 0))
    assert [part.length for part in yard.vehicles["veh1"].body] == pytest.approx([190, 250, 160])
    with pytest.raises(EditError, match="600 m are needed"):
        edits.set_length(yard, track_at(yard, 300, 0).id, 10)


def test_it_rolls_clear_of_a_deleted_track_or_the_deletion_is_refused(yard):
    last = track_at(yard, 600, 0).id
    do(yard, edits.place_vehicle, *spot(yard, 400), 400)
    assert yard.vehicles["veh1"].track == last
    change = do(yard, edits.delete, [last])
    assert ends(yard) == [(100, 0), (500, 0)]
    yard.apply(change.inverse())
    do(yard, edits.resize_vehicle, "veh1", 700)
    with pytest.raises(EditError, match="no room to roll clear"):
        edits.delete(yard, [last])


def test_the_turn_under_it_stays(yard):
    do(yard, edits.place_vehicle, *spot(yard, 360), 600)
    node_id = node_at(yard, 200, 0)
    with pytest.raises(EditError, match=r"veh1 stands across .* move it first"):
        junctions.set_kind(yard, node_id, "switch", 2)


def test_it_is_copied_only_with_all_its_tracks(yard):
    do(yard, edits.place_vehicle, *spot(yard, 360), 600, numbered=True)
    assert not clipboard.extract(yard, [track_at(yard, 300, 0).id]).vehicles
    do(yard, clipboard.paste, clipboard.extract(yard, yard.tracks), Point(0, 200))
    assert ends(yard, "veh2") == [(60, 200), (660, 200)]
    assert yard.vehicles["veh2"].units[0].number == "L1 (2)"


def drag(yard, grip, *targets):
    vehicle = yard.vehicles["veh1"]
    for target in targets:
        vehicle = edits.dragged(yard, vehicle, grip, *spot(yard, *target))
    return vehicle


@pytest.mark.parametrize(
    ("grip", "targets", "expected"),
    [
        (50, [(110, 0), (210, 0)], [(160, 0), (260, 0)]),
        (50, [(740, 0)], [(650, 0), (750, 0)]),
        (50, [(10, 0)], [(0, 0), (100, 0)]),
        (100, [(260, 40)], [(177, 0), (260, 40)]),
        (0, [(190, 0), (300, 40)], [(300, 40), (400, 40)]),
        (50, [(600, 0), (300, -40)], [(250, -40), (350, -40)]),
        (50, [(300, 0), (300, 40)], [(250, 40), (350, 40)]),
    ],
)
def test_dragging_follows_the_pointer_through_switches_and_lifts_across(yard, grip, targets, expected):
    do(yard, edits.place_vehicle, *spot(yard, 100), 100)
    do(yard, edits.drop_vehicle, drag(yard, grip, *targets))
    assert ends(yard) == expected


def test_a_dragged_vehicle_stops_against_another(yard):
    do(yard, edits.place_vehicle, *spot(yard, 100), 100)
    do(yard, edits.place_vehicle, *spot(yard, 260), 20)
    assert ends(yard, drag(yard, 50, (400, 0))) == [(150, 0), (250, 0)]


def test_dropped_on_a_connecting_track_it_rolls_to_the_nearer_side(yard):
    do(yard, edits.alter, [track_at(yard, 300, 0).id], role="connecting")
    do(yard, edits.place_vehicle, *spot(yard, 100), 20)
    do(yard, edits.drop_vehicle, drag(yard, 10, (450, 0)))
    assert ends(yard) == [(500, 0), (520, 0)]
