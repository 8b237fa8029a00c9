"""`yardedit yards`: list the yards that a file holds."""

import argparse
import json

from yardedit.cli.columns import table
from yardedit.cli.opening import add_file_arguments, open_quietly
from yardedit.model.text import counted, metres


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser, one_yard=False)
    parser.add_argument("--json", action="store_true", help="write JSON, for programs")


def run(arguments: argparse.Namespace) -> int:
    yards = open_quietly(arguments, drawing=False).yards
    if arguments.json:
        facts = [{"name": each.name, "tracks": len(each.stretches), "length": round(each.length)} for each in yards]
        print(json.dumps({"yards": facts}))
    elif yards:
        rows = [(each.name, str(len(each.stretches)), metres(each.length, 0)) for each in yards]
        print(f"{counted(len(yards), 'yard')}; give one to any command as --yard NAME")
        print(*table(("Yard", "Tracks", "Length"), rows), sep="\n")
    else:
        print("No yard is found in this file: it has no named station with tracks, and no mapped fan of sidings.")
    return 0
