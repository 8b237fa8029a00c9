import random

import pytest

from tests.routing.checker import check
from tests.routing.layouts import balloon, demo
from tests.routing.tangles import knot
from tests.yards import yard_of
from yardedit.model import Cancelled
from yardedit.routing import Router
from yardedit.routing.search import bounds, effort


def long_line(tracks):
    line = {f"t{index}": (f"n{index}", f"n{index + 1}", 50) for index in range(tracks)}
    return yard_of(line, ",".join(f"t{index}> t{index + 1}<" for index in range(tracks - 1)))


def test_a_long_search_is_cancelled_on_the_way():
    answers = iter([False, False, True])
    with pytest.raises(Cancelled):
        Router(long_line(400)).route(start="t0", finish="t399", length=20, cancelled=lambda: next(answers))


@pytest.mark.parametrize(("blocked", "found"), [("t1", False), ("t200", False), ("t398", False), ("t400", True)])
def test_a_long_search_knows_whether_the_finish_is_shut_in(blocked, found):
    assert Router(long_line(401)).route(start="t0", finish="t399", length=20, locked=[blocked]).found == found


def test_the_hard_case_is_bounded_and_says_so(monkeypatch):
    yard = knot(random.Random(1), slips=20)
    request = {"start": "a", "finish": "a", "length": 60, "arrive": "tail"}
    best = Router(yard).route(**request)
    monkeypatch.setattr(effort, "MOST_STEPS", 10)
    monkeypatch.setattr(effort, "MORE_STEPS_A_PORT", 0)
    hurried = Router(yard).route(**request)
    assert (best.exact, hurried.exact, hurried.to_json()["exact"]) == (True, False, False)
    assert hurried.distance >= best.distance
    check(yard, request, hurried)
    hopeless = Router(yard).route(**request | {"length": 400, "locked": ["b"]})
    assert (hopeless.found, hopeless.exact) == (False, False)
    assert "bound" in hopeless.reason


def test_a_used_router_still_keeps_a_train_from_meeting_itself():
    router = Router(balloon(100))
    for _ in range(10):
        found = [router.route(start="a", finish="a", length=length, max_reversals=0).found for length in (100, 100.01)]
        assert found == [True, False]


def test_caches_stay_bounded_however_many_lengths_are_asked(monkeypatch):
    monkeypatch.setattr(bounds, "TABLE_BYTES", 20_000)
    router = Router(demo())
    for length in range(1, 150):
        assert router.route(start="e5", finish="e4", length=length, exit="end").distance == 74 + 2 * length
    cached = router._finder._bounds
    assert len(cached._tables) <= 6
    assert len(cached._graphs) <= bounds.MOST_GRAPHS
    assert len(cached._recurrences) <= bounds.MOST_GRAPHS
