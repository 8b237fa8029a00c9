"""The yard and its changes. Knows nothing of files, routes or Qt."""

from yardedit.model.body import Body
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
    Milepost,
    Node,
    Note,
    Part,
    Port,
    Properties,
    Road,
    Role,
    Track,
    Turn,
    Unit,
    UnitKind,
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
    "Body",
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
    "Milepost",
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
    "Road",
    "Role",
    "Step",
    "Stretch",
    "Track",
    "Turn",
    "Uncouple",
    "Unit",
    "UnitKind",
    "Vehicle",
    "VehicleKind",
    "Yard",
    "YardError",
    "opposite",
    "turn",
]
