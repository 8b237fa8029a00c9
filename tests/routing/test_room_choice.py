import pytest

from tests.yards import yard_of
from yardedit import Router
from yardedit.model import edits
from yardedit.routing import describe

MOVE = {"start": "a", "finish": "b", "length": 100}


def two_ways(main, siding, *more):
    """Sidings a and b join at s. Beyond it, a lead of 30 m forks into a main line and, by a leg, a siding."""
    tracks = {"a": ("a0", "s", 200), "b": ("b0", "s", 200), "lead": ("s", "f", 30), "leg": ("f", "j", 20)}
    tracks |= {main: ("f", "m", 500), siding: ("j", "h", 90)}
    return yard_of(tracks, f"a> lead<, b> lead<, lead> {main}<, lead> leg<, leg> {siding}<", *more)


def drawn_onto(yard, **more):
    return Router(yard).route(**MOVE | more).turnarounds[0].room[-1].track


@pytest.mark.parametrize(("main", "siding"), [("c", "x"), ("x", "c")])
@pytest.mark.parametrize("told_by", ["type", "buffer stop"])
def test_a_train_reverses_off_the_main_line_whatever_the_ids(main, siding, told_by):
    yard = two_ways(main, siding)
    if told_by == "type":
        yard.apply(edits.alter(yard, [main], usage="mainTrack"))
    else:
        yard.apply(edits.alter(yard, ["h"], buffer_stop=True))
    route = Router(yard).route(**MOVE)
    assert route.distance == 250
    assert describe(yard, route)[0] == f"Pull 150 m onto {siding} until clear of switch s; reverse"


def test_the_main_line_is_taken_where_the_siding_is_not_as_good():
    yard = two_ways("x", "c")
    yard.apply(edits.alter(yard, ["x"], usage="mainTrack"))
    yard.apply(edits.alter(yard, ["c"], speed_limit=5))
    assert drawn_onto(yard) == drawn_onto(yard, length=140) == "c"
    assert drawn_onto(yard, length=141) == drawn_onto(yard, objective="time") == "x"
    assert drawn_onto(yard, locked=["leg"]) == drawn_onto(yard, occupied=[["c", 49, 60]]) == "x"


@pytest.mark.parametrize(("main", "siding"), [("c", "x"), ("x", "c")])
@pytest.mark.parametrize("slow", ["c", "x"])
def test_of_equal_rooms_the_quicker_is_taken(main, siding, slow):
    yard = two_ways(main, siding)
    yard.apply(edits.alter(yard, [slow], speed_limit=5))
    assert drawn_onto(yard) != slow


@pytest.mark.parametrize(("main", "siding"), [("c", "x"), ("x", "c")])
def test_where_a_train_ends_in_its_room_does_not_go_by_the_tracks_ids(main, siding):
    route = Router(two_ways(main, siding)).route(**MOVE, overhang=True, stop=10)
    assert {part.track for part in route.body} == {"b", "lead", "leg", siding}
