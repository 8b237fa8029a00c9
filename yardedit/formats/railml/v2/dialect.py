"""The words of railML 2 that its reader and its writer share."""

from typing import Final

from yardedit.formats.railml.extension import Dialect

DIALECT: Final = Dialect(
    track_types=("mainTrack", "secondaryTrack", "sidingTrack", "stationTrack"),
    usual_track_type="",
    marker_sides=("derailer", "platform"),
    clearances=False,
    length_decimals=6,
    speed_decimals=1,
)
TURN_TRACK: Final = "other:turn"
"""The type of a track of no length that stands for one turn, at a node that railML 2 has no element for."""
