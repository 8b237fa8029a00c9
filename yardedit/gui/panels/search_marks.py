"""The vectors D and M of the paper's search, as a list."""

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.document import Document
from yardedit.gui.state.route import RouteState
from yardedit.gui.widgets.forms import add_row, column, label, listing
from yardedit.model.naming import called, capitalised
from yardedit.model.text import number


class MarksPanel(QWidget):
    def __init__(self, document: Document, routing: RouteState, navigator: Navigator) -> None:
        super().__init__()
        self._document, self._routing = document, routing
        self.list = listing("Node", "D: least metres", "M: metres by each arriving track")
        self._words = label("Choose a mover with the route tool to see the marks that the search leaves.", "muted")
        self._words.setContentsMargins(8, 6, 8, 0)
        self.setLayout(column(self._words, self.list))
        self._nodes: list[str] = []
        self.list.itemClicked.connect(lambda: navigator.go_to([self._nodes[self.list.currentIndex().row()]]))
        routing.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._want(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._want(False)

    def _want(self, wanted: bool) -> None:
        """The marks are searched for, and drawn, only while this panel shows."""
        if wanted != self._routing.wants_vectors:
            self._routing.wants_vectors = wanted
            self._routing.search()

    def _follow(self) -> None:
        vectors, nodes = self._routing.vectors, self._document.yard.nodes
        self._nodes = sorted(vectors.keys() & nodes.keys(), key=lambda key: (vectors[key], key)) if vectors else []
        self.list.clear()
        for key in self._nodes:
            add_row(
                self.list, capitalised(called(self._document.yard, key)), number(vectors[key][0], 1), vectors[key][1]
            )
        self._words.setVisible(not vectors)
