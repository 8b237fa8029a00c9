"""The command line. Each command is a module with `add_arguments(parser)` and `run(arguments) -> exit status`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from yardedit.cli.streams import guarded_streams
from yardedit.model import YardError
from yardedit.model.naming import showing_ids

COMMANDS = {
    "info": "list the tracks, nodes, roads and vehicles",
    "route": "find one route",
    "batch": "answer a JSON request on each line of standard input",
    "matrix": "write the distances between all track ends as CSV",
    "check": "list faults and doubts in the layout",
    "convert": "write the yard in another format",
    "yards": "list the yards that a map or a network holds",
    "crop": "keep a part of the yard, and save",
    "number": "number the unnamed sidings, fan by fan, and save",
    "render": "draw the yard, and a route, as SVG, PNG or PDF",
    "move": "carry out a move and add it to the plan",
    "plan": "show the shunting plan, or write its sheet",
    "place": "place the vehicles of a wagon list, and save",
    "solve": "find a plan that brings every unit to its goal, and save",
    "wagons": "list the wagons, or write them as CSV or xlsx",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise YardError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 no route or faults found, 2 bad input or output that cannot be written."""
    with guarded_streams():
        try:
            try:
                return _run(list(sys.argv[1:] if argv is None else argv))
            finally:
                sys.stdout.flush()
        except (YardError, MemoryError) as error:
            cause = str(error) if isinstance(error, YardError) else "there is not enough memory for this"
            print("yardedit:", *cause.splitlines(), file=sys.stderr, flush=True)
            return 2
        except KeyboardInterrupt:
            return 130


def _run(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = _Parser(prog=f"yardedit {name}", description=f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}.")
    else:
        name = "window"
        parser = _Parser(
            prog="yardedit",
            usage="yardedit [FILE]\n       yardedit COMMAND FILE ...",
            description="Without a command, opens the window.",
            epilog="commands:\n" + "\n".join(f"  {command:9}{purpose}" for command, purpose in COMMANDS.items()),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.add_argument("--version", action="version", version=f"yardedit {version('yardedit')}")
        if len(words) > 1 and not words[0].startswith("-"):
            parser.error(f"{words[0]!r} is not a command; the commands are {', '.join(COMMANDS)}")
    command = import_module(f"yardedit.cli.{name}")
    command.add_arguments(parser)
    arguments = parser.parse_args(words)
    # Whoever reads of an unnamed track needs its id for the next command, but not on paper or beside a column of ids.
    with showing_ids(name not in ("window", "render", "info") and not getattr(arguments, "sheet", None)):
        status: int = command.run(arguments)
    return status
