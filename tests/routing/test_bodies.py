"""Movers and obstacles across tracks, overhang, roads and true times, on layouts small enough to work out by hand."""

import pickle

import pytest

from tests.routing.layouts import altered, headshunt
from tests.shared import shared
from tests.yards import yard_of
from yardedit import YardError, load
from yardedit.model import Change, Port, Properties, RequestError, Road, Stretch, Unit, Vehicle
from yardedit.routing import Router, describe, places_along

ACROSS = [["a", 170, 200], ["h0", 0, 40], ["h1", 0, 30]]
MAIN = Road("r", "Main", (Port("a", "begin"), Port("h0", "begin"), Port("h1", "begin")))


def station(*more):
    return headshunt(40, 160, more=[MAIN, *more])


@pytest.mark.parametrize("options", [{}, {"seesaw": True}], ids=["quick", "full"])
def test_reversing_at_a_node_under_the_mover_costs_only_the_draw(options):
    route = Router(station()).route(body=ACROSS, finish="b", **options)
    assert route.legs == [[("h1", 30, 60)], [("b", 200, 100)]]
    assert route.turnarounds == [("s", [("h0", 0, 40), ("h1", 0, 60)])]
    assert (route.distance, route.body, route.origin) == (130, (("b", 100, 200),), ("h1", 0, 100, "end"))
    assert pickle.loads(pickle.dumps(route)).grounds == route.grounds


def test_it_may_finish_on_the_track_under_either_end():
    router = Router(station())
    assert router.route(body=ACROSS, finish="h1").legs == [[("h1", 30, 100)]]
    assert router.route(body=ACROSS, finish="a").legs == [[("a", 170, 100)]]
    assert router.reach(body=ACROSS) == {"a": 70, "b": 130, "h1": 70}
    assert describe(router.yard, router.route(body=ACROSS, finish="Main")) == ["Stay on Main"]


def test_a_vehicle_across_a_diamond_blocks_the_other_line():
    lines = {name: (f"{name}0", "x", 100) for name in "news"}
    router = Router(yard_of(lines, "n> s>, e> w>"))
    router.lay("train", [("e", 90, 100), ("w", 100, 90)])
    assert "train on w is in the way" in router.route(start="n", finish="s", length=20).reason
    router.lay("train", [("e", 80, 100)])
    assert router.route(start="n", finish="s", length=20).found


def test_a_locomotive_goes_up_to_wagons_that_fill_their_siding():
    yard = altered(headshunt(100, more=[Vehicle("wagons", "b", 0, 195)]), "b", end_clearance=30)
    request = {"finish": "b", "length": 20, "clearance": True, "overhang": True}
    route = Router(yard).route(start="h0", **request)
    assert route.body == (("b", 195, 200), ("h0", 0, 15))
    assert route.overhang == (15, ("s",), ("h0",))
    assert describe(yard, route) == ["Set back 45 m into b; 15 m overhang, across switch s"]
    assert not Router(yard).route(start="a", **request).found, "it would have to pass the wagons"


def test_a_road_serves_wherever_a_track_does():
    yard = station()
    router = Router(yard)
    route = router.route(start="Main", position=170, length=100, finish="b")
    assert route.origin_body == tuple(map(tuple, ACROSS))
    onto = router.route(start="b", length=100, exit="end", finish="Main", stop=350)
    assert (onto.body, places_along(yard, onto.legs[0])) == ((("h1", 10, 110),), ["b", "Main"])
    far = {"start": "b", "length": 100, "finish": "Main", "stop": "far", "entry": "begin"}
    assert router.route(**far, occupied=[["Main", 330, 400]]).body[-1] == ("h1", 0, 90)
    assert "Main is locked" in router.route(**far, locked=["Main"]).reason


def test_a_vehicle_is_found_by_the_number_of_a_unit():
    rake = Vehicle("v", "a", 0, 30, count=2, roster=(Unit("31 80", "wagon", 10), Unit("31 81", "wagon", 20)))
    assert Router(station(rake)).route(vehicle="31 81", finish="b").origin_body == rake.body


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"body": []}, "at least one stretch"),
        ({"body": [["a", 0]]}, "must be .track, from, to."),
        ({"body": [["a", 150, 201]]}, "past the end of a"),
        ({"body": [["a", 150, 190], ["h0", 0, 5]]}, "a at 190 m does not lead to h0"),
        ({"body": [["a", 150, 200], ["b", 200, 190]]}, "does not lead to b"),
        ({"body": ACROSS, "length": 90}, "the body is 100 m long"),
        ({"body": ACROSS, "occupied": [["h0", 5, 6]]}, "overlaps an occupied stretch"),
    ],
)
def test_a_body_that_makes_no_sense_is_an_error(request_, words):
    with pytest.raises(RequestError, match=words):
        Router(station()).route(finish="b", **request_)


def test_a_vehicle_cannot_be_laid_on_a_body_of_another_length():
    router = Router(station(Vehicle("v", "b", 0, 30)))
    with pytest.raises(YardError, match="v is 30 m long"):
        router.lay("v", [Stretch("a", 0, 40)])


def test_a_limit_holds_until_the_tail_has_left_it():
    router = Router(load(shared("cases/faults/speed-tail.osm"), drawing=False))
    assert router.route(start="w1", finish="w4", length=500, exit="end").seconds == pytest.approx(396, abs=0.5)


def test_the_yard_gives_the_times_that_a_request_does_not():
    yard = headshunt(100)
    yard.apply(Change((yard.properties,), (Properties(speed=36, acceleration=1, reversal_time=5),)))
    request = {"start": "a", "finish": "b", "length": 100, "exit": "end"}
    route = Router(yard).route(**request)
    assert (route.seconds, route.profiles[0].metres_at(10)) == pytest.approx((45, 50))
    assert Router(yard).route(**request, reversal_time=60).seconds == pytest.approx(100)
