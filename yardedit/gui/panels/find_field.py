"""Finds a track, a switch or a vehicle by its name or id."""

from PySide6.QtCore import QModelIndex, QStringListModel
from PySide6.QtWidgets import QCompleter, QLineEdit

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.messages import Messages
from yardedit.model import KIND_NAMES, Marker, Node, Track, Vehicle
from yardedit.model.text import metres, natural_key

_MOST_MATCHES = 50


class FindField(QLineEdit):
    def __init__(self, canvas: Canvas, navigator: Navigator, messages: Messages) -> None:
        super().__init__(placeholderText="Find by name", clearButtonEnabled=True)
        self.setAccessibleName("Find")
        self._canvas, self._navigator, self._messages = canvas, navigator, messages
        self._ids: list[str] = []
        self._rows = QStringListModel(self)
        self._popup = QCompleter(self._rows, self, completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._popup.setWidget(self)
        self._popup.activated[QModelIndex].connect(lambda index: self._go(index.row()))  # type: ignore[index]
        self.setFixedWidth(150)
        self.textEdited.connect(self._search)
        self.returnPressed.connect(self._enter)

    def begin(self) -> None:
        self.setFocus()
        self.selectAll()

    def _search(self, text: str) -> None:
        scene, wanted = self._canvas.scene, text.strip().casefold()
        yard = scene.yard
        items: list[Track | Vehicle | Node | Marker] = [
            *yard.tracks.values(), *scene.vehicles.values(), *yard.nodes.values(), *yard.markers.values()
        ]  # fmt: skip
        matches = [item for item in items if wanted and wanted in f"{item.name}\n{item.id}".casefold()]
        matches.sort(
            key=lambda item: (
                item.label.casefold() != wanted,
                item.id != wanted,
                wanted not in item.name.casefold(),
                natural_key(item.label),
            )
        )
        self._ids = [item.id for item in matches[:_MOST_MATCHES]]
        self._rows.setStringList([f"{item.label}  ({self._noun(item)})" for item in matches[:_MOST_MATCHES]])
        self._popup.complete()

    def _noun(self, item: Track | Vehicle | Node | Marker) -> str:
        if isinstance(item, Node):
            return KIND_NAMES[self._canvas.scene.yard.kind(item.id)]
        if isinstance(item, Track):
            return f"track, {metres(item.length, 0)}"
        return item.kind if isinstance(item, Marker) else "vehicle"

    def _enter(self) -> None:
        if not self.text().strip():
            return
        if self._ids:
            popup = self._popup.popup()
            self._go(max(popup.currentIndex().row(), 0) if popup else 0)
        else:
            self._messages.refused.emit(f'nothing is called "{self.text()}"')

    def _go(self, row: int) -> None:
        if row < len(self._ids):
            self._navigator.go_to([self._ids[row]])
        self.clear()
        self._search("")
        self._canvas.setFocus()
