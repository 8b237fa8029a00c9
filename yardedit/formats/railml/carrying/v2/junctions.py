"""Track ends, switches and crossings. A node that is as the file had it keeps its elements; another gets ours."""

from collections import defaultdict
from collections.abc import Iterator

from yardedit.formats.railml.carrying.tree import detach, parent_of, put, swap, take_over, value_of
from yardedit.formats.railml.carrying.v2.tracks import Tracks
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.v2.dialect import TURN_TRACK
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml
from yardedit.model import ENDS, Node, Port

END_TAGS = {"begin": "trackBegin", "end": "trackEnd"}
_END_KINDS = ("connection", "bufferStop", "openEnd", "macroscopicNode")


class Junctions:
    def __init__(self, tracks: Tracks, sides_from_the_tip: bool) -> None:
        self._from_the_tip = sides_from_the_tip
        self._tracks, self._tree, self._comparison = tracks, tracks.tree, tracks.comparison
        self._old_ends: dict[Port, Xml] = {}
        self._old_junctions: defaultdict[Port, list[Xml]] = defaultdict(list)
        """Both by the ports that the file gave."""
        for source, pieces in self._comparison.sources.items():
            topology = next(self._tree.children(tracks.old[source], "trackTopology"))
            for index, end in enumerate(ENDS):
                self._old_ends[Port(pieces[-index].id, end)] = next(self._tree.children(topology, END_TAGS[end]))
            cuts = [(old.origins[0].start, Port(old.id, "begin")) for old in pieces]
            cuts.append((pieces[-1].origins[0].stop, Port(pieces[-1].id, "end")))
            for xml in self._tree.below(topology, "switch", "crossing"):
                self._old_junctions[self._port_of(xml, cuts)].append(xml)
        self._ports = {xml: port for port, xml in self._old_ends.items()}
        self._ports |= {xml: port for port, each in self._old_junctions.items() for xml in each}
        self._spare = {word(each, "id"): each for xml in self._ports for each in xml.iter() if word(each, "id")}
        self._links = {port: self._tree.child(xml, "connection") for port, xml in self._old_ends.items()}
        self.placed: dict[Xml, Port] = {}
        """The ends, switches and crossings that the file has now."""

    def _port_of(self, junction: Xml, cuts: list[tuple[float, Port]]) -> Port:
        """On a track of no length, an incoming switch is at its begin."""
        position, base = value_of(junction, "pos") or 0.0, self._comparison.base
        end = "begin" if any(word(each, "orientation") == "incoming" for each in junction) else "end"

        def misfit(cut: tuple[float, Port]) -> tuple[float, bool, bool]:
            return abs(cut[0] - position), base.node_at(cut[1]).id != word(junction, "id"), cut[1].end != end

        return min(cuts, key=misfit)[1]

    def rewire(self) -> None:
        for node in self._tracks.yard.nodes.values():
            (self._keep if self._is_kept(node) else self._renew)(node)
        detach(*(xml for xml in self._ports if xml not in self.placed))
        self._renew_turn_tracks()
        for element, port in self.placed.items():
            self._name(element, self._tracks.yard.node_at(port))

    def settle_sides(self, report: Report) -> None:
        """Only circuits tell that a file sees sides from a switch's tip, and an edit may have opened them."""
        if not self._from_the_tip or self._tree.reading().survey.sides_from_the_tip:
            return
        for switch in self._tree.below(self._tree.root, "switch"):
            if any(word(link, "orientation") == "incoming" for link in self._tree.children(switch, "connection")):
                _swap_sides(switch)
                report.add("guessed", "sides of incoming switches, restated as railML sees them")

    def _is_kept(self, node: Node) -> bool:
        layout, then = self._tracks.layout, self._comparison.ancestors
        return self._comparison.is_kept(node) and all(
            layout.towards(port) == then[port].end and not (port in layout.passing and then[port] in self._old_ends)
            for port in self._tracks.yard.ports(node.id)
        )

    def _keep(self, node: Node) -> None:
        parted = defaultdict(list)
        for port in self._tracks.yard.ports(node.id):
            old = self._comparison.ancestors[port]
            for element in (*self._old_junctions[old], *([self._old_ends[old]] if old in self._old_ends else ())):
                self._place(element, port)
            if old not in self._old_ends and port not in self._tracks.layout.passing:
                origins = self._comparison.base.tracks[old.track].origins
                parted[origins[0].track, origins[0].start if old.end == "begin" else origins[-1].stop].append(port)
        for ports in parted.values():
            self._connect(node, ports)

    def _connect(self, node: Node, ports: list[Port]) -> None:
        """Where a track of the file has been parted at a switch, its two parts run on into one another."""
        keys = [self._tree.ids.fresh(f"{node.id}_c") for _ in ports]
        for port, key, other in zip(ports, keys, keys[::-1], strict=True):
            end = self._written_end(port)
            end[:] = [self._tree.new("connection", id=key, ref=other)]
            self._place(end, port)

    def _place(self, element: Xml, port: Port) -> None:
        tracks, is_end = self._tracks, local_name(element) in END_TAGS.values()
        parent = self._tree.within(tracks.element_under(port.track), "trackTopology", *["connections"] * (not is_end))
        if element.getparent() is not parent:
            self._tree.insert(parent, element)
        if tracks.layout.line_of[port.track].id not in tracks.intact or self._ports.get(element) != port:
            put(element, pos=tracks.at(port))
        self.placed[element] = port

    def _renew(self, node: Node) -> None:
        tracks, tree = self._tracks, self._tree
        ports, wiring = tracks.yard.ports(node.id), tracks.writer.wiring
        ends = {port: self._written_end(port) for port in ports if port not in tracks.layout.passing}
        junctions = [(port, tracks.written[each.id]) for port in ports for each in wiring.junctions.get(port, ())]
        links = [
            link
            for xml in (*ends.values(), *(each for _, each in junctions))
            for link in tree.children(xml, "connection")
        ]
        if node.id not in wiring.unwritten or len(ports) == 2:
            self._keep_link_ids(ends, links)
        for port, model in ends.items():
            self._place(self._end_like(model, port), port)
        for port, model in junctions:
            if self._from_the_tip and local_name(model) == "switch" and word(model[0], "orientation") == "incoming":
                _swap_sides(model)
            self._place(self._junction_like(model, node), port)

    def _written_end(self, port: Port) -> Xml:
        tracks = self._tracks
        line = tracks.model(tracks.layout.line_of[port.track])
        return next(self._tree.below(line, END_TAGS[tracks.layout.towards(port)]))

    def _keep_link_ids(self, ends: dict[Port, Xml], links: list[Xml]) -> None:
        """The connection at a track's end keeps its id, and so does the branch that leads to it."""
        names = {}
        for port, model in ends.items():
            then = self._comparison.ancestors.get(port)
            old, new = then and self._links.get(then), self._tree.child(model, "connection")
            if old is not None and new is not None:
                names[word(new, "id")] = word(old, "id")
                branch, partner = self._spare.get(word(old, "ref")), self._tracks.written.get(word(new, "ref"))
                if branch is not None and partner is not None and word(branch, "ref") == word(old, "id"):
                    hosts = [parent_of(each) for each in (branch, partner) if each.getparent() is not None]
                    if len(hosts) == 2 and word(hosts[0], "id") == word(hosts[1], "id"):
                        names[word(new, "ref")] = word(branch, "id")
        for link in links:
            put(link, **{name: names.get(word(link, name), word(link, name)) for name in ("id", "ref")})

    def _end_like(self, model: Xml, port: Port) -> Xml:
        then = self._comparison.ancestors.get(port)
        if (element := self._old_ends.get(then) if then else None) is None:
            return model
        if element.tag != model.tag:
            detach(element)
            element.tag = model.tag
            swap(element, "absDir", "raising", "falling")
        kind = self._inherited(model[0])
        olds = list(self._tree.children(element, *_END_KINDS))
        is_station = any(local_name(each) == "macroscopicNode" for each in olds) and local_name(kind) == "openEnd"
        if not is_station:
            detach(*olds)
            self._tree.insert(element, kind)
        return element

    def _inherited(self, model: Xml) -> Xml:
        """It takes what else the file said of the element with its id."""
        if (old := self._spare.get(word(model, "id"))) is not None and old.tag == model.tag:
            ours = {*model.attrib, "orientation", "course", "passable", "maxSpeed"} - {"name", "code"}
            model.attrib.update({name: value for name, value in old.items() if name not in ours})
            put(model, **{name: old.get(name) for name in ("name", "code")})
            model.extend(list(old))
        return model

    def _junction_like(self, model: Xml, node: Node) -> Xml:
        element = self._spare.get(word(model, "id"))
        if element is None or element.tag != model.tag or element not in self._ports:
            return model
        old, base, then = self._comparison.old_node(node), self._comparison.base, self._ports[element]
        if old is None or base.kind(old.id) != self._tracks.yard.kind(node.id):
            take_over(element, model, "type")
        take_over(element, model, "trackContinueCourse")
        links = [self._inherited(link) for link in self._tree.children(model, "connection")]
        for link in list(self._tree.children(element, "connection")):
            is_closed = word(link, "passable") == "false"
            if not is_closed and self._comparison.is_kept(node) and (twin := _same_id(links, link)) is not None:
                put(twin, **{name: link.get(name) for name in ("maxSpeed", "passable") if name in link.attrib})
            detach(link)
        element.extend(links)
        if word(element, "dir") in ("up", "down"):
            put(element, dir="up" if word(links[0], "orientation") == "outgoing" else "down")
        heir = self._comparison.heirs.get(then)
        if heir and self._tracks.layout.towards(heir) != then.end and "normalPosition" in element.attrib:
            swap(element, "normalPosition", "left", "right")
        return element

    def _renew_turn_tracks(self) -> None:
        """Those tracks of no length are parts of their node."""
        tree, tracks = self._tree, self._tracks
        present = {word(link, "id") for xml in self.placed for link in tree.children(xml, "connection")}
        olds = [each for each in tree.listed("tracks", "track") if word(each, "type") == TURN_TRACK]
        for track in (*olds, *(tracks.written[each.id] for each in tracks.writer.wiring.turn_tracks)):
            if not all(word(link, "ref") in present for link in tree.below(track, "connection")):
                detach(track)
            elif track not in olds:
                tree.within(tree.infrastructure, "tracks").append(track)

    def _name(self, element: Xml, node: Node) -> None:
        old = self._comparison.base.nodes.get(node.id)
        for each in self._standing_for(element, node):
            facts = [fact for fact in ("name", "code") if old and getattr(old, fact) != getattr(node, fact)]
            put(each, **{fact: getattr(node, fact) for fact in facts})

    def _standing_for(self, element: Xml, node: Node) -> Iterator[Xml]:
        if local_name(element) not in END_TAGS.values():
            yield element
        elif not node.turns:
            yield from self._tree.children(element, "bufferStop", "openEnd")


def _swap_sides(switch: Xml) -> None:
    for name in ("trackContinueCourse", "normalPosition"):
        swap(switch, name, "left", "right")
    for link in switch:
        swap(link, "course", "left", "right")


def _same_id(links: list[Xml], link: Xml) -> Xml | None:
    return next((each for each in links if word(each, "id") == word(link, "id")), None)
