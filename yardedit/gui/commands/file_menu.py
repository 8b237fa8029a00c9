"""The File menu. Pictures have a module of their own."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QMenu, QWidget

from yardedit import formats
from yardedit.formats.known import WRITERS
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.menu_bar import Menu, StandardKey
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.state.document import Document
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import literal
from yardedit.shipped import SAMPLES

_SAMPLE_TITLES = {"demo": "Demonstration Yard"}


class FileCommands:
    def __init__(self, files: Files, preferences: Preferences, new_window: Callable[[], object]) -> None:
        self._files, self._preferences, self._new_window = files, preferences, new_window

    def declare(self, menu: Menu) -> None:
        files = self._files
        menu.add("New", files.new, StandardKey.New)
        menu.add("New Window", self._new_window, "Ctrl+Shift+N")
        menu.add("Open…", files.choose_and_open, StandardKey.Open)
        recent = menu.submenu("Open Recent").widget
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        samples = menu.submenu("Open Sample")
        for path in sorted(SAMPLES.glob("*.railml")):
            title = _SAMPLE_TITLES.get(path.stem, path.stem.replace("-", " ").title())
            samples.add(title, partial(files.open, path, sample=True))
        menu.add("Import Part of a Map…", files.choose_part_of_map)

    def declare_saving(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Save", self._files.save, StandardKey.Save)
        menu.add("Save As…", self._files.save_as, "Ctrl+Shift+S")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._preferences.recent_files():
            menu.addAction(literal(f"{path.name}  ({path.parent})"), partial(self._files.open, path))
        if menu.isEmpty():
            menu.addAction("No recent files").setEnabled(False)


class DataExportCommands:
    def __init__(self, window: QWidget, document: Document, exporter: Exporter) -> None:
        self._window, self._document, self._exporter = window, document, exporter

    def declare(self, menu: Menu) -> None:
        data = menu.submenu("Export Data")
        for name, writer in WRITERS.items():
            title = f"{'Plain ' if writer.is_railml else ''}{writer.title.replace('imported', 'Imported')}…"
            data.add(title, partial(self._export, name), when=self._has_source if name == "imported" else None)

    def _has_source(self) -> bool:
        return self._document.yard.properties.source is not None

    def _export(self, format_name: str) -> None:
        writer = WRITERS[format_name]

        def save(path: Path) -> None:
            report = formats.save(self._document.yard, path, format_name, plain=writer.is_railml)
            if losses := report.about("left out") + report.about("warning"):
                dialogs.tell(self._window, f"{path.name} leaves out:", "\n".join(map(str, losses)), bad=False)

        self._exporter.write(writer.title, writer.suffixes[0], save)


def declare_closing(window: QWidget, menu: Menu) -> None:
    menu.separate()
    menu.add("Close Window", window.close, "Ctrl+W")
    menu.add("Quit", QApplication.closeAllWindows, "Ctrl+Q")
