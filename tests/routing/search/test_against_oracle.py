"""Seeded property tests on random tangled yards: the router against the exhaustive search and the checker."""

import random
from collections import Counter
from itertools import chain

import pytest

from tests.routing.checker import check
from tests.routing.layouts import balloon
from tests.routing.oracle import cheapest
from tests.routing.scene import Scene, cost_of
from tests.routing.tangles import furnished, long_request_on, request_on, scaled, tangle
from yardedit.model import KIND_NAMES, RequestError, Stretch, Yard
from yardedit.routing import Router
from yardedit.routing.request_reading import KEYS
from yardedit.routing.search import bounds
from yardedit.routing.tables.route_base import BASE_OPTIONS

NOT_IN_TANGLES = {"finish_span", "former_tracks"}
"""`test_runs` has these."""


def cases(seeds, each):
    for seed in seeds:
        chance = random.Random(seed)
        yard = tangle(chance)
        router = Router(yard)
        for _ in range(each):
            yield yard, router, request_on(chance, yard)


def long_cases(seeds, each):
    """Requests that make no sense, as where the mover overlaps a vehicle, are left out."""
    for seed in seeds:
        chance = random.Random(seed)
        yard = furnished(chance, tangle(chance))
        router = Router(yard)
        for request in (long_request_on(chance, yard) for _ in range(each)):
            try:
                router.route(**request)
            except RequestError:
                continue
            yield yard, router, request


def test_routes_are_the_cheapest_and_can_be_driven():
    seen = Counter()
    for yard, router, request in chain(cases(range(150), 8), long_cases(range(150), 8)):
        route, least = router.route(**request), cheapest(yard, request)
        assert (route.found, route.exact) == (least is not None, True), request
        if route.found:
            assert cost_of(request, route) == pytest.approx(least, abs=1e-6), request
            check(yard, request, route)
            seen.update([*request, *map(yard.kind, yard.nodes), f"{route.reversals} reversals"])
            seen["under the body"] += (
                bool(route.reversals) and sum(p.length for p in route.legs[0]) < route.origin.length
            )
            seen["no move"] += not route.distance
            seen["overhangs"] += route.overhang.metres > 0
        if (
            "objective" not in request
            and route.origin.length <= 12
            and (regardless := cheapest(yard, request, rule_6=False)) != least
        ):
            seen["rule 6 lengthens" if route.found else "rule 6 forbids"] += regardless is not None
    assert seen.keys() >= {*KEYS, *KIND_NAMES, "3 reversals"} - NOT_IN_TANGLES
    assert min(seen["rule 6 lengthens"], seen["rule 6 forbids"]) >= 10
    assert min(seen["under the body"], seen["no move"], seen["overhangs"]) >= 5


def test_the_checker_notices_a_train_that_meets_itself():
    """A walk for a short train is passed off as that of a longer one."""
    request = {"start": "a", "finish": "a", "exit": "end", "stop": 200}
    route = Router(balloon(100)).route(**request, length=100)
    check(balloon(100), request | {"length": 100}, route)
    route.origin_body, route.origin = (("a", 398, 500),), ("a", 398, 102, "end")
    route.grounds[0].stretches[0] = Stretch("a", 398, 500)
    with pytest.raises(AssertionError, match="meets itself"):
        check(balloon(100), request | {"length": 102}, route)


def test_exact_fits_survive_lengths_that_binary_cannot_hold():
    for yard, router, request in cases(range(300, 360), 8):
        route = router.route(**request)
        small_yard, small_request = scaled(yard, request, 0.1)
        small = Router(small_yard).route(**small_request)
        assert small.found == route.found, request
        if route.found:
            cost = cost_of(request, route)
            assert cost_of(small_request, small) * 10 == pytest.approx(cost, abs=1e-5), request


def test_the_walk_depends_neither_on_earlier_requests_nor_on_the_order_of_the_yard(monkeypatch):
    monkeypatch.setattr(bounds, "_RINGS", (3.0, 3.0))  # so that tables on these tiny yards stop part of the way
    monkeypatch.setattr(bounds, "_MANY_RECURRENCES", 15)
    monkeypatch.setattr(bounds, "_LARGE_YARD", 20)
    for yard, router, request in cases(range(400, 425), 40):
        backwards = Yard(reversed(list(yard.elements())))
        assert router.route(**request).legs == Router(backwards).route(**request).legs, request


def test_reach_agrees_with_route_for_every_finish():
    for yard, router, request in chain(cases(range(500, 540), 4), long_cases(range(500, 560), 4)):
        # With other costs, two equally cheap routes may differ in distance.
        request = {
            key: value for key, value in request.items() if key not in ("finish", "objective", "reversal_penalty")
        }
        places = [track.id for track in yard.tracks.values() if track.role == "destination"]
        routes = {finish: router.route(**request, finish=finish) for finish in places}
        assert router.reach(**request) == {name: route.distance for name, route in routes.items() if route.found}


def test_alternatives_can_be_driven_differ_and_come_cheapest_first():
    several = 0
    for yard, router, request in chain(cases(range(600, 640), 4), long_cases(range(600, 640), 4)):
        routes = router.alternatives(3, **request)
        assert [route.legs for route in routes[:1]] == [legs for legs in [router.route(**request).legs] if legs]
        for route in routes:
            check(yard, request, route)
        costs = [round(cost_of(request, route), 6) for route in routes]
        assert costs == sorted(costs)
        several += len({str(route.legs) for route in routes}) == 3
    assert several >= 20


def test_a_route_base_changes_no_cost():
    from_base = Counter()
    for yard, router, request in cases(range(700, 780), 6):
        scene, stocked = Scene(yard, request), Router(yard)
        options = {key: value for key, value in request.items() if key in BASE_OPTIONS}
        stocked.use_base(router.build_base([scene.length], [(scene.start, scene.finish)], **options))
        route, searched = stocked.route(**request), router.route(**request)
        assert route.found == searched.found, request
        if route.found:
            assert cost_of(request, route) == pytest.approx(cost_of(request, searched), abs=1e-6), request
            check(yard, request, route)
            from_base[route.from_base] += 1
    assert min(from_base[True], from_base[False]) >= 15


def test_what_a_reason_promises_is_true():
    promises = Counter()
    for yard, router, request in cases(range(800, 900), 6):
        diagnosis = router.route(**request).diagnosis
        assert all(yard.get(culprit) for culprit in (*diagnosis.tracks, *diagnosis.vehicles))
        if "together" in diagnosis.reason or "vehicle" in request:
            continue
        for clause in diagnosis.reason.split("; "):
            if clause.startswith("the longest train"):
                longest = float(clause.split()[-2])
                assert router.route(**request | {"length": longest}).found, request
                assert not router.route(**request | {"length": longest + 0.01}).found, request
                promises["length"] += 1
            elif clause == "possible with one more reversal":
                assert router.route(**request | {"max_reversals": request["max_reversals"] + 1}).found, request
                promises["reversal"] += 1
            elif clause.endswith("in the way"):
                cleared = Router(yard)
                for vehicle in diagnosis.vehicles:
                    cleared.remove(vehicle)
                occupied = [item for item in request.get("occupied", ()) if item[0] not in diagnosis.tracks]
                assert cleared.route(**request | {"occupied": occupied}).found, request
                promises["obstacle"] += 1
    assert len(promises) == 3
