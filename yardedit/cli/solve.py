"""`yardedit solve`: find a plan that brings every unit to its goal, and save."""

import argparse
import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from yardedit.cli.opening import add_file_arguments, open_yard_to_save, require_native
from yardedit.cli.route import totals
from yardedit.formats import save
from yardedit.model.text import counted
from yardedit.shunting import Solution, solve
from yardedit.shunting.planner import OBJECTIVES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    add = parser.add_argument
    add("out", metavar="OUT", help="the railML file to write; it may be FILE")
    add("--objective", choices=OBJECTIVES, default="time", help="what to make least (default: time)")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="how long to search (default: 30); Ctrl+C keeps the best so far",
    )
    add(
        "--effort",
        type=int,
        metavar="STATES",
        help="search so many states instead, which gives the same plan every time",
    )
    add("--seed", type=int, default=0, metavar="N", help="another seed searches differently (default: 0)")
    add("--locomotive", metavar="V", help="the one that does the work, where there are several")
    add("--keep", type=int, metavar="STEPS", help="go on from so many steps of FILE's plan (default: all)")
    add("--clearance", action="store_true", help="respect clearance marks")
    add(
        "--barred",
        nargs="+",
        action="extend",
        default=[],
        metavar="TRACK",
        help="tracks or roads to leave no wagons on",
    )
    add("--json", action="store_true", help="answer as JSON")
    add("--force", action="store_true", help="write over FILE even if it was imported")


def run(arguments: argparse.Namespace) -> int:
    require_native(arguments.out, "a plan")
    yard = open_yard_to_save(arguments, arguments.out, force=arguments.force)
    names = ("objective", "time_limit", "effort", "seed", "locomotive", "keep", "clearance", "barred")
    with _interruption() as interrupted:
        solution = solve(
            yard,
            **{name: getattr(arguments, name) for name in names},
            on_plan=_show_progress if sys.stderr.isatty() else None,
            cancelled=interrupted.is_set,
        )
    if solution.found:
        yard.apply(solution.change(yard))
        save(yard, arguments.out)
    if arguments.json:
        print(json.dumps(solution.to_json()))
    elif solution.found:
        print(_figures(solution))
        print(solution.proof or f"Lower bound: {counted(solution.bound, 'move')}.")
        print(f"Saved {arguments.out}, with a plan of {counted(len(yard.plan.steps), 'step')}.")
    else:
        print(f"{'Impossible' if solution.impossible else 'No plan'}: {solution.reason}")
    return 0 if solution.found else 1


def _figures(plan: Solution) -> str:
    return f"{counted(plan.moves, 'move')}, {totals(plan.distance, plan.reversals, plan.seconds)}"


def _show_progress(plan: Solution) -> None:
    print(f"so far: {_figures(plan)}", file=sys.stderr)


@contextmanager
def _interruption() -> Iterator[threading.Event]:
    """Is set by Ctrl+C, which only the main thread can hear."""
    interrupted = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupted
        return
    before = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)
