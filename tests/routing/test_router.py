"""What a simulator relies on: updates, pickling, cancelling, the route base, and bounds on effort and memory."""

import pickle
import random

import pytest

from tests.routing.checker import check
from tests.routing.layouts import A_TO_B, EXAMPLE_1, altered, demo, headshunt
from tests.routing.tangles import knot
from tests.yards import yard_of
from yardedit.model import Cancelled, FileError, Port, RequestError, Vehicle, YardError
from yardedit.routing import RouteBase, Router
from yardedit.routing.search import bounds, effort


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


def test_caches_stay_bounded_however_many_lengths_are_asked(monkeypatch):
    monkeypatch.setattr(bounds, "TABLE_BYTES", 20_000)
    router = Router(demo())
    for length in range(1, 150):
        assert router.route(start="e5", finish="e4", length=length, exit="end").distance == 74 + 2 * length
    cached = router._finder._bounds
    assert len(cached._tables) <= 6
    assert len(cached._graphs) <= bounds.MOST_GRAPHS
    assert len(router._finder._moves._usual_rooms) <= 16


def test_alternatives_take_each_parallel_track_and_no_more():
    tracks = {"a": ("a0", "s", 100), "b": ("t", "b0", 100)}
    tracks |= {"one": ("s", "t", 300), "two": ("s", "t", 310), "three": ("s", "t", 320)}
    yard = yard_of(tracks, "a> one<, a> two<, a> three<, one> b<, two> b<, three> b<")
    routes = Router(yard).alternatives(9, **A_TO_B, length=20)
    assert [[part.track for leg in route.legs for part in leg] for route in routes] == [
        ["a", via, "b"] for via in ("one", "two", "three")
    ]
    assert Router(yard).alternatives(0, **A_TO_B, length=20) == []


def test_a_small_variation_is_no_alternative():
    tracks = {"a": ("a0", "s", 100), "one": ("s", "t", 30), "two": ("s", "t", 31)}
    tracks |= {"line": ("t", "j", 2000), "b": ("j", "b0", 100)}
    yard = yard_of(tracks, "a> one<, a> two<, one> line<, two> line<, line> b<")
    assert len(Router(yard).alternatives(3, **A_TO_B, length=20)) == 1


def test_the_matrix_counts_vehicles_only_when_asked_and_reports_progress():
    router, done = Router(headshunt(100, more=[Vehicle("W", "b", 190, 10)])), []
    assert router.matrix(50, progress=done.append).distances == [[None, 100, 50], [100, None, 50], [50, 50, None]]
    assert (done == sorted(done), done[-1]) == (True, 1)
    ends = [Port("a", "end"), Port("h0", "begin")]
    assert router.matrix(50, empty=False) == (ends, ends, [[None, 50], [50, None]])


class TestRouteBase:
    @pytest.fixture
    def saved(self, tmp_path):
        Router(demo()).build_base([120]).save(tmp_path / "base.json")
        return tmp_path / "base.json"

    def test_it_serves_while_its_route_is_free(self, saved):
        router = Router(altered(demo(Vehicle("W", "e1", 0, 10)), "e4", name="Renamed"))
        router.use_base(RouteBase.load(saved))

        def answer(**changes):
            route = router.route(**EXAMPLE_1 | changes)
            return route.distance, route.from_base

        assert answer() == (314, True)
        assert answer(position=100) == (353, True)
        assert answer(occupied=[["e9", 39, 100]]) == (314, True)
        assert answer(occupied=[["e9", 38, 100]]) == (314, False)
        assert answer(arrive="head") == (1413, False)
        assert answer(length=100) == (274, False)

    def test_one_for_another_layout_is_refused(self, saved):
        with pytest.raises(RequestError, match="made for another layout"):
            Router(altered(demo(), "e2", length=100)).use_base(RouteBase.load(saved))

    @pytest.mark.parametrize(
        ("spoil", "message"),
        [
            (lambda text: text[:500], "cut off"),
            (lambda text: "[1]", "not a route base"),
            (lambda text: text.replace('"version":1', '"version":2'), "another version"),
            (lambda text: text.replace("120.0", "121.0", 1), "damaged"),
        ],
    )
    def test_a_spoilt_file_is_refused(self, saved, spoil, message):
        saved.write_text(spoil(saved.read_text()))
        with pytest.raises(FileError, match=message):
            RouteBase.load(saved)

    def test_it_replaces_a_base_but_no_other_file(self, saved):
        base = Router(demo()).build_base([20], [("e1", "e2")])
        base.save(saved)
        assert len(RouteBase.load(saved)) == 1
        saved.write_text("<railML/>")
        with pytest.raises(FileError, match="is not a route base"):
            base.save(saved)
        with pytest.raises(FileError, match="cannot write"):
            base.save(saved.parent / "missing" / "base.json")
        assert [path.read_text() for path in saved.parent.iterdir()] == ["<railML/>"]
