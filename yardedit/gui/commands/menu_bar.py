"""Every action, in a menu and with its key."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import target_at
from yardedit.gui.commands.edit_menu import EditCommands
from yardedit.gui.commands.exporting import ExportCommands
from yardedit.gui.commands.help_menu import show_about, show_keys
from yardedit.gui.tools.vehicle import VehicleTool
from yardedit.gui.widgets.appearance import SCHEMES
from yardedit.gui.widgets.forms import literal
from yardedit.model import Vehicle, opposite
from yardedit.shipped import SAMPLES

if TYPE_CHECKING:
    from yardedit.gui.window import Window

_Key = QKeySequence.StandardKey
_Keys = str | QKeySequence.StandardKey
_SAMPLE_TITLES = {"demo": "Demonstration Yard"}


class Menus:
    def __init__(self, window: "Window") -> None:
        self._window, self._bench = window, window.bench
        self._edit, self._export = EditCommands(window.bench), ExportCommands(window.bench)
        self.actions: dict[str, QAction] = {}
        """By their titles."""
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        for title, fill in {
            "&File": self._file_menu,
            "&Edit": self._edit_menu,
            "&Tools": lambda menu: menu.addActions(list(window.toolbox.actions.values())),
            "&Yard": self._yard_menu,
            "&Shunt": self._shunt_menu,
            "&View": self._view_menu,
            "&Help": self._help_menu,
        }.items():
            fill(window.menuBar().addMenu(title))
        bench = self._bench
        for signal in (bench.document.selected, bench.routing.changed):
            signal.connect(self._enable)
        bench.canvas.menu_wanted.connect(self._pop_up)
        self._enable()

    def _add(
        self,
        menu: QMenu,
        title: str,
        act: Callable[[], object],
        *keys: _Keys,
        when: Callable[[], object] | None = None,
        on_canvas: bool = False,
    ) -> QAction:
        """`on_canvas` leaves the key to lists and fields while they have the keyboard."""
        action = self.actions[title] = menu.addAction(title)
        bindings = [QKeySequence.keyBindings(key) if isinstance(key, _Key) else [QKeySequence(key)] for key in keys]
        action.setShortcuts(list({each.toString(): each for binding in bindings for each in binding}.values()))
        action.triggered.connect(lambda: self._run(act))
        if on_canvas:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self._bench.canvas.addAction(action)
        if when:
            self._conditions.append((action, when))
        return action

    def _run(self, act: Callable[[], object]) -> None:
        self._window.commit_typing()
        act()

    def _enable(self) -> None:
        for action, condition in self._conditions:
            action.setEnabled(bool(condition()))

    def _selection(self) -> bool:
        return bool(self._bench.document.selection)

    def _file_menu(self, menu: QMenu) -> None:
        add, files, export = partial(self._add, menu), self._bench.files, self._export
        add("New", files.new, _Key.New)
        add("New Window", self._window.another, "Ctrl+Shift+N")
        add("Open…", files.choose_and_open, _Key.Open)
        recent = menu.addMenu("Open Recent")
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        samples = menu.addMenu("Open Sample")
        for path in sorted(SAMPLES.glob("*.railml")):
            title = _SAMPLE_TITLES.get(path.stem, path.stem.replace("-", " ").title())
            self._add(samples, title, partial(files.open, path, sample=True))
        add("Import Part of a Map…", files.choose_part_of_map)
        menu.addSeparator()
        add("Save", files.save, _Key.Save)
        add("Save As…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        pictures = menu.addMenu("Export Picture")
        for kind in ("SVG", "PNG", "PDF"):
            self._add(pictures, f"{kind}…", partial(export.picture, kind))
        data = menu.addMenu("Export Data")
        self._add(data, "Plain railML 3.1…", lambda: export.data("railML 3.1", ".xml", "railml3", plain=True))
        self._add(data, "Plain railML 2.4…", lambda: export.data("railML 2.4", ".xml", "railml2", plain=True))
        self._add(data, "GraphML…", lambda: export.data("GraphML", ".graphml", "graphml"))
        self._add(data, "GeoJSON…", lambda: export.data("GeoJSON", ".geojson", "geojson"))
        add("Print…", export.print, _Key.Print)
        menu.addSeparator()
        add("Close Window", self._window.close, "Ctrl+W")
        add("Quit", QApplication.closeAllWindows, "Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._bench.preferences.recent_files():
            menu.addAction(literal(f"{path.name}  ({path.parent})"), partial(self._bench.files.open, path))
        if menu.isEmpty():
            menu.addAction("No recent files").setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        add, edit, history = partial(self._add, menu), self._edit, self._bench.document.history
        chosen = partial(self._add, menu, when=self._selection)
        for title, act, keys, possible, named in (
            ("Undo", history.undo, [_Key.Undo], history.canUndoChanged, history.undoTextChanged),
            ("Redo", history.redo, [_Key.Redo, "Ctrl+Y"], history.canRedoChanged, history.redoTextChanged),
        ):
            action = add(title, act, *keys)
            action.setEnabled(False)
            possible.connect(action.setEnabled)
            named.connect(partial(_retitle, action, title))
        menu.addSeparator()
        chosen("Cut", edit.cut, _Key.Cut)
        chosen("Copy", edit.copy, _Key.Copy)
        add("Paste", edit.paste, _Key.Paste)
        chosen("Duplicate", edit.duplicate, "Ctrl+D")
        chosen("Delete", edit.delete, "Del", "Backspace")
        add("Copy Picture", self._export.copy_picture, "Ctrl+Shift+C")
        menu.addSeparator()
        add("Select All", edit.select_all, _Key.SelectAll)
        add("Find…", self._window.find_field.begin, _Key.Find)
        chosen("Rename", self._bench.typing_wanted.emit, "F2")
        add("Cancel", self._window.toolbox.escape, "Esc")
        menu.addSeparator()
        chosen("Mirror Left to Right", lambda: edit.mirror(vertically=False), "Ctrl+M")
        chosen("Mirror Top to Bottom", lambda: edit.mirror(vertically=True), "Ctrl+Shift+M")
        chosen("Rotate Right", lambda: edit.rotate(90), "Ctrl+R")
        chosen("Rotate Left", lambda: edit.rotate(-90), "Ctrl+Shift+R")
        nudges = menu.addMenu("Nudge")
        for way, step in {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}.items():
            self._add(nudges, f"Nudge {way}", partial(edit.nudge, *step), way, when=self._selection, on_canvas=True)

    def _yard_menu(self, menu: QMenu) -> None:
        add, edit, document = partial(self._add, menu), self._edit, self._bench.document
        add("Change Crossing or End, or Split", edit.change_junction, "C")
        add("Merge Tracks", edit.merge, "Ctrl+J", when=self._selection)
        add("Lock or Unlock", edit.toggle_lock, "Ctrl+L", when=self._selection)
        add("Turn Vehicle's Head", self._flip, "H")
        menu.addSeparator()
        add("Number in Order…", edit.renumber)
        add("Draw as Schematic", edit.lay_out, when=lambda: document.yard.tracks)
        add("Mark Clearances from the Map", edit.mark_clearances)
        menu.addSeparator()
        add("Add Background Picture…", edit.add_backdrop)
        calibrate = partial(self._bench.tool_wanted.emit, "Picture Scale")
        add("Set the Picture's Scale", calibrate, when=lambda: document.yard.backdrops)

    def _flip(self) -> None:
        tool, routing = self._window.toolbox.active, self._bench.routing
        if self._edit.flip_vehicles():
            return
        if isinstance(tool, VehicleTool):
            tool.flip_next()
        elif routing.mover and not isinstance(routing.start, str):
            routing.set_mover(routing.length, opposite(routing.head))
        else:
            self._bench.refused.emit("Select a vehicle first")

    def _shunt_menu(self, menu: QMenu) -> None:
        add, shunt, routing, playback = (
            partial(self._add, menu),
            self._window.shunting,
            self._bench.routing,
            self._bench.playback,
        )
        add("Carry Out the Move", shunt.carry_out, "Return", "Enter", when=shunt.can_carry_out, on_canvas=True)
        for title, step, key in (("Next Route", 1, "A"), ("Previous Route", -1, "Shift+A")):
            add(title, partial(routing.step_through_routes, step), key, when=lambda: len(routing.answers) > 1)
        menu.addSeparator()
        add("Play or Pause", playback.toggle, "K", when=lambda: playback.available)
        add("Next Leg", partial(playback.step, 1), ".", when=lambda: playback.available)
        add("Previous Leg", partial(playback.step, -1), ",", when=lambda: playback.available)
        add("Play the Whole Plan", playback.play_plan, "Shift+K", when=self._has_plan)
        menu.addSeparator()
        add("Couple", shunt.couple, "U", when=shunt.mover)
        add("Uncouple…", shunt.choose_split, "Shift+U", when=shunt.mover)
        add("Run Round…", shunt.ask_run_round, when=shunt.mover)
        add("Fetch…", shunt.ask_fetch, when=shunt.mover)
        add("Turn on a Wye or Loop", shunt.turn, when=shunt.mover)
        menu.addSeparator()
        add("Shunting Sheet as PDF…", lambda: shunt.export_sheet(".pdf"), when=self._has_plan)
        add("Shunting Sheet as CSV…", lambda: shunt.export_sheet(".csv"), when=self._has_plan)
        add("Start Afresh from Here", shunt.start_afresh, when=self._has_plan)
        add("Clear the Plan", shunt.clear_plan, when=self._has_plan)

    def _has_plan(self) -> bool:
        return bool(self._bench.document.yard.plan.steps)

    def _view_menu(self, menu: QMenu) -> None:
        add, bench = partial(self._add, menu), self._bench
        add("Fit", bench.scene_builder.fit, "F")
        add("Zoom In", lambda: bench.canvas.zoom(1.5), "+", "=", _Key.ZoomIn)
        add("Zoom Out", lambda: bench.canvas.zoom(1 / 1.5), "-", _Key.ZoomOut)
        menu.addSeparator()
        for number, name in enumerate(self._window.panel_names, 1):
            add(name, partial(self._window.toggle_panel, name), f"Ctrl+{number}")
        menu.addSeparator()
        colours = menu.addMenu("Colours")
        group = QActionGroup(colours)
        for scheme, title in SCHEMES.items():
            action = group.addAction(self._add(colours, title, partial(bench.appearance.choose, scheme)))
            action.setCheckable(True)
            action.setChecked(scheme == bench.appearance.scheme)

    def _help_menu(self, menu: QMenu) -> None:
        self._add(menu, "Keys", lambda: show_keys(self._window, self.keys()), "F1")
        self._add(menu, "About yardedit", lambda: show_about(self._window))

    def keys(self) -> dict[str, str]:
        tools = {f"{name} tool": action for name, action in self._window.toolbox.actions.items()}
        keyed = {title: action for title, action in (tools | self.actions).items() if not action.shortcut().isEmpty()}
        return {
            title: each.shortcut().toString(QKeySequence.SequenceFormat.NativeText) for title, each in keyed.items()
        }

    def _pop_up(self, pointer: Pointer) -> None:
        bench, menu = self._bench, QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        target = target_at(bench.canvas.picture(), pointer)
        titles: Sequence[str] = ("Paste", "Select All", "Fit")
        if target:
            if target.item.id not in bench.document.selection:
                bench.document.select([target.item.id])
            titles = ("Rename", "Cut", "Copy", "Duplicate", "Delete")
            if isinstance(target.item, Vehicle):
                self._window.shunting.offer_jobs(menu, target.item)
                titles = ("Turn Vehicle's Head", "Rename", "Delete")
            elif target.item.id in bench.document.yard.tracks:
                titles = ("Lock or Unlock", *titles)
        menu.addActions([self.actions[title] for title in titles])
        menu.popup(bench.canvas.mapToGlobal(QPoint(*map(round, bench.canvas.view.pixel(pointer.at)))))


def _retitle(action: QAction, title: str, what: str) -> None:
    action.setText(literal(f"{title} {what}"))
