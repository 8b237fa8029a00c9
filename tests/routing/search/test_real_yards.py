"""The router against the oracle on real stations, measured in whole tens of metres so that the oracle is quick."""

import random
from dataclasses import replace

import pytest

from tests.routing.checker import check
from tests.routing.oracle import cheapest
from tests.routing.scene import cost_of
from tests.routing.tangles import free_body
from tests.shared import shared
from yardedit import Router, load
from yardedit.model import Change, Yard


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
