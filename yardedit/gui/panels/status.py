"""The status line: what the next click does, or for a while what has just happened."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QStatusBar, QToolButton

from yardedit.gui.panels.task_progress import TaskProgress
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import label, tooltip
from yardedit.model.text import counted


class StatusLine(QStatusBar):
    def __init__(self, messages: Messages, tasks: Tasks, focus: Focus, appearance: Appearance) -> None:
        super().__init__(sizeGripEnabled=False)
        self._appearance, self._hint = appearance, ""
        self.words = label(wrap=False)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.words.setContentsMargins(8, 2, 0, 2)
        self.problems = QToolButton()
        self.problems.setToolTip("Show the problems of the layout")
        self.problems.clicked.connect(lambda: focus.panel_wanted.emit("Problems"))
        self.addPermanentWidget(self.words, 1)
        self.progress = TaskProgress(tasks)
        self.addPermanentWidget(self.progress)
        self.addPermanentWidget(self.problems)
        self.progress.hide()
        self._showing_news = QTimer(self, singleShot=True)
        self._showing_news.timeout.connect(self.back_to_hint)
        messages.hinted.connect(self._hinted)
        messages.said.connect(lambda words: self._news(words, max(3000, 80 * len(words))))
        messages.refused.connect(lambda words: self._news(sentence(words), 6000, bad=True))
        focus.tool_wanted.connect(self.back_to_hint)
        self.count_problems(0)

    def count_problems(self, count: int | None) -> None:
        none = "Checking…" if count is None else "Layout is sound"
        self.problems.setText(f"⚠ {counted(count, 'problem')}" if count else none)

    def _hinted(self, hint: str) -> None:
        self._hint = hint
        if not self._showing_news.isActive():
            self._show(hint)

    def _news(self, words: str, milliseconds: int, *, bad: bool = False) -> None:
        self._showing_news.start(milliseconds)
        self._show(words, bad=bad)

    def back_to_hint(self) -> None:
        self._showing_news.stop()
        self._show(self._hint)

    def _show(self, words: str, *, bad: bool = False) -> None:
        style = f"color: {self._appearance.theme.alert}; font-weight: 600" if bad else ""
        if style != self.words.styleSheet():
            self.words.setStyleSheet(style)
        self.words.setText(" ".join(words.split()))
        self.words.setToolTip(tooltip(words))
