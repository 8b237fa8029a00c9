"""Yards in files: railML in and out, OpenStreetMap in, GraphML and GeoJSON out. See also `wagon_lists`."""

from yardedit.formats.files import FORMATS, from_bytes, load, open_file, save, to_bytes
from yardedit.formats.report import Opened, Report

__all__ = ["FORMATS", "Opened", "Report", "from_bytes", "load", "open_file", "save", "to_bytes"]
