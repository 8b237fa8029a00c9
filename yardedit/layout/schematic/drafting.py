"""The steps from a connected part of a yard to its plot."""

from collections.abc import Sequence
from itertools import product

from yardedit.layout.schematic.building import Builder
from yardedit.layout.schematic.columns import Placement, level_steps, place
from yardedit.layout.schematic.diagram import Diagram, Link, Tick, set_times
from yardedit.layout.schematic.front import Order, order_by_time
from yardedit.layout.schematic.hands import needed_hands, settle_hands
from yardedit.layout.schematic.poses import Poses
from yardedit.layout.schematic.rows import rows_of
from yardedit.layout.schematic.runs import Run
from yardedit.layout.schematic.sketch import Sketch
from yardedit.layout.schematic.tracing import Plot, trace
from yardedit.layout.schematic.untangling import Embedding, untangle
from yardedit.layout.schematic.watch import Watch
from yardedit.model import Yard

_ROUNDS = 4


def draft_part(yard: Yard, runs: Sequence[Run], use_drawing: bool, watch: Watch) -> Plot:
    tick = watch.tick
    sketch = Sketch(yard, runs, use_drawing)
    watch.stage(0.05, "Ordering the tracks")
    diagram, embedding = _least_tangled(Builder(yard, runs, sketch, tick), tick)
    watch.stage(0.45, "Straightening the lines")
    poses = Poses(diagram, embedding.order, sketch, tick)
    watch.stage(0.65, "Spacing the tracks")
    links = diagram.links
    set_times(diagram.vertices, links, lambda link: 0 if poses.is_diagonal(link) else level_steps(link), tick)
    placement = _placed(order_by_time(embedding, tick), links, poses, tick)
    return trace(diagram, placement, tick)


def _least_tangled(builder: Builder, tick: Tick) -> tuple[Diagram, Embedding]:
    best = None
    flyovers = builder.drawn_flyovers()
    for given, patient, mirrored in product([(), flyovers] if flyovers else [()], (True, False), (False, True)):
        diagram = builder.build(given)
        if mirrored:
            diagram.mirror()
        flips = needed_hands(diagram, tick)
        if mirrored:
            settle_hands(diagram, flips)
            diagram.mirror()
        else:
            settle_hands(diagram, flips)
        embedding = untangle(diagram, patient, tick)
        if best is None or diagram.flyovers < best[0].flyovers:
            best = diagram, embedding
        if not diagram.flyovers:
            break
    assert best
    return best


def _placed(order: Order, links: Sequence[Link], poses: Poses, tick: Tick) -> Placement:
    """A diagonal that finds no room gets a level stretch, and with it a row of its own in the next round."""
    diagonals = {link for link in links if poses.is_diagonal(link)}
    for _ in range(_ROUNDS):
        placement = place(order.vertices, links, rows_of(order, links, poses, diagonals, tick), poses, diagonals, tick)
        if not placement.bent:
            break
        diagonals.difference_update(placement.bent)
    return placement
