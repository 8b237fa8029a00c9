"""`yardedit wagons`: list the wagons and locomotives, or write them as a wagon list."""

import argparse

from yardedit.atomic import is_same_file
from yardedit.cli.columns import table
from yardedit.cli.local_csv import add_local_flag, dialect_from
from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.formats.csv_text import Cell
from yardedit.formats.wagon_lists import table_of, write_wagon_list
from yardedit.model import FileError, YardError
from yardedit.model.text import counted, number
from yardedit.shunting import replay


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", metavar="OUT", nargs="?", help="the .csv or .xlsx file to write, for `place` to read")
    parser.add_argument("--after-plan", action="store_true", help="where the plan leaves them, not where they start")
    add_local_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    if is_same_file(arguments.file, arguments.out):
        raise FileError(f"{arguments.out} is the yard; choose another name for OUT")
    yard = open_yard(arguments, drawing=False)
    if arguments.after_plan:
        if (replayed := replay(yard)).failure:
            raise YardError(f"the plan does not run to its end, because {replayed.failure}")
        yard = replayed.yard_after()
    units = sum(len(vehicle.units) for vehicle in yard.vehicles.values())
    contents = f"{counted(units, 'unit')} in {counted(len(yard.vehicles), 'vehicle')}"
    if arguments.out:
        write_wagon_list(yard, arguments.out, dialect_from(arguments))
        print(f"Saved {arguments.out}, with {contents}.")
    else:
        headings, *rows = ([_shown(cell) for cell in row] for row in table_of(yard))
        print(contents, *table([heading[:1].upper() + heading[1:] for heading in headings], rows), sep="\n")
    return 0


def _shown(cell: Cell) -> str:
    return number(cell) if isinstance(cell, int | float) else cell or ""
