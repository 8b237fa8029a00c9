"""Lists of things to look at: the problems of the layout, and the report of an import. A click goes to the place."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from yardedit.formats.report import Finding, Opened, Topic
from yardedit.gui.bench import Bench
from yardedit.gui.state.worker import IsCancelled, Worker
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import button, column, label, literal, row, tooltip
from yardedit.layout.checks import Problem, check
from yardedit.model import Yard
from yardedit.model.text import number

_MOST_ROWS = 500
_TOPICS: tuple[Topic, ...] = ("warning", "guessed", "left out", "read")


def listing(*headers: str) -> QTreeWidget:
    tree = QTreeWidget()
    tree.setRootIsDecorated(False)
    tree.setUniformRowHeights(True)
    tree.setAlternatingRowColors(True)
    tree.setHeaderLabels(headers)
    tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    return tree


def _add_row(tree: QTreeWidget, *cells: str) -> None:
    QTreeWidgetItem(tree, cells).setToolTip(len(cells) - 1, tooltip(cells[-1]))


class ProblemsPanel(QWidget):
    found = Signal(int)

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._worker = bench, Worker(self)
        self.problems: list[Problem] = []
        self.list = listing("", "Problem")
        self.list.setHeaderHidden(True)
        self._words = label(role="muted")
        self.fix = button("", self._mend)
        foot = row(self._words, self.fix)
        foot.setStretch(0, 1)
        foot.setContentsMargins(8, 0, 8, 6)
        self.setLayout(column(self.list, foot))
        self.list.itemClicked.connect(self._visit)
        self.list.itemActivated.connect(self._visit)
        self.list.currentItemChanged.connect(self._offer_fix)
        self._later = QTimer(self, singleShot=True, interval=200)
        self._later.timeout.connect(self._check)
        bench.document.changed.connect(self._outdated)
        bench.document.replaced.connect(lambda: self._show([]))
        bench.document.replaced.connect(self._outdated)
        self._show([])

    @property
    def checking(self) -> bool:
        return self._later.isActive() or self._worker.busy()

    def _outdated(self) -> None:
        self._worker.cancel("check")
        self._later.start()

    def _check(self) -> None:
        self._worker.submit("check", partial(_problems, self._bench.document.snapshot), self._show)

    def _show(self, problems: list[Problem]) -> None:
        if problems != self.problems:
            self.problems = problems
            self.list.clear()
            for problem in problems[:_MOST_ROWS]:
                _add_row(self.list, problem.severity.capitalize(), sentence(problem.text))
        hidden = f" The first {_MOST_ROWS} of {len(problems)} are listed." if len(problems) > _MOST_ROWS else ""
        self._words.setText(f"Click a problem to see it.{hidden}" if problems else "No problems found in the layout.")
        self._offer_fix()
        self.found.emit(len(problems))

    def _current(self) -> Problem | None:
        index = self.list.currentIndex().row()
        return self.problems[index] if 0 <= index < len(self.problems) else None

    def _visit(self) -> None:
        if problem := self._current():
            self._bench.document.select(problem.items)
            self._bench.zoom_to(problem.box)

    def _offer_fix(self) -> None:
        fix = problem.fix if (problem := self._current()) else None
        self.fix.setVisible(fix is not None)
        self.fix.setText(literal(fix.label) if fix else "")

    def _mend(self) -> None:
        if (problem := self._current()) and problem.fix:
            self._bench.document.edit(problem.fix.label, problem.fix.edit)


def _problems(yard: Yard, cancelled: IsCancelled) -> list[Problem]:
    return check(yard.snapshot(), cancelled)


class ReportPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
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
            _add_row(self.list, finding.topic.capitalize(), str(finding))
        imported = opened is not None and not opened.native
        self.words.setText(
            f"Imported from {opened.format}; Save will ask for a new name. Click a line to go to each of its places."
            if opened and imported
            else "This yard was not imported."
        )
        return imported or bool(self._findings)

    def _start_over(self) -> None:
        self._visits = 0

    def _visit(self) -> None:
        yard = self._bench.document.yard
        places = [key for key in self._findings[self.list.currentIndex().row()].places if yard.get(key)]
        if places:
            index = self._visits % len(places)
            self._visits += 1
            self._bench.go_to([places[index]])
            self._bench.said.emit(f"Place {index + 1} of {len(places)}. Click again for the next.")
        else:
            self._bench.said.emit("That line is about the file as a whole.")


class MarksPanel(QWidget):
    """The vectors D and M of the paper's search."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.list = listing("Node", "D: least metres", "M: metres by each arriving track")
        self._words = label("Choose a mover with the route tool to see the marks that the search leaves.", "muted")
        self._words.setContentsMargins(8, 6, 8, 0)
        self.setLayout(column(self._words, self.list))
        self._nodes: list[str] = []
        self.list.itemClicked.connect(lambda: bench.go_to([self._nodes[self.list.currentIndex().row()]]))
        bench.routing.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._want(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._want(False)

    def _want(self, wanted: bool) -> None:
        """The marks are searched for, and drawn, only while this panel shows."""
        if wanted != self._bench.routing.wants_vectors:
            self._bench.routing.wants_vectors = wanted
            self._bench.routing.search()

    def _follow(self) -> None:
        vectors, nodes = self._bench.routing.vectors, self._bench.document.yard.nodes
        self._nodes = sorted(vectors.keys() & nodes.keys(), key=lambda key: (vectors[key], key)) if vectors else []
        self.list.clear()
        for key in self._nodes:
            _add_row(self.list, nodes[key].label, number(vectors[key][0], 1), vectors[key][1])
        self._words.setVisible(not vectors)
