"""The part of our extension that holds how the map is looked at, and the view that is not shown."""

from dataclasses import replace

from yardedit.formats.railml.document import flag, number, to_number
from yardedit.formats.railml.output import Lines, Value, in_order
from yardedit.formats.railml.records import children, one_of
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import Change, Element, Node, Note, Point, Yard
from yardedit.model.lens import MOST_WIDENING, PLAIN, Lens, Look, Views
from yardedit.model.view_upkeep import mending

_shown = one_of("map", "schematic")


def write(lines: Lines, yard: Yard) -> None:
    look, views = yard.properties.look, yard.properties.views
    if look.lens or look.true_map:
        lines.add("ye:look", **_lens_values(look.lens), trueMap=look.true_map or None)
    if views is None:
        return
    with lines.within("ye:views", shown="schematic" if views.schematic_shown else "map", **_lens_values(views.lens)):
        placed: list[Node | Note] = [*in_order(yard.nodes.values()), *in_order(yard.notes.values())]
        for item in placed:
            if item.other_at:
                lines.add("ye:otherPlace", item=item.id, x=item.other_at.x, y=item.other_at.y)
        for track in in_order(yard.tracks.values()):
            if track.other_bends or not track.other_pinned:
                bends = " ".join(repr(float(value)).removesuffix(".0") for at in track.other_bends for value in at)
                lines.add("ye:otherCourse", item=track.id, bends=bends or None, pinned=track.other_pinned and None)
        for backdrop in in_order(yard.backdrops.values()):
            if backdrop.in_other_view:
                lines.add("ye:otherBackdrop", item=backdrop.id)


def _lens_values(lens: Lens | None) -> dict[str, Value]:
    return {"angle": lens.angle, "widening": lens.widening} if lens else {}


def read(yard: Yard, extension: Xml) -> None:
    properties = yard.properties
    others: dict[str, Element] = {}
    for element in children(extension, "look"):
        properties = replace(properties, look=Look(_lens(element), flag(element, "trueMap")))
    for element in children(extension, "views"):
        views = Views(_shown(element, "shown") == "schematic", _lens(element) or PLAIN)
        properties, others = replace(properties, views=views), _with_other_view(yard, element)
    yard.apply(Change((yard.properties, *filter(None, map(yard.get, others))), (properties, *others.values())))
    if properties.views:
        yard.apply(mending(yard))  # Another program may have added tracks.


def _with_other_view(yard: Yard, views: Xml) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for element in children(views, "otherPlace"):
        if item := yard.nodes.get(key := element.get("item", "")) or yard.notes.get(key):
            found[key] = replace(item, other_at=Point(number(element, "x") or 0.0, number(element, "y") or 0.0))
    for element in children(views, "otherCourse"):
        if track := yard.tracks.get(element.get("item", "")):
            pinned = flag(element, "pinned", default=True)
            found[track.id] = replace(track, other_bends=_bends(element), other_pinned=pinned)
    for element in children(views, "otherBackdrop"):
        if backdrop := yard.backdrops.get(element.get("item", "")):
            found[backdrop.id] = replace(backdrop, in_other_view=True)
    return found


def _bends(element: Xml) -> tuple[Point, ...]:
    words = element.get("bends", "").split()
    values = [value for value in map(to_number, words) if value is not None]
    if len(values) < len(words) or len(values) % 2:
        raise fault(element, "the bends of otherCourse must be pairs of numbers")
    return tuple(map(Point, values[::2], values[1::2]))


def _lens(element: Xml) -> Lens | None:
    angle, widening = number(element, "angle"), number(element, "widening")
    if angle is None and widening is None:
        return None
    return Lens(angle or 0.0, min(max(widening or 1.0, 1.0), MOST_WIDENING))
