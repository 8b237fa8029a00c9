"""What a picture labels. It needs no Qt, so that the command line can list it."""

from typing import Final, Literal

Labelled = Literal["names", "lengths", "switches", "signals", "vehicles", "marks", "ids"]

TITLES: Final[dict[Labelled, str]] = {
    "names": "Track Names",
    "lengths": "Track Lengths",
    "switches": "Switches and Ends",
    "signals": "Signals and Platforms",
    "vehicles": "Vehicles",
    "marks": "Metres Along the Route",
    "ids": "Ids of What Has No Name",
}
USUAL: Final[frozenset[Labelled]] = frozenset(key for key in TITLES if key != "ids")
