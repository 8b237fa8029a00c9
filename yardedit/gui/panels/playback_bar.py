"""The playback controls under the canvas."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from yardedit.gui.state.playback import Playback
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import Choice, label, row
from yardedit.model.text import metres, number

_SPEEDS = (1.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0)
_TICKS = 2000


class PlaybackBar(QWidget):
    typing_done = Signal()

    def __init__(self, playback: Playback, preferences: Preferences, appearance: Appearance) -> None:
        super().__init__()
        self.setObjectName("playback_bar")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._playback, self._preferences, self._appearance = playback, preferences, appearance
        self.previous = _button("Previous leg (,)", lambda: playback.step(-1))
        self.play = _button("Play or pause (K)", playback.toggle)
        self.next = _button("Next leg (.)", lambda: playback.step(1))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_TICKS)
        self.slider.setPageStep(_TICKS // 10)
        self.slider.setAccessibleName("Time")
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.valueChanged.connect(lambda tick: playback.seek(tick / _TICKS * playback.timeline.duration))
        self.words = label(role="muted", wrap=False)
        # A fixed size, or every frame would lay the window out again.
        self.words.setFixedSize(self.fontMetrics().horizontalAdvance("Step 00 · Reversing · 00:00 of 00:00"), 22)
        playback.speed = preferences.number("playback/speed", playback.speed)
        self.speed = Choice({speed: f"{number(speed)}×" for speed in _SPEEDS}, playback.speed)
        self.speed.setMinimumContentsLength(4)
        self.speed.setToolTip("How much faster than life")
        self.speed.chosen.connect(self._set_speed)
        layout = row(self.previous, self.play, self.next, self.slider, self.words, self.speed)
        layout.setContentsMargins(8, 4, 8, 4)
        self.setLayout(layout)
        self._shows_pause = False
        # Figures that change with every frame cannot be read, and would cost more than the frame.
        self._resting, self._behind = QTimer(self, singleShot=True, interval=100), False
        self._resting.timeout.connect(self._catch_up)
        playback.changed.connect(self._moved)
        appearance.changed.connect(self._paint_icons)
        self._paint_icons()
        self._follow()

    def _set_speed(self, speed: float) -> None:
        self._playback.speed = speed
        self._preferences.set("playback/speed", speed)
        self.typing_done.emit()

    def _paint_icons(self) -> None:
        self._shows_pause = self._playback.playing
        names = {self.previous: "previous", self.play: "pause" if self._shows_pause else "play", self.next: "next"}
        for widget, name in names.items():
            widget.setIcon(self._appearance.icon(name))

    def _moved(self) -> None:
        self._behind = True
        if not (self._resting.isActive() and self._playback.active):
            self._catch_up()

    def _catch_up(self) -> None:
        if self._behind:
            self._behind = False
            self._follow()
            if self._playback.active:
                self._resting.start()

    def _follow(self) -> None:
        playback, moment = self._playback, self._playback.moment
        self.setEnabled(playback.available)
        if playback.playing != self._shows_pause:
            self._paint_icons()
        words, done = ("Play the plan" if playback.of_plan else "Play the move") if playback.available else "", 0.0
        if moment:
            total = playback.timeline.duration
            now, step = min(playback.seconds, total), f"Step {moment.step + 1} · " if playback.of_plan else ""
            doing = "Reversing" if moment.reversing else metres(moment.metres, 0)
            words = f"{step}{doing} · {_clock(now)} of {_clock(total)}"
            done = now / total if total else 1.0
        self.words.setText(words)
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(done * _TICKS))


def _button(words: str, act: Callable[[], None]) -> QToolButton:
    button = QToolButton()
    button.setToolTip(words)
    button.setAccessibleName(words)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(lambda: act())
    return button


def _clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))
