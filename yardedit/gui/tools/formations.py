"""Tools that lay a whole formation with one drag."""

from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.state.document import Document, Edit
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.tools.draw import StrokeTool
from yardedit.gui.tools.previews import lies_anew
from yardedit.gui.widgets.forms import check
from yardedit.layout import yard_tools
from yardedit.model import Change, Point, Track, Yard
from yardedit.model.text import counted, metres, number

_MANY_PIECES = 100


class FormationTool(StrokeTool):
    def __init__(self, document: Document, canvas: Canvas, messages: Messages, preferences: Preferences) -> None:
        super().__init__(document, canvas, messages)
        self.preferences = preferences
        self.flags: dict[str, bool] = {}

    def flag(self, key: str, words: str, default: bool) -> QWidget:
        """A tick box for the options bar, remembered between runs."""
        preference = f"{self.name.lower()}/{key}"
        self.flags[key] = self.preferences.flag(preference, default)

        def toggled(state: bool) -> None:
            self.flags[key] = state
            self.preferences.set(preference, state)

        return check(words, self.flags[key], toggled)

    def aim(self, pointer: Pointer) -> Point:
        return pointer.snap(self.yard)

    def edit(self, points: list[Point]) -> Edit:
        return lambda yard: self.lay(yard, points[0], points[-1])

    def lay(self, yard: Yard, start: Point, end: Point) -> Change:
        raise NotImplementedError

    def describe(self, before: Yard, after: Yard, change: Change) -> str:
        sidings = (item for item in change.added if isinstance(item, Track) and item.role == "destination")
        lengths = sorted(round(track.length) for track in sidings if lies_anew(before, after, track.id))
        if not lengths:
            return ""
        span = metres(lengths[0]) if lengths[0] == lengths[-1] else f"{number(lengths[0])} to {metres(lengths[-1])}"
        return span if len(lengths) == 1 else f"{counted(len(lengths), 'new track')} · {span}"


class LadderTool(FormationTool):
    name, shortcut, what = "Ladder", "L", "Lay Ladder"
    purpose = "Press on a track or on empty ground, and drag to the far corner of the sidings."

    def options(self) -> list[QWidget]:
        return [self.flag("double_ended", "Ladder at both ends", True), self.flag("flipped", "Equal lengths", False)]

    @property
    def takes_number(self) -> bool:
        return self.busy

    def is_dear(self) -> bool:
        """The last preview tells best how many tracks the next will have."""
        change = self.proposal.change
        return self.is_large or bool(self.typed) or bool(change and len(change.added) > _MANY_PIECES)

    def hint(self) -> str:
        more = f"Drag sideways for up to {yard_tools.MOST_DRAGGED} tracks, or type how many."
        return more if self.busy else self.purpose

    def lay(self, yard: Yard, start: Point, end: Point) -> Change:
        count = self.typed_number()
        return yard_tools.ladder(yard, start, end, count=None if count is None else round(count), **self.flags)


class ParallelTool(FormationTool):
    name, shortcut, what = "Parallel", "P", "Lay Parallel Track"
    purpose = "Press on a track and drag sideways for a track beside its whole line, or mostly along it for a part."

    def lay(self, yard: Yard, start: Point, end: Point) -> Change:
        return yard_tools.parallel_track(yard, start, end)


class LoopTool(FormationTool):
    name, shortcut, what = "Loop", "O", "Lay Passing Loop"
    purpose = "Press on a track where the passing loop leaves it, and drag along and to one side."

    def lay(self, yard: Yard, start: Point, end: Point) -> Change:
        return yard_tools.passing_loop(yard, start, end)


class CrossoverTool(FormationTool):
    name, shortcut, what = "Crossover", "X", "Lay Crossover"
    purpose = "Press on one track and drag to the next, slanting the way that the crossover should."

    def options(self) -> list[QWidget]:
        return [self.flag("scissors", "Scissors (both ways)", False)]

    def lay(self, yard: Yard, start: Point, end: Point) -> Change:
        return yard_tools.crossover(yard, start, end, **self.flags)
