"""`yardedit place`: stand the vehicles of a wagon list in a yard, and save."""

import argparse
import sys

from yardedit.atomic import is_same_file
from yardedit.cli.opening import add_file_arguments, open_yard_to_save, print_report, require_native
from yardedit.formats import Report, save
from yardedit.formats.wagon_lists import WagonListError, place_rows, read_wagon_list
from yardedit.model import FileError, Vehicle
from yardedit.model.text import counted
from yardedit.shunting import keeping_cuts, replay


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("list", metavar="LIST", help="a wagon list: CSV or xlsx, with columns track, wagon and length")
    parser.add_argument("out", metavar="OUT", help="the railML file to write; it may be FILE")
    parser.add_argument("--replace", action="store_true", help="take the yard's own vehicles out first")
    parser.add_argument("--force", action="store_true", help="write over FILE even if it was imported")


def run(arguments: argparse.Namespace) -> int:
    if is_same_file(arguments.list, arguments.out):
        raise FileError(f"{arguments.out} is the wagon list; choose another name for OUT")
    require_native(arguments.out, "a wagon list")
    report = Report()
    if not (rows := read_wagon_list(arguments.list, report)):
        raise FileError(f"{arguments.list}: there are no wagons below the headings")
    yard = open_yard_to_save(arguments, arguments.out, force=arguments.force)
    try:
        change = keeping_cuts(yard, lambda yard: place_rows(yard, rows, replace=arguments.replace))
    except WagonListError as error:
        raise FileError(f"{arguments.list}: {error}") from None
    had_plan = bool(yard.plan.steps)
    yard.apply(change)
    save(yard, arguments.out)
    print_report(report, prefix="in the list, ")
    if had_plan and not yard.plan.steps:
        print("warning: the plan was taken out with the vehicles that it was made for", file=sys.stderr)
    elif had_plan and (failure := replay(yard).failure):
        print(f"warning: from these starting positions the plan is broken: {failure}", file=sys.stderr)
    vehicles = sum(isinstance(element, Vehicle) for element in change.added)
    print(f"Placed {counted(len(rows), 'unit')} as {counted(vehicles, 'vehicle')}, and saved {arguments.out}.")
    return 0
