"""How every command takes its FILE."""

import argparse
import re
import sys

from yardedit.atomic import is_same_file
from yardedit.formats import FORMATS, Opened, Report, open_file
from yardedit.formats.files import format_for
from yardedit.formats.report import Topic
from yardedit.model import FileError, Yard

_TOPICS: tuple[Topic, ...] = ("read", "guessed", "left out", "warning")


def add_file_arguments(parser: argparse.ArgumentParser, *, one_yard: bool = True) -> None:
    parser.add_argument("file", metavar="FILE", help="a yard: railML 2 or 3, or OpenStreetMap")
    parser.set_defaults(yard=None)
    if one_yard:
        parser.add_argument("--yard", metavar="NAME", help="read only this one of those that `yardedit yards` lists")
    maps = parser.add_argument_group("reading OpenStreetMap")
    maps.add_argument(
        "--railways",
        type=_words,
        default=("rail",),
        metavar="KINDS",
        help="the values of the railway tag to read, as in rail,tram,narrow_gauge (default: rail)",
    )
    maps.add_argument("--bbox", type=_bounds, metavar="W,S,E,N", help="read only what lies in this box, in degrees")
    # A box west of Greenwich begins with a minus, and argparse would take it for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")


def open_yard(arguments: argparse.Namespace, *, drawing: bool = True) -> Yard:
    """Read FILE and put the import report on standard error. `drawing=False` saves laying out an undrawn yard."""
    opened = open_quietly(arguments, drawing)
    _print_import(opened)
    return opened.yard


def open_yard_to_save(arguments: argparse.Namespace, out: str, *, force: bool = False, lossy: bool = False) -> Yard:
    """As `open_yard`, but refuses where saving to `out` would replace FILE with less than it holds."""
    opened = open_quietly(arguments, drawing=True)
    if not force and (lossy or not opened.native) and is_same_file(arguments.file, out):
        loss = "holds more than that format can" if opened.native else "was imported"
        remedy = ", or add --force" if "force" in arguments else ""
        raise FileError(f"{out} {loss}, so writing over it could lose something; choose another name{remedy}")
    _print_import(opened)
    return opened.yard


def print_report(report: Report, prefix: str = "") -> None:
    for topic in _TOPICS:
        if findings := report.about(topic):
            print(f"{prefix}{topic}: " + "; ".join(map(str, findings)), file=sys.stderr)


def _print_import(opened: Opened) -> None:
    if not opened.native:
        print(f"imported: {opened.format}", file=sys.stderr)
    print_report(opened.report)


def open_quietly(arguments: argparse.Namespace, drawing: bool) -> Opened:
    return open_file(
        arguments.file, drawing=drawing, railways=arguments.railways, bbox=arguments.bbox, yard=arguments.yard
    )


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.replace(",", " ").split())


def _bounds(text: str) -> tuple[float, ...]:
    try:
        west, south, east, north = map(float, _words(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not four numbers: west,south,east,north") from None
    return west, south, east, north


def require_native(out: str, content: str) -> None:
    """Asked before the work, which another format would then lose."""
    if (chosen := format_for(out)) != "railml3":
        raise FileError(f"{FORMATS[chosen]} cannot hold {content}; give OUT the suffix .railml")
