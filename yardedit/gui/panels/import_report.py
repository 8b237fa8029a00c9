"""What an import read, guessed and left out. A click goes to each place in turn."""

from PySide6.QtWidgets import QWidget

from yardedit.formats.report import Finding, Opened, Topic
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.widgets.forms import add_row, column, label, listing

_TOPICS: tuple[Topic, ...] = ("warning", "guessed", "left out", "read")


class ReportPanel(QWidget):
    def __init__(self, document: Document, navigator: Navigator, messages: Messages) -> None:
        super().__init__()
        self._document, self._navigator, self._messages = document, navigator, messages
        self._findings: list[Finding] = []
        self._visits = 0
        self.list, self.words = listing("", "What"), label(role="muted")
        self.list.setHeaderHidden(True)
        self.words.setContentsMargins(8, 6, 8, 0)
        self.setLayout(column(self.words, self.list))
        self.list.itemClicked.connect(self._visit)
        self.list.currentItemChanged.connect(self._start_over)
        self.show_report(None)

    def show_report(self, opened: Opened | None) -> bool:
        """True if there is something to tell."""
        self._findings = [finding for topic in _TOPICS for finding in opened.report.about(topic)] if opened else []
        self.list.clear()
        for finding in self._findings:
            add_row(self.list, finding.topic.capitalize(), str(finding))
        source = opened and opened.report.about("left out") and opened.yard.properties.source
        carried = (
            f" What is left out is carried along, and goes out again in railML {source.generation}." if source else ""
        )
        imported = opened is not None and not opened.native
        self.words.setText(
            f"Imported from {opened.format}; Save will ask for a new name.{carried} "
            "Click a line to go to each of its places."
            if opened and imported
            else "This yard was not imported."
        )
        return imported or bool(self._findings)

    def _start_over(self) -> None:
        self._visits = 0

    def _visit(self) -> None:
        yard = self._document.yard
        places = [key for key in self._findings[self.list.currentIndex().row()].places if yard.get(key)]
        if places:
            index = self._visits % len(places)
            self._visits += 1
            self._navigator.go_to([places[index]])
            self._messages.said.emit(f"Place {index + 1} of {len(places)}. Click again for the next.")
        else:
            self._messages.said.emit("That line is about the file as a whole.")
