"""Builds the menus from what each command module declares, and keeps their actions enabled or not."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

StandardKey = QKeySequence.StandardKey
Condition = Callable[[], object]
Reason = str | Callable[[], str]


def select_first(verb: str, what: str = "something") -> str:
    return f"Select {what} to {verb} first: press S and click"


class MenuBar(QObject):
    about_to_run = Signal()
    refused = Signal(str)
    """Why the key that was pressed can do nothing."""

    def __init__(self, widget: QMenuBar, canvas: QWidget) -> None:
        super().__init__(widget)
        self._widget, self.canvas = widget, canvas
        self.actions: dict[str, QAction] = {}
        """By their titles."""
        self.conditions: dict[QAction, Condition] = {}
        self.reasons: dict[QAction, Reason] = {}
        self._declarations: list[Callable[[Menu], None]] = []

    def add(self, title: str, declarations: Iterable[Callable[["Menu"], None]]) -> None:
        menu = Menu(self, self._widget.addMenu(title))
        for declare in declarations:
            # Kept, as Qt's connections do not keep the objects behind them alive.
            self._declarations.append(declare)
            declare(menu)
        self.enable()

    def enable(self) -> None:
        for action, condition in self.conditions.items():
            action.setEnabled(bool(condition()))

    def run(self, act: Callable[[], object]) -> None:
        self.about_to_run.emit()
        act()

    def answer_for(self, action: QAction, reason: Reason, *, on_canvas: bool) -> None:
        """Qt drops the keys of a disabled action, so a stand-in holds them meanwhile, and gives the reason."""
        self.reasons[action] = reason
        stand_in = QAction(self)
        stand_in.setShortcuts(action.shortcuts())
        stand_in.setShortcutContext(action.shortcutContext())
        stand_in.setEnabled(False)
        action.enabledChanged.connect(stand_in.setDisabled)
        stand_in.triggered.connect(lambda: self.refused.emit(reason if isinstance(reason, str) else reason()))
        (self.canvas if on_canvas else self._widget.window()).addAction(stand_in)

    def keys(self) -> dict[str, str]:
        """By title, the first key of each action that has one."""
        keys = {title: action.shortcut() for title, action in self.actions.items()}
        native = QKeySequence.SequenceFormat.NativeText
        return {title: key.toString(native) for title, key in keys.items() if not key.isEmpty()}


class Menu(NamedTuple):
    """What a command module declares its actions on."""

    bar: MenuBar
    widget: QMenu

    def add(
        self,
        title: str,
        act: Callable[[], object],
        *keys: str | StandardKey,
        when: Condition | None = None,
        why_not: Reason = "",
        on_canvas: bool = False,
    ) -> QAction:
        """`why_not` is what its keys say while it is disabled.

        `on_canvas` leaves the keys to lists and fields while they have the keyboard.
        """
        action = self.bar.actions[title] = self.widget.addAction(title)
        bindings = [
            QKeySequence.keyBindings(key) if isinstance(key, StandardKey) else [QKeySequence(key)] for key in keys
        ]
        action.setShortcuts(list({each.toString(): each for binding in bindings for each in binding}.values()))
        action.triggered.connect(lambda: self.bar.run(act))
        if on_canvas:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.bar.canvas.addAction(action)
        if when:
            self.bar.conditions[action] = when
        if keys and why_not:
            self.bar.answer_for(action, why_not, on_canvas=on_canvas)
        return action

    def adopt(self, title: str, action: QAction) -> None:
        """List an action that also stands elsewhere."""
        self.bar.actions[title] = action
        self.widget.addAction(action)

    def submenu(self, title: str) -> "Menu":
        return Menu(self.bar, self.widget.addMenu(title))

    def separate(self) -> None:
        self.widget.addSeparator()
