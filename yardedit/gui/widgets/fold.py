"""A part of a panel that folds away under its heading."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QWidget

from yardedit.gui.widgets.forms import column, label, literal


class Fold(QWidget):
    def __init__(self, heading: str, body: QWidget, unfolded: set[str]) -> None:
        """It is open while its heading is in `unfolded`, which it keeps up to date."""
        super().__init__()
        self._heading, self._body, self._unfolded = heading, body, unfolded
        self.button, self.summary = QToolButton(), label(role="muted")
        self.button.setText(literal(heading))
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(self._toggle)
        layout = column(self.button, self.summary, body)
        layout.setSpacing(4)
        self.setLayout(layout)
        self._follow()

    def summarise(self, words: str) -> None:
        self.summary.setText(words)
        self._follow()

    def _toggle(self) -> None:
        self._unfolded ^= {self._heading}
        self._follow()

    def _follow(self) -> None:
        is_open = self._heading in self._unfolded
        self.button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._body.setVisible(is_open)
        self.summary.setVisible(bool(self.summary.text()) and not is_open)
