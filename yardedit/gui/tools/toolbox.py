"""Holds the tools, knows which is active, and shows its options above the canvas."""

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QToolBar

from yardedit.gui.bench import Bench
from yardedit.gui.tools.calibrate import CalibrateTool
from yardedit.gui.tools.clicks import JunctionTool, MarkerTool, NoteTool
from yardedit.gui.tools.draw import DrawTool
from yardedit.gui.tools.formations import CrossoverTool, LadderTool, LoopTool, ParallelTool
from yardedit.gui.tools.route import RouteTool
from yardedit.gui.tools.select import SelectTool
from yardedit.gui.tools.tool import Tool
from yardedit.gui.tools.vehicle import VehicleTool
from yardedit.gui.widgets.forms import holding, label, row

_GROUPS: tuple[tuple[type[Tool], ...], ...] = (
    (SelectTool, RouteTool, VehicleTool),
    (DrawTool, LadderTool, ParallelTool, LoopTool, CrossoverTool, JunctionTool),
    (MarkerTool, NoteTool),
)


class Toolbox(QObject):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._bench = bench
        self.tools = {kind.name: kind(bench) for group in _GROUPS for kind in group}
        self.tools[CalibrateTool.name] = CalibrateTool(bench)
        self.active = self.tools["Select"]
        self.actions = {kind.name: self._action(kind) for group in _GROUPS for kind in group}
        exclusive = QActionGroup(self)
        self.bar = QToolBar("Tools", movable=False, iconSize=QSize(22, 22))
        self.bar.setObjectName("tools")
        self.bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        for index, group in enumerate(_GROUPS):
            if index:
                self.bar.addSeparator()
            for kind in group:
                self.bar.addAction(exclusive.addAction(self.actions[kind.name]))
        self.options = QStackedWidget()
        self.options.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for tool in self.tools.values():
            layout = row(label(tool.name, "heading", wrap=False), *tool.options(), None)
            layout.setSpacing(12)
            self.options.addWidget(holding(layout))
        bench.tool_wanted.connect(self.choose)
        bench.appearance.changed.connect(self._paint_icons)
        # An edit from elsewhere, such as undo, may take away what a gesture holds.
        bench.document.changed.connect(self._drop_gesture)
        bench.document.replaced.connect(self._drop_gesture)
        self._paint_icons()

    def _action(self, kind: type[Tool]) -> QAction:
        action = QAction(kind.name, self, checkable=True, shortcut=QKeySequence(kind.shortcut))
        action.setToolTip(f"{kind.name} ({kind.shortcut})\n{kind.purpose}")
        action.triggered.connect(lambda: self._bench.tool_wanted.emit(kind.name))
        return action

    def _paint_icons(self) -> None:
        for name, action in self.actions.items():
            action.setIcon(self._bench.appearance.icon(name.lower()))

    def _drop_gesture(self) -> None:
        self.active.cancel()

    def choose(self, name: str) -> None:
        bench = self._bench
        self.active.deactivate()
        self.active = self.tools[name]
        for key, action in self.actions.items():
            action.setChecked(key == name)
        self.options.setCurrentIndex(list(self.tools).index(name))
        if name != "Route":
            bench.playback.stop()
        bench.scene_builder.show_grid(self.active.grid)
        bench.canvas.set_handler(self.active)
        bench.canvas.setFocus()
        bench.panel_wanted.emit(self.active.panel)
        self.active.activate()

    def escape(self) -> None:
        """Back out by one step: the gesture, the playback, the selection, the finish, the start."""
        bench = self._bench
        bench.canvas.setFocus()
        if self.active.busy or self.active.typed:
            self.active.cancel()
        elif bench.playback.active:
            bench.playback.stop()
        elif bench.document.selection:
            bench.document.select(())
        elif bench.routing.finish and bench.planning.changing is None:
            bench.routing.choose_finish(None)
        else:
            bench.routing.clear()
