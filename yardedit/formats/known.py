"""The formats that yardedit reads and writes. Their modules are imported only when needed, to keep start-up fast."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, Final, NamedTuple

from yardedit.formats.railml.reading import ROOT_NAMES


class Writer(NamedTuple):
    title: str
    suffixes: tuple[str, ...]
    """The first is proposed for an export. A suffix means the first format that lists it."""
    function: str
    """Takes the yard and a report, and gives the file's bytes."""
    is_railml: bool = False
    """Then it also takes `plain`, and must be able to open what it wrote."""


class Reader(NamedTuple):
    recognises: Callable[[str | None, bytes], bool]
    """Given the name of the XML root, if there is one, and the first character of the text."""
    function: str
    """Takes the file's bytes and `progress`, and gives an `Opened`."""
    is_map: bool = False
    """Then it takes `railways` and `bbox`, and else `lay_out`."""


WRITERS: Final = {
    "railml3": Writer("railML 3.1", (".xml", ".railml"), "railml.carrying.export:write_railml3", is_railml=True),
    "railml2": Writer("railML 2.4", (".xml",), "railml.carrying.export:write_railml2", is_railml=True),
    "imported": Writer("railML as imported", (".xml",), "railml.carrying.export:write_as_imported", is_railml=True),
    "graphml": Writer("GraphML", (".graphml",), "graphml:write"),
    "geojson": Writer("GeoJSON", (".geojson", ".json"), "geojson:write"),
}
PBF: Final = Reader(lambda _, data: b"OSMHeader" in data[4:20], "osm:read_pbf", is_map=True)
"""Not text, so it is told from the bytes before they are decoded."""
READERS: Final = (
    Reader(lambda root, _: root in ROOT_NAMES, "railml.reading:read"),
    Reader(lambda root, _: root == "osm", "osm:read_xml", is_map=True),
    Reader(lambda _, first: first == b"{", "osm:read_overpass_json", is_map=True),
)


def function_of(format: Reader | Writer) -> Callable[..., Any]:
    module, name = format.function.split(":")
    function: Callable[..., Any] = getattr(import_module(f"yardedit.formats.{module}"), name)
    return function
