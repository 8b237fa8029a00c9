"""Seeded yards without a drawing: tangles of every kind of node, and lines of plausible stations."""

import random
from itertools import combinations, count

from yardedit.model import ENDS, Node, Point, Port, Track, Yard, turn

_SHAPES = [
    (1, []),
    (2, [(0, 1)]),
    (2, []),
    *[(3, [(0, 1), (0, 2)])] * 4,
    (4, [(0, 1), (0, 2), (0, 3)]),
    (4, [(0, 1), (2, 3)]),
    (4, [(0, 1), (2, 3), (0, 3)]),
    (4, [(0, 1), (2, 3), (0, 3), (1, 2)]),
]


def tangle(seed, nodes, odd_nodes=False):
    """Nodes joined at random, so with loops, rings and parallel tracks. The drawing is as random."""
    chance = random.Random(seed)
    shapes = [chance.choice(_SHAPES) for _ in range(nodes)]
    for legs in chance.choices(range(3, 8), k=2 * odd_nodes):
        shapes.append((legs, [pair for pair in combinations(range(legs), 2) if chance.random() < 0.4]))
    shapes += [(1, [])] * (sum(legs for legs, _ in shapes) % 2)
    slots = [(node, leg) for node, (legs, _) in enumerate(shapes) for leg in range(legs)]
    chance.shuffle(slots)
    port_in = {slot: Port(f"t{index // 2}", ENDS[index % 2]) for index, slot in enumerate(slots)}
    spread = chance.choice([0, 2, 500])

    def somewhere():
        return Point(chance.randint(0, spread), chance.randint(0, spread))

    elements = []
    for node, (_, pairs) in enumerate(shapes):
        turns = frozenset(turn(port_in[node, a], port_in[node, b]) for a, b in pairs)
        table = 22.0 if node % 4 == 1 and len(turns) == 2 and len(set().union(*turns)) == 4 else None
        elements.append(Node(f"n{node}", somewhere(), turns, buffer_stop=node % 2 == 0, table_length=table))
    for index, ((begin, _), (end, _)) in enumerate(zip(slots[::2], slots[1::2], strict=True)):
        length, role = chance.choice([0, 0.09, 30, 80, 400, 1e7]), chance.choice(["destination", "connecting"])
        bends = tuple(somewhere() for _ in range(chance.randrange(3)))
        elements.append(Track(f"t{index}", f"n{begin}", f"n{end}", length, role, bends=bends, pinned=index % 2 == 0))
    return Yard(elements)


class _Works:
    """Lays track from left to right. A loose end is the id of a track that does not end anywhere yet."""

    def __init__(self):
        self._serial, self._loose, self.elements = count(), {}, []

    def node(self, arriving, *lengths):
        """End the arriving tracks at a node, and start new ones there. Every turn across it is allowed."""
        node = f"n{next(self._serial)}"
        leaving = [f"t{next(self._serial)}" for _ in lengths]
        self._loose.update({key: (node, length) for key, length in zip(leaving, lengths, strict=True)})
        for key in arriving:
            begin, length = self._loose.pop(key)
            self.elements.append(Track(key, begin, node, length, "connecting" if length < 50 else "destination"))
        turns = frozenset(turn(Port(one, "end"), Port(other, "begin")) for one in arriving for other in leaving)
        self.elements.append(Node(node, Point(0, 0), turns))
        return leaving

    def crossover(self, source, target):
        source, across = self.node([source], 150, 40)
        return source, *self.node([target, across], 150)

    def sidings(self, line, tracks, through):
        """A ladder of tracks beside the line, which end at buffer stops or lead back to it by a second ladder."""
        line, lead = self.node([line], 700, 30)
        sidings = []
        for index in range(tracks - 1):
            siding, lead = self.node([lead], 600 - 20 * index, 30 if index < tracks - 2 else 400)
            sidings.append(siding)
        for siding in reversed(sidings):
            if through:
                (lead,) = self.node([siding, lead], 30)
            else:
                self.node([siding])
        if through:
            return self.node([line, lead], 150)[0]
        self.node([lead])
        return line


def railway(stations, seed=0):
    """A double line through stations with crossovers, loops and dead-end sidings. No track needs to cross another."""
    chance, works = random.Random(seed), _Works()
    (up,), (down,) = works.node([], 500), works.node([], 500)
    for _ in range(stations):
        up, down = works.crossover(up, down)
        up = works.sidings(up, chance.randint(2, 9), chance.random() < 0.7)
        down = works.sidings(down, chance.randint(2, 9), chance.random() < 0.7)
        down, up = works.crossover(down, up)
    works.node([up])
    works.node([down])
    return Yard(works.elements)
