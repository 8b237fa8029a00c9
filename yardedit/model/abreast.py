"""The tracks that lie side by side with one, as drawn."""

import math
from itertools import pairwise
from typing import Final

from yardedit.model.elements import GRID, Track
from yardedit.model.geometry import Box, Point, intersection
from yardedit.model.terms import TOLERANCE
from yardedit.model.yard import Yard

_PARALLEL: Final = 0.9
"""The least cosine between two tracks that lie side by side."""
_STRIDE: Final = 4.5 * GRID
"""Also the widest gap within a fan that is drawn on the grid."""
_WIDEST_MAPPED_GAP: Final = 16.0


def lies_as_mapped(yard: Yard, track: Track) -> bool:
    """A schematic of mapped tracks lies on the grid."""
    return bool(track.geo and math.remainder(yard.nodes[track.begin].at.x, GRID))


def widest_gap(yard: Yard, track_id: str) -> float:
    """No track further off than this is its neighbour."""
    return _WIDEST_MAPPED_GAP / yard.properties.scale if lies_as_mapped(yard, yard.tracks[track_id]) else _STRIDE


def abreast(yard: Yard, track_id: str, most: int, fraction: float = 0.5) -> tuple[list[str], list[str]]:
    """On the track's left and on its right, the nearest first, as far as the next wide gap and at most `most` each."""
    at, along = yard.locate(track_id, yard.tracks[track_id].length * fraction)
    left, right = (_beside(yard, track_id, at, along, side, most) for side in (-1, 1))
    return left, right


def _beside(yard: Yard, track_id: str, at: Point, along: Point, side: int, most: int) -> list[str]:
    found: list[str] = []
    level = at.dot(along)
    widest = widest_gap(yard, track_id)
    while len(found) < most:
        far, met = at.plus(along.right(), side * (widest if most == 1 else max(widest, _STRIDE))), []
        for key in yard.tracks_near(Box.around((at, far))):
            line = yard.line(key) if key != track_id and key not in found else ()
            ahead = [x * along.x + y * along.y - level for x, y in line]
            for (a, b), (first, second) in zip(pairwise(line), pairwise(ahead), strict=True):
                if (
                    first * second <= TOLERANCE
                    and (spot := intersection(at, far, a, b))
                    and abs(a.towards(b).dot(along)) >= _PARALLEL
                ):
                    met.append((side * spot.plus(at, -1).dot(along.right()), key, spot))
        if not met:
            break
        for _, key, spot in sorted(met):
            if math.dist(at, spot) > widest:
                return found[:most]
            at = spot
            if key not in found:
                found.append(key)
    return found[:most]
