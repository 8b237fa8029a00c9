"""How good the plans are, what is said where there is none, and what the window relies on."""

from itertools import count
from random import Random

import pytest

from tests.shunting.planner.checker import check
from tests.shunting.planner.inglenook import fewest_moves, random_start
from tests.shunting.planner.jobs import case, engine, inglenook, ladder, loops, mixed, placed, solved
from tests.shunting.yards import altered, planned
from yardedit.formats.wagon_lists import Row
from yardedit.model import Move, YardError
from yardedit.shunting import ShuntingError, replay, solve
from yardedit.shunting.planner import budget


def job(wagons=8):
    return placed(ladder(150, *[300] * 4), engine("s0", "s0"), *mixed(1, wagons, ["s2", "s3"], ["s1"], wagons))


@pytest.mark.parametrize(("name", "most"), [("ras-11", 12), ("three-trains", 45), ("ras-108", 88)])
def test_the_peer_is_matched_with_little_effort(name, most):
    solution, _ = solved(case(name), 20_000 if name == "ras-11" else 500)
    assert solution.bound <= solution.moves <= most


@pytest.mark.parametrize("moves", [10, 13])
def test_the_inglenook_is_solved_in_the_fewest_moves(moves):
    solution, _ = solved(case(f"inglenook-{moves}"), 50_000)
    assert (solution.moves, solution.proven) == (moves, True)
    assert "only on s0, s1, s2 and s3" in solution.proof


@pytest.mark.parametrize("seed", range(4))
def test_small_inglenooks_agree_with_a_search_that_knows_no_yard(seed):
    rows = random_start(Random(seed), "123...")
    solution, _ = solved(inglenook(*rows), 50_000)
    assert (solution.moves, solution.proven) == (fewest_moves("123...")[rows], True)


def test_nothing_is_called_proven_before_it_is():
    solution, _ = solved(job(12), 100)
    assert solution.moves > solution.bound
    assert not solution.proven


@pytest.mark.parametrize("seed", range(2))
def test_time_is_never_slower_than_moves(seed):
    by_moves, by_time = (solved(job(), 100, objective, seed=seed)[0] for objective in ("moves", "time"))
    assert by_time.seconds <= by_moves.seconds
    assert by_time.moves >= by_moves.bound


def test_distance_keeps_wagons_near_the_mouth():
    assert solved(job(), 100, "distance")[0].distance < 0.8 * solved(job(), 100)[0].distance


def test_a_seed_and_an_effort_give_the_same_plan():
    one, again, other = (solve(job(12), objective="moves", effort=100, seed=seed) for seed in (1, 1, 2))
    assert one == again != other


def test_each_plan_that_is_reported_works_and_is_better():
    yard, plans = job(), []
    best = solve(yard, effort=100, on_plan=plans.append)
    assert plans[-1].steps == best.steps
    assert [plan.seconds for plan in plans] == sorted((plan.seconds for plan in plans), reverse=True)
    for plan in plans:
        check(done := planned(yard, *plan.steps))
        assert (replay(done).seconds, replay(done).distance) == pytest.approx((plan.seconds, plan.distance))
    assert len(plans) > 1
    assert not yard.plan.steps


def test_cancelling_gives_the_best_so_far():
    plans = []
    assert solve(job(), on_plan=plans.append, cancelled=lambda: bool(plans)) == plans[-1]
    nothing = solve(job(), cancelled=lambda: True)
    assert (nothing.found, nothing.impossible) == (False, False)
    assert "stopped" in nothing.reason


def test_the_time_limit_holds(monkeypatch):
    """On a clock that ticks each time it is read."""
    ticks = count()
    monkeypatch.setattr(budget, "monotonic", lambda: next(ticks) / 100)
    assert solve(job(12), time_limit=30).found
    assert 27 <= next(ticks) / 100 <= 33


def test_the_answer_is_one_change_that_replaces_the_later_steps():
    yard = planned(job(6), Move("loco", "s4"), Move("loco", "s0"))
    before, solution = yard.snapshot(), solve(yard, effort=200, keep=1)
    yard.apply(change := solution.change(yard))
    assert yard.plan.steps == (Move("loco", "s4"), *solution.steps)
    check(yard)
    again = solve(yard)
    assert (again.found, again.steps) == (True, ())
    yard.apply(change.inverse())
    assert yard == before


def simple(*more, headshunt=100, goal="s1", length=10):
    return placed(ladder(headshunt, 60, 200, 100), engine("s0"), Row("s2", "A", length, goal=goal), *more)


@pytest.mark.parametrize(
    ("yard", "options", "reason"),
    [
        (simple(length=100), {}, "the goal s1 is 40 m too short"),
        (
            altered(simple(length=50), "s1", begin_clearance=20),
            {"clearance": True},
            "10 m too short: it has 40 m between",
        ),
        (simple(engine("s3", number="other")), {}, "there are 2 locomotives, loco and other, and none is chosen"),
        (placed(ladder(50, 50, 50), Row("s2", "A", 10, goal="s1")), {}, "there is no locomotive"),
        (simple(goal=""), {}, "no unit has a goal"),
        (altered(simple(), "c1", locked=True), {}, "no locomotive can reach s2, to move A"),
        (altered(simple(), "s1", one_way="begin"), {}, "no locomotive can reach the goal s1"),
        (altered(simple(), "s1", locked=True), {}, "the goal s1 is locked"),
        (altered(simple(), "s2", locked=True), {}, "A has to move, but stands on s2, which is locked"),
        (simple(), {"barred": ["s1"]}, "the goal s1 is barred"),
        (simple(headshunt=21), {}, "no route from s2 to s1 for loco with A, even in an empty yard"),
    ],
)
def test_an_impossible_job_says_why(yard, options, reason):
    solution = solve(yard, **options)
    assert (solution.found, solution.impossible) == (False, True)
    assert reason in solution.reason
    with pytest.raises(ShuntingError, match=reason):
        solution.change(yard)


def test_none_found_is_not_impossible():
    solution = solve(placed(loops(2), engine("west"), *mixed(1, 30, ["t1", "t2"], ["t1", "t2"], 15)), effort=5)
    assert (solution.found, solution.impossible) == (False, False)
    assert "none was found in the time" in solution.reason


def test_a_search_that_has_tried_everything_says_so():
    rows = [Row("s1", "A", 10, goal="s1", order=2), Row("s1", "B", 10, goal="s1", order=1)]
    solution = solve(placed(ladder(100, 100, 100), engine("s0", "s0"), *rows), barred="s2")
    assert (solution.found, solution.impossible) == (False, False)
    assert "all plans were tried that set wagons down only on s0 and s1" in solution.reason


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "fuel"}, "objective must be time, distance or moves"),
        ({"time_limit": 0}, "the time limit must be"),
        ({"effort": float("nan")}, "the effort must be"),
        ({"keep": 1}, "keep must be from 0 to 0"),
        ({"locomotive": "nobody"}, "there is no vehicle or unit nobody"),
        ({"locomotive": "A"}, "A is no locomotive"),
        ({"barred": ["nowhere"]}, "there is no track nowhere"),
    ],
)
def test_bad_input_is_an_error(options, cause):
    with pytest.raises(YardError, match=cause):
        solve(simple(), **options)


def test_a_broken_plan_is_not_continued():
    yard = planned(simple(), Move("ghost", "s1"))
    with pytest.raises(ShuntingError, match="its step 1 does not work"):
        solve(yard)
    assert solve(yard, keep=0, effort=100).found
