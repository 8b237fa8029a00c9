"""`yardedit move`: route a vehicle from where the plan leaves it, add the move to the plan, and save."""

import argparse
import json
from typing import Any

from yardedit.cli.opening import add_file_arguments, open_yard_to_save, require_native
from yardedit.cli.request_flags import add_request_flags, request_from
from yardedit.cli.route import totals, warn_of, why_not
from yardedit.formats import save
from yardedit.model import RequestError, Vehicle, Yard, YardError
from yardedit.model.phrases import for_people, phrase_of
from yardedit.model.text import counted
from yardedit.routing import Router, describe
from yardedit.routing.route import tidy
from yardedit.shunting import (
    ShuntingError,
    append_steps,
    find_route,
    move_from_request,
    replay,
    request_from_move,
    send_for,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("out", metavar="OUT", help="the railML file to write; it may be FILE")
    parser.add_argument("--json", action="store_true", help="answer as JSON, as `route` does")
    parser.add_argument("--force", action="store_true", help="write over FILE even if it was imported")
    parser.add_argument("--fetch", action="store_true", help="have a locomotive fetch the --vehicle to the finish")
    add_request_flags(parser, without=("empty", "seesaw"))


def run(arguments: argparse.Namespace) -> int:
    try:
        return _move(arguments)
    except RequestError as error:
        if arguments.json:
            print(json.dumps({"error": str(error)}))
        raise


def _move(arguments: argparse.Namespace) -> int:
    require_native(arguments.out, "a plan")
    request = request_from(arguments)
    if "vehicle" not in request:
        raise RequestError("a move needs a --vehicle; `yardedit info` lists them")
    yard = open_yard_to_save(arguments, arguments.out, force=arguments.force)
    so_far = replay(yard)
    if so_far.failure:
        raise YardError(f"no move can be added, because {so_far.failure}")
    now = so_far.yard_after()
    router = Router(now)
    route = find_route(now, router, request)
    if arguments.fetch and route.mover:
        return _fetch(arguments, yard, now, route.mover, request)
    warn_of(now, request, route)
    if route.found and ("start" in request or "body" in request):  # A move keeps neither; answer it as it is kept.
        route = find_route(now, router, request_from_move(move_from_request(request, now)))
    if route.found:
        yard.apply(append_steps(yard, [move_from_request(request, now)]))
        save(yard, arguments.out)
    if arguments.json:
        print(json.dumps(route.to_json()))
    elif route.found:
        _print_saved(arguments.out, yard, totals(route.distance, route.reversals, route.seconds), describe(now, route))
    else:
        print(*why_not(route), sep="\n")
    return 0 if route.found else 1


def _fetch(arguments: argparse.Namespace, yard: Yard, now: Yard, wagons: Vehicle, request: dict[str, Any]) -> int:
    options = {key: value for key, value in request.items() if key not in ("vehicle", "finish")}
    try:
        steps = send_for(now, wagons.id, request["finish"], options)
    except ShuntingError as error:
        answer = json.dumps({"found": False, "reason": str(error)})
        print(answer if arguments.json else f"No route: {for_people(phrase_of(error))}")
        return 1
    yard.apply(append_steps(yard, steps))
    save(yard, arguments.out)
    done = replay(yard).outcomes[-len(steps) :]
    distance, reversals = sum(each.distance for each in done), sum(each.reversals for each in done)
    seconds, texts = sum(each.seconds for each in done), [each.text for each in done]
    if arguments.json:
        figures = {"distance": tidy(distance), "reversals": reversals, "seconds": tidy(seconds, 1)}
        print(json.dumps({"found": True, **figures, "steps": texts}))
    else:
        _print_saved(arguments.out, yard, totals(distance, reversals, seconds), texts)
    return 0


def _print_saved(out: str, yard: Yard, headline: str, sentences: list[str]) -> None:
    print(headline, *(f"{serial}. {sentence}" for serial, sentence in enumerate(sentences, 1)), sep="\n")
    print(f"Saved {out}, with a plan of {counted(len(yard.plan.steps), 'step')}.")
