"""A scratch copy of a yard, on which an edit of many steps is worked out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from yardedit.model import rules
from yardedit.model.change import Change
from yardedit.model.elements import Element, Item
from yardedit.model.geometry import Box
from yardedit.model.view_upkeep import kept_up
from yardedit.model.yard import Yard

_E = TypeVar("_E", bound=Element)


class Draft(Yard):
    """Answers every question that a yard does, but may be invalid between its steps.

    >>> from yardedit.model import Note, Point
    >>> draft = Draft(Yard())
    >>> note = draft.put(Note("note1", Point(0, 0), "Coal"))
    >>> draft.change() == Change(added=(note,))
    True
    """

    def __init__(self, base: Yard) -> None:
        self._copy_from(base)
        self._base = base
        self._originals: dict[str | type, Element | None] = {}
        self._latest: dict[str | type, Element | None] = {}
        self._redrawn: set[str] = set()

    def put(self, element: _E) -> _E:
        """Add the element, in place of the one with its id if there is one."""
        if (old := self.current(element)) is not None:
            self._take(old)
        self._give(element)
        self._record(element, old, element)
        return element

    def alter(self, element: _E, **values: Any) -> _E:
        return self.put(replace(element, **values))

    def remove(self, item_id: str) -> None:
        if (old := self.get(item_id)) is not None:
            self._take(old)
            self._record(old, old, None)

    def apply(self, change: Change) -> None:
        """Take over another edit as one more step."""
        kept = {element.id for element in change.added if isinstance(element, Item)}
        for element in change.removed:
            if isinstance(element, Item) and element.id not in kept:
                self.remove(element.id)
        for element in change.added:
            self.put(element)

    def change(self) -> Change:
        """All steps as one change to the base yard. Raises `EditError` if the outcome cannot be."""
        change = self._checked_change()
        # The draft of a draft is one step of an edit, whose last step sees to the other view.
        touched = [key for key in self._originals if isinstance(key, str)]
        upkeep = [] if isinstance(self._base, Draft) else kept_up(self, self._base, touched)
        for element in upkeep:
            self.put(element)
        return self._checked_change() if upkeep else change

    def _checked_change(self) -> Change:
        pairs = [(old, self._latest[key]) for key, old in self._originals.items() if old != self._latest[key]]
        change = Change(tuple(old for old, _ in pairs if old), tuple(new for _, new in pairs if new))
        for element in change.added:
            rules.check_values(element)
        rules.check_fit(self, change)
        return change

    def tracks_near(self, area: Box) -> Iterator[str]:
        yield from (key for key in self._base.tracks_near(area) if key not in self._redrawn)
        for key in self._redrawn & self.tracks.keys():
            left, top, right, bottom = Box.around(self.line(key))
            if left <= area.right and right >= area.left and top <= area.bottom and bottom >= area.top:
                yield key

    def _record(self, element: Element, old: Element | None, new: Element | None) -> None:
        key = element.id if isinstance(element, Item) else type(element)
        self._originals.setdefault(key, old)
        self._latest[key] = new
        self._redrawn |= self.tracks_touched(Change(added=(element,)))
