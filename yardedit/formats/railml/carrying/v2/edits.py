"""The steps, in their order."""

from yardedit.formats import losses
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.carrying.tree import Tree
from yardedit.formats.railml.carrying.v2 import conditions, facts
from yardedit.formats.railml.carrying.v2.junctions import Junctions
from yardedit.formats.railml.carrying.v2.lineside import Lineside
from yardedit.formats.railml.carrying.v2.places import Places
from yardedit.formats.railml.carrying.v2.tracks import Tracks
from yardedit.formats.railml.reading import Reading
from yardedit.formats.report import Report


def edit(tree: Tree, comparison: Comparison, reading: Reading, report: Report) -> None:
    """The `report` is told what only our extension would hold."""
    had_conditions = conditions.take_out(tree)
    tracks = Tracks(tree, comparison)
    junctions = Junctions(tracks, reading.survey.sides_from_the_tip)
    lineside, places = Lineside(tracks), Places(tracks, reading.drawing)
    lineside.carry()
    junctions.rewire()
    facts.settle_mileage(tracks, junctions.placed)
    places.settle(junctions.placed, lineside.moved)
    tracks.retire_old()
    conditions.put_in(tracks, had_any=had_conditions)
    facts.settle_rules(tracks, report)
    junctions.settle_sides(report)
    lines = [line.ports for line in tracks.lines.values()]
    losses.of_railml2(comparison.yard, tracks.writer.wiring.unwritten, lines, report, comparison.is_as_imported)
