"""Finds a road, a track, a switch or a vehicle by its name or id, and a wagon by its number."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QStringListModel, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.messages import Messages
from yardedit.model import KIND_NAMES, Marker, Node, Road, Track, Vehicle
from yardedit.model.body import length_of
from yardedit.model.labels import label_of
from yardedit.model.naming import called
from yardedit.model.text import composed, metres, natural_key

_MOST_MATCHES = 50


class _Match(NamedTuple):
    label: str
    item: Road | Track | Vehicle | Node | Marker
    unit_kind: str = ""
    """Where it is one unit of that vehicle."""


def _folded(text: str) -> str:
    return composed(text.casefold())


def _squeezed(text: str) -> str:
    """Wagon numbers are written with and without their gaps and dash."""
    return _folded(text).replace(" ", "").replace("-", "")


class FindField(QLineEdit):
    unit_found = Signal(str, str)
    """Its vehicle's id, and its number."""

    def __init__(self, canvas: Canvas, navigator: Navigator, messages: Messages) -> None:
        super().__init__(placeholderText="Find by name", clearButtonEnabled=True)
        self.setAccessibleName("Find")
        self._canvas, self._navigator, self._messages = canvas, navigator, messages
        self._matches: list[_Match] = []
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
        scene, wanted = self._canvas.scene, _folded(text.strip())
        yard = scene.yard
        items: list[Road | Track | Vehicle | Node | Marker] = [
            *yard.roads.values(), *yard.tracks.values(), *scene.vehicles.values(), *yard.nodes.values(),
            *yard.markers.values(),
        ]  # fmt: skip
        matches = [
            _Match(item.label, item) for item in items if wanted and wanted in _folded(f"{item.name}\n{item.id}")
        ]
        if digits := _squeezed(wanted):
            matches += [
                _Match(unit.number, vehicle, unit.kind)
                for vehicle in scene.vehicles.values()
                for unit in vehicle.units
                if digits in _squeezed(unit.number) and (vehicle.roster or unit.number != vehicle.label)
            ]
        matches.sort(
            key=lambda match: (
                _folded(match.label) != wanted,
                match.item.id != wanted,
                not match.unit_kind and wanted not in _folded(match.item.name),
                natural_key(match.label),
            )
        )
        self._matches = matches[:_MOST_MATCHES]
        self._rows.setStringList([self._row(match) for match in self._matches])
        self._popup.complete()

    def _row(self, match: _Match) -> str:
        """The id that was typed is shown, and what it stands for."""
        yard, item = self._canvas.scene.yard, match.item
        unnamed = isinstance(item, Track | Node) and not label_of(yard, item)
        return f"{match.label}  ({called(yard, item.id) if unnamed else match.unit_kind or self._noun(item)})"

    def _noun(self, item: Road | Track | Vehicle | Node | Marker) -> str:
        if isinstance(item, Road):
            return f"road, {metres(length_of(self._canvas.scene.yard.course(item.id)), 0)}"
        if isinstance(item, Node):
            return KIND_NAMES[self._canvas.scene.yard.kind(item.id)]
        if isinstance(item, Track):
            return f"track, {metres(item.length, 0)}"
        return item.kind if isinstance(item, Marker) else "vehicle"

    def _enter(self) -> None:
        if not self.text().strip():
            return
        if self._matches:
            popup = self._popup.popup()
            self._go(max(popup.currentIndex().row(), 0) if popup else 0)
        else:
            self._messages.refused.emit(f'nothing is called "{self.text()}"')

    def _go(self, row: int) -> None:
        for label, item, unit_kind in self._matches[row : row + 1]:
            if unit_kind:
                self.unit_found.emit(item.id, label)
            else:
                self._navigator.go_to([item.id])
        self.clear()
        self._search("")
        self._canvas.setFocus()
