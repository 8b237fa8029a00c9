"""`yardedit [FILE]`: the window."""

import argparse
from pathlib import Path

from yardedit.desktop_entry import add_to_menu
from yardedit.gui.preflight import require_window


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a yard to open, or the name of a new one")
    parser.add_argument("--add-to-menu", action="store_true", help="on Linux, add yardedit to the desktop's menu")


def run(arguments: argparse.Namespace) -> int:
    if arguments.add_to_menu:
        print(f"Wrote {add_to_menu()}")
        return 0
    require_window()
    from yardedit.gui import app  # only now is it safe to load Qt

    return app.run(arguments.file)
