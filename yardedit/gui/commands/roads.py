"""The commands that make roads, and that reverse roads and tracks."""

from yardedit.gui.commands.menu_bar import Menu, select_first
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.model import Change, Draft, EditError, Road, Track, Yard, edits
from yardedit.model.naming import called


class RoadCommands:
    def __init__(self, document: Document, focus: Focus, messages: Messages) -> None:
        self._document, self._focus, self._messages = document, focus, messages

    def declare(self, menu: Menu) -> None:
        menu.add("Reverse Track", self.reverse, when=self._chosen)
        menu.add(
            "Make Road",
            self.make_road,
            "Ctrl+G",
            when=self._chosen,
            why_not=select_first("make a road of", "the tracks"),
        )

    def _chosen(self) -> list[Track | Road]:
        return [item for item in self._document.selected_items() if isinstance(item, Track | Road)]

    def make_road(self) -> None:
        """One track stands for its whole line, and the gaps between several are filled."""
        document, chosen = self._document, self._chosen()
        ids = [item.id for item in chosen]
        if len(ids) == 1 and ids[0] in document.yard.tracks:
            ids = [port.track for port in edits.line_of(document.yard, ids[0])]

        def make(yard: Yard) -> Change:
            try:
                return edits.make_road(yard, ids)
            except EditError:
                return edits.make_road(yard, ids, connect=True)

        member = document.yard.course(ids[0])[0].track
        if document.edit("Make Road", make) is not None and (road := document.yard.road_of(member)):
            document.select([road.id])
            self._focus.typing_wanted.emit()

    def reverse(self) -> None:
        chosen = self._chosen()

        def reverse(yard: Yard) -> Change:
            draft = Draft(yard)
            for item in chosen:
                draft.apply((edits.reverse_road if isinstance(item, Road) else edits.reverse_track)(draft, item.id))
            return draft.change()

        if self._document.edit("Reverse", reverse):
            what = called(self._document.yard, chosen[0].id) if len(chosen) == 1 else "each"
            self._messages.said.emit(f"Positions on {what} count from its other end. Nothing has moved.")
