"""What railML 3 says of a track in elements of their own: name, type, lock, speed limit, gauge, clearance and road."""

from collections import defaultdict
from collections.abc import Iterator

from yardedit.formats.railml.carrying import references
from yardedit.formats.railml.carrying.atlas import Atlas
from yardedit.formats.railml.carrying.tree import detach, parent_of, put, take_over, value_of
from yardedit.formats.railml.carrying.v3.elements import Elements
from yardedit.formats.railml.carrying.v3.naming import rename
from yardedit.formats.railml.document import flag, word
from yardedit.formats.railml.v3.dialect import DIALECT
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml
from yardedit.model import Road, Track, Yard

_ROUNDS = 3
_SAME = 1e-3
_CLEARANCE_POINTS = ("clearancePoint", "virtualClearancePoint")
_WORDS = {
    "length": "lengths",
    "name": "names",
    "code": "codes",
    "role": "roles",
    "usage": "types",
    "locked": "locks",
    "speed_limit": "speed limits",
    "gauges": "gauges",
    "begin_clearance": "clearance marks",
    "end_clearance": "clearance marks",
}


class Facts:
    def __init__(self, elements: Elements) -> None:
        self._elements, self._tree, self._comparison = elements, elements.tree, elements.comparison
        self._yard, self._added = elements.yard, set[str]()
        self._present = set(self._tree.root.xpath("//@id", smart_strings=False))
        self._owners: dict[str, defaultdict[str, dict[Xml, None]]] = {}
        """By tag and net element, as at the start of a round."""

    def settle(self, report: Report) -> None:
        """Many of these follow from several elements. So the file is read back, and put right."""
        for track in self._elements.stirred:
            if not track.origins:
                self._give_track(track)
        self._settle_lengths()
        for road in self._yard.roads.values():
            self._settle_road(road)
        for attempt in range(_ROUNDS + 1):
            if not (wrong := list(self._misread(self._tree.read_back()))) or attempt == _ROUNDS:
                break
            self._owners.clear()
            for track, fact in wrong:
                self._mend(track, fact)
        for track, fact in wrong:
            report.add("left out", f"{_WORDS[fact]} that the imported file's own rules override", track.id)

    def _misread(self, found: Yard) -> Iterator[tuple[Track, str]]:
        """The names that the file gives the parts of a track that was split are no misreading."""
        comparison, atlas = self._comparison, Atlas((key, track.origins) for key, track in found.tracks.items())
        for track in self._yard.tracks.values():
            if len(twins := atlas.heirs(self._elements.id_of(track.id))) != 1:
                continue
            twin, is_intact = found.tracks[twins[0]], comparison.is_intact(track)
            for fact in _WORDS:
                own, read = getattr(track, fact), getattr(twin, fact)
                if fact == "usage":
                    own, read = DIALECT.track_type(track), DIALECT.track_type(twin)
                if own == read or (isinstance(own, int | float) and read is not None and abs(own - read) < _SAME):
                    continue
                if (fact == "name" and not is_intact and not own) or (
                    fact.endswith("clearance") and own > track.length
                ):
                    continue
                if fact != "name" or comparison.is_edited(track, fact) or len(comparison.forebears(track)) > 1:
                    yield track, fact

    def _mend(self, track: Track, fact: str) -> None:
        if fact == "length":
            put(self._elements.of[track.id], length=track.length)
        elif fact in ("name", "code", "role", "usage"):
            self._describe(track, fact)
        elif fact == "locked":
            self._lock(track)
        elif fact == "speed_limit":
            self._replace(track, "speeds", "speedSection", "maxSpeed")
        elif fact == "gauges":
            self._replace(track, "trackGauges", "trackGauge", "value")
        else:
            self._mark_clearances(track)

    def _members(self, owner: Xml) -> list[Xml]:
        return list(self._tree.below(owner, "associatedNetElement", "spotLocation"))

    def _on(self, track: Track, list_name: str, tag: str) -> Iterator[tuple[Xml, list[Xml], bool]]:
        """The elements that lie on a track, with their members there, and whether they lie nowhere else."""
        key = self._elements.id_of(track.id)
        if tag not in self._owners:
            self._owners[tag] = defaultdict(dict)
            for owner in self._tree.listed(list_name, tag):
                for member in self._members(owner):
                    self._owners[tag][word(member, "netElementRef")][owner] = None
        for owner in self._owners[tag][key]:
            members = self._members(owner)
            if owner.getparent() is not None and (here := [m for m in members if word(m, "netElementRef") == key]):
                yield owner, here, len(here) == len(members)

    # Tracks and roads

    def _give_track(self, track: Track) -> Xml:
        """Of those that cover a net element the first names it."""
        (element,) = self._elements.written_on(track, "track")[:1]
        if track.id not in self._added:
            self._added.add(track.id)
            tracks = self._tree.within(self._tree.infrastructure, "functionalInfrastructure", "tracks")
            tracks.insert(0, element) if track.origins else tracks.append(element)
            ends = list(self._tree.children(element, "trackBegin", "trackEnd"))
            detach(*(end for end in ends if word(end, "ref") not in self._present))
        return element

    def _describe(self, track: Track, fact: str) -> None:
        covering = list(self._on(track, "tracks", "track"))
        element = covering[0][0] if len(covering) == 1 and covering[0][2] else self._give_track(track)
        if fact in ("role", "usage"):
            put(element, type=DIALECT.track_type(track))
            return
        values = (track.name, None) if fact == "name" else (None, track.code)
        rename(self._tree, element, *values)
        if not getattr(track, fact):
            rename(self._tree, self._elements.of[track.id], *values)

    def _settle_lengths(self) -> None:
        """Of each `track` that lies on a net element whose length has changed."""
        lengths = {self._elements.id_of(key): track.length for key, track in self._yard.tracks.items()}
        changed = {self._elements.id_of(track.id) for track in self._elements.stirred}
        for element in self._tree.listed("tracks", "track"):
            members = {each: word(each, "netElementRef") for each in self._tree.below(element, "associatedNetElement")}
            if changed.intersection(members.values()) and lengths.keys() >= set(members.values()):
                metres = sum(_covered(member, lengths[key]) for member, key in members.items())
                for length in self._tree.children(element, "length"):
                    if (
                        word(length, "type") in ("physical", "")
                        and abs((value_of(length, "value") or 0) - metres) > _SAME
                    ):
                        put(length, value=round(metres, 6))

    def _settle_road(self, road: Road) -> None:
        tree, old = self._tree, self._comparison.base.roads.get(road.id)
        if old == road or (model := self._elements.written.get(tree.ids.of(road.id))) is None:
            return
        wanted = [self._elements.id_of(port.track) for port in road.tracks]
        tracks = tree.listed("tracks", "track")
        courses = {each: [word(member, "netElementRef") for member in self._members(each)] for each in tracks}
        element = next((each for each in tracks if word(each, "id") == word(model, "id")), None) if old else None
        if element is None:
            element = next((each for each in tracks if courses[each] in (wanted, wanted[::-1])), None)
        if element is None:
            longer = [each for each in tracks if len(courses[each]) > 1 and set(courses[each]) & set(wanted)]
            longer[0].addprevious(model) if longer else self._elements.add(model, "tracks")
            return
        if courses[element] != wanted and (old is None or old.tracks != road.tracks):
            olds = list(tree.children(element, "linearLocation", "areaLocation"))
            take_over(location := next(tree.children(model, "linearLocation")), olds[0], "id")
            detach(*olds, *tree.children(element, "trackBegin", "trackEnd"))
            tree.insert(element, location)
        if old is None or old.name != road.name:
            rename(tree, element, road.name, None)

    # Rules

    def _lock(self, track: Track) -> None:
        """A net element's own state comes before any other."""
        tree, element = self._tree, self._elements.of[track.id]
        key, value = word(element, "id"), "disabled" if track.locked else "operational"
        listed = [each for each in tree.below(tree.root, "elementState") if word(each, "refersToElement") == key]
        if olds := [*listed, *tree.children(element, "elementState")]:
            for state in olds:
                put(state, value=value)
                detach(*list(tree.children(state, "validityTime", "validity")))
            return
        state = tree.new("elementState", id=tree.ids.fresh(f"{key}_state"), value=value)
        if word(tree.root, "version") >= "3.3":
            element.append(state)
            return
        put(state, refersToElement=key)
        states = tree.within(tree.infrastructure, "infrastructureStates")
        if not len(states) or word(states[-1], "id") not in self._added:
            states.append(tree.new("infrastructureState", id=tree.ids.fresh("state")))
            self._added.add(word(states[-1], "id"))
        states[-1].append(state)

    def _replace(self, track: Track, list_name: str, tag: str, attribute: str) -> None:
        """An element that lies on this track alone takes the new value. One that reaches further gives the track up."""
        models, is_stated = self._elements.written_on(track, tag), False
        for owner, members, alone in list(self._on(track, list_name, tag)):
            if flag(owner, "isTemporary") or owner in models:
                continue
            if alone and len(models) == 1:
                take_over(owner, models[0], attribute)
                is_stated |= all(_covered(each, track.length) >= track.length - _SAME for each in members)
            else:
                for member in members:
                    location = parent_of(member)
                    references.remove(member)
                    references.renumber(list(location))
        for model in [] if is_stated and track.id not in self._added else models:
            self._elements.add(model, list_name)

    def _mark_clearances(self, track: Track) -> None:
        tree = self._tree
        models = self._elements.written_on(track, "trainDetectionElement")
        olds = [each for each, _, _ in self._on(track, "trainDetectionElements", "trainDetectionElement")]
        names = {word(each, "id") for each in olds}
        detach(*[each for each in tree.below(tree.root, "hasGaugeClearanceMarker") if word(each, "ref") in names])
        detach(*(each for each in olds if word(each, "type") in _CLEARANCE_POINTS))
        for model in models:
            self._elements.add(model, "trainDetectionElements")


def _covered(member: Xml, length: float) -> float:
    def end(suffix: str, usual: float) -> float:
        metres, fraction = value_of(member, "pos" + suffix), value_of(member, "intrinsicCoord" + suffix)
        return metres if metres is not None else usual if fraction is None else fraction * length

    return abs(end("End", length) - end("Begin", 0.0))
