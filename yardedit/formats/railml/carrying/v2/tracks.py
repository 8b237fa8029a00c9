"""The `track` elements of the file, one for each of the yard's lines, and what the other steps need of them."""

from collections.abc import Iterator

from yardedit.formats.railml.carrying import references
from yardedit.formats.railml.carrying.atlas import Atlas, flips
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.carrying.tree import Tree, by_id, detach, put, swap, take_over, value_of
from yardedit.formats.railml.carrying.v2.lines import Lines, origins_of
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.v2.lines import Line
from yardedit.formats.railml.v2.writing import Writer
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, Port, Track
from yardedit.model.mileage import mileage_at

_CONTENTS = ("trackTopology", "trackElements", "ocsElements")


class Tracks:
    def __init__(self, tree: Tree, comparison: Comparison) -> None:
        self.tree, self.comparison, self.yard = tree, comparison, comparison.yard
        self._lines = Lines(comparison, tree.ids)
        self.lines = {line.id: line for line in self._lines.all}
        self.writer = Writer(self.yard, self._lines.all, plain=True, ids=tree.ids)
        self.layout = self.writer.layout
        written = tree.parsed(self.writer.document())
        detach(*list(tree.below(written, "geoMappings", "geoCoord")))
        self.written = by_id(written)
        """The elements that our own writer makes of the yard."""
        self.origins = {key: origins_of(self.yard, line) for key, line in self.lines.items()}
        self.atlas = Atlas(self.origins.items())
        self.intact = {key for key, line in self.lines.items() if self._is_intact(line)}
        """The lines along which nothing has to be moved. Their positions begin where the file's do."""
        self.old = {source: comparison.elements[source] for source in comparison.sources}
        self._old_ids = {source: word(element, "id") for source, element in self.old.items()}
        self.elements: dict[str, Xml] = {}
        last = list(self.old.values())[-1]
        for line in sorted(self.lines.values(), key=lambda line: line.id in self.old):
            self.elements[line.id] = self._element(line, last)
            last = last if line.id in self._lines.homes else self.elements[line.id]
        for line in self.lines.values():
            if line.id in self._lines.homes:
                self._describe(line)

    def _is_intact(self, line: Line) -> bool:
        olds = [Port(old.id, "begin") for old in self.comparison.sources.get(line.id, ())]
        return list(line.ports) == olds and all(map(self.comparison.is_intact, self.members(line)))

    def home(self, line_id: str) -> str | None:
        return self._lines.homes.get(line_id)

    def members(self, line: Line) -> list[Track]:
        return [self.yard.tracks[port.track] for port in line.ports]

    def model(self, line: Line) -> Xml:
        return self.written[self.tree.ids.of(line.id)]

    def _element(self, line: Line, last: Xml) -> Xml:
        tree, home = self.tree, self._lines.homes.get(line.id)
        if home == line.id:
            return self.old[line.id]
        element = tree.new("track")
        element.attrib.update(dict((self.old[home] if home else self.model(line)).items()))
        element.set("id", tree.ids.of(line.id))
        if home:
            element.extend(tree.copy(each) for each in self.old[home] if local_name(each) not in _CONTENTS)
        (self.old[home] if home else last).addnext(element)
        return element

    def _describe(self, line: Line) -> None:
        comparison, home = self.comparison, self._lines.homes[line.id]
        element, model, members = self.elements[line.id], self.model(line), self.members(line)
        if line.name != self._lines.old_name(home):
            put(element, name=line.name)
        along = zip(self.origins[line.id], flips(self.origins[line.id]), strict=True)
        if all(flipped for origin, flipped in along if origin.track == home):
            swap(element, "mainDir", "up", "down")
        old = comparison.sources[home][0]
        for attribute, facts in (("type", ("role", "usage")), ("code", ("code",))):
            if any(getattr(members[0], fact) != getattr(old, fact) for fact in facts):
                take_over(element, model, attribute)
        if "mainDir" in model.attrib and any(comparison.is_edited(track, "one_way") for track in members):
            take_over(element, model, "mainDir")

    # Places

    def start(self, line_id: str) -> float:
        return self.comparison.extent(line_id)[0] if line_id in self.intact else 0.0

    def position(self, track_id: str, metres: float) -> float:
        return self.start(self.layout.line_of[track_id].id) + self.layout.position(track_id, metres)

    def at(self, port: Port) -> float:
        return self.start(self.layout.line_of[port.track].id) + self.layout.at(port)

    def reach(self, track: Track) -> tuple[float, float]:
        low, high = sorted((self.position(track.id, 0.0), self.position(track.id, track.length)))
        return low, high

    def element_under(self, track_id: str) -> Xml:
        return self.elements[self.layout.line_of[track_id].id]

    def placed(self, track: Xml) -> Iterator[Xml]:
        """The elements that have a position along it."""
        for child in track:
            if value_of(child, "pos") is not None:
                yield child
            elif local_name(child) != "states":
                yield from self.placed(child)

    def placed_on(self, track: Track) -> Iterator[tuple[Xml, float]]:
        """Each with its position on that track of ours."""
        low, high = self.reach(track)
        for element in list(self.placed(self.element_under(track.id))):
            if low - TOLERANCE <= (position := value_of(element, "pos") or 0.0) <= high + TOLERANCE:
                yield element, position - low if self.layout.forward(track.id) else high - position

    def mileage(self, track_id: str, position: float) -> float | None:
        posts = self.yard.tracks[track_id].mileage
        return round(mileage_at(posts, position), 6) if posts else None

    def retire_old(self) -> None:
        """Last of all, the file's tracks that no line stands for go, and what names them names their heirs."""
        heirs = {
            self._old_ids[source]: [word(self.elements[key], "id") for key in self.atlas.heirs(source)]
            for source in self.old
        }
        references.share_out(self.tree, heirs, "trackRef")
        dead = [source for source in self.old if source not in self.lines]
        detach(*(self.old[source] for source in dead))
        gone = {self._old_ids[source] for source in dead}
        detach(*[each for each in self.tree.below(self.tree.root, "trackVis") if word(each, "ref") in gone])
        references.redirect(self.tree.root, {key: heirs[key][0] for key in gone if heirs[key]})
