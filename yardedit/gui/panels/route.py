"""The route panel: the answer in figures and words, and everything that can be asked."""

import html
from collections import Counter
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QToolButton, QWidget

from yardedit.gui.panels.route_advice import ClearanceAdvice, LocomotiveAdvice, OpenEndsAdvice
from yardedit.gui.state.document import Document
from yardedit.gui.state.end_names import end_names, in_users_words, run_end_names, side_names
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.route_choice import HERE, USUAL_OPTIONS
from yardedit.gui.state.route_finish import Spot
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import Choice, NumberField, button, check, column, form, holding, label, row
from yardedit.model import ENDS, KIND_NAMES, Body, Yard
from yardedit.model.labels import place_label_of
from yardedit.model.naming import called
from yardedit.model.options import DEFAULTS, OPTIONS, YARD_OPTIONS
from yardedit.model.text import counted, duration, metres, number
from yardedit.pictures.route import junctions_blocked
from yardedit.pictures.theme import Theme
from yardedit.routing import Route, describe

_EITHER: dict[Any, str] = {None: "Either end"}
_TYPED_STOP = "metres"
_STOPS = {"entry": "Just inside", "far": "As far as is free", _TYPED_STOP: "After running in…"}
_MOST_NAMED = 4


class RoutePanel(QWidget):
    refused = Signal(str)
    typing_done = Signal()

    def __init__(self, document: Document, routing: RouteState, editor: PlanEditor, appearance: Appearance) -> None:
        super().__init__()
        self._document, self._routing, self._editor, self._appearance = document, routing, editor, appearance
        self._followers: list[Callable[[], object]] = []
        self.headline, self.summary = label(role="headline"), label(role="muted")
        self.blocks = label(role="alert")
        self.steps = label(role="card")
        self.steps.setTextFormat(Qt.TextFormat.RichText)
        self.steps.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._which = label(role="muted", wrap=False)
        self.previous, self.next = self._stepper(-1), self._stepper(1)
        self._alternatives = holding(row(self.previous, self._which, self.next))
        self.carry_out = button("Carry Out", editor.carry_out, "primary")
        self._clear = button("Clear", self._routing.clear)
        self._ends, more = self._ends_form(), holding(self._limits_form())
        more.hide()
        self.more = QToolButton(arrowType=Qt.ArrowType.RightArrow)
        self.more.setText("More options")
        self.more.setCheckable(True)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.toggled.connect(more.setVisible)
        self.more.toggled.connect(
            lambda on: self.more.setArrowType(Qt.ArrowType.DownArrow if on else Qt.ArrowType.RightArrow)
        )
        self.no_locomotive, self.open_ends = LocomotiveAdvice(routing, editor), OpenEndsAdvice(routing)
        self.no_marks = ClearanceAdvice(document, routing)
        self.more.toggled.connect(self.follow)
        buttons = row(self.carry_out, self._clear)
        top = row(self.headline, self._alternatives)
        top.setStretch(0, 1)
        answer = top, self.summary, self.steps, self.blocks, self.no_locomotive, self.open_ends, buttons
        self.setLayout(column(*answer, self._ends, self.more, more, self.no_marks, None, margin=12))
        # Most searches end within a frame or two; saying so each time would only flicker.
        self._slow = QTimer(self, singleShot=True, interval=150)
        self._slow.timeout.connect(self._say_searching)
        self._routing.changed.connect(self.follow)
        appearance.changed.connect(self.follow)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def _stepper(self, step: int) -> QToolButton:
        arrow = QToolButton(arrowType=Qt.ArrowType.RightArrow if step > 0 else Qt.ArrowType.LeftArrow)
        arrow.setToolTip("Next route (A)" if step > 0 else "Previous route (Shift+A)")
        arrow.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        arrow.clicked.connect(lambda: self._routing.step_through_routes(step))
        return arrow

    # The fields

    def _choice(self, key: str, choices: dict[Any, str]) -> Choice:
        field = Choice(choices)
        field.chosen.connect(lambda value: self._routing.set_options(**{key: value}))
        self._followers.append(lambda: field.set_value(self._routing.options.get(key, next(iter(choices)))))
        return field

    def _amount(self, unit: str, entered: Callable[[Any], None], **how: Any) -> NumberField:
        field = NumberField(None, unit, **how)
        field.entered.connect(entered)
        field.refused.connect(self.refused)
        field.returnPressed.connect(self.typing_done)
        return field

    def _number(self, key: str, unit: str, **how: Any) -> NumberField:
        field = self._amount(unit, lambda value: self._routing.set_options(**{key: value}), **how)
        self._followers.append(lambda: field.set_value(self._routing.options.get(key)))
        self._followers.append(lambda: field.setPlaceholderText(_when_blank(self._document.yard, key)))
        return field

    def _tick(self, key: str, words: str) -> QWidget:
        box = check(words, False, lambda state: self._routing.set_options(**{key: state}))
        self._followers.append(lambda: box.setChecked(self._routing.options.get(key, False)))
        return box

    def _ends_form(self) -> QFormLayout:
        routing = self._routing
        self.length = self._amount("m", lambda length: routing.set_mover(length, routing.head))
        self.head = Choice({})
        self.head.chosen.connect(lambda head: routing.set_mover(routing.length, head))
        self.exit, self.entry, self.stop = Choice(_EITHER), self._choice("entry", _EITHER), Choice(_STOPS)
        self.exit.chosen.connect(routing.set_lead)
        self.stop.chosen.connect(self._choose_stop)
        self.run_in = self._amount("m", lambda run: routing.set_options(stop=run))
        self.arrive = self._choice("arrive", {None: "Either way round", **OPTIONS["arrive"].choices})
        self._from, self._to = label(role="heading"), label(role="heading")
        rows = form({"Length": self.length, "Head to": self.head, "Leave by": self.exit, "Enter by": self.entry})
        for caption, field in {"Stop": self.stop, "Run in": self.run_in, "Arrive": self.arrive}.items():
            rows.addRow(caption, field)
        rows.insertRow(3, self._to)
        rows.insertRow(0, self._from)
        rows.setContentsMargins(0, 8, 0, 0)
        return rows

    def _limits_form(self) -> QFormLayout:
        rows = form()
        for key in sorted((key for key in OPTIONS if OPTIONS[key].caption), key=lambda key: OPTIONS[key].row):
            option = OPTIONS[key]
            if option.kind == "flag":
                rows.addRow(self._tick(key, option.caption))
            elif option.kind == "choice":
                rows.addRow(option.caption, self._choice(key, dict(option.choices)))
            else:
                how = {"whole": option.kind == "count", "positive": option.kind == "positive"}
                rows.addRow(
                    option.caption,
                    self._number(key, option.unit, placeholder=_when_blank(self._document.yard, key), **how),
                )
        self.overhang = check("May overhang a short finish", self._routing.may_overhang, self._routing.allow_overhang)
        rows.addRow(self.overhang)
        return rows

    def _choose_stop(self, stop: str) -> None:
        mover = self._routing.mover
        self._routing.set_options(stop=(mover.length if mover else 0.0) if stop == _TYPED_STOP else stop)

    # Following the route

    def follow(self) -> None:
        if not self.isVisible():
            return
        for follower in self._followers:
            follower()
        self._follow_ends()
        habits = self._routing.habits.items()
        unusual = sum(key in YARD_OPTIONS or value != USUAL_OPTIONS[key] for key, value in habits)
        unusual += not self._routing.may_overhang
        self.more.setText(f"More options ({unusual} set)" if unusual else "More options")
        self.carry_out.setEnabled(self._editor.can_carry_out())
        if self._routing.searching:
            self._slow.start()
        else:
            self._slow.stop()
            self._follow_answer()
            self.no_locomotive.follow()
            self.open_ends.follow()
            self.no_marks.follow(tick_shows=self.more.isChecked())

    def _follow_ends(self) -> None:
        routing, yard, options = self._routing, self._document.yard, self._routing.options
        mover = (
            routing.mover if routing.mover and all(part.track in yard.tracks for part in routing.mover.body) else None
        )
        finish = routing.course
        is_vehicle, stop = isinstance(routing.start, str), options.get("stop", "entry")
        self.length.set_value(routing.length)
        if mover:
            self._from.setText(f"{mover.label if is_vehicle else 'Start'} on {_called(yard, mover.body)}")
            if isinstance(routing.start, Spot):
                sides = {end: f"{side} end" for end, side in side_names(yard, routing.start.track).items()}
                self.head.offer(sides if mover.trail else end_names(yard, routing.start.track), routing.head)
            leads = dict(OPTIONS["lead"].choices)
            if not mover.trail:
                names = end_names(yard, mover.track)
                leads = {"head" if end == mover.head else "tail": names[end] for end in ENDS}
            self.exit.offer(_EITHER | leads, routing.lead)
        if finish:
            self._to.setText(f"To {_called(yard, finish)}")
            self.entry.offer(_EITHER | run_end_names(yard, finish), options.get("entry"))
            here = {HERE: "Where clicked"} if options["finish"] in yard.roads else {}
            self.stop.offer(here | _STOPS, stop if isinstance(stop, str) else _TYPED_STOP)
            self.run_in.set_value(None if isinstance(stop, str) else stop)
        shown: dict[QWidget, object] = {self._from: mover, self.exit: mover, self.length: not is_vehicle}
        shown |= {self.head: mover and not is_vehicle, self.run_in: finish and not isinstance(stop, str)}
        for field, wanted in (dict.fromkeys((self._to, self.entry, self.stop, self.arrive), finish) | shown).items():
            self._ends.setRowVisible(field, bool(wanted))

    def _follow_answer(self) -> None:
        routing, answer = self._routing, self._routing.answer
        summary = blocks = ""
        if routing.error:
            headline, words = "Not possible", [sentence(routing.error)]
        elif answer is None:
            headline, words = self._guidance()
        elif answer.diagnosis:
            headline, words = "No route", [sentence(in_users_words(answer.yard, answer.diagnosis.reason))]
        else:
            route = answer.route
            headline = metres(route.distance, 1)
            summary = f"{counted(route.reversals, 'reversal')} · {duration(route.seconds)} · {route.arrives} first"
            if not route.exact:
                summary += "\nThe search hit its bound: a shorter route may exist."
            words, blocks = describe(answer.yard, route), _blocked(answer.yard, route)
        self.headline.setText(headline)
        self.summary.setText(summary)
        self.summary.setVisible(bool(summary))
        self.blocks.setText(blocks)
        self.blocks.setVisible(bool(blocks))
        self.steps.setText(_numbered(words, self._appearance.theme))
        self._alternatives.setVisible(len(routing.answers) > 1)
        self._which.setText(f"{routing.index + 1} of {len(routing.answers)}")
        self._clear.setVisible(routing.start is not None)
        self.carry_out.setVisible(bool(summary) and not isinstance(routing.start, Spot))
        changing = self._editor.changing
        self.carry_out.setText("Carry Out" if changing is None else f"Replace Step {changing + 1}")

    def _guidance(self) -> tuple[str, list[str]]:
        if not self._document.yard.tracks:
            return "Draw a yard", ["Press D and drag to lay a track, or open a sample from the File menu."]
        if self._routing.start is None:
            first = "Click a vehicle, or an empty spot of track for a train of the length below."
            return "Find a route", [first, "Click the track that it should go to."]
        return "Where to?", ["Click the track to go to. Point at one first to see the way there."]

    def _say_searching(self) -> None:
        self.headline.setText("Searching…")


def _called(yard: Yard, run: Body) -> str:
    """After its longest part."""
    key = max(run, key=lambda part: part.length).track
    return _as_track(name) if (name := place_label_of(yard, key)) else called(yard, key)


def _as_track(name: str) -> str:
    """A name such as "Track 2" or "Loop" needs no "track" before it."""
    return name if name[0].isupper() and len(name) > 3 else f"track {name}"


def _blocked(yard: Yard, route: Route) -> str:
    """The last step names the switches, so they are only counted, as are unnamed tracks."""
    if not route.overhang.metres:
        return ""
    kinds = Counter(KIND_NAMES[yard.kind(key)] for key in junctions_blocked(yard, route))
    tracks = sorted((yard.tracks[key] for key in route.overhang.tracks), key=lambda track: track.role == "connecting")
    known = (track.id for track in tracks if place_label_of(yard, track.id))
    names = list(dict.fromkeys(map(yard.place_label, known)))[:_MOST_NAMED]
    parts = [counted(count, kind, f"{kind}es" if kind.endswith("switch") else "") for kind, count in kinds.items()]
    parts += map(_as_track, names)
    if others := sum(yard.place_label(track.id) not in names for track in tracks):
        parts.append(counted(others, "more track" if names else "track"))
    listed = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
    return f"It overhangs by {metres(route.overhang.metres, 1)}, and then blocks {listed}."


def _when_blank(yard: Yard, key: str) -> str:
    own = getattr(yard.properties, key) if key in YARD_OPTIONS else None
    if own is not None:
        return f"{number(own)} {OPTIONS[key].unit}, as the yard"
    if DEFAULTS[key] is None:
        return "at once" if key == "acceleration" else "any"
    return f"{number(DEFAULTS[key])} {OPTIONS[key].unit}" if DEFAULTS[key] else "none"


def _numbered(sentences: list[str], theme: Theme) -> str:
    """As HTML, each number in the colour of its leg."""
    if len(sentences) == 1:
        return html.escape(sentences[0])
    rows = (
        f"<tr><td style='color:{theme.legs[index % 2]}'><b>{index + 1}</b>&nbsp;</td><td>{html.escape(words)}</td></tr>"
        for index, words in enumerate(sentences)
    )
    return f"<table cellspacing='0' cellpadding='3'>{''.join(rows)}</table>"
