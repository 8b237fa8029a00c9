"""How every command takes its FILE."""

import argparse
import sys

from yardedit.formats import open_file
from yardedit.formats.report import Topic
from yardedit.model import Yard

_TOPICS: tuple[Topic, ...] = ("read", "guessed", "left out", "warning")


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a yard: railML 2 or 3, or OpenStreetMap")


def open_yard(arguments: argparse.Namespace, *, drawing: bool = True) -> Yard:
    """Read FILE and put the import report on standard error. `drawing=False` saves laying out an undrawn yard."""
    opened = open_file(arguments.file, drawing=drawing)
    for topic in _TOPICS:
        if findings := opened.report.about(topic):
            print(f"{topic}: " + "; ".join(map(str, findings)), file=sys.stderr)
    return opened.yard
