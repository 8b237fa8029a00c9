"""Rules 9 and 10, and branch speeds."""

from dataclasses import replace

import pytest

from tests.routing.layouts import A_TO_B, altered, headshunt
from tests.yards import port, yard_of
from yardedit.model import Change, EditError, Point, RequestError, Stretch, Vehicle
from yardedit.routing import Router


def with_node(yard, node, **values):
    yard.apply(Change((yard.nodes[node],), (replace(yard.nodes[node], **values),)))
    return yard


def fork():
    """The trunk a leads to b and c."""
    return yard_of({"a": ("a0", "s", 200), "b": ("s", "b0", 200), "c": ("s", "c0", 200)}, "a> b<, a> c<")


def roundhouse():
    """Of the table's legs, a and b are opposite."""
    tracks = {"a": ("a0", "T", 100), "b": ("T", "b0", 100), "c": ("T", "c0", 100)}
    return with_node(yard_of(tracks, "a> b<"), "T", table_length=22)


def test_one_way_track_is_run_one_way_only():
    router = Router(altered(fork(), "b", one_way="end"))
    assert router.route(**A_TO_B, length=50, exit="end").distance == 50
    assert router.route(start="b", finish="a", length=50).reason == "no track leads on from the end of b; b is one-way"
    assert router.reach(start="b", length=50) == {}
    assert [row.track for row in router.matrix(50).rows] == ["a", "c"]
    assert router.vectors(start="b", length=50).D == {"b0": 75}


@pytest.mark.parametrize("way", ["begin", "end"])
def test_one_way_track_is_no_room_to_reverse_on(way):
    assert (
        Router(altered(headshunt(40, 40), "h1", one_way=way))
        .route(**A_TO_B, length=50)
        .reason.startswith("h1 is one-way; the longest train that can make this move is 40 m")
    )


def test_a_one_way_turn():
    router = Router(with_node(fork(), "s", barred=frozenset([(port("a>"), port("b<"))])))
    assert router.route(start="b", finish="a", length=50).found
    assert router.route(**A_TO_B, length=50).reason == "s is one-way, from b to a"


def test_a_route_keeps_to_one_gauge():
    yard = altered(altered(fork(), "b", gauges=(1435,)), "c", gauges=(1000,))
    for trunk in ((), (1000, 1435)):
        router = Router(altered(yard, "a", gauges=trunk))
        assert router.reach(start="a", length=20, exit="end") == {"b": 20, "c": 20}
        assert router.vectors(start="a", length=20, exit="end").D == {"b0": 200, "c0": 200, "s": 0}
        assert router.route(start="b", finish="c", length=20).diagnosis[:2] == (
            "the gauge changes: b is 1435 mm and c is 1000 mm",
            ("b", "c"),
        )


def test_only_a_mover_that_fits_a_turntable_is_turned():
    router = Router(roundhouse())
    assert router.route(start="a", finish="c", length=22, exit="end").distance == 22
    assert router.route(**A_TO_B, length=70, exit="end").distance == 70
    assert router.route(start="a", finish="c", length=70).reason == (
        "the longest train that can make this move is 22 m; the turntable T is only 22 m long"
    )


def test_only_a_mover_that_fits_a_turntable_stands_across_it_at_an_angle():
    router = Router(roundhouse())
    router.lay("loco", router.route(start="a", finish="c", length=20, overhang=True, stop=5).body)
    assert router.route(vehicle="loco", finish="a").distance == 5
    body = [Stretch("a", 80, 100), Stretch("c", 0, 20)]
    with pytest.raises(RequestError, match="longer than turntable T"):
        router.route(body=body, finish="b", empty=True)
    with pytest.raises(EditError, match="too long to turn on T"):
        Router(roundhouse()).swap(added=[Vehicle("train", "", 0, 40).laid_on(body)])


@pytest.mark.parametrize(("through", "slow"), [(None, "c"), (port("c<"), "b")])
def test_a_branch_speed_holds_until_the_tail_has_left_the_switch(through, slow):
    yard = with_node(fork(), "s", branch_speed=18, through=through)
    for node, at in {"a0": (-100, 0), "s": (0, 0), "b0": (100, 0), "c0": (100, 20)}.items():
        with_node(yard, node, at=Point(*at))
    request = {"start": "a", "length": 50, "position": 100, "stop": 100, "speed": 36}
    for finish in "bc":
        assert Router(yard).route(**request, finish=finish).seconds == pytest.approx(20 if finish == slow else 15)


def test_the_quickest_way_avoids_a_slow_branch_that_is_reached_first():
    tracks = {"a": ("a0", "s", 100), "short": ("s", "t", 100), "long": ("s", "t", 110), "c": ("t", "j", 100)}
    yard = yard_of(tracks | {"b": ("j", "b0", 100)}, "a> short<, a> long<, short> c<, long> c<, c> b<")
    router = Router(with_node(yard, "t", branch_speed=5, through=port("long>")))
    assert [router.route(**A_TO_B, length=50, objective=each).legs[0][1].track for each in ("distance", "time")] == [
        "short",
        "long",
    ]


def test_a_route_base_is_refused_once_a_track_is_one_way():
    with pytest.raises(RequestError, match="another layout"):
        Router(altered(fork(), "b", one_way="begin")).use_base(Router(fork()).build_base([20]))
