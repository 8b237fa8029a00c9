"""`yardedit plan`: the shunting plan, routed again, for people, as JSON or as a sheet."""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from yardedit.atomic import write_atomically
from yardedit.cli.local_csv import add_local_flag, dialect_from
from yardedit.cli.opening import add_file_arguments, open_yard, open_yard_to_save
from yardedit.cli.paper_flag import add_paper_flag
from yardedit.cli.route import totals
from yardedit.formats import load
from yardedit.formats.csv_text import csv_bytes
from yardedit.model import FileError, Move
from yardedit.model.text import bare_name, duration
from yardedit.routing.route import tidy
from yardedit.shunting import Replay, Rerouting, Sheet, SheetRow, replay, request_from_move, reroutings, sheet_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="write JSON, for programs")
    parser.add_argument("--sheet", type=Path, metavar="OUT.pdf|csv", help="also write the shunting sheet")
    parser.add_argument("--compact", action="store_true", help="make a PDF sheet a switch list, without pictures")
    add_paper_flag(parser, "of a PDF sheet (default: A4)", "A4")
    add_local_flag(parser)
    parser.add_argument("--against", metavar="OLD", help="mark the steps that run differently than in this file")


def run(arguments: argparse.Namespace) -> int:
    if arguments.sheet is None:
        yard = open_yard(arguments)
    elif arguments.sheet.suffix.lower() in (".pdf", ".csv"):
        yard = open_yard_to_save(arguments, arguments.sheet, lossy=True)
    else:
        raise FileError(f"the sheet {arguments.sheet} must end in .pdf or .csv")
    replayed = replay(yard)
    sheet = sheet_of(replayed)
    if arguments.sheet is not None:
        _write_sheet(replayed, sheet, arguments)
    changed = reroutings(replay(load(arguments.against)), replayed) if arguments.against else None
    if arguments.json:
        print(json.dumps(_as_json(replayed, sheet) | ({} if changed is None else {"changed": _changes(changed)})))
    else:
        print(*_in_words(sheet, changed or {}), sep="\n")
    for number, outcome in enumerate(replayed.outcomes, 1):
        if outcome.unhauled:
            print(f"warning: step {number} moves wagons with no locomotive", file=sys.stderr)
    if replayed.failure:
        print("warning:", *str(replayed.failure).split(), file=sys.stderr)
    return 1 if replayed.failure else 0


def _write_sheet(replayed: Replay, sheet: Sheet, arguments: argparse.Namespace) -> None:
    path = arguments.sheet
    if path.suffix.lower() == ".csv":
        write_atomically(path, csv_bytes(sheet.csv_rows(), dialect_from(arguments)))
    else:
        from yardedit.pictures.headless import write_sheet  # only a PDF needs Qt

        title = sheet.title or bare_name(Path(arguments.file).name)
        write_sheet(replayed, path, title, paper=arguments.paper, compact=arguments.compact)


def _changes(changed: dict[int, Rerouting]) -> list[dict[str, float]]:
    return [
        {"step": index + 1, "distance": tidy(distance), "reversals": reversals, "seconds": tidy(seconds, 1)}
        for index, (distance, reversals, seconds) in changed.items()
    ]


def _in_words(sheet: Sheet, changed: dict[int, Rerouting]) -> Iterator[str]:
    if not sheet.rows:
        yield "There is no plan yet. `yardedit move` adds a move."
        return
    for row in sheet.rows:
        if row.route:
            pause = f" ({duration(row.pause)} of it to change direction first)" if row.pause else ""
            yield f"{row.number}. {row.text}: {totals(row.distance, row.route.reversals, row.seconds)}{pause}"
        elif row.pause:
            yield f"{row.number}. {row.text}: {duration(row.pause)}"
        else:
            yield f"{row.number}. {row.text}" + (row.problem and f" [{row.problem}]")
        if row.number - 1 in changed:
            yield f"   changed: {changed[row.number - 1]}"
    label = "Total of the steps that work" if sheet.rows[-1].problem else "Total"
    yield f"{label}: {totals(sheet.distance, sheet.reversals, sheet.seconds)}"


def _as_json(replayed: Replay, sheet: Sheet) -> dict[str, Any]:
    failure = replayed.failure
    return {
        "distance": tidy(replayed.distance),
        "reversals": replayed.reversals,
        "seconds": tidy(replayed.seconds, 1),
        "moves": [_move_facts(replayed, row) for row in sheet.rows if row.route],
        "steps": [_step_facts(replayed, row) for row in sheet.rows],
        "broken": failure and failure._asdict() | {"step": failure.step + 1},
    }


def _move_facts(replayed: Replay, row: SheetRow) -> dict[str, Any]:
    outcome = replayed.outcomes[row.number - 1]
    (before,), (after,) = outcome.before, outcome.after
    return {
        "step": row.number,
        "vehicle": before.id,
        "start": before.track,
        "finish": after.track,
        "position": tidy(after.position),
        "head": after.head,
        **(row.route.to_json() if row.route else {}),
        "units": row.units,
        "pause": tidy(row.pause, 1),
        "switches": [[[setting.node, setting.turn] for setting in leg] for leg in row.switches],
    }


def _step_facts(replayed: Replay, row: SheetRow) -> dict[str, Any]:
    step = replayed.steps[row.number - 1]
    asked = request_from_move(step) if isinstance(step, Move) else asdict(step)
    done = row.number <= len(replayed.outcomes)
    facts = {"step": row.number, "action": row.action, "text": row.text, "done": done, "seconds": tidy(row.seconds, 1)}
    lists = {"units": row.units, "picked_up": row.picked_up, "left": row.left}
    return facts | asked | {key: numbers for key, numbers in lists.items() if numbers}
