"""The router against the oracle on real stations, measured in whole tens of metres so that the oracle is quick."""

import random
from dataclasses import replace

import pytest

from tests.benchmarks.routing import bodies_on, requests_on
from tests.routing.checker import check
from tests.routing.oracle import cheapest
from tests.routing.scene import cost_of
from tests.routing.tangles import free_body
from tests.shared import shared
from yardedit import Router, load
from yardedit.model import Change, Yard
from yardedit.routing.search import finder


def in_tens(yard):
    tracks = [
        replace(
            track,
            mileage=(),
            length=max(1, round(track.length / 10)),
            begin_clearance=round(track.begin_clearance / 10),
            end_clearance=round(track.end_clearance / 10),
        )
        for track in yard.tracks.values()
    ]
    return Yard([*yard.nodes.values(), *tracks, *yard.roads.values()])


@pytest.mark.parametrize("name", ["asker", "weert"])
def test_long_trains_get_the_cheapest_route(name):
    yard, chance = in_tens(load(shared(f"real/{name}.railml"), drawing=False)), random.Random(name)
    for _ in range(3):
        yard.apply(Change(added=tuple(filter(None, [free_body(chance, yard, 30)]))))
    places = sorted([*yard.roads, *(track.id for track in yard.tracks.values() if track.role == "destination")])
    router, found = Router(yard), 0
    options = [{"overhang": True}, {"arrive": "tail"}, {"clearance": True}, {"objective": "time", "speed": 100}]
    for mover in filter(None, (free_body(chance, yard, 70) for _ in range(60))):
        request = {"body": mover.body, "finish": chance.choice(places)}
        for option in options:
            request |= option if chance.random() < 0.4 else {}
        route, least = router.route(**request), cheapest(yard, request)
        assert (route.found, route.exact) == (least is not None, True), request
        if route.found:
            assert cost_of(request, route) == pytest.approx(least), request
            check(yard, request, route)
            found += 1
    assert found >= 8


def test_the_quick_searches_agree_with_the_full_one_on_a_large_yard(monkeypatch):
    """Its ladders of slow branches give many ways of nearly equal cost, which tangles lack."""
    yard, chance = load(shared("real/gremberg.osm"), drawing=False), random.Random(0)
    requests = [*requests_on(yard, 40, chance), *bodies_on(yard, 10, chance)]
    for request in requests:
        options = {"objective": "time", "arrive": "tail", "max_reversals": chance.choice([1, 2]), "overhang": True}
        request |= {"speed": 60} | {
            key: value for key, value in options.items() if chance.random() < (0.8 if key == "objective" else 0.2)
        }
    router = Router(yard)
    quick = [cost_of(request, router.route(**request)) for request in requests]
    monkeypatch.setattr(finder, "_MOST_EXACT_COST", -1)
    assert quick == pytest.approx([cost_of(request, router.route(**request)) for request in requests])


def test_the_walk_does_not_depend_on_whose_table_is_borrowed():
    yard, chance = load(shared("real/gremberg.osm"), drawing=False), random.Random(0)
    used, found = Router(yard), 0
    for request in requests_on(yard, 8, chance, lengths=[200]):
        request |= {"arrive": chance.choice([None, "head", "tail"])}
        for length in (70, 100, 137.5):
            used.route(**request | {"length": length, "arrive": None})
        route = used.route(**request)
        assert route.legs == Router(yard).route(**request).legs
        found += route.found
    assert found >= 4
    assert used._finder._bounds._steps_without
