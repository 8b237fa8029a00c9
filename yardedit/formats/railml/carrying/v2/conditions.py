"""Our own track conditions are not carried: they are taken out, and written anew from the yard."""

from yardedit.formats.railml.carrying.tree import Tree, detach
from yardedit.formats.railml.carrying.v2.tracks import Tracks
from yardedit.formats.railml.v2 import conditions
from yardedit.model import Port
from yardedit.model.elements import far_end


def take_out(tree: Tree) -> bool:
    found = [each for each in tree.below(tree.root, "trackCondition") if conditions.is_ours(each)]
    detach(*found)
    return bool(found)


def put_in(tracks: Tracks, *, had_any: bool) -> None:
    """A clearance that the file gives in its own way needs none, and one that the user has removed gets length 0."""
    tree, yard, comparison = tracks.tree, tracks.yard, tracks.comparison

    def old_clearance(port: Port) -> float:
        old = comparison.ancestors.get(port)
        return comparison.base.tracks[old.track].clearance(old.end) if old else 0.0

    def is_as_it_was(port: Port) -> bool:
        is_same = yard.tracks[port.track].clearance(port.end) == old_clearance(port)
        return is_same and not had_any and comparison.is_kept(yard.node_at(port))

    for line in tracks.lines.values():
        wanted = [
            (port, values)
            for port, values in conditions.along(yard, tracks.layout, tree.ids, line)
            if values["type"] != conditions.CLEARANCE or not is_as_it_was(port)
        ]
        for port in (each for entry in line.ports for each in (entry, far_end(entry))):
            if old_clearance(port) and not yard.tracks[port.track].clearance(port.end):
                wanted.append((port, conditions.at_node(tracks.layout, port, conditions.CLEARANCE, 0.0)))
        for port, values in wanted:
            values |= {"pos": tracks.at(port)}
            element = tree.new("trackCondition", id=tree.ids.fresh(f"{port.track}_condition"), **values)
            tree.within(tracks.elements[line.id], "trackElements", "trackConditions").append(element)
