"""Yards in files: railML in and out, OpenStreetMap in, GraphML and GeoJSON out. See also `wagon_lists`."""

from yardedit.formats.files import FORMATS, from_bytes, load, open_file, save, to_bytes
from yardedit.formats.report import NamedYard, Opened, Report
from yardedit.formats.yards import one_yard

__all__ = [
    "FORMATS",
    "NamedYard",
    "Opened",
    "Report",
    "from_bytes",
    "load",
    "one_yard",
    "open_file",
    "save",
    "to_bytes",
]
