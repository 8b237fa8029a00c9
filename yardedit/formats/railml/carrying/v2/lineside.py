"""What lies along the file's tracks moves with the metres that it lies on. Markers also follow their own edits."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise

from yardedit.formats.railml.carrying.comparison import MarkerFate
from yardedit.formats.railml.carrying.tree import detach, parent_of, put, swap, value_of
from yardedit.formats.railml.carrying.v2.tracks import Tracks
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.v2.lineside import signal_type_of
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, Marker, Port
from yardedit.model.switches import other_side

_TOPOLOGY = ("trackBegin", "trackEnd", "switch", "crossing")
_LONG = ("platformEdge", "serviceSection", "tunnel", "brigde", "bridge", "trackCondition")
"""These reach from their position for their length."""
_LISTS = {
    "signal": ("ocsElements", "signals"),
    "derailer": ("ocsElements", "derailers"),
    "platform": ("trackElements", "platformEdges"),
}
_DIRECTIONS = {"end": "up", "begin": "down"}


class Lineside:
    def __init__(self, tracks: Tracks) -> None:
        self._tracks, self._tree, self._comparison = tracks, tracks.tree, tracks.comparison
        self._fates = self._comparison.marker_fates()
        self.moved: dict[Xml, Marker] = {}
        """The markers that are new, or that the user has moved."""

    def carry(self) -> None:
        tracks, markers = self._tracks, {fate.element for fate in self._fates}
        stirred = [source for source in tracks.old if source not in tracks.intact]
        found = {source: list(self._things(source, markers)) for source in stirred}
        paths = {xml: self._path(xml) for things in found.values() for xml in things}
        detach(*paths)
        for source, things in found.items():
            for xml, start, stop in self._stretches(source, things):
                self._lay(xml, paths[xml], source, start, stop)
        laid = {word(xml, "id"): xml for xml in paths if xml.getparent() is not None}
        for source in stirred:
            self._carry_groups(source, laid)
        for key in sorted(tracks.lines.keys() - tracks.intact):
            self._carry_states(key)
            self._sort(tracks.elements[key], paths)
        self._carry_markers()

    def _things(self, source: str, markers: Collection[Xml]) -> Iterator[Xml]:
        placed = self._tracks.placed(self._tracks.old[source])
        return (xml for xml in placed if xml not in markers and local_name(xml) not in _TOPOLOGY)

    def _path(self, element: Xml) -> list[str]:
        tags = [str(each.tag) for each in element.iterancestors()]
        return tags[: tags.index(self._tree.tag("track"))][::-1]

    def _stretches(self, source: str, things: Sequence[Xml]) -> Iterator[tuple[Xml, float, float]]:
        """A change holds until the next of its kind and direction."""
        first, last = self._comparison.extent(source)
        runs = defaultdict(list)
        for xml in things:
            position = self._comparison.clamped(source, value_of(xml, "pos") or 0.0)
            if _is_change(xml):
                runs[run_of(xml)].append((position, xml))
            else:
                yield xml, position, position + (value_of(xml, "length") or 0.0) * (local_name(xml) in _LONG)
        for (_, down, *_), changes in runs.items():
            changes.sort(key=lambda change: change[0], reverse=down)
            places = [*dict.fromkeys(position for position, _ in changes), first if down else last]
            until = dict(pairwise(places))
            yield from ((xml, min(at, until[at]), max(at, until[at])) for at, xml in changes)

    def _lay(self, element: Xml, path: list[str], source: str, start: float, stop: float) -> None:
        tracks, down, is_change = self._tracks, word(element, "dir") == "down", _is_change(element)
        pieces = tracks.atlas.pieces(source, start, stop)
        is_directed = is_change and word(element, "dir") in ("up", "down")
        pieces = pieces[::-1] if is_change and down else pieces
        for piece, xml in zip(pieces, self._tree.copies(element), strict=False):
            at_the_top = is_directed and down != piece.flipped
            stood = piece.stop if at_the_top != piece.flipped else piece.start
            if abs(stood - (stop if is_change and down else start)) > TOLERANCE:
                # It stands elsewhere than it did, for the same stretch.
                detach(*list(self._tree.children(xml, "geoCoord")))
                mileage = next(self._comparison.old_mileages(source, stood), None)
                put(xml, absPos=round(mileage, 6) if mileage is not None and "absPos" in xml.attrib else None)
            put(xml, pos=round(piece.high if at_the_top else piece.low, 6))
            if start < stop and not is_change:
                put(xml, length=round(piece.high - piece.low, 6))
            if piece.flipped:
                _turn_round(xml, signs=not is_directed)
            self._tree.insert(self._tree.within(tracks.elements[piece.track], *path), xml)

    def _carry_groups(self, source: str, laid: Mapping[str, Xml]) -> None:
        """What has no position, such as a group of balises, follows its first member, or else its track."""
        tracks, tree = self._tracks, self._tree
        heirs = [] if source in tracks.lines else tracks.atlas.heirs(source)
        lists = [each for part in tree.children(tracks.old[source], "trackElements", "ocsElements") for each in part]
        for group in [each for found in lists for each in found if "pos" not in each.attrib]:
            members = [laid[key] for each in group if (key := word(each, "ref")) in laid]
            if members and parent_of(members[0]).tag == parent_of(group).tag:
                tree.insert(parent_of(members[0]), group)
            elif heirs:
                tree.insert(tree.within(tracks.elements[heirs[0]], *self._path(group)), group)

    def _carry_states(self, line_id: str) -> None:
        """A state may hold for only a part of its track."""
        tracks, tree = self._tracks, self._tree
        for states in list(tree.children(tracks.elements[line_id], "states")):
            for state in list(states):
                ends = [tree.child(state, tag) for tag in ("from", "to")]
                if (home := tracks.home(line_id)) and any(end is not None for end in ends):
                    stated = [None if end is None else value_of(end, "pos") for end in ends]
                    whole = self._comparison.extent(home)
                    start, stop = sorted(whole[at] if each is None else each for at, each in enumerate(stated))
                    pieces = [each for each in tracks.atlas.pieces(home, start, stop) if each.track == line_id]
                    for tag, position in zip(("from", "to"), pieces[0][1:3] if pieces else (), strict=False):
                        put(tree.within(state, tag), pos=round(position, 6))
                    detach(*([] if pieces else [state]))

    def _sort(self, track: Xml, moved: Collection[Xml]) -> None:
        for parent in {parent_of(xml) for xml in self._tracks.placed(track) if xml in moved}:
            slots = [index for index, each in enumerate(parent) if "pos" in each.attrib]
            members = list(parent)
            in_order = sorted((members[index] for index in slots), key=lambda each: value_of(each, "pos") or 0.0)
            for index, member in zip(slots, in_order, strict=True):
                members[index] = member
            parent[:] = members

    # Markers

    def _carry_markers(self) -> None:
        tracks, done = self._tracks, set[str]()
        for fate in self._fates:
            groups = list(self._joined(fate.now))
            if not groups:
                detach(fate.element)
            for group, xml in zip(groups, self._tree.copies(fate.element), strict=False):
                if xml is not fate.element:
                    xml.set("id", self._tree.ids.of(group[0].id))
                self._update(xml, fate, group)
            done.update(marker.id for marker in fate.now)
        for marker in tracks.yard.markers.values():
            if marker.id not in done and (new := tracks.written.get(self._tree.ids.of(marker.id))) is not None:
                self._seat(new, marker)
                put(new, pos=(value_of(new, "pos") or 0.0) + tracks.start(tracks.layout.line_of[marker.track].id))
                self.moved[new] = marker

    def _span(self, marker: Marker) -> tuple[float, float]:
        ends = (marker.position, marker.position + marker.length)
        low, high = sorted(self._tracks.position(marker.track, each) for each in ends)
        return low, high

    def _joined(self, markers: list[Marker]) -> Iterator[list[Marker]]:
        """The parts of a platform that run on along one line, and have one name."""
        lines = self._tracks.layout.line_of
        groups: list[list[Marker]] = []
        for marker in sorted(markers, key=lambda each: (lines[each.track].id, self._span(each))):
            last = groups[-1][-1] if groups else None
            is_alike = last and (lines[last.track], last.name) == (lines[marker.track], marker.name)
            if last and is_alike and abs(self._span(last)[1] - self._span(marker)[0]) < 10 * TOLERANCE:
                groups[-1].append(marker)
            else:
                groups.append([marker])
        return iter(sorted(groups, key=lambda group: markers[0] not in group))

    def _seat(self, element: Xml, marker: Marker) -> None:
        parent = self._tree.within(self._tracks.element_under(marker.track), *_LISTS[marker.kind])
        if element.getparent() is not parent:
            self._tree.insert(parent, element)

    def _update(self, element: Xml, fate: MarkerFate, group: list[Marker]) -> None:
        tracks, old, marker = self._tracks, fate.old, group[0]
        layout, forward = tracks.layout, tracks.layout.forward(marker.track)
        if fate.moved or element is not fate.element or layout.line_of[marker.track].id not in tracks.intact:
            self._seat(element, marker)
            low, high = self._span(marker)[0], self._span(group[-1])[1]
            put(element, pos=low, **({"length": round(high - low, 6)} if marker.kind == "platform" else {}))
            if (fate.moved or old.length) and "absPos" in element.attrib:
                put(element, absPos=tracks.mileage(marker.track, marker.position + (0 if forward else marker.length)))
        if fate.moved:
            self.moved[element] = marker
        put(
            element,
            **{fact: getattr(marker, fact) for fact in ("name", "code") if getattr(marker, fact) != getattr(old, fact)},
        )
        if marker.signal_type != old.signal_type:
            put(element, type=signal_type_of(marker.signal_type))
        direction = marker.direction and layout.towards(Port(marker.track, marker.direction))
        if direction != old.direction:
            put(element, dir=direction and _DIRECTIONS[direction])
        side = marker.side if forward else other_side(marker.side)
        if side != old.side or direction != old.direction:
            names = [name for name in element.attrib if name.rpartition("}")[2] in ("side", "derailSide")]
            own = {"platform": ["side"], "derailer": ["derailSide"], "signal": []}[marker.kind]
            put(element, **dict.fromkeys(names or own, side))


def run_of(change: Xml) -> tuple[str, bool, str, str, str]:
    """Changes that are alike in this end one another."""
    profile, category, etcs = (word(change, name) for name in ("profileRef", "trainCategory", "etcsTrainCategory"))
    return str(change.tag), word(change, "dir") == "down", profile, category, etcs


def _is_change(element: Xml) -> bool:
    return local_name(element).endswith("Change") and local_name(element) != "mileageChange"


def _turn_round(element: Xml, *, signs: bool) -> None:
    """A slope or a radius that has no direction of its own is seen towards the track's end."""
    swap(element, "dir", "up", "down")
    for name in element.attrib:
        if name.rpartition("}")[2] in ("side", "derailSide", "insulatedRail", "posInTrack"):
            swap(element, name, "left", "right")
            swap(element, name, "leftRail", "rightRail")
    for name in ("slope", "radius") if signs else ():
        if value := value_of(element, name):
            put(element, **{name: -value})
