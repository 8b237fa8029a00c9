"""`yardedit crop`: keep a part of the yard."""

import argparse
import sys
from collections.abc import Iterator

from yardedit.cli.opening import add_file_arguments, open_yard_to_save, print_report
from yardedit.formats import save
from yardedit.formats.files import format_for
from yardedit.model import Box, EditError, Point, Yard, edits


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write")
    part = parser.add_mutually_exclusive_group(required=True)
    part.add_argument("--keep", nargs="+", metavar="TRACK", help="the ids or names of the tracks and roads to keep")
    part.add_argument("--box", type=_box, metavar="X1,Y1,X2,Y2", help="two corners of the part to keep, in the drawing")
    parser.add_argument("--force", action="store_true", help="write over FILE, though that loses the rest")


def run(arguments: argparse.Namespace) -> int:
    format_for(arguments.out)
    whole = open_yard_to_save(arguments, arguments.out, force=arguments.force, lossy=True)
    yard = whole.snapshot()
    if arguments.box:
        yard.apply(edits.crop_to_box(whole, arguments.box))
    else:
        yard.apply(edits.crop(whole, [key for name in arguments.keep for key in _places(whole, name)]))
    print_report(save(yard, arguments.out))
    print(f"cropped away: {edits.crop_losses(whole, yard)}", file=sys.stderr)
    return 0


def _places(yard: Yard, name: str) -> Iterator[str]:
    """By id, else all that bear the name."""
    places = [*yard.tracks.values(), *yard.roads.values()]
    if not (found := [each for each in places if each.id == name] or [each for each in places if each.label == name]):
        raise EditError(f"there is no track or road {name!r}")
    return (each.id for each in found)


def _box(text: str) -> Box:
    try:
        x1, y1, x2, y2 = numbers = [float(word) for word in text.replace(",", " ").split()]
        if all(abs(number) < 1e12 for number in numbers):
            return Box.around([Point(x1, y1), Point(x2, y2)])
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not four numbers: x and y of two opposite corners")
