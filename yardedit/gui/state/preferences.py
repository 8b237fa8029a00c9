"""What is remembered between runs."""

import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

_MOST_RECENT = 10


def home() -> Path:
    """The folder for preferences and unsaved work. YARDEDIT_HOME moves it."""
    if folder := os.environ.get("YARDEDIT_HOME"):
        return Path(folder)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "yardedit"


class Preferences:
    def __init__(self) -> None:
        self._settings = QSettings(str(home() / "preferences.ini"), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        value = self._settings.value(key)
        return value if isinstance(value, str) else default

    def number(self, key: str, default: float) -> float:
        try:
            return float(self.text(key))
        except ValueError:
            return default

    def flag(self, key: str, default: bool) -> bool:
        return {"True": True, "False": False}.get(self.text(key), default)

    def blob(self, key: str) -> QByteArray:
        value = self._settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def set(self, key: str, value: str | float | bool | QByteArray) -> None:
        self._settings.setValue(key, value if isinstance(value, QByteArray) else str(value))

    def recent_files(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def note_recent(self, path: Path) -> None:
        files = [path, *(other for other in self.recent_files() if other != path)]
        self.set("recent", "\n".join(map(str, files[:_MOST_RECENT])))
        self._settings.sync()
