"""`yardedit convert`: write the yard in another format."""

import argparse

from yardedit.cli.opening import add_file_arguments, open_yard_to_save, print_report
from yardedit.formats import FORMATS, save
from yardedit.formats.files import format_for
from yardedit.layout.open_ends import lengthen_open_ends, open_ends
from yardedit.model import EditError, Yard, edits


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write")
    parser.add_argument(
        "--format",
        choices=FORMATS,
        help="by default, from the suffix; .railml and .xml mean railml3. railml3 is railML 3.1 and railml2 is 2.4; "
        "imported gives a railML 2.5, 3.2 or 3.3 file back in its own version",
    )
    parser.add_argument("--plain", action="store_true", help="railML alone, without vehicles, locks and the plan")
    parser.add_argument("--schematic", action="store_true", help="show the yard as a schematic; its map is kept too")
    parser.add_argument(
        "--mark-clearances",
        nargs="?",
        const=True,
        type=float,
        metavar="METRES",
        help="give switches and crossings that have no clearance marks the yard's default, or this one",
    )
    parser.add_argument("--lengthen-open-ends", type=float, metavar="METRES", help="let every open end run on so far")
    parser.add_argument("--force", action="store_true", help="write over FILE even where that loses something")


def run(arguments: argparse.Namespace) -> int:
    chosen = format_for(arguments.out, arguments.format)
    yard = open_yard_to_save(
        arguments, arguments.out, force=arguments.force, lossy=arguments.plain or chosen != "railml3"
    )
    _mend(yard, arguments)
    if arguments.schematic:
        from yardedit.layout.views import as_schematic  # slow to import

        yard = as_schematic(yard)
    print_report(save(yard, arguments.out, chosen, plain=arguments.plain), prefix=f"in {FORMATS[chosen]}, ")
    return 0


def _mend(yard: Yard, arguments: argparse.Namespace) -> None:
    if isinstance(arguments.mark_clearances, float):
        yard.apply(edits.set_default_clearance(yard, arguments.mark_clearances))
    if arguments.mark_clearances:
        yard.apply(edits.add_default_clearances(yard))
    if arguments.lengthen_open_ends is not None:
        if not open_ends(yard):
            raise EditError("the yard has no open ends to lengthen")
        yard.apply(lengthen_open_ends(yard, dict.fromkeys(open_ends(yard), arguments.lengthen_open_ends)))
