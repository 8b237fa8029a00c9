"""Edits that need no gesture. Each is a function from a yard to a `Change`, or raises `EditError` with the reason.

The modules also hold the steps that edits are made of, which take a `Draft`; `yardedit.layout` builds on those.
"""

from yardedit.model.edits.altering import alter
from yardedit.model.edits.clearances import add_default_clearances, set_default_clearance
from yardedit.model.edits.cropping import crop, crop_losses, crop_to_box, crop_to_stretches
from yardedit.model.edits.deleting import delete
from yardedit.model.edits.dragging import dragged, drop_vehicle
from yardedit.model.edits.lengths import set_length
from yardedit.model.edits.lineside import add_backdrop, add_note, move_marker, place_marker
from yardedit.model.edits.merging import merge_tracks, reverse_track
from yardedit.model.edits.numbering import renumber
from yardedit.model.edits.roads import add_to_road, drop_from_road, line_of, make_road, name_line, reverse_road
from yardedit.model.edits.splitting import split_track
from yardedit.model.edits.stating import set_mileage, set_one_way_turn
from yardedit.model.edits.succession import Successor, successor
from yardedit.model.edits.turntables import make_turntable, set_opposite
from yardedit.model.edits.units import add_unit, alter_units, give_goal, remove_units
from yardedit.model.edits.vehicles import PRESETS, Preset, flip_vehicle, move_vehicle, place_vehicle, resize_vehicle

__all__ = [
    "PRESETS",
    "Preset",
    "Successor",
    "add_backdrop",
    "add_default_clearances",
    "add_note",
    "add_to_road",
    "add_unit",
    "alter",
    "alter_units",
    "crop",
    "crop_losses",
    "crop_to_box",
    "crop_to_stretches",
    "delete",
    "dragged",
    "drop_from_road",
    "drop_vehicle",
    "flip_vehicle",
    "give_goal",
    "line_of",
    "make_road",
    "make_turntable",
    "merge_tracks",
    "move_marker",
    "move_vehicle",
    "name_line",
    "place_marker",
    "place_vehicle",
    "remove_units",
    "renumber",
    "resize_vehicle",
    "reverse_road",
    "reverse_track",
    "set_default_clearance",
    "set_length",
    "set_mileage",
    "set_one_way_turn",
    "set_opposite",
    "split_track",
    "successor",
]
