"""The steps, in their order."""

from yardedit.formats import losses
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.carrying.tree import Tree
from yardedit.formats.railml.carrying.v3.courses import Courses
from yardedit.formats.railml.carrying.v3.elements import Elements
from yardedit.formats.railml.carrying.v3.facts import Facts
from yardedit.formats.railml.carrying.v3.junctions import Junctions
from yardedit.formats.railml.carrying.v3.locations import Locations
from yardedit.formats.railml.reading import Reading
from yardedit.formats.report import Report


def edit(tree: Tree, comparison: Comparison, reading: Reading, report: Report) -> None:
    """The `report` is told what only our extension would hold."""
    elements = Elements(tree, comparison, reading)
    courses = Courses(elements, reading.drawing)
    locations, junctions = Locations(elements, courses), Junctions(elements)
    elements.write()
    locations.carry()
    junctions.rewire()
    courses.settle()
    courses.redraw(locations.moved)
    elements.retire_old()
    Facts(elements).settle(report)
    losses.of_railml3(comparison.yard, elements.writer.unwritten, report, comparison.is_as_imported)
