import pickle

import pytest

from tests.routing.layouts import headshunt
from tests.yards import yard_of
from yardedit import Router
from yardedit.layout.open_ends import lengthen_open_ends
from yardedit.model import EditError, edits
from yardedit.model.phrases import for_people

MOVE = {"start": "a", "finish": "b", "length": 120}


def test_an_open_end_is_lengthened_by_just_enough():
    yard = headshunt(50, 21.96)
    route = pickle.loads(pickle.dumps(Router(yard).route(**MOVE)))
    assert for_people(route.reason) == (
        "the layout ends too soon for the train to reverse; possible if the open end of h1 is lengthened by 49 m; "
        "as it is, the longest train that can make this move is 71 m"
    )
    assert route.short_ends == {"j1": 49}
    yard.apply(lengthen_open_ends(yard, {"j1": 48}))
    assert Router(yard).route(**MOVE).short_ends == {"j1": 1}
    yard.apply(lengthen_open_ends(yard, {"j1": 1}))
    assert Router(yard).route(**MOVE).found
    assert (yard.kind("j1"), len(yard.tracks)) == ("open_end", 4)


def test_a_buffer_stop_is_no_edge_of_the_map():
    yard = headshunt(70)
    yard.apply(edits.alter(yard, ["j0"], buffer_stop=True))
    route = Router(yard).route(**MOVE)
    assert route.reason.endswith("the headshunt h0 is too short")
    assert route.short_ends == {}
    with pytest.raises(EditError, match="not an open end"):
        lengthen_open_ends(yard, {"j0": 50})


def test_two_ends_and_what_stands_on_them():
    tracks = {"a": ("a0", "s", 200), "h": ("s", "h1", 100), "b": ("t", "s", 200), "c": ("t", "c1", 200)}
    yard = yard_of(tracks | {"g": ("g0", "t", 90)}, "a> h<, b> h<, g> b<, g> c<")
    move = MOVE | {"finish": "c"}
    route = Router(yard).route(**move)
    assert "the open ends of h and g are lengthened by 20 m and 30 m" in route.reason
    yard.apply(edits.place_vehicle(yard, "g", 50, 10))
    yard.apply(lengthen_open_ends(yard, route.short_ends))
    assert [each.position for each in yard.vehicles.values()] == [75]
