"""`yardedit render`: the picture, with a route if one is asked for."""

import argparse
import sys
from pathlib import Path
from typing import Any

from yardedit.cli.opening import add_file_arguments, open_yard_to_save
from yardedit.cli.paper_flag import add_paper_flag
from yardedit.cli.request_flags import add_request_flags, request_from
from yardedit.model import Draft, Vehicle, Yard
from yardedit.model.body import Path as Run
from yardedit.model.edits.whereabouts import place_named
from yardedit.model.text import bare_name
from yardedit.pictures.headless import write_picture
from yardedit.pictures.label_choice import TITLES, USUAL
from yardedit.pictures.pages.paper import FRAMES, ORIENTATIONS
from yardedit.routing import Route, Router
from yardedit.shunting import after_plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", type=Path, metavar="OUT", help="the picture to write: .svg, .png or .pdf")
    parser.add_argument("--frame", choices=FRAMES, help="what to show (default: the yard itself; on paper, a route)")
    add_paper_flag(parser, "fold the picture onto pages of this size")
    parser.add_argument("--orientation", choices=ORIENTATIONS, help="of the paper (default: the one that suits)")
    parser.add_argument("--pages", type=int, metavar="N", help="the most pages of a PDF (default: enough to be read)")
    parser.add_argument("--schematic", action="store_true", help="draw the yard as a schematic")
    parser.add_argument(
        "--labels",
        dest="labelled",
        type=_labelled,
        default=USUAL,
        metavar="KIND,KIND",
        help=f"what to label, of {', '.join(TITLES)}; or none (default: all but ids)",
    )
    add_request_flags(parser)


def _labelled(text: str) -> frozenset[str]:
    words = frozenset(text.replace(",", " ").split()) - {"none"}
    if unknown := sorted(words - TITLES.keys()):
        raise argparse.ArgumentTypeError(f"{unknown[0]!r} is not one of {', '.join(TITLES)} or none")
    return words


def run(arguments: argparse.Namespace) -> int:
    yard, request = after_plan(open_yard_to_save(arguments, arguments.out, lossy=True)), request_from(arguments)
    title = yard.properties.name or bare_name(Path(arguments.file).name)
    if arguments.schematic:
        from yardedit.layout.views import as_schematic  # slow to import

        yard = as_schematic(yard)
    route = Router(yard).route(**request) if request else None
    shown = _as_asked(yard, request, route) if route is not None else yard
    options = {key: getattr(arguments, key) for key in ("frame", "paper", "orientation", "pages", "labelled")}
    write_picture(shown, arguments.out, title, route, of_vehicle="vehicle" in request, **options)
    if route and not route.found:
        print(f"No route: {route.reason}", file=sys.stderr)
        return 1
    return 0


def _as_asked(yard: Yard, request: dict[str, Any], route: Route) -> Yard:
    """The yard as the router saw it, so that the picture shows what the route had to go round."""
    draft = Draft(yard)
    if request.get("empty"):
        for vehicle in yard.vehicles.values():
            if "vehicle" not in request or vehicle.body != route.origin_body:
                draft.remove(vehicle.id)
        for key in yard.locked:
            draft.alter(yard.tracks[key], locked=False)
    for name in request.get("locked", ()):
        for part in yard.course(place_named(yard, name) or name):
            draft.alter(draft.tracks[part.track], locked=True)
    for name, low, high in request.get("occupied", ()):
        obstacle = Vehicle(draft.fresh_id("obstacle", Vehicle), "", 0.0, high - low, name="occupied", kind="wagons")
        draft.put(obstacle.laid_on(Run(yard.course(place_named(yard, name) or name)).between(low, high)))
    return draft
