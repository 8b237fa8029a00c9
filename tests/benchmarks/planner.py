"""How good the planner's plans are: `python -m tests.benchmarks.planner [--seconds 30] [--time] [JOB ...]`.

For each job it prints the moves of the rules, the peer's figure where there is one, the planner's moves and the
lower bound. Every plan is driven by the tests' checker. The planner's clock is processor time here, so that a busy
machine gives the same figures as an idle one.

- `--time` also solves for time, which must not be slower than the plan for moves.
- `--inglenooks N` solves N random starts and the hardest, beside a search of the bare puzzle.
"""

import argparse
import time
from random import Random

import yardedit
from tests.shared import SHARED
from tests.shunting.planner.checker import check
from tests.shunting.planner.inglenook import fewest_moves
from tests.shunting.planner.jobs import BOWL, case, engine, inglenook, ladder, loops, mixed, placed
from tests.shunting.yards import planned
from yardedit.model.text import duration
from yardedit.routing.search.network import Network
from yardedit.shunting import solve
from yardedit.shunting.planner import budget
from yardedit.shunting.planner.berths import berths_of
from yardedit.shunting.planner.job import read_job
from yardedit.shunting.planner.puzzle import Puzzle
from yardedit.shunting.planner.recipes import RECIPES, by_recipe
from yardedit.shunting.planner.survey import choices
from yardedit.shunting.planner.tariff import tariff_for

HOME = engine("s0", "s0")
PEER = {"ras-11": 12, "three-trains": 45, "ras-108": 88}


def real(name):
    return yardedit.load(SHARED / "real" / name)


JOBS = {
    **{name: lambda name=name: case(name) for name in ("inglenook-18", *PEER)},
    "own-places": lambda: placed(ladder(300, *[300] * 4), HOME, *mixed(2, 20, ["s1", "s2"], ["s1"], 20)),
    "short-headshunt": lambda: placed(ladder(62, *[400] * 4), HOME, *mixed(1, 30, ["s2", "s3"], ["s1"], 5)),
    "loops": lambda: placed(
        loops(6, 400, 120), engine("west", "west"), *mixed(1, 40, ["t4", "t5", "t6"], ["t1", "t2", "t3"], 3)
    ),
    "gremberg": lambda: placed(
        real("gremberg.osm"), engine(BOWL[0], BOWL[0]), *mixed(1, 40, BOWL[4:], BOWL[1:4], 3, (12, 15, 20))
    ),
    "weert": lambda: placed(
        real("weert.railml"),
        engine("Track 4", position=100),
        *mixed(1, 40, ["Loop 1", "Track 3", "Siding 27"], ["Siding 21", "Siding 22", "Loop 2"], 3, (12, 15, 20)),
    ),
}


def by_rules(yard):
    job, network = read_job(yard, None, clearance=False, barred=frozenset()), Network(yard)
    tariff = tariff_for(yard, "moves")
    puzzle = Puzzle(job, network, choices(job, network, berths_of(job, network), tariff)[0][0], tariff)
    return [int(end.cost) if (end := by_recipe(puzzle, name)) else "-" for name in RECIPES]


def timed(yard, objective, seconds):
    """The plan, and the seconds to the first and to the end."""
    began, reported = time.process_time(), []
    plan = solve(yard, objective=objective, time_limit=seconds, on_plan=lambda _: reported.append(time.process_time()))
    ended = time.process_time()
    assert plan.found, plan.reason
    check(planned(yard, *plan.steps))
    return plan, reported[0] - began, ended - began


def inglenooks(count, seconds):
    fewest = fewest_moves("12345...")
    starts = [*Random(0).sample(sorted(fewest), count), max(fewest, key=fewest.get)]
    runs = [(fewest[start], *timed(inglenook(*start), "moves", seconds)) for start in starts if fewest[start]]
    right = sum(plan.moves == moves and plan.proven for moves, plan, _, _ in runs)
    longest = max(end for _, _, _, end in runs)
    print(f"Inglenook: {right} of {len(runs)} starts in the fewest moves, and proven; at most {longest:.1f} s each")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=", ".join(JOBS))
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--time", action="store_true")
    parser.add_argument("--inglenooks", type=int, default=0)
    arguments = parser.parse_args()
    budget.monotonic = time.process_time
    if arguments.inglenooks:
        inglenooks(arguments.inglenooks, arguments.seconds)
        return
    print("job", *RECIPES, "peer", "planner", "bound", "first plan", "end", "takes", "for time", sep=" | ")
    for name in arguments.jobs or JOBS:
        yard = JOBS[name]()
        plan, first, end = timed(yard, "moves", arguments.seconds)
        quickest = duration(timed(yard, "time", arguments.seconds)[0].seconds) if arguments.time else "-"
        moves = f"{plan.moves}{', proven' if plan.proven else ''}"
        times = f"{first:.1f} s", f"{end:.1f} s", duration(plan.seconds), quickest
        print(name, *by_rules(yard), PEER.get(name, "-"), moves, plan.bound, *times, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
