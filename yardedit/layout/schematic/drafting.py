"""The steps from a connected part of a yard to its plot."""

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from yardedit.layout.schematic.branching import settle_hands
from yardedit.layout.schematic.building import Builder
from yardedit.layout.schematic.columns import Placement, level_steps, place
from yardedit.layout.schematic.diagram import SIDES, Diagram, Tick, set_times
from yardedit.layout.schematic.front import Order, order_by_time
from yardedit.layout.schematic.hands import needed_hands
from yardedit.layout.schematic.jogs import crossover_limits, drop_idle_jogs, offer_jogs
from yardedit.layout.schematic.poses import Poses
from yardedit.layout.schematic.rows import rows_of
from yardedit.layout.schematic.runs import Run
from yardedit.layout.schematic.sketch import Sketch
from yardedit.layout.schematic.tracing import Plot, trace
from yardedit.layout.schematic.untangling import Embedding, untangle
from yardedit.layout.schematic.watch import Watch
from yardedit.model import Yard

_FEWEST_ATTEMPTS, _MOST_ATTEMPTS = 2, 16
_VERTICES_FOR_ATTEMPTS = 2000
_ROUNDS = 4

_Attempt = tuple[Diagram, Embedding]


def draft_part(yard: Yard, runs: Sequence[Run], use_drawing: bool, watch: Watch) -> Plot:
    tick = watch.tick
    sketch = Sketch(yard, runs, use_drawing)
    watch.stage(0.05, "Ordering the tracks")
    diagram, embedding = _least_tangled(Builder(yard, runs, sketch, tick), tick)
    watch.stage(0.4, "Straightening the lines")
    poses = Poses(diagram, embedding.order, sketch, tick)
    watch.stage(0.55, "Spacing the tracks")
    set_times(diagram.vertices, diagram.links, lambda link: 0 if poses.is_diagonal(link) else level_steps(link), tick)
    placement = _placed(diagram, order_by_time(embedding, tick), poses, tick)
    plot = trace(diagram, placement, tick)
    if not any(vertex.known[side] and len(vertex.links[side]) > 1 for vertex in diagram.vertices for side in SIDES):
        plot.put_first_track_on_top()
    return plot


def _least_tangled(builder: Builder, tick: Tick) -> _Attempt:
    """The best of a few attempts, with the flyovers where the drawing has them and without."""
    plain = _attempts(builder.build(), tick)
    series = [(next(plain), plain)]
    if series[0][0][0].flyovers and (flyovers := builder.drawn_flyovers()):
        drawn = _attempts(builder.build(flyovers), tick)
        series.insert(0, (next(drawn), drawn))
    best = min((first for first, _ in series), key=_crossings)
    count = min(max(_VERTICES_FOR_ATTEMPTS // len(best[0].vertices), _FEWEST_ATTEMPTS), _MOST_ATTEMPTS)
    for first, others in series:
        if 0 < _crossings(first) <= 3 * _crossings(best):
            for attempt in islice(others, count - 1):
                if not _crossings(best := min(best, attempt, key=_crossings)):
                    break
    return best


def _crossings(attempt: _Attempt) -> int:
    return attempt[0].flyovers


def _attempts(original: Diagram, tick: Tick) -> Iterator[_Attempt]:
    """Hands chosen from the left and from the right, with both kinds of sweep; then the same from shuffled legs."""
    chance = Random(0)
    for serial in range(_MOST_ATTEMPTS):
        diagram, from_the_right, patient = original.copy(), serial % 2, serial % 4 < 2
        if serial >= 4:
            _shuffle_legs(diagram, chance)
        if from_the_right:
            diagram.mirror()
        settle_hands(diagram, needed_hands(diagram, tick))
        if from_the_right:
            diagram.mirror()
        yield diagram, untangle(diagram, patient, tick)


def _shuffle_legs(diagram: Diagram, chance: Random) -> None:
    for vertex in diagram.vertices:
        for side in SIDES:
            if not vertex.known[side] and not vertex.crossed:
                vertex.links[side].sort(key=lambda _: chance.random())


def _placed(diagram: Diagram, order: Order, poses: Poses, tick: Tick) -> Placement:
    diagonals = {link for link in diagram.links if poses.is_diagonal(link)}
    ladders = {link for link in diagram.links if poses.is_ladder(link)}
    rows = rows_of(order, diagram.links, poses, diagonals, tick)
    if limits := crossover_limits(filter(diagonals.__contains__, diagram.links), rows):
        offer_jogs(diagram, order, poses, tick)
        rows = rows_of(order, diagram.links, poses, diagonals, tick, limits)
        drop_idle_jogs(diagram, order, rows)
    placement = place(order.vertices, diagram.links, rows, diagonals, ladders, tick)
    # A diagonal that finds no room gets a level stretch, and with it a row of its own in the next round.
    for rounds_left in reversed(range(_ROUNDS)):
        if placement.bent:
            diagonals = diagonals.difference(placement.bent) if rounds_left else set()
            rows = rows_of(order, diagram.links, poses, diagonals, tick, limits)
            placement = place(order.vertices, diagram.links, rows, diagonals, ladders, tick)
    return placement
