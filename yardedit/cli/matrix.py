"""`yardedit matrix`: the paper's reduced distance matrix as CSV."""

import argparse
import sys
import time
from collections.abc import Callable

from yardedit.cli.local_csv import add_local_flag, dialect_from
from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.cli.request_flags import add_request_flags, request_from
from yardedit.formats.csv_text import csv_text
from yardedit.model import RequestError
from yardedit.routing import Router
from yardedit.routing.request_reading import KEYS
from yardedit.routing.tables.matrix import MATRIX_OPTIONS
from yardedit.routing.tables.route_base import BASE_OPTIONS
from yardedit.shunting import after_plan

_QUIET_SECONDS = 2.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--save-base", metavar="OUT", help="also save the routes as a route base, for `batch --base`")
    add_local_flag(parser)
    add_request_flags(parser, without=KEYS - {"length", *MATRIX_OPTIONS})
    parser.epilog = "As in the paper, the yard is taken as empty; with --no-empty its vehicles and locks count."


def run(arguments: argparse.Namespace) -> int:
    options = request_from(arguments)
    length = options.pop("length", None)
    if length is None:
        raise RequestError("the matrix needs the mover's length: give --length")
    router = Router(after_plan(open_yard(arguments, drawing=False)))
    matrix = router.matrix(length, progress=_progress("matrix"), **options)
    if arguments.save_base is not None:
        for_base = {key: value for key, value in options.items() if key in BASE_OPTIONS}
        router.build_base([length], progress=_progress("route base"), **for_base).save(arguments.save_base)
    byte_order_mark = "\ufeff" if arguments.excel_csv else ""
    sys.stdout.write(byte_order_mark + csv_text(matrix.csv_rows(), dialect_from(arguments), newline="\n"))
    return 0


def _progress(doing: str) -> Callable[[float], None]:
    """Silent on a short run. A terminal gets one line that is written over, and a log a line now and then."""
    due, spoken, terminal = time.monotonic() + _QUIET_SECONDS, False, sys.stderr.isatty()

    def report(done: float) -> None:
        nonlocal due, spoken
        if time.monotonic() >= due or (spoken and done == 1):
            due, spoken = time.monotonic() + (0.2 if terminal else 5.0), True
            print(
                f"{doing}: {int(done * 100)} %",
                end="\r" if terminal and done < 1 else "\n",
                file=sys.stderr,
                flush=True,
            )

    return report
