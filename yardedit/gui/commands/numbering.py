"""The commands that give numbers to tracks and switches."""

from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import column, form, label
from yardedit.layout.fan_numbering import number_unnamed, unnamed_sidings
from yardedit.model import edits
from yardedit.model.text import counted


class NumberingCommands:
    def __init__(self, window: QWidget, document: Document, messages: Messages) -> None:
        self._window, self._document, self._messages = window, document, messages

    def declare(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Number Unnamed Tracks…", self.number_unnamed, when=lambda: self._document.yard.tracks)
        menu.add("Number in Order…", self.renumber)

    def number_unnamed(self) -> None:
        document = self._document
        ids = [key for key in document.selected_pieces() if key in document.yard.tracks] or None
        if not (sidings := unnamed_sidings(document.yard, ids)):
            self._messages.refused.emit(
                "None of the selected tracks is a siding without a name"
                if ids
                else "No fan of this yard has a track without a name: select the tracks to number"
            )
            return
        first, prefix = QSpinBox(maximum=99999, value=1), QLineEdit()
        what = counted(len(sidings), "unnamed siding")
        scope = f"the {what} that you selected" if ids else f"{what}, fan by fan"
        words = label(f"Numbers {scope}, from top to bottom. To number one fan alone, select across it first.")
        fields = form({"First number": first, "Prefix": prefix})
        if dialogs.fill_in(self._window, "Number Unnamed Tracks", column(words, fields)) and document.edit(
            "Number Tracks", lambda yard: number_unnamed(yard, ids, first=first.value(), prefix=prefix.text().lstrip())
        ):
            names = dict.fromkeys(document.yard.place_label(each.tracks[0].track) for each in (sidings[0], sidings[-1]))
            self._messages.said.emit(f"Numbered {counted(len(sidings), 'siding')}: {' to '.join(names)}.")

    def renumber(self) -> None:
        first, tracks, switches = QSpinBox(maximum=99999, value=1), QLineEdit(), QLineEdit("S")
        scope = "the selected" if self._document.selected_pieces() else "all"
        fields = form({"First number": first, "Prefix for tracks": tracks, "Prefix for switches": switches})
        words = label(f"Names {scope} tracks from top to bottom, and switches from left to right.")
        if dialogs.fill_in(self._window, "Number in Order", column(words, fields)):
            how = {"prefix": tracks.text(), "switch_prefix": switches.text()}
            self._document.edit(
                "Number",
                lambda yard: edits.renumber(yard, self._document.selected_pieces() or None, first=first.value(), **how),
            )
