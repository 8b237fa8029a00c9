"""The two views of a yard: its map, or whatever drawing it came with, and its schematic."""

from collections.abc import Callable
from dataclasses import replace

from yardedit.layout.levelling import find_level, is_map, narrowing
from yardedit.layout.schematic import schematic
from yardedit.model import Change, EditError, Element, Yard
from yardedit.model.lens import PLAIN, Lens, Views
from yardedit.model.view_upkeep import mending
from yardedit.model.views import exchanged, in_other_view

__all__ = ["add_schematic", "as_schematic", "switch_view"]

Progress = Callable[[float, str], None]


def as_schematic(yard: Yard, *, progress: Progress | None = None) -> Yard:
    """A copy that shows the yard's schematic, which is drawn if it has none, and keeps the map as its other view.

    >>> from yardedit.model import Node, Point, Track
    >>> yard = Yard([Node("a", Point(3, 1)), Node("b", Point(70, 33)), Track("t", "a", "b", 100)])
    >>> plan = as_schematic(yard)
    >>> plan.line("t")
    (Point(x=0.0, y=0.0), Point(x=90.0, y=0.0))
    >>> plan.apply(switch_view(plan))
    >>> plan.line("t") == yard.line("t")
    True
    """
    copy = yard.snapshot()
    if not copy.properties.views:
        copy.apply(add_schematic(copy, progress=progress))
    if not copy.properties.shows_schematic:
        copy.apply(switch_view(copy))
    return copy


def switch_view(yard: Yard) -> Change:
    """The change that shows the other view. Nothing but places in the drawing changes."""
    if not yard.properties.views:
        raise EditError("the yard has no schematic yet")
    whole = yard.snapshot()
    whole.apply(mending(yard))
    return _difference(yard, [exchanged(each) for each in _drawn(whole)])


def add_schematic(yard: Yard, *, progress: Progress | None = None) -> Change:
    """The change that draws the schematic afresh from the map, with its notes. The view that is shown stays shown.

    `progress` is told the fraction done and what is being done, and may raise `Cancelled`.
    """
    if yard.properties.shows_schematic:
        as_map = yard.snapshot()
        as_map.apply(switch_view(yard))
        return in_other_view(add_schematic(as_map, progress=progress))
    lens = _levelling(yard)
    # Drawn from the map as it is seen, so that left and right are the same in both views.
    level, plan = Lens(lens.angle), yard.snapshot()
    nodes = [replace(node, at=level.seen(node.at)) for node in yard.nodes.values()]
    tracks = [replace(track, bends=level.line(track.bends)) for track in yard.tracks.values()]
    plan.apply(_difference(yard, [*nodes, *tracks, replace(yard.properties, views=None)]))
    plan.apply(schematic(plan, progress=progress, use_drawing=True))
    elements: list[Element] = [replace(yard.properties, views=Views(False, lens))]
    elements += [replace(node, other_at=plan.nodes[key].at) for key, node in yard.nodes.items()]
    elements += [replace(old, other_bends=plan.tracks[k].bends, other_pinned=True) for k, old in yard.tracks.items()]
    elements += [replace(note, other_at=None) for note in yard.notes.values()]
    both = yard.snapshot()
    both.apply(_difference(yard, elements))
    both.apply(mending(both))
    return _difference(yard, _drawn(both))


def _levelling(yard: Yard) -> Lens:
    """Through which the map lies about as its schematic will."""
    if not is_map(yard):
        return PLAIN
    angle = (yard.properties.look.lens or find_level(yard).lens).angle
    return Lens(angle, narrowing(yard))


def _drawn(yard: Yard) -> list[Element]:
    tables = (yard.nodes, yard.tracks, yard.notes, yard.backdrops)
    return [yard.properties, *(item for table in tables for item in table.values())]


def _difference(yard: Yard, elements: list[Element]) -> Change:
    pairs = [(old, new) for new in elements if (old := yard.current(new)) is not None and old != new]
    return Change(tuple(old for old, _ in pairs), tuple(new for _, new in pairs))
