"""`yardedit batch`: a JSON request on each line of standard input, an answer on each line of output."""

import argparse
import codecs
import json
import locale
import sys
from collections.abc import Iterator
from typing import IO, Any

from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.model import RequestError
from yardedit.routing import RouteBase, Router
from yardedit.routing.request_reading import check_keys
from yardedit.shunting import after_plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--base", metavar="FILE", help="a route base, as `yardedit matrix --save-base` writes")


def run(arguments: argparse.Namespace) -> int:
    """A bad line is answered like any other, so the status is 0 once the yard has been read."""
    router = Router(after_plan(open_yard(arguments, drawing=False)))
    if arguments.base is not None:
        router.use_base(RouteBase.load(arguments.base))
    for line in _lines(sys.stdin.buffer) if sys.stdin else ():
        # Files that were joined together have a byte-order mark at the start of each.
        if text := line.strip().lstrip("\ufeff"):
            print(json.dumps(_answer(router, text)), flush=True)
    return 0


def _answer(router: Router, line: str) -> dict[str, Any]:
    try:
        request = json.loads(line)
    except json.JSONDecodeError as error:
        return {"error": f"the line is not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"}
    except (ValueError, RecursionError):
        return {"error": "the line holds a number too long, or lists too deep, to be read"}
    if not isinstance(request, dict):
        return {"error": 'a request must be a JSON object, like {"start": "e5", "finish": "e4", "length": 120}'}
    try:
        check_keys(request)
        return router.route(**request).to_json()
    except RequestError as error:
        return {"error": str(error)}


def _lines(stream: IO[bytes]) -> Iterator[str]:
    """Never reads ahead of a whole line, as the other program may be waiting for its answer."""
    first = stream.read(2)
    if first == codecs.BOM_UTF16_LE or (len(first) == 2 and first[1] == 0):
        yield from _wide_lines(first, stream, "utf-16-le")
    elif first == codecs.BOM_UTF16_BE or first.startswith(b"\0"):
        yield from _wide_lines(first, stream, "utf-16-be")
    else:
        yield _decoded(first if first.endswith(b"\n") else first + stream.readline())
        yield from map(_decoded, stream)


def _wide_lines(first: bytes, stream: IO[bytes], encoding: str) -> Iterator[str]:
    """UTF-16, which Windows PowerShell writes."""
    newline, line = "\n".encode(encoding), bytearray(first)
    while unit := stream.read(2):
        line += unit
        if unit == newline:
            yield line.decode(encoding, "replace")
            line.clear()
    yield line.decode(encoding, "replace")


def _decoded(line: bytes) -> str:
    """UTF-8, or else the code page that an older Windows program would have used."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode(locale.getencoding() if sys.platform == "win32" else "cp1252", "replace")
