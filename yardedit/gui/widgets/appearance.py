"""The look of the widgets: palette, style sheet and icons, all from the picture's theme."""

from functools import lru_cache

from PySide6.QtCore import QByteArray, QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

from yardedit.pictures.theme import DARK, LIGHT, Theme
from yardedit.shipped import RESOURCES

SCHEMES = {"system": "Follow the System", "light": "Light", "dark": "Dark"}


class Appearance(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, scheme: str) -> None:
        super().__init__(window)
        self._window, self.scheme = window, scheme
        self.theme = LIGHT
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, scheme: str) -> None:
        # The palette belongs to the application, so every window must follow.
        for window in QApplication.topLevelWidgets():
            for appearance in window.findChildren(Appearance):
                appearance.scheme = scheme
                appearance._apply()

    def icon(self, name: str) -> QIcon:
        return _icon(name, self.theme)

    def _apply(self) -> None:
        system = DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
        self.theme = {"light": LIGHT, "dark": DARK}.get(self.scheme, system)
        QApplication.setPalette(_palette(self.theme))
        tick = RESOURCES / "icons" / f"tick-{'dark' if self.theme is DARK else 'light'}.svg"
        self._window.setStyleSheet(_resource("window.qss") % {**vars(self.theme), "tick": tick.as_posix()})
        self.changed.emit()


@lru_cache
def _resource(name: str) -> str:
    return (RESOURCES / name).read_text(encoding="utf-8")


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor(theme.panel), QColor(theme.panel))
    role = QPalette.ColorRole
    for name, roles in {
        theme.ink: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.paper: (role.Base, role.ToolTipBase),
        theme.panel: (role.AlternateBase,),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Highlight, role.Link, role.Accent),
        theme.on_accent: (role.HighlightedText,),
    }.items():
        for each in roles:
            palette.setColor(each, QColor(name))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted).lighter(130 if theme is LIGHT else 70))
    return palette


@lru_cache
def _icon(name: str, theme: Theme) -> QIcon:
    icon = QIcon()
    for ink, state in ((theme.ink, QIcon.State.Off), (theme.accent, QIcon.State.On)):
        renderer = QSvgRenderer(QByteArray(_resource(f"icons/{name}.svg").replace("currentColor", ink).encode()))
        for size in (24, 48, 96):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            icon.addPixmap(pixmap, QIcon.Mode.Normal, state)
    return icon
