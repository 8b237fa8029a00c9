import pickle

import pytest

from tests.shunting.yards import altered, carried_out, loco, numbered, place, rake, station
from tests.yards import yard_of
from yardedit.model import Couple
from yardedit.routing import Router
from yardedit.shunting import ShuntingError, approach, find_route, move_from_request


@pytest.mark.parametrize(
    ("mover", "side", "arrives", "metres"),
    [
        (loco("west", 180), "begin", ("main", 80, "end"), 100),
        (loco("west", 180), "end", ("main", 160, "end"), 320 + 20 + 140),
        (loco("main", 10), "begin", ("main", 80, "end"), 70),
        (loco("main", 250), "end", ("main", 160, "end"), 90),
        (loco("main", 80), "begin", ("main", 80, "end"), 0),
        (loco("main", 10), "end", ("main", 160, "end"), 10 + 20 + 320 + 20 + 140),
    ],
)
def test_a_mover_goes_up_to_the_side_asked_for_and_can_couple(mover, side, arrives, metres):
    yard = station(mover, rake("a", "main", 100))
    replayed = carried_out(yard, [move_from_request(approach(yard, "loco", "a", side)), Couple("loco", "a")])
    assert (place(replayed.yard_after(1), "loco"), replayed.distance) == (arrives, metres)


def test_a_vehicle_in_between_is_named():
    with pytest.raises(ShuntingError, match="b stands in front of a") as raised:
        approach(station(loco("main", 0), rake("b", "main", 30), rake("a", "main", 100)), "loco", "a", "begin")
    assert raised.value.vehicles == ("b",)


def along(yard, **more):
    request = {"vehicle": "loco", "finish": "main", "exit": "end", "entry": "begin", "stop": "far", "max_reversals": 0}
    return find_route(yard, Router(yard), request | more)


def test_a_move_along_a_track_answers_like_any_route():
    route = along(altered(station(loco("main", 10, "begin")), "main", speed_limit=18), stop=130)
    answer = {"found": True, "distance": 100, "reversals": 0, "seconds": 20, "legs": [[["main", 30, 130]]], "marks": []}
    answer["body"] = [["main", 130, 110]]
    assert route.to_json() == pickle.loads(pickle.dumps(route)).to_json() == answer
    assert (route.arrives, route.destination) == ("tail", ("main", 110, 20, "begin"))


@pytest.mark.parametrize(
    ("more", "metres"), [({}, 270), ({"clearance": True}, 230), ({"occupied": [["main", 50, 60], ["main", 0, 5]]}, 20)]
)
def test_how_far_is_far(more, metres):
    assert along(altered(station(loco("main", 10)), "main", end_clearance=40), **more).distance == metres


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"stop": 101}, "a on main are in the way"),
        ({"locked": ["main"]}, "main is locked"),
        ({"max_distance": 69}, "limit of 69 m"),
        ({"arrive": "tail"}, "arriving head first"),
    ],
)
def test_why_a_move_along_a_track_fails(more, reason):
    route = along(station(loco("main", 10), rake("a", "main", 100)), **more)
    assert not route.found
    assert reason in route.to_json()["reason"]


def test_a_place_behind_the_mover_is_still_reached_round_a_ring():
    ring = yard_of({"main": ("p", "q", 100), "back": ("q", "p", 100)}, "main> back<, back> main<", loco("main", 50))
    assert along(ring, stop=30).distance == 160


@pytest.mark.parametrize(
    ("body", "metres", "stands_on"),
    [
        ([("coal", 200, 0)], 100, [("east", 0, 20)]),
        ([("coal", 200, 5)], 105, [("coal", 0, 5), ("east", 0, 15)]),
        ([("coal", 200, 0), ("east", 0, 30)], 70, [("east", 30, 50)]),
        ([("main", 250, 300), ("lead", 0, 35)], 105, [("east", 0, 15), ("lead", 35, 40)]),
    ],
)
def test_a_locomotive_stands_out_over_the_switch_to_couple(body, metres, stands_on):
    wagons = numbered("a", body, sum(abs(stop - start) for _, start, stop in body))
    yard = altered(station(loco("east", 100), wagons), "lead", role="connecting")
    replayed = carried_out(yard, [move_from_request(approach(yard, "loco", "a", wagons.head)), Couple("loco", "a")])
    assert (replayed.distance, sorted(replayed.yard_after(1).vehicles["loco"].stretches)) == (metres, stands_on)
    assert replayed.texts[0].endswith("up to W1, standing over three-way switch C") == (len(stands_on) > 1)
