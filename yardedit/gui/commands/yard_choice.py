"""The bar that offers the yards of a file that holds several. The whole file is open meanwhile."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QWidget

from yardedit.formats import NamedYard, Opened, one_yard
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.state.document import Document
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.state.worker import Worker
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import Choice, button, label, row
from yardedit.model import YardError
from yardedit.model.text import counted, number


class YardChoice(QWidget):
    def __init__(self, files: Files, document: Document, tasks: Tasks, canvas: QWidget, appearance: Appearance) -> None:
        super().__init__()
        self._files, self._document, self._tasks, self._canvas = files, document, tasks, canvas
        self._worker = Worker(self)
        self._whole: Opened | None = None
        self._source = Path()
        self._shown: Opened | None = None
        self._name: str | None = None
        self.words, self.choice = label(wrap=False), Choice({})
        self.choice.setAccessibleName("Yard")
        self.choice.setMaxVisibleItems(24)
        self.choice.setMinimumContentsLength(24)
        self.choice.chosen.connect(self._choose)
        self.map_options = button("Map Options…", lambda: files.import_part_of_map(self._source))
        close = QToolButton()
        close.setToolTip("Close")
        close.clicked.connect(self._put_away)
        close.setIcon(appearance.icon("close"))
        appearance.changed.connect(lambda: close.setIcon(appearance.icon("close")))
        layout = row(self.words, self.choice, self.map_options, None, close)
        layout.setStretch(1, 3)
        self.setLayout(layout)
        self.setObjectName("options")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setContentsMargins(12, 5, 8, 5)
        self.hide()
        files.opened.connect(self._opened)

    def declare(self, menu: Menu) -> None:
        menu.add("Choose a Yard of This File", self._bring_back)

    def _opened(self, opened: Opened | None) -> None:
        if opened is not None and opened is self._shown:
            return
        self._worker.cancel("yards")
        self._whole = self._shown = self._name = None
        self.hide()
        if opened and not opened.native and (source := self._document.source):
            whole, self._source = replace(opened, yard=self._document.snapshot), source
            self._worker.submit("yards", lambda _: whole.yards, lambda yards: self._offer(whole, yards), self._failed)

    def _offer(self, whole: Opened, yards: list[NamedYard]) -> None:
        if not yards:
            return
        self._whole = whole
        metres = sum(track.length for track in whole.yard.tracks.values())
        choices: dict[str | None, str] = {None: _described("The whole file", len(whole.yard.tracks), metres)}
        choices |= {each.name: _described(each.name, len(each.stretches), each.length) for each in yards}
        self.choice.offer(choices, None)
        self.words.setText(f"This file holds {counted(len(yards), 'yard')}:")
        self.map_options.setVisible(not whole.format.startswith("railML"))
        self.setVisible(len(yards) > 1)

    def _bring_back(self) -> None:
        if self._whole:
            self.show()
            self.choice.setFocus()
        else:
            self._document.refused.emit("No yards to choose from: they are those of an imported map or network")

    def _choose(self, name: str | None) -> None:
        if not (whole := self._whole) or name == self._name:
            return
        # It names what is open, until the other has come.
        self.choice.set_value(self._name)

        def arrived(part: Opened) -> None:
            if self._whole is whole and self._files.may_discard():
                self._shown, self._name = part, name
                self.choice.set_value(name)
                self._files.show_import(part, self._source)

        self._tasks.run(
            f"Opening {name or self._source.name}",
            lambda *_: replace(whole, yard=whole.yard.snapshot()) if name is None else one_yard(whole, name),
            arrived,
            self._failed,
        )

    def _failed(self, error: YardError) -> None:
        self._document.refused.emit(str(error))

    def _put_away(self) -> None:
        self._canvas.setFocus()
        self.hide()


def _described(name: str, tracks: int, metres: float) -> str:
    return f"{name}  ({counted(tracks, 'track')}, {number(metres / 1000, 1)} km)"
