"""`yardedit render`: the picture, with a route if one is asked for."""

import argparse
import sys
from pathlib import Path
from typing import Any

from yardedit.cli.opening import add_file_arguments, open_yard_to_save
from yardedit.cli.request_flags import add_request_flags, request_from
from yardedit.model import Draft, Vehicle, Yard
from yardedit.model.text import bare_name
from yardedit.pictures.headless import write_picture
from yardedit.routing import Router
from yardedit.shunting import after_plan
from yardedit.shunting.requests import id_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", type=Path, metavar="OUT", help="the picture to write: .svg, .png or .pdf")
    add_request_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    yard, request = after_plan(open_yard_to_save(arguments, arguments.out, lossy=True)), request_from(arguments)
    title = yard.properties.name or bare_name(Path(arguments.file).name)
    route = Router(yard).route(**request) if request else None
    shown = _as_asked(yard, request) if request else yard
    write_picture(shown, arguments.out, title, route, of_vehicle="vehicle" in request)
    if route and not route.found:
        print(f"No route: {route.reason}", file=sys.stderr)
        return 1
    return 0


def _as_asked(yard: Yard, request: dict[str, Any]) -> Yard:
    """The yard as the router saw it, so that the picture shows what the route had to go round."""
    draft = Draft(yard)
    if request.get("empty"):
        for key in yard.vehicles.keys() - {id_of(request.get("vehicle", ""), yard.vehicles)}:
            draft.remove(key)
        for key in yard.locked:
            draft.alter(yard.tracks[key], locked=False)
    for name in request.get("locked", ()):
        draft.alter(draft.tracks[id_of(name, yard.tracks)], locked=True)
    for name, one, other in request.get("occupied", ()):
        key, track = draft.fresh_id("obstacle", Vehicle), id_of(name, yard.tracks)
        draft.put(Vehicle(key, track, min(one, other), abs(other - one), name="occupied", kind="wagons"))
    return draft
