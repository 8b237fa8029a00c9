"""Works out what a gesture would do, beside the window where that could hold it up."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QObject, Signal

from yardedit.gui.state.document import Edit
from yardedit.gui.state.worker import Worker
from yardedit.layout.snapping import pick_track
from yardedit.model import Change, Draft, EditError, Node, Track, Yard
from yardedit.model.lens import Lens

Describe = Callable[[Yard, Yard, Change], str]
"""A few words on a change, from the yard before it and the yard after."""

_MOST_TRACKS_IN_FULL = 8
MANY_TRACKS = 200
"""In a yard with more, one gesture can cross or carry so many that its preview would hold up the window."""


class Preview(NamedTuple):
    change: Change | None = None
    """For the canvas to show in full."""
    outline: list[QLineF] | None = None
    """In place of a change too large for that: its new lines, as seen through the lens."""
    words: str = ""
    refusal: str = ""


def preview_of(yard: Yard, edit: Edit, describe: Describe, lens: Lens) -> Preview:
    """The code that would refuse the edit is the code that runs here."""
    try:
        change = edit(yard)
    except EditError as error:
        return Preview(refusal=str(error))
    after = Draft(yard)
    after.apply(change)
    drawn = Change(added=tuple(item for item in change.added if isinstance(item, Track | Node)))
    words, touched = describe(yard, after, change), after.tracks_touched(drawn)
    if len(yard.tracks) <= MANY_TRACKS or len(touched) <= _MOST_TRACKS_IN_FULL:
        return Preview(change, words=words)
    only_moved = touched <= yard.tracks.keys()
    lines = (lens.line(after.line(key)) for key in touched if only_moved or lies_anew(yard, after, key))
    return Preview(outline=[QLineF(*a, *b) for line in lines for a, b in pairwise(line)], words=words)


def lies_anew(before: Yard, after: Yard, track_id: str) -> bool:
    """False for the pieces that an old track was split into."""
    return not pick_track(before, after.locate(track_id, after.tracks[track_id].length / 2)[0], 1e-3)


class Previewer(QObject):
    """Finishes the preview in hand before it takes the newest, so that a pointer that never rests still gets some."""

    ready = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._next: Callable[[], Preview] | None = None

    def ask(self, work: Callable[[], Preview]) -> None:
        if self._worker.busy():
            self._next = work
        else:
            self._worker.submit("preview", lambda _: work(), self._arrived)

    def cancel(self) -> None:
        self._next = None
        self._worker.cancel("preview")

    def _arrived(self, preview: Preview) -> None:
        work, self._next = self._next, None
        if work:
            self.ask(work)
        self.ready.emit(preview)
