"""Holds the tools, knows which is active, and shows its options above the canvas."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QToolBar

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.state.focus import Focus
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import holding, label, row


class Toolbox(QObject):
    chosen = Signal(object)
    """With the tool, before it is activated."""
    proposed = Signal(object)

    def __init__(self, groups: Sequence[Sequence[Tool]], canvas: Canvas, focus: Focus, appearance: Appearance) -> None:
        super().__init__(canvas)
        self._canvas, self._focus, self._appearance = canvas, focus, appearance
        self.tools = {tool.name: tool for group in groups for tool in group}
        self.active = groups[0][0]
        self.actions = {name: self._action(tool) for name, tool in self.tools.items() if tool.shortcut}
        exclusive = QActionGroup(self)
        for action in self.actions.values():
            exclusive.addAction(action)
        self.bar = QToolBar("Tools", movable=False, iconSize=QSize(20, 20))
        self.bar.setObjectName("tools")
        self.bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        for index, group in enumerate(groups):
            if index:
                self.bar.addSeparator()
            self.bar.addActions([self.actions[tool.name] for tool in group if tool.shortcut and tool.button])
        self.options = QStackedWidget()
        self.options.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for tool in self.tools.values():
            layout = row(label(tool.name, "heading", wrap=False), *tool.options(), None)
            layout.setSpacing(12)
            self.options.addWidget(holding(layout))
            tool.proposed.connect(self.proposed)
        focus.tool_wanted.connect(self.choose)
        appearance.changed.connect(self._paint_icons)
        self._paint_icons()

    def _action(self, tool: Tool) -> QAction:
        action = QAction(tool.name, self, checkable=True, shortcut=QKeySequence(tool.shortcut))
        action.setToolTip(f"{tool.name} ({tool.shortcut})\n{tool.purpose}")
        action.triggered.connect(lambda: self._focus.tool_wanted.emit(tool.name))
        return action

    def _paint_icons(self) -> None:
        for name, action in self.actions.items():
            action.setIcon(self._appearance.icon(name.lower()))

    def drop_gesture(self) -> None:
        self.active.cancel()

    def choose(self, name: str) -> None:
        self.active.deactivate()
        self.active = self.tools[name]
        for key, action in self.actions.items():
            action.setChecked(key == name)
        self.options.setCurrentIndex(list(self.tools).index(name))
        self.chosen.emit(self.active)
        self._canvas.set_handler(self.active)
        self._canvas.setFocus()
        self._focus.panel_wanted.emit(self.active.panel)
        self.active.activate()

    def back_out(self) -> bool:
        """Give the keyboard back to the canvas, and drop the gesture in hand; False if there is none."""
        self._canvas.setFocus()
        if under_way := self.active.busy or bool(self.active.typed):
            self.active.cancel()
        return under_way
