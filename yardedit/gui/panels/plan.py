"""The plan panel: its steps and totals, and the first step that no longer works."""

from functools import partial

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QMenu, QPushButton, QWidget

from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.playback import Playback
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import button, column, holding, label, row
from yardedit.model import Move
from yardedit.model.text import counted, duration, in_reading_order, metres
from yardedit.pictures.strokes import colour
from yardedit.shunting import Outcome, Replay, Rerouting

_NO_PLAN = (
    "Find a route for a vehicle and press Enter to carry it out: it becomes the first step.\n\n"
    "Right-click a vehicle to couple, uncouple, run round, turn or fetch."
)


class PlanPanel(QWidget):
    sheet_wanted = Signal(str)
    """With the suffix of the file."""
    print_wanted = Signal()
    switch_list_wanted = Signal()

    def __init__(self, planning: PlanState, editor: PlanEditor, playback: Playback, appearance: Appearance) -> None:
        super().__init__()
        self._planning, self._editor, self._playback, self._appearance = planning, editor, playback, appearance
        self._listed: Replay | None = None
        self._playing_step: int | None = None
        self.headline, self.summary = label(role="headline"), label(role="muted")
        self.trouble, self._advice = label(role="alert"), label(_NO_PLAN, "card")
        self.rerouted, self.accept = label(), button("OK", planning.accept_reroutings)
        self.accept.setToolTip("Take the steps as they are now, and clear the marks")
        self.accept.clicked.connect(self._list_afresh)
        news = row(self.rerouted, self.accept)
        news.setStretch(0, 1)
        self._news = holding(news)
        self.steps = QListWidget()
        self.steps.setObjectName("steps")
        self.steps.setWordWrap(True)
        self.steps.setAlternatingRowColors(True)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.steps.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.steps.currentRowChanged.connect(self._visit)
        self.steps.itemClicked.connect(lambda: self._visit(self.steps.currentRow()))
        self.change = button("Change", lambda: editor.change_step(self.steps.currentRow() - 1))
        self.steps.itemDoubleClicked.connect(lambda: self.change.click())
        self.delete = button("Delete", lambda: editor.delete_step(self.steps.currentRow() - 1))
        self.play, sheet = button("Play All", playback.play_plan, "primary"), QPushButton("Sheet")
        sheet.setMenu(QMenu(sheet))
        sheet.menu().addAction("Print…", self.print_wanted.emit)
        for suffix in (".pdf", ".csv"):
            sheet.menu().addAction(f"As {suffix[1:].upper()}…", partial(self.sheet_wanted.emit, suffix))
        sheet.menu().addAction("Compact, as PDF…", self.switch_list_wanted.emit)
        self._with_plan = (self.summary, self.steps, self.change, self.delete, self.play, sheet)
        parts = self.headline, self.summary, self.trouble, self._news, self._advice, self.steps
        layout = column(*parts, row(self.change, self.delete), row(self.play, sheet), margin=12)
        layout.setStretchFactor(self.steps, 1000)
        layout.insertStretch(len(parts), 1)
        self.setLayout(layout)
        self._planning.changed.connect(self.follow)
        playback.changed.connect(self._follow_playback)
        appearance.changed.connect(self._list_afresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def event(self, event: QEvent) -> bool:
        """Here Delete means the step, and not what is selected on the canvas."""
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Delete:
            if event.type() == QEvent.Type.KeyPress:
                self.delete.click()
            event.accept()
            return True
        return super().event(event)

    def _list_afresh(self) -> None:
        self._listed = None
        self.follow()

    def _visit(self, number: int) -> None:
        self._playback.stop()
        self._editor.visit(number)

    def _follow_playback(self) -> None:
        playback = self._playback
        step = playback.moment.step if playback.moment and playback.of_plan else None
        if step != self._playing_step:
            self._playing_step = step
            self.follow()

    def follow(self) -> None:
        if not self.isVisible():
            return
        replayed, chosen = self._planning.replayed, self._planning.chosen
        failure = replayed.failure if replayed else None
        for widget in self._with_plan:
            widget.setVisible(replayed is not None)
        self._advice.setVisible(replayed is None)
        self.rerouted.setText(self._planning.rerouted.replace(": ", ":\n"))
        self._news.setVisible(bool(self._planning.reroutings))
        self.trouble.setVisible(failure is not None)
        self.headline.setText(metres(replayed.distance, 0) if replayed else "No plan yet")
        if replayed is None:
            return
        steps = counted(len(replayed.steps), "step")
        steps = f"{len(replayed.outcomes)} of {steps}" if failure else steps
        self.summary.setText(f"{steps} · {counted(replayed.reversals, 'reversal')} · {duration(replayed.seconds)}")
        self.trouble.setText(self._planning.trouble)
        with QSignalBlocker(self.steps):
            if replayed is not self._listed:
                self._list(replayed)
            number = chosen if chosen is not None else failure.step + 1 if failure else len(replayed.steps)
            number = number if self._playing_step is None else self._playing_step + 1
            self.steps.setCurrentRow(number)
        self.delete.setEnabled(number > 0)
        self.change.setEnabled(
            0 < number <= len(replayed.outcomes) + 1 and isinstance(replayed.steps[number - 1], Move)
        )

    def _list(self, replayed: Replay) -> None:
        self._listed, theme = replayed, self._appearance.theme
        with QSignalBlocker(self.steps):
            self.steps.clear()
            self.steps.addItem("Starting positions")
            for index, text in enumerate(replayed.texts):
                item = QListWidgetItem(in_reading_order(f"{index + 1}.  {text}"), self.steps)
                if index == len(replayed.outcomes):
                    item.setText(f"⚠ {item.text()}")
                    item.setForeground(colour(theme.alert))
                elif index > len(replayed.outcomes):
                    item.setText(f"{item.text()} (not reached)")
                    item.setForeground(colour(theme.muted))
                else:
                    self._annotate(item, replayed.outcomes[index], self._planning.reroutings.get(index))

    def _annotate(self, item: QListWidgetItem, outcome: Outcome, rerouting: Rerouting | None) -> None:
        theme = self._appearance.theme
        if rerouting is not None:
            item.setText(f"{item.text()}\nChanged: {rerouting}")
            item.setForeground(colour(theme.accent))
        if outcome.unhauled:
            item.setText(f"{item.text()}\n⚠ No locomotive")
