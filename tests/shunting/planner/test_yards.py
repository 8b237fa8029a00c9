"""Plans on every kind of yard, each driven by the checker."""

from random import Random

import pytest

import yardedit
from tests.shared import shared
from tests.shunting.planner.jobs import BOWL, engine, ladder, loops, mixed, placed, solved
from tests.shunting.yards import altered, balloon, station, wye
from tests.yards import port, yard_of
from yardedit.formats.wagon_lists import Row
from yardedit.model import Road, Stretch
from yardedit.shunting import solve

UNEQUAL = (9, 14.5, 20)


def wagon(track, number, goal="", order=None, length=10, **more):
    return Row(track, number, length, goal=goal, order=order, **more)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["stubs", "loops", "station", "wye"])
def test_random_jobs(kind, seed):
    random = Random(seed)
    yard, home, sources, goals, count = {
        "stubs": (ladder(random.choice([60, 300]), *[300] * 4), "s0", ["s2", "s3"], ["s1", "s2"], 14),
        "loops": (loops(4, 300), "west", ["t2", "t3"], ["t1", ""], 10),
        "station": (station(), "west", random.sample(["coal", "shed", "main"], 2), ["loop", "coal"], 6),
        "wye": (wye(stub=120), "home", ["b"], ["c"], 4),
    }[kind]
    placed(yard, engine(home, random.choice([home, ""])), *mixed(seed, count, sources, goals, 3, UNEQUAL))
    solution, _ = solved(yard, 1000 if kind == "station" else 150, ("moves", "time", "distance")[seed % 3])
    assert 0 < solution.bound <= solution.moves


def test_a_headshunt_for_one_wagon_takes_them_one_by_one():
    yard = placed(ladder(22, 100, 100), engine("s0", "s0"), *(wagon("s2", f"W{n}", "s1") for n in range(4)))
    assert solved(yard)[0].moves == 4 * 2 + 1


def test_wagons_are_run_round_for_a_siding_that_faces_the_other_way():
    tracks = {"west": ("W", "A", 100), "main": ("A", "B", 80), "loop": ("A", "B", 80), "east": ("B", "E", 100)}
    yard = yard_of(tracks, "west> main<, west> loop<, main> east<, loop> east<")
    placed(yard, engine("main", "main"), wagon("west", "A", "east", 1), wagon("west", "B", "east", 2))
    assert solved(yard)[1] & {"main", "loop"}


def test_a_loop_turns_a_train_round():
    yard = placed(balloon(), engine("ring"), wagon("home", "A", "home", 2), wagon("home", "B", "home", 1))
    solved(yard, 2000)


def test_vehicles_that_stand_apart_are_closed_up():
    rows = [wagon("s1", f"W{at}", "s1", at, position=40 * at) for at in (1, 2, 3)]
    solution, _ = solved(placed(ladder(100, 200, 200), engine("s0", "s0"), *rows))
    assert (solution.moves, solution.proven) == (4, True)


def test_wagons_at_the_mouth_are_pushed_back_to_make_room():
    yard = placed(
        ladder(100, 100, 100), engine("s0", "s0"), wagon("s1", "A", "s1", 2, position=0), wagon("s2", "B", "s1", 1)
    )
    assert solved(yard)[0].moves == 4


def test_a_coupling_may_be_all_that_is_missing():
    yard = placed(
        ladder(100, 100, 100), engine("s0"), wagon("s1", "A", "s1", position=0), wagon("s1", "B", "s1", position=10)
    )
    solution, _ = solved(yard)
    assert (solution.moves, len(solution.steps)) == (0, 1)


def test_strangers_are_taken_off_a_goal():
    yard = placed(ladder(100, 100, 100, 100), engine("s0"), wagon("s1", "A", "s1"), wagon("s1", "X"))
    solved(yard)


@pytest.mark.parametrize("order", [0, 9, None])
def test_the_locomotive_may_be_part_of_the_train(order):
    yard = placed(loops(3), engine("west", "t1", order=order), *mixed(1, 6, ["t2"], ["t1"], 3))
    solved(yard)


def test_wagons_with_no_order_take_any_place():
    rows = [wagon("s2", "A", "s1", 1), wagon("s2", "B", "s1"), wagon("s2", "C", "s1", 2)]
    assert solved(placed(ladder(100, 100, 100), engine("s0", "s0"), *rows))[0].moves == 3


def test_wagons_on_the_headshunt_shorten_it():
    rows = [engine("s3", position=10), wagon("s2", "A", "s1"), wagon("s2", "B", "s1")]
    assert solved(placed(ladder(60, 100, 100, 100), *rows))[0].moves == 3
    assert solved(placed(ladder(60, 100, 100, 100), wagon("s0", "X", length=30), *rows))[0].moves == 5


def test_a_standing_locomotive_is_left_alone():
    yard = placed(loops(4), engine("west"), engine("t4", number="other"), *mixed(2, 8, ["t2"], ["t1"], 4))
    solution, used = solved(yard, locomotive="loco")
    assert "t4" not in used
    assert all(step.vehicle != "other" for step in solution.steps)


def test_locks_and_one_way_track_hold():
    yard = altered(altered(loops(5), "t3", locked=True), "t4", one_way="end")
    placed(yard, engine("west", "east"), *mixed(3, 8, ["t2"], ["t1"], 4))
    assert "t3" not in solved(yard)[1]


@pytest.mark.parametrize("objective", ["moves", "time"])
def test_clearance(objective):
    yard = ladder(100, 130, 130, 130)
    for key in ("s1", "s2", "s3", "c1"):
        altered(yard, key, begin_clearance=20)
    solved(placed(yard, engine("s0", "s0"), *mixed(4, 10, ["s2", "s3"], ["s1"], 5)), 100, objective, clearance=True)


def sorting_job():
    return placed(ladder(200, *[200] * 4), engine("s0", "s0"), *mixed(5, 10, ["s2"], ["s1"], 10))


def test_barred_tracks_take_no_wagons():
    assert {"s3", "s4"} & solved(sorting_job())[1]
    assert not {"s3", "s4"} & solved(altered(sorting_job(), "s3", keep_clear=True), 300, barred=["s4"])[1]


def test_main_lines_are_the_last_resort():
    def job(*spare):
        rows = [wagon("s1", "A", "s1", 2), wagon("s1", "B", "s1", 1)]
        yard = placed(ladder(100, 100, 100, 100), engine("s0", "s0"), *rows)
        for key in {"s2", "s3"} - {*spare}:
            altered(yard, key, usage="mainTrack")
        return altered(yard, "c1", role="connecting")

    assert "s2" not in solved(job("s3"))[1]
    assert {"s2", "s3"} & solved(job())[1]


def test_a_train_is_made_up_across_the_switches_of_a_road():
    road = Road("one", "Track 1", tuple(map(port, ("main<", "lead<"))))
    rows = [wagon("loop", f"W{at}", "Track 1", at, length=40) for at in range(4)]
    rows += [wagon("shed", "X", "Track 1", 9, length=150)]
    solved(placed(altered(station(road), "west", length=400), engine("west"), *rows), 3000)


def test_wagons_that_stand_across_a_switch_are_fetched():
    across = (Stretch("c1", 15, 25), Stretch("s2", 0, 10))
    yard = placed(
        ladder(100, 100, 100, 100),
        engine("s0", "s0"),
        wagon("s2", "A", "s3", 2, body=across),
        wagon("s2", "B", "s3", 1),
    )
    solved(yard)


def test_wagons_that_stand_out_onto_the_headshunt_are_drawn_in():
    across = (Stretch("s0", 10, 0), Stretch("s1", 0, 10))
    rows = [wagon("s1", "A", "s1", 2, body=across), wagon("s1", "B", "s1", 1)]
    solved(placed(ladder(100, 100, 100, 100), engine("s0", "s0", position=80), *rows), 1000)


@pytest.mark.parametrize("objective", ["moves", "time"])
def test_it_goes_on_from_any_step(objective):
    yard = placed(ladder(45, 45, 35, 35), engine("s0", "s0"), *mixed(6, 4, ["s2", "s3"], ["s1"], 4))
    yard.apply(solve(yard, objective=objective, effort=200).change(yard))
    for keep in range(objective == "time", len(yard.plan.steps) + 1, 2):
        assert solved(yard, 60, keep=keep)[0].kept == keep


def test_weert():
    yard = yardedit.load(shared("real/weert.railml"))
    wagons = mixed(7, 24, ["Siding 27", "Siding 25", "Loop 3"], ["Siding 21", "Siding 22"], 4, UNEQUAL)
    solution, _ = solved(placed(yard, engine("Track 4", position=100), *wagons), 200)
    assert solution.moves <= 2 * solution.bound


def test_seven_tracks_of_grembergs_bowl():
    yard = placed(
        yardedit.load(shared("real/gremberg.osm")), engine(BOWL[0]), *mixed(8, 40, BOWL[4:], BOWL[1:4], 3, UNEQUAL)
    )
    solution, used = solved(yard, 200, clearance=True)
    assert solution.moves <= 2 * solution.bound
    assert all(yard.tracks[key].usage != "mainTrack" for key in used)
