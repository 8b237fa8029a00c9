"""What the file locates on its net elements moves with the metres that it lies on. Markers also follow their edits."""

from itertools import pairwise

from yardedit.formats.railml.carrying import references
from yardedit.formats.railml.carrying.atlas import Piece, joined
from yardedit.formats.railml.carrying.comparison import MarkerFate
from yardedit.formats.railml.carrying.schema import LOCATIONS
from yardedit.formats.railml.carrying.tree import detach, parent_of, put, swap, take_over, value_of
from yardedit.formats.railml.carrying.v3.courses import Courses
from yardedit.formats.railml.carrying.v3.elements import Elements
from yardedit.formats.railml.carrying.v3.naming import rename
from yardedit.formats.railml.document import flag, local_name, word
from yardedit.formats.railml.v3.dialect import DIRECTIONS, SIGNAL_KINDS, seen_towards
from yardedit.formats.railml.v3.elements import Span, Spot
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, Marker, Port, Track, opposite
from yardedit.model.switches import other_side

_AT_ITS_NODE = 1.0
_OF_NODES = ("switchIS", "crossing", "bufferStop", "border")
_LISTS = {"signal": "signalsIS", "derailer": "derailersIS", "platform": "platforms"}


class Locations:
    """To be made before anything is moved."""

    def __init__(self, elements: Elements, courses: Courses) -> None:
        self._elements, self._courses, self._tree = elements, courses, elements.tree
        self._comparison, self._yard = elements.comparison, elements.yard
        owners = dict.fromkeys(map(parent_of, self._tree.below(self._tree.root, *LOCATIONS)))
        self._spots = {owner: list(elements.found.spots(owner)) for owner in owners}
        self._spans = {owner: list(elements.found.spans(owner)) for owner in owners}
        self._stretches: dict[Xml, Piece] = {}
        self.moved: dict[Xml, Marker] = {}
        """The markers that are new, or that the user has moved."""

    def carry(self) -> None:
        fates = {fate.element: fate for fate in self._comparison.marker_fates()}
        for owner in self._spots:
            if (fate := fates.get(owner)) is None or (fate.now and not fate.moved):
                for spot in self._spots[owner]:
                    self._carry_spot(owner, spot, fate.now[0].track if fate else "")
                self._carry_spans(owner)
        self._carry_the_unplaced()
        done = {marker.id for fate in fates.values() for marker in fate.now}
        for fate in fates.values():
            self._update(fate)
        for key, marker in self._yard.markers.items():
            if key not in done and (element := self._elements.written.get(self._tree.ids.of(key))) is not None:
                self.moved[self._add(element, marker)] = marker

    def _is_stirred(self, element: Xml) -> bool:
        return self._elements.source_of[element] not in self._elements.intact

    # Spots

    def _carry_spot(self, owner: Xml, spot: Spot, preferred: str) -> None:
        source, xml = self._elements.source_of[spot.element.xml], spot.xml
        there = self._comparison.clamped(source, spot.position)
        places = sorted(self._comparison.atlas.places(source, there), key=lambda place: place.track != preferred)
        if not places:
            references.remove(xml)
            return
        key, position, flipped = places[0]
        if self._is_stirred(spot.element.xml):
            if local_name(owner) in _OF_NODES and (port := self._port_at(owner, source, there)):
                key, position = port.track, self._yard.tracks[port.track].length * (port.end == "end")
            track = self._yard.tracks[key]
            put(xml, netElementRef=self._elements.id_of(key))
            _put_position(xml, "", position, track, always=True)
            if flipped:
                swap(xml, "applicationDirection", "normal", "reverse")
        if key in self._courses.edited:
            for coordinate in list(self._tree.children(xml, "linearCoordinate")):
                self._courses.settle_measure(coordinate, self._yard.tracks[key], position)

    def _port_at(self, owner: Xml, source: str, position: float) -> Port | None:
        """What stands for a node stays at it, whatever the track's length."""
        base, near = self._comparison.base, []
        for old in self._comparison.sources[source]:
            for port, at in (
                (Port(old.id, "begin"), old.origins[0].start),
                (Port(old.id, "end"), old.origins[-1].stop),
            ):
                if abs(at - position) <= _AT_ITS_NODE:
                    near.append((base.node_at(port).id != word(owner, "id"), abs(at - position), port))
        return self._comparison.heirs.get(min(near)[2]) if near else None

    def _carry_the_unplaced(self) -> None:
        """A location may name just a net element. It goes with that, or with what its heir becomes."""
        known = {spot.xml for spots in self._spots.values() for spot in spots}
        for xml in list(self._tree.below(self._tree.root, "spotLocation")):
            element = None if xml in known else self._elements.found.get(word(xml, "netElementRef"))
            if element and self._is_stirred(element.xml) and not self._comparison.atlas.heirs(element.id):
                references.remove(xml)

    # Stretches

    def _carry_spans(self, owner: Xml) -> None:
        spans = self._spans[owner]
        if not any(self._is_stirred(span.element.xml) or span.element.id in self._courses.edited for span in spans):
            return
        runs: dict[Xml, list[Xml]] = {}
        for span in spans:
            runs.setdefault(parent_of(span.xml), []).extend(self._carry_span(span))
        for location, members in runs.items():
            members = self._joined(members)
            olds = [span.xml for span in spans if span.xml.getparent() is location]
            if not members:
                detach(*olds[1:])
                references.remove(olds[0])
                continue
            place = location.index(olds[0])
            detach(*olds)
            location[place:place] = members
            for sequence, member in enumerate(members if "sequence" in olds[0].attrib else (), 1):
                put(member, sequence=sequence)

    def _carry_span(self, span: Span) -> list[Xml]:
        source, forward = self._elements.source_of[span.element.xml], flag(span.xml, "keepsOrientation", default=True)
        start, stop = (self._comparison.clamped(source, each) for each in (span.start, span.stop))
        is_stirred = self._is_stirred(span.element.xml)
        if not is_stirred and source not in self._courses.edited:
            return [span.xml]
        falls = self._falls(span, forward)
        pieces, members = self._comparison.atlas.pieces(source, start, stop)[:: 1 if forward else -1], []
        for piece, xml in zip(pieces, self._tree.copies(span.xml), strict=False):
            track = self._yard.tracks[piece.track]
            ends = [(piece.low, piece.start != start), (piece.high, piece.stop != stop)]
            if piece.flipped:
                ends = [(piece.high, ends[0][1]), (piece.low, ends[1][1])]
            is_part = piece.high - piece.low < track.length - TOLERANCE
            for suffix, (position, is_cut) in zip(("Begin", "End"), ends[:: -1 if falls else 1], strict=True):
                if is_stirred:
                    _put_position(xml, suffix, position, track, always=is_part)
                if is_cut:
                    detach(*list(self._tree.children(xml, "geometricCoordinate" + suffix)))
                for coordinate in list(self._tree.children(xml, "linearCoordinate" + suffix)):
                    if is_cut or track.id in self._courses.edited:
                        self._courses.settle_measure(coordinate, track, position)
            put(xml, netElementRef=self._elements.id_of(track.id))
            if piece.flipped:
                put(xml, keepsOrientation=not forward)
            self._stretches[xml] = piece
            members.append(xml)
        return members

    def _falls(self, span: Span, forward: bool) -> bool:
        """Whether what the file calls its begin is at the higher position."""
        for name in ("pos", "intrinsicCoord"):
            begin, end = (value_of(span.xml, name + suffix) for suffix in ("Begin", "End"))
            if begin is not None and end is not None:
                return begin > end
        return not forward

    def _joined(self, members: list[Xml]) -> list[Xml]:
        """Two that a merge has brought onto one track become one."""
        lost = set()
        for one, other in pairwise(members):
            first, second = self._stretches.get(one), self._stretches.get(other)
            if not first or not second or word(one, "keepsOrientation") != word(other, "keepsOrientation"):
                continue
            if len(wholes := joined([first, second._replace(flipped=first.flipped)])) == 1:
                whole = self._stretches[other] = wholes[0]
                ends = (whole.low, whole.high)[:: 1 if first.low <= second.low else -1]
                for suffix, position in zip(("Begin", "End"), ends, strict=True):
                    _put_position(other, suffix, position, self._yard.tracks[whole.track], always=True)
                detach(*[each for each in other if local_name(each).endswith("Begin")])
                other[0:0] = [each for each in one if local_name(each).endswith("Begin")]
                lost.add(one)
        return [member for member in members if member not in lost]

    # Markers

    def _add(self, element: Xml, marker: Marker) -> Xml:
        """From 3.2 on a platform's edge has an element of its own."""
        if marker.kind == "platform" and word(self._tree.root, "version") > "3.1":
            element.tag = self._tree.tag("platformEdge")
            return self._elements.add(element, "platformEdges")
        return self._elements.add(element, _LISTS[marker.kind])

    def _update(self, fate: MarkerFate) -> None:
        element, old, tree = fate.element, fate.old, self._tree
        if not fate.now:
            detach(element)
            return
        marker, turned = fate.now[0], fate.flipped and not fate.moved
        direction = marker.direction and (opposite(marker.direction) if turned else marker.direction)
        side = other_side(marker.side) if turned else marker.side
        if fate.moved:
            self._relocate(element, fate.now)
            self.moved[element] = marker
        elif direction != old.direction:
            for location in list(tree.children(element, *LOCATIONS))[:1]:
                against = any(not flag(each, "keepsOrientation", default=True) for each in location[:1])
                towards = marker.direction and (opposite(marker.direction) if against else marker.direction)
                put(location, applicationDirection=DIRECTIONS[towards])
        if fate.moved or (direction, side) != (old.direction, old.side):
            self._put_side(element, marker, seen_towards(direction, side) != seen_towards(old.direction, old.side))
        rename(
            tree,
            element,
            marker.name if marker.name != old.name else None,
            marker.code if marker.code != old.code else None,
        )
        if marker.signal_type != old.signal_type:
            self._put_type(element, marker.signal_type)

    def _relocate(self, element: Xml, markers: list[Marker]) -> None:
        tree, track = self._tree, self._yard.tracks[markers[0].track]
        models = [self._elements.written[tree.ids.of(marker.id)] for marker in markers]
        location, *rest = (next(tree.children(model, *LOCATIONS)) for model in models)
        location.extend(member for each in rest for member in list(each))
        olds = list(tree.children(element, *LOCATIONS))
        for old in [each for each in olds if each.tag == location.tag][:1]:
            take_over(location, old, "id")
            for coordinate in list(tree.children(old, "linearCoordinate")) if not rest else ():
                location.append(coordinate)
                self._courses.settle_measure(coordinate, track, markers[0].position)
        detach(*olds)
        tree.insert(element, location)
        for length in tree.children(element, "length"):
            if word(length, "type") in ("physical", ""):
                put(length, value=sum(marker.length for marker in markers))

    def _put_side(self, element: Xml, marker: Marker, has_changed: bool) -> None:
        side = seen_towards(marker.direction, marker.side)
        if marker.kind == "derailer":
            put(element, derailSide=side)
        elif marker.kind == "signal" and (has_changed or side != "right"):
            put(self._tree.within(element, "signalConstruction"), positionAtTrack=side)
        for coordinate in element.iterfind(".//*[@lateralSide]") if has_changed else ():
            swap(coordinate, "lateralSide", "left", "right")

    def _put_type(self, element: Xml, signal_type: str) -> None:
        """It is told by the signal from 3.2 on, and before that by its function in the interlocking."""
        tree = self._tree
        if word(tree.root, "version") > "3.1":
            detach(*list(tree.children(element, "isTrainMovementSignal")))
            for each in ("main", "distant") if signal_type == "combined" else filter(None, [signal_type]):
                tree.insert(element, tree.new("isTrainMovementSignal", type=each))
            return
        if (kind := SIGNAL_KINDS.get(signal_type)) and tree.child(element, kind) is None:
            tree.insert(element, tree.new(kind))
        for signal in tree.below(tree.root, "signalIL"):
            if any(word(each, "ref") == word(element, "id") for each in tree.children(signal, "refersTo")):
                put(
                    signal, function=signal_type if signal_type in ("main", "distant", "repeater", "shunting") else None
                )


def _put_position(xml: Xml, suffix: str, position: float, track: Track, *, always: bool) -> None:
    """In the ways that it is given already. `always` gives it in metres where it is given in neither."""
    metres, fraction = "pos" + suffix, "intrinsicCoord" + suffix
    if fraction in xml.attrib:
        put(xml, **{fraction: min(max(position / track.length, 0.0), 1.0) if track.length else value_of(xml, fraction)})
    if metres in xml.attrib or (always and fraction not in xml.attrib):
        put(xml, **{metres: round(position, 6)})
