"""An imported file of an earlier version, or that misstates its own, goes out as railML 2.4 or 3.1."""

from lxml import etree

from yardedit.formats.railml.carrying.tree import Tree
from yardedit.formats.railml.document import Document, word
from yardedit.formats.railml.v2 import writing as railml2
from yardedit.formats.railml.v3 import writing as railml3
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml

_SCHEMA_HINT = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
_OURS = {2: ("railml", railml2.NAMESPACE, 4), 3: ("railML", railml3.NAMESPACE, 1)}
"""By generation: the root, the namespace and the number after the point."""


def bring_up_to_ours(tree: Tree, generation: int, report: Report) -> None:
    tag, namespace, minor = _OURS[generation]
    old, own, new, version = tree.root, tree.tag(""), f"{{{namespace}}}", f"{generation}.{minor}"
    if old.tag == new + tag:
        if word(old, "version") != version:
            old.set("version", version)
        return
    others = {prefix: uri for prefix, uri in old.nsmap.items() if f"{{{uri}}}" != own}
    others[None] = namespace
    root = etree.Element(new + tag, nsmap=others)
    if old is not tree.infrastructure:
        root.attrib.update({name: value for name, value in old.items() if name != _SCHEMA_HINT})
    root.set("version", version)

    def rebuild(element: Xml, parent: Xml) -> None:
        name = etree.QName(element)
        is_own = element.tag == own + name.localname
        prefixes = {key: uri for key, uri in element.nsmap.items() if f"{{{uri}}}" != own and (key or not is_own)}
        twin = etree.SubElement(parent, new + name.localname if is_own else name, dict(element.items()), prefixes)
        twin.text, twin.tail = element.text, element.tail
        for child in element:
            rebuild(child, twin)

    for section in [old] if old is tree.infrastructure else old:
        rebuild(section, root)
    tree.take(Document(root, Report()))
    for switch in tree.below(root, "switch"):
        if "dir" in switch.attrib and all("orientation" in each.attrib for each in tree.children(switch, "connection")):
            del switch.attrib["dir"]
            report.add("left out", "directions of switches, which railML 2.4 gives by their branches")
