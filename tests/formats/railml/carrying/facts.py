"""How much of a railML file comes back. As a script, it measures the files that it is given."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from lxml import etree

from yardedit.formats import load, save


def root_of(path):
    return etree.fromstring(Path(path).read_bytes().removeprefix(b"\xef\xbb\xbf").lstrip())


def facts(path):
    """Counts (element, attribute, value), outside our extension. A text is the value of no attribute."""
    found = Counter()
    for element in root_of(path).iter("{*}*"):
        if "urn:yardedit" not in element.tag:
            values = [*element.items(), *([("", text)] if (text := (element.text or "").strip()) else [])]
            found.update((etree.QName(element).localname, name, value) for name, value in values)
    return found


def share_kept(source, export):
    return (facts(source) & facts(export)).total() / facts(source).total()


def format_of(yard):
    source = yard.properties.source
    return "imported" if source.format[-3:] in ("2.5", "3.2", "3.3") else f"railml{source.generation}"


def round_trips(source, folder):
    """The export in the file's own generation: direct and after a save, with our extension and plain."""
    yard = load(source)
    save(yard, folder / "saved.railml")
    for way, each in (("direct", yard), ("saved", load(folder / "saved.railml"))):
        for plain in (False, True):
            save(each, export := folder / f"{way}-{plain}.xml", format_of(yard), plain=plain)
            yield export, plain


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for file in sys.argv[1:]:
            shares = [share_kept(file, export) for export, _ in round_trips(file, Path(scratch))]
            print(Path(file).name, facts(file).total(), "facts:", *(f"{share:.2%}" for share in shares))
