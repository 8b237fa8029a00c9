"""A railML document that is being changed."""

from collections.abc import Iterator
from copy import deepcopy

from lxml import etree

from yardedit.formats import xml_input
from yardedit.formats.railml.carrying.schema import FOREIGN_LAST, ORDER
from yardedit.formats.railml.document import Document, local_name, to_number, word
from yardedit.formats.railml.output import Ids, Value, decimal
from yardedit.formats.railml.reading import Reading, interpret
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml
from yardedit.model import Yard


def value_of(element: Xml, attribute: str) -> float | None:
    return to_number(word(element, attribute))


def put(element: Xml, **values: Value) -> None:
    """None and empty text take an attribute away. A number that it has already keeps its spelling."""
    for name, value in values.items():
        if value is None or value == "":
            element.attrib.pop(name, None)
        elif isinstance(value, str | bool):
            element.set(name, value if isinstance(value, str) else str(value).lower())
        elif (old := value_of(element, name)) is None or abs(old - value) > 1e-9:
            element.set(name, decimal(round(value, 9)))


def take_over(element: Xml, model: Xml, *attributes: str) -> None:
    put(element, **{name: model.get(name) for name in attributes})


def swap(element: Xml, attribute: str, one: str, other: str) -> None:
    if (value := word(element, attribute)) in (one, other):
        element.set(attribute, other if value == one else one)


def detach(*elements: Xml) -> None:
    for element in elements:
        if (parent := element.getparent()) is not None:
            parent.remove(element)


def parent_of(element: Xml) -> Xml:
    return next(element.iterancestors())


def by_id(root: Xml) -> dict[str, Xml]:
    return {word(element, "id"): element for element in reversed(root.findall(".//*[@id]"))}


class Tree:
    def __init__(self, document: Document, ids: Ids) -> None:
        self.ids = ids
        self.take(document)

    def take(self, document: Document) -> None:
        self.root, self._namespace = document.root, document.namespace
        self.infrastructure = document.infrastructures[0]
        self.child, self.children, self.below = document.child, document.children, document.below
        self.listed, self.special_profiles = document.listed, document.special_profiles
        self._filled = [each for each in self.root.iter() if len(each) and not each.attrib]

    def tag(self, name: str) -> str:
        return self._namespace + name

    def new(self, name: str, /, **values: Value) -> Xml:
        put(element := etree.Element(self.tag(name)), **values)
        return element

    def parsed(self, written: bytes) -> Xml:
        """A document from one of our writers, in this one's namespace."""
        root = xml_input.parse(written)
        if root.tag != self.tag(local_name(root)):
            for element in root.iter():
                element.tag = self.tag(local_name(element))
        return root

    def insert(self, parent: Xml, child: Xml) -> Xml:
        """Where the schema wants it, and after others of its kind."""
        detach(child)
        order = [self.tag(name) for name in ORDER.get(local_name(parent), ())]
        if child.tag not in order:
            is_first = bool(order) and local_name(parent) not in FOREIGN_LAST and self._is_foreign(child)
            parent.insert(0, child) if is_first else parent.append(child)
            return child
        earlier, later = order[: order.index(child.tag) + 1], order[order.index(child.tag) + 1 :]
        if (before := next(parent.iterchildren(*earlier, reversed=True), None)) is not None:
            is_behind = self._is_foreign_next(before) and local_name(child) == "designator"
            (list(filter(self._is_foreign, parent))[-1] if is_behind else before).addnext(child)
        else:
            leading = [] if local_name(parent) in FOREIGN_LAST or local_name(child) == "name" else list(parent)
            place = next(
                (at for at, each in enumerate(leading) if each.tag in later or not self._is_foreign(each)), None
            )
            parent.insert(len(leading) if place is None else place, child)
        return child

    def _is_foreign(self, element: Xml) -> bool:
        return element.tag != self.tag(local_name(element))

    def _is_foreign_next(self, element: Xml) -> bool:
        return (following := element.getnext()) is not None and self._is_foreign(following)

    def within(self, parent: Xml, *names: str) -> Xml:
        """The descendant by this path, made where it is missing. A name may have a namespace of its own."""
        for name in names:
            tag = name if name.startswith("{") else self.tag(name)
            if (found := next(parent.iterchildren(tag), None)) is None:
                self._filled.append(found := self.insert(parent, etree.Element(tag)))
            parent = found
        return parent

    def copy(self, element: Xml) -> Xml:
        """With ids of its own."""
        twin = deepcopy(element)
        for each in twin.iter():
            if key := word(each, "id"):
                each.set("id", self.ids.fresh(f"{key}_"))
        return twin

    def copies(self, element: Xml) -> Iterator[Xml]:
        """Itself, and then as many copies of how it is now as are asked for."""
        model = deepcopy(element)
        yield element
        while True:
            yield self.copy(model)

    def drop_emptied_lists(self) -> None:
        """railML allows few of them."""
        for element in self._filled:
            while not len(element) and not element.attrib and (parent := element.getparent()) is not None:
                parent.remove(element)
                element = parent

    def reading(self) -> Reading:
        return interpret(Document(self.root, Report()))

    def read_back(self) -> Yard:
        """The yard that it gives as it is now. Its tracks' origins are this document's tracks."""
        return self.reading().yard

    def to_bytes(self) -> bytes:
        etree.indent(self.root)
        return b'<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(self.root, encoding="UTF-8") + b"\n"
