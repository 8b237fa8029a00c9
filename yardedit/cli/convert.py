"""`yardedit convert`: write the yard in another format."""

import argparse

from yardedit.cli.opening import add_file_arguments, open_yard_to_save, print_report
from yardedit.formats import FORMATS, save
from yardedit.formats.files import format_for


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write")
    parser.add_argument("--format", choices=FORMATS, help="by default, from the suffix; .railml and .xml mean railml3")
    parser.add_argument("--plain", action="store_true", help="railML alone, without vehicles, locks and the plan")
    parser.add_argument("--schematic", action="store_true", help="show the yard as a schematic; its map is kept too")
    parser.add_argument("--force", action="store_true", help="write over FILE even where that loses something")


def run(arguments: argparse.Namespace) -> int:
    chosen = format_for(arguments.out, arguments.format)
    yard = open_yard_to_save(
        arguments, arguments.out, force=arguments.force, lossy=arguments.plain or chosen != "railml3"
    )
    if arguments.schematic:
        from yardedit.layout.views import as_schematic  # slow to import

        yard = as_schematic(yard)
    print_report(save(yard, arguments.out, chosen, plain=arguments.plain), prefix=f"in {FORMATS[chosen]}, ")
    return 0
