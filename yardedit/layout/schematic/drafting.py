"""The steps from a connected part of a yard to its plot."""

from collections.abc import Sequence

from yardedit.layout.schematic.attempts import least_tangled
from yardedit.layout.schematic.building import Builder
from yardedit.layout.schematic.columns import Placement, level_steps, place
from yardedit.layout.schematic.diagram import SIDES, Diagram, Tick, set_times
from yardedit.layout.schematic.junction_angles import Poses
from yardedit.layout.schematic.progress import Watch
from yardedit.layout.schematic.rows import rows_of
from yardedit.layout.schematic.runs import Run
from yardedit.layout.schematic.sidesteps import crossover_limits, drop_idle_jogs, offer_jogs
from yardedit.layout.schematic.sketch import Sketch
from yardedit.layout.schematic.sweep_front import Order, order_by_time
from yardedit.layout.schematic.tracing import Plot, trace
from yardedit.model import Yard

_ROUNDS = 4


def draft_part(yard: Yard, runs: Sequence[Run], use_drawing: bool, watch: Watch) -> Plot:
    tick = watch.tick
    sketch = Sketch(yard, runs, use_drawing)
    watch.stage(0.05, "Ordering the tracks")
    best = least_tangled(Builder(yard, runs, sketch, tick), tick)
    diagram, embedding = best.diagram, best.embedding
    watch.stage(0.4, "Straightening the lines")
    poses = Poses(diagram, embedding.order, sketch, tick)
    watch.stage(0.55, "Spacing the tracks")
    set_times(diagram.vertices, diagram.links, lambda link: 0 if poses.is_diagonal(link) else level_steps(link), tick)
    placement = _placed(diagram, order_by_time(embedding, tick), poses, tick)
    plot = trace(diagram, placement, tick)
    if not any(vertex.known[side] and len(vertex.links[side]) > 1 for vertex in diagram.vertices for side in SIDES):
        plot.put_first_track_on_top()
    return plot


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
