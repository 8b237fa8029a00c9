"""The yard and its changes. Knows nothing of files, routes or Qt."""

from yardedit.model.change import Change
from yardedit.model.draft import Draft
from yardedit.model.elements import (
    GRID,
    Backdrop,
    Element,
    Item,
    LonLat,
    Marker,
    MarkerKind,
    Node,
    Note,
    Part,
    Port,
    Properties,
    Role,
    Track,
    Turn,
    Vehicle,
    VehicleKind,
    turn,
)
from yardedit.model.errors import Cancelled, EditError, FileError, RequestError, YardError
from yardedit.model.geometry import Box, Point
from yardedit.model.kinds import KIND_NAMES, NodeKind
from yardedit.model.plan import Couple, Move, Plan, Step, Uncouple
from yardedit.model.terms import ENDS, TOLERANCE, End, Stretch, opposite
from yardedit.model.yard import Yard

__all__ = [
    "ENDS",
    "GRID",
    "KIND_NAMES",
    "TOLERANCE",
    "Backdrop",
    "Box",
    "Cancelled",
    "Change",
    "Couple",
    "Draft",
    "EditError",
    "Element",
    "End",
    "FileError",
    "Item",
    "LonLat",
    "Marker",
    "MarkerKind",
    "Move",
    "Node",
    "NodeKind",
    "Note",
    "Part",
    "Plan",
    "Point",
    "Port",
    "Properties",
    "RequestError",
    "Role",
    "Step",
    "Stretch",
    "Track",
    "Turn",
    "Uncouple",
    "Vehicle",
    "VehicleKind",
    "Yard",
    "YardError",
    "opposite",
    "turn",
]
