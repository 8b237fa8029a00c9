"""`yardedit route`: one route, for people or as JSON."""

import argparse
import json
import sys
from typing import Any

from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.cli.request_flags import add_request_flags, request_from
from yardedit.model import RequestError, Yard
from yardedit.model.edits.clearances import lacks_marks
from yardedit.model.phrases import for_people
from yardedit.model.text import counted, duration, metres, number
from yardedit.routing import Route, Router, Vectors, describe, places_along
from yardedit.routing.route import tidy
from yardedit.shunting import after_plan, is_unpowered


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="answer as JSON")
    parser.add_argument("--walk", action="store_true", help="add the walk as the paper's in/out sequence")
    parser.add_argument("--vectors", action="store_true", help="add the paper's vectors D and M")
    parser.add_argument("--alternatives", type=int, metavar="K", help="add up to K other, really different routes")
    add_request_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    yard = after_plan(open_yard(arguments, drawing=False))
    router = Router(yard)
    try:
        request = request_from(arguments)
        if (arguments.alternatives or 0) < 0:
            raise RequestError("--alternatives cannot be negative")
        route = router.route(**request)
    except RequestError as error:
        if arguments.json:
            print(json.dumps({"error": str(error)}))
        raise
    warn_of(yard, request, route)
    others = router.alternatives(arguments.alternatives + 1, **request)[1:] if arguments.alternatives else []
    vectors = router.vectors(**request) if arguments.vectors else None
    if arguments.json:
        answer = _as_json(route, arguments.walk)
        if arguments.alternatives is not None:
            answer["alternatives"] = [_as_json(other, arguments.walk) for other in others]
        if vectors is not None:
            answer["vectors"] = _vectors_as_json(vectors)
        print(json.dumps(answer))
    else:
        print(*_in_words(yard, route, arguments.walk), sep="\n")
        for serial, other in enumerate(others, 1):
            print(f"\nAlternative {serial}: " + "\n".join(_in_words(yard, other, arguments.walk)))
        if arguments.alternatives and route.found and not others:
            print("\nNo really different route was found.")
        if vectors is not None:
            print("", *_vectors_table(yard, vectors, by_lead="arrive" in request), sep="\n")
    return 0 if route.found else 1


def warn_of(yard: Yard, request: dict[str, Any], route: Route) -> None:
    """What would make the answer mislead."""
    if request.get("clearance") and lacks_marks(yard):
        warning = "the yard has no clearance marks to respect; `yardedit convert --mark-clearances` adds them"
        print("warning:", warning, file=sys.stderr)
    if route.mover and is_unpowered(route.mover):
        warning = f"{route.mover.label} has no locomotive; `yardedit move --fetch` has one fetch it"
        print("warning:", *warning.split(), file=sys.stderr)


def why_not(route: Route) -> list[str]:
    lines = [f"No route: {for_people(route.reason)}"]
    if ends := route.short_ends:
        lines.append(f"`yardedit convert FILE OUT --lengthen-open-ends {max(ends.values())}` lengthens every open end.")
    return lines


def totals(distance: float, reversals: int, seconds: float) -> str:
    return f"{metres(distance)}, {counted(reversals, 'reversal')}, {duration(seconds)}"


def _as_json(route: Route, walk: bool) -> dict[str, Any]:
    return route.to_json() | ({"walk": route.walk} if walk and route.found else {})


def _vectors_as_json(vectors: Vectors) -> dict[str, Any]:
    return {
        "D": {node: tidy(distance) for node, distance in vectors.D.items()},
        "M": {node: [[tidy(mark.distance), *mark[1:]] for mark in marks] for node, marks in vectors.M.items()},
    }


def _in_words(yard: Yard, route: Route, walk: bool) -> list[str]:
    if not route.found:
        return why_not(route)
    lines = [totals(route.distance, route.reversals, route.seconds)]
    for serial, (sentence, leg) in enumerate(zip(describe(yard, route), route.legs, strict=True), 1):
        lines += [f"{serial}. {sentence}", "   over " + ", ".join(places_along(yard, leg))]
    if not route.exact:
        lines.append("The search hit its bound: this route obeys the rules, but a cheaper one may exist.")
    if walk:
        lines += ["", "Walk:"]
        lines += [
            f"{serial:4} {direction:3} [{yard.tracks[track].label},{yard.nodes[node].label}]"
            for serial, (direction, track, node) in enumerate(route.walk, 1)
        ]
    return lines


def _vectors_table(yard: Yard, vectors: Vectors, *, by_lead: bool) -> list[str]:
    rows = [("node", "D", "M")]
    for node, marks in vectors.M.items():
        cells = (
            f"[{number(mark.distance)},{yard.tracks[mark.track].label}{',' + mark.lead if by_lead else ''}]"
            for mark in marks
        )
        rows.append((yard.nodes[node].label, number(vectors.D[node]), " ".join(cells)))
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    return [f"{node:{widths[0]}}  {least:>{widths[1]}}  {marks}" for node, least, marks in rows]
