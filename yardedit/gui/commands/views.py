"""The commands that choose how the yard is seen: level and widened, as a true map, or as a schematic."""

from dataclasses import replace

from PySide6.QtCore import QObject

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.tasks import Tasks
from yardedit.layout.levelling import WIDENINGS, find_level, is_map
from yardedit.layout.views import add_schematic
from yardedit.model import Change
from yardedit.model.lens import Lens


class ViewCommands(QObject):
    def __init__(
        self, document: Document, canvas: Canvas, navigator: Navigator, tasks: Tasks, messages: Messages
    ) -> None:
        super().__init__(canvas)
        self._document, self._canvas, self._navigator = document, canvas, navigator
        self._tasks, self._messages = tasks, messages

    def declare(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Map or Schematic", self.switch, "G")
        menu.add("Level or True Map", self.toggle_true_map, "Shift+G")
        menu.add("Level the Tracks in View", self.level_view)
        menu.add("Widen", lambda: self.step_widening(1), "W")
        menu.add("Narrow", lambda: self.step_widening(-1), "Shift+W")

    def declare_drawing(self, menu: Menu) -> None:
        menu.add("Draw as Schematic", self.draw_schematic)

    # The schematic

    def switch(self) -> None:
        self.show_schematic(not self._document.yard.properties.shows_schematic)

    def show_schematic(self, wanted: bool) -> None:
        own = self._document.yard.properties
        if wanted and not own.views:
            self.draw_schematic()
        elif wanted != own.shows_schematic:
            self._document.switch_view()

    def draw_schematic(self) -> None:
        document, snapshot = self._document, self._document.snapshot
        if not snapshot.tracks:
            self._messages.refused.emit("There are no tracks to draw a schematic of")
            return

        def arrived(change: Change) -> None:
            if snapshot is not document.snapshot and snapshot != document.snapshot:
                self._messages.refused.emit("the yard was edited meanwhile, so the schematic was not drawn")
            elif document.edit("Draw as Schematic", lambda _: change) is not None:
                self.show_schematic(True)
                self._navigator.fit()
                kept = "map" if any(track.geo for track in snapshot.tracks.values()) else "drawing"
                self._messages.said.emit(f"This is the schematic. The {kept} is kept: G goes back and forth.")

        self._tasks.run_if_idle(
            "Drawing the schematic",
            lambda progress, _: add_schematic(snapshot, progress=progress),
            arrived,
            lambda error: self._messages.refused.emit(str(error)),
        )

    # The map

    def _on_map(self) -> bool:
        """If not, it says so."""
        yard = self._document.yard
        if not is_map(yard):
            why = "this is the schematic" if yard.properties.shows_schematic else "this yard is drawn, not mapped"
            self._messages.refused.emit(f"Only a map can be turned and widened, and {why}")
        return is_map(yard)

    def toggle_true_map(self) -> None:
        self.show_map(true=not self._canvas.view.lens.is_plain or self._document.yard.properties.shows_schematic)

    def show_map(self, *, true: bool) -> None:
        self.show_schematic(False)
        if self._on_map():
            look = replace(self._document.yard.properties.look, true_map=true)
            if not true and look.current.is_plain:
                self.level_view()
            else:
                self._document.set_look(look)

    def level_view(self) -> None:
        if self._on_map():
            view = self._canvas.view
            lens, frame = find_level(self._document.yard, view.lens, view.frame())
            if frame is None:
                self._messages.refused.emit("Bring some tracks into view first")
            elif lens.is_plain:
                self._messages.said.emit("These tracks have no one direction. Zoom in on one yard, or crop to it.")
            else:
                self._choose(lens)
                self._canvas.fit(frame, lens)

    def step_widening(self, steps: int) -> None:
        now = self._canvas.view.lens.widening
        further = [each for each in WIDENINGS[::steps] if (each - now) * steps > 0]
        if not self._on_map():
            return
        if further:
            self.widen(further[0])
        else:
            self._messages.said.emit("The map is as wide as it goes." if steps > 0 else "The map is not widened.")

    def widen(self, widening: float) -> None:
        """From the true map it goes back to level tracks, since widening is across them."""
        look = replace(self._document.yard.properties.look, true_map=False)
        if not look.current.is_plain or look.lens:
            self._choose(Lens(look.current.angle, widening))
        else:
            self.level_view()

    def _choose(self, lens: Lens) -> None:
        self._document.set_look(replace(self._document.yard.properties.look, lens=lens, true_map=False))
