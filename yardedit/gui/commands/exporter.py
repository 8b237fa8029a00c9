"""Asks where an export should go, and writes it so that the open yard's own file is never lost."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.state.document import Document
from yardedit.gui.widgets import dialogs
from yardedit.model import FileError, YardError
from yardedit.model.text import bare_name


class Exporter:
    def __init__(self, window: QWidget, document: Document, files: Files) -> None:
        self._window, self._document, self._files = window, document, files

    @property
    def title(self) -> str:
        return self._document.yard.properties.name or bare_name(self._document.title)

    def write(self, kind: str, suffix: str, write: Callable[[Path], object]) -> bool:
        """Ask for a file's name, and write it."""
        proposal = self._files.proposal(suffix)
        if proposal == self._document.path:
            proposal = proposal.with_stem(f"{proposal.stem}-export")
        path = dialogs.file_to_write(self._window, f"Export as {kind}", proposal, kind)
        if path is None or not self._files.may_write_over(path):
            return False
        try:
            if self._files.is_open(path):
                raise FileError("it is the file of the open yard, and an export holds less; choose another name")
            write(path)
        except YardError as error:
            dialogs.tell(self._window, f"{path.name} was not written.", dialogs.sentence(str(error)))
            return False
        self._files.said.emit(f"Exported {path}")
        return True
