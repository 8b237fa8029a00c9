"""A yard may be drawn twice, as a map and as a schematic. An element also holds its place in the view not shown."""

from dataclasses import replace

from yardedit.model.change import Change
from yardedit.model.elements import Backdrop, Element, Node, Note, Properties, Track


def exchanged(element: Element) -> Element:
    """As it is while the other view is shown. Exchanging twice gives it back."""
    match element:
        case Node(other_at=other) | Note(other_at=other) if other is not None:
            return replace(element, at=other, other_at=element.at)
        case Track(bends=bends, pinned=pinned, other_bends=other_bends, other_pinned=other_pinned):
            return replace(element, bends=other_bends, pinned=other_pinned, other_bends=bends, other_pinned=pinned)
        case Backdrop():
            return replace(element, in_other_view=not element.in_other_view)
        case Properties(views=views) if views:
            return replace(element, views=replace(views, schematic_shown=not views.schematic_shown))
    return element


def in_other_view(change: Change) -> Change:
    """The same change, for the yard while it shows its other view."""
    return Change(tuple(map(exchanged, change.removed)), tuple(map(exchanged, change.added)))


def redraws(change: Change) -> bool:
    """Whether it moves something in the view that it was made in, which the other would not show."""
    before = {old.id: old for old in change.removed if isinstance(old, Node | Note | Track)}
    for new in change.added:
        old = before.get(new.id) if isinstance(new, Node | Note | Track) else None
        if isinstance(new, Node | Note) and isinstance(old, Node | Note) and old.at != new.at:
            return True
        if isinstance(new, Track) and isinstance(old, Track) and _is_only_bent(old, new):
            return True
    return adds_or_removes_view(change) or any(isinstance(each, Backdrop) for each in (*change.removed, *change.added))


def _is_only_bent(old: Track, new: Track) -> bool:
    return (old.begin, old.end) == (new.begin, new.end) and old.bends != new.bends


def adds_or_removes_view(change: Change) -> bool:
    return len({each.views is None for each in (*change.removed, *change.added) if isinstance(each, Properties)}) > 1
