"""The words of railML 3 that its reader and its writer share."""

from typing import Final, Literal

from yardedit.formats.railml.extension import Dialect
from yardedit.model import End

Side = Literal["left", "right"]

DIALECT: Final = Dialect(
    track_types=("mainTrack", "secondaryTrack", "sidingTrack"),
    usual_track_type="secondaryTrack",
    marker_sides=("signal", "derailer"),
    clearances=True,
    roads=True,
)
DIRECTIONS: Final[dict[End | None, str]] = {"end": "normal", "begin": "reverse", None: "both"}
SIGNAL_KINDS: Final = {
    **dict.fromkeys(("main", "combined", "shunting"), "isTrainMovementSignal"),
    **dict.fromkeys(("distant", "repeater"), "isAnnouncementSignal"),
}
"""The nearest that railML 3.1's infrastructure comes to a signal's type."""


def seen_towards(direction: End | None, side: Side) -> Side:
    """railML 3 tells a side as the driver sees it, and we as seen from the track's begin. Converts both ways."""
    return side if direction != "begin" else "left" if side == "right" else "right"


TURNTABLE = "other:turntable"
"""The type of the restriction area that stands for one in a plain export."""
TABLE_LENGTH_REGISTER = "_tableLength"
