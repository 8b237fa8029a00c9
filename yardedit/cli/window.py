"""`yardedit [FILE]`: the window."""

import argparse
from pathlib import Path

from yardedit.gui.preflight import require_window


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a yard to open, or the name of a new one")


def run(arguments: argparse.Namespace) -> int:
    require_window()
    from yardedit.gui import app  # only now is it safe to load Qt

    return app.run(arguments.file)
