"""A stand-in drawing that tells the automatic schematic what a file without coordinates knows of left and right."""

from collections.abc import Mapping

from yardedit.formats.railml.drawing import Drawing
from yardedit.formats.railml.survey import Survey
from yardedit.model import ENDS, Node, Point, Port, opposite
from yardedit.model.text import natural_key

_STUB = 0.01
_SPLAY = 0.2


def guide_from_hands(nodes: Mapping[str, Node], survey: Survey) -> Drawing:
    """All tracks lie on one line, but each leaves its node by a tiny stub that points to its own side."""
    sides = {port: side for _, left, right in survey.hands for port, side in ((left, -1), (right, 1))}
    mileages, directions = _unrolled(nodes, survey)
    places = {key: Point(mileage, 0.0) for key, mileage in mileages.items()}

    def stub(port: Port) -> Point:
        heading = Point(directions[port], directions[port] * _SPLAY * sides.get(port, 0))
        return places[survey.tracks[port.track].node(port.end)].plus(heading, _STUB)

    return Drawing(
        places, {key: tuple(stub(Port(key, end)) for end in ENDS) for key in survey.tracks}, only_a_guide=True
    )


def _unrolled(nodes: Mapping[str, Node], survey: Survey) -> tuple[dict[str, float], dict[Port, float]]:
    """Each node's place along the line, and whether each port leaves it to the right (1) or to the left (-1)."""
    mileages: dict[str, float] = {}
    directions: dict[Port, float] = {}
    for first in survey.each(sorted(survey.tracks, key=natural_key), 0.6, 0.65, "Fitting the drawing"):
        waiting = [(Port(first, "begin"), 1.0, 0.0)]
        for port, direction, mileage in waiting:
            if port in directions:
                continue
            track = survey.tracks[port.track]
            node = nodes[track.node(port.end)]
            directions[port], mileage = direction, mileages.setdefault(node.id, mileage)
            # Turns come first, so that it is a track that closes a reversing loop, and not a switch.
            legs = [port]
            for leg in legs:
                for other in sorted(b if a == leg else a for a, b in node.turns if leg in (a, b)):
                    if other not in directions:
                        directions[other] = -directions[leg]
                        legs.append(other)
            for leg in legs:
                far = mileage + directions[leg] * min(survey.tracks[leg.track].length, 1e6)
                waiting.append((Port(leg.track, opposite(leg.end)), -directions[leg], far))
    return mileages, directions
