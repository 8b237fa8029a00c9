"""The inspector's form: fields that are bound to items, and follow them without being built again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from yardedit.gui.state.document import Document, Edit
from yardedit.gui.widgets.fold import Fold
from yardedit.gui.widgets.forms import (
    Choice,
    NumberField,
    ShortList,
    TextField,
    button,
    check,
    form,
    label,
    row,
    show_state,
)
from yardedit.model import Change, Yard
from yardedit.model.edits import alter
from yardedit.model.text import counted
from yardedit.shunting import keeping_cuts

VARIOUS: Any = object()
"""The value of a field where the selected things differ."""


class ItemForm(QWidget):
    refused = Signal(str)
    typing_done = Signal()
    plan_start_wanted = Signal()
    tool_wanted = Signal(str)
    panel_wanted = Signal(str)

    def __init__(self, document: Document, ids: Sequence[str], unfolded: set[str]) -> None:
        """`unfolded` holds the headings of the sections that are open. It outlives the form."""
        super().__init__()
        self._document, self.ids, self._unfolded = document, ids, unfolded
        self.rows = form()
        self.rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.setLayout(self.rows)
        self.first_field: QWidget | None = None
        self._refreshers: list[Callable[[], object]] = []

    @property
    def yard(self) -> Yard:
        return self._document.yard

    def refresh(self) -> None:
        for refresher in self._refreshers:
            refresher()

    def bind(self, refresher: Callable[[], object]) -> None:
        self._refreshers.append(refresher)
        refresher()

    def edit(self, what: str, edit: Edit) -> None:
        if not self._document.edit(what, edit):
            # Refused, or nothing changed: the field goes back to the true value.
            self.refresh()

    def select(self, ids: Sequence[str]) -> None:
        self._document.select(ids)

    def shared(self, key: str, ids: Sequence[str] = ()) -> Any:
        """The value that all the items have: those of `ids`, or else the form's."""
        values = {getattr(item, key) for item in map(self.yard.get, ids or self.ids) if item}
        return values.pop() if len(values) == 1 else VARIOUS

    def setter(self, caption: str, key: str, ids: Sequence[str] = ()) -> Callable[[Any], None]:
        def altered(yard: Yard, value: Any) -> Change:
            return keeping_cuts(yard, lambda yard: alter(yard, ids or self.ids, **{key: value}))

        return lambda value: self.edit(f"Set {caption}", lambda yard: altered(yard, value))

    def add(self, caption: str, field: QWidget) -> None:
        field.setAccessibleName(caption)
        metrics = self.fontMetrics()
        short = metrics.elidedText(caption, Qt.TextElideMode.ElideMiddle, 9 * metrics.height())
        self.rows.addRow(label(short, wrap=False), field)
        self.first_field = self.first_field or field

    @contextmanager
    def folded(self, heading: str, summary: Callable[[], Sequence[str]]) -> Iterator["ItemForm"]:
        """A form for rows that are seldom needed. While they are folded away, the summary says what they hold."""
        inner = ItemForm(self._document, self.ids, self._unfolded)
        inner.refused.connect(self.refused)
        inner.typing_done.connect(self.typing_done)
        yield inner
        fold = Fold(heading, inner, self._unfolded)
        self.rows.addRow(fold)
        self._refreshers.append(inner.refresh)
        self.bind(lambda: fold.summarise(" · ".join(filter(None, summary()))))

    def words(self, words: Callable[[], str], role: str = "muted") -> QLabel:
        widget = label(role=role)
        self.rows.addRow(widget)
        self.bind(lambda: widget.setText(words()))
        self.bind(lambda: self.rows.setRowVisible(widget, bool(widget.text())))
        return widget

    def title(self, noun: str) -> None:
        def words() -> str:
            if len(self.ids) > 1:
                return counted(len(self.ids), noun)
            name = getattr(self.yard.get(self.ids[0]), "label", "")
            return name if name.casefold().startswith(f"{noun} ") else f"{noun.capitalize()} {name}"

        self.words(words, "title")

    def text(self, caption: str, get: Callable[[], str], put: Callable[[str], None], placeholder: str = "") -> None:
        field = TextField(placeholder=placeholder)
        field.typed.connect(lambda text: put(text.strip()))
        field.returnPressed.connect(self.typing_done)
        self.add(caption, field)

        def follow() -> None:
            various = (text := get()) is VARIOUS
            field.setPlaceholderText("various" if various else placeholder)
            field.show_text("" if various else text)

        self.bind(follow)

    def name(self) -> None:
        if len(self.ids) == 1:
            self.text("Name", lambda: self.shared("name"), self.setter("Name", "name"), self.ids[0])

    def code(self) -> None:
        self.text("Code", lambda: self.shared("code"), self.setter("Code", "code"), "none")

    def amount(self, caption: str, unit: str, get: Callable[[], Any], put: Callable[[Any], None], **how: Any) -> None:
        field = NumberField(None, unit, **how)
        field.entered.connect(put)
        field.refused.connect(self.refused)
        field.returnPressed.connect(self.typing_done)
        self.add(caption, field)
        self.bind(lambda: field.set_value(None if (value := get()) is VARIOUS else value, various=value is VARIOUS))

    def number(self, caption: str, key: str, unit: str = "m", **how: Any) -> None:
        self.amount(caption, unit, lambda: self.shared(key), self.setter(caption, key), **how)

    def options(
        self, caption: str, choices: Callable[[], Mapping[Any, str]], get: Callable[[], Any], put: Callable[[Any], None]
    ) -> None:
        field = Choice({})
        field.chosen.connect(put)
        self.add(caption, field)
        self.bind(lambda: field.offer(choices(), get()))
        self.bind(lambda: self.rows.setRowVisible(field, field.count() > 1))

    def choice(self, caption: str, key: str, choices: Mapping[Any, str]) -> None:
        self.options(caption, lambda: choices, lambda: self.shared(key), self.setter(caption, key))

    def tick(self, words: str, get: Callable[[], Any], put: Callable[[bool], None]) -> QWidget:
        box = check(words, False, put, wrap=True)
        self.rows.addRow(box)
        self.bind(lambda: show_state(box, None if (state := get()) is VARIOUS else state))
        return box

    def actions_row(self, actions: Mapping[str, Callable[[], object]]) -> None:
        self.rows.addRow(row(*(button(words, act) for words, act in actions.items()), None))

    def listing(
        self,
        headers: Sequence[str],
        rows: Callable[[], Sequence[Sequence[str]]],
        clicked: Callable[[int], None] | None = None,
    ) -> None:
        widget = ShortList(headers, clicked)
        self.rows.addRow(widget)
        self.bind(lambda: widget.show_rows(rows()))
