"""The net elements of the file, one for each of the yard's tracks, and what the other steps need to know of them."""

from yardedit.formats.railml.carrying import references
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.carrying.tree import Tree, by_id, detach, put
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.output import Lines, in_order
from yardedit.formats.railml.reading import Reading
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v3.elements import NetElements
from yardedit.formats.railml.v3.writing import Writer
from yardedit.formats.report import Report, no_progress
from yardedit.formats.xml_input import Xml
from yardedit.model import Track


def net_elements(reading: Reading) -> NetElements:
    """As the reader saw them, to find out where the file places things."""
    found = NetElements(reading.document, Survey(Report(), no_progress, {}))
    for origin in (origin for track in reading.yard.tracks.values() for origin in track.origins):
        if element := found.get(origin.track):
            element.length = max(element.length or 0.0, origin.stop)
    for element in found.all:
        element.length = element.length or 0.0
    return found


class Elements:
    def __init__(self, tree: Tree, comparison: Comparison, reading: Reading) -> None:
        self.tree, self.comparison, self.yard = tree, comparison, comparison.yard
        self.found = net_elements(reading)
        self.old = {source: comparison.elements[source] for source in comparison.sources}
        self._old_ids = {source: word(element, "id") for source, element in self.old.items()}
        self.source_of = {element: source for source, element in self.old.items()}
        self.intact = {source for source in self.old if self._is_intact(source)}
        """The file's net elements along which nothing has to be moved."""
        self.of = {old.id: self.old[source] for source in self.intact for old in comparison.sources[source]}
        """The element for each track."""
        self.stirred = [track for track in in_order(self.yard.tracks.values()) if track.id not in self.of]
        self.writer = Writer(self.yard, plain=True, lines=Lines(), ids=tree.ids)
        self.written: dict[str, Xml] = {}
        """The elements that our own writer makes of the yard, once `write` has been called."""
        self._on_tracks: dict[tuple[str, str], list[Xml]] = {}
        last = list(self.old.values())[-1]
        for track in self.stirred:
            if (element := self.old.get(track.id)) is None:
                element = tree.new("netElement", id=tree.ids.of(track.id))
                beside = self.old.get(track.origins[0].track) if track.origins else None
                (last if beside is None else beside).addnext(element)
                last = element if beside is None else last
            self.of[track.id] = element

    def _is_intact(self, source: str) -> bool:
        """One that was read as several tracks stays one only while nothing on it changes."""
        base, yard, olds = self.comparison.base, self.yard, self.comparison.sources[source]
        if not all(old.id in yard.tracks and self.comparison.is_intact(yard.tracks[old.id]) for old in olds):
            return False
        keys = (key for old in olds for key in (old.id, old.begin, old.end))
        same_markers = (base.markers_on(old.id) == yard.markers_on(old.id) for old in olds)
        return not olds[1:] or (all(map(self.comparison.is_same, keys)) and all(same_markers))

    def write(self) -> None:
        self.written = by_id(self.tree.parsed(self.writer.document()))
        for element in self.written.values():
            if local_name(element) in ("track", "speedSection", "trackGauge", "trainDetectionElement"):
                under = {word(each, "netElementRef") for each in element.iterfind(".//*[@netElementRef]")}
                if len(under) == 1:
                    self._on_tracks.setdefault((under.pop(), local_name(element)), []).append(element)
        for track in self.stirred:
            put(self.of[track.id], length=track.length)

    def id_of(self, track_id: str) -> str:
        return word(self.of[track_id], "id")

    def written_on(self, track: Track, tag: str) -> list[Xml]:
        """Those of our writer's elements that lie on this track alone."""
        return self._on_tracks.get((self.tree.ids.of(track.id), tag), [])[::-1]

    def add(self, element: Xml, list_name: str) -> Xml:
        return self.tree.insert(
            self.tree.within(self.tree.infrastructure, "functionalInfrastructure", list_name), element
        )

    def enlist(self, key: str) -> None:
        """A new net element or relation belongs to the micro level."""
        levels = self.tree.below(self.tree.infrastructure, "level")
        for level in [each for each in levels if word(each, "descriptionLevel").lower() == "micro"][:1]:
            level.append(self.tree.new("networkResource", ref=key))

    def retire_old(self) -> None:
        """The net elements that no track stands for go, and what names them names their heirs."""
        atlas, tree = self.comparison.atlas, self.tree
        stirred = [source for source in self.old if source not in self.intact]
        heirs = {self._old_ids[source]: list(map(self.id_of, atlas.heirs(source))) for source in stirred}
        references.share_out(tree, heirs, "networkResource", "elementPart")
        for state in list(tree.below(tree.root, "elementState")):
            for heir, twin in zip(heirs.get(word(state, "refersToElement"), ()), tree.copies(state), strict=False):
                twin.set("refersToElement", heir)
                if twin is not state:
                    state.addnext(twin)
        for track in self.stirred:
            if not track.origins:
                self.enlist(self.id_of(track.id))
        dead = [source for source in stirred if source not in self.yard.tracks]
        detach(*(self.old[source] for source in dead))
        gone = (self._old_ids[source] for source in dead)
        references.redirect(tree.root, {key: heirs[key][0] for key in gone if heirs[key]})
