"""The best plan so far, or why there is none."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QListWidget, QWidget

from yardedit.gui.panels.solve.chart import ProgressChart
from yardedit.gui.state.document import Document
from yardedit.gui.state.end_names import in_users_words
from yardedit.gui.state.solving import Solving
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import Choice, button, column, label, row
from yardedit.model.text import counted, duration, in_reading_order, metres
from yardedit.shunting import Solution

_WORDS: dict[str, Callable[[float], str]] = {
    "time": duration,
    "distance": lambda length: metres(length, 0),
    "moves": lambda moves: counted(round(moves), "move"),
}


def _costs(plan: Solution) -> dict[str, float]:
    return {"moves": plan.moves, "distance": plan.distance, "time": plan.seconds}


class ResultView(QWidget):
    def __init__(self, document: Document, solving: Solving, appearance: Appearance) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._listed: tuple[str, ...] = ()
        self.headline, self.summary = label(role="headline"), label(role="muted")
        self.chart, self.verdict = ProgressChart(appearance), label(role="card")
        self.steps = QListWidget()
        self.steps.setWordWrap(True)
        self.steps.setAlternatingRowColors(True)
        self.steps.setObjectName("steps")
        self.steps.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.steps.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.accept = button("Accept", solving.accept, "primary")
        self.stop, self.discard = button("Stop", solving.stop), button("Discard", solving.discard)
        self.replacing = label(role="card")
        self.locomotive = Choice({})
        self.locomotive.setPlaceholderText("Solve with…")
        self.locomotive.chosen.connect(solving.start_with)
        parts = self.headline, self.summary, self.chart, self.verdict, self.locomotive, self.steps, self.replacing
        layout = column(*parts, None, row(self.accept, self.stop, self.discard))
        layout.setStretchFactor(self.steps, 1000)
        self.setLayout(layout)
        self._ticker = QTimer(self, interval=200)
        self._ticker.timeout.connect(self._plot)

    def follow(self) -> None:
        solving, best, answer = self._solving, self._solving.best, self._solving.answer
        plan = best if best and best.steps else None
        locomotives = solving.locomotives_to_choose_from()
        self.locomotive.offer(dict(zip(locomotives, locomotives, strict=True)), None)
        self.locomotive.setVisible(bool(locomotives))
        if locomotives:
            self.headline.setText("Which locomotive?")
        elif plan:
            figures = {name: _WORDS[name](cost) for name, cost in _costs(plan).items()}
            self.headline.setText(figures.pop(solving.objective))
            self.summary.setText(" · ".join([*figures.values(), counted(plan.reversals, "reversal")]))
            self._list(plan)
        elif answer:
            self.headline.setText(
                "Nothing to do" if answer.found else "Impossible" if answer.impossible else "None found"
            )
        else:
            self.headline.setText("Searching…")
        for widget in (self.summary, self.steps, self.accept):
            widget.setVisible(plan is not None)
        replaced = self._solving.replaced_steps()
        self.replacing.setText(f"Accepting replaces {replaced}.")
        self.replacing.setVisible(bool(replaced))
        self.chart.setVisible(solving.running or plan is not None)
        self.stop.setVisible(solving.running)
        self.discard.setVisible(not solving.running)
        self.discard.setText("Discard" if plan else "Back")
        self.verdict.setVisible(answer is not None)
        self.verdict.setText(self._verdict(answer) if answer else "")
        self._ticker.start()
        self._plot()

    def _verdict(self, answer: Solution) -> str:
        if not answer.found:
            return sentence(in_users_words(self._document.yard, answer.reason))
        if answer.kept and not answer.steps:
            return (
                f"After step {answer.kept} every goal is met. To solve afresh, go back and choose where to go on from."
            )
        return answer.proof or f"The best that was found. No plan has fewer than {counted(answer.bound, 'move')}."

    def _list(self, plan: Solution) -> None:
        if plan.words != self._listed:
            self._listed = plan.words
            self.steps.clear()
            numbered = enumerate(plan.words, plan.kept + 1)
            self.steps.addItems([in_reading_order(f"{number}.  {words}") for number, words in numbered])

    def _plot(self) -> None:
        solving, objective = self._solving, self._solving.objective
        values = [(after, _costs(plan)[objective]) for after, plan in solving.found]
        self.chart.plot(values, solving.elapsed, solving.time_limit, _WORDS[objective])
        if not solving.running:
            self._ticker.stop()
