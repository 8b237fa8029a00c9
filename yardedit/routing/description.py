"""A route in words."""

from yardedit.model import KIND_NAMES, TOLERANCE, Yard
from yardedit.model.text import metres
from yardedit.routing.route import Route


def describe(yard: Yard, route: Route) -> list[str]:
    """One sentence a leg, such as "Pull 160 m until clear of switch v13; reverse". Empty where there is no route.

    `yard` is as it was before the move.
    """
    sentences, verbs = [], _verbs(yard, route)
    for index, (leg, lead) in enumerate(zip(route.legs, route.leads, strict=True)):
        movement = f"{verbs[lead]} {metres(sum(stretch.length for stretch in leg), 1)}"
        if index < route.reversals:
            node = yard.nodes[route.turnarounds[index].node]
            sentences.append(f"{movement} until clear of {KIND_NAMES[yard.kind(node.id)]} {node.label}; reverse")
        else:
            name = yard.tracks[leg[-1].track].label
            sentences.append(f"{movement} into {'track ' if name[0].isdigit() else ''}{name}")
    return sentences


def _verbs(yard: Yard, route: Route) -> dict[str, str]:
    """By the end that leads. A coupled train is pulled only when its locomotive is in front."""
    track, position, *_ = route.origin
    parts = next((each.parts for each in yard.vehicles_on(track) if abs(each.position - position) <= TOLERANCE), ())
    engines = {"head": parts[0].kind == "locomotive", "tail": parts[-1].kind == "locomotive"} if parts else {}
    if any(engines.values()):
        return {lead: "Pull" if in_front else "Propel" for lead, in_front in engines.items()}
    return {"head": "Pull", "tail": "Set back"}
