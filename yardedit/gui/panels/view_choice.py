"""The buttons above the canvas that choose the view. A yard that has only its drawing shows none."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from yardedit.gui.state.document import Document
from yardedit.gui.widgets.forms import Choice, row
from yardedit.layout.levelling import WIDENINGS, has_map
from yardedit.model.text import number


class ViewChoice(QWidget):
    map_wanted = Signal(bool)
    """With whether it is the true map."""
    schematic_wanted = Signal(bool)
    widening_wanted = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.drawing = _button("Drawing", "The yard as it was drawn (G)")
        self.level = _button("Level", "The map, turned so that the tracks lie level, and widened across them")
        self.true_map = _button("True map", "North up and to scale (Shift+G)")
        self.schematic = _button("Schematic", "The track plan (G)")
        self.widening = Choice({})
        self.widening.setMinimumContentsLength(3)
        self.widening.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.widening.setAccessibleName("Widening")
        self.widening.setToolTip("How much the map is widened across the tracks (W, Shift+W). No length changes.")
        layout = row(self.widening, self.drawing, self.level, self.true_map, self.schematic)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.drawing.clicked.connect(lambda: self.schematic_wanted.emit(False))
        self.schematic.clicked.connect(lambda: self.schematic_wanted.emit(True))
        self.level.clicked.connect(lambda: self.map_wanted.emit(False))
        self.true_map.clicked.connect(lambda: self.map_wanted.emit(True))
        self.widening.chosen.connect(self.widening_wanted)
        # A click that changes nothing must not leave its button down.
        for button in (self.drawing, self.level, self.true_map, self.schematic):
            button.clicked.connect(self._show)
        document.changed.connect(self._show)
        document.replaced.connect(self._show)
        self._show()

    def _show(self) -> None:
        own, mapped = self._document.yard.properties, has_map(self._document.yard)
        lens = own.look.current
        self.setVisible(mapped or own.views is not None)
        on_map = self.drawing if not mapped else self.true_map if lens.is_plain else self.level
        for button in (self.drawing, self.level, self.true_map, self.schematic):
            button.setChecked(button is (self.schematic if own.shows_schematic else on_map))
        self.drawing.setVisible(not mapped)
        self.level.setVisible(mapped)
        self.true_map.setVisible(mapped)
        steps = sorted({*WIDENINGS, lens.widening})
        self.widening.offer({each: f"{number(each, 1)}\N{MULTIPLICATION SIGN}" for each in steps}, lens.widening)
        self.widening.setVisible(mapped)
        self.widening.setEnabled(self.level.isChecked())


def _button(text: str, tip: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setCheckable(True)
    button.setToolTip(tip)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button
