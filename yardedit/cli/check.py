"""`yardedit check`: faults and doubts in the layout."""

import argparse
import json

from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.layout.checks import Problem, check
from yardedit.model.text import counted
from yardedit.shunting import replay
from yardedit.shunting.doubts import left_fouling


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="write JSON, for programs")


def run(arguments: argparse.Namespace) -> int:
    yard = open_yard(arguments)
    problems, replayed = check(yard), replay(yard)
    problems += left_fouling(yard, replayed.yard_after(), len(replayed.outcomes))
    faults = sum(problem.severity == "fault" for problem in problems)
    doubts = len(problems) - faults
    if arguments.json:
        print(json.dumps({"faults": faults, "doubts": doubts, "problems": [_as_json(found) for found in problems]}))
    else:
        for problem in problems:
            print(f"{problem.severity}:", *problem.text.splitlines(), f"[{problem.code}]")
        print(f"{counted(faults, 'fault')}, {counted(doubts, 'doubt')}" if problems else "No faults and no doubts")
    return 1 if faults else 0


def _as_json(problem: Problem) -> dict[str, object]:
    return {
        "severity": problem.severity,
        "code": problem.code,
        "text": problem.text,
        "items": problem.items,
        "box": problem.box,
        "fix": problem.fix.label if problem.fix else None,
    }
