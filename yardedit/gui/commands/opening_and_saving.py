"""New, open and save, so that no work is lost and no file is written over unasked."""

from datetime import datetime
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QWidget

from yardedit import formats
from yardedit.atomic import is_same_file
from yardedit.formats.report import Opened, Report
from yardedit.gui.commands.map_options import ask_map_options
from yardedit.gui.state.document import Document
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.recovery import Copy, RecoveryWriter
from yardedit.gui.state.saving import Saver, fingerprint
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.dialogs import Role, sentence
from yardedit.model import Yard, YardError
from yardedit.model.text import bare_name
from yardedit.shipped import SAMPLES

_READABLE = "Yards and maps (*.railml *.xml *.railmlx *.osm *.pbf *.json *.gz *.bz2)"
_SPREADSHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_MAPS = "OpenStreetMap (*.osm *.pbf *.json *.gz *.bz2)"


class Files(QObject):
    opened = Signal(object)
    """With the `Opened` of the file, or None for a new yard."""
    wagon_list_offered = Signal(object)
    """With the path of a spreadsheet that was to be opened, which is no yard."""
    said = Signal(str)

    def __init__(self, window: QWidget, document: Document, preferences: Preferences, tasks: Tasks) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences, self._tasks = window, document, preferences, tasks
        self.recovery = RecoveryWriter(document, self)
        self.saver, self._save_again = Saver(self), False
        self._warned: tuple[Path, str] | None = None
        """The last save's warning, which saving again does not repeat."""
        self.saver.saved.connect(self._saved)
        self.saver.failed.connect(self._not_saved)
        self._on_disk: bytes | None = None
        self._imported: Path | None = None

    def may_discard(self) -> bool:
        """Ask about unsaved work; True once it is saved or given up."""
        if not self.saver.finish():
            return False
        if not self._document.modified:
            return True
        answer = dialogs.ask(
            self._window,
            f"Save the changes to {self._document.title}?",
            "They are lost otherwise.",
            {"Save": Role.AcceptRole, "Don't Save": Role.DestructiveRole, "Cancel": Role.RejectRole},
        )
        return self.save() and self.saver.finish() if answer == "Save" else answer == "Don't Save"

    def new(self, path: Path | None = None) -> None:
        """An empty yard; with a path, that is where it will be saved."""
        if self.may_discard():
            self._tasks.cancel()
            self._on_disk = self._imported = None
            self._document.replace(Yard(), path)
            self.opened.emit(None)

    def folder(self) -> Path:
        near = [self._document.path or self._imported, *self._preferences.recent_files()]
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folders = [*(file.parent for file in near if file), Path(documents)]
        return next((folder for folder in folders if folder.is_dir()), Path.home())

    def proposal(self, suffix: str) -> Path:
        """A name for a file made from this yard, which is never that of an imported source."""
        stem = bare_name(self._document.title)
        path = self.folder() / f"{stem}{suffix}"
        return path.with_name(f"{stem}-edited{suffix}") if self._is_import(path) else path

    def choose_and_open(self) -> None:
        if path := dialogs.file_to_read(self._window, "Open a Yard", self.folder(), _READABLE):
            self.open(path)

    def choose_part_of_map(self) -> None:
        if path := dialogs.file_to_read(self._window, "Import Part of a Map", self.folder(), _MAPS):
            self.import_part_of_map(path)

    def import_part_of_map(self, path: Path) -> None:
        try:
            if options := ask_map_options(self._window):
                self.open(path, **options)
        except YardError as error:
            self._cannot_open(path, error)

    def show_import(self, opened: Opened, source: Path) -> None:
        """Another part of a file that has been read. Ask `may_discard` first."""
        self._imported = source
        self._document.replace(opened.yard, None, source)
        self.opened.emit(opened)

    def _cannot_open(self, path: Path, error: YardError) -> None:
        dialogs.tell(self._window, f"{path.name} cannot be opened.", sentence(str(error)))

    def open(self, path: Path, *, sample: bool = False, **options: Any) -> None:
        path = path.absolute()
        if path.suffix.lower() in _SPREADSHEETS:
            self.wagon_list_offered.emit(path)
            return
        # It may be the very file that is being written.
        self.saver.finish()

        def arrived(result: tuple[bytes | None, Opened]) -> None:
            # Asked only now, so that a file that cannot be read costs nothing.
            if not self.may_discard():
                return
            self._on_disk, opened = result
            self._imported = None if opened.native or sample else path
            self._document.replace(opened.yard, path if opened.native and not sample else None, path)
            if not sample:
                self._preferences.note_recent(path)
            self.opened.emit(opened)

        self._tasks.run(
            f"Opening {path.name}",
            lambda progress, _: (fingerprint(path), formats.open_file(path, progress=progress, **options)),
            arrived,
            lambda error: self._cannot_open(path, error),
        )

    def open_last(self) -> None:
        if (recent := self._preferences.recent_files()) and recent[0].is_file():
            self.open(recent[0])
        else:
            self.open(SAMPLES / "demo.railml", sample=True)

    def offer(self, copy: Copy) -> bool:
        """Offer back the work that a crash left; True if this window now holds it."""
        origin, when = copy.origin, datetime.fromtimestamp(copy.file.stat().st_mtime)
        answer = dialogs.ask(
            self._window,
            f"Recover the unsaved work on {origin.name if origin else 'an untitled yard'}?",
            f"yardedit ended unexpectedly. It kept your work as it was on {when:%d %B %Y at %H:%M}.",
            {"Recover": Role.AcceptRole, "Discard": Role.DestructiveRole, "Ask Next Time": Role.RejectRole},
        )
        if answer == "Discard":
            copy.discard()
        elif answer == "Recover":
            try:
                self._recover(copy)
                return True
            except YardError as error:
                dialogs.tell(self._window, "The work cannot be recovered.", sentence(str(error)))
        copy.release()
        return False

    def _recover(self, copy: Copy) -> None:
        yard, origin = formats.load(copy.file), copy.origin
        self._on_disk = self._imported = None
        # Save asks for the name again: the original may be an import, or may have changed since the crash.
        self._document.replace(yard, None, origin)
        self._document.history.resetClean()
        self.recovery.adopt(copy)
        self.opened.emit(None)

    def save(self) -> bool:
        """True if the writing has begun, or will as soon as the last is done."""
        if self.saver.busy:
            self._save_again = True
            return True
        path = self._document.path
        if path is None:
            return self.save_as()
        if fingerprint(path) not in (self._on_disk, None):
            answer = dialogs.ask(
                self._window,
                f"{path.name} has been changed by someone else since you opened it.",
                "Saving over it loses their changes.",
                {"Save As…": Role.AcceptRole, "Write Over It": Role.DestructiveRole, "Cancel": Role.RejectRole},
            )
            if answer != "Write Over It":
                return answer == "Save As…" and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        path = dialogs.file_to_write(self._window, "Save the Yard", self.proposal(".railml"), "railML 3.1")
        return path is not None and self.may_write_over(path) and self._write(path)

    def may_write_over(self, path: Path) -> bool:
        return not self._is_import(path) or "Write Over It" == dialogs.ask(  # noqa: SIM300
            self._window,
            f"{path.name} was made by another program.",
            "Writing over it loses everything in it that yardedit left out.",
            {"Keep It": Role.AcceptRole, "Write Over It": Role.DestructiveRole, "Cancel": Role.RejectRole},
        )

    def is_open(self, path: Path) -> bool:
        return is_same_file(path, self._document.path)

    def _is_import(self, path: Path) -> bool:
        return is_same_file(path, self._imported)

    def _write(self, path: Path) -> bool:
        self.saver.start(self._document.snapshot, path)
        self.said.emit(f"Saving {path}…")
        return True

    def _saved(self, snapshot: Yard, path: Path, on_disk: bytes | None, report: Report) -> None:
        self._on_disk = on_disk
        self._imported = None if self._is_import(path) else self._imported
        self._document.saved_as(path, snapshot)
        self._preferences.note_recent(path)
        later = ", without the edits made meanwhile" if self._document.modified else ""
        self.said.emit(f"Saved {path}{later}")
        warning, warned = " ".join(sentence(str(each)) for each in report.about("warning")), self._warned
        self._warned = path, warning
        if warning and self._warned != warned:
            dialogs.tell(self._window, f"{path.name} was saved, and holds your whole yard.", warning, bad=False)
        if self._save_again:
            self._save_again = False
            self.save()

    def _not_saved(self, path: Path, error: YardError) -> None:
        self._save_again = False
        self.said.emit(f"{path.name} was not saved.")
        dialogs.tell(self._window, f"{path.name} was not saved.", f"{sentence(str(error))} Your yard is still open.")
