"""Names and codes."""

from yardedit.formats.railml.carrying.tree import Tree, detach, put
from yardedit.formats.railml.v3.writing import CODE_REGISTER
from yardedit.formats.xml_input import Xml


def rename(tree: Tree, element: Xml, name: str | None, code: str | None) -> None:
    """Of its names and designators the first is the yard's. None leaves it alone, and an empty text takes all away."""
    for tag, attribute, text, rest in (
        ("name", "name", name, {"language": "und"}),
        ("designator", "entry", code, {"register": CODE_REGISTER}),
    ):
        olds = list(tree.children(element, tag))
        if text == "":
            detach(*olds)
        elif text:
            put(olds[0] if olds else tree.insert(element, tree.new(tag, **rest)), **{attribute: text})
