"""What a reader would count in a drawing. It is measured on the yard alone, knowing nothing of the method."""

import math
from collections import defaultdict
from itertools import pairwise

from yardedit.layout.schematic import schematic
from yardedit.model import GRID


def drawn(yard, use_drawing=False):
    """A copy of the yard as a schematic."""
    copy = yard.snapshot()
    copy.apply(schematic(yard, use_drawing=use_drawing))
    return copy


def _segments(yard):
    for key in yard.tracks:
        cells = [(round(x / GRID), round(y / GRID)) for x, y in yard.line(key)]
        for a, b in pairwise(cells):
            yield key, a, b


def _visits(yard):
    """For each half grid point, the directions in which track leaves it."""
    visits = defaultdict(list)
    for _, (x, y), (next_x, next_y) in _segments(yard):
        count = math.gcd(next_x - x, next_y - y)
        dx, dy = (next_x - x) // count, (next_y - y) // count
        for step in range(2 * count):
            visits[2 * x + step * dx, 2 * y + step * dy].append((dx, dy))
            visits[2 * x + (step + 1) * dx, 2 * y + (step + 1) * dy].append((-dx, -dy))
    return visits


def _node_cells(yard):
    return {key: (round(2 * node.at.x / GRID), round(2 * node.at.y / GRID)) for key, node in yard.nodes.items()}


def crossings(yard):
    nodes = set(_node_cells(yard).values())
    return sum(len(ways) > 2 for cell, ways in _visits(yard).items() if cell not in nodes)


def bends(yard):
    """Changes of direction along tracks and at joints."""
    joints = (yard.ports(key) for key in yard.nodes if yard.kind(key) == "joint")
    kinked = sum(yard.heading(one).dot(yard.heading(other)) > -0.99 for one, other in joints)
    return kinked + sum(len(track.bends) for track in yard.tracks.values())


def level_length(yard, key):
    return sum(abs(b.x - a.x) for a, b in pairwise(yard.line(key)) if a.y == b.y)


def is_level(yard, *keys):
    return len({point.y for key in keys for point in yard.line(key)}) == 1


def is_diagonal(yard, *keys):
    """Whether the tracks all lie on one line at 45°."""
    points = [point for key in keys for point in yard.line(key)]
    return any(len({x + sign * y for x, y in points}) == 1 for sign in (1, -1))


def hands(yard):
    """For each switch, whether its second branch lies to the right of its first."""
    found = {}
    for key in yard.nodes:
        if yard.kind(key) == "switch":
            first, second = (yard.heading(port) for port in yard.ports(key) if len(yard.onward(port)) == 1)
            if abs(first.cross(second)) > 1e-6:
                found[key] = first.cross(second) > 0
    return found


def faults(yard):
    """Everything that no schematic may have."""
    found = [f"{key} is off the grid" for key in yard.tracks if any(x % GRID or y % GRID for x, y in yard.line(key))]
    found += [f"{key} has a piece of no length" for key, a, b in _segments(yard) if a == b]
    return found or [*_slant_faults(yard), *_contact_faults(yard), *_turn_faults(yard), *_crowding_faults(yard)]


def _slant_faults(yard):
    """Only a junction with more legs than a slip has may fan out at other angles."""
    fans = {cell for key, cell in _node_cells(yard).items() if len(yard.ports(key)) > 3 and yard.kind(key) == "other"}
    for key, (x, y), (next_x, next_y) in _segments(yard):
        odd = x != next_x and y != next_y and abs(next_x - x) != abs(next_y - y)
        if odd and not any(_on_line(fan, (2 * x, 2 * y), (2 * next_x, 2 * next_y)) for fan in fans):
            yield f"{key} is not at a multiple of 45°"


def _on_line(point, a, b):
    return (point[0] - a[0]) * (b[1] - a[1]) == (point[1] - a[1]) * (b[0] - a[0])


def _contact_faults(yard):
    visits, cells = _visits(yard), _node_cells(yard)
    for key, cell in cells.items():
        if len(visits[cell]) != len(yard.ports(key)):
            yield f"a foreign track touches node {key}"
    nodes = set(cells.values())
    for cell, ways in visits.items():
        if len(set(ways)) < len(ways):
            yield f"tracks lie on top of each other at {cell}"
        elif len(ways) > 2 and cell not in nodes and (len(ways) > 4 or any((-x, -y) not in ways for x, y in ways)):
            yield f"tracks touch without crossing cleanly at {cell}"


def _turn_faults(yard):
    for key, node in yard.nodes.items():
        kind = yard.kind(key)
        if kind == "other":
            continue
        cosines = [yard.heading(one).dot(yard.heading(other)) for one, other in node.turns]
        straight = sum(cosine < -0.99 for cosine in cosines)
        if max(cosines, default=-1) > (0.01 if "slip" in kind else -0.7):
            yield f"a turn at {key} is too sharp"
        if straight < {"crossing": 2, "single_slip": 2, "double_slip": 2, "switch": 1, "three_way": 1}.get(kind, 0):
            yield f"{key} has no straight way through"
    for key in yard.tracks:
        ways = [a.towards(b) for a, b in pairwise(yard.line(key))]
        if any(one.dot(other) < 0.7 for one, other in pairwise(ways)):
            yield f"{key} bends by more than 45°"


def _crowding_faults(yard):
    levels = defaultdict(list)
    for key, (x, y), (next_x, next_y) in _segments(yard):
        if y == next_y:
            levels[y].append((*sorted((x, next_x)), key))
    for row, pieces in levels.items():
        for left, right, key in pieces:
            for next_left, next_right, other in levels.get(row + 1, ()):
                if min(right, next_right) > max(left, next_left):
                    yield f"{key} and {other} are only one grid step apart"
