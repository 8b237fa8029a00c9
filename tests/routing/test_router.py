import pickle

import pytest

from tests.routing.layouts import EXAMPLE_1, demo
from yardedit.model import Cancelled, Vehicle, YardError
from yardedit.routing import Router


def test_updates_count_at_once_and_leave_the_callers_yard_alone():
    yard = demo()
    router = Router(yard)
    router.place("W", "e7", 0, 30)
    assert not router.route(**EXAMPLE_1).found
    router.place("V", "e4", 0, 100)
    router.move("W", "e4", 150, head="begin")
    assert router.yard.vehicles["W"] == Vehicle("W", "e4", 150, 30, "begin")
    assert not router.route(**EXAMPLE_1).found
    router.remove("W")
    assert router.route(**EXAMPLE_1, stop="far").distance == 194 + 180
    router.set_locked("e7")
    assert (router.route(**EXAMPLE_1).found, router.yard.locked) == (False, ["e7"])
    router.set_locked("e7", False)
    assert router.route(**EXAMPLE_1).distance == 314
    assert yard == demo()


@pytest.mark.parametrize(
    "update",
    [
        ("place", "W", "e1", 0, 10),
        ("place", "V", "e4", 20, 30),
        ("place", "V", "e19", 0, 10),
        ("place", 7, "e1", 0, 10),
        ("move", "W", "e7", 20),
        ("move", "W", "e1", 0, "left"),
        ("remove", "V"),
        ("set_locked", "e77"),
    ],
)
def test_an_update_that_cannot_be_changes_nothing(update):
    yard = demo(Vehicle("W", "e4", 0, 30))
    router = Router(yard)
    with pytest.raises(YardError):
        getattr(router, update[0])(*update[1:])
    assert router.yard == yard
    assert router.route(**EXAMPLE_1, stop="far").distance == 194 + 250


def test_a_router_and_its_answers_can_be_pickled():
    router = Router(demo())
    router.place("W", "e9", 0, 30)
    router.use_base(router.build_base([20], [("e5", "e4")]))
    copy = pickle.loads(pickle.dumps(router))
    assert copy.route(start="e5", finish="e4", length=20).from_base
    for request in (EXAMPLE_1, EXAMPLE_1 | {"max_distance": 1}):
        route, packed = router.route(**request), pickle.dumps(copy.route(**request, cancelled=lambda: False))
        assert len(packed) < len(pickle.dumps(router)) / 2
        sent = pickle.loads(pickle.dumps(pickle.loads(packed)))
        for fact in ("walk", "origin", "destination", "turnarounds", "arrives", "leg_seconds", "diagnosis"):
            assert getattr(sent, fact) == getattr(route, fact)
        assert sent.to_json() == route.to_json()


def test_every_question_can_be_cancelled():
    router, now = Router(demo()), {"cancelled": lambda: True}
    for question in (
        lambda: router.route(**EXAMPLE_1, **now),
        lambda: router.alternatives(2, **EXAMPLE_1, **now),
        lambda: router.vectors(**EXAMPLE_1, **now),
        lambda: router.reach(start="e5", length=20, **now),
        lambda: router.matrix(20, **now),
        lambda: router.build_base([20], **now),
    ):
        with pytest.raises(Cancelled):
            question()
