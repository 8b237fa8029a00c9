"""`yardedit number`: give numbers to unnamed sidings."""

import argparse

from yardedit.cli.columns import table
from yardedit.cli.opening import add_file_arguments, open_yard_to_save, print_report
from yardedit.formats import save
from yardedit.formats.files import format_for
from yardedit.layout.fan_numbering import number_unnamed, unnamed_sidings
from yardedit.model import EditError
from yardedit.model.text import counted, metres


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write")
    parser.add_argument("--tracks", nargs="+", metavar="ID", help="the tracks to number (default: those of all fans)")
    parser.add_argument("--first", type=int, default=1, metavar="N", help="the first number (default: 1)")
    parser.add_argument("--prefix", default="", metavar="TEXT", help="what stands before each number")
    parser.add_argument("--force", action="store_true", help="write over FILE, though that loses something")


def run(arguments: argparse.Namespace) -> int:
    format_for(arguments.out)
    if arguments.first < 0:
        raise EditError("--first cannot be negative")
    yard = open_yard_to_save(arguments, arguments.out, force=arguments.force)
    sidings = unnamed_sidings(yard, arguments.tracks)
    yard.apply(number_unnamed(yard, arguments.tracks, first=arguments.first, prefix=arguments.prefix))
    print_report(save(yard, arguments.out))
    print(f"Numbered {counted(len(sidings), 'siding')}, and saved {arguments.out}.")
    rows = [
        (yard.place_label(tracks[0].track), metres(length, 0), ", ".join(port.track for port in tracks))
        for tracks, length, *_ in sidings
    ]
    print(*table(("Name", "Length", "Tracks"), rows), sep="\n")
    return 0
