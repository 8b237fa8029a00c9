"""What the parts of a window have to say to its user. The status line shows it."""

from PySide6.QtCore import QObject, Signal


class Messages(QObject):
    hinted = Signal(str)
    """What the next click does."""
    said = Signal(str)
    """What has just happened."""
    refused = Signal(str)
