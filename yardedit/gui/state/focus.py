"""Lets a part of the window bring another to the front without holding it."""

from PySide6.QtCore import QObject, Signal


class Focus(QObject):
    panel_wanted = Signal(str)
    tool_wanted = Signal(str)
    typing_wanted = Signal()
    """The inspector's first field should take the keyboard."""
    finding_wanted = Signal()
