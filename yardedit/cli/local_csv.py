"""The flag for CSV as the user's own spreadsheet expects it."""

import argparse

from yardedit.formats.csv_text import PLAIN, Dialect


def add_local_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--excel-csv", action="store_true", help="write CSV with this computer's separator and decimal mark, for Excel"
    )


def dialect_from(arguments: argparse.Namespace) -> Dialect:
    if not arguments.excel_csv:
        return PLAIN
    from yardedit.gui.state.region import local_csv  # only this needs Qt

    return local_csv()
