"""A route in words."""

from yardedit.model import KIND_NAMES, Yard
from yardedit.model.text import metres
from yardedit.routing.route import Route


def describe(yard: Yard, route: Route) -> list[str]:
    """One sentence a leg, such as "Pull 160 m until clear of switch v13; reverse". Empty where there is no route."""
    sentences = []
    for index, (leg, lead) in enumerate(zip(route.legs, route.leads, strict=True)):
        movement = f"{'Pull' if lead == 'head' else 'Set back'} {metres(sum(stretch.length for stretch in leg), 1)}"
        if index < route.reversals:
            node = yard.nodes[route.turnarounds[index].node]
            sentences.append(f"{movement} until clear of {KIND_NAMES[yard.kind(node.id)]} {node.label}; reverse")
        else:
            sentences.append(f"{movement} into {yard.tracks[leg[-1].track].label}")
    return sentences
