"""What can be asked of a picture: its frame, and the paper that it goes on. It needs no Qt."""

from dataclasses import dataclass
from typing import Final, NamedTuple

from yardedit.model import YardError

POINTS_PER_PIXEL: Final = 0.68
"""How large a drawing is on paper. It makes the smallest lettering, of 9 pixels, just over 6 points."""

_POINTS_PER_MILLIMETRE = 72 / 25.4

FRAMES: Final = ("all", "yard", "route")
"""Those that need no window, which also has "view" and "selection"."""
ORIENTATIONS: Final = ("portrait", "landscape")


class Paper(NamedTuple):
    """In points."""

    width: float
    height: float
    margin: float = 12 * _POINTS_PER_MILLIMETRE

    def turned(self, orientation: str) -> "Paper":
        width, height = sorted((self.width, self.height), reverse=orientation == "landscape")
        return self._replace(width=width, height=height)


PAPERS: Final = {"A4": Paper(595, 842), "A3": Paper(842, 1191), "letter": Paper(612, 792)}


def paper_named(name: str) -> Paper:
    for known, paper in PAPERS.items():
        if known.casefold() == name.casefold():
            return paper
    raise YardError(f'unknown paper "{name}": choose from {", ".join(PAPERS)}')


@dataclass(frozen=True)
class PageSetup:
    """What is None is chosen to suit the drawing."""

    paper: Paper
    orientation: str | None = None
    pages: int | None = None
    """The most that it may take."""

    def __post_init__(self) -> None:
        if self.orientation not in (None, *ORIENTATIONS):
            raise YardError(f'unknown orientation "{self.orientation}": choose from {", ".join(ORIENTATIONS)}')
        if self.pages is not None and not 1 <= self.pages <= 100:
            raise YardError(f"a picture can take 1 to 100 pages, not {self.pages}")
