"""A route in words."""

from collections.abc import Sequence
from itertools import groupby

from yardedit.model import TOLERANCE, Stretch, Yard
from yardedit.model.labels import place_label_of
from yardedit.model.naming import called, place_called
from yardedit.model.text import counted, metres
from yardedit.routing.route import Route, Turnaround


def describe(yard: Yard, route: Route) -> list[str]:
    """One sentence a leg, such as "Pull 160 m onto e9 until clear of switch v13; reverse"; none without a route.

    `yard` is as it was before the move.
    """
    sentences, verbs = [], _verbs(yard, route)
    for index, (leg, lead) in enumerate(zip(route.legs, route.leads, strict=True)):
        movement = f"{verbs[lead]} {metres(sum(stretch.length for stretch in leg), 1)}"
        if index < route.reversals:
            sentences.append(_reversal(yard, leg, route.turnarounds[index], movement, sets_off=index == 0))
        else:
            sentences.append(_arrival(yard, route, movement))
    return sentences


def places_along(yard: Yard, stretches: Sequence[Stretch]) -> list[str]:
    """The names of the tracks in turn, but of a road once. Unnamed ones on the way are only counted."""
    runs = groupby(stretches, lambda stretch: yard.road_of(stretch.track) or object())
    places = [next(pieces).track for _, pieces in runs]
    ends = {0, len(places) - 1}
    found: list[str] = []
    for told, group in groupby(enumerate(places), lambda each: each[0] in ends or bool(place_label_of(yard, each[1]))):
        keys = [key for _, key in group]
        connecting = all(yard.tracks[key].role == "connecting" for key in keys)
        noun = "connecting track" if connecting else "unnamed track"
        found += [place_called(yard, key) for key in keys] if told else [counted(len(keys), noun)]
    return found


def _reversal(yard: Yard, leg: Sequence[Stretch], turnaround: Turnaround, movement: str, *, sets_off: bool) -> str:
    """It draws onto the last track of its room; a connecting track is named only for want of another."""
    room = turnaround.room[::-1]
    onto = next((part for part in room if yard.tracks[part.track].role != "connecting"), room[0])
    way = "along" if sets_off and len(places_along(yard, leg)) == 1 else "onto"
    node = called(yard, turnaround.node, noun=True)
    return f"{movement} {way} {place_called(yard, onto.track, noun=True)} until clear of {node}; reverse"


def _arrival(yard: Yard, route: Route, movement: str) -> str:
    places = places_along(yard, route.legs[-1])
    name = place_called(yard, route.legs[-1][-1].track, noun=True)
    if len(places) > 1 or route.reversals:
        sentence = f"{movement} {'into' if route.legs[-1][-1].length or not route.overhang.metres else 'up to'} {name}"
    else:
        sentence = f"{movement} along {name}" if route.distance else f"Stay on {name}"
    if not route.overhang.metres:
        return sentence
    junctions = [node for node in route.overhang.nodes if yard.kind(node) != "joint"]
    across = ", ".join(called(yard, node, noun=True) for node in junctions[:3])
    more = f" and {len(junctions) - 3} more" if len(junctions) > 3 else ""
    return f"{sentence}; {metres(route.overhang.metres, 1)} overhang{f', across {across}{more}' if across else ''}"


def _verbs(yard: Yard, route: Route) -> dict[str, str]:
    """By the end that leads. A coupled train is pulled only when its locomotive is in front."""
    track, position, *_ = route.origin
    there = (each for each in yard.vehicles_on(track) if each.track == track)
    parts = next((each.parts for each in there if abs(each.position - position) <= TOLERANCE), ())
    engines = {"head": parts[0].kind == "locomotive", "tail": parts[-1].kind == "locomotive"} if parts else {}
    if any(engines.values()):
        return {lead: "Pull" if in_front else "Propel" for lead, in_front in engines.items()}
    return {"head": "Pull", "tail": "Set back"}
