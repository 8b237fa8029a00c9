"""An open yard: its undo stack, its selection and its file. Every edit goes through here."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from yardedit.layout.levelling import Outlook, find_level, is_map
from yardedit.layout.views import switch_view
from yardedit.model import Change, EditError, Item, Properties, Road, Yard, views
from yardedit.model.elements import tracks_under
from yardedit.model.lens import Look

Edit = Callable[[Yard], Change]


class Document(QObject):
    changed = Signal(object, object)
    """The change, and the yard as it was before."""
    replaced = Signal()
    selected = Signal()
    renamed = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.yard = Yard()
        self.snapshot = self.yard.snapshot()
        """The yard as it is now, for workers: no later edit alters it."""
        self.history = QUndoStack(self)
        self.selection: frozenset[str] = frozenset()
        self.path: Path | None = None
        """Where Save writes; None for a new yard, a sample or an import."""
        self.source: Path | None = None
        """The file that it was read from."""
        self._level: tuple[Yard, Outlook] | None = None

    @property
    def title(self) -> str:
        file = self.path or self.source
        return file.name if file else "Untitled"

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def replace(self, yard: Yard, path: Path | None = None, source: Path | None = None) -> None:
        found = find_level(yard) if is_map(yard) else None
        if found:
            yard.apply(_looking(yard, replace(yard.properties.look, found=found.lens)))
        self.yard, self.snapshot, self.selection = yard, yard.snapshot(), frozenset()
        self.path, self.source = path, source or path
        self._level = found and (self.snapshot, found)
        self.replaced.emit()
        self.history.clear()
        self.selected.emit()
        self.renamed.emit()

    def saved_as(self, path: Path, snapshot: Yard) -> None:
        self.path = self.source = path
        if snapshot is self.snapshot:
            self.history.setClean()
        else:
            # It was edited during the save. The state that was clean before is not the file's any more either.
            self.history.resetClean()
        self.renamed.emit()

    def edit(self, what: str, edit: Edit) -> Change | None:
        """Make an edit as one undo step. A refusal is announced and gives None."""
        try:
            change = edit(self.yard)
            if change:
                # Applied first, so that a refused change never reaches the stack.
                self.yard.apply(change)
        except EditError as error:
            self.refused.emit(str(error))
            return None
        if change:
            self.history.push(_Command(self, what, change))
        return change

    def edit_and_select(self, what: str, edit: Edit) -> None:
        """Make an edit, and select what it adds."""
        if change := self.edit(what, edit):
            old = {item.id for item in change.removed if isinstance(item, Item)}
            self.select({item.id for item in change.added if isinstance(item, Item)} - old)

    # Ways of looking are saved with the yard, but are no edits: they are not undone, and leave it unmodified.

    def switch_view(self) -> None:
        self.yard.apply(change := switch_view(self.yard))
        self.announce(change)

    def set_look(self, look: Look) -> None:
        if look != self.yard.properties.look:
            self.yard.apply(change := _looking(self.yard, look))
            self.announce(change)

    def find_level(self) -> Outlook:
        """Of the map as it is now. It takes a moment for a whole region, so it is remembered until the next change."""
        if self._level is None or self._level[0] is not self.snapshot:
            found = find_level(self.yard)
            self.set_look(replace(self.yard.properties.look, found=found.lens))
            self._level = self.snapshot, found
        return self._level[1]

    def select(self, ids: Iterable[str]) -> None:
        if (selection := frozenset(ids)) != self.selection:
            self.selection = selection
            self.selected.emit()

    def selected_items(self) -> list[Item]:
        return [item for key in sorted(self.selection) if (item := self.yard.get(key)) is not None]

    def selected_ids(self) -> list[str]:
        """Of those selected things that are in the yard; a vehicle that the plan has made is not."""
        return [item.id for item in self.selected_items()]

    def selected_pieces(self) -> list[str]:
        """As `selected_ids`, but with a road's tracks in place of the road."""
        pieces = (tracks_under(item) if isinstance(item, Road) else (item.id,) for item in self.selected_items())
        return list(dict.fromkeys(key for keys in pieces for key in keys))

    def announce(self, change: Change) -> None:
        before, self.snapshot = self.snapshot, self.yard.snapshot()
        gone = {old.id for old in change.removed if isinstance(old, Item) and self.yard.get(old.id) is None}
        selection_shrank = not gone.isdisjoint(self.selection)
        self.selection -= gone
        self.changed.emit(change, before)
        if selection_shrank:
            self.selected.emit()


def only_changes_view(change: Change, before: Yard, after: Yard) -> bool:
    """True of going to the other view, of drawing it, and of turning or widening the map."""
    if before.properties.shows_schematic != after.properties.shows_schematic or views.adds_or_removes_view(change):
        return True
    return change.removed == change.added  # The look is no part of what is compared.


def _looking(yard: Yard, look: Look) -> Change:
    return Change((yard.properties,), (replace(yard.properties, look=look),))


class _Command(QUndoCommand):
    def __init__(self, document: Document, what: str, change: Change) -> None:
        super().__init__(what)
        self._document, self._change, self._applied = document, change, True
        self._made_in_schematic = document.yard.properties.shows_schematic

    def redo(self) -> None:
        if self._applied:
            self._document.announce(self._change)
            return
        self._apply(self._change)
        if views.adds_or_removes_view(self._change):
            self._document.switch_view()

    def undo(self) -> None:
        self._applied = False
        self._apply(self._change.inverse())

    def _apply(self, change: Change) -> None:
        document = self._document
        if document.yard.properties.shows_schematic != self._made_in_schematic:
            # Nothing may be undone unseen.
            if views.redraws(change):
                document.switch_view()
            else:
                change = views.in_other_view(change)
        look = document.yard.properties.look
        added = (replace(each, look=look) if isinstance(each, Properties) else each for each in change.added)
        document.yard.apply(change := Change(change.removed, tuple(added)))
        document.announce(change)
