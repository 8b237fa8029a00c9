"""Relations, switches, crossings and ends. A node that is as the file had it keeps its elements; another gets ours."""

from collections import defaultdict

from yardedit.formats.railml.carrying.tree import detach, put, take_over, value_of
from yardedit.formats.railml.carrying.v3.elements import Elements
from yardedit.formats.railml.carrying.v3.naming import rename
from yardedit.formats.railml.document import flag, local_name, word
from yardedit.formats.railml.v3.writing import navigability
from yardedit.formats.xml_input import Xml
from yardedit.model import ENDS, Node, Port, Turn, turn

_LISTS = {
    "switchIS": "switchesIS",
    "crossing": "crossings",
    "bufferStop": "bufferStops",
    "border": "borders",
    "restrictionArea": "restrictionAreas",
}
_BRANCHES = ("leftBranch", "rightBranch", "straightBranch", "turningBranch")


class Junctions:
    """To be made before our writer's elements are, which then name the file's relations."""

    def __init__(self, elements: Elements) -> None:
        self._elements, self._tree, self._comparison = elements, elements.tree, elements.comparison
        tree, base, heirs = self._tree, self._comparison.base, self._comparison.heirs
        self._relations: dict[Xml, Turn] = {}
        """The file's, with the ports that they joined."""
        for xml in tree.listed("netRelations", "netRelation"):
            one, other = (self._old_port(xml, letter) for letter in "AB")
            if one and other and one != other:
                self._relations[xml] = one, other
        self._lasting: dict[Turn, Xml] = {}
        for xml, (one, other) in reversed(self._relations.items()):
            if (
                one in heirs
                and other in heirs
                and elements.yard.node_at(heirs[one]) is elements.yard.node_at(heirs[other])
            ):
                self._lasting[pair := turn(heirs[one], heirs[other])] = xml
                elements.writer.relations[pair] = word(xml, "id")
        at_node = {word(xml, "id"): base.node_at(pair[0]).id for xml, pair in self._relations.items()}
        ids = {tree.ids.of(key): key for key in base.nodes}
        self._old: defaultdict[str, list[Xml]] = defaultdict(list)
        """The elements that stand for each node of the file."""
        for xml in (each for tag, name in _LISTS.items() for each in tree.listed(name, tag)):
            joined = (at_node.get(word(each, "netRelationRef")) for each in tree.children(xml, *_BRANCHES))
            if key := ids.get(word(xml, "id")) or next(filter(None, joined), None):
                self._old[key].append(xml)

    def _old_port(self, relation: Xml, letter: str) -> Port | None:
        named = [word(each, "ref") for each in self._tree.children(relation, "element" + letter)]
        element, index = self._elements.found.get("".join(named[:1])), value_of(relation, "positionOn" + letter)
        if element is None or index not in (0, 1):
            return None
        return Port(self._comparison.sources[self._elements.source_of[element.xml]][-int(index)].id, ENDS[int(index)])

    def rewire(self) -> None:
        self._settle_relations()
        kept = set()
        for node in self._elements.yard.nodes.values():
            old = self._comparison.old_node(node)
            olds = self._old[old.id] if old else []
            standing = olds if self._comparison.is_kept(node) else self._renew(node, old, olds)
            kept.update(standing)
            if old and (old.name, old.code) != (node.name, node.code):
                for element in self._named(node, standing):
                    name, code = (
                        new if new != then else None for new, then in ((node.name, old.name), (node.code, old.code))
                    )
                    rename(self._tree, element, name, code)
        detach(*(xml for olds in self._old.values() for xml in olds if xml not in kept))

    def _named(self, node: Node, standing: list[Xml]) -> list[Xml]:
        """A node that had no element gets one for its name, if railML has one for it."""
        key = self._tree.ids.of(node.id)
        if not standing and (model := self._elements.written.get(key)) is not None:
            self._elements.add(model, _LISTS[local_name(model)])
        return [each for each in standing if word(each, "id") == key] or standing[:1]

    # Relations

    def _settle_relations(self) -> None:
        elements, tree, yard, comparison = self._elements, self._tree, self._elements.yard, self._comparison
        lasting = set(self._lasting.values())
        for xml, (one, other) in self._relations.items():
            if xml not in lasting and not (one in comparison.heirs and self._is_twin(one, other)):
                detach(xml)
                continue
            pair = comparison.heirs[one], comparison.heirs[other]
            for letter, port in zip("AB", pair, strict=True):
                put(xml, **{"positionOn" + letter: ENDS.index(port.end)})
                put(tree.within(xml, "element" + letter), ref=elements.id_of(port.track))
            if (ways := navigability(yard, *pair)) != navigability(comparison.base, one, other):
                put(xml, navigability=ways)
        for pair, key in elements.writer.relations.items():
            is_inner = elements.of[pair[0].track] is elements.of[pair[1].track] and pair[0].track != pair[1].track
            node, sources = yard.node_at(pair[0]), [{o.track for o in yard.tracks[p.track].origins} for p in pair]
            is_new = not comparison.is_kept(node) or pair in node.turns or bool(sources[0] & sources[1])
            if pair not in self._lasting and is_new and not is_inner:
                tree.within(tree.infrastructure, "topology", "netRelations").append(elements.written[key])
                elements.enlist(key)
                self._lasting[pair] = elements.written[key]
        self._list_relations()

    def _is_twin(self, one: Port, other: Port) -> bool:
        """Two relations may join the same ends, one for each way."""
        heirs = self._comparison.heirs
        return other in heirs and turn(heirs[one], heirs[other]) in self._lasting

    def _list_relations(self) -> None:
        tree, wanted = self._tree, defaultdict(list)
        for relation in tree.listed("netRelations", "netRelation"):
            for key in dict.fromkeys(word(each, "ref") for each in tree.children(relation, "elementA", "elementB")):
                wanted[key].append(word(relation, "id"))
        olds = {word(xml, "id") for xml in self._relations}
        stirred = {self._elements.of[track.id] for track in self._elements.stirred}
        for element in dict.fromkeys(self._elements.of.values()):
            listed, keys = (
                {word(each, "ref"): each for each in tree.children(element, "relation")},
                wanted[word(element, "id")],
            )
            detach(*(each for key, each in listed.items() if key in olds and key not in keys))
            for key in keys:
                if key not in listed and (element in stirred or key not in olds):
                    tree.insert(element, tree.new("relation", ref=key))

    # Nodes

    def _renew(self, node: Node, old: Node | None, olds: list[Xml]) -> list[Xml]:
        key = self._tree.ids.of(node.id)
        if (model := self._elements.written.get(key)) is None:
            # Where an open end has been built on, its border remains as a border.
            borders = [each for each in olds if local_name(each) == "border" and flag(each, "isOpenEnd")]
            for border in borders:
                put(border, isOpenEnd=False)
            return borders
        following = model.getnext()
        seconds = [following] if following is not None and word(following, "id").startswith(f"{key}_second") else []
        element = next((each for each in olds if word(each, "id") == key and each.tag == model.tag), None)
        if element is None or old is None or element.getparent() is None or node.table_length:
            detach(*(each for each in self._old[node.id] if word(each, "id") == key))
            element = self._elements.add(model, _LISTS[local_name(model)])
        else:
            self._adopt(element, model, node, old)
        return [element, *(self._elements.add(each, "switchesIS") for each in seconds)]

    def _adopt(self, element: Xml, model: Xml, node: Node, old: Node) -> None:
        tree = self._tree
        if self._comparison.base.kind(old.id) != self._elements.yard.kind(node.id):
            take_over(element, model, "type")
            detach(*list(tree.children(element, "spotLocation")))
        if tree.child(element, "spotLocation") is None:
            for spot in list(tree.children(model, "spotLocation")):
                tree.insert(element, spot)
        if local_name(element) == "switchIS":
            take_over(element, model, "continueCourse", "branchCourse")
        branches = {word(each, "netRelationRef"): each for each in tree.children(element, *_BRANCHES)}
        detach(*branches.values())
        for branch in list(tree.children(model, *_BRANCHES)):
            if (known := branches.get(word(branch, "netRelationRef"))) is not None:
                is_new = (node.branch_speed, self._comparison.ancestors.get(node.through or Port("", "end"))) != (
                    old.branch_speed,
                    old.through,
                )
                is_curve = "branchingSpeed" in branch.attrib or (
                    node.branch_speed is None and old.branch_speed is not None
                )
                speeds = ("branchingSpeed", "joiningSpeed") if is_new and is_curve else ()
                branch.attrib.update({name: value for name, value in known.items() if name not in speeds})
            tree.insert(element, branch)
