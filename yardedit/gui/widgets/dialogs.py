"""The few dialogs. Their text is always plain, since it may hold users' names."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLayout, QMessageBox, QVBoxLayout, QWidget

from yardedit.model.text import bare_name

Role = QMessageBox.ButtonRole

_OPENING_WORDS = re.compile(
    "the|an?|there|cannot|no|nothing|track|node|this|that|these|only|its?|line|two|each|select|drag|click|press|start"
    "|stop|possible|unknown|choose|from"
)


def sentence(text: str) -> str:
    """Errors are worded to follow a colon. They may begin with a name, whose case must stay."""
    first = text.split(" ", 1)[0]
    text = text[:1].upper() + text[1:] if _OPENING_WORDS.fullmatch(first) else text
    return text if text.endswith((".", "?", "…")) else text + "."


def _box(parent: QWidget | None, icon: QMessageBox.Icon, headline: str, words: str) -> QMessageBox:
    # Not as informative text, which Qt would read as HTML if it looked like it.
    box = QMessageBox(icon, "yardedit", f"{headline}\n\n{words}" if words else headline, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(
    parent: QWidget | None,
    headline: str,
    words: str = "",
    details: str = "",
    *,
    bad: bool = True,
    then: Callable[[], None] | None = None,
) -> None:
    """Show a message and, where it has a parent, return at once. `then` is called when it is closed."""
    box = _box(parent, QMessageBox.Icon.Warning if bad else QMessageBox.Icon.NoIcon, headline, words)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if then:
        box.finished.connect(lambda: then())
    if parent:
        box.open()
    else:
        box.exec()  # Nothing else would keep it alive.


def ask(parent: QWidget, headline: str, words: str, answers: Mapping[str, Role]) -> str:
    """The first answer is the default, and the last is what Esc gives."""
    box = _box(parent, QMessageBox.Icon.Question, headline, words)
    buttons = {answer: box.addButton(answer, role) for answer, role in answers.items()}
    first, *_, last = answers
    box.setDefaultButton(buttons[first])
    box.setEscapeButton(buttons[last])
    box.exec()
    box.deleteLater()
    return next((answer for answer, button in buttons.items() if button is box.clickedButton()), last)


def fill_in(parent: QWidget, title: str, fields: QLayout) -> bool:
    """Show the fields with OK and Cancel. They can be read until the event loop runs again."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.setContentsMargins(14, 14, 14, 14)
    layout.addLayout(fields)
    layout.addWidget(buttons)
    accepted = dialog.exec()
    dialog.deleteLater()
    return bool(accepted)


def file_to_read(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{kinds};;All files (*)")
    return Path(name) if name else None


def file_to_write(parent: QWidget, title: str, proposal: Path, kind: str) -> Path | None:
    """A name typed without a suffix gets the proposal's."""
    dialog = QFileDialog(parent, title, str(proposal.parent), f"{kind} (*{proposal.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(proposal.suffix)
    dialog.selectFile(proposal.name)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    path = Path(dialog.selectedFiles()[0])
    if path.suffix.lower() == proposal.suffix or bare_name(path.name) != path.name:
        return path
    # What follows the dot of "Yard v1.2" is no suffix. The dialog has not asked about the longer name.
    path = path.with_name(path.name + proposal.suffix)
    answers = {"Replace": Role.DestructiveRole, "Cancel": Role.RejectRole}
    return path if not path.exists() or ask(parent, f"Replace {path.name}?", "", answers) == "Replace" else None
